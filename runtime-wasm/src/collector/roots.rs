//! Where the collector starts from. Roots are handed out as ranges of values.

use super::stack::{self, Frame};
use crate::layout::{cell, tag, tag_of};
use crate::memory::{WORD, load, load_u32};
use crate::protocol::private;

pub type Visit<'a> = &'a mut dyn FnMut(u32, u32);

/// Every root but the tables of `visit_weak`.
#[inline(never)]
pub unsafe fn visit_strong(mut sp: u32, visit: Visit) {
    visit(cell::RESUME_VALUE, cell::RESUME_VALUE + WORD);
    visit(cell::FAILURE_VALUE, cell::FAILURE_VALUE + WORD);
    visit(cell::CONTINUATION, cell::CONTINUATION + WORD);
    visit(
        private::HANDLES,
        private::OUTER_CONTINUATIONS + load_u32(private::NESTING) * WORD,
    );
    let mut range = load_u32(private::ROOT_RANGES);
    while range != 0 {
        visit(load_u32(range + 4), load_u32(range + 8));
        range = load_u32(range);
    }
    while sp > stack::base() {
        let frame = Frame::ending_at(sp);
        for slot in 0..frame.slots {
            let address = frame.start + slot * WORD;
            if frame.is_live(slot) && tag_of(load(address)) >> 6 == TAGGED_GROUP {
                visit(address, address + WORD);
            }
        }
        sp = frame.start;
    }
}

/// What the tags of pointers and symbols share, which numbers do not.
const TAGGED_GROUP: u32 = tag::PAIR >> 6;

/// The tables that must not keep their contents alive through a major collection.
pub fn visit_weak(visit: Visit) {
    visit(private::SYMBOL_NAMES, private::HANDLES);
}

pub unsafe fn visit_all(sp: u32, visit: Visit) {
    visit_strong(sp, visit);
    visit_weak(visit);
}
