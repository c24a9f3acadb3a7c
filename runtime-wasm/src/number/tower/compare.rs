//! Comparison, which is exact whatever the exactness of its operands, and `eqv?`.

use super::bignum::limbs_mut;
use super::complex::{imaginary_part, real_part};
use super::generic::doubles;
use super::rational::{denominator, from_f64, numerator};
use super::{both_numbers, integer, is_bignum, is_compnum, is_ratnum};
use crate::heap::{self, car, cdr};
use crate::layout::{TRUE, UNWIND, Value, boolean, flonum_value, is_flonum, tag_of};

// A relation is the set of the orders that satisfy it.
const LESS: u32 = 1;
const EQUAL: u32 = 2;
const GREATER: u32 = 4;

#[unsafe(no_mangle)]
#[inline(never)]
extern "C" fn number_equal(a: Value, b: Value) -> Value {
    doubles(a, b).map_or_else(|| relate(a, b, EQUAL), |(x, y)| boolean(x == y))
}

#[unsafe(no_mangle)]
extern "C" fn number_less(a: Value, b: Value) -> Value {
    doubles(a, b).map_or_else(|| relate(a, b, LESS), |(x, y)| boolean(x < y))
}

#[unsafe(no_mangle)]
extern "C" fn number_less_or_equal(a: Value, b: Value) -> Value {
    doubles(a, b).map_or_else(|| relate(a, b, LESS | EQUAL), |(x, y)| boolean(x <= y))
}

/// Two flonums do not come here.
#[inline(never)]
fn relate(a: Value, b: Value, relation: u32) -> Value {
    if !both_numbers(a, b) {
        return UNWIND;
    }
    if is_compnum(a) || is_compnum(b) {
        if relation != EQUAL {
            return heap::fail("expected a real number", if is_compnum(a) { a } else { b });
        }
        return match number_equal(real_part(a), real_part(b)) {
            TRUE => number_equal(imaginary_part(a), imaginary_part(b)),
            other => other,
        };
    }
    if is_flonum(a) || is_flonum(b) {
        let (double, exact, relation) = match is_flonum(a) {
            true => (flonum_value(a), b, relation),
            false => (
                flonum_value(b),
                a,
                relation & EQUAL | (relation & LESS) << 2,
            ),
        };
        if double.is_finite() {
            return relate(from_f64(double), exact, relation);
        }
        return boolean(
            !double.is_nan() && relation & if double < 0.0 { LESS } else { GREATER } != 0,
        );
    }
    let (mut left, mut right) = (a, b);
    if is_ratnum(a) || is_ratnum(b) {
        left = integer::multiply(numerator(a), denominator(b));
        right = integer::multiply(numerator(b), denominator(a));
        if left == UNWIND || right == UNWIND {
            return UNWIND;
        }
    }
    boolean(relation >> (integer::compare(left, right) as i32 + 1) & 1 != 0)
}

#[unsafe(no_mangle)]
extern "C" fn number_eqv(a: Value, b: Value) -> Value {
    boolean(eqv(a, b))
}

/// The sign of a NaN depends on the machine, so nothing may tell the two apart.
fn is_nan(value: Value) -> bool {
    is_flonum(value) && flonum_value(value).is_nan()
}

/// `eqv?` on any two values.
pub fn eqv(a: Value, b: Value) -> bool {
    if a == b || tag_of(a) != tag_of(b) {
        a == b || is_nan(a) && is_nan(b)
    } else if is_bignum(a) {
        heap::words(a).iter().eq(heap::words(b))
    } else {
        (is_ratnum(a) || is_compnum(a)) && eqv(car(a), car(b)) && eqv(cdr(a), cdr(b))
    }
}

/// The same for numbers that are `eqv?`.
pub fn hash(number: Value) -> u32 {
    let mix = |state: u32, word: u64| {
        let word = word ^ word >> 32 ^ u64::from(state);
        (word.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 32) as u32
    };
    if is_bignum(number) {
        limbs_mut(number)
            .iter()
            .fold(heap::slot(number, 0) as u32, |state, &limb| {
                mix(state, limb)
            })
    } else if is_ratnum(number) || is_compnum(number) {
        mix(hash(car(number)), u64::from(hash(cdr(number))) << 1)
    } else if is_nan(number) {
        0
    } else {
        mix(0, number as u64)
    }
}
