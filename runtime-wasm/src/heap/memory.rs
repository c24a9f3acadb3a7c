//! Linear memory by address. Callers pass only addresses of cells, frames and live objects; that
//! is the reason for every `unsafe` here.

use core::cell::Cell;

use super::link;

pub const WORD: u32 = 8;
const PAGE_BITS: u32 = 16;

#[inline(always)]
fn pointer<T>(address: u32) -> *mut T {
    core::ptr::with_exposed_provenance_mut(address as usize)
}

#[inline(always)]
pub fn read<T: Copy>(address: u32) -> T {
    // SAFETY: see the module's comment.
    unsafe { pointer::<T>(address).read() }
}

#[inline(always)]
pub fn write<T: Copy>(address: u32, value: T) {
    // SAFETY: see the module's comment.
    unsafe { pointer::<T>(address).write(value) }
}

#[inline(always)]
pub fn load(address: u32) -> i64 {
    read(address)
}

#[inline(always)]
pub fn store(address: u32, word: i64) {
    write(address, word);
}

#[inline(always)]
pub fn load_u32(address: u32) -> u32 {
    read(address)
}

#[inline(always)]
pub fn store_u32(address: u32, word: u32) {
    write(address, word);
}

#[inline(always)]
pub fn view<'a, T>(address: u32, count: u32) -> &'a [T] {
    // SAFETY: see the module's comment.
    unsafe { core::slice::from_raw_parts(pointer(address), count as usize) }
}

#[inline(always)]
pub fn view_mut<'a, T>(address: u32, count: u32) -> &'a mut [T] {
    // SAFETY: see the module's comment; callers hold no other view of the same bytes.
    unsafe { core::slice::from_raw_parts_mut(pointer(address), count as usize) }
}

/// Copies bytes between ranges that may overlap. In wasmtime this is a call into the host.
#[inline(always)]
pub fn copy(from: u32, to: u32, bytes: u32) {
    // SAFETY: see the module's comment.
    unsafe { core::ptr::copy(pointer::<u8>(from), pointer(to), bytes as usize) }
}

/// Copies words upward from the first, so `to` must not lie inside the source.
#[inline(always)]
pub fn copy_words(from: u32, to: u32, bytes: u32) {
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
pub fn fill(address: u32, bytes: u32, byte: u8) {
    // SAFETY: see the module's comment.
    unsafe { pointer::<u8>(address).write_bytes(byte, bytes as usize) }
}

pub fn fill_words(address: u32, count: u32, word: i64) {
    let (mut next, end) = (address, address + count * WORD);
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
    // The last page stays out of use, so that no address sum wraps.
    need <= have
        || (need < 0xFFFF
            && (link::memory_grow(need - have + have / 16) >= 0
                || link::memory_grow(need - have) >= 0))
}

/// A mutable static.
#[repr(transparent)]
pub struct Global<T>(Cell<T>);

// SAFETY: a module has one thread.
unsafe impl<T> Sync for Global<T> {}

impl<T: Copy> Global<T> {
    pub const fn new(value: T) -> Self {
        Global(Cell::new(value))
    }

    #[inline(always)]
    pub fn get(&self) -> T {
        self.0.get()
    }

    #[inline(always)]
    pub fn set(&self, value: T) {
        self.0.set(value);
    }

    #[inline(always)]
    pub fn address(&self) -> u32 {
        self.0.as_ptr().expose_provenance() as u32
    }
}
