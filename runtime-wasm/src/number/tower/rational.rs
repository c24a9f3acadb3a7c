//! Arithmetic on exact real numbers, and their conversion to and from doubles.
//!
//! Common factors are removed before multiplying, as in Knuth's section 4.5.1, so that the
//! divisors are sought among smaller numbers.

use super::bignum::{Draft, Magnitude, from_limbs, is_narrow, is_negative, low_limb};
use super::integer::{self, gcd};
use super::{Compound, is_ratnum, join};
use crate::heap::Ratnum;
use crate::number::rounding::{decompose, ratio_scratch, round, round_ratio};
use crate::value::{
    ONE, UNWIND, Value, ZERO, checked_fixnum, fixnum, flonum, is_fixnum, is_flonum,
};

#[inline(never)]
pub fn numerator(exact: Value) -> Value {
    Ratnum::of(exact).map_or(exact, Ratnum::numerator)
}

#[inline(never)]
pub fn denominator(exact: Value) -> Value {
    Ratnum::of(exact).map_or(ONE, Ratnum::denominator)
}

/// From parts that are in lowest terms, the second positive.
#[inline(never)]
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

/// The parts of an exact real, if they are so small that a sum of two products fits a word.
#[inline(always)]
pub fn small_parts(exact: Value) -> Option<(i64, i64)> {
    let (above, below) = match Ratnum::of(exact) {
        Some(ratnum) => (ratnum.numerator().bits(), ratnum.denominator().bits()),
        None => (exact.bits(), 1),
    };
    let is_small = |part: i64| i64::from(part as i32) == part;
    (is_small(above) && is_small(below)).then_some((above, below))
}

/// The ratio in lowest terms. `below` is positive, and any factor that it shares with `above` is one
/// of `common`.
#[inline(never)]
fn reduce(mut above: i64, mut below: i64, common: i64) -> Value {
    let common = integer::word_gcd(above.unsigned_abs(), common as u64) as i64;
    if common > 1 {
        above /= common;
        below /= common;
    }
    let part = |n: i64| checked_fixnum(n).unwrap_or_else(|| from_limbs(n < 0, n.unsigned_abs(), 0));
    ratio(part(above), part(below))
}

/// The quotient of two integers, the second positive.
pub fn reduced(above: Value, below: Value) -> Value {
    let common = gcd(above, below);
    ratio(without(above, common), without(below, common))
}

pub fn add(a: Value, b: Value, subtract: bool) -> Value {
    if let (Some((p, q)), Some((r, s))) = (small_parts(a), small_parts(b)) {
        let r = if subtract { -r } else { r };
        let common = (integer::word_gcd(q as u64, s as u64) as i64).max(1);
        let q_own = q / common;
        return reduce(p * (s / common) + r * q_own, q_own * s, common);
    }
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
    if let (Some((p, q)), Some((r, s))) = (small_parts(a), small_parts(b)) {
        return reduce(p * r, q * s, q * s);
    }
    times_fraction(a, numerator(b), denominator(b))
}

/// `b` is not zero.
pub fn divide(a: Value, b: Value) -> Value {
    if let (Some((p, q)), Some((r, s))) = (small_parts(a), small_parts(b)) {
        let below = q * r.abs();
        return reduce(p * s * r.signum(), below, below);
    }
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
    if is_narrow(real) {
        let magnitude = low_limb(real) as f64;
        return flonum(if is_negative(real) {
            -magnitude
        } else {
            magnitude
        });
    }
    round_scaled(real, 0)
}

/// The flonum nearest to an exact real times 2^`exponent`.
#[inline(never)]
pub fn round_scaled(real: Value, exponent: i64) -> Value {
    let above = &*Magnitude::of(numerator(real));
    let magnitude = if is_ratnum(real) {
        let below = &*Magnitude::of(denominator(real));
        let Some(mut scratch) = Draft::new(ratio_scratch(below) as u64) else {
            return UNWIND;
        };
        round_ratio(above, below, exponent, scratch.digits())
    } else {
        round(above, exponent, false)
    };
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
