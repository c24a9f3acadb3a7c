//! Hash functions for words, strings, bytevectors and numeric vectors.

use crate::heap::{Bytevector, NumericVector, Str, Text};
use crate::memory::read;
use crate::numeric::Element;
use crate::value::tag_of;

const GOLDEN_RATIO: u64 = 0x9E37_79B9_7F4A_7C15;

/// Neighbouring integers get neighbouring hashes, which keeps their buckets in the cache; runs of
/// 256 are scattered, and every bit counts.
#[inline(always)]
pub fn hash_word(word: i64) -> u32 {
    let run = word as u64 >> 8;
    let low = word as u32 & 0xFF;
    (low + (low >> 4)).wrapping_add(finish(run ^ run >> 28))
}

#[inline(always)]
pub fn mix(state: u64, word: u64) -> u64 {
    (state.rotate_left(29) ^ word).wrapping_mul(GOLDEN_RATIO)
}

#[inline(always)]
pub fn finish(state: u64) -> u32 {
    (state.wrapping_mul(GOLDEN_RATIO) >> 32) as u32
}

/// The same for a narrow and a wide string of the same characters.
pub fn hash_string(string: Str) -> u32 {
    match string.text() {
        // SAFETY: a string's body is a raw object.
        Text::Narrow(text) => unsafe { hash_bytes(text) },
        Text::Wide(text) => {
            let add_code = |word: u64, &code: &u32| word.rotate_left(8) ^ u64::from(code);
            let pack = |chunk: &[u32]| chunk.iter().rev().fold(0, add_code);
            finish_text(text.chunks(8).map(pack).fold(text.len() as u64, mix))
        }
    }
}

pub fn hash_bytevector(bytevector: Bytevector) -> u32 {
    // SAFETY: these are all the bytes of a raw object.
    unsafe { hash_bytes(bytevector.bytes()) }
}

pub fn hash_numeric_vector(vector: NumericVector) -> u32 {
    let storage = vector.storage();
    let element = Element::of_tag(tag_of(vector.into()));
    match element.and_then(|element| element.floats(storage.bytes())) {
        Some(floats) => finish_text(floats.fold(storage.bytes().len() as u64, mix)),
        None => hash_bytevector(storage),
    }
}

/// # Safety
///
/// The bytes are the start of a raw object.
unsafe fn hash_bytes(mut bytes: &[u8]) -> u32 {
    let mut state = bytes.len() as u64;
    while let Some((chunk, rest)) = bytes.split_first_chunk() {
        state = mix(state, u64::from_le_bytes(*chunk));
        bytes = rest;
    }
    if !bytes.is_empty() {
        // SAFETY: only whole words have been taken from the front.
        state = mix(state, unsafe { partial_word(bytes) });
    }
    finish_text(state)
}

#[inline(always)]
fn finish_text(state: u64) -> u32 {
    finish(state ^ state >> 32)
}

/// Fewer than eight bytes as a number.
///
/// # Safety
///
/// They start a word of the heap, so that the whole word is there to read.
#[inline(always)]
unsafe fn partial_word(bytes: &[u8]) -> u64 {
    // SAFETY: promised by the caller.
    let word: u64 = unsafe { read(bytes.as_ptr() as u32) };
    word & !(u64::MAX << (8 * bytes.len()))
}

pub fn same_string(a: Str, b: Str) -> bool {
    if a.length() != b.length() {
        return false;
    }
    match (a.text(), b.text()) {
        // SAFETY: a string's body is a raw object.
        (Text::Narrow(a), Text::Narrow(b)) => unsafe { same_bytes(a, b) },
        (a, b) => a.codes().eq(b.codes()),
    }
}

/// # Safety
///
/// Both are the start of a raw object, and they have one length.
#[inline(always)]
unsafe fn same_bytes(mut a: &[u8], mut b: &[u8]) -> bool {
    while let (Some((x, a_rest)), Some((y, b_rest))) =
        (a.split_first_chunk(), b.split_first_chunk())
    {
        if u64::from_le_bytes(*x) != u64::from_le_bytes(*y) {
            return false;
        }
        (a, b) = (a_rest, b_rest);
    }
    // SAFETY: only whole words have been taken from the front.
    unsafe { partial_word(a) == partial_word(b) }
}
