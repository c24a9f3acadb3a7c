//! Bytevectors.

use core::cmp::Ordering;

use super::count;
use crate::heap::{attempt, bytes, bytes_mut, new_raw};
use crate::layout::{VOID, Value, tag};

/// Copies to the front of `to`. A bulk copy is a call into the engine, so short ones avoid it.
pub fn copy(to: &mut [u8], from: &[u8]) {
    let length = from.len();
    let Some(to) = to.get_mut(..length) else {
        return;
    };
    match length {
        0 => {}
        1..4 => {
            (to[0], to[length / 2], to[length - 1]) = (from[0], from[length / 2], from[length - 1])
        }
        4..8 => copy_ends::<4>(to, from),
        8..16 => copy_ends::<8>(to, from),
        _ => to.copy_from_slice(from),
    }
}

#[inline(always)]
fn copy_ends<const N: usize>(to: &mut [u8], from: &[u8]) {
    if let (Some(to), Some(from)) = (to.first_chunk_mut::<N>(), from.first_chunk()) {
        *to = *from;
    }
    if let (Some(to), Some(from)) = (to.last_chunk_mut::<N>(), from.last_chunk()) {
        *to = *from;
    }
}

/// Lexicographic order, a word at a time.
pub fn compare(a: &[u8], b: &[u8]) -> Ordering {
    let words = a.as_chunks::<8>().0.iter().zip(b.as_chunks::<8>().0);
    let same = 8 * words
        .take_while(|(a, b)| u64::from_le_bytes(**a) == u64::from_le_bytes(**b))
        .count();
    let differing = a[same..].iter().zip(&b[same..]).find(|(a, b)| a != b);
    differing.map_or(a.len().cmp(&b.len()), |(a, b)| a.cmp(b))
}

#[inline(always)]
pub fn range<'a>(bytevector: Value, start: Value, end: Value) -> &'a [u8] {
    bytes(bytevector)
        .get(start as usize..end as usize)
        .unwrap_or_default()
}

pub fn bytevector_of(contents: &[u8]) -> Option<Value> {
    let result = new_raw(tag::BYTEVECTOR, contents.len())?;
    copy(bytes_mut(result), contents);
    Some(result)
}

#[unsafe(no_mangle)]
extern "C" fn make_bytevector(length: Value, fill: Value) -> Value {
    attempt(|| {
        let result = new_raw(tag::BYTEVECTOR, count(length))?;
        bytes_mut(result).fill(fill as u8);
        Some(result)
    })
}

#[unsafe(no_mangle)]
extern "C" fn subbytevector(source: Value, start: Value, end: Value) -> Value {
    attempt(|| bytevector_of(range(source, start, end)))
}

#[unsafe(no_mangle)]
extern "C" fn bytevector_copy(
    target: Value,
    at: Value,
    source: Value,
    start: Value,
    end: Value,
) -> Value {
    if target == source {
        bytes_mut(target).copy_within(start as usize..end as usize, at as usize);
    } else {
        copy(
            &mut bytes_mut(target)[at as usize..],
            range(source, start, end),
        );
    }
    VOID
}
