//! Exact numbers beyond the range of flonums.
//!
//! An exact number that meets a flonum is rounded first. For these that would give an infinity or a
//! zero, although the result may well be in range, so they are scaled or kept exact instead.

use super::bignum::Magnitude;
use super::rational::{denominator, from_f64, numerator, round_scaled, to_flonum};
use crate::heap::Compnum;
use crate::number::digits::bit_length;
use crate::value::{UNWIND, Value, ZERO, fixnum, flonum, flonum_value, is_flonum};

/// Whether this real is exact, and too large or too small for a flonum of full precision.
#[inline(never)]
pub fn is_beyond_flonums(real: Value) -> bool {
    !is_flonum(real) && real != ZERO && !flonum_value(to_flonum(real)).is_normal()
}

/// The sum or difference of a flonum and a bignum or ratnum.
#[inline(always)]
pub fn add(a: Value, b: Value, subtracting: bool) -> Value {
    let exact = if is_flonum(a) { b } else { a };
    let mut rounded = to_flonum(exact);
    let mut unit = 1.0;
    if flonum_value(rounded).is_infinite() {
        // Count in fours. A number that overflows even then outweighs every finite flonum.
        rounded = round_scaled(exact, -2);
        unit = 4.0;
    }
    if rounded == UNWIND {
        return UNWIND;
    }
    let bounded = flonum_value(rounded).clamp(f64::MIN, f64::MAX);
    let term = |operand| match is_flonum(operand) {
        true => flonum_value(operand) / unit,
        false => bounded,
    };
    let second = if subtracting { -term(b) } else { term(b) };
    flonum((term(a) + second) * unit)
}

/// For a flonum and a bignum or ratnum: two numbers of one exactness, whose product or quotient
/// rounds to theirs.
#[inline(never)]
pub fn factors(a: Value, b: Value) -> (Value, Value) {
    let mut exact = if is_flonum(a) { b } else { a };
    let mut inexact = if is_flonum(a) { a } else { b };
    let rounded = to_flonum(exact);
    let double = flonum_value(inexact);
    if rounded == UNWIND || flonum_value(rounded).is_normal() {
        exact = rounded;
    } else if double == 0.0 || !double.is_finite() {
        // Only the exact operand's sign can affect the result.
        exact = flonum(1f64.copysign(flonum_value(rounded)));
    } else {
        inexact = from_f64(double);
    }
    if is_flonum(a) {
        (inexact, exact)
    } else {
        (exact, inexact)
    }
}

/// About the binary logarithm of an exact real's magnitude; for zero, less than any other's.
#[inline(never)]
fn order(exact: Value) -> i64 {
    if exact == ZERO {
        return i64::MIN;
    }
    let bits = |integer| bit_length(&Magnitude::of(integer)) as i64;
    bits(numerator(exact)) - bits(denominator(exact))
}

/// The even power of two that brings a number's larger part near one; or zero, if flonums can stand
/// for the number as it is.
#[unsafe(no_mangle)]
extern "C" fn excess_exponent(number: Value) -> Value {
    let bits = match Compnum::of(number) {
        Some(z) if is_flonum(z.real()) => 0,
        Some(z) => order(z.real()).max(order(z.imaginary())),
        None if is_flonum(number) || number == ZERO => 0,
        None => order(number),
    };
    fixnum(if bits.abs() < 1020 { 0 } else { bits & !1 })
}

/// The flonum nearest to a real times two to the power of a fixnum.
#[unsafe(no_mangle)]
extern "C" fn scaled_flonum(real: Value, exponent: Value) -> Value {
    if is_flonum(real) {
        let exponent = exponent.bits().clamp(-4096, 4096) as i32;
        flonum(fpmath::scalbn(flonum_value(real), exponent))
    } else if exponent == ZERO {
        to_flonum(real)
    } else {
        round_scaled(real, exponent.bits())
    }
}
