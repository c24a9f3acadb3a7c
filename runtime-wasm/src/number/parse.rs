//! Number syntax, shared by the compiler's reader and `string->number`.

use alloc::vec;
use alloc::vec::Vec;

use super::digits::{self, Digit, trim};
use super::gcd::gcd;
use super::rounding::{ratio_scratch, round_ratio};
use crate::layout::is_fixnum;

/// Converting digits takes quadratic time, so an exact number is written with at most this many.
const MAX_DIGITS: usize = 1_000_000;
/// The largest exponent in an exact number.
const MAX_EXPONENT: u64 = 100_000;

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

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ParseError {
    /// The text does not have the syntax of a number. With the other errors it does.
    NotANumber,
    ZeroDenominator,
    NoExactValue,
    TooLarge,
}

impl ParseError {
    pub const fn message(self) -> &'static str {
        match self {
            ParseError::NotANumber => "this is not a number",
            ParseError::ZeroDenominator => "this number has a zero denominator",
            ParseError::NoExactValue => "this number has no exact value",
            ParseError::TooLarge => "this exact number is too large to read",
        }
    }
}

/// Reads the whole text as a number. A prefix such as `#x` overrides `radix`, which is 2 to 36.
pub fn parse(text: &str, radix: u32) -> Result<Number, ParseError> {
    parse_bytes(text.as_bytes(), radix)
}

pub(super) fn parse_bytes(text: &[u8], radix: u32) -> Result<Number, ParseError> {
    let mut scanner = Scanner {
        rest: text,
        radix,
        exact: None,
    };
    let (first, second) = scanner.number().ok_or(ParseError::NotANumber)?;
    let first = first.value(&scanner)?;
    Ok(match second {
        Second::Absent => Number::Real(first),
        Second::Imaginary(part) => rectangular(first, part.value(&scanner)?),
        Second::Angle(part) => polar(first, part.value(&scanner)?, scanner.exact == Some(true))?,
    })
}

const ZERO: Real = Real::Integer(Integer::Fixnum(0));

fn rectangular(real: Real, imaginary: Real) -> Number {
    match (&real, &imaginary) {
        (_, Real::Integer(Integer::Fixnum(0))) => Number::Real(real),
        (Real::Flonum(_), _) | (_, Real::Flonum(_)) => Number::Complex(
            Real::Flonum(real.to_f64()),
            Real::Flonum(imaginary.to_f64()),
        ),
        _ => Number::Complex(real, imaginary),
    }
}

fn polar(magnitude: Real, angle: Real, exact: bool) -> Result<Number, ParseError> {
    if magnitude == ZERO || angle == ZERO {
        return Ok(Number::Real(magnitude));
    }
    let part = |factor: f64| {
        let part = magnitude.to_f64() * factor;
        if exact {
            Real::exactly(part)
        } else {
            Ok(Real::Flonum(part))
        }
    };
    let angle = angle.to_f64();
    Ok(rectangular(
        part(fpmath::cos(angle))?,
        part(fpmath::sin(angle))?,
    ))
}

enum Second<'a> {
    Absent,
    Imaginary(Written<'a>),
    Angle(Written<'a>),
}

/// A real number as written.
#[derive(Clone, Copy)]
struct Written<'a> {
    negative: bool,
    form: Form<'a>,
}

#[derive(Clone, Copy)]
enum Form<'a> {
    Whole(&'a [u8]),
    Fraction(&'a [u8], &'a [u8]),
    Decimal {
        whole: &'a [u8],
        fraction: &'a [u8],
        exponent: &'a [u8],
    },
    NotFinite(f64),
}

struct Scanner<'a> {
    rest: &'a [u8],
    radix: u32,
    exact: Option<bool>,
}

impl<'a> Scanner<'a> {
    fn number(&mut self) -> Option<(Written<'a>, Second<'a>)> {
        self.prefixes()?;
        let start = self.rest;
        if let Some(real) = self.real() {
            let second = if self.rest.is_empty() {
                Some(Second::Absent)
            } else if self.eat(b"@") {
                self.real()
                    .filter(|_| self.rest.is_empty())
                    .map(Second::Angle)
            } else {
                self.imaginary().map(Second::Imaginary)
            };
            if let Some(second) = second {
                return Some((real, second));
            }
        }
        self.rest = start;
        Some((
            Written {
                negative: false,
                form: Form::Whole(b"0"),
            },
            Second::Imaginary(self.imaginary()?),
        ))
    }

    fn prefixes(&mut self) -> Option<()> {
        let mut radix = None;
        while let [b'#', letter, rest @ ..] = self.rest {
            let repeated = match letter.to_ascii_lowercase() {
                b'e' => self.exact.replace(true).is_some(),
                b'i' => self.exact.replace(false).is_some(),
                b'b' => radix.replace(2).is_some(),
                b'o' => radix.replace(8).is_some(),
                b'd' => radix.replace(10).is_some(),
                b'x' => radix.replace(16).is_some(),
                _ => return None,
            };
            if repeated {
                return None;
            }
            self.rest = rest;
        }
        self.radix = radix.unwrap_or(self.radix);
        Some(())
    }

