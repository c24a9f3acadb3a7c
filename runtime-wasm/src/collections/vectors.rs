//! Making, filling and copying vectors.
//!
//! # Safety
//!
//! The Scheme callers check that each range lies in its vector, and that a target is mutable.
#![expect(
    unsafe_op_in_unsafe_fn,
    reason = "each body is a few accesses within those ranges"
)]

use crate::heap::remembered::remember_range;
use crate::heap::space::{allocate, is_young, settle_from};
use crate::heap::{Fresh, Vector, attempt, contents};
use crate::layout::header;
use crate::memory::{self, WORD, store};
use crate::value::{Fixnum, VOID, Value, payload_of, tag};

fn element_address(vector: Vector, index: Fixnum) -> u32 {
    contents(vector.into()) + index as u32 * WORD
}

#[unsafe(no_mangle)]
pub extern "C" fn make_vector(length: Fixnum, fill: Value) -> Value {
    attempt(|| {
        let vector = Value::from(Fresh::vector(
            (length as u64).min(u32::MAX.into()) as usize,
            fill,
        )?);
        if !is_young(fill.bits()) {
            // SAFETY: the vector is the newest object, and it goes straight to Scheme code.
            unsafe { settle_from(payload_of(vector)) };
        }
        Some(vector)
    })
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn vector_fill(
    vector: Vector,
    fill: Value,
    start: Fixnum,
    end: Fixnum,
) -> Value {
    let first = element_address(vector, start);
    let count = (end - start) as u32;
    memory::fill_words(first, count, fill.bits());
    if is_young(fill.bits()) {
        remember_range(first, first + count * WORD);
    }
    VOID
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn vector_copy(
    to: Vector,
    at: Fixnum,
    from: Vector,
    start: Fixnum,
    end: Fixnum,
) -> Value {
    let first = element_address(to, at);
    let bytes = (end - start) as u32 * WORD;
    move_words(element_address(from, start), first, bytes);
    remember_range(first, first + bytes);
    VOID
}

#[unsafe(no_mangle)]
pub(super) unsafe extern "C" fn subvector(vector: Vector, start: Fixnum, end: Fixnum) -> Value {
    attempt(|| {
        let count = (end - start) as u32;
        let address = allocate(count + 1)?;
        store(address, header::vector(count));
        move_words(element_address(vector, start), address + WORD, count * WORD);
        Some(Value::tagged(tag::VECTOR, address))
    })
}

unsafe fn move_words(from: u32, to: u32, bytes: u32) {
    if to.wrapping_sub(from) < bytes {
        memory::copy(from, to, bytes)
    } else {
        memory::copy_words(from, to, bytes)
    }
}
