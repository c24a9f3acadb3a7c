//! Reading and making exact integers, whichever way they are held.

use core::num::NonZeroU32;
use core::ops::Deref;

use super::object;
use crate::heap::{Bignum, space};
use crate::layout::header;
use crate::memory::{WORD, load_u32, store, view_mut};
use crate::number::digits::{self, BITS, Digit};
use crate::value::{UNWIND, Value, checked_fixnum, is_fixnum, tag};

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
        let small = value.bits().unsigned_abs();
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
        let digits = match Bignum::of_ref(&self.value) {
            _ if self.value.bits() == 0 => return &[],
            Some(bignum) => bignum.digits(),
            None => &self.small[..],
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
    Bignum::of(integer).map_or(integer.bits() < 0, Bignum::is_negative)
}

/// Whether this is an integer with a magnitude of one limb at most.
#[inline(always)]
pub fn is_narrow(value: Value) -> bool {
    match Bignum::of(value) {
        Some(bignum) => bignum.bytes() == 2 * WORD,
        None => is_fixnum(value),
    }
}

#[inline(always)]
pub fn limb_count(integer: Value) -> usize {
    Bignum::of(integer).map_or(1, |bignum| bignum.limbs().len())
}

/// The lowest limb of an integer's magnitude.
#[inline(always)]
pub fn low_limb(integer: Value) -> u64 {
    match Bignum::of(integer) {
        Some(bignum) => bignum.low_limb(),
        None => integer.bits().unsigned_abs(),
    }
}

/// A bignum's limbs, or else `small`, which is to be the value's `low_limb`.
#[inline(always)]
pub fn limbs_or<'a>(integer: &'a Value, small: &'a u64) -> &'a [u64] {
    Bignum::of_ref(integer).map_or(core::slice::from_ref(small), Bignum::limbs)
}

/// The address of a new bignum that nothing else refers to, to be filled and given to `finish`.
pub struct Draft(NonZeroU32);

impl Draft {
    /// Has room for this many digits, of any value.
    #[inline(never)]
    pub fn new(digits: u64) -> Option<Draft> {
        let limbs = digits.div_ceil(2).clamp(1, TOO_MANY_LIMBS) as u32;
        // SAFETY: the header makes the words one raw object, and no object lies at 0.
        unsafe {
            let address = space::allocate(2 + limbs)?;
            store(address, header::raw(WORD + WORD * limbs));
            Some(Draft(NonZeroU32::new_unchecked(address)))
        }
    }

    /// Holds the magnitude of an integer that fits in it.
    #[inline(never)]
    pub fn padded(integer: Value, digits: usize) -> Option<Draft> {
        let mut draft = Draft::new(digits as u64)?;
        let small = integer.bits().unsigned_abs();
        let limbs = limbs_or(&integer, &small);
        for (at, limb) in draft.limbs().iter_mut().enumerate() {
            *limb = limbs.get(at).map_or(0, |limb| *limb);
        }
        Some(draft)
    }

    /// Holds `number` times 2^`bits`.
    #[inline(never)]
    pub fn shifted(number: &[Digit], bits: i64, digits: u64) -> Option<Draft> {
        let mut draft = Draft::new(digits)?;
        digits::shift(draft.digits(), number, bits);
        Some(draft)
    }

    #[inline(always)]
    pub fn limbs(&mut self) -> &mut [u64] {
        let address = self.0.get();
        // SAFETY: the limbs follow the header and the sign, and only `self` leads to them.
        unsafe { view_mut(address + 2 * WORD, load_u32(address) / WORD - 1) }
    }

    #[inline(always)]
    pub fn digits(&mut self) -> &mut [Digit] {
        let address = self.0.get();
        // SAFETY: as for `limbs`.
        unsafe { view_mut(address + 2 * WORD, load_u32(address) / 4 - 2) }
    }
}

/// The integer that a draft holds, or `UNWIND` for none.
#[inline(never)]
pub fn finish(draft: Option<Draft>, negative: bool) -> Value {
    let Some(mut draft) = draft else {
        return UNWIND;
    };
    let address = draft.0.get();
    let mut limbs = &*draft.limbs();
    let room = limbs.len() as u32;
    while let [rest @ .., _, 0] = limbs {
        limbs = &limbs[..=rest.len()];
    }
    if let [limb] = *limbs
        && let Some(fixnum) = as_fixnum(negative, limb)
    {
        return fixnum;
    }
    let used = limbs.len() as u32;
    // SAFETY: the draft's words become a bignum of at least one limb, and perhaps a raw object.
    unsafe {
        store(address, header::raw(WORD + WORD * used));
        store(address + WORD, negative.into());
        if used < room {
            // The collector reads the old space in order, so the gap has to be an object too.
            store(
                address + WORD * (2 + used),
                header::raw(WORD * (room - used - 1)),
            );
        }
        Value::tagged(tag::BIGNUM, address)
    }
}

#[inline(always)]
fn as_fixnum(negative: bool, magnitude: u64) -> Option<Value> {
    let signed = if negative {
        magnitude.wrapping_neg()
    } else {
        magnitude
    };
    checked_fixnum(signed as i64).filter(|_| magnitude >> 48 == 0)
}

/// The integer with a magnitude of these two limbs.
#[inline(never)]
pub fn from_limbs(negative: bool, low: u64, high: u64) -> Value {
    let sign = negative.into();
    // SAFETY: a bignum is a raw header, the sign and the limbs.
    unsafe {
        match (high, as_fixnum(negative, low)) {
            (0, Some(fixnum)) => fixnum,
            (0, None) => object(tag::BIGNUM, [header::raw(16), sign, low as i64]),
            _ => object(
                tag::BIGNUM,
                [header::raw(24), sign, low as i64, high as i64],
            ),
        }
    }
}
