//! Sums, products, shifts and divisors of exact integers, by the methods taught in school.

use core::cmp::Ordering;
use core::mem::swap;
use core::slice;

use super::bignum::*;
use super::is_bignum;
use crate::layout::{UNWIND, Value, is_fixnum};
use crate::number::digits::{self, BITS, Digit, bit_length};

/// From this length on, a square is worth its own method.
const SQUARING_DIGITS: usize = 10;

/// `a + b`, or `a - b` if `subtract`.
#[inline(never)]
pub fn add(a: Value, b: Value, subtract: bool) -> Value {
    if a == UNWIND || b == UNWIND {
        return UNWIND;
    }
    let (a_negative, b_negative) = (is_negative(a), is_negative(b) != subtract);
    if !(is_narrow(a) && is_narrow(b)) {
        return add_wide(a, a_negative, b, b_negative);
    }
    let (x, y) = (low_limb(a), low_limb(b));
    if a_negative == b_negative {
        let (sum, carry) = x.overflowing_add(y);
        from_limbs(a_negative, sum, carry.into())
    } else {
        from_limbs(a_negative != (x < y), x.abs_diff(y), 0)
    }
}

#[inline(never)]
fn add_wide(mut a: Value, mut a_negative: bool, mut b: Value, mut b_negative: bool) -> Value {
    let subtract = a_negative != b_negative;
    if limb_count(a) < limb_count(b)
        || subtract && limb_count(a) == limb_count(b) && compare_magnitudes(a, b).is_lt()
    {
        swap(&mut a, &mut b);
        swap(&mut a_negative, &mut b_negative);
    }
    let small = low_limb(b);
    let (longer, shorter) = (
        &*limbs_mut(a),
        if is_bignum(b) {
            limbs_mut(b)
        } else {
            slice::from_ref(&small)
        },
    );
    let sum = draft(2 * longer.len() as u64 + 2);
    if sum == UNWIND {
        return UNWIND;
    }
    // To subtract, add the complement and one.
    let (complement, mut carry) = (if subtract { u64::MAX } else { 0 }, subtract);
    let Some((top, limbs)) = limbs_mut(sum).split_last_mut() else {
        return UNWIND;
    };
    for (at, (limb, x)) in limbs.iter_mut().zip(longer).enumerate() {
        let (partial, first_carry) =
            x.overflowing_add(shorter.get(at).map_or(0, |y| *y) ^ complement);
        *limb = partial.wrapping_add(carry.into());
        carry = first_carry | (*limb < partial);
    }
    *top = u64::from(carry && !subtract);
    finish(sum, a_negative)
}

#[inline(never)]
fn compare_magnitudes(a: Value, b: Value) -> Ordering {
    digits::compare(&Magnitude::of(a), &Magnitude::of(b))
}

/// Neither may be `UNWIND`.
pub fn compare(a: Value, b: Value) -> Ordering {
    match (is_negative(a), is_negative(b)) {
        (false, false) => compare_magnitudes(a, b),
        (true, true) => compare_magnitudes(b, a),
        (a_negative, b_negative) => b_negative.cmp(&a_negative),
    }
}

#[inline(never)]
pub fn multiply(a: Value, b: Value) -> Value {
    if !(is_narrow(a) && is_narrow(b)) {
        return multiply_wide(a, b);
    }
    let (x, y, negative) = (low_limb(a), low_limb(b), is_negative(a) != is_negative(b));
    if x.leading_zeros() + y.leading_zeros() >= 64 {
        return from_limbs(negative, x * y, 0);
    }
    let halves = |limb: u64| (limb << BITS >> BITS, limb >> BITS);
    let ((x_low, x_high), (y_low, y_high)) = (halves(x), halves(y));
    let (middle, first_carry) = halves(x_high * y_low + ((x_low * y_low) >> BITS));
    let high = x_high * y_high + first_carry + ((x_low * y_high + middle) >> BITS);
    from_limbs(negative, x.wrapping_mul(y), high)
}

#[inline(never)]
fn multiply_wide(a: Value, b: Value) -> Value {
    if a == UNWIND || b == UNWIND {
        return UNWIND;
    }
    if a == 1 || b == 1 {
        return if a == 1 { b } else { a };
    }
    let (x, y) = (&*Magnitude::of(a), &*Magnitude::of(b));
    let (long, short) = if x.len() < y.len() { (y, x) } else { (x, y) };
    let result = padded_draft(0, x.len() + y.len());
    if result == UNWIND {
        return UNWIND;
    }
    if a == b && x.len() >= SQUARING_DIGITS {
        square(digits_mut(result), x);
    } else {
        for (at, &factor) in short.iter().enumerate() {
            let row = &mut digits_mut(result)[at..];
            row[long.len()] = digits::add_product(row, long, factor);
        }
    }
    finish(result, is_negative(a) != is_negative(b))
}

