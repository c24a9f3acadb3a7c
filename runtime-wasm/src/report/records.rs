//! The records that the compiler leaves in static data, which never changes: places, failures and
//! their reasons. Each type here holds the address of such a record, and only reads within it.
//! The places of interpreted code are in the heap, where they stay put while the runtime runs.

use core::num::NonZeroU32;

use crate::heap::{Pair, aux, contents, slot};
use crate::layout::{Phrasing, STATIC_START, cell, failure, place, site};
use crate::memory::{load_u32, read, view};
use crate::value::{FALSE, Fixnum, NULL, Value, payload_of};

/// Empty for the address 0.
///
/// # Safety
///
/// Any other address is that of a text.
unsafe fn text_at(text: u32) -> &'static [u8] {
    // SAFETY: a text is its length and then its bytes.
    unsafe {
        match text {
            0 => &[],
            _ => view(text + 4, load_u32(text)),
        }
    }
}

/// # Safety
///
/// `field` is the address of a field that holds a text or 0.
unsafe fn text_in(field: u32) -> &'static [u8] {
    // SAFETY: promised by the caller.
    unsafe { text_at(load_u32(field)) }
}

#[derive(Clone, Copy)]
pub struct Place(NonZeroU32);

impl Place {
    /// # Safety
    ///
    /// `field` is the address of a field that holds a place or 0.
    unsafe fn in_field(field: u32) -> Option<Place> {
        // SAFETY: promised by the caller.
        NonZeroU32::new(unsafe { load_u32(field) }).map(Place)
    }

    #[inline(always)]
    fn field(self, offset: u32) -> u32 {
        assert!(offset <= place::CALLER);
        // SAFETY: a place has this field.
        unsafe { load_u32(self.0.get() + offset) }
    }

    pub fn procedure(self) -> &'static [u8] {
        let text = match self.field(place::PROCEDURE) {
            offset @ 1..STATIC_START => self.0.get() + offset,
            address => address,
        };
        // SAFETY: the field holds a text.
        unsafe { text_at(text) }
    }

    pub fn file(self) -> &'static [u8] {
        // SAFETY: the field holds a text.
        unsafe { text_in(self.0.get() + place::FILE) }
    }

    pub fn line_and_column(self) -> [u32; 2] {
        [self.field(place::LINE), self.field(place::COLUMN)]
    }

    pub fn caller(self) -> Option<Place> {
        // SAFETY: the field holds a place.
        unsafe { Place::in_field(self.0.get() + place::CALLER) }
    }

    pub fn is_in_library(self) -> bool {
        self.field(place::FILE) == 0
    }

    pub fn is_same_as(self, other: Place) -> bool {
        let agree = |field| self.field(field) == other.field(field);
        // Each unit has its own copy of a file's name.
        agree(place::LINE) && agree(place::COLUMN) && self.file().iter().eq(other.file())
    }

    pub fn is_library_entry(self) -> bool {
        self.is_in_library() && self.field(place::IS_ENTRY) != 0
    }
}

/// A check that has failed.
#[derive(Clone, Copy)]
#[repr(transparent)]
pub struct Failure(Fixnum);

impl Failure {
    pub fn place(self) -> Option<Place> {
        // SAFETY: the field holds a place.
        unsafe { Place::in_field(self.0 as u32 + failure::PLACE) }
    }

    /// `None` if the failure raises an object as it is.
    pub fn reason(self) -> Option<Reason> {
        // SAFETY: a failure has this field.
        NonZeroU32::new(unsafe { load_u32(self.0 as u32 + failure::REASON) }).map(Reason)
    }
}

#[derive(Clone, Copy)]
pub struct Reason(NonZeroU32);

impl Reason {
    pub fn who(self) -> &'static [u8] {
        // SAFETY: the field holds a text.
        unsafe { text_in(self.0.get() + failure::REASON_WHO) }
    }

    /// `None` if a runtime function has recorded the message and the irritant.
    pub fn message(self) -> Option<&'static [u8]> {
        let field = self.0.get() + failure::REASON_MESSAGE;
        // SAFETY: the field holds a text.
        unsafe { (load_u32(field) != 0).then(|| text_in(field)) }
    }

    pub fn irritants(self) -> usize {
        // SAFETY: a reason has this byte.
        unsafe { read::<u8>(self.0.get() + failure::REASON_IRRITANTS) }.into()
    }

    pub fn phrasing(self) -> Phrasing {
        // SAFETY: the compiler stores a `Phrasing` here.
        unsafe { read(self.0.get() + failure::REASON_PHRASING) }
    }

    /// Whether the first irritant is the name of the operation.
    pub fn has_computed_who(self) -> bool {
        // SAFETY: a reason has this byte.
        let flags: u8 = unsafe { read(self.0.get() + failure::REASON_FLAGS) };
        flags & failure::COMPUTED_WHO != 0
    }
}

/// What `cell::LIBRARY_CALL` and `cell::LIBRARY_CALL_SITE` held at a failure.
#[derive(Clone, Copy)]
pub struct LibraryCall {
    place: u32,
    site: u32,
}

impl LibraryCall {
    pub fn latest() -> LibraryCall {
        // SAFETY: these are cells.
        unsafe {
            LibraryCall {
                place: load_u32(cell::LIBRARY_CALL),
                site: load_u32(cell::LIBRARY_CALL_SITE),
            }
        }
    }

    /// From the pair in which `(schwa core errors)` keeps the two cells.
    pub(super) fn kept_in(pair: Pair) -> LibraryCall {
        LibraryCall {
            place: payload_of(pair.car()),
            site: payload_of(pair.cdr()),
        }
    }

    pub fn place(self) -> Option<Place> {
        NonZeroU32::new(self.place).map(Place)
    }

    /// The call's place, if it returns to the first of these frames.
    pub fn place_above(self, frames: Frames) -> Option<Place> {
        self.place().filter(|_| self.site == frames.site())
    }
}

/// A chain of sealed frames.
#[derive(Clone, Copy)]
#[repr(transparent)]
pub struct Frames(Value);

impl Frames {
    pub const NONE: Frames = Frames(NULL);

    /// Those beneath the shadow stack.
    pub fn sealed() -> Frames {
        // SAFETY: the cell holds a chain of frames.
        unsafe { read(cell::CONTINUATION) }
    }

    pub fn is_empty(self) -> bool {
        self.0 == NULL
    }

    /// The site of the first frame, or 0.
    fn site(self) -> u32 {
        // SAFETY: a frame's header holds its site.
        if self.is_empty() {
            0
        } else {
            unsafe { aux(self.0) }
        }
    }

    /// Takes off the first frame, and gives the place of its call site, if that has one.
    pub fn take(&mut self) -> Option<Option<Place>> {
        let site = NonZeroU32::new(self.site())?;
        let frame = self.0;
        // SAFETY: a frame's first slot is the next frame, a site has a place, and the interpreter
        // keeps only a place or `#f` in a slot that a place names.
        unsafe {
            self.0 = slot(frame, 0);
            Some(match Place::in_field(site.get() + site::PLACE) {
                Some(place) if place.is_in_library() && place.field(place::KEPT_IN_SLOT) != 0 => {
                    let kept = slot(frame, place.field(place::KEPT_IN_SLOT) as usize);
                    NonZeroU32::new(contents(kept))
                        .filter(|_| kept != FALSE)
                        .map(Place)
                }
                place => place,
            })
        }
    }
}
