//! The two spaces. The nursery is at a fixed place; the old space is one run of objects from
//! `heap_start` up, and both are filled by bumping a pointer.

use super::link;
use super::memory::{self, Global, WORD, load_u32};
use crate::layout::*;
use crate::protocol::private;

/// Anything larger goes straight to the old space.
const LARGE_OBJECT_BYTES: u32 = 256 * 1024;
/// The most that can be in the nursery, and so the most that a minor collection promotes.
pub const NURSERY_BYTES: u32 = NURSERY_END - NURSERY_START;

/// Bytes of the old space in use.
pub static OLD_BYTES: Global<u32> = Global::new(0);
/// How many of those were there when the last collection ended. The next one scans the rest
/// whole, so that a new object needs no write barrier wherever it is.
pub static SETTLED_BYTES: Global<u32> = Global::new(0);

#[inline(always)]
pub fn old_top() -> u32 {
    link::heap_start() + OLD_BYTES.get()
}

#[inline(always)]
pub fn is_nursery_address(address: u32) -> bool {
    address.wrapping_sub(NURSERY_START) < NURSERY_BYTES
}

#[inline(always)]
pub fn is_young(value: Value) -> bool {
    is_pointer(value) && is_nursery_address(payload_of(value))
}

/// Makes the next safe point collect.
pub fn request_collection() {
    link::set_heap_pointer(link::heap_pointer().max(NURSERY_LIMIT + WORD));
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
    let limit = u64::from(load_u32(private::HEAP_LIMIT));
    let total = u64::from(OLD_BYTES.get()) + bytes;
    let fits =
        bytes <= limit && total <= 2 * limit + u64::from(NURSERY_BYTES) && reserve_for(total);
    if !fits {
        super::fail("out of memory", UNBOUND);
    }
    fits
}

/// The address of `words` uninitialized words.
#[inline(always)]
pub fn allocate(words: u32) -> Option<u32> {
    let address = link::heap_pointer();
    if words <= LARGE_OBJECT_BYTES / WORD && address <= NURSERY_LIMIT {
        link::set_heap_pointer(address + words * WORD);
        return Some(address);
    }
    Some(allocate_old(words)).filter(|&address| address != 0)
}

#[inline(never)]
fn allocate_old(words: u32) -> u32 {
    if has_room_for(u64::from(words) * u64::from(WORD)) {
        extend_old(words * WORD)
    } else {
        0
    }
}

/// Takes reserved memory into the old space.
pub fn extend_old(bytes: u32) -> u32 {
    let address = old_top();
    OLD_BYTES.set(OLD_BYTES.get() + bytes);
    if OLD_BYTES.get() - SETTLED_BYTES.get() > 8 * LARGE_OBJECT_BYTES {
        request_collection();
    }
    address
}

/// The size of an object, given its first word.
#[inline(always)]
pub fn object_bytes(object: Value, first: i64) -> u32 {
    let (kind, count) = (tag_of(first), payload_of(first));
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
