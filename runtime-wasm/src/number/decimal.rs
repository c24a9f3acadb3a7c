//! Conversions between doubles and decimals of up to 19 digits, with no long arithmetic.

use super::powers::{self, binary_exponent, high_product, leading_bits};
use super::rounding::decompose;

/// The double nearest to `digits` times 10^`exponent`, unless that takes more bits to tell or is not
/// a normal number. `digits` is not zero, and has at least 60 bits if further digits were cut off.
///
/// This is the first step of Eisel and Lemire's method. It settles all but a few in a hundred.
pub fn nearest_double(digits: u64, exponent: i32) -> Option<f64> {
    /// More than the error of the product, in units of its last bit.
    const DOUBT: u64 = 20;
    if !(powers::LEAST..=powers::GREATEST).contains(&exponent) {
        return None;
    }
    let padding = digits.leading_zeros();
    let product = high_product(digits << padding, leading_bits(exponent).0);
    // The product has 63 or 64 bits, of which a double keeps 53.
    let dropped = 11 - product.leading_zeros();
    let half = 1 << (dropped - 1);
    let fraction = product & (2 * half - 1);
    let unit = binary_exponent(exponent) + 1 + dropped as i32 - padding as i32;
    if (half - DOUBT..=half + 1).contains(&fraction) || !(-1074..971).contains(&unit) {
        return None;
    }
    // The significand's leading bit, and any carry out of it, add to the exponent field.
    let significand = (product >> dropped) + u64::from(fraction > half);
    Some(f64::from_bits((((unit + 1074) as u64) << 52) + significand))
}

/// The fewest digits that read back as the magnitude of this double, and the power of ten that they
/// count. They may end in zeros. The double is finite and not zero.
///
/// The method is Giulietti's, from "The Schubfach way to render doubles": scale the interval that
/// rounds to the double so that it holds an integer and at most one multiple of ten.
pub fn shortest_digits(number: f64) -> (u64, i32) {
    let (significand, binary) = decompose(number);
    // The double below a power of two is half as far away as the one above.
    let is_lopsided = significand == 1 << 52 && binary > -1074;
    let exponent = (binary * 1_262_611 - if is_lopsided { 524_031 } else { 0 }) >> 22;
    let power = leading_bits(-exponent);
    let padding = binary + binary_exponent(-exponent) + 1;
    let in_quarters = |quarters: u64| product_rounded_to_odd(power, quarters << padding);
    // A decimal on the boundary reads as the even neighbour.
    let is_odd = significand & 1;
    let lower = in_quarters(4 * significand - 2 + u64::from(is_lopsided)) + is_odd;
    let middle = in_quarters(4 * significand);
    let upper = in_quarters(4 * significand + 2) - is_odd;

    let below = middle / 4;
    for (down, step) in [(below / 10 * 10, 10), (below, 1)] {
        let has_down = lower <= 4 * down;
        let has_up = 4 * (down + step) <= upper;
        if has_down != has_up && below >= step {
            return (if has_up { down + step } else { down }, exponent);
        }
    }
    let rounds_up = middle % 4 + below % 2 > 2;
    (below + u64::from(rounds_up), exponent)
}

/// The top third of the product, made odd if more follows than rounding the power up can explain.
#[inline(never)]
fn product_rounded_to_odd((high, low): (u64, u64), factor: u64) -> u64 {
    let (middle, carry) = high
        .wrapping_mul(factor)
        .overflowing_add(high_product(low, factor));
    (high_product(high, factor) + u64::from(carry)) | u64::from(middle > 1)
}
