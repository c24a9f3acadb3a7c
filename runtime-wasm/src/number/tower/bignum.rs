//! Reading and making exact integers, whichever way they are held.

use core::ops::Deref;

use super::{is_bignum, object};
use crate::heap;
use crate::layout::{UNWIND, Value, header, is_fixnum, tag, tagged};
use crate::number::digits::{BITS, Digit};

/// More than memory can hold, but few enough that their size in bytes does not wrap.
const TOO_MANY_LIMBS: u64 = 0x1FFF_FF00;

/// The digits of an integer's absolute value.
pub struct Magnitude {
    value: Value,
    small: [Digit; 2],
}

impl Magnitude {
    #[inline(always)]
    pub fn of(value: Value) -> Magnitude {
        let small = value.unsigned_abs();
        Magnitude {
            value,
            small: [small as Digit, (small >> BITS) as Digit],
        }
    }
}

impl Deref for Magnitude {
    type Target = [Digit];

    #[inline(never)]
    fn deref(&self) -> &[Digit] {
        let digits = match self.value {
            0 => return &[],
            value if is_bignum(value) => digits_mut(value),
            _ => &self.small[..],
        };
        if let [rest @ .., 0] = digits {
            rest
        } else {
            digits
        }
    }
}

#[inline(always)]
pub fn is_negative(integer: Value) -> bool {
    if is_bignum(integer) {
        heap::slot(integer, 0) != 0
    } else {
        integer < 0
    }
}

/// Whether this is an integer with a magnitude of one limb at most.
#[inline(always)]
pub fn is_narrow(value: Value) -> bool {
    if is_bignum(value) {
        heap::length(value) == 16
    } else {
        is_fixnum(value)
    }
}

#[inline(always)]
pub fn limb_count(integer: Value) -> usize {
    if is_bignum(integer) {
        heap::length(integer) / 8 - 1
    } else {
        1
    }
}

/// The lowest limb of an integer's magnitude.
#[inline(always)]
pub fn low_limb(integer: Value) -> u64 {
    if is_bignum(integer) {
        heap::slot(integer, 1) as u64
    } else {
        integer.unsigned_abs()
    }
}

#[inline(always)]
pub fn limbs_mut<'a>(bignum: Value) -> &'a mut [u64] {
    heap::words_mut(bignum).get_mut(1..).unwrap_or_default()
}

#[inline(always)]
pub fn digits_mut<'a>(bignum: Value) -> &'a mut [Digit] {
    heap::wide_chars_mut(bignum)
        .get_mut(2..)
        .unwrap_or_default()
}

/// An uninitialized bignum with room for this many digits, to be filled and given to `finish`.
#[inline(never)]
pub fn draft(digits: u64) -> Value {
    let limbs = digits.div_ceil(2).clamp(1, TOO_MANY_LIMBS) as u32;
    let Some(address) = heap::allocate(2 + limbs) else {
        return UNWIND;
    };
    heap::store(address, header::raw(8 + 8 * limbs));
    tagged(tag::BIGNUM, address)
}

/// A draft holding the magnitude of an integer that fits in it.
#[inline(never)]
pub fn padded_draft(integer: Value, digits: usize) -> Value {
    let draft = draft(digits as u64);
    if draft != UNWIND {
        let small = [integer.unsigned_abs()];
        let limbs = if is_bignum(integer) {
            &*limbs_mut(integer)
        } else {
            &small
        };
        for (at, limb) in limbs_mut(draft).iter_mut().enumerate() {
            *limb = limbs.get(at).map_or(0, |limb| *limb);
        }
    }
    draft
}

/// A draft holding `number` times 2^`bits`.
#[inline(never)]
pub fn shifted_draft(number: &[Digit], bits: i64, digits: u64) -> Value {
    let draft = draft(digits);
    if draft != UNWIND {
        crate::number::digits::shift(digits_mut(draft), number, bits);
    }
    draft
}

/// The integer that a draft holds.
#[inline(never)]
pub fn finish(draft: Value, negative: bool) -> Value {
    if draft == UNWIND {
        return UNWIND;
    }
    let mut limbs = &*limbs_mut(draft);
    while let [rest @ .., _, 0] = limbs {
        limbs = &limbs[..=rest.len()];
    }
    if let [limb] = *limbs
        && let Some(fixnum) = as_fixnum(negative, limb)
    {
        return fixnum;
    }
    heap::shrink_raw(draft, 8 + 8 * limbs.len());
    heap::words_mut(draft)[0] = negative.into();
    draft
}

#[inline(always)]
fn as_fixnum(negative: bool, magnitude: u64) -> Option<Value> {
    let signed = if negative {
        magnitude.wrapping_neg()
    } else {
        magnitude
    } as i64;
    (magnitude >> 48 == 0 && is_fixnum(signed)).then_some(signed)
}

/// The integer with a magnitude of these two limbs.
#[inline(never)]
pub fn from_limbs(negative: bool, low: u64, high: u64) -> Value {
    let (sign, fixnum) = (negative.into(), as_fixnum(negative, low));
    match (high, fixnum) {
        (0, Some(fixnum)) => fixnum,
        (0, None) => object(tag::BIGNUM, [header::raw(16), sign, low as i64]),
        _ => object(
            tag::BIGNUM,
            [header::raw(24), sign, low as i64, high as i64],
        ),
    }
}
