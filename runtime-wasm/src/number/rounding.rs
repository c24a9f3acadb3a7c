//! Correctly rounded conversion of exact numbers to doubles.

use super::digits::{Digit, any_bit_below, bit_length, bits_from, divide, shift, trim};

/// The double nearest to `number` times 2^`exponent`. `inexact` says that the true value is a
/// little more than that.
#[inline(never)]
pub fn round(number: &[Digit], exponent: i64, inexact: bool) -> f64 {
    let length = bit_length(number) as i64;
    if length == 0 {
        return 0.0;
    }
    // The weight of the result's last bit, and that bit's place in `number`.
    let unit = (length + exponent - 53).max(-1074);
    if unit > 971 {
        return f64::INFINITY;
    }
    let last = unit - exponent;
    let with_half = bits_from(number, last - 1);
    let beyond_half = inexact || any_bit_below(number, (last - 1).max(0) as u64);
    let round_up = with_half & 1 == 1 && (beyond_half || with_half & 2 != 0);
    // The significand's leading bit, and any carry out of it, add to the exponent field.
    f64::from_bits((((unit + 1074) as u64) << 52) + (with_half >> 1) + u64::from(round_up))
}

/// How many digits of scratch `round_ratio` needs.
pub fn ratio_scratch(denominator: &[Digit]) -> usize {
    denominator.len() + 3
}

/// The double nearest to a quotient times 2^`exponent`.
#[inline(never)]
pub fn round_ratio(
    numerator: &[Digit],
    denominator: &[Digit],
    exponent: i64,
    scratch: &mut [Digit],
) -> f64 {
    // Scaled so that the quotient has 63 or 64 bits.
    let scaling = bit_length(denominator) as i64 - bit_length(numerator) as i64 + 63;
    shift(scratch, numerator, scaling);
    let mut quotient = [0; 2];
    divide(&mut quotient, scratch, denominator);
    let inexact = !trim(scratch).is_empty() || any_bit_below(numerator, (-scaling).max(0) as u64);
    round(trim(&quotient), exponent - scaling, inexact)
}

/// The magnitude of a finite double, as a significand times two to an exponent.
pub fn decompose(number: f64) -> (u64, i32) {
    let bits = number.abs().to_bits();
    let fraction = bits & ((1 << 52) - 1);
    let field = (bits >> 52) as i32;
    if field == 0 {
        (fraction, -1074)
    } else {
        (fraction | 1 << 52, field - 1075)
    }
}
