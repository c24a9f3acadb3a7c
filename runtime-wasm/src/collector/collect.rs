//! When to collect, how much, and the record of it.
//!
//! The nursery starts small enough for the processor's cache and grows while much of it survives.
//! A major collection comes when the old space has doubled, so the total work is linear.

use super::{compact, continuation, mark, minor, stack};
use crate::heap::space::{self, HEAP_LIMIT, OUTSIDE_BYTES};
use crate::heap::temporary;
use crate::kinds::Kind;
use crate::layout::*;
use crate::memory::{Global, link, load, store_u32};
use crate::protocol::statistics::{COUNTERS, ENTRY_WORDS, RING_ENTRIES};
use crate::protocol::{DEFAULT_HEAP_LIMIT, INITIAL_NURSERY_BYTES, private};

const LARGEST_NURSERY_BYTES: u32 = NURSERY_LIMIT - NURSERY_START;
/// The least that the old space grows between major collections, if the limit allows.
const LEAST_GROWTH: u32 = 16 << 20;

/// `docs/runtime.md` describes this for hosts.
#[repr(C)]
struct Statistics {
    collections: Global<u32>,
    major_collections: Global<u32>,
    old_bytes: Global<u32>,
    live_bytes: Global<u32>,
    log: [Global<[u32; ENTRY_WORDS]>; RING_ENTRIES],
}

const _: () = assert!(core::mem::offset_of!(Statistics, log) == 4 * COUNTERS);

static STATISTICS: Statistics = Statistics {
    collections: Global::new(0),
    major_collections: Global::new(0),
    old_bytes: Global::new(0),
    live_bytes: Global::new(0),
    log: [const { Global::new([0; ENTRY_WORDS]) }; RING_ENTRIES],
};

static NURSERY_SIZE: Global<u32> = Global::new(INITIAL_NURSERY_BYTES);
/// The size of the old space after the last major collection.
static BYTES_AFTER_MAJOR: Global<u32> = Global::new(0);

/// How many collections there have been. It wraps.
#[inline(always)]
pub fn collections() -> u32 {
    STATISTICS.collections.get()
}

#[unsafe(no_mangle)]
pub extern "C" fn statistics() -> u32 {
    Kind::Statistics.is_made_here();
    STATISTICS.collections.address()
}

#[unsafe(no_mangle)]
pub extern "C" fn heap_statistics() -> Value {
    statistics().into()
}

#[unsafe(no_mangle)]
pub extern "C" fn set_heap_limit(bytes: u32) {
    HEAP_LIMIT.set(bytes.min(DEFAULT_HEAP_LIMIT));
}

/// Like `collect_all`, this drops the continuation and sets the status if memory has run out.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn collect_if_due(sp: u32) {
    stack::keep_passing_values();
    if link::heap_pointer() > link::collection_trigger() {
        collect(sp, false);
    }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn collect_all(sp: u32) {
    collect(sp, true);
}

#[inline(never)]
unsafe fn collect(sp: u32, everything: bool) {
    let young_bytes = link::heap_pointer() - nursery_start();
    let old_bytes = space::old_bytes();
    let allocated = young_bytes + space::new_old_bytes();
    // Each collection reserves room for the next, so this fails only if memory is already gone.
    if !space::reserve_for(old_bytes.into()) {
        return space::abandon_computation();
    }
    store_u32(private::COLLECTING, 1);
    temporary::forget_free_blocks();
    let has_new_frames = space::is_young(load(cell::CONTINUATION));
    let promoted = minor::collect(sp);
    resize_nursery(promoted + (sp - stack::base()) / 4);

    let is_too_deep = continuation::known_bytes() > HEAP_LIMIT.get();
    let is_out_of_room = is_too_deep || !space::reserve_for(space::old_bytes().into());
    let is_major = everything || is_out_of_room || is_major_due();
    if !is_major || (!is_too_deep && major(sp, everything)) {
        link::weak_stress_heap(sp);
    } else {
        give_up(has_new_frames);
    }
    space::end_collection();
    link::set_heap_pointer(nursery_start());
    record(old_bytes + young_bytes, is_major, allocated);
    store_u32(private::COLLECTING, 0);
}

#[inline(always)]
fn nursery_start() -> u32 {
    if link::is_stress() {
        NURSERY_START
    } else {
        NURSERY_LIMIT - NURSERY_SIZE.get()
    }
}

fn record(bytes_before: u32, is_major: bool, allocated: u32) {
    let count = collections();
    STATISTICS.collections.set(count.wrapping_add(1));
    if Kind::Statistics.exists() {
        let entry = [bytes_before, space::old_bytes(), is_major.into(), allocated];
        STATISTICS.log[count as usize % RING_ENTRIES].set(entry);
        STATISTICS.old_bytes.set(space::old_bytes());
    }
}

/// The nursery is empty, so the explanation has memory to work in whatever the old space holds.
unsafe fn give_up(has_new_frames: bool) {
    let frames = continuation::runaway_frames(has_new_frames);
    space::abandon_computation();
    link::set_heap_pointer(nursery_start());
    link::weak_explain_exhaustion(frames);
    temporary::forget_free_blocks();
    major(stack::base(), true);
}

/// `work` is the bytes that the collection copied, plus an allowance for scanning the stack.
fn resize_nursery(work: u32) {
    let size = NURSERY_SIZE.get();
    if work > size / 32 {
        NURSERY_SIZE.set((size * 4).min(LARGEST_NURSERY_BYTES));
    } else if work < size / 512 {
        NURSERY_SIZE.set((size / 2).max(INITIAL_NURSERY_BYTES));
    }
}

fn is_major_due() -> bool {
    let limit = HEAP_LIMIT.get();
    let after_major = BYTES_AFTER_MAJOR.get();
    // Some room is left even at the limit, or a heap that is nearly full would collect all the time.
    let room = limit.saturating_sub(after_major).max(limit / 16);
    let growth = (space::old_bytes() - after_major).saturating_add(OUTSIDE_BYTES.get());
    let maybe_garbage = growth - continuation::known_bytes();
    maybe_garbage > after_major.max(LEAST_GROWTH).min(room) || growth > room + limit / 16
}

/// Gives whether what is live fits.
#[inline(never)]
pub unsafe fn major(sp: u32, always_compact: bool) -> bool {
    continuation::forget();
    let Some(marks) = mark::mark(sp) else {
        return false;
    };
    let live = compact::plan(&marks);
    let limit = HEAP_LIMIT.get();
    // Moving everything to win a little is not worth it while there is room.
    let garbage = space::old_bytes() - live;
    let is_crowded = space::old_bytes() > limit / 2;
    let tolerated = space::old_bytes() / if is_crowded { 64 } else { 8 };
    let is_worth_it = garbage > tolerated || !space::reserve_for(space::old_bytes().into());
    if always_compact || is_worth_it {
        compact::compact(sp, &marks);
    }
    BYTES_AFTER_MAJOR.set(space::old_bytes());
    OUTSIDE_BYTES.set(0);
    if Kind::Statistics.exists() {
        let count = STATISTICS.major_collections.get();
        STATISTICS.major_collections.set(count.wrapping_add(1));
        STATISTICS.live_bytes.set(live);
    }
    live <= limit && space::reserve_for(space::old_bytes().into())
}
