//! Linear memory by address. Everything else reaches memory through this module.
//!
//! # Safety
//!
//! The `unsafe` functions share one contract. The bytes that they touch lie inside memory and hold
//! the type that is read. No reference is live to bytes that they write. What they write keeps the
//! promise of whatever owns those bytes, such as a cell, a frame or an object.
#![expect(
    unsafe_op_in_unsafe_fn,
    reason = "each body is the one access that the contract covers"
)]

mod cells;
pub mod link;

pub use cells::{FixedCell, Global};

pub const WORD: u32 = 8;
const PAGE_BITS: u32 = 16;

#[inline(always)]
fn pointer<T>(address: u32) -> *mut T {
    core::ptr::with_exposed_provenance_mut(address as usize)
}

#[inline(always)]
pub unsafe fn read<T: Copy>(address: u32) -> T {
    pointer::<T>(address).read()
}

#[inline(always)]
pub unsafe fn write<T: Copy>(address: u32, value: T) {
    pointer::<T>(address).write(value)
}

#[inline(always)]
pub unsafe fn load(address: u32) -> i64 {
    read(address)
}

#[inline(always)]
pub unsafe fn store(address: u32, word: i64) {
    write(address, word);
}

#[inline(always)]
pub unsafe fn load_u32(address: u32) -> u32 {
    read(address)
}

#[inline(always)]
pub unsafe fn store_u32(address: u32, word: u32) {
    write(address, word);
}

/// The caller bounds the lifetime: nothing may write or move the bytes during it.
#[inline(always)]
pub unsafe fn view<'a, T>(address: u32, count: u32) -> &'a [T] {
    core::slice::from_raw_parts(pointer(address), count as usize)
}

/// The caller bounds the lifetime: nothing else may touch the bytes during it.
#[inline(always)]
pub unsafe fn view_mut<'a, T>(address: u32, count: u32) -> &'a mut [T] {
    core::slice::from_raw_parts_mut(pointer(address), count as usize)
}

/// Copies bytes between ranges that may overlap. In wasmtime this is a call into the host.
#[inline(always)]
pub unsafe fn copy(from: u32, to: u32, bytes: u32) {
    core::ptr::copy(pointer::<u8>(from), pointer(to), bytes as usize)
}

/// Copies words upward from the first, so `to` must not lie inside the source.
#[inline(always)]
pub unsafe fn copy_words(from: u32, to: u32, bytes: u32) {
    if bytes >= 256 {
        return copy(from, to, bytes);
    }
    let mut offset = 0;
    while offset < bytes {
        store(to + offset, load(from + offset));
        offset += WORD;
    }
}

#[inline(always)]
pub unsafe fn fill(address: u32, bytes: u32, byte: u8) {
    pointer::<u8>(address).write_bytes(byte, bytes as usize)
}

pub unsafe fn fill_words(address: u32, count: u32, word: i64) {
    let mut next = address;
    let end = address + count * WORD;
    while end - next >= 4 * WORD {
        write(next, [word; 4]);
        next += 4 * WORD;
    }
    while next < end {
        store(next, word);
        next += WORD;
    }
}

/// Grows memory until it reaches `end`, with some to spare since growing can be slow.
pub fn reserve(end: u64) -> bool {
    let have = link::memory_size();
    let need = (end >> PAGE_BITS) as u32 + 1;
    if need <= have {
        return true;
    }
    // The last page stays out of use, so that no address sum wraps.
    if need >= 0xFFFF {
        return false;
    }
    let missing = need - have;
    link::memory_grow(missing + have / 16) >= 0 || link::memory_grow(missing) >= 0
}
