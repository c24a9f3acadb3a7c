//! The two spaces. The nursery is at a fixed place; the old space is one run of objects from
//! `heap_start` up, and both are filled by bumping a pointer.

use crate::layout::*;
use crate::memory::{self, FixedCell, Global, WORD, link};
use crate::protocol::{private, status};

/// Anything larger goes straight to the old space.
const LARGE_OBJECT_BYTES: u32 = 256 * 1024;
/// How far past its limit the nursery serves `allocate_before_poll`.
const USABLE_SLACK_BYTES: u32 = 2 << 20;
/// The most that can be in the nursery, and so the most that a minor collection promotes.
pub const NURSERY_BYTES: u32 = NURSERY_END - NURSERY_START;
/// A heap pointer that is just past the nursery's limit.
pub const REQUESTING_POINTER: u32 = NURSERY_LIMIT + WORD;

/// Bytes of the old space in use.
static OLD_BYTES: Global<u32> = Global::new(0);
/// How many of those were there when the last collection ended.
static COLLECTED_BYTES: Global<u32> = Global::new(0);
/// How many the write barrier watches. The next collection scans the rest whole, so that a new
/// object needs no barrier wherever it is.
static SETTLED_BYTES: Global<u32> = Global::new(0);
// SAFETY: the cell holds a `u32`, and any limit is safe.
pub const HEAP_LIMIT: FixedCell<u32> = unsafe { FixedCell::at(private::HEAP_LIMIT) };
// SAFETY: the cell holds a `u32`, which only tells the driver to stop.
const STATUS: FixedCell<u32> = unsafe { FixedCell::at(private::STATUS) };
// SAFETY: the cell holds a `u32`, which only hosts and the last report read.
pub const EXPLANATION_BYTES: FixedCell<u32> = unsafe { FixedCell::at(private::EXPLANATION_BYTES) };
/// Bytes outside the heap that a major collection might free, counted as if they were inside.
pub static OUTSIDE_BYTES: Global<u32> = Global::new(0);

#[inline(always)]
pub fn old_bytes() -> u32 {
    OLD_BYTES.get()
}

#[inline(always)]
pub fn settled_bytes() -> u32 {
    SETTLED_BYTES.get()
}

/// # Safety
///
/// The old space is whole objects up to `top`, and nothing refers to one past it.
#[inline(always)]
pub unsafe fn set_old_top(top: u32) {
    OLD_BYTES.set(top - link::heap_start());
}

/// # Safety
///
/// No object in the old space points into the nursery.
#[inline(always)]
pub unsafe fn end_collection() {
    SETTLED_BYTES.set(OLD_BYTES.get());
    COLLECTED_BYTES.set(OLD_BYTES.get());
}

/// Spares the next collection a scan of the newest objects, if it has no others to scan.
///
/// # Safety
///
/// Nothing from `start` on points into the nursery, and it will be changed only through the barrier.
#[inline(always)]
pub unsafe fn settle_from(start: u32) {
    if start.wrapping_sub(link::heap_start()) <= SETTLED_BYTES.get() {
        SETTLED_BYTES.set(OLD_BYTES.get());
    }
}

/// What has been allocated in the old space since the last collection.
#[inline(always)]
pub fn new_old_bytes() -> u32 {
    OLD_BYTES.get() - COLLECTED_BYTES.get()
}

#[inline(always)]
pub fn old_top() -> u32 {
    link::heap_start() + OLD_BYTES.get()
}

#[inline(always)]
pub fn is_young(value: Value) -> bool {
    // With the type's bits of the tag cleared, one comparison tests both the tag and the address.
    let untyped = value & !tagged(tag::SYMBOL - tag::PAIR - 1, 0);
    (untyped.wrapping_sub(tagged(tag::PAIR, NURSERY_START)) as u64) < NURSERY_BYTES.into()
}

/// Makes the next safe point collect.
pub fn request_collection() {
    // SAFETY: the pointer only rises, and stays within the nursery's slack.
    unsafe { link::set_heap_pointer(link::heap_pointer().max(REQUESTING_POINTER)) };
}

/// Brings the next major collection nearer, as if the old space had grown by this much.
pub fn charge_outside_bytes(bytes: u32) {
    OUTSIDE_BYTES.set(OUTSIDE_BYTES.get().saturating_add(bytes));
}

