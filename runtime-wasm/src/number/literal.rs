//! Numbers as the compiler's reader gets them. The runtime makes heap values instead.

use alloc::vec;
use alloc::vec::Vec;

use super::digits::{self, Digit, trim};
use super::gcd::gcd;
use super::parse::{ParseError, Part, parse_bytes, shifted};
use crate::layout::is_fixnum;

#[derive(Clone, Debug, PartialEq)]
pub enum Number {
    Real(Real),
    /// Both parts are flonums, or both are exact and the second is not zero.
    Complex(Real, Real),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Real {
    Integer(Integer),
    /// In lowest terms, with a denominator above one.
    Ratio(Integer, Integer),
    Flonum(f64),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Integer {
    Fixnum(i64),
    /// Outside the fixnum range; the limbs are little-endian, the last not zero.
    Bignum {
        negative: bool,
        limbs: Vec<u64>,
    },
}

/// Reads the whole text as a number. A prefix such as `#x` overrides `radix`, which is 2 to 36.
pub fn parse(text: &str, radix: u32) -> Result<Number, ParseError> {
    let [real, imaginary] = parse_bytes(text.as_bytes(), radix)?;
    Ok(if imaginary.is_exact_zero() {
        Number::Real(Real::of(&real))
    } else if real.is_exact && imaginary.is_exact {
        Number::Complex(Real::of(&real), Real::of(&imaginary))
    } else {
        Number::Complex(
            Real::Flonum(real.to_f64()),
            Real::Flonum(imaginary.to_f64()),
        )
    })
}

impl Real {
    fn of(part: &Part) -> Real {
        if part.is_exact {
            Real::reduced(part.negative, trim(&part.above), trim(&part.below))
        } else {
            Real::Flonum(part.to_f64())
        }
    }

    fn reduced(negative: bool, numerator: &[Digit], denominator: &[Digit]) -> Real {
        let width = numerator.len().max(denominator.len()) + 1;
        let mut a = shifted(numerator, 0, width);
        let mut b = shifted(denominator, 0, width);
        let common = gcd(&mut a, &mut b);
        let part = |negative, number: &[Digit]| {
            let mut quotient = vec![0; width];
            digits::divide(&mut quotient, &mut shifted(number, 0, width), common);
            Integer::new(negative, trim(&quotient))
        };
        match (part(negative, numerator), part(false, denominator)) {
            (whole, Integer::Fixnum(1)) => Real::Integer(whole),
            (numerator, denominator) => Real::Ratio(numerator, denominator),
        }
    }
}

impl Integer {
    fn new(negative: bool, number: &[Digit]) -> Integer {
        let low = digits::bits_from(number, 0) as i64;
        let signed = if negative { low.wrapping_neg() } else { low };
        if number.len() <= 2 && low >= 0 && is_fixnum(signed) {
            return Integer::Fixnum(signed);
        }
        Integer::Bignum {
            negative,
            limbs: number
                .chunks(2)
                .map(|pair| digits::bits_from(pair, 0))
                .collect(),
        }
    }
}