    /// An imaginary part that ends the text.
    fn imaginary(&mut self) -> Option<Written<'a>> {
        match self.rest {
            [sign @ (b'+' | b'-'), b'i' | b'I'] => Some(Written {
                negative: *sign == b'-',
                form: Form::Whole(b"1"),
            }),
            [b'+' | b'-', ..] => self
                .real()
                .filter(|_| self.eat(b"i") && self.rest.is_empty()),
            _ => None,
        }
    }

    #[inline(never)]
    fn real(&mut self) -> Option<Written<'a>> {
        let negative = self.eat(b"-");
        let signed = negative || self.eat(b"+");
        let form = if signed && self.eat(b"inf.0") {
            Form::NotFinite(f64::INFINITY)
        } else if signed && self.eat(b"nan.0") {
            Form::NotFinite(f64::NAN)
        } else {
            self.unsigned()?
        };
        Some(Written { negative, form })
    }

    fn unsigned(&mut self) -> Option<Form<'a>> {
        let whole = self.digits();
        if !whole.is_empty() && self.eat(b"/") {
            let denominator = self.digits();
            return (!denominator.is_empty()).then_some(Form::Fraction(whole, denominator));
        }
        let point = self.eat(b".");
        let fraction = self.digits();
        if whole.is_empty() && fraction.is_empty() {
            return None;
        }
        let exponent = self.exponent()?;
        // R6RS's mantissa width makes a number inexact. Every flonum has 53 bits.
        let has_width = self.radix == 10 && self.eat(b"|");
        if has_width && self.digits().is_empty() {
            return None;
        }
        Some(if point || has_width || !exponent.is_empty() {
            Form::Decimal {
                whole,
                fraction,
                exponent,
            }
        } else {
            Form::Whole(whole)
        })
    }

    /// The sign and digits after an exponent marker; empty if there is no marker.
    fn exponent(&mut self) -> Option<&'a [u8]> {
        match self.rest {
            [marker, rest @ ..]
                if self.radix == 10
                    && matches!(marker | 0x20, b'e' | b's' | b'f' | b'd' | b'l') =>
            {
                self.rest = rest;
                let signed = self.eat(b"-") || self.eat(b"+");
                let count = self.digits().len();
                (count > 0).then(|| &rest[..count + usize::from(signed)])
            }
            _ => Some(&[]),
        }
    }

    #[inline(never)]
    fn digits(&mut self) -> &'a [u8] {
        let count = self
            .rest
            .iter()
            .take_while(|&&byte| digit_value(byte) < self.radix)
            .count();
        let (digits, rest) = self.rest.split_at(count);
        self.rest = rest;
        digits
    }

    #[inline(never)]
    fn eat(&mut self, lower_case: &[u8]) -> bool {
        match self.rest.split_at_checked(lower_case.len()) {
            Some((head, rest))
                if head
                    .iter()
                    .zip(lower_case)
                    .all(|(a, b)| a.to_ascii_lowercase() == *b) =>
            {
                self.rest = rest;
                true
            }
            _ => false,
        }
    }
}

/// A value above any radix for what is not a digit.
pub(super) fn digit_value(byte: u8) -> u32 {
    match byte {
        b'0'..=b'9' => u32::from(byte - b'0'),
        b'a'..=b'z' | b'A'..=b'Z' => u32::from(byte & 0x1F) + 9,
        _ => u32::MAX,
    }
}

impl Written<'_> {
    #[inline(never)]
    fn value(self, &Scanner { radix, exact, .. }: &Scanner) -> Result<Real, ParseError> {
        let flonum = |magnitude: f64| {
            Ok(Real::Flonum(if self.negative {
                -magnitude
            } else {
                magnitude
            }))
        };
        let (numerator, denominator) = match self.form {
            Form::NotFinite(_) if exact == Some(true) => return Err(ParseError::NoExactValue),
            Form::NotFinite(value) => return flonum(value),
            Form::Decimal {
                whole,
                fraction,
                exponent,
            } if radix == 10 && exact != Some(true) => {
                return flonum(nearest_double(whole, fraction, exponent)?);
            }
            Form::Decimal {
                whole,
                fraction,
                exponent,
            } => exact_decimal(whole, fraction, exponent, radix)?,
            Form::Whole(whole) => (natural(whole, &[], 0, radix)?, vec![1]),
            Form::Fraction(above, below) => (
                natural(above, &[], 0, radix)?,
                natural(below, &[], 0, radix)?,
            ),
        };
        if denominator.is_empty() {
            Err(ParseError::ZeroDenominator)
        } else if exact.unwrap_or(!matches!(self.form, Form::Decimal { .. })) {
            Ok(Real::reduced(self.negative, numerator, denominator))
        } else {
            flonum(quotient_to_f64(&numerator, &denominator))
        }
    }
}

