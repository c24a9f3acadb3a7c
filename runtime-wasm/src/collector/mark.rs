//! Marking, the first half of a major collection, which always finds the nursery empty.
//!
//! There is one bit for each word of the old space, and all of a live object's words get theirs,
//! so that `compact` can count them. The bits, that module's table, a byte for each symbol and the
//! stack of ranges still to scan all lie past the top of the old space.

use super::roots;
use crate::heap::space::{self, object_bytes};
use crate::kinds::Kind;
use crate::layout::*;
use crate::memory::{self, Global, WORD, link, load, read, store, write};
use crate::value;

/// The words that one `u64` of marks describes.
pub const BLOCK_WORDS: u32 = 64;
pub const BLOCK_BYTES: u32 = BLOCK_WORDS * WORD;
const STACK_STEP: u32 = 1 << 16;

/// A weak table's part in marking. Its owner sets it on first use, so that a program links only
/// those that it needs.
pub struct Hook<F>(Global<Option<F>>);

impl<F: Copy> Hook<F> {
    const fn unset() -> Self {
        Hook(Global::new(None))
    }

    #[inline(always)]
    pub fn set(&self, function: F) {
        Kind::Weak.is_made_here();
        self.0.set(Some(function));
    }
}

/// Takes what is unmarked out of a weak table.
type Sweeper = Hook<fn(&Marks)>;
pub static SWEEP_SYMBOLS: Sweeper = Hook::unset();
pub static SWEEP_WATCHED: Sweeper = Hook::unset();
pub static SWEEP_IDENTITIES: Sweeper = Hook::unset();
pub static SWEEP_PORTS: Sweeper = Hook::unset();
/// Marks what live ephemerons hold and breaks the others.
pub static TRACE_EPHEMERONS: Hook<fn(&mut Marks)> = Hook::unset();
/// One more than the highest run-time symbol, or 0.
static SYMBOL_LIMIT: Global<u32> = Global::new(0);

/// Has later collections find out whether this symbol is reached.
pub fn note_symbol(index: u32) {
    SYMBOL_LIMIT.set(SYMBOL_LIMIT.get().max(index + 1));
}

pub struct Marks {
    pub(super) bits: u32,
    pub(super) blocks: u32,
    /// Room for a `u32` for each block.
    pub(super) block_table: u32,
    symbols: u32,
    stack: u32,
    stack_end: u32,
    overflowed: bool,
}

/// Marks what is live and sweeps the weak tables. `None` if there is no memory to do it in.
pub unsafe fn mark(sp: u32) -> Option<Marks> {
    let blocks = space::old_bytes() / BLOCK_BYTES + 1;
    let bits = space::old_top();
    let symbols = bits + blocks * WORD;
    let block_table = symbols + SYMBOL_LIMIT.get().next_multiple_of(WORD);
    let stack = block_table + (blocks * 4).next_multiple_of(WORD);
    let mut marks = Marks {
        bits,
        blocks,
        block_table,
        symbols,
        stack,
        stack_end: stack,
        overflowed: false,
    };
    if stack < bits || !marks.grow_stack() {
        return None;
    }
    memory::fill(bits, block_table - bits, 0);
    roots::visit_strong(sp, &mut |start, end| marks.trace(start, end));
    if Kind::Weak.exists() {
        marks.finish_weak_tables();
    }
    (!marks.overflowed).then_some(marks)
}

impl Marks {
    #[inline(always)]
    unsafe fn finish_weak_tables(&mut self) {
        // The optimizer would call the only tracer directly, and so link it into every module.
        if let Some(trace) = core::hint::black_box(TRACE_EPHEMERONS.0.get()) {
            trace(self);
        }
        if self.overflowed {
            return;
        }
        let sweepers = [
            SWEEP_SYMBOLS.0.get(),
            SWEEP_WATCHED.0.get(),
            SWEEP_IDENTITIES.0.get(),
            SWEEP_PORTS.0.get(),
        ];
        for sweep in sweepers.into_iter().flatten() {
            sweep(self);
        }
        roots::visit_weak(&mut |start, end| self.trace(start, end));
    }

