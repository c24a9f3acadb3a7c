//! The report of a recursion that has filled the heap. It goes in the argument area, which a
//! dropped computation no longer needs, so it outlasts the collection that made it.

use super::records::{Frames, LibraryCall, Place};
use super::trace::Places;
use crate::heap::space::EXPLANATION_BYTES;
use crate::kinds::Kind;
use crate::layout::{ARGUMENTS, MAX_ARGUMENTS};
use crate::memory::{WORD, copy, view};
use crate::protocol::ERROR_EXIT_STATUS;
use crate::protocol::descriptor::STANDARD_ERROR;
use crate::text::print::Printer;
use crate::wasi;

/// How many places to search for those of the recursion, and how many of these to show.
const SEARCHED_PLACES: usize = 1000;
const SHOWN_PLACES: usize = 8;

/// `frames` lie within the recursion; there are none if something else has filled the heap. The
/// report shows one turn of it.
#[unsafe(no_mangle)]
extern "C" fn explain_exhaustion(frames: Frames) {
    if frames.is_empty() {
        return;
    }
    let mut out = Printer::default();
    out.put("error: out of memory: the recursion is too deep\n");
    if Kind::Place.exists() {
        put_one_turn(&mut out, frames);
    }
    let length = (out.text.len() as u32).min(MAX_ARGUMENTS * WORD);
    // SAFETY: the text and the area are this large, and no call is passing arguments.
    unsafe {
        copy(
            out.text.as_ptr().expose_provenance() as u32,
            ARGUMENTS,
            length,
        )
    };
    EXPLANATION_BYTES.set(length);
}

fn put_one_turn(out: &mut Printer, frames: Frames) {
    let mut first = None;
    let mut shown = 0;
    for place in places_of_recursion(frames).take(SEARCHED_PLACES) {
        if place.is_in_library() {
            continue;
        }
        if shown == SHOWN_PLACES || first.is_some_and(|first| place.is_same_as(first)) {
            break;
        }
        super::put_line(out, place, first.is_none(), 1);
        first.get_or_insert(place);
        shown += 1;
    }
}

/// A procedure that recurses by a tail call of `map` leaves only the library's frames.
fn places_of_recursion(frames: Frames) -> Places {
    let tail_call = LibraryCall::latest().place();
    let name = tail_call.map_or(&[][..], Place::procedure);
    let mut places = Places::new(None, frames).take(SEARCHED_PLACES);
    let is_in_recursion = places.clone().all(Place::is_in_library)
        || (!name.is_empty() && places.any(|place| place.procedure() == name));
    Places::new(tail_call.filter(|_| is_in_recursion), frames)
}

#[unsafe(no_mangle)]
extern "C" fn exit_if_explained() {
    let length = EXPLANATION_BYTES.get();
    if length > 0 {
        // SAFETY: `explain_exhaustion` left this many bytes there.
        wasi::write_all(STANDARD_ERROR, unsafe { view(ARGUMENTS, length) });
        wasi::proc_exit(ERROR_EXIT_STATUS);
    }
}
