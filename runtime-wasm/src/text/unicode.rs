//! Character classes, on the tables of Rust's `core`, and case.

use alloc::string::String;

use super::{case, chars, text_range, to_char, unbox_char, utf8};
use crate::heap::{Str, Text, attempt};
use crate::value::{FALSE, Fixnum, Value, boolean};

/// Where each run of ten decimal digits (category Nd) starts, as of Unicode 17.
const ZEROS: [u32; 77] = [
    0x30, 0x660, 0x6F0, 0x7C0, 0x966, 0x9E6, 0xA66, 0xAE6, 0xB66, 0xBE6, 0xC66, 0xCE6, 0xD66,
    0xDE6, 0xE50, 0xED0, 0xF20, 0x1040, 0x1090, 0x17E0, 0x1810, 0x1946, 0x19D0, 0x1A80, 0x1A90,
    0x1B50, 0x1BB0, 0x1C40, 0x1C50, 0xA620, 0xA8D0, 0xA900, 0xA9D0, 0xA9F0, 0xAA50, 0xABF0, 0xFF10,
    0x104A0, 0x10D30, 0x10D40, 0x11066, 0x110F0, 0x11136, 0x111D0, 0x112F0, 0x11450, 0x114D0,
    0x11650, 0x116C0, 0x116D0, 0x116DA, 0x11730, 0x118E0, 0x11950, 0x11BF0, 0x11C50, 0x11D50,
    0x11DA0, 0x11DE0, 0x11F50, 0x16130, 0x16A60, 0x16AC0, 0x16B50, 0x16D70, 0x1CCF0, 0x1D7CE,
    0x1D7D8, 0x1D7E2, 0x1D7EC, 0x1D7F6, 0x1E140, 0x1E2F0, 0x1E4F0, 0x1E5F1, 0x1E950, 0x1FBF0,
];

/// `case` has only the full mappings. Where one is longer than a character, the simple mapping
/// is the identity, but for the Greek letters with a subscript iota.
fn upcase(character: char) -> char {
    let mut full = case::to_upper(character);
    match u32::from(character) {
        _ if full.length == 1 => full.next().unwrap_or(character),
        code @ 0x1F80..=0x1FAF => to_char(code | 8),
        code @ (0x1FB3 | 0x1FC3 | 0x1FF3) => to_char(code + 9),
        _ => character,
    }
}

fn downcase(character: char) -> char {
    case::to_lower(character).next().unwrap_or(character)
}

fn foldcase(character: char) -> char {
    match character {
        'İ' | 'ı' => character,
        // Cherokee folds to its capitals, which were encoded first.
        '\u{13A0}'..='\u{13FD}' | '\u{AB70}'..='\u{ABBF}' => upcase(character),
        _ => downcase(upcase(character)),
    }
}

/// Full case folding.
pub fn fold(characters: impl Iterator<Item = char>) -> String {
    let mut folded = String::new();
    for character in characters {
        if character.is_ascii() || character == 'ı' {
            folded.push(character.to_ascii_lowercase());
        } else {
            for lower in case::to_lower(character) {
                case::to_upper(lower).for_each(|upper| folded.push(foldcase(upper)));
            }
        }
    }
    folded
}

macro_rules! char_functions {
    ($($name:ident: $box:path, $function:path;)*) => {$(
        #[unsafe(no_mangle)]
        extern "C" fn $name(character: Value) -> Value {
            $box($function(unbox_char(character)))
        }
    )*};
}

char_functions! {
    is_char_alphabetic: boolean, char::is_alphabetic;
    is_char_whitespace: boolean, char::is_whitespace;
    is_char_upper_case: boolean, char::is_uppercase;
    is_char_lower_case: boolean, char::is_lowercase;
    char_upcase: Value::from, upcase;
    char_downcase: Value::from, downcase;
    char_foldcase: Value::from, foldcase;
}

#[unsafe(no_mangle)]
extern "C" fn digit_value(character: Value) -> Value {
    let code = u32::from(unbox_char(character));
    let zero = ZEROS[..ZEROS.partition_point(|&zero| zero <= code)].last();
    zero.map(|zero| code - zero)
        .filter(|&digit| digit < 10)
        .map_or(FALSE, Value::from)
}

#[unsafe(no_mangle)]
extern "C" fn string_upcase(string: Str, start: Fixnum, end: Fixnum) -> Value {
    let text = utf8::to_string(text_range(&string, start, end));
    attempt(|| utf8::decode(case::text_to_upper(&text).as_bytes()))
}

#[unsafe(no_mangle)]
extern "C" fn string_downcase(string: Str, start: Fixnum, end: Fixnum) -> Value {
    let text = utf8::to_string(text_range(&string, start, end));
    attempt(|| utf8::decode(case::text_to_lower(&text).as_bytes()))
}

#[unsafe(no_mangle)]
extern "C" fn string_foldcase(string: Str, start: Fixnum, end: Fixnum) -> Value {
    attempt(|| utf8::decode(fold(chars(text_range(&string, start, end))).as_bytes()))
}

#[unsafe(no_mangle)]
extern "C" fn string_compare_folded(a: Str, b: Str) -> Fixnum {
    let order = match (a.text(), b.text()) {
        (Text::Narrow(a), Text::Narrow(b)) if a.is_ascii() && b.is_ascii() => a
            .iter()
            .map(u8::to_ascii_lowercase)
            .cmp(b.iter().map(u8::to_ascii_lowercase)),
        (a, b) => fold(chars(a)).cmp(&fold(chars(b))),
    };
    order as Fixnum
}
