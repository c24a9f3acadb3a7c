//! When to collect, how much, and the record of it.
//!
//! The nursery starts small enough for the processor's cache and grows while much of it survives.
//! A major collection comes when the old space has doubled, so the total work is linear.

use super::memory::{Global, load_u32, store, store_u32};
use super::space::{self, OLD_BYTES, SETTLED_BYTES};
use super::{compact, link, mark, minor, stack, temporary};
use crate::layout::*;
use crate::protocol::{DEFAULT_HEAP_LIMIT, INITIAL_NURSERY_BYTES, private, status};

const LARGEST_NURSERY_BYTES: u32 = NURSERY_LIMIT - NURSERY_START;
/// The least that the old space grows between major collections, if the limit allows.
const LEAST_GROWTH: u32 = 16 << 20;
const LOG_ENTRIES: u32 = 256;

/// `docs/runtime.md` describes this for hosts.
#[repr(C)]
pub struct Statistics {
    pub collections: Global<u32>,
    major_collections: Global<u32>,
    old_bytes: Global<u32>,
    live_bytes: Global<u32>,
    log: [Global<[u32; 4]>; LOG_ENTRIES as usize],
}

pub static STATISTICS: Statistics = Statistics {
    collections: Global::new(0),
    major_collections: Global::new(0),
    old_bytes: Global::new(0),
    live_bytes: Global::new(0),
    log: [const { Global::new([0; 4]) }; LOG_ENTRIES as usize],
};

static NURSERY_SIZE: Global<u32> = Global::new(INITIAL_NURSERY_BYTES);
/// The size of the old space after the last major collection.
static BYTES_AFTER_MAJOR: Global<u32> = Global::new(0);
/// Bytes outside the heap that a major collection might free, counted as if they were inside.
pub static OUTSIDE_BYTES: Global<u32> = Global::new(0);

#[unsafe(no_mangle)]
pub extern "C" fn statistics() -> u32 {
    STATISTICS.collections.address()
}

#[unsafe(no_mangle)]
pub extern "C" fn heap_statistics() -> Value {
    statistics().into()
}

#[unsafe(no_mangle)]
pub extern "C" fn set_heap_limit(bytes: u32) {
    store_u32(private::HEAP_LIMIT, bytes.min(DEFAULT_HEAP_LIMIT));
}

/// Like `collect_all`, this drops the continuation and sets the status if memory has run out.
#[unsafe(no_mangle)]
pub extern "C" fn collect_if_due(sp: u32) {
    if link::heap_pointer() > link::collection_trigger() {
        collect(sp, false);
    }
}

#[unsafe(no_mangle)]
pub extern "C" fn collect_all(sp: u32) {
    collect(sp, true);
}

#[inline(never)]
fn collect(sp: u32, everything: bool) {
    let start = if link::is_stress() {
        NURSERY_START
    } else {
        NURSERY_LIMIT - NURSERY_SIZE.get()
    };
    let young_bytes = link::heap_pointer() - start;
    let (old_bytes, settled_bytes) = (OLD_BYTES.get(), SETTLED_BYTES.get());
    // Each collection reserves room for the next, so this fails only if memory is already gone.
    if !space::reserve_for(old_bytes.into()) {
        return give_up();
    }
    store_u32(private::COLLECTING, 1);
    temporary::FREE_LISTS.set([0; 32]);
    minor::collect(sp);
    resize_nursery(OLD_BYTES.get() - old_bytes + (sp - stack::base()) / 4);

    let is_major = everything || is_major_due() || !space::reserve_for(OLD_BYTES.get().into());
    let fits = !is_major || major(sp, everything);
    if !fits {
        give_up();
        major(stack::base(), true);
    }
    if fits {
        link::weak_stress_heap(sp);
    }
    SETTLED_BYTES.set(OLD_BYTES.get());
    link::set_heap_pointer(if link::is_stress() {
        NURSERY_START
    } else {
        NURSERY_LIMIT - NURSERY_SIZE.get()
    });

    let count = STATISTICS.collections.get();
    let allocated = young_bytes + old_bytes - settled_bytes;
    let entry = [
        old_bytes + young_bytes,
        OLD_BYTES.get(),
        is_major.into(),
        allocated,
    ];
    STATISTICS.log[(count % LOG_ENTRIES) as usize].set(entry);
    STATISTICS.collections.set(count.wrapping_add(1));
    STATISTICS.old_bytes.set(OLD_BYTES.get());
    store_u32(private::COLLECTING, 0);
}

fn give_up() {
    store(cell::CONTINUATION, NULL);
    store(cell::RESUME_VALUE, VOID);
    store_u32(private::STATUS, status::OUT_OF_MEMORY);
}

/// `work` is what the collection copied, and its like in roots.
fn resize_nursery(work: u32) {
    let size = NURSERY_SIZE.get();
    if work > size / 32 {
        NURSERY_SIZE.set((size * 4).min(LARGEST_NURSERY_BYTES));
    } else if work < size / 512 {
        NURSERY_SIZE.set((size / 2).max(INITIAL_NURSERY_BYTES));
    }
}

fn is_major_due() -> bool {
    let (limit, after_major) = (load_u32(private::HEAP_LIMIT), BYTES_AFTER_MAJOR.get());
    // Some room is left even at the limit, or a heap that is nearly full would collect all the time.
    let room = limit.saturating_sub(after_major).max(limit / 16);
    let growth = (OLD_BYTES.get() - after_major).saturating_add(OUTSIDE_BYTES.get());
    growth > after_major.max(LEAST_GROWTH).min(room)
}

/// Gives whether what is live fits.
#[inline(never)]
pub fn major(sp: u32, always_compact: bool) -> bool {
    let Some(marks) = mark::mark(sp) else {
        return false;
    };
    let (live, limit) = (compact::plan(&marks), load_u32(private::HEAP_LIMIT));
    // Moving everything to win a little is not worth it while there is room.
    if always_compact
        || live < OLD_BYTES.get() / 8 * 7
        || (live <= limit && OLD_BYTES.get() > limit / 2)
    {
        compact::compact(sp, &marks);
    }
    BYTES_AFTER_MAJOR.set(OLD_BYTES.get());
    OUTSIDE_BYTES.set(0);
    STATISTICS
        .major_collections
        .set(STATISTICS.major_collections.get().wrapping_add(1));
    STATISTICS.live_bytes.set(live);
    live <= limit && space::reserve_for(OLD_BYTES.get().into())
}
