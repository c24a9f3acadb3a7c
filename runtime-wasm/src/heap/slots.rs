//! A growing vector of values under stable indices. A free slot holds the next free index plus one.

use super::memory::{Global, load, store};
use super::{elements, fresh_elements, new_vector, set_slot, slot};
use crate::layout::Value;

/// `ROOT` is the cell that holds the vector, or 0 before the first use.
pub struct Slots<const ROOT: u32> {
    used: Global<u32>,
    first_free: Global<u32>,
}

impl<const ROOT: u32> Slots<ROOT> {
    pub const fn new() -> Self {
        Slots {
            used: Global::new(0),
            first_free: Global::new(0),
        }
    }

    /// One more than the highest index ever given out.
    pub fn limit(&self) -> u32 {
        self.used.get()
    }

    pub fn get(&self, index: u32) -> Value {
        slot(load(ROOT), index as usize)
    }

    pub fn set(&self, index: u32, value: Value) {
        set_slot(load(ROOT), index as usize, value);
    }

    pub fn add(&self, value: Value) -> Option<u32> {
        let index = if let Some(free) = self.first_free.get().checked_sub(1) {
            self.first_free.set(self.get(free) as u32);
            free
        } else {
            make_room(ROOT, self.used.get() as usize)?;
            self.used.set(self.used.get() + 1);
            self.used.get() - 1
        };
        self.set(index, value);
        Some(index)
    }

    pub fn free(&self, index: u32) {
        self.set(index, self.first_free.get().into());
        self.first_free.set(index + 1);
    }
}

fn make_room(root: u32, used: usize) -> Option<()> {
    let old = if used == 0 { &[] } else { elements(load(root)) };
    if used == old.len() {
        let new = new_vector((used * 2).max(32), 0)?;
        fresh_elements(new)[..used].copy_from_slice(old);
        store(root, new);
    }
    Some(())
}
