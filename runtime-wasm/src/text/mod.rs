//! Strings, bytevectors and the written form of data. Scheme callers have checked every range.
#![cfg(feature = "module")]

mod address_map;
pub(crate) mod bytes;
mod case;
#[rustfmt::skip]
mod case_tables;
mod equal;
pub(crate) mod labels;
mod normalize;
pub(crate) mod print;
mod procedure_names;
mod strings;
pub(crate) mod token;
mod unicode;
pub(crate) mod utf8;

pub(crate) use equal::{are_equal, equal_parts};

use crate::heap::{Str, Text};
use crate::value::{Fixnum, Value, payload_of};

/// A count that is too large for memory stays so.
pub(crate) fn count(fixnum: Fixnum) -> usize {
    fixnum.min(u32::MAX.into()) as usize
}

/// Characters in the heap are always scalar values.
pub(crate) fn to_char(code: u32) -> char {
    char::from_u32(code).unwrap_or(char::REPLACEMENT_CHARACTER)
}

pub(crate) fn unbox_char(value: Value) -> char {
    to_char(payload_of(value))
}

pub(crate) fn text_range(string: &Str, start: Fixnum, end: Fixnum) -> Text<'_> {
    let range = start as usize..end as usize;
    match string.text() {
        Text::Narrow(text) => Text::Narrow(text.get(range).unwrap_or_default()),
        Text::Wide(text) => Text::Wide(text.get(range).unwrap_or_default()),
    }
}

fn chars(text: Text) -> impl Iterator<Item = char> {
    text.codes().map(to_char)
}
