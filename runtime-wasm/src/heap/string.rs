//! Strings: a character count around a body, which is narrow (Latin-1) or wide.

use super::fresh::{Fresh, two_words};
use super::object::{aux, contents, handles, set_slot, slot};
use crate::layout::header;
use crate::memory::{view, view_mut};
use crate::value::{Value, tag, tag_of};

handles! {
    Str: |kind| kind & !1 == tag::STRING;
}

impl Str {
    /// A mutable string of any characters.
    pub fn new(length: usize, wide: bool) -> Option<Str> {
        let body = if wide {
            Fresh::wide_text(length)?.into()
        } else {
            Fresh::bytevector(length)?.into()
        };
        // SAFETY: the body has this length.
        unsafe { Str::around(length, body) }
    }

    pub fn narrow(body: Fresh<u8>) -> Option<Str> {
        // SAFETY: the body has this length.
        unsafe { Str::around(body.len(), body.into()) }
    }

    pub fn wide(body: Fresh<u32>) -> Option<Str> {
        // SAFETY: the body has this length.
        unsafe { Str::around(body.len(), body.into()) }
    }

    /// # Safety
    ///
    /// The body is a bytevector or a wide text of `length` characters.
    unsafe fn around(length: usize, body: Value) -> Option<Str> {
        // SAFETY: a string is this header and such a body.
        unsafe { two_words(tag::STRING, header::fixed(1, length as u32), body).map(Str) }
    }

    pub fn from_latin1(text: &[u8]) -> Option<Str> {
        let mut body = Fresh::bytevector(text.len())?;
        body.copy_from_slice(text);
        Str::narrow(body)
    }

    /// Goes through the character codes twice.
    #[inline(always)]
    pub fn from_codes(codes: impl Iterator<Item = u32> + Clone) -> Option<Str> {
        let mut length = 0;
        let mut bits = 0;
        for code in codes.clone() {
            length += 1;
            bits |= code;
        }
        if bits > Text::MAX_NARROW {
            let mut body = Fresh::wide_text(length)?;
            body.iter_mut()
                .zip(codes)
                .for_each(|(slot, code)| *slot = code);
            Str::wide(body)
        } else {
            let mut body = Fresh::bytevector(length)?;
            body.iter_mut()
                .zip(codes)
                .for_each(|(slot, code)| *slot = code as u8);
            Str::narrow(body)
        }
    }

    #[inline(always)]
    pub fn length(self) -> usize {
        // SAFETY: a string has a header.
        unsafe { aux(self.0) as usize }
    }

    #[inline(always)]
    fn body(self) -> Value {
        // SAFETY: a string has one slot.
        unsafe { slot(self.0, 0) }
    }

    /// Where the characters start. They are padded to a whole word.
    #[inline(always)]
    pub fn address(self) -> u32 {
        contents(self.body())
    }

    #[inline(always)]
    pub fn is_wide(self) -> bool {
        tag_of(self.body()) == tag::WIDE_TEXT
    }

    #[inline(always)]
    pub fn text(&self) -> Text<'_> {
        let length = self.length() as u32;
        // SAFETY: the body holds this many characters, and whoever changes one rules out views.
        unsafe {
            if self.is_wide() {
                Text::Wide(view(self.address(), length))
            } else {
                Text::Narrow(view(self.address(), length))
            }
        }
    }

    /// # Safety
    ///
    /// The string is mutable, and no other view of it is live.
    #[inline(always)]
    pub unsafe fn text_mut(&mut self) -> TextMut<'_> {
        let length = self.length() as u32;
        // SAFETY: the body holds this many characters.
        unsafe {
            if self.is_wide() {
                TextMut::Wide(view_mut(self.address(), length))
            } else {
                TextMut::Narrow(view_mut(self.address(), length))
            }
        }
    }

    /// Gives the string a wide body, if it lacks one.
    ///
    /// # Safety
    ///
    /// The string is mutable.
    pub unsafe fn widen(self) -> Option<()> {
        if let Text::Narrow(text) = self.text() {
            let mut body = Fresh::wide_text(text.len())?;
            body.iter_mut()
                .zip(text)
                .for_each(|(slot, &code)| *slot = code.into());
            // SAFETY: the new body has the same length, and views of the old one stay good.
            unsafe { set_slot(self.0, 0, body.into()) };
        }
        Some(())
    }
}

/// The characters of a string.
#[derive(Clone, Copy)]
pub enum Text<'a> {
    Narrow(&'a [u8]),
    Wide(&'a [u32]),
}

pub enum TextMut<'a> {
    Narrow(&'a mut [u8]),
    Wide(&'a mut [u32]),
}

impl Text<'_> {
    /// The highest code that a narrow body holds.
    pub const MAX_NARROW: u32 = 0xFF;

    #[inline(always)]
    pub fn get(self, index: usize) -> Option<u32> {
        match self {
            Text::Narrow(text) => text.get(index).map(|&byte| u32::from(byte)),
            Text::Wide(text) => text.get(index).copied(),
        }
    }

    pub fn codes(self) -> impl Iterator<Item = u32> {
        (0..).map_while(move |index| self.get(index))
    }
}
