//! Hash functions.

use super::{Text, length};
use crate::layout::Value;

const GOLDEN_RATIO: u64 = 0x9E37_79B9_7F4A_7C15;

/// Neighbouring integers get neighbouring hashes, which keeps their buckets in the cache; runs of
/// 256 are scattered, and every bit counts.
#[inline(always)]
pub fn hash_word(word: i64) -> u32 {
    let (run, low) = (word as u64 >> 8, word as u32 & 0xFF);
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
pub fn hash_string(string: Value) -> u32 {
    match Text::of(string) {
        Text::Narrow(text) => hash_bytes(text),
        Text::Wide(text) => {
            let pack = |chunk: &[u32]| {
                chunk
                    .iter()
                    .rev()
                    .fold(0, |word: u64, &c| word.rotate_left(8) ^ u64::from(c))
            };
            finish_text(text.chunks(8).map(pack).fold(text.len() as u64, mix))
        }
    }
}

/// Of a whole raw object.
pub(super) fn hash_bytes(mut bytes: &[u8]) -> u32 {
    let mut state = bytes.len() as u64;
    while let Some((chunk, rest)) = bytes.split_first_chunk() {
        (state, bytes) = (mix(state, u64::from_le_bytes(*chunk)), rest);
    }
    if !bytes.is_empty() {
        state = mix(state, partial_word(bytes));
    }
    finish_text(state)
}

#[inline(always)]
fn finish_text(state: u64) -> u32 {
    finish(state ^ state >> 32)
}

/// The last few bytes of a raw object. It is padded, so the whole word is there to read.
#[inline(always)]
fn partial_word(bytes: &[u8]) -> u64 {
    super::load(bytes.as_ptr() as u32) as u64 & !(u64::MAX << (8 * bytes.len()))
}

pub fn same_string(a: Value, b: Value) -> bool {
    length(a) == length(b)
        && match (Text::of(a), Text::of(b)) {
            (Text::Narrow(a), Text::Narrow(b)) => same_bytes(a, b),
            (a, b) => a.codes().eq(b.codes()),
        }
}

/// Compares the contents of two raw objects of one length.
#[inline(always)]
fn same_bytes(mut a: &[u8], mut b: &[u8]) -> bool {
    while let (Some((x, a_rest)), Some((y, b_rest))) =
        (a.split_first_chunk(), b.split_first_chunk())
    {
        if u64::from_le_bytes(*x) != u64::from_le_bytes(*y) {
            return false;
        }
        (a, b) = (a_rest, b_rest);
    }
    partial_word(a) == partial_word(b)
}
