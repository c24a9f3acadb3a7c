//! The source places that led to a failure, innermost first.

use crate::heap::{self, load_u32, slot};
use crate::layout::{NULL, Value, failure, place, site};

/// A text in static data; empty for the address 0.
pub fn text_at(address: u32) -> &'static [u8] {
    if address == 0 {
        &[]
    } else {
        static_bytes(address + 4, load_u32(address))
    }
}

pub fn static_bytes(address: u32, length: u32) -> &'static [u8] {
    // SAFETY: callers name text in a module's static data, which never changes.
    unsafe {
        core::slice::from_raw_parts(
            core::ptr::with_exposed_provenance(address as usize),
            length as usize,
        )
    }
}

#[derive(Clone, Copy)]
pub struct Place(u32);

impl Place {
    fn at(address: u32) -> Option<Place> {
        (address != 0).then_some(Place(address))
    }

    pub fn field(self, offset: u32) -> u32 {
        load_u32(self.0 + offset)
    }

    pub fn procedure(self) -> &'static [u8] {
        text_at(self.field(place::PROCEDURE))
    }

    pub fn is_in_library(self) -> bool {
        self.field(place::FILE) == 0
    }

    pub fn is_same_as(self, other: Place) -> bool {
        [place::FILE, place::LINE, place::COLUMN]
            .iter()
            .all(|&field| self.field(field) == other.field(field))
    }

    fn caller(self) -> Option<Place> {
        Place::at(self.field(place::CALLER))
    }
}

/// Walks the places of inlined calls, then those of the next frame.
#[derive(Clone, Copy)]
pub struct Places {
    next: Option<Place>,
    frames: Value,
}

impl Iterator for Places {
    type Item = Place;

    #[inline(never)]
    fn next(&mut self) -> Option<Place> {
        while self.next.is_none() && self.frames != NULL {
            self.next = Place::at(load_u32(heap::length(self.frames) as u32 + site::PLACE));
            self.frames = slot(self.frames, 0);
        }
        let place = self.next?;
        self.next = place.caller();
        Some(place)
    }
}

pub struct Trace {
    /// The library procedure that the program called, if the failure is inside one that is known.
    pub entry: &'static [u8],
    /// The places of a tail call into the library, and then of the calls in progress.
    pub places: [Places; 2],
}

/// How many places inside the library to search for the way out.
const MAX_LIBRARY_DEPTH: usize = 10_000;

impl Trace {
    /// A tail call leaves no frame, so the latest one into the library is kept apart. It may be
    /// stale: it counts only if it names `who` or a procedure that is still running.
    pub fn new(failure: Value, library_call: Value, frames: Value, who: &[u8]) -> Trace {
        let mut places = Places {
            next: Place::at(load_u32(failure as u32 + failure::PLACE)),
            frames,
        };
        let tail_call = Place::at(library_call as u32);
        let is_tail_callee = |name| tail_call.is_some_and(|call| call.procedure() == name);
        let (mut entry, mut in_library, mut after_tail_call): (&[u8], _, _) =
            (&[], false, is_tail_callee(who));
        for _ in 0..MAX_LIBRARY_DEPTH {
            let mut rest = places;
            let Some(place) = rest.next().filter(|place| place.is_in_library()) else {
                break;
            };
            (places, in_library) = (rest, true);
            if place.caller().is_some_and(|caller| !caller.is_in_library()) {
                entry = place.procedure();
                // A direct call, unless its callback made the tail call.
                after_tail_call &= !is_tail_callee(entry) && calls_back(entry);
                break;
            }
            after_tail_call |= is_tail_callee(place.procedure());
        }
        let tail_call = tail_call.filter(|_| in_library && after_tail_call);
        Trace {
            entry: tail_call.map_or(entry, Place::procedure),
            places: [
                Places {
                    next: tail_call,
                    frames: NULL,
                },
                places,
            ],
        }
    }
}

pub fn contains(text: &[u8], part: &[u8]) -> bool {
    (0..text.len()).any(|start| text[start..].starts_with(part))
}

/// Whether a library procedure of this name is likely to call one that it was given, whose
/// failures are then not its own.
pub fn calls_back(name: &[u8]) -> bool {
    let parts = b"% map for-each fold apply call with- wind sort merge reduce filter force try";
    parts
        .split(|&byte| byte == b' ')
        .any(|part| contains(name, part))
}
