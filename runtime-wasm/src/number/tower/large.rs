//! Products and quotients of long integers, which `num-bigint` finds in less than quadratic time.
//!
//! That crate is several times the size of the rest of the tower, so sums, comparisons and printing
//! stay away from this module.

use num_bigint::BigUint;

use super::bignum::{Draft, Magnitude, finish, is_negative};
use super::integer;
use crate::heap::{Bignum, space};
use crate::value::{UNWIND, Value, ZERO};

// The lengths in bytes from which the crate's methods make up for copying the operands.
const LONG_FACTOR: usize = 400;
const LONG_DIVISOR: usize = 2000;

/// The crate cannot recover from running out of memory. Its temporaries, rounded up as the
/// allocator does, stay within this many times the operands' size.
const WORKING_SPACE: u64 = 16;

#[inline(always)]
fn bytes(integer: Value) -> usize {
    Bignum::of(integer).map_or(0, |bignum| bignum.bytes() as usize)
}

#[inline(always)]
pub fn multiply(a: Value, b: Value) -> Value {
    if bytes(a).min(bytes(b)) < LONG_FACTOR {
        return integer::multiply(a, b);
    }
    delegate(a, b, is_negative(a) != is_negative(b), |x, y| x * y)
}

/// As `integer::divide`.
#[inline(always)]
pub fn divide(a: Value, b: Value, want_quotient: bool) -> Value {
    if bytes(b) < LONG_DIVISOR || bytes(a) < bytes(b) + LONG_DIVISOR {
        return integer::divide(a, b, want_quotient);
    }
    let negative = is_negative(a) != (want_quotient && is_negative(b));
    delegate(
        a,
        b,
        negative,
        |x, y| if want_quotient { x / y } else { x % y },
    )
}

#[inline(never)]
fn delegate(
    a: Value,
    b: Value,
    negative: bool,
    operate: impl Fn(&BigUint, &BigUint) -> BigUint,
) -> Value {
    if !space::has_room_for(WORKING_SPACE * (bytes(a) + bytes(b)) as u64) {
        return UNWIND;
    }
    to_heap(&operate(&from_heap(a), &from_heap(b)), negative)
}

#[inline(never)]
fn from_heap(integer: Value) -> BigUint {
    BigUint::from_slice(&Magnitude::of(integer))
}

#[inline(never)]
fn to_heap(magnitude: &BigUint, negative: bool) -> Value {
    let digits = magnitude.iter_u32_digits();
    let mut result = Draft::padded(ZERO, digits.len());
    if let Some(draft) = &mut result {
        for (slot, digit) in draft.digits().iter_mut().zip(digits) {
            *slot = digit;
        }
    }
    finish(result, negative)
}
