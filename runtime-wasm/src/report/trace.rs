//! The source places that led to a failure, innermost first.

use super::records::{Failure, Frames, LibraryCall, Place};

/// How many places inside the library to search for the way out.
const MAX_LIBRARY_DEPTH: usize = 10_000;

/// Walks the places of inlined calls, then those of the next frame.
#[derive(Clone, Copy)]
pub struct Places {
    next: Option<Place>,
    frames: Frames,
}

impl Iterator for Places {
    type Item = Place;

    #[inline(never)]
    fn next(&mut self) -> Option<Place> {
        let place = self.next.or_else(|| self.frames.next_place())?;
        self.next = place.caller();
        Some(place)
    }
}

pub struct Trace {
    /// A place in the library procedure that the program called, if the failure is inside one
    /// that is known.
    entry: Option<Place>,
    /// The places of a tail call into the library, and then of the calls in progress.
    pub places: [Places; 2],
}

impl Trace {
    /// A tail call leaves no frame, so the latest one into the library is kept apart. It may be
    /// stale: it counts only if it names `who` or a procedure that is still running.
    pub fn new(failure: Failure, library_call: LibraryCall, frames: Frames, who: &[u8]) -> Trace {
        let tail_call = library_call.place();
        let is_tail_callee = |name| tail_call.is_some_and(|call| call.procedure() == name);
        let mut places = Places {
            next: failure.place(),
            frames,
        };
        let mut entry = None;
        let mut in_library = false;
        let mut after_tail_call = is_tail_callee(who);
        for _ in 0..MAX_LIBRARY_DEPTH {
            let mut rest = places;
            let Some(place) = rest.next().filter(|place| place.is_in_library()) else {
                break;
            };
            places = rest;
            in_library = true;
            let was_tail_called = is_tail_callee(place.procedure());
            if place.caller().is_some_and(|caller| !caller.is_in_library()) {
                entry = Some(place);
                // The program called this directly, so only a callback can have made the tail call.
                after_tail_call &= place.calls_back() && !was_tail_called;
                break;
            }
            after_tail_call |= was_tail_called;
        }
        let tail_call = tail_call.filter(|_| in_library && after_tail_call);
        let tail_places = Places {
            next: tail_call,
            frames: Frames::NONE,
        };
        Trace {
            entry: tail_call.or(entry),
            places: [tail_places, places],
        }
    }

    /// The procedure to blame in place of `who`, the operation whose check failed. That is the one
    /// that the program called, unless the failure may be that of a procedure passed to it.
    pub fn culprit(&self, who: &[u8]) -> Option<&'static [u8]> {
        let entry = self.entry?;
        let is_own_failure = !entry.calls_back() || entry.checks_with(who);
        Some(entry.procedure()).filter(|name| is_own_failure && !name.is_empty())
    }
}
