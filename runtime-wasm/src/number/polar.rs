//! The cosine and sine of the angle in a number such as `2@1.5`.

use alloc::vec::Vec;

use super::digits::{self, BITS, Digit, trim, zeros};
use super::rounding::{decompose, round};

/// The squarings that keep the error of the starting point far below a double's last bit.
const LEAST_SQUARINGS: i32 = 80;
/// The bits that are right at the end, of which a result near zero spends up to 62 on leading zeros.
const ACCURATE_BITS: i32 = 140;

/// Those that `make-polar` uses, except in a module that has no other use for them.
pub fn cosine_and_sine(angle: f64) -> (f64, f64) {
    #[cfg(feature = "module")]
    if !crate::kinds::Kind::Sine.exists() {
        return cosine_and_sine_by_squaring(angle);
    }
    (fpmath::cos(angle), fpmath::sin(angle))
}

/// Short rather than fast, and needs no table: it squares 1 + i·angle/2^n in fixed point, n times
/// over, with enough bits to round the result correctly.
pub fn cosine_and_sine_by_squaring(angle: f64) -> (f64, f64) {
    if !angle.is_finite() {
        return (f64::NAN, f64::NAN);
    }
    let (significand, exponent) = decompose(angle);
    let order = exponent + 53;
    let squarings = LEAST_SQUARINGS + 2 * order.max(0);
    // Each squaring doubles the error so far.
    let point = i64::from(ACCURATE_BITS + squarings - order.min(0));
    let width = point as usize / BITS as usize + 2;
    let mut cosine = zeros(width);
    let mut sine = zeros(width);
    let significand = [significand as Digit, (significand >> BITS) as Digit];
    digits::shift(&mut cosine, &[1], point);
    digits::shift(
        &mut sine,
        &significand,
        point + i64::from(exponent - squarings),
    );
    let mut is_cosine_negative = false;
    let mut is_sine_negative = angle.is_sign_negative();
    for _ in 0..squarings {
        let mut larger = product(&cosine, &cosine);
        let mut smaller = product(&sine, &sine);
        let mixed = product(&cosine, &sine);
        is_sine_negative ^= is_cosine_negative;
        is_cosine_negative = digits::compare(&larger, &smaller).is_lt();
        if is_cosine_negative {
            core::mem::swap(&mut larger, &mut smaller);
        }
        digits::subtract_product(&mut larger, &smaller, 1);
        digits::shift(&mut cosine, &larger, -point);
        digits::shift(&mut sine, &mixed, 1 - point);
    }
    (
        to_f64(&cosine, point, is_cosine_negative),
        to_f64(&sine, point, is_sine_negative),
    )
}

#[inline(never)]
fn product(a: &[Digit], b: &[Digit]) -> Vec<Digit> {
    let mut result = zeros(a.len() + b.len());
    for (at, &factor) in b.iter().enumerate() {
        result[at + a.len()] = digits::add_product(&mut result[at..], a, factor);
    }
    result
}

#[inline(never)]
fn to_f64(magnitude: &[Digit], point: i64, is_negative: bool) -> f64 {
    let rounded = round(trim(magnitude), -point, false);
    if is_negative { -rounded } else { rounded }
}
