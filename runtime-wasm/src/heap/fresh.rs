//! New objects.

use core::marker::PhantomData;
use core::num::NonZeroU32;
use core::ops::{Deref, DerefMut};

use super::space::allocate;
use crate::layout::header;
use crate::memory::{WORD, fill_words, load_u32, store, view, view_mut, write};
use crate::value::{Value, tag};

/// A new bytevector (`u8`), wide text (`u32`) or vector (`Value`) that nothing else refers to. So
/// it can be filled in as a slice, with no write barrier, until it is turned into a `Value`.
pub struct Fresh<T: Element> {
    address: NonZeroU32,
    elements: PhantomData<*mut T>,
}

/// # Safety
///
/// An object with this tag is a header and then elements of this type.
pub unsafe trait Element {
    const TAG: u32;
    /// What one element adds to the count in the header.
    const COUNTS_AS: u32;
}

// SAFETY: see `layout::tag`.
unsafe impl Element for u8 {
    const TAG: u32 = tag::BYTEVECTOR;
    const COUNTS_AS: u32 = 1;
}

// SAFETY: see `layout::tag`.
unsafe impl Element for u32 {
    const TAG: u32 = tag::WIDE_TEXT;
    const COUNTS_AS: u32 = 4;
}

// SAFETY: see `layout::tag`.
unsafe impl Element for Value {
    const TAG: u32 = tag::VECTOR;
    const COUNTS_AS: u32 = 1;
}

/// A raw object of any bytes, but for the padding, which is zero.
fn new_raw(bytes: u32) -> Option<NonZeroU32> {
    let words = bytes.div_ceil(WORD);
    // SAFETY: the header makes the words one object, and no object lies at 0.
    unsafe {
        let address = allocate(words + 1)?;
        store(address + words * WORD, 0);
        store(address, header::raw(bytes));
        Some(NonZeroU32::new_unchecked(address))
    }
}

impl Fresh<u8> {
    #[inline(always)]
    pub fn bytevector(length: usize) -> Option<Self> {
        new_raw(length as u32).map(Fresh::at)
    }
}

impl Fresh<u32> {
    #[inline(always)]
    pub fn wide_text(length: usize) -> Option<Self> {
        new_raw((length as u32).saturating_mul(4)).map(Fresh::at)
    }
}

impl Fresh<Value> {
    pub fn vector(length: usize, fill: Value) -> Option<Self> {
        let length = length as u32;
        // SAFETY: the words become a header and its elements, and no object lies at 0.
        unsafe {
            let address = allocate(length.saturating_add(1))?;
            store(address, header::vector(length));
            fill_words(address + WORD, length, fill.bits());
            Some(Fresh::at(NonZeroU32::new_unchecked(address)))
        }
    }
}

impl<T: Element> Fresh<T> {
    #[inline(always)]
    fn at(address: NonZeroU32) -> Self {
        Fresh {
            address,
            elements: PhantomData,
        }
    }
}

impl<T: Element> Deref for Fresh<T> {
    type Target = [T];

    #[inline(always)]
    fn deref(&self) -> &[T] {
        let address = self.address.get();
        // SAFETY: the header counts the elements, and only `self` leads to them.
        unsafe { view(address + WORD, load_u32(address) / T::COUNTS_AS) }
    }
}

impl<T: Element> DerefMut for Fresh<T> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [T] {
        let address = self.address.get();
        // SAFETY: the header counts the elements, and only `self` leads to them.
        unsafe { view_mut(address + WORD, load_u32(address) / T::COUNTS_AS) }
    }
}

impl<T: Element> From<Fresh<T>> for Value {
    #[inline(always)]
    fn from(object: Fresh<T>) -> Value {
        // SAFETY: the object has the shape of its tag.
        unsafe { Value::tagged(T::TAG, object.address.get()) }
    }
}

/// # Safety
///
/// The two words make an object of the shape that the tag promises.
#[inline(always)]
pub unsafe fn two_words(tag: u32, first: i64, second: Value) -> Option<Value> {
    // SAFETY: the words suit the tag, as the caller promises.
    unsafe { allocate_two(first, second).map(|address| Value::tagged(tag, address.get())) }
}

/// Apart from `two_words`, so that each caller of that knows its tag.
unsafe fn allocate_two(first: i64, second: Value) -> Option<NonZeroU32> {
    // SAFETY: both words are filled, as the caller promises, and no object lies at 0.
    unsafe {
        let address = allocate(2)?;
        store(address, first);
        write(address + WORD, second);
        Some(NonZeroU32::new_unchecked(address))
    }
}

pub fn cons(car: Value, cdr: Value) -> Option<Value> {
    // SAFETY: a pair is any two values.
    unsafe { two_words(tag::PAIR, car.bits(), cdr) }
}
