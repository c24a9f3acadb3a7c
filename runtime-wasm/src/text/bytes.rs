//! Bytevectors.

use core::cmp::Ordering;

use super::count;
use crate::heap::{Bytevector, Fresh, attempt};
use crate::value::{Fixnum, VOID, Value};

/// Copies to the front of `to`. A bulk copy is a call into the engine, so short ones avoid it.
pub fn copy(to: &mut [u8], from: &[u8]) {
    let length = from.len();
    let Some(to) = to.get_mut(..length) else {
        return;
    };
    match length {
        0 => {}
        1..4 => {
            to[0] = from[0];
            to[length / 2] = from[length / 2];
            to[length - 1] = from[length - 1];
        }
        4..8 => copy_ends::<4>(to, from),
        8..=96 => {
            for (to, from) in to.as_chunks_mut::<8>().0.iter_mut().zip(from.as_chunks().0) {
                *to = *from;
            }
            copy_ends::<8>(to, from);
        }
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

/// Whether no byte has its top bit set, a word at a time.
#[inline(never)]
pub fn is_ascii(bytes: &[u8]) -> bool {
    const TOP_BITS: u64 = u64::from_le_bytes([0x80; 8]);
    let Some(last) = bytes.last_chunk() else {
        return bytes.iter().all(u8::is_ascii);
    };
    let words = bytes
        .as_chunks()
        .0
        .iter()
        .map(|word| u64::from_le_bytes(*word));
    words.fold(u64::from_le_bytes(*last), |bits, word| bits | word) & TOP_BITS == 0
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
pub fn range(bytevector: &Bytevector, start: Fixnum, end: Fixnum) -> &[u8] {
    bytevector
        .bytes()
        .get(start as usize..end as usize)
        .unwrap_or_default()
}

pub fn bytevector_of(contents: &[u8]) -> Option<Fresh<u8>> {
    let mut result = Fresh::bytevector(contents.len())?;
    copy(&mut result, contents);
    Some(result)
}

#[unsafe(no_mangle)]
extern "C" fn make_bytevector(length: Fixnum, fill: Fixnum) -> Value {
    attempt(|| {
        let mut result = Fresh::bytevector(count(length))?;
        result.fill(fill as u8);
        Some(result)
    })
}

#[unsafe(no_mangle)]
extern "C" fn subbytevector(source: Bytevector, start: Fixnum, end: Fixnum) -> Value {
    attempt(|| bytevector_of(range(&source, start, end)))
}

/// # Safety
///
/// The target is mutable, and has no live view.
#[unsafe(no_mangle)]
unsafe extern "C" fn bytevector_copy(
    mut target: Bytevector,
    at: Fixnum,
    source: Bytevector,
    start: Fixnum,
    end: Fixnum,
) -> Value {
    let is_same = target == source;
    // SAFETY: the source is viewed only if it is another bytevector.
    let bytes = unsafe { target.view_mut() };
    if is_same {
        bytes.copy_within(start as usize..end as usize, at as usize);
    } else {
        copy(&mut bytes[at as usize..], range(&source, start, end));
    }
    VOID
}
