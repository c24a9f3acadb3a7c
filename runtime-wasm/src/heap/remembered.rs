//! The remembered set: slots of old objects that may point into the nursery.
//!
//! Single slots go to a fixed buffer, which asks for a collection when half full. Runs of slots, and
//! slots that overflow the buffer in a loop without a safe point, are marked on cards. A card
//! describes 32 KB of memory by the first and the last such slot there. The collector scans all
//! between those, which works because the heap can be read word by word from any slot.

use super::space::{self, settled_bytes};
use crate::kinds::Kind;
use crate::layout::NURSERY_END;
use crate::memory::{Global, WORD, link, load, load_u32, read, store_u32, write};

const CARD_BITS: u32 = 15;
const CARD_BYTES: u32 = 1 << CARD_BITS;
/// The cards and the buffer are the end of the nursery's slack, which allocation never reaches.
const CARDS: u32 = NURSERY_END - (4 << (32 - CARD_BITS));
const BUFFER_BYTES: u32 = 1 << 19;
const BUFFER: u32 = CARDS - BUFFER_BYTES;
/// A run of no more bytes than this is looked through at once.
const SHORT_RUN_BYTES: u32 = 32 * WORD;

/// How far before the end of its 32 KB the marked slots start, and how far after the start they end.
/// Both only grow, from zero.
type Card = [u16; 2];

static USED_BYTES: Global<u32> = Global::new(0);
/// Where in the buffer a slot last went, by the low bits of its address. An entry may be stale.
static RECENT: [Global<u32>; 32] = [const { Global::new(0) }; 32];
/// No card from this one on is marked.
static CARD_LIMIT: Global<u32> = Global::new(0);

/// The write barrier, to be called after the store.
///
/// # Safety
///
/// `slot` is the address of a value in an object or in static data.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn remember(slot: u32) {
    // SAFETY: promised by the caller.
    if !space::is_young(unsafe { load(slot) }) || !is_settled(slot) {
        return;
    }
    Kind::Remembered.is_made_here();
    let used = USED_BYTES.get();
    let recent = &RECENT[(slot / WORD) as usize % RECENT.len()];
    // SAFETY: the buffer is filled below `used`.
    if recent.get() < used && unsafe { load_u32(BUFFER + recent.get()) } == slot {
        return;
    }
    if used == BUFFER_BYTES {
        return mark_card(slot, WORD);
    }
    // SAFETY: the buffer is not full.
    unsafe { store_u32(BUFFER + used, slot) };
    recent.set(used);
    USED_BYTES.set(used + 4);
    if used == BUFFER_BYTES / 2 {
        space::request_collection();
    }
}

#[inline(always)]
fn is_settled(slot: u32) -> bool {
    slot.wrapping_sub(link::heap_start()) < settled_bytes()
}

/// The slots lie within one card.
#[inline(always)]
fn mark_card(start: u32, bytes: u32) {
    Kind::Remembered.is_made_here();
    let number = start >> CARD_BITS;
    let offset = start % CARD_BYTES;
    // SAFETY: every address has a card.
    unsafe {
        let [before, after]: Card = read(CARDS + 4 * number);
        let before = before.max((CARD_BYTES - offset) as u16);
        let after = after.max((offset + bytes) as u16);
        write(CARDS + 4 * number, [before, after]);
    }
    CARD_LIMIT.set(CARD_LIMIT.get().max(number + 1));
}

/// The write barrier for a run of slots in one object.
///
/// # Safety
///
/// As for `remember`.
pub unsafe fn remember_range(mut start: u32, end: u32) {
    if !is_settled(start) {
        return;
    }
    if end - start <= SHORT_RUN_BYTES {
        for slot in (start..end).step_by(WORD as usize) {
            // SAFETY: promised by the caller.
            unsafe {
                if space::is_young(load(slot)) {
                    remember(slot);
                }
            }
        }
        return;
    }
    while start < end {
        let bytes = (end - start).min(CARD_BYTES - start % CARD_BYTES);
        mark_card(start, bytes);
        start += bytes;
    }
}

/// Empties the set, handing each range of slots to `visit`.
///
/// # Safety
///
/// `visit` leaves no pointer into the nursery in its range.
#[inline(always)]
pub unsafe fn drain(mut visit: impl FnMut(u32, u32)) {
    if !Kind::Remembered.exists() {
        return;
    }
    for entry in (0..USED_BYTES.get()).step_by(4) {
        // SAFETY: `remember` has filled the buffer this far.
        let slot = unsafe { load_u32(BUFFER + entry) };
        visit(slot, slot + WORD);
    }
    for number in 0..CARD_LIMIT.get() {
        // SAFETY: every address has a card.
        let [before, after]: Card = unsafe { read(CARDS + 4 * number) };
        if after != 0 {
            // SAFETY: as above.
            unsafe { store_u32(CARDS + 4 * number, 0) };
            let base = number << CARD_BITS;
            visit(
                base + CARD_BYTES - u32::from(before),
                base + u32::from(after),
            );
        }
    }
    USED_BYTES.set(0);
    CARD_LIMIT.set(0);
}
