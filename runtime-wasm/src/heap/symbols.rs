//! The symbol table. The program's own symbols come first and their names are static data. The
//! rest are made at run time, and a major collection frees those that it does not reach.

use super::mark::{Marks, SWEEP_SYMBOLS, SYMBOL_LIMIT};
use super::memory::{Global, WORD, load, store};
use super::slots::Slots;
use super::*;
use crate::layout::*;
use crate::protocol::private;

/// The name of an interned symbol has the constant tag here, and that of an uninterned one does not.
static NAMES: Slots<{ private::SYMBOL_NAMES }> = Slots::new();
/// How many more symbols the lookup table takes before it is built anew. It is an open-addressed
/// array of symbol indices plus one.
static LOOKUP_ROOM: Global<u32> = Global::new(0);

fn stored_name(index: u32) -> Value {
    match index.checked_sub(link::static_symbol_count()) {
        Some(index) => NAMES.get(index),
        None => tagged(
            tag::CONSTANT_STRING,
            link::static_symbol_names() + index * 2 * WORD,
        ),
    }
}

/// A constant string.
pub fn symbol_name(symbol: Value) -> Value {
    tagged(
        tag::CONSTANT_STRING,
        payload_of(stored_name(payload_of(symbol))),
    )
}

pub fn is_interned_symbol(symbol: Value) -> bool {
    tag_of(stored_name(payload_of(symbol))) == tag::CONSTANT_STRING
}

/// The symbol that a string names. The string is not kept.
pub fn intern(name: Value) -> Option<Value> {
    if LOOKUP_ROOM.get() == 0 {
        build_lookup()?;
    }
    let entry = lookup(name);
    if *entry == 0 {
        *entry = add(name, tag::CONSTANT_STRING)? + 1;
        LOOKUP_ROOM.set(LOOKUP_ROOM.get() - 1);
    }
    Some(tagged(tag::SYMBOL, *entry - 1))
}

/// The entry that holds this name, or the empty one where it belongs.
fn lookup<'a>(name: Value) -> &'a mut u32 {
    let table = wide_chars_mut(load(private::SYMBOL_LOOKUP));
    let mut place = hashing::hash_string(name) as usize;
    loop {
        place &= table.len() - 1;
        if table[place] == 0 || hashing::same_string(stored_name(table[place] - 1), name) {
            return &mut table[place];
        }
        place += 1;
    }
}

fn build_lookup() -> Option<()> {
    let count = link::static_symbol_count() + NAMES.limit();
    let places = (count * 2 + 64).next_power_of_two();
    let table = new_raw(tag::BYTEVECTOR, places as usize * 4)?;
    bytes_mut(table).fill(0);
    store(private::SYMBOL_LOOKUP, table);
    LOOKUP_ROOM.set(places / 8 * 5 - count);
    for index in (0..count).rev() {
        let name = stored_name(index);
        if tag_of(name) == tag::CONSTANT_STRING {
            *lookup(name) = index + 1;
        }
    }
    Some(())
}

fn add(name: Value, name_tag: u32) -> Option<u32> {
    let (body, count) = (string_body(name), length(name));
    let copy = new_string(count, tag_of(body) == tag::WIDE_TEXT)?;
    let target = bytes_mut(string_body(copy));
    target.copy_from_slice(&bytes(body)[..target.len()]);
    let index = link::static_symbol_count() + NAMES.add(tagged(name_tag, payload_of(copy)))?;
    SYMBOL_LIMIT.set(SYMBOL_LIMIT.get().max(index + 1));
    SWEEP_SYMBOLS.set(Some(sweep));
    Some(index)
}

fn sweep(marks: &Marks) {
    for index in (0..NAMES.limit()).rev() {
        if is_pointer(NAMES.get(index))
            && !marks.reached_symbol(link::static_symbol_count() + index)
        {
            NAMES.free(index);
            LOOKUP_ROOM.set(0);
            store(private::SYMBOL_LOOKUP, 0);
        }
    }
}

#[unsafe(no_mangle)]
pub extern "C" fn string_to_symbol(name: Value) -> Value {
    attempt(|| intern(name))
}

#[unsafe(no_mangle)]
pub extern "C" fn symbol_to_string(symbol: Value) -> Value {
    symbol_name(symbol)
}

#[unsafe(no_mangle)]
pub extern "C" fn uninterned_symbol(name: Value) -> Value {
    attempt(|| Some(tagged(tag::SYMBOL, add(name, tag::STRING)?)))
}

#[unsafe(no_mangle)]
pub extern "C" fn is_interned(symbol: Value) -> Value {
    boolean(is_interned_symbol(symbol))
}
