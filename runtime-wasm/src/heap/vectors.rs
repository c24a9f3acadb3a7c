//! Making, filling and copying vectors. The Scheme callers check the ranges.

use super::memory::{self, WORD, store};
use super::remembered::remember_range;
use super::space::{allocate, is_young};
use super::{attempt, new_vector};
use crate::layout::*;

fn element_address(vector: Value, index: Value) -> u32 {
    payload_of(vector) + (index as u32 + 1) * WORD
}

#[unsafe(no_mangle)]
pub extern "C" fn make_vector(length: Value, fill: Value) -> Value {
    attempt(|| new_vector((length as u64).min(u32::MAX.into()) as usize, fill))
}

#[unsafe(no_mangle)]
pub extern "C" fn vector_fill(vector: Value, fill: Value, start: Value, end: Value) -> Value {
    let (first, count) = (element_address(vector, start), (end - start) as u32);
    memory::fill_words(first, count, fill);
    if is_young(fill) {
        remember_range(first, first + count * WORD);
    }
    VOID
}

#[unsafe(no_mangle)]
pub extern "C" fn vector_copy(
    to: Value,
    at: Value,
    from: Value,
    start: Value,
    end: Value,
) -> Value {
    let (first, bytes) = (element_address(to, at), (end - start) as u32 * WORD);
    move_words(element_address(from, start), first, bytes);
    remember_range(first, first + bytes);
    VOID
}

#[unsafe(no_mangle)]
pub extern "C" fn subvector(vector: Value, start: Value, end: Value) -> Value {
    attempt(|| {
        let count = (end - start) as u32;
        let address = allocate(count + 1)?;
        store(address, header::vector(count));
        move_words(element_address(vector, start), address + WORD, count * WORD);
        Some(tagged(tag::VECTOR, address))
    })
}

fn move_words(from: u32, to: u32, bytes: u32) {
    if to.wrapping_sub(from) < bytes {
        memory::copy(from, to, bytes)
    } else {
        memory::copy_words(from, to, bytes)
    }
}
