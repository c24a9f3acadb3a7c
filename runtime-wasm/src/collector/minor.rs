//! The minor collection copies what is live in the nursery to the end of the old space. It goes
//! depth first, which keeps a structure's parts together for the program and for the marker.

use core::hint::black_box;

use super::{continuation, roots};
use crate::heap::remembered;
use crate::heap::space::{self, is_young, object_bytes};
use crate::layout::*;
use crate::memory::{self, WORD, link, load, load_u32, store, store_u32};

/// The high half of the word that replaces a moved object's first; the low half is its new address.
pub const FORWARDED: u32 = header::RAW + 1;

/// Gives the bytes that it has promoted.
pub unsafe fn collect(sp: u32) -> u32 {
    let stack = space::old_top() + space::NURSERY_BYTES;
    let first_copy = continuation::promote();
    let unsettled_end = space::old_top();
    roots::visit_all(sp, &mut |start, end| scan(start, end, stack));
    remembered::drain(|start, end| scan(start, end, stack));
    scan(
        link::heap_start() + space::settled_bytes(),
        unsettled_end,
        stack,
    );
    space::old_top() - first_copy
}

/// Promotes all that the words from `next` to `end` lead to. An object's last field takes no room
/// on the stack of ranges still to scan, which starts at `bottom`.
#[inline(never)]
unsafe fn scan(mut next: u32, mut end: u32, bottom: u32) {
    let mut top = space::old_top();
    let mut pending = bottom;
    loop {
        if next >= end {
            if pending == bottom {
                return space::set_old_top(top);
            }
            pending -= WORD;
            (next, end) = (load_u32(pending), load_u32(pending + 4));
        }
        let mut slot = next;
        let mut word = load(next);
        next += WORD;
        if !is_young(word) {
            if tag_of(word) == header::RAW {
                // This keeps the branch. A conditional move would make each word wait for the last.
                black_box(());
                next += (payload_of(word) + WORD - 1) & !(WORD - 1);
            }
            continue;
        }
        // Goes from pair to pair without reading back what it has written.
        loop {
            let address = payload_of(word);
            let first = load(address);
            if tag_of(first) == FORWARDED {
                store_u32(slot, payload_of(first));
                break;
            }
            let copy = top;
            store_u32(slot, copy);
            store(address, tagged(FORWARDED, copy));
            store(copy, first);
            // The rest of this range waits on the stack, unless it is empty.
            let mut descend = |start: u32, stop: u32| {
                store(pending, tagged(end, next));
                pending += if next < end { WORD } else { 0 };
                (next, end) = (start, stop);
            };
            if tag_of(word) != tag::PAIR {
                top += object_bytes(word, first);
                memory::copy_words(address + WORD, copy + WORD, top - copy - WORD);
                descend(
                    copy + WORD,
                    if tag_of(first) == header::RAW {
                        copy
                    } else {
                        top
                    },
                );
                (slot, word) = (copy, first);
                if is_young(first) {
                    continue;
                }
                break;
            }
            let second = load(address + WORD);
            store(copy + WORD, second);
            top += 2 * WORD;
            if is_young(first) {
                if is_young(second) {
                    descend(copy + WORD, top);
                }
                (slot, word) = (copy, first);
            } else if is_young(second) {
                (slot, word) = (copy + WORD, second);
            } else {
                break;
            }
        }
    }
}
