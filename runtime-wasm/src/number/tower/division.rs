//! `quotient`, `remainder` and `modulo` on any two values.

use super::bignum::{from_limbs, is_narrow, is_negative, low_limb};
use super::rational::{from_f64, to_flonum};
use super::{both_numbers, division_by_zero, has_flonum, integer, is_integer, large};
use crate::heap::{self, Bignum};
use crate::value::{Kind, UNWIND, Value, ZERO, checked_fixnum, flonum_value, is_fixnum};

#[derive(Clone, Copy, PartialEq)]
enum Wanted {
    Quotient,
    Remainder,
    Modulo,
}

#[unsafe(no_mangle)]
extern "C" fn number_quotient(a: Value, b: Value) -> Value {
    divide(a, b, Wanted::Quotient)
}

#[unsafe(no_mangle)]
extern "C" fn number_remainder(a: Value, b: Value) -> Value {
    divide(a, b, Wanted::Remainder)
}

#[unsafe(no_mangle)]
extern "C" fn number_modulo(a: Value, b: Value) -> Value {
    divide(a, b, Wanted::Modulo)
}

#[inline(never)]
fn divide(a: Value, b: Value, wanted: Wanted) -> Value {
    if !(is_integer(a) && is_integer(b)) {
        return divide_inexact(a, b, wanted);
    }
    if b == ZERO {
        return division_by_zero();
    }
    if wanted == Wanted::Quotient {
        return large::divide(a, b, true);
    }
    let rest = match quick_remainder(a, b) {
        Some(rest) => from_limbs(is_negative(a), rest, 0),
        None => large::divide(a, b, false),
    };
    let signs_differ = is_negative(a) != is_negative(b);
    if wanted == Wanted::Modulo && rest != ZERO && signs_differ {
        integer::add(rest, b, false)
    } else {
        rest
    }
}

/// The remainder of the magnitudes, in the cases that hashes and random number generators meet.
#[inline(always)]
fn quick_remainder(a: Value, b: Value) -> Option<u64> {
    let a = Bignum::of(a)?;
    if !is_narrow(b) {
        // The low limb is the remainder by 2^64.
        return (Bignum::of(b)?.limbs() == [0, 1]).then(|| a.low_limb());
    }
    let divisor = low_limb(b).max(1);
    match *a.limbs() {
        [low, ..] if divisor.is_power_of_two() => Some(low & (divisor - 1)),
        [low] => Some(low % divisor),
        [low, high] if is_fixnum(b) => {
            // A fixnum leaves room to bring down sixteen bits at a time.
            let pieces = [48, 32, 16, 0].map(|at| low >> at & 0xFFFF);
            Some(
                pieces
                    .iter()
                    .fold(high % divisor, |rest, piece| (rest << 16 | piece) % divisor),
            )
        }
        _ => None,
    }
}

#[inline(never)]
fn divide_inexact(a: Value, b: Value, wanted: Wanted) -> Value {
    if !both_numbers(a, b) {
        return UNWIND;
    }
    let dividend = exact_integer(a);
    if dividend == UNWIND {
        return UNWIND;
    }
    let divisor = exact_integer(b);
    if divisor == UNWIND || !Kind::Flonum.exists() {
        return UNWIND;
    }
    to_flonum(divide(dividend, divisor, wanted))
}

#[inline(never)]
fn exact_integer(number: Value) -> Value {
    let double = flonum_value(number);
    if is_integer(number) {
        number
    } else if !has_flonum(number, number) || double - fpmath::trunc(double) != 0.0 {
        heap::mismatch("expected an integer", number)
    } else {
        checked_fixnum(double as i64).unwrap_or_else(|| from_f64(double))
    }
}
