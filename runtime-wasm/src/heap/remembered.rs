//! The remembered set: slots of old objects that may point into the nursery.
//!
//! It is a fixed buffer that asks for a collection when half full. A loop without a safe point
//! can still overflow it; further slots then only widen one range, which the collector scans
//! whole. That works because the heap can be read word by word from any slot.

use super::link;
use super::memory::{Global, WORD, load, store_u32};
use super::space::{self, SETTLED_BYTES};
use crate::layout::NURSERY_END;

const BUFFER_BYTES: u32 = 1 << 20;
/// The buffer is the end of the nursery's slack, which allocation never reaches.
pub const BUFFER: u32 = NURSERY_END - BUFFER_BYTES;

pub static USED_BYTES: Global<u32> = Global::new(0);
/// The first and last slot that did not fit; the last is 0 if all did.
pub static OVERFLOW: Global<(u32, u32)> = Global::new((0, 0));

/// The write barrier, to be called after the store.
#[unsafe(no_mangle)]
pub extern "C" fn remember(slot: u32) {
    if !space::is_young(load(slot)) || slot.wrapping_sub(link::heap_start()) >= SETTLED_BYTES.get()
    {
        return;
    }
    let used = USED_BYTES.get();
    if used == BUFFER_BYTES {
        let (first, last) = OVERFLOW.get();
        OVERFLOW.set((
            if last == 0 { slot } else { first.min(slot) },
            last.max(slot),
        ));
        return;
    }
    store_u32(BUFFER + used, slot);
    USED_BYTES.set(used + 4);
    if used == BUFFER_BYTES / 2 {
        space::request_collection();
    }
}

/// The write barrier for a run of slots in one object.
pub fn remember_range(start: u32, end: u32) {
    if start.wrapping_sub(link::heap_start()) < SETTLED_BYTES.get() {
        for slot in (start..end).step_by(WORD as usize) {
            if space::is_young(load(slot)) {
                remember(slot);
            }
        }
    }
}
