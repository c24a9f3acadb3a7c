//! Sums, products, shifts and divisors of exact integers, by the methods taught in school.

use core::cmp::Ordering;
use core::mem::swap;

use super::bignum::*;
use crate::heap::{Bignum, attempt, cons};
use crate::number::digits::{self, BITS, Digit, bit_length, digit_at};
use crate::number::root;
use crate::value::{ONE, UNWIND, Value, ZERO, is_fixnum};

/// From this length on, a square is worth its own method.
const SQUARING_DIGITS: usize = 24;

/// `a + b`, or `a - b` if `subtract`.
#[inline(never)]
pub fn add(a: Value, b: Value, subtract: bool) -> Value {
    if a == UNWIND || b == UNWIND {
        return UNWIND;
    }
    let a_negative = is_negative(a);
    let b_negative = is_negative(b) != subtract;
    if !(is_narrow(a) && is_narrow(b)) {
        return add_wide(a, a_negative, b, b_negative);
    }
    let x = low_limb(a);
    let y = low_limb(b);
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
    let is_same_length = limb_count(a) == limb_count(b);
    let would_borrow = subtract && is_same_length && compare_magnitudes(a, b).is_lt();
    if limb_count(a) < limb_count(b) || would_borrow {
        swap(&mut a, &mut b);
        swap(&mut a_negative, &mut b_negative);
    }
    let Some(bignum) = Bignum::of(a) else {
        return UNWIND;
    };
    let longer = bignum.limbs();
    let small = low_limb(b);
    let shorter = limbs_or(&b, &small);
    let Some(mut sum) = Draft::new(2 * longer.len() as u64 + 2) else {
        return UNWIND;
    };
    let Some((top, limbs)) = sum.limbs().split_last_mut() else {
        return UNWIND;
    };
    // To subtract, add the complement and one.
    let complement = if subtract { u64::MAX } else { 0 };
    let mut carry = subtract;
    for (at, (limb, x)) in limbs.iter_mut().zip(longer).enumerate() {
        let y = shorter.get(at).map_or(0, |y| *y) ^ complement;
        let (partial, first_carry) = x.overflowing_add(y);
        *limb = partial.wrapping_add(carry.into());
        carry = first_carry | (*limb < partial);
    }
    *top = u64::from(carry && !subtract);
    finish(Some(sum), a_negative)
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
    let x = low_limb(a);
    let y = low_limb(b);
    let negative = is_negative(a) != is_negative(b);
    if x.leading_zeros() + y.leading_zeros() >= 64 {
        return from_limbs(negative, x * y, 0);
    }
    let halves = |limb: u64| (limb << BITS >> BITS, limb >> BITS);
    let (x_low, x_high) = halves(x);
    let (y_low, y_high) = halves(y);
    let (middle, first_carry) = halves(x_high * y_low + ((x_low * y_low) >> BITS));
    let high = x_high * y_high + first_carry + ((x_low * y_high + middle) >> BITS);
    from_limbs(negative, x.wrapping_mul(y), high)
}

#[inline(never)]
fn multiply_wide(a: Value, b: Value) -> Value {
    if a == UNWIND || b == UNWIND {
        return UNWIND;
    }
    if a == ONE || b == ONE {
        return if a == ONE { b } else { a };
    }
    let x = &*Magnitude::of(a);
    let y = &*Magnitude::of(b);
    let (long, short) = if x.len() < y.len() { (y, x) } else { (x, y) };
    let Some(mut result) = Draft::padded(ZERO, long.len() + short.len().next_multiple_of(2)) else {
        return UNWIND;
    };
    if a == b && x.len() >= SQUARING_DIGITS {
        square(result.digits(), x);
    } else {
        for at in (0..short.len()).step_by(2) {
            let factor = digit_at(short, at) | digit_at(short, at + 1) << BITS;
            digits::add_wide_product(&mut result.digits()[at..], long, factor);
        }
    }
    finish(Some(result), is_negative(a) != is_negative(b))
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
            *slot = carry as Digit;
            carry >>= BITS;
        }
    }
}

/// `integer` times 2^`bits`, rounded toward zero.
#[inline(never)]
pub fn shift(integer: Value, bits: i64) -> Value {
    let magnitude = &*Magnitude::of(integer);
    let length = bit_length(magnitude) as i64 + bits;
    if integer == ZERO || length <= 0 {
        return ZERO;
    }
    let digits = (length as u64).div_ceil(BITS.into());
    finish(
        Draft::shifted(magnitude, bits, digits),
        is_negative(integer),
    )
}

#[unsafe(export_name = "integer_gcd")]
#[inline(never)]
pub extern "C" fn gcd(a: Value, b: Value) -> Value {
    if a == UNWIND || b == UNWIND {
        return UNWIND;
    }
    if a == ONE || b == ONE {
        return ONE;
    }
    if !(is_narrow(a) && is_narrow(b)) {
        return gcd_wide(a, b);
    }
    from_limbs(false, word_gcd(low_limb(a), low_limb(b)), 0)
}

