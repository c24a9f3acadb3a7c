//! Unicode's normal forms and general categories, whose tables only their callers link.

use alloc::string::String;

use unicode_normalization::UnicodeNormalization;
use unicode_properties::UnicodeGeneralCategory;

use super::{chars, unbox_char};
use crate::heap::{Str, attempt};
use crate::value::{Fixnum, TRUE, Value};

#[unsafe(no_mangle)]
extern "C" fn char_category(character: Value) -> Fixnum {
    unbox_char(character).general_category() as Fixnum
}

#[unsafe(no_mangle)]
extern "C" fn string_normalize(string: Str, is_compatibility: Value, composes: Value) -> Value {
    let characters = chars(string.text());
    let normal: String = match (is_compatibility == TRUE, composes == TRUE) {
        (false, false) => characters.nfd().collect(),
        (false, true) => characters.nfc().collect(),
        (true, false) => characters.nfkd().collect(),
        (true, true) => characters.nfkc().collect(),
    };
    attempt(|| super::utf8::decode(normal.as_bytes()))
}
