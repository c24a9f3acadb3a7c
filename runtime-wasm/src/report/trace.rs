//! The source places that led to a failure, innermost first.

use super::records::{Failure, Frames, LibraryCall, Place};
use crate::kinds::Kind;

/// How many frames inside the library to search for the way out.
const MAX_LIBRARY_DEPTH: usize = 10_000;

/// Walks the places of inlined calls, then those of the next frame.
#[derive(Clone, Copy)]
pub struct Places {
    next: Option<Place>,
    frames: Frames,
}

impl Places {
    pub fn new(next: Option<Place>, frames: Frames) -> Places {
        Places { next, frames }
    }
}

impl Iterator for Places {
    type Item = Place;

    #[inline(never)]
    fn next(&mut self) -> Option<Place> {
        loop {
            if let Some(place) = self.next {
                self.next = place.caller();
                return Some(place);
            }
            self.next = self.frames.take()?;
        }
    }
}

pub struct Trace {
    /// Where the library was last entered, if the failure is inside it.
    entry: Option<Place>,
    /// The places of a tail call into the library, and then of the calls in progress.
    pub places: [Places; 2],
}

impl Trace {
    /// Where nothing has failed.
    pub fn of(frames: Frames) -> Trace {
        Trace {
            entry: None,
            places: [Places::new(None, Frames::NONE), Places::new(None, frames)],
        }
    }

    /// Goes outward from the failure until it leaves the library. A tail call leaves no frame, so
    /// the latest one into the library is kept apart, and counts where the frame beneath it is met.
    pub fn new(failure: Failure, library_call: LibraryCall, frames: Frames) -> Trace {
        if !Kind::Place.exists() {
            return Trace {
                entry: None,
                places: [Places::new(None, Frames::NONE); 2],
            };
        }
        let mut place = failure.place();
        let mut outer = frames;
        let mut tail_call = None;
        for _ in 0..MAX_LIBRARY_DEPTH {
            if place.is_some_and(|place| !place.is_in_library() || place.is_library_entry()) {
                break;
            }
            tail_call = library_call.place_above(outer);
            match outer.take() {
                Some(next) if tail_call.is_none() => place = next,
                _ => break,
            }
        }
        Trace {
            entry: tail_call.or(place).filter(|place| place.is_library_entry()),
            places: [
                Places::new(tail_call, Frames::NONE),
                Places::new(failure.place(), frames),
            ],
        }
    }

    /// The procedure to blame in place of the operation whose check failed.
    pub fn culprit(&self) -> Option<&'static [u8]> {
        let entry = self.entry.filter(|_| Kind::Place.exists())?;
        Some(entry.procedure()).filter(|name| !name.is_empty())
    }
}