/// Finds the product of each two different digits once, and doubles their sum. `out` is zero.
fn square(out: &mut [Digit], number: &[Digit]) {
    for (at, &factor) in number.iter().enumerate() {
        out[at + number.len()] =
            digits::add_product(&mut out[2 * at + 1..], &number[at + 1..], factor);
    }
    let mut carry = 0;
    for ([low, high], &digit) in out.as_chunks_mut().0.iter_mut().zip(number) {
        let diagonal = u64::from(digit) * u64::from(digit);
        for (slot, half) in [
            (low, diagonal as Digit),
            (high, (diagonal >> BITS) as Digit),
        ] {
            carry += 2 * u64::from(*slot) + u64::from(half);
            (*slot, carry) = (carry as Digit, carry >> BITS);
        }
    }
}

/// `integer` times 2^`bits`, rounded toward zero.
#[inline(never)]
pub fn shift(integer: Value, bits: i64) -> Value {
    let magnitude = &*Magnitude::of(integer);
    let length = bit_length(magnitude) as i64 + bits;
    if integer == 0 || length <= 0 {
        return 0;
    }
    finish(
        shifted_draft(magnitude, bits, (length as u64).div_ceil(BITS.into())),
        is_negative(integer),
    )
}

#[unsafe(export_name = "integer_gcd")]
#[inline(never)]
pub extern "C" fn gcd(a: Value, b: Value) -> Value {
    if a == UNWIND || b == UNWIND {
        return UNWIND;
    }
    if a == 1 || b == 1 {
        return 1;
    }
    if !(is_narrow(a) && is_narrow(b)) {
        return gcd_wide(a, b);
    }
    let (mut x, mut y) = (low_limb(a), low_limb(b));
    while y != 0 {
        (x, y) = (y, x % y);
    }
    from_limbs(false, x, 0)
}

#[inline(never)]
fn gcd_wide(a: Value, b: Value) -> Value {
    let width = 2 * limb_count(a).max(limb_count(b)) + 1;
    let (first, second) = (padded_draft(a, width), padded_draft(b, width));
    if first == UNWIND || second == UNWIND {
        return UNWIND;
    }
    let common = crate::number::gcd::gcd(digits_mut(first), digits_mut(second));
    finish(shifted_draft(common, 0, common.len() as u64), false)
}

/// The quotient, rounded toward zero, or else the remainder that goes with it. `b` is not zero.
#[inline(never)]
pub fn divide(a: Value, b: Value, want_quotient: bool) -> Value {
    if a == UNWIND || b == UNWIND {
        return UNWIND;
    }
    if want_quotient && b == 1 {
        return a;
    }
    let negative = is_negative(a) != (want_quotient && is_negative(b));
    if is_narrow(a) && is_narrow(b) {
        let (x, y) = (low_limb(a), low_limb(b).max(1));
        return from_limbs(negative, if want_quotient { x / y } else { x % y }, 0);
    }
    if is_fixnum(a) {
        return if want_quotient { 0 } else { a };
    }
    divide_wide(a, b, want_quotient, negative)
}

#[inline(never)]
fn divide_wide(a: Value, b: Value, want_quotient: bool, negative: bool) -> Value {
    let (x, y) = (&*Magnitude::of(a), &*Magnitude::of(b));
    let rest = padded_draft(a, x.len() + 1);
    if let [divisor] = *y
        && rest != UNWIND
    {
        let left = divide_by_digit(digits_mut(rest), divisor);
        return if want_quotient {
            finish(rest, negative)
        } else {
            from_limbs(negative, left.into(), 0)
        };
    }
    let result = if want_quotient {
        padded_draft(0, (x.len() + 1).saturating_sub(y.len()))
    } else {
        rest
    };
    if rest == UNWIND || result == UNWIND {
        return UNWIND;
    }
    digits::divide(
        if want_quotient {
            digits_mut(result)
        } else {
            &mut []
        },
        &mut digits_mut(rest)[..=x.len()],
        y,
    );
    finish(result, negative)
}

/// `number /= divisor`; returns the remainder.
#[inline(never)]
pub fn divide_by_digit(number: &mut [Digit], divisor: Digit) -> Digit {
    let (mut rest, divisor) = (0, u64::from(divisor.max(1)));
    for digit in number.iter_mut().rev() {
        let both = rest << BITS | u64::from(*digit);
        *digit = (both / divisor) as Digit;
        rest = both - u64::from(*digit) * divisor;
    }
    rest as Digit
}
