//! Making, changing and comparing strings. A wide body may hold only narrow characters, so
//! nothing here draws a conclusion from the width alone.
//!
//! # Safety
//!
//! The `unsafe` functions need a target that is mutable, and that has no view but through `source`.

use core::cmp::Ordering;

use super::{bytes, count, text_range};
use crate::heap::{Str, Text, TextMut, attempt, list_elements};
use crate::memory::{WORD, load};
use crate::value::{Fixnum, VOID, Value, payload_of};

fn needs_wide(text: Text) -> bool {
    matches!(text, Text::Wide(codes) if codes.iter().any(|&code| code > Text::MAX_NARROW))
}

/// Stores text from another string in one that is wide enough for it.
unsafe fn store(mut target: Str, at: usize, text: Text) {
    // SAFETY: promised by the caller.
    match (unsafe { target.text_mut() }, text) {
        (TextMut::Narrow(body), Text::Narrow(text)) => bytes::copy(&mut body[at..], text),
        (TextMut::Narrow(body), Text::Wide(text)) => {
            for (slot, &code) in body[at..].iter_mut().zip(text) {
                *slot = code as u8;
            }
        }
        (TextMut::Wide(body), Text::Narrow(text)) => {
            for (slot, &code) in body[at..].iter_mut().zip(text) {
                *slot = code.into();
            }
        }
        (TextMut::Wide(body), Text::Wide(text)) => body[at..][..text.len()].copy_from_slice(text),
    }
}

fn concatenate(strings: impl Iterator<Item = Str> + Clone) -> Option<Str> {
    let mut total = 0_usize;
    let mut wide = false;
    for string in strings.clone() {
        total = total.saturating_add(string.length());
        wide |= string.is_wide();
    }
    let result = Str::new(total, wide)?;
    let mut at = 0;
    for string in strings {
        // SAFETY: the result is new.
        unsafe { store(result, at, string.text()) };
        at += string.length();
    }
    Some(result)
}

#[inline(always)]
pub fn compare(a: Str, b: Str) -> Ordering {
    if a.is_wide() || b.is_wide() {
        return compare_wide(a, b);
    }
    let shared = a.length().min(b.length()) as u32;
    let mut offset = 0;
    while offset < shared {
        // SAFETY: bodies are padded to whole words, so the last may be read whole.
        let (x, y) = unsafe { (load(a.address() + offset), load(b.address() + offset)) };
        if x != y {
            let byte = (x ^ y).trailing_zeros() / 8;
            if offset + byte < shared {
                return ((x >> (8 * byte)) as u8).cmp(&((y >> (8 * byte)) as u8));
            }
        }
        offset += WORD;
    }
    a.length().cmp(&b.length())
}

#[inline(never)]
fn compare_wide(a: Str, b: Str) -> Ordering {
    a.text().codes().cmp(b.text().codes())
}

#[unsafe(no_mangle)]
extern "C" fn make_string(length: Fixnum, fill: Value) -> Value {
    attempt(|| {
        let string = Str::new(count(length), payload_of(fill) > Text::MAX_NARROW)?;
        // SAFETY: the string is new.
        unsafe { string_fill(string, fill, 0, length) };
        Some(string)
    })
}

#[unsafe(no_mangle)]
unsafe extern "C" fn string_fill(
    mut target: Str,
    fill: Value,
    start: Fixnum,
    end: Fixnum,
) -> Value {
    let code = payload_of(fill);
    let range = start as usize..end as usize;
    attempt(|| {
        if code > Text::MAX_NARROW {
            // SAFETY: promised by the caller.
            unsafe { target.widen()? };
        }
        // SAFETY: promised by the caller.
        match unsafe { target.text_mut() } {
            TextMut::Wide(body) => body[range].fill(code),
            // A bulk fill is a call into the engine, which one character can do without.
            TextMut::Narrow(body) => match &mut body[range] {
                [only] => *only = code as u8,
                several => several.fill(code as u8),
            },
        }
        Some(VOID)
    })
}

#[unsafe(no_mangle)]
unsafe extern "C" fn string_set_wide(target: Str, index: Fixnum, character: Value) -> Value {
    // SAFETY: promised by the caller.
    unsafe { string_fill(target, character, index, index + 1) }
}

#[unsafe(no_mangle)]
extern "C" fn substring(string: Str, start: Fixnum, end: Fixnum) -> Value {
    attempt(|| {
        let text = text_range(&string, start, end);
        let result = Str::new((end - start) as usize, needs_wide(text))?;
        // SAFETY: the result is new.
        unsafe { store(result, 0, text) };
        Some(result)
    })
}

#[unsafe(no_mangle)]
extern "C" fn string_append(a: Str, b: Str) -> Value {
    attempt(|| concatenate([a, b].into_iter()))
}

#[unsafe(no_mangle)]
extern "C" fn string_concatenate(strings: Value) -> Value {
    attempt(|| concatenate(list_elements(strings).map_while(Str::of)))
}

#[unsafe(no_mangle)]
extern "C" fn list_to_string(chars: Value) -> Value {
    attempt(|| Str::from_codes(list_elements(chars).map(payload_of)))
}

#[unsafe(no_mangle)]
unsafe extern "C" fn string_copy(
    mut target: Str,
    at: Fixnum,
    source: Str,
    start: Fixnum,
    end: Fixnum,
) -> Value {
    if target == source {
        let range = start as usize..end as usize;
        // SAFETY: the source is not viewed.
        match unsafe { target.text_mut() } {
            TextMut::Narrow(body) => body.copy_within(range, at as usize),
            TextMut::Wide(body) => body.copy_within(range, at as usize),
        }
        return VOID;
    }
    let text = text_range(&source, start, end);
    // SAFETY: the source is another string.
    attempt(|| unsafe {
        if needs_wide(text) {
            target.widen()?;
        }
        store(target, at as usize, text);
        Some(VOID)
    })
}

#[unsafe(no_mangle)]
extern "C" fn string_compare(a: Str, b: Str) -> Fixnum {
    compare(a, b) as Fixnum
}
