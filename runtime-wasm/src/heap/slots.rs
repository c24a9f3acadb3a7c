//! A growing vector of values under stable indices. A free slot holds the next free index plus one.

use super::{Fresh, Vector, set_slot, slot};
use crate::memory::{FixedCell, Global};
use crate::value::{Value, ZERO, payload_of};

/// `ROOT` is the cell that holds the vector, or 0 before the first use.
///
/// # Safety
///
/// The methods that take an index need one that `add` gave.
pub struct Slots<const ROOT: u32> {
    used: Global<u32>,
    first_free: Global<u32>,
}

impl<const ROOT: u32> Slots<ROOT> {
    // SAFETY: promised to `new`.
    const VECTOR: FixedCell<Value> = unsafe { FixedCell::at(ROOT) };

    /// # Safety
    ///
    /// `ROOT` is a root cell that nothing else uses.
    pub const unsafe fn new() -> Self {
        Slots {
            used: Global::new(0),
            first_free: Global::new(0),
        }
    }

    /// One more than the highest index ever given out.
    pub fn limit(&self) -> u32 {
        self.used.get()
    }

    pub unsafe fn get(&self, index: u32) -> Value {
        // SAFETY: `add` made room for the index.
        unsafe { slot(Self::VECTOR.get(), index as usize) }
    }

    pub unsafe fn set(&self, index: u32, value: Value) {
        // SAFETY: `add` made room for the index, and no view of the vector is handed out.
        unsafe { set_slot(Self::VECTOR.get(), index as usize, value) };
    }

    pub fn add(&self, value: Value) -> Option<u32> {
        let index = if let Some(free) = self.first_free.get().checked_sub(1) {
            // SAFETY: the index was in use before it was freed.
            self.first_free.set(payload_of(unsafe { self.get(free) }));
            free
        } else {
            let used = self.used.get();
            make_room(Self::VECTOR, used as usize)?;
            self.used.set(used + 1);
            used
        };
        // SAFETY: there is room for the index.
        unsafe { self.set(index, value) };
        Some(index)
    }

    /// The index must not be free already.
    pub unsafe fn free(&self, index: u32) {
        // SAFETY: promised by the caller.
        unsafe { self.set(index, self.first_free.get().into()) };
        self.first_free.set(index + 1);
    }
}

fn make_room(root: FixedCell<Value>, used: usize) -> Option<()> {
    let vector = Vector::of(root.get());
    let old = vector.as_ref().map_or(&[][..], Vector::elements);
    if used == old.len() {
        let mut new = Fresh::vector((used * 2).max(32), ZERO)?;
        new[..used].copy_from_slice(old);
        root.set(new.into());
    }
    Some(())
}
