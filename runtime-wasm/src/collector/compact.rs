//! Sliding compaction in one pass, after Kermany and Petrank's Compressor: a word's new address is
//! its block's, kept in a table, plus the marks before it in the block. Objects need no room for a
//! forwarding address, and they stay in order.

use super::mark::{BLOCK_BYTES, BLOCK_WORDS, Marks};
use super::roots;
use crate::heap::space;
use crate::layout::*;
use crate::memory::{self, Global, WORD, link, load, load_u32, read, store, store_u32};

static COMPACTIONS: Global<u32> = Global::new(0);

/// How often old objects have moved, for tables that hash addresses.
#[inline(always)]
pub fn compactions() -> u32 {
    COMPACTIONS.get()
}

/// Fills in the block table and gives the live bytes.
pub unsafe fn plan(marks: &Marks) -> u32 {
    let mut address = link::heap_start();
    for block in 0..marks.blocks {
        store_u32(marks.block_table + block * 4, address);
        address += marks.block(block).count_ones() * WORD;
    }
    address - link::heap_start()
}

#[derive(Clone, Copy)]
struct Forwarding {
    bits: u32,
    block_table: u32,
    /// Nothing below this address moves.
    first_moved: u32,
}

impl Forwarding {
    #[inline(always)]
    unsafe fn apply(self, value: Value) -> Value {
        if !is_pointer(value) || payload_of(value) < self.first_moved {
            return value;
        }
        let word = (payload_of(value) - link::heap_start()) / WORD;
        let block = word / BLOCK_WORDS;
        let before = read::<u64>(self.bits + block * WORD) & !(u64::MAX << (word % BLOCK_WORDS));
        let block_address = load_u32(self.block_table + block * 4);
        tagged(tag_of(value), block_address + before.count_ones() * WORD)
    }
}

pub unsafe fn compact(sp: u32, marks: &Marks) {
    let first_moved = find(marks, link::heap_start(), false);
    let forwarding = Forwarding {
        bits: marks.bits,
        block_table: marks.block_table,
        first_moved,
    };
    roots::visit_all(sp, &mut |start, end| slide(start, end, start, forwarding));
    let mut end = link::heap_start();
    let mut top = link::heap_start();
    loop {
        let start = find(marks, end, true);
        if start == 0 {
            break;
        }
        end = find(marks, start, false);
        slide(start, end, top, forwarding);
        top += end - start;
    }
    space::set_old_top(top);
    COMPACTIONS.set(COMPACTIONS.get().wrapping_add(1));
}

/// The first address from `from` on that is marked, or that is not. Gives 0 if none is marked; the
/// last block always has a word that is not.
#[inline(never)]
unsafe fn find(marks: &Marks, from: u32, marked: bool) -> u32 {
    let word = (from - link::heap_start()) / WORD;
    let mut wanted = u64::MAX << (word % BLOCK_WORDS);
    for block in word / BLOCK_WORDS..marks.blocks {
        let bits = marks.block(block);
        let found = wanted & if marked { bits } else { !bits };
        if found != 0 {
            return link::heap_start() + block * BLOCK_BYTES + found.trailing_zeros() * WORD;
        }
        wanted = u64::MAX;
    }
    0
}

/// Moves a run of live objects down to `to`, updating their pointers.
#[inline(never)]
unsafe fn slide(mut from: u32, end: u32, mut to: u32, forwarding: Forwarding) {
    while from < end {
        let word = load(from);
        store(to, forwarding.apply(word));
        from += WORD;
        to += WORD;
        if tag_of(word) == header::RAW {
            let bytes = (payload_of(word) + WORD - 1) & !(WORD - 1);
            if from != to {
                memory::copy_words(from, to, bytes);
            }
            from += bytes;
            to += bytes;
        }
    }
}
