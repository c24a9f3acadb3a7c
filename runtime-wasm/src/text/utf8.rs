//! Strings to and from UTF-8.

use alloc::string::String;

use super::{bytes, chars, text_range};
use crate::heap::{Bytevector, Fresh, Str, Text, attempt};
use crate::value::{FALSE, Fixnum, Value};

fn as_ascii(text: Text<'_>) -> Option<&[u8]> {
    match text {
        Text::Narrow(bytes) if bytes.is_ascii() => Some(bytes),
        _ => None,
    }
}

/// Hands the text to `sink` in pieces, until that gives `None`.
pub fn encode(text: Text, mut sink: impl FnMut(&[u8]) -> Option<()>) -> Option<()> {
    match as_ascii(text) {
        Some(bytes) => sink(bytes),
        None => chars(text)
            .try_for_each(|character| sink(character.encode_utf8(&mut [0; 4]).as_bytes())),
    }
}

/// A new string, with U+FFFD for whatever is not UTF-8.
pub fn decode(bytes: &[u8]) -> Option<Str> {
    if bytes.is_ascii() {
        Str::narrow(bytes::bytevector_of(bytes)?)
    } else {
        Str::from_text(&String::from_utf8_lossy(bytes))
    }
}

/// The first character and its length in bytes. `None` if there is none, or if it is cut short
/// and more bytes may come.
pub fn first_char(bytes: &[u8], is_final: bool) -> Option<(char, usize)> {
    let lead = *bytes.first()?;
    if lead.is_ascii() {
        return Some((lead.into(), 1));
    }
    let head = &bytes[..bytes.len().min(lead.leading_ones() as usize)];
    match core::str::from_utf8(head) {
        Ok(text) => text.chars().next().map(|character| (character, head.len())),
        Err(error) => {
            let length = error.error_len().or(is_final.then_some(head.len()))?;
            Some((char::REPLACEMENT_CHARACTER, length))
        }
    }
}

pub fn to_string(text: Text) -> String {
    chars(text).collect()
}

#[unsafe(no_mangle)]
extern "C" fn string_to_utf8(string: Str, start: Fixnum, end: Fixnum) -> Value {
    attempt(|| {
        let text = text_range(&string, start, end);
        if let Some(ascii) = as_ascii(text) {
            return bytes::bytevector_of(ascii);
        }
        let length = chars(text).fold(0usize, |total, character| {
            total.saturating_add(character.len_utf8())
        });
        let mut result = Fresh::bytevector(length)?;
        let mut at = 0;
        for character in chars(text) {
            at += character.encode_utf8(&mut result[at..]).len();
        }
        Some(result)
    })
}

/// `#f` for bytes that are not UTF-8.
#[unsafe(no_mangle)]
extern "C" fn utf8_to_string(bytevector: Bytevector, start: Fixnum, end: Fixnum) -> Value {
    let bytes = bytes::range(&bytevector, start, end);
    if bytes.is_ascii() || core::str::from_utf8(bytes).is_ok() {
        attempt(|| decode(bytes))
    } else {
        FALSE
    }
}