/// One division evens the two out, and Stein's subtractions do the rest.
#[inline(never)]
pub fn word_gcd(a: u64, b: u64) -> u64 {
    let mut x = a.min(b);
    if x <= 1 {
        return if x == 0 { a | b } else { 1 };
    }
    let mut y = a.max(b) % x;
    let twos = (x | y).trailing_zeros();
    x >>= x.trailing_zeros();
    while y != 0 {
        y >>= y.trailing_zeros();
        (x, y) = (x.min(y), x.abs_diff(y));
    }
    x << twos
}

#[inline(never)]
fn gcd_wide(a: Value, b: Value) -> Value {
    let width = 2 * limb_count(a).max(limb_count(b)) + 1;
    let first = Draft::padded(a, width);
    let second = Draft::padded(b, width);
    let (Some(mut first), Some(mut second)) = (first, second) else {
        return UNWIND;
    };
    let common = crate::number::gcd::gcd(first.digits(), second.digits());
    finish(Draft::shifted(common, 0, common.len() as u64), false)
}

/// Pairs the square root of a positive integer, rounded down, with what is left over.
#[unsafe(no_mangle)]
extern "C" fn integer_root(integer: Value) -> Value {
    attempt(|| {
        let number = &*Magnitude::of(integer);
        let half = number.len().div_ceil(2);
        // The root of 4^k times the integer has k bits too many.
        let excess = (64 * half as u64 - bit_length(number)) as i64 / 2;
        let mut rest = Draft::shifted(number, 2 * excess, 2 * half as u64 + 1)?;
        let mut twice = Draft::padded(ZERO, half + 1)?;
        let twice = &mut twice.digits()[..=half];
        root::square_root(twice, &mut rest.digits()[..2 * half]);
        let root = finish(Draft::shifted(twice, -excess - 1, half as u64), false);

        // Dropping bits worth `e` from a root `s` leaves `e * (2s - e)` more over.
        let dropped = (twice[0] >> 1) & ((1 << excess) - 1);
        root::add_small(twice, -i64::from(dropped));
        let carry = digits::add_product(rest.digits(), twice, dropped);
        rest.digits()[half + 1] = carry;
        let rest = Draft::shifted(&rest.digits()[..half + 2], -2 * excess, half as u64 + 1);
        let rest = finish(rest, false);
        (root != UNWIND && rest != UNWIND).then(|| cons(root, rest))?
    })
}

/// The quotient, rounded toward zero, or else the remainder that goes with it. `b` is not zero.
#[inline(never)]
pub fn divide(a: Value, b: Value, want_quotient: bool) -> Value {
    if a == UNWIND || b == UNWIND {
        return UNWIND;
    }
    if want_quotient && b == ONE {
        return a;
    }
    let negative = is_negative(a) != (want_quotient && is_negative(b));
    if is_narrow(a) && is_narrow(b) {
        let x = low_limb(a);
        let y = low_limb(b).max(1);
        return from_limbs(negative, if want_quotient { x / y } else { x % y }, 0);
    }
    if is_fixnum(a) {
        return if want_quotient { ZERO } else { a };
    }
    divide_wide(a, b, want_quotient, negative)
}

#[inline(never)]
fn divide_wide(a: Value, b: Value, want_quotient: bool, negative: bool) -> Value {
    let x = &*Magnitude::of(a);
    let y = &*Magnitude::of(b);
    let Some(mut rest) = Draft::padded(a, x.len() + 1) else {
        return UNWIND;
    };
    if let [divisor] = *y {
        let left = divide_by_digit(rest.digits(), divisor);
        return if want_quotient {
            finish(Some(rest), negative)
        } else {
            from_limbs(negative, left.into(), 0)
        };
    }
    let mut quotient = None;
    if want_quotient {
        quotient = Draft::padded(ZERO, (x.len() + 1).saturating_sub(y.len()));
    }
    let quotient_digits = quotient.as_mut().map_or(&mut [][..], Draft::digits);
    digits::divide(quotient_digits, &mut rest.digits()[..=x.len()], y);
    finish(if want_quotient { quotient } else { Some(rest) }, negative)
}

/// `number /= divisor`; returns the remainder.
#[inline(never)]
pub fn divide_by_digit(number: &mut [Digit], divisor: Digit) -> Digit {
    let mut rest = 0;
    let divisor = u64::from(divisor.max(1));
    for digit in number.iter_mut().rev() {
        let both = rest << BITS | u64::from(*digit);
        *digit = (both / divisor) as Digit;
        rest = both - u64::from(*digit) * divisor;
    }
    rest as Digit
}