/// Drops the computation for lack of memory. The caller returns `UNWIND`.
#[inline(never)]
pub fn abandon_computation() {
    // SAFETY: both cells hold values.
    unsafe {
        memory::store(cell::CONTINUATION, NULL);
        memory::store(cell::RESUME_VALUE, VOID);
    }
    STATUS.set(status::OUT_OF_MEMORY);
    EXPLANATION_BYTES.set(0);
}

/// Makes sure of the memory that collecting an old space of this size takes.
pub fn reserve_for(old_bytes: u64) -> bool {
    // A minor collection's stack can take half as much as what it promotes.
    let bytes = old_bytes + u64::from(NURSERY_BYTES / 2 * 3);
    memory::reserve(u64::from(link::heap_start()) + bytes + bytes / 32)
}

/// Whether an object of this size can be made. If not, the failure is recorded.
///
/// Much of the old space may be garbage, so this allows twice the limit and leaves the verdict
/// to the next collection.
pub fn has_room_for(bytes: u64) -> bool {
    let limit = u64::from(HEAP_LIMIT.get());
    let total = u64::from(old_bytes()) + bytes;
    let within_limit = bytes <= limit && total <= 2 * limit + u64::from(NURSERY_BYTES);
    let fits = within_limit && reserve_for(total);
    if !fits {
        super::fail("out of memory");
        // Garbage may be in the way of the report, or of a second attempt.
        if bytes <= limit {
            OUTSIDE_BYTES.set(u32::MAX);
            request_collection();
        }
    }
    fits
}

/// The address of `words` uninitialized words.
///
/// # Safety
///
/// They are filled with whole objects before the next collection.
#[inline(always)]
pub unsafe fn allocate(words: u32) -> Option<u32> {
    // SAFETY: promised by the caller.
    unsafe {
        if let Some(address) = allocate_young(words) {
            return Some(address);
        }
        Some(allocate_old(words)).filter(|&address| address != 0)
    }
}

/// As `allocate`, but only if the nursery serves. Code that makes no call saves no registers.
///
/// # Safety
///
/// As for `allocate`.
#[inline(always)]
pub unsafe fn allocate_young(words: u32) -> Option<u32> {
    let address = link::heap_pointer();
    if words > LARGE_OBJECT_BYTES / WORD || address > NURSERY_LIMIT {
        return None;
    }
    // SAFETY: the nursery's slack has room for an object that is not large.
    unsafe { link::set_heap_pointer(address + words * WORD) };
    Some(address)
}

/// As `allocate`, but in the nursery even if that is due for collection, whatever state the old
/// space is in. It fails only once collections have become impossible.
///
/// # Safety
///
/// As for `allocate`. The object is not large, and a safe point follows before the next such call.
#[inline(always)]
pub unsafe fn allocate_before_poll(words: u32) -> Option<u32> {
    let address = link::heap_pointer();
    if address > NURSERY_LIMIT + USABLE_SLACK_BYTES {
        // SAFETY: promised by the caller.
        return Some(unsafe { allocate_old(words) }).filter(|&address| address != 0);
    }
    // SAFETY: the rest of the slack has room for an object that is not large.
    unsafe { link::set_heap_pointer(address + words * WORD) };
    Some(address)
}

/// As `allocate`, with 0 for no memory.
#[inline(never)]
unsafe fn allocate_old(words: u32) -> u32 {
    if has_room_for(u64::from(words) * u64::from(WORD)) {
        // SAFETY: the test has reserved the memory, and the caller fills it.
        unsafe { extend_old(words * WORD) }
    } else {
        0
    }
}

/// Takes memory into the old space.
///
/// # Safety
///
/// The memory is reserved, and is filled as for `allocate`.
pub(super) unsafe fn extend_old(bytes: u32) -> u32 {
    let address = old_top();
    OLD_BYTES.set(OLD_BYTES.get() + bytes);
    if new_old_bytes() > 8 * LARGE_OBJECT_BYTES {
        request_collection();
    }
    address
}

/// The size of an object, given its first word.
#[inline(always)]
pub fn object_bytes(object: Value, first: i64) -> u32 {
    let kind = tag_of(first);
    let count = payload_of(first);
    if kind.wrapping_sub(header::FIXED) <= header::MAX_FIXED_SLOTS {
        (kind - header::FIXED + 1) * WORD
    } else if kind == header::VECTOR {
        (count + 1) * WORD
    } else if kind == header::RAW {
        (count + 2 * WORD - 1) & !(WORD - 1)
    } else if tag_of(object) == tag::BOX {
        WORD
    } else {
        2 * WORD
    }
}