    /// Whether a value is anything but an unreachable object.
    pub fn survives(&self, value: value::Value) -> bool {
        let value = value.bits();
        if !is_pointer(value) || payload_of(value) < link::heap_start() {
            return true;
        }
        let word = (payload_of(value) - link::heap_start()) / WORD;
        // SAFETY: the value leads into the old space, all of which has marks.
        let block = unsafe { self.block(word / BLOCK_WORDS) };
        block >> (word % BLOCK_WORDS) & 1 != 0
    }

    /// Marks all that the value leads to.
    pub fn reach(&mut self, value: value::Value) {
        // SAFETY: the block table is not filled in until marking is over.
        unsafe {
            store(self.block_table, value.bits());
            self.trace(self.block_table, self.block_table + WORD);
        }
    }

    /// Whether marking has run out of memory, so that the marks mean nothing.
    pub fn has_overflowed(&self) -> bool {
        self.overflowed
    }

    pub fn reached_symbol(&self, index: u32) -> bool {
        // SAFETY: each symbol below the limit has a byte.
        index >= SYMBOL_LIMIT.get() || unsafe { read::<u8>(self.symbols + index) } != 0
    }

    #[inline(always)]
    pub(super) unsafe fn block(&self, index: u32) -> u64 {
        read(self.bits + index * WORD)
    }

    #[inline(never)]
    fn grow_stack(&mut self) -> bool {
        let grown = memory::reserve(u64::from(self.stack_end) + u64::from(STACK_STEP + 3 * WORD));
        self.stack_end += if grown { STACK_STEP } else { 0 };
        self.overflowed |= !grown;
        grown
    }

    /// Marks all that a range of values leads to.
    #[inline(never)]
    unsafe fn trace(&mut self, start: u32, end: u32) {
        store(self.stack, tagged(end, start));
        let mut top = self.trace_while_room(self.stack + WORD);
        while top != self.stack && self.grow_stack() {
            top = self.trace_while_room(top);
        }
    }

    /// Marks depth first from the ranges on the stack, until that is empty or full, and gives its top.
    /// An object's last field takes no room. A call in here would put the variables in memory.
    #[inline(never)]
    unsafe fn trace_while_room(&self, mut top: u32) -> u32 {
        let mut next = 0;
        let mut end = 0;
        loop {
            if next >= end {
                if top == self.stack {
                    return top;
                }
                top -= WORD;
                (next, end) = (read(top), read(top + 4));
                continue;
            }
            let value = load(next);
            next += WORD;
            let address = payload_of(value);
            if !is_pointer(value) {
                if Kind::Weak.exists()
                    && tag_of(value) == tag::SYMBOL
                    && address < SYMBOL_LIMIT.get()
                {
                    write(self.symbols + address, 1_u8);
                }
                continue;
            }
            let Some(offset) = address.checked_sub(link::heap_start()) else {
                continue;
            };
            let cell = self.bits + offset / BLOCK_BYTES * WORD;
            let bit = offset / WORD % BLOCK_WORDS;
            let block = read::<u64>(cell);
            if block >> bit & 1 != 0 {
                continue;
            }
            let mut bytes = 2 * WORD;
            if tag_of(value) == tag::PAIR && bit < BLOCK_WORDS - 1 {
                write(cell, block | 0b11 << bit);
            } else {
                let first = load(address);
                bytes = object_bytes(value, first);
                set_bits(cell, bit, bytes / WORD);
                if tag_of(first) == header::RAW {
                    continue;
                }
            }
            let mut start = address;
            if next < end {
                store(top, tagged(end, next));
                top += WORD;
            }
            if tag_of(value) == tag::FRAME {
                // A frame's link comes first, but following it last keeps the stack shallow.
                store(top, tagged(address + 2 * WORD, address + WORD));
                top += WORD;
                start += 2 * WORD;
            }
            (next, end) = (start, address + bytes);
            if top >= self.stack_end {
                store(top, tagged(end, next));
                return top + WORD;
            }
        }
    }
}

#[inline(always)]
unsafe fn set_bits(mut cell: u32, mut bit: u32, mut count: u32) {
    loop {
        let here = count.min(BLOCK_WORDS - bit);
        write(
            cell,
            read::<u64>(cell) | u64::MAX >> (BLOCK_WORDS - here) << bit,
        );
        count -= here;
        if count == 0 {
            return;
        }
        cell += WORD;
        bit = 0;
    }
}
