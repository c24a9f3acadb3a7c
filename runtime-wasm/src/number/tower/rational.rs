//! Arithmetic on exact real numbers, and their conversion to and from doubles.
//!
//! Common factors are removed before multiplying, as in Knuth's section 4.5.1, so that the
//! divisors are sought among smaller numbers.

use super::bignum::{Draft, Magnitude, from_limbs, is_negative};
use super::integer::{self, gcd};
use super::{Compound, join};
use crate::heap::Ratnum;
use crate::number::rounding::{decompose, ratio_scratch, round_ratio};
use crate::value::{ONE, UNWIND, Value, ZERO, fixnum, flonum, is_fixnum, is_flonum};

#[inline(never)]
pub fn numerator(exact: Value) -> Value {
    Ratnum::of(exact).map_or(exact, Ratnum::numerator)
}

#[inline(never)]
pub fn denominator(exact: Value) -> Value {
    Ratnum::of(exact).map_or(ONE, Ratnum::denominator)
}

/// From parts that are in lowest terms, the second positive.
fn ratio(numerator: Value, denominator: Value) -> Value {
    if denominator == ONE {
        numerator
    } else {
        join(Compound::Ratnum, numerator, denominator)
    }
}

fn without(number: Value, factor: Value) -> Value {
    integer::divide(number, factor, true)
}

pub fn add(a: Value, b: Value, subtract: bool) -> Value {
    let a_below = denominator(a);
    let b_below = denominator(b);
    let common = gcd(a_below, b_below);
    let a_own = without(a_below, common);
    let first = integer::multiply(numerator(a), without(b_below, common));
    let sum = integer::add(first, integer::multiply(numerator(b), a_own), subtract);
    let common = gcd(sum, common);
    ratio(
        without(sum, common),
        integer::multiply(a_own, without(b_below, common)),
    )
}

pub fn multiply(a: Value, b: Value) -> Value {
    times_fraction(a, numerator(b), denominator(b))
}

/// `b` is not zero.
pub fn divide(a: Value, b: Value) -> Value {
    let sign = fixnum(if is_negative(numerator(b)) { -1 } else { 1 });
    times_fraction(
        a,
        integer::multiply(sign, denominator(b)),
        integer::multiply(sign, numerator(b)),
    )
}

#[inline(never)]
fn times_fraction(a: Value, above: Value, below: Value) -> Value {
    let a_above = numerator(a);
    let a_below = denominator(a);
    let first = gcd(a_above, below);
    let second = gcd(above, a_below);
    ratio(
        integer::multiply(without(a_above, first), without(above, second)),
        integer::multiply(without(a_below, second), without(below, first)),
    )
}

/// The flonum nearest to any real number.
#[unsafe(export_name = "real_to_flonum")]
#[inline(never)]
pub extern "C" fn to_flonum(real: Value) -> Value {
    if is_flonum(real) || real == UNWIND {
        return real;
    }
    if is_fixnum(real) {
        return flonum(real.bits() as f64);
    }
    round_scaled(real, 0)
}

/// The flonum nearest to an exact real times 2^`exponent`.
#[inline(never)]
pub fn round_scaled(real: Value, exponent: i64) -> Value {
    let above = &*Magnitude::of(numerator(real));
    let below = &*Magnitude::of(denominator(real));
    let Some(mut scratch) = Draft::new(ratio_scratch(below) as u64) else {
        return UNWIND;
    };
    let magnitude = round_ratio(above, below, exponent, scratch.digits());
    flonum(if is_negative(numerator(real)) {
        -magnitude
    } else {
        magnitude
    })
}

/// The exact value of a finite double.
#[inline(never)]
pub fn from_f64(number: f64) -> Value {
    if number == 0.0 {
        return ZERO;
    }
    let (significand, exponent) = decompose(number);
    let zeros = significand.trailing_zeros();
    let odd = from_limbs(number < 0.0, significand >> zeros, 0);
    let exponent = i64::from(exponent + zeros as i32);
    match (odd, exponent) {
        (UNWIND, _) => UNWIND,
        (_, 0..) => integer::shift(odd, exponent),
        _ => ratio(odd, integer::shift(ONE, -exponent)),
    }
}
