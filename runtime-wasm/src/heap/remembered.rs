//! The remembered set: slots of old objects that may point into the nursery.
//!
//! It is a fixed buffer that asks for a collection when half full. A loop without a safe point
//! can still overflow it; further slots then only widen one range, which the collector scans
//! whole. That works because the heap can be read word by word from any slot.

use super::space::{self, settled_bytes};
use crate::layout::NURSERY_END;
use crate::memory::{Global, WORD, link, load, load_u32, store_u32};

const BUFFER_BYTES: u32 = 1 << 20;
/// The buffer is the end of the nursery's slack, which allocation never reaches.
const BUFFER: u32 = NURSERY_END - BUFFER_BYTES;

static USED_BYTES: Global<u32> = Global::new(0);
/// The first and last slot that did not fit; the last is 0 if all did.
static OVERFLOW: Global<(u32, u32)> = Global::new((0, 0));

/// The write barrier, to be called after the store.
///
/// # Safety
///
/// `slot` is the address of a value in an object or in static data.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn remember(slot: u32) {
    // SAFETY: promised by the caller.
    if !space::is_young(unsafe { load(slot) }) || !is_settled(slot) {
        return;
    }
    let used = USED_BYTES.get();
    if used == BUFFER_BYTES {
        let (first, last) = OVERFLOW.get();
        let first = if last == 0 { slot } else { first.min(slot) };
        OVERFLOW.set((first, last.max(slot)));
        return;
    }
    // SAFETY: the buffer is not full.
    unsafe { store_u32(BUFFER + used, slot) };
    USED_BYTES.set(used + 4);
    if used == BUFFER_BYTES / 2 {
        space::request_collection();
    }
}

#[inline(always)]
fn is_settled(slot: u32) -> bool {
    slot.wrapping_sub(link::heap_start()) < settled_bytes()
}

/// The write barrier for a run of slots in one object.
///
/// # Safety
///
/// As for `remember`.
pub unsafe fn remember_range(start: u32, end: u32) {
    if !is_settled(start) {
        return;
    }
    for slot in (start..end).step_by(WORD as usize) {
        // SAFETY: promised by the caller.
        unsafe {
            if space::is_young(load(slot)) {
                remember(slot);
            }
        }
    }
}

/// Empties the set, handing each range of slots to `visit`.
///
/// # Safety
///
/// `visit` leaves no pointer into the nursery in its range.
#[inline(always)]
pub unsafe fn drain(mut visit: impl FnMut(u32, u32)) {
    for entry in (0..USED_BYTES.get()).step_by(4) {
        // SAFETY: `remember` has filled the buffer this far.
        let slot = unsafe { load_u32(BUFFER + entry) };
        visit(slot, slot + WORD);
    }
    let (first, last) = OVERFLOW.get();
    if last != 0 {
        visit(first, last + WORD);
    }
    USED_BYTES.set(0);
    OVERFLOW.set((0, 0));
}
