//! The sealed frames of the running computation, which a deep recursion fills the heap with.
//!
//! They are one chain, so a plain loop promotes them. They are also known to be live without
//! marking, so their bytes are counted as they come and go, and bring no major collection on.

use super::minor::FORWARDED;
use crate::heap::space::{self, is_young};
use crate::layout::*;
use crate::memory::{Global, WORD, load, store};

/// The innermost frame after the last collection.
static INNERMOST: Global<Value> = Global::new(0);
/// The bytes of the frames from that one outward that were promoted since the last major collection.
static BYTES: Global<u32> = Global::new(0);

#[inline(always)]
pub fn known_bytes() -> u32 {
    BYTES.get()
}

/// A major collection may move the frames, and counts them with all else.
#[inline(always)]
pub fn forget() {
    BYTES.set(0);
}

/// Copies the young frames to the old space, before anything else is. Their slots are still to scan.
#[inline(never)]
pub unsafe fn promote() {
    let start = space::old_top();
    let mut top = start;
    let mut link = cell::CONTINUATION;
    let mut frame = load(link);
    while is_young(frame) {
        let address = payload_of(frame);
        let first = load(address);
        let bytes = frame_bytes(first);
        store(link, tagged(tag::FRAME, top));
        store(top, first);
        store(address, tagged(FORWARDED, top));
        let mut offset = 2 * WORD;
        while offset < bytes {
            store(top + offset, load(address + offset));
            offset += WORD;
        }
        link = top + WORD;
        top += bytes;
        frame = load(address + WORD);
    }
    store(link, frame);
    space::set_old_top(top);
    BYTES.set(bytes_still_beneath(frame) + top - start);
    INNERMOST.set(load(cell::CONTINUATION));
}

/// Takes off the count the frames that have returned, up to the first that has not.
unsafe fn bytes_still_beneath(waiting: Value) -> u32 {
    let mut bytes = BYTES.get();
    let mut frame = INNERMOST.get();
    while bytes > 0 && frame != waiting {
        bytes -= frame_bytes(load(payload_of(frame)));
        frame = load(payload_of(frame) + WORD);
    }
    bytes
}

#[inline(always)]
fn frame_bytes(first: i64) -> u32 {
    (tag_of(first) - header::FIXED + 1) * WORD
}

/// Frames from well within the recursion that has filled the heap, or `NULL` if data has. A
/// recursion is to blame if it takes an eighth of the heap and was still going deeper.
pub unsafe fn runaway_frames(has_just_grown: bool) -> Value {
    let share = space::old_bytes() / 8;
    let mut frame = load(cell::CONTINUATION);
    if !has_just_grown && payload_of(frame) < space::old_top() - share {
        return NULL;
    }
    let mut within = frame;
    let mut bytes = 0;
    while frame != NULL {
        bytes += frame_bytes(load(payload_of(frame)));
        if bytes > share {
            return within;
        }
        if bytes <= share / 2 {
            within = frame;
        }
        frame = load(payload_of(frame) + WORD);
    }
    NULL
}
