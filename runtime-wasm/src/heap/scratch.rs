//! A growing array of temporaries. It does the work of a `Vec` in the code that nearly every module
//! links, in a tenth of the bytes, since all types of element share its two functions.

use core::marker::PhantomData;
use core::ops::{Deref, DerefMut};

use super::temporary::{give_block, run_out_of_memory, size_class, take_block};
use crate::memory::{WORD, copy_words, read, view, view_mut, write};

const MAX_BYTES: u32 = 1 << 30;

struct Block {
    address: u32,
    used: u32,
    /// A power of two, or 0 while there is no block.
    capacity: u32,
}

impl Block {
    /// Gives the address of this many more bytes at the end.
    #[inline(never)]
    fn extend(&mut self, bytes: u32) -> u32 {
        let start = self.used;
        let end = start.saturating_add(bytes);
        if end > self.capacity {
            if end > MAX_BYTES {
                run_out_of_memory();
            }
            let class = size_class(end as usize);
            // SAFETY: the new block is larger than the old one, and apart from it.
            let address = unsafe {
                let address = take_block(class);
                copy_words(self.address, address, start.next_multiple_of(WORD));
                address
            };
            self.release();
            self.address = address;
            self.capacity = 1 << class;
        }
        self.used = end;
        self.address + start
    }

    #[inline(never)]
    fn release(&mut self) {
        if self.capacity != 0 {
            // SAFETY: the block came from `take_block`, and each caller forgets it.
            unsafe { give_block(self.address, self.capacity.trailing_zeros()) };
        }
    }
}

/// It must not outlive the call of the runtime function that made it.
pub struct Scratch<T: Copy>(Block, PhantomData<T>);

impl<T: Copy> Scratch<T> {
    const SIZE: u32 = size_of::<T>() as u32;

    #[inline(always)]
    pub fn push(&mut self, element: T) {
        // SAFETY: the bytes are new, and a block is aligned to a word.
        unsafe { write(self.0.extend(Self::SIZE), element) };
    }

    #[inline(always)]
    pub fn pop(&mut self) -> Option<T> {
        self.0.used = self.0.used.checked_sub(Self::SIZE)?;
        // SAFETY: these bytes were the last element.
        Some(unsafe { read(self.0.address + self.0.used) })
    }

    #[inline(always)]
    pub fn truncate(&mut self, length: usize) {
        self.0.used = self.len().min(length) as u32 * Self::SIZE;
    }

    /// Adds `count` copies of an element, and gives them.
    #[inline(always)]
    pub fn extend_with(&mut self, count: usize, element: T) -> &mut [T] {
        let address = self.0.extend((count as u32).saturating_mul(Self::SIZE));
        // SAFETY: the bytes are new, and are filled before they are viewed.
        unsafe {
            (0..count as u32).for_each(|index| write(address + index * Self::SIZE, element));
            view_mut(address, count as u32)
        }
    }
}

impl Scratch<u8> {
    #[inline(never)]
    pub fn append(&mut self, bytes: &[u8]) {
        let start = self.0.extend(bytes.len() as u32);
        for (address, &byte) in (start..).zip(bytes) {
            // SAFETY: the byte is one of those just added.
            unsafe { write(address, byte) };
        }
    }
}

impl<T: Copy> Default for Scratch<T> {
    #[inline(always)]
    fn default() -> Self {
        // A slice may not start at 0, even if it is empty.
        let block = Block {
            address: WORD,
            used: 0,
            capacity: 0,
        };
        Scratch(block, PhantomData)
    }
}

impl<T: Copy> Deref for Scratch<T> {
    type Target = [T];

    #[inline(always)]
    fn deref(&self) -> &[T] {
        // SAFETY: the used bytes hold elements, and only `self` leads to them.
        unsafe { view(self.0.address, self.0.used / Self::SIZE) }
    }
}

impl<T: Copy> DerefMut for Scratch<T> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [T] {
        // SAFETY: as for `deref`.
        unsafe { view_mut(self.0.address, self.0.used / Self::SIZE) }
    }
}

impl<T: Copy> Drop for Scratch<T> {
    #[inline(always)]
    fn drop(&mut self) {
        self.0.release();
    }
}
