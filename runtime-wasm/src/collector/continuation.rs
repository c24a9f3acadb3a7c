//! The sealed frames of the running computation, which a deep recursion fills the heap with.
//!
//! They are one chain, so a plain loop promotes them. They are also known to be live without
//! marking, so their bytes are counted as they come and go, and bring no major collection on.
//!
//! They are promoted outermost first. While nothing else lies among them and no capture has shared
//! them, that *run* at the end of the old space is a stack, and the frames that return are popped.

use super::minor::FORWARDED;
use crate::heap::space::{self, is_young};
use crate::layout::*;
use crate::memory::{Global, WORD, load, load_u32, store, store_u32};

/// The innermost frame after the last collection.
static INNERMOST: Global<Value> = Global::new(0);
/// The bytes of the frames from that one outward that were promoted since the last major collection.
static BYTES: Global<u32> = Global::new(0);
/// The end of the frames that the last collection promoted.
static RUN_END: Global<u32> = Global::new(0);

#[inline(always)]
pub fn known_bytes() -> u32 {
    BYTES.get()
}

/// A major collection may move the frames, and counts them with all else.
#[inline(always)]
pub fn forget() {
    BYTES.set(0);
    RUN_END.set(0);
}

/// Copies the young frames to the old space, before anything else is, and gives where they start.
#[inline(never)]
pub unsafe fn promote() -> u32 {
    let mut waiting = load(cell::CONTINUATION);
    let mut new_bytes = 0;
    while is_young(waiting) {
        new_bytes += frame_bytes(load(payload_of(waiting)));
        waiting = load(payload_of(waiting) + WORD);
    }
    BYTES.set(bytes_still_beneath(waiting) + new_bytes);
    let start = pop_returned(waiting);
    let end = start + new_bytes;

    let mut copy = end;
    let mut holds_young = false;
    let mut link = cell::CONTINUATION;
    let mut frame = load(link);
    while copy > start {
        let address = payload_of(frame);
        let first = load(address);
        let bytes = frame_bytes(first);
        copy -= bytes;
        store(link, tagged(tag::FRAME, copy));
        store(copy, first);
        store(address, tagged(FORWARDED, copy));
        let mut offset = 2 * WORD;
        while offset < bytes {
            let value = load(address + offset);
            holds_young |= is_young(value);
            store(copy + offset, value);
            offset += WORD;
        }
        link = copy + WORD;
        frame = load(address + WORD);
    }
    store(link, waiting);
    space::set_old_top(end);
    if !holds_young {
        space::settle_from(start);
    }
    INNERMOST.set(load(cell::CONTINUATION));
    RUN_END.set(end);
    if load_u32(cell::UNSHARED_FRAMES) == 0 {
        store_u32(cell::UNSHARED_FRAMES, end);
    }
    start
}

/// Takes back the part of the run above the innermost old frame, and gives the old space's new top.
#[inline(always)]
unsafe fn pop_returned(waiting: Value) -> u32 {
    let run = load_u32(cell::UNSHARED_FRAMES);
    if run == 0 {
        return space::old_top();
    }
    if RUN_END.get() != space::old_top() {
        store_u32(cell::UNSHARED_FRAMES, space::old_top());
        return space::old_top();
    }
    let address = payload_of(waiting);
    space::set_old_top(if address < run {
        run
    } else {
        address + frame_bytes(load(address))
    });
    space::settle_from(space::old_top());
    space::old_top()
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
