//! Making, changing and comparing strings. A wide body may hold only narrow characters, so
//! nothing here draws a conclusion from the width alone.

use core::cmp::Ordering;

use super::{bytes, count, text_range};
use crate::heap::{
    self, Text, attempt, bytes_mut, car, cdr, length, new_string, string_body, wide_chars_mut,
};
use crate::layout::{NULL, VOID, Value, payload_of, tag, tag_of};

const MAX_NARROW: u32 = 0xFF;

#[inline(always)]
fn is_wide(string: Value) -> bool {
    tag_of(string_body(string)) == tag::WIDE_TEXT
}

fn needs_wide(text: Text) -> bool {
    matches!(text, Text::Wide(codes) if codes.iter().any(|&code| code > MAX_NARROW))
}

/// Stores text in a body that is wide enough for it.
fn store(body: Value, at: usize, text: Text) {
    match (tag_of(body) == tag::WIDE_TEXT, text) {
        (false, Text::Narrow(text)) => bytes::copy(&mut bytes_mut(body)[at..], text),
        (false, Text::Wide(text)) => {
            bytes_mut(body)[at..]
                .iter_mut()
                .zip(text)
                .for_each(|(slot, &code)| *slot = code as u8);
        }
        (true, Text::Narrow(text)) => {
            wide_chars_mut(body)[at..]
                .iter_mut()
                .zip(text)
                .for_each(|(slot, &code)| *slot = code.into());
        }
        (true, Text::Wide(text)) => wide_chars_mut(body)[at..][..text.len()].copy_from_slice(text),
    }
}

fn widen(string: Value) -> Option<()> {
    if !is_wide(string) {
        let body = heap::new_raw(tag::WIDE_TEXT, length(string).saturating_mul(4))?;
        store(body, 0, Text::of(string));
        heap::set_slot(string, 0, body);
    }
    Some(())
}

fn elements(list: Value) -> impl Iterator<Item = Value> + Clone {
    let present = |list| Some(list).filter(|&list| list != NULL);
    core::iter::successors(present(list), move |&pair| present(cdr(pair))).map(car)
}

fn concatenate(strings: impl Iterator<Item = Value> + Clone) -> Option<Value> {
    let (total, wide) = strings
        .clone()
        .fold((0usize, false), |(total, wide), string| {
            (
                total.saturating_add(length(string)),
                wide || is_wide(string),
            )
        });
    let result = new_string(total, wide)?;
    let mut at = 0;
    for string in strings {
        store(string_body(result), at, Text::of(string));
        at += length(string);
    }
    Some(result)
}

#[inline(always)]
pub fn compare(a: Value, b: Value) -> Ordering {
    if is_wide(a) || is_wide(b) {
        return compare_wide(a, b);
    }
    // Bodies are padded to whole words, so the last may be read whole.
    let [first, second] = [a, b].map(|string| payload_of(string_body(string)) + 8);
    let (shared, mut offset) = (length(a).min(length(b)) as u32, 0);
    while offset < shared {
        let (x, y) = (heap::load(first + offset), heap::load(second + offset));
        if x != y {
            let byte = (x ^ y).trailing_zeros() / 8;
            if offset + byte < shared {
                return ((x >> (8 * byte)) as u8).cmp(&((y >> (8 * byte)) as u8));
            }
        }
        offset += 8;
    }
    length(a).cmp(&length(b))
}

#[inline(never)]
fn compare_wide(a: Value, b: Value) -> Ordering {
    Text::of(a).codes().cmp(Text::of(b).codes())
}

#[unsafe(no_mangle)]
extern "C" fn make_string(length: Value, fill: Value) -> Value {
    attempt(|| {
        let string = new_string(count(length), payload_of(fill) > MAX_NARROW)?;
        string_fill(string, fill, 0, length);
        Some(string)
    })
}

#[unsafe(no_mangle)]
extern "C" fn string_fill(string: Value, fill: Value, start: Value, end: Value) -> Value {
    attempt(|| {
        let (code, range) = (payload_of(fill), start as usize..end as usize);
        if code > MAX_NARROW || is_wide(string) {
            widen(string)?;
            wide_chars_mut(string_body(string))[range].fill(code);
        } else if let [only] = &mut bytes_mut(string_body(string))[range.clone()] {
            *only = code as u8;
        } else {
            bytes_mut(string_body(string))[range].fill(code as u8);
        }
        Some(VOID)
    })
}

#[unsafe(no_mangle)]
extern "C" fn string_set_wide(string: Value, index: Value, character: Value) -> Value {
    string_fill(string, character, index, index + 1)
}

#[unsafe(no_mangle)]
extern "C" fn substring(string: Value, start: Value, end: Value) -> Value {
    attempt(|| {
        let text = text_range(string, start, end);
        let result = new_string((end - start) as usize, needs_wide(text))?;
        store(string_body(result), 0, text);
        Some(result)
    })
}

#[unsafe(no_mangle)]
extern "C" fn string_append(a: Value, b: Value) -> Value {
    attempt(|| concatenate([a, b].into_iter()))
}

#[unsafe(no_mangle)]
extern "C" fn string_concatenate(strings: Value) -> Value {
    attempt(|| concatenate(elements(strings)))
}

#[unsafe(no_mangle)]
extern "C" fn list_to_string(chars: Value) -> Value {
    attempt(|| {
        let codes = elements(chars).map(payload_of);
        let (total, bits) = codes
            .clone()
            .fold((0, 0), |(total, bits), code| (total + 1, bits | code));
        let string = new_string(total, bits > MAX_NARROW)?;
        let body = string_body(string);
        if bits > MAX_NARROW {
            wide_chars_mut(body)
                .iter_mut()
                .zip(codes)
                .for_each(|(slot, code)| *slot = code);
        } else {
            bytes_mut(body)
                .iter_mut()
                .zip(codes)
                .for_each(|(slot, code)| *slot = code as u8);
        }
        Some(string)
    })
}

#[unsafe(no_mangle)]
extern "C" fn string_copy(
    target: Value,
    at: Value,
    source: Value,
    start: Value,
    end: Value,
) -> Value {
    attempt(|| {
        if target == source {
            let unit = if is_wide(target) { 4 } else { 1 };
            let from = start as usize * unit..end as usize * unit;
            bytes_mut(string_body(target)).copy_within(from, at as usize * unit);
        } else {
            let text = text_range(source, start, end);
            if needs_wide(text) {
                widen(target)?;
            }
            store(string_body(target), at as usize, text);
        }
        Some(VOID)
    })
}

#[unsafe(no_mangle)]
extern "C" fn string_compare(a: Value, b: Value) -> Value {
    compare(a, b) as Value
}
