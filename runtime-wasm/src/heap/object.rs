//! Making and reading objects. Nothing here checks a type or an index: the primitive table or the
//! Scheme caller has done that.

use super::memory::{WORD, fill_words, load, load_u32, store, view, view_mut};
use super::remembered::remember;
use super::space::{allocate, is_young};
use crate::layout::*;

/// A raw object whose bytes are uninitialized, but for the padding, which is zero.
pub fn new_raw(tag: u32, bytes: usize) -> Option<Value> {
    let words = (bytes as u32).div_ceil(WORD);
    let address = allocate(words + 1)?;
    store(address + words * WORD, 0);
    store(address, header::raw(bytes as u32));
    Some(tagged(tag, address))
}

pub fn new_bytevector(contents: &[u8]) -> Option<Value> {
    let object = new_raw(tag::BYTEVECTOR, contents.len())?;
    bytes_mut(object).copy_from_slice(contents);
    Some(object)
}

/// A pair, ratnum or compnum.
pub fn new_two_words(tag: u32, first: Value, second: Value) -> Option<Value> {
    let address = allocate(2)?;
    store(address, first);
    store(address + WORD, second);
    Some(tagged(tag, address))
}

pub fn cons(car: Value, cdr: Value) -> Option<Value> {
    new_two_words(tag::PAIR, car, cdr)
}

pub fn new_vector(length: usize, fill: Value) -> Option<Value> {
    let address = allocate((length as u32).saturating_add(1))?;
    store(address, header::vector(length as u32));
    fill_words(address + WORD, length as u32, fill);
    Some(tagged(tag::VECTOR, address))
}

/// A mutable string of `length` characters around a `BYTEVECTOR` of Latin-1 or a `WIDE_TEXT`.
pub fn string_around(length: usize, body: Value) -> Option<Value> {
    new_two_words(tag::STRING, header::fixed(1, length as u32), body)
}

/// A mutable string whose characters are uninitialized.
pub fn new_string(length: usize, wide: bool) -> Option<Value> {
    let body = if wide {
        new_raw(tag::WIDE_TEXT, length.saturating_mul(4))
    } else {
        new_raw(tag::BYTEVECTOR, length)
    };
    string_around(length, body?)
}

pub fn string_from_latin1(text: &[u8]) -> Option<Value> {
    string_around(text.len(), new_bytevector(text)?)
}

pub fn string_from_str(text: &str) -> Option<Value> {
    let (length, widest) = text
        .chars()
        .fold((0, '\0'), |(length, widest), c| (length + 1, widest.max(c)));
    let wide = widest > '\u{FF}';
    let string = new_string(length, wide)?;
    let body = string_body(string);
    if wide {
        wide_chars_mut(body)
            .iter_mut()
            .zip(text.chars())
            .for_each(|(slot, c)| *slot = c as u32);
    } else {
        bytes_mut(body)
            .iter_mut()
            .zip(text.chars())
            .for_each(|(slot, c)| *slot = c as u8);
    }
    Some(string)
}

/// The low half of the header: a count of elements, bytes or characters.
#[inline(always)]
pub fn length(object: Value) -> usize {
    load_u32(payload_of(object)) as usize
}

#[inline(always)]
fn contents(object: Value) -> u32 {
    payload_of(object) + WORD
}

/// The bytes of any raw object.
#[inline(always)]
pub fn bytes<'a>(object: Value) -> &'a [u8] {
    view(contents(object), length(object) as u32)
}

#[inline(always)]
pub fn bytes_mut<'a>(object: Value) -> &'a mut [u8] {
    view_mut(contents(object), length(object) as u32)
}

/// A raw object as 64-bit words: for a bignum, its sign and then its limbs.
#[inline(always)]
pub fn words<'a>(object: Value) -> &'a [u64] {
    view(contents(object), length(object) as u32 / WORD)
}

#[inline(always)]
pub fn words_mut<'a>(object: Value) -> &'a mut [u64] {
    view_mut(contents(object), length(object) as u32 / WORD)
}

#[inline(always)]
pub fn wide_chars<'a>(body: Value) -> &'a [u32] {
    view(contents(body), length(body) as u32 / 4)
}

#[inline(always)]
pub fn wide_chars_mut<'a>(body: Value) -> &'a mut [u32] {
    view_mut(contents(body), length(body) as u32 / 4)
}

/// Shortens a raw object, such as a result that needed fewer limbs than it might have.
pub fn shrink_raw(object: Value, bytes: usize) {
    let (old, new) = (
        (length(object) as u32).next_multiple_of(WORD),
        (bytes as u32).next_multiple_of(WORD),
    );
    store(payload_of(object), header::raw(bytes as u32));
    if new < old {
        // The collector reads the old space in order, so the gap has to be an object too.
        store(contents(object) + new, header::raw(old - new - WORD));
    }
}

#[inline(always)]
pub fn elements<'a>(vector: Value) -> &'a [Value] {
    view(contents(vector), length(vector) as u32)
}

/// For filling in a vector that this same call made, which needs no write barrier.
#[inline(always)]
pub fn fresh_elements<'a>(vector: Value) -> &'a mut [Value] {
    view_mut(contents(vector), length(vector) as u32)
}

/// Also the first word of a ratnum or compnum.
#[inline(always)]
pub fn car(pair: Value) -> Value {
    load(payload_of(pair))
}

#[inline(always)]
pub fn cdr(pair: Value) -> Value {
    load(contents(pair))
}

/// An element of a vector, or a slot of a record or another fixed object.
#[inline(always)]
pub fn slot(object: Value, index: usize) -> Value {
    load(contents(object) + index as u32 * WORD)
}

#[inline(always)]
pub fn set_slot(object: Value, index: usize, value: Value) {
    let address = contents(object) + index as u32 * WORD;
    store(address, value);
    if is_young(value) {
        remember(address);
    }
}

pub fn set_cdr(pair: Value, value: Value) {
    set_slot(pair, 0, value);
}

#[inline(always)]
pub fn string_body(string: Value) -> Value {
    slot(string, 0)
}

/// The characters of a string.
#[derive(Clone, Copy)]
pub enum Text<'a> {
    Narrow(&'a [u8]),
    Wide(&'a [u32]),
}

impl Text<'_> {
    #[inline(always)]
    pub fn of(string: Value) -> Self {
        let (body, count) = (string_body(string), length(string) as u32);
        if tag_of(body) == tag::WIDE_TEXT {
            Text::Wide(view(contents(body), count))
        } else {
            Text::Narrow(view(contents(body), count))
        }
    }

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
