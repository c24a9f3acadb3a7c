//! Exact integers as endless two's complement strings of bits.

use super::bignum::{Draft, Magnitude, finish, from_limbs, is_negative, limb_count, low_limb};
use super::{integer, is_integer};
use crate::heap::{self, Bignum};
use crate::layout::FIXNUM_MAX;
use crate::number::digits::{any_bit_below, bit_length, bits_from};
use crate::value::{Fixnum, ONE, UNWIND, Value, boolean};

/// Turns limbs, lowest first, from a magnitude into two's complement or back.
struct Complement {
    mask: u64,
    carry: bool,
}

impl Complement {
    fn new(negative: bool) -> Complement {
        Complement {
            mask: if negative { u64::MAX } else { 0 },
            carry: negative,
        }
    }

    fn next(&mut self, limb: u64) -> u64 {
        let (result, carry) = (limb ^ self.mask).overflowing_add(self.carry.into());
        self.carry = carry;
        result
    }
}

fn limb_at(integer: Value, at: usize) -> u64 {
    match Bignum::of(integer) {
        Some(bignum) => bignum.limbs().get(at).map_or(0, |limb| *limb),
        None if at == 0 => low_limb(integer),
        None => 0,
    }
}

fn both_integers(a: Value, b: Value) -> bool {
    let culprit = if is_integer(a) { b } else { a };
    if !is_integer(culprit) {
        heap::mismatch("expected an exact integer", culprit);
    }
    is_integer(culprit)
}

/// The masks choose the operation: `and` alone, `xor` alone, or both, whose exclusive or is `or`.
#[inline(never)]
fn combine(a: Value, b: Value, and_mask: u64, xor_mask: u64) -> Value {
    if !both_integers(a, b) {
        return UNWIND;
    }
    let operation = |x: u64, y: u64| x & y & and_mask ^ (x ^ y) & xor_mask;
    let mut first = Complement::new(is_negative(a));
    let mut second = Complement::new(is_negative(b));
    let negative = operation(first.mask, second.mask) != 0;
    let mut back = Complement::new(negative);
    let mut next = |at| {
        back.next(operation(
            first.next(limb_at(a, at)),
            second.next(limb_at(b, at)),
        ))
    };
    // Masking by a natural number gives no more limbs than it has.
    let bound = |x| {
        if xor_mask == 0 && !is_negative(x) {
            limb_count(x)
        } else {
            usize::MAX
        }
    };
    let count = (limb_count(a).max(limb_count(b)) + 1)
        .min(bound(a))
        .min(bound(b));
    if count <= 2 {
        return from_limbs(negative, next(0), next(1));
    }
    let mut result = Draft::new(2 * count as u64);
    if let Some(draft) = &mut result {
        for (at, limb) in draft.limbs().iter_mut().enumerate() {
            *limb = next(at);
        }
    }
    finish(result, negative)
}

#[unsafe(no_mangle)]
extern "C" fn number_and(a: Value, b: Value) -> Value {
    combine(a, b, u64::MAX, 0)
}

#[unsafe(no_mangle)]
extern "C" fn number_ior(a: Value, b: Value) -> Value {
    combine(a, b, u64::MAX, u64::MAX)
}

#[unsafe(no_mangle)]
extern "C" fn number_xor(a: Value, b: Value) -> Value {
    combine(a, b, 0, u64::MAX)
}

/// Rounds down, as shifting two's complement does.
#[unsafe(no_mangle)]
extern "C" fn number_shift(integer: Value, count: Value) -> Value {
    if !both_integers(integer, count) {
        return UNWIND;
    }
    let bits = match Bignum::of(count) {
        Some(far) if far.is_negative() => -FIXNUM_MAX,
        Some(_) => FIXNUM_MAX,
        None => count.bits(),
    };
    let negative = is_negative(integer);
    let low = low_limb(integer);
    match bits {
        1..=63 if limb_count(integer) == 1 => from_limbs(negative, low << bits, low >> (64 - bits)),
        -63..=-1 if limb_count(integer) == 1 && !negative => from_limbs(false, low >> -bits, 0),
        ..=-1 if negative && any_bit_below(&Magnitude::of(integer), -bits as u64) => {
            integer::add(integer::shift(integer, bits), ONE, true)
        }
        _ => integer::shift(integer, bits),
    }
}

#[unsafe(no_mangle)]
extern "C" fn integer_length(integer: Value) -> Fixnum {
    let magnitude = &*Magnitude::of(integer);
    let length = bit_length(magnitude);
    let is_negative_power_of_two = is_negative(integer) && !any_bit_below(magnitude, length - 1);
    length as Fixnum - Fixnum::from(is_negative_power_of_two)
}

/// The ones in the magnitude.
#[unsafe(no_mangle)]
extern "C" fn integer_count_ones(integer: Value) -> Fixnum {
    Magnitude::of(integer)
        .iter()
        .map(|digit| Fixnum::from(digit.count_ones()))
        .sum()
}

#[unsafe(no_mangle)]
extern "C" fn is_integer_bit_set(integer: Value, index: Fixnum) -> Value {
    let magnitude = &*Magnitude::of(integer);
    let set = (index as u64) < bit_length(magnitude) && bits_from(magnitude, index) & 1 != 0;
    // Negation flips the bits above the lowest one.
    boolean(set != (is_negative(integer) && any_bit_below(magnitude, index as u64)))
}
