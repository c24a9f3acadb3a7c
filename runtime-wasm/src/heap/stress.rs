//! The collector's stress mode: after every minor collection it poisons the nursery, and now and
//! then it checks the heap and moves the old space too. Only a stressed module links it.

use super::memory::{self, Global, WORD, load};
use super::space::{self, OLD_BYTES, object_bytes};
use super::{collect, exit, link, roots};
use crate::layout::*;

/// Makes words that, as values, are pointers to the very end of memory.
const POISON: Value = tagged(tag::PAIR, u32::MAX - 2 * WORD + 1);

static COLLECTIONS_TO_SKIP: Global<u32> = Global::new(0);

#[unsafe(no_mangle)]
pub extern "C" fn stress_heap(sp: u32) {
    // A request for a collection moves the pointer far past what was allocated.
    poison(
        NURSERY_START,
        link::heap_pointer().min(NURSERY_START + (1 << 16)),
    );
    if let Some(left) = COLLECTIONS_TO_SKIP.get().checked_sub(1) {
        return COLLECTIONS_TO_SKIP.set(left);
    }
    verify(sp);
    let top = space::old_top();
    collect::major(sp, true);
    poison(space::old_top(), top);
    verify(sp);
    // Spaced out as the heap grows, so that the cost for each allocation is constant.
    COLLECTIONS_TO_SKIP.set(16 + OLD_BYTES.get() / 256);
}

fn poison(start: u32, end: u32) {
    memory::view_mut(start, (end - start) / WORD).fill(POISON);
}

fn verify(sp: u32) {
    roots::visit_all(sp, &mut verify_range);
    verify_range(link::heap_start(), space::old_top());
}

fn verify_range(mut next: u32, end: u32) {
    while next < end {
        let word = load(next);
        if is_pointer(word) && !is_sound(word) {
            exit::abort("error: the heap is corrupt\n");
        }
        next += if tag_of(word) == header::RAW {
            object_bytes(0, word)
        } else {
            WORD
        };
    }
}

/// Whether a pointer leads out of the nursery to an object of the shape that its tag promises.
fn is_sound(value: Value) -> bool {
    let address = payload_of(value);
    if !address.is_multiple_of(WORD) || !(STATIC_START..space::old_top()).contains(&address) {
        return false;
    }
    let kind = tag_of(load(address));
    let is_fixed = (header::FIXED..tag::PAIR).contains(&kind);
    match tag_of(value) {
        tag::VECTOR | tag::CONSTANT_VECTOR | tag::VALUES => kind == header::VECTOR,
        tag::BYTEVECTOR | tag::CONSTANT_BYTEVECTOR | tag::WIDE_TEXT | tag::BIGNUM => {
            kind == header::RAW
        }
        tag::STRING | tag::CONSTANT_STRING | tag::PROCEDURE | tag::RECORD | tag::FRAME => is_fixed,
        _ => !(header::VECTOR..tag::PAIR).contains(&kind),
    }
}
