//! The collector's stress mode: after every minor collection it poisons the nursery, and now and
//! then it checks the heap and moves the old space too. It also checks the runtime's functions that
//! are declared not to allocate. Only a stressed module links it.

use super::{collect, roots};
use crate::heap::space::{self, object_bytes};
use crate::kinds::Kind;
use crate::layout::*;
use crate::memory::{self, Global, WORD, link, load};
use crate::protocol::descriptor::STANDARD_ERROR;
use crate::wasi;

/// A pointer to the very end of memory, so that following it traps.
const POISON: Value = tagged(tag::PAIR, u32::MAX - 2 * WORD + 1);

static COLLECTIONS_TO_SKIP: Global<u32> = Global::new(0);

#[unsafe(no_mangle)]
pub unsafe extern "C" fn stress_heap(sp: u32) {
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
    COLLECTIONS_TO_SKIP.set(16 + space::old_bytes() / 256);
}

/// The heap pointer and the top of the old space.
static LEVELS: Global<(u32, u32)> = Global::new((0, 0));

/// Comes before each call of a function that is declared not to allocate.
#[unsafe(no_mangle)]
extern "C" fn stress_note_levels() {
    LEVELS.set((link::heap_pointer(), space::old_top()));
}

/// Comes after it. `name` is the address of a text in static data.
#[unsafe(no_mangle)]
unsafe extern "C" fn stress_check_levels(name: u32) {
    let (pointer, old_top) = LEVELS.get();
    // The write barrier may move the pointer, to ask for a collection.
    let unmoved = [pointer, space::REQUESTING_POINTER].contains(&link::heap_pointer());
    if unmoved && space::old_top() == old_top {
        return;
    }
    link::weak_flush_all();
    wasi::write_all(STANDARD_ERROR, b"error: the runtime's ");
    wasi::write_all(
        STANDARD_ERROR,
        memory::view(name + 4, memory::load_u32(name)),
    );
    wasi::abort(" left objects in the heap, but its primitive is declared not to allocate\n");
}

unsafe fn poison(start: u32, end: u32) {
    memory::view_mut(start, (end - start) / WORD).fill(POISON);
}

unsafe fn verify(sp: u32) {
    roots::visit_all(sp, &mut |start, end| verify_range(start, end));
    verify_range(link::heap_start(), space::old_top());
}

unsafe fn verify_range(mut next: u32, end: u32) {
    while next < end {
        let word = load(next);
        if is_pointer(word) && !is_sound(word) {
            wasi::abort("error: the heap is corrupt\n");
        }
        if !is_expected(word) {
            wasi::abort("error: an object was made of a kind that the linker left out\n");
        }
        next += if tag_of(word) == header::RAW {
            object_bytes(0, word)
        } else {
            WORD
        };
    }
}

/// Whether the linker knew that a value of this kind could be made.
fn is_expected(value: Value) -> bool {
    if is_flonum(value) {
        return Kind::Flonum.exists();
    }
    // A call that waits for a poll keeps its arguments in pairs that no program sees.
    Kind::of_tag(tag_of(value)).is_none_or(|kind| kind == Kind::Pair || kind.exists())
}

/// Whether a pointer leads out of the nursery to an object of the shape that its tag promises.
unsafe fn is_sound(value: Value) -> bool {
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
        tag::NUMERIC_VECTOR..=tag::LAST_NUMERIC_VECTOR => kind == header::RAW,
        tag::STRING | tag::CONSTANT_STRING | tag::PROCEDURE | tag::RECORD | tag::FRAME => is_fixed,
        _ => !(header::VECTOR..tag::PAIR).contains(&kind),
    }
}
