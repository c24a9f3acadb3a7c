//! The shadow stack, read from the top down through each frame's site record.

use crate::layout::*;
use crate::memory::{WORD, link, load, load_u32, read, store, store_u32};
use crate::protocol::private;

pub struct Frame {
    /// The address of slot 0.
    pub start: u32,
    site: u32,
    /// No slot from this one on is live.
    pub slots: u32,
}

impl Frame {
    #[inline(always)]
    pub unsafe fn ending_at(sp: u32) -> Frame {
        let site = load_u32(sp - WORD);
        let field = |offset| u32::from(read::<u16>(site + offset));
        let slots = if field(site::POINT) == 0 {
            0
        } else {
            field(site::SLOTS)
        };
        Frame {
            start: sp - field(site::WORDS) * WORD,
            site,
            slots,
        }
    }

    #[inline(always)]
    pub unsafe fn is_live(&self, slot: u32) -> bool {
        read::<u8>(self.site + site::LIVE_MASK + slot / 8) >> (slot % 8) & 1 != 0
    }
}

#[inline(always)]
pub unsafe fn base() -> u32 {
    load_u32(private::STACK_BASE)
}

/// Moves the frames below `sp` onto the continuation. The nursery's slack has room for them.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seal(mut sp: u32) {
    let base = base();
    let beneath = load(cell::CONTINUATION);
    let mut top = link::heap_pointer();
    let mut next_field = cell::CONTINUATION;
    while sp > base {
        let frame = Frame::ending_at(sp);
        store(next_field, tagged(tag::FRAME, top));
        store(top, header::fixed(frame.slots + 1, frame.site));
        next_field = top + WORD;
        top += 2 * WORD;
        for slot in 0..frame.slots {
            // A dead slot holds garbage, so it is stored as zero.
            let mask = -i64::from(frame.is_live(slot));
            store(top, load(frame.start + slot * WORD) & mask);
            top += WORD;
        }
        sp = frame.start;
    }
    store(next_field, beneath);
    link::set_heap_pointer(top);
}

/// Multiple values may be on their way to a frame in the argument area, which is no root. The
/// nursery's slack has room for them.
#[inline(always)]
pub unsafe fn keep_passing_values() {
    if load(cell::RESUME_VALUE) != tagged(tag::VALUES, ARGUMENTS) {
        return;
    }
    let copy = link::heap_pointer();
    let count = load_u32(ARGUMENTS);
    store(copy, header::vector(count));
    for offset in (1..=count).map(|index| index * WORD) {
        store(copy + offset, load(ARGUMENTS + offset));
    }
    link::set_heap_pointer(copy + (1 + count) * WORD);
    store(cell::RESUME_VALUE, tagged(tag::VALUES, copy));
}

/// The host calls this only between runs.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn set_stack_bytes(bytes: u32) {
    let words = bytes.min(STACK_LIMIT - STACK_START) / WORD;
    store_u32(private::STACK_BASE, STACK_LIMIT - words * WORD);
}
