//! Strings to and from UTF-8.

use alloc::string::String;

use super::{bytes, chars, text_range, to_char};
use crate::heap::{Bytevector, Fresh, Str, Text, attempt};
use crate::value::{FALSE, Fixnum, Value};

#[inline(always)]
fn as_ascii(text: Text<'_>) -> Option<&[u8]> {
    match text {
        Text::Narrow(bytes) if bytes::is_ascii(bytes) => Some(bytes),
        _ => None,
    }
}

#[inline(never)]
pub fn encode_char(character: char, buffer: &mut [u8; 4]) -> &[u8] {
    character.encode_utf8(buffer).as_bytes()
}

/// Hands the text to `sink` in pieces, until that gives `None`.
pub fn encode(text: Text, mut sink: impl FnMut(&[u8]) -> Option<()>) -> Option<()> {
    match as_ascii(text) {
        Some(bytes) => sink(bytes),
        None => chars(text).try_for_each(|character| sink(encode_char(character, &mut [0; 4]))),
    }
}

/// A new string, with U+FFFD for whatever is not UTF-8.
#[inline(never)]
pub fn decode(mut bytes: &[u8]) -> Option<Str> {
    if bytes::is_ascii(bytes) {
        return Str::narrow(bytes::bytevector_of(bytes)?);
    }
    Str::from_codes(core::iter::from_fn(move || {
        let (character, length) = first_char(bytes, true)?;
        bytes = bytes.get(length..)?;
        Some(character.into())
    }))
}

/// The first character and its length in bytes. `None` if there is none, or if it is cut short
/// and more bytes may come. As many bytes as could start a character make one U+FFFD if they do not.
#[inline(always)]
pub fn first_char(bytes: &[u8], is_final: bool) -> Option<(char, usize)> {
    let lead = *bytes.first()?;
    if lead.is_ascii() {
        return Some((lead.into(), 1));
    }
    first_long_char(lead, bytes, is_final)
}

#[inline(never)]
fn first_long_char(lead: u8, bytes: &[u8], is_final: bool) -> Option<(char, usize)> {
    // The second byte's range rules out surrogates, needless length and what is past U+10FFFF.
    let mut allowed = match lead {
        ..0xC2 | 0xF5.. => return Some((char::REPLACEMENT_CHARACTER, 1)),
        0xE0 => 0xA0..0xC0,
        0xED => 0x80..0xA0,
        0xF0 => 0x90..0xC0,
        0xF4 => 0x80..0x90,
        _ => 0x80..0xC0,
    };
    let length = lead.leading_ones() as usize;
    let mut code = u32::from(lead & (0x7F >> length));
    for index in 1..length {
        match bytes.get(index) {
            Some(byte) if allowed.contains(byte) => code = code << 6 | u32::from(byte & 0x3F),
            None if !is_final => return None,
            _ => return Some((char::REPLACEMENT_CHARACTER, index)),
        }
        allowed = 0x80..0xC0;
    }
    Some((to_char(code), length))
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
    if bytes::is_ascii(bytes) {
        attempt(|| Str::narrow(bytes::bytevector_of(bytes)?))
    } else if core::str::from_utf8(bytes).is_ok() {
        attempt(|| decode(bytes))
    } else {
        FALSE
    }
}
