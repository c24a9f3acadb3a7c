//! How a host refers to values between calls: handles keep them alive, and watches tell when they
//! have died.
//!
//! # Safety
//!
//! The `unsafe` exports need a handle or a watch that was given out and is not yet freed.

use super::{NONE, VALUE};
use crate::collector::{Marks, SWEEP_WATCHED};
use crate::heap::{Slots, space};
use crate::memory::Global;
use crate::protocol::private;
use crate::value::payload_of;

/// A guess at what the host keeps for a watched object, so that many of them bring a collection on.
const BYTES_BEHIND_A_WATCH: u32 = 128;

// SAFETY: the cell is a root that only this uses.
static HANDLES: Slots<{ private::HANDLES }> = unsafe { Slots::new() };
// SAFETY: the cell is a root that only this uses.
static WATCHED: Slots<{ private::WATCHED }> = unsafe { Slots::new() };
/// Dead watches are chained through their slots until the host has heard of them.
static FIRST_DEAD: Global<u32> = Global::new(NONE);

#[unsafe(no_mangle)]
pub extern "C" fn hold() -> u32 {
    HANDLES.add(VALUE.get()).unwrap_or(NONE)
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn fetch(handle: u32) {
    // SAFETY: promised by the host.
    VALUE.set(unsafe { HANDLES.get(handle) });
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn release(handle: u32) {
    // SAFETY: promised by the host.
    unsafe { HANDLES.free(handle) };
}

#[unsafe(no_mangle)]
pub extern "C" fn watch() -> u32 {
    SWEEP_WATCHED.set(sweep);
    space::charge_outside_bytes(BYTES_BEHIND_A_WATCH);
    WATCHED.add(VALUE.get()).unwrap_or(NONE)
}

/// Gives a fixnum if the object has died.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fetch_watched(watch: u32) {
    // SAFETY: promised by the host.
    VALUE.set(unsafe { WATCHED.get(watch) });
}

#[unsafe(no_mangle)]
pub extern "C" fn next_dead() -> u32 {
    let watch = FIRST_DEAD.get();
    if watch != NONE {
        // SAFETY: the chain holds watches that are not yet freed.
        unsafe {
            FIRST_DEAD.set(payload_of(WATCHED.get(watch)));
            WATCHED.free(watch);
        }
    }
    watch
}

fn sweep(marks: &Marks) {
    for watch in 0..WATCHED.limit() {
        // SAFETY: the watch is below the limit.
        unsafe {
            if !marks.survives(WATCHED.get(watch)) {
                WATCHED.set(watch, FIRST_DEAD.get().into());
                FIRST_DEAD.set(watch);
            }
        }
    }
}
