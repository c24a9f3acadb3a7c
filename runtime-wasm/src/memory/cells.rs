//! Mutable state that safe code may use.

use core::cell::Cell;
use core::marker::PhantomData;

use super::{read, write};

/// A `T` at an address that compiled code, the kernel or the host also knows.
#[derive(Clone, Copy)]
pub struct FixedCell<T>(u32, PhantomData<T>);

impl<T: Copy> FixedCell<T> {
    /// # Safety
    ///
    /// The address holds a `T` whenever the cell is read, and any `T` may be stored there.
    pub const unsafe fn at(address: u32) -> Self {
        FixedCell(address, PhantomData)
    }

    #[inline(always)]
    pub fn get(self) -> T {
        // SAFETY: promised to `at`.
        unsafe { read(self.0) }
    }

    #[inline(always)]
    pub fn set(self, value: T) {
        // SAFETY: promised to `at`, and nothing makes a reference to a cell.
        unsafe { write(self.0, value) }
    }
}

/// A mutable static. The collector does not see it, so it must hold no `Value`: the bound `Send`
/// rules that out.
#[repr(transparent)]
pub struct Global<T>(Cell<T>);

// SAFETY: a module has one thread.
unsafe impl<T: Send> Sync for Global<T> {}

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
