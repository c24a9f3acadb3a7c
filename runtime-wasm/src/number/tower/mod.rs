//! Numbers as heap values.
//!
//! Every result is normalized: a bignum is outside the fixnum range, a ratnum is in lowest terms
//! with a denominator above one, and a compnum has two flonum parts or else two exact parts of
//! which the second is not zero.
//!
//! A failure is the value `UNWIND`, and the operations pass it on as floats pass on a NaN. That
//! lets formulas nest without a test after each step, which keeps small the code that nearly every
//! module links.

mod bignum;
mod bits;
mod compare;
mod complex;
mod division;
mod elements;
mod flonum;
mod generic;
mod integer;
mod large;
mod random;
mod range;
mod rational;
mod special;
mod text;

pub use compare::{eqv, hash};
pub use elements::from_scalar;
pub use text::{read, read_plain, write};

use crate::heap::{self, Compnum, Ratnum, attempt, space};
use crate::memory;
use crate::value::{Kind, UNWIND, Value, is_fixnum, is_flonum, tag, tag_of};

pub fn is_number(value: Value) -> bool {
    let is_compound = matches!(tag_of(value), tag::RATNUM | tag::COMPNUM);
    is_flonum(value) || is_integer(value) || is_compound
}

/// Whether either is a flonum. The linker drops what depends on this if none can exist.
#[inline(always)]
fn has_flonum(a: Value, b: Value) -> bool {
    Kind::Flonum.exists() && (is_flonum(a) || is_flonum(b))
}

#[inline(always)]
fn is_integer(value: Value) -> bool {
    is_fixnum(value) || is_bignum(value)
}

#[inline(always)]
fn is_bignum(value: Value) -> bool {
    tag_of(value) == tag::BIGNUM
}

#[inline(always)]
fn is_ratnum(value: Value) -> bool {
    Ratnum::of(value).is_some()
}

#[inline(always)]
fn is_compnum(value: Value) -> bool {
    Compnum::of(value).is_some()
}

#[inline(never)]
fn both_numbers(a: Value, b: Value) -> bool {
    // An earlier failure is passed on as it is.
    let culprit = if is_number(a) { b } else { a };
    if !is_number(culprit) && culprit != UNWIND {
        heap::mismatch("expected a number", culprit);
    }
    is_number(culprit)
}

#[inline(never)]
fn division_by_zero() -> Value {
    heap::fail("division by zero")
}

/// The two kinds of number that are a pair of others.
#[derive(Clone, Copy)]
#[repr(u32)]
enum Compound {
    Ratnum = tag::RATNUM,
    Compnum = tag::COMPNUM,
}

/// A ratnum or compnum of these parts as they are.
#[inline(always)]
fn join(kind: Compound, first: Value, second: Value) -> Value {
    if first == UNWIND || second == UNWIND {
        return UNWIND;
    }
    // SAFETY: either kind is two values.
    attempt(|| unsafe { heap::two_words(kind as u32, first.bits(), second) })
}

/// A fresh object of these words, made without a call.
///
/// # Safety
///
/// The words have the shape that the tag promises.
#[inline(always)]
unsafe fn object<const WORDS: usize>(tag: u32, words: [i64; WORDS]) -> Value {
    // SAFETY: every word is filled, as the caller promises.
    unsafe {
        let Some(address) = space::allocate(WORDS as u32) else {
            return UNWIND;
        };
        memory::write(address, words);
        Value::tagged(tag, address)
    }
}