fn nearest_double(whole: &[u8], fraction: &[u8], exponent: &[u8]) -> Result<f64, ParseError> {
    let text = [
        whole,
        b".",
        fraction,
        if exponent.is_empty() { b"" } else { b"e" },
        exponent,
    ]
    .concat();
    str::from_utf8(&text)
        .ok()
        .and_then(|text| text.parse().ok())
        .ok_or(ParseError::NotANumber)
}

type Natural = Vec<Digit>;

fn exact_decimal(
    whole: &[u8],
    fraction: &[u8],
    exponent: &[u8],
    radix: u32,
) -> Result<(Natural, Natural), ParseError> {
    let size = exponent.iter().filter(|byte| byte.is_ascii_digit());
    let size = size.fold(0, |size, &byte| {
        (size * 10 + u64::from(byte - b'0')).min(MAX_EXPONENT + 1)
    });
    if size > MAX_EXPONENT {
        return Err(ParseError::TooLarge);
    }
    let (up, down) = if exponent.first() == Some(&b'-') {
        (0, size as usize)
    } else {
        (size as usize, 0)
    };
    Ok((
        natural(whole, fraction, up, radix)?,
        natural(b"1", &[], down + fraction.len(), radix)?,
    ))
}

/// The number written as `leading`, then `trailing`, then that many zeros.
#[inline(never)]
fn natural(
    leading: &[u8],
    trailing: &[u8],
    zeros: usize,
    radix: u32,
) -> Result<Natural, ParseError> {
    let count = leading.len() + trailing.len() + zeros;
    if count > MAX_DIGITS {
        return Err(ParseError::TooLarge);
    }
    // No radix needs more than six bits a digit.
    let mut number = vec![0; count * 6 / 32 + 1];
    let mut used = 0;
    let mut factor = 1;
    let mut chunk = 0;
    for index in 0..count {
        let byte = leading
            .get(index)
            .or_else(|| trailing.get(index - leading.len()));
        chunk = chunk * radix + byte.map_or(0, |&byte| digit_value(byte));
        factor *= radix;
        if factor.checked_mul(radix).is_none() || index + 1 == count {
            let carry = digits::scale(&mut number[..used], factor, chunk);
            if carry != 0 {
                number[used] = carry;
                used += 1;
            }
            factor = 1;
            chunk = 0;
        }
    }
    number.truncate(used);
    Ok(number)
}

#[inline(never)]
fn shifted(number: &[Digit], bits: u32, width: usize) -> Natural {
    let mut copy = vec![0; width];
    digits::shift(&mut copy, number, bits.into());
    copy
}

fn quotient_to_f64(numerator: &[Digit], denominator: &[Digit]) -> f64 {
    round_ratio(
        numerator,
        denominator,
        0,
        &mut vec![0; ratio_scratch(denominator)],
    )
}

impl Real {
    #[inline(never)]
    fn reduced(negative: bool, numerator: Natural, denominator: Natural) -> Real {
        let width = numerator.len().max(denominator.len()) + 1;
        let mut a = shifted(&numerator, 0, width);
        let mut b = shifted(&denominator, 0, width);
        let common = gcd(&mut a, &mut b);
        let part = |negative, number: &[Digit]| {
            let mut quotient = vec![0; width];
            digits::divide(&mut quotient, &mut shifted(number, 0, width), common);
            Integer::new(negative, trim(&quotient))
        };
        match (part(negative, &numerator), part(false, &denominator)) {
            (whole, Integer::Fixnum(1)) => Real::Integer(whole),
            (numerator, denominator) => Real::Ratio(numerator, denominator),
        }
    }

    fn exactly(number: f64) -> Result<Real, ParseError> {
        if !number.is_finite() {
            return Err(ParseError::NoExactValue);
        }
        let (significand, exponent) = super::rounding::decompose(number);
        let power = |number: &[Digit], bits: i32| shifted(number, bits.max(0) as u32, 36);
        let numerator = power(
            &[significand as Digit, (significand >> 32) as Digit],
            exponent,
        );
        Ok(Real::reduced(
            number < 0.0,
            numerator,
            power(&[1], -exponent),
        ))
    }

    #[inline(never)]
    fn to_f64(&self) -> f64 {
        let (numerator, denominator) = match self {
            Real::Flonum(number) => return *number,
            Real::Integer(whole) => (whole, &Integer::Fixnum(1)),
            Real::Ratio(numerator, denominator) => (numerator, denominator),
        };
        let (negative, numerator) = numerator.sign_and_digits();
        let magnitude = quotient_to_f64(trim(&numerator), trim(&denominator.sign_and_digits().1));
        if negative { -magnitude } else { magnitude }
    }
}

impl Integer {
    #[inline(never)]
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

    #[inline(never)]
    fn sign_and_digits(&self) -> (bool, Natural) {
        let (negative, limbs) = match self {
            Integer::Fixnum(number) => (*number < 0, &[number.unsigned_abs()][..]),
            Integer::Bignum { negative, limbs } => (*negative, &limbs[..]),
        };
        (
            negative,
            (0..2 * limbs.len())
                .map(|at| (limbs[at / 2] >> (at % 2 * 32)) as Digit)
                .collect(),
        )
    }
}
