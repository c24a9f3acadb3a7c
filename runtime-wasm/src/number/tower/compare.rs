//! Comparison, which is exact whatever the exactness of its operands, and `eqv?`.

use core::cmp::Ordering;

use super::complex::{imaginary_part, real_part};
use super::generic::doubles;
use super::rational::{denominator, from_f64, numerator, small_parts};
use super::{both_numbers, has_flonum, integer, is_compnum, is_ratnum};
use crate::heap::{self, Bignum, NumberPair};
use crate::value::{TRUE, UNWIND, Value, boolean, flonum_value, is_flonum, is_nan, tag_of};

// A relation is the set of the orders that satisfy it.
const LESS: u32 = 1;
const EQUAL: u32 = 2;
const GREATER: u32 = 4;

#[unsafe(no_mangle)]
#[inline(never)]
extern "C" fn number_equal(a: Value, b: Value) -> Value {
    doubles(a, b).map_or_else(|| compare(a, b, EQUAL), |(x, y)| boolean(x == y))
}

#[unsafe(no_mangle)]
extern "C" fn number_less(a: Value, b: Value) -> Value {
    doubles(a, b).map_or_else(|| compare(a, b, LESS), |(x, y)| boolean(x < y))
}

#[unsafe(no_mangle)]
extern "C" fn number_less_or_equal(a: Value, b: Value) -> Value {
    doubles(a, b).map_or_else(|| compare(a, b, LESS | EQUAL), |(x, y)| boolean(x <= y))
}

/// Comparisons are declared not to allocate, so that a loop of them needs no safe point.
#[inline(never)]
fn compare(a: Value, b: Value, relation: u32) -> Value {
    // SAFETY: the result is a boolean or `UNWIND`, whose irritant is an operand.
    unsafe { heap::leaving_nothing(|| relate(a, b, relation)) }
}

/// The relation with its operands exchanged. It must not include `GREATER`.
fn swapped(relation: u32) -> u32 {
    relation & EQUAL | (relation & LESS) << 2
}

/// Two flonums do not come here.
#[inline(never)]
fn relate(a: Value, b: Value, relation: u32) -> Value {
    if !both_numbers(a, b) {
        return UNWIND;
    }
    if is_compnum(a) || is_compnum(b) {
        if relation != EQUAL {
            return heap::mismatch("expected a real number", if is_compnum(a) { a } else { b });
        }
        return match number_equal(real_part(a), real_part(b)) {
            TRUE => number_equal(imaginary_part(a), imaginary_part(b)),
            other => other,
        };
    }
    if has_flonum(a, b) {
        let (double, exact, relation) = match is_flonum(a) {
            true => (flonum_value(a), b, relation),
            false => (flonum_value(b), a, swapped(relation)),
        };
        if double.is_finite() {
            return relate(from_f64(double), exact, relation);
        }
        let order = if double < 0.0 { LESS } else { GREATER };
        return boolean(!double.is_nan() && relation & order != 0);
    }
    if let (Some((p, q)), Some((r, s))) = (small_parts(a), small_parts(b)) {
        return holds(relation, (p * s).cmp(&(r * q)));
    }
    let mut left = a;
    let mut right = b;
    if is_ratnum(a) || is_ratnum(b) {
        left = integer::multiply(numerator(a), denominator(b));
        right = integer::multiply(numerator(b), denominator(a));
        if left == UNWIND || right == UNWIND {
            return UNWIND;
        }
    }
    holds(relation, integer::compare(left, right))
}

fn holds(relation: u32, order: Ordering) -> Value {
    // An `Ordering` is -1, 0 or 1, and the bits of a relation are in that order.
    let bit = order as i32 + 1;

    boolean(relation >> bit & 1 != 0)
}

#[unsafe(no_mangle)]
extern "C" fn number_eqv(a: Value, b: Value) -> Value {
    boolean(eqv(a, b))
}

/// `eqv?` on any two values.
pub fn eqv(a: Value, b: Value) -> bool {
    if a == b || tag_of(a) != tag_of(b) {
        a == b || is_nan(a) && is_nan(b)
    } else if let (Some(a), Some(b)) = (Bignum::of(a), Bignum::of(b)) {
        a.is_negative() == b.is_negative() && a.limbs().iter().eq(b.limbs())
    } else if let (Some(a), Some(b)) = (NumberPair::of(a), NumberPair::of(b)) {
        eqv(a.first(), b.first()) && eqv(a.second(), b.second())
    } else {
        false
    }
}

/// The same for numbers that are `eqv?`.
pub fn hash(number: Value) -> u32 {
    let mix = |state: u32, word: u64| {
        let word = word ^ word >> 32 ^ u64::from(state);
        (word.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 32) as u32
    };
    if let Some(bignum) = Bignum::of(number) {
        let sign = bignum.is_negative().into();
        bignum.limbs().iter().copied().fold(sign, mix)
    } else if let Some(parts) = NumberPair::of(number) {
        mix(hash(parts.first()), u64::from(hash(parts.second())) << 1)
    } else if is_nan(number) {
        0
    } else {
        mix(0, number.bits() as u64)
    }
}
