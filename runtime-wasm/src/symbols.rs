//! The symbol table. The program's own symbols come first and their names are static data. The
//! rest are made at run time, and a major collection frees those that it does not reach.

use crate::collector::{Marks, SWEEP_SYMBOLS, note_symbol};
use crate::hashing::{hash_string, same_string};
use crate::heap::{Bytevector, Fresh, Slots, Str, Symbol, Text, attempt};
use crate::memory::{FixedCell, Global, WORD, link};
use crate::protocol::private;
use crate::value::*;

/// The name of an interned symbol has the constant tag here, and that of an uninterned one does not.
// SAFETY: the cell is a root that only this uses.
static NAMES: Slots<{ private::SYMBOL_NAMES }> = unsafe { Slots::new() };
/// An open-addressed table in a bytevector. Each `u32` is 0, or a live symbol's index plus one.
// SAFETY: the cell is a root that only this uses.
const LOOKUP: FixedCell<Value> = unsafe { FixedCell::at(private::SYMBOL_LOOKUP) };
/// How many more symbols that table takes before it is built anew. It is 0 when there is no table.
static LOOKUP_ROOM: Global<u32> = Global::new(0);

/// A string, or a fixnum if the symbol was freed.
///
/// # Safety
///
/// A symbol has had this index.
#[inline(always)]
unsafe fn stored_name(index: u32) -> Value {
    // SAFETY: the index is in one of the two tables.
    unsafe {
        match index.checked_sub(link::static_symbol_count()) {
            Some(index) => NAMES.get(index),
            None => {
                let address = link::static_symbol_names() + index * 2 * WORD;
                Value::tagged(tag::CONSTANT_STRING, address)
            }
        }
    }
}

/// A constant string.
pub fn name(symbol: Symbol) -> Str {
    // SAFETY: a live symbol's stored name is a string.
    unsafe {
        let stored = stored_name(payload_of(symbol.into()));
        Str::assume(Value::tagged(tag::CONSTANT_STRING, payload_of(stored)))
    }
}

pub fn is_interned_symbol(symbol: Symbol) -> bool {
    // SAFETY: the symbol is live.
    tag_of(unsafe { stored_name(payload_of(symbol.into())) }) == tag::CONSTANT_STRING
}

/// The symbol that a string names. The string is not kept.
pub fn intern(name: Str) -> Option<Value> {
    if LOOKUP_ROOM.get() == 0 {
        build_lookup()?;
    }
    // SAFETY: there is a table, and nothing else looks at it during this call.
    unsafe {
        let mut table = Bytevector::assume(LOOKUP.get());
        let entry = find_entry(table.view_mut(), name);
        if *entry == 0 {
            *entry = add(name, true)? + 1;
            LOOKUP_ROOM.set(LOOKUP_ROOM.get() - 1);
        }
        Some(Value::tagged(tag::SYMBOL, *entry - 1))
    }
}

/// The entry that holds this name, or the empty one where it belongs.
///
/// # Safety
///
/// `table` is the contents of `LOOKUP`.
unsafe fn find_entry(table: &mut [u32], name: Str) -> &mut u32 {
    // SAFETY: the table holds only live symbols, whose stored names are strings.
    let name_of = |entry: u32| unsafe { Str::assume(stored_name(entry - 1)) };
    let mut place = hash_string(name) as usize;
    loop {
        place &= table.len() - 1;
        if table[place] == 0 || same_string(name_of(table[place]), name) {
            return &mut table[place];
        }
        place += 1;
    }
}

fn build_lookup() -> Option<()> {
    let count = link::static_symbol_count() + NAMES.limit();
    let places = (count * 2 + 64).next_power_of_two();
    let mut empty = Fresh::bytevector(places as usize * 4)?;
    empty.fill(0);
    LOOKUP.set(empty.into());
    LOOKUP_ROOM.set(places / 8 * 5 - count);
    for index in (0..count).rev() {
        // SAFETY: the index is below the count, and nothing else looks at the new table.
        unsafe {
            let name = stored_name(index);
            if tag_of(name) == tag::CONSTANT_STRING {
                let mut table = Bytevector::assume(LOOKUP.get());
                *find_entry(table.view_mut(), Str::assume(name)) = index + 1;
            }
        }
    }
    Some(())
}

/// Gives the index of a new symbol.
fn add(name: Str, interned: bool) -> Option<u32> {
    let copy = match name.text() {
        Text::Narrow(text) => Str::from_latin1(text)?,
        Text::Wide(text) => {
            let mut body = Fresh::wide_text(text.len())?;
            body.copy_from_slice(text);
            Str::wide(body)?
        }
    };
    let name_tag = if interned {
        tag::CONSTANT_STRING
    } else {
        tag::STRING
    };
    // SAFETY: both tags suit a string.
    let stored = unsafe { Value::tagged(name_tag, payload_of(copy.into())) };
    let index = link::static_symbol_count() + NAMES.add(stored)?;
    note_symbol(index);
    SWEEP_SYMBOLS.set(sweep);
    Some(index)
}

fn sweep(marks: &Marks) {
    for index in (0..NAMES.limit()).rev() {
        // SAFETY: the index is below the limit.
        let is_in_use = is_pointer(unsafe { NAMES.get(index) });
        if is_in_use && !marks.reached_symbol(link::static_symbol_count() + index) {
            // SAFETY: the slot is in use, and no value names its symbol.
            unsafe { NAMES.free(index) };
            LOOKUP_ROOM.set(0);
            LOOKUP.set(ZERO);
        }
    }
}

#[unsafe(no_mangle)]
pub extern "C" fn string_to_symbol(name: Str) -> Value {
    attempt(|| intern(name))
}

#[unsafe(no_mangle)]
extern "C" fn symbol_to_string(symbol: Symbol) -> Str {
    name(symbol)
}

#[unsafe(no_mangle)]
pub extern "C" fn uninterned_symbol(name: Str) -> Value {
    // SAFETY: `add` gives the index of a live symbol.
    attempt(|| add(name, false).map(|index| unsafe { Value::tagged(tag::SYMBOL, index) }))
}

#[unsafe(no_mangle)]
extern "C" fn is_interned(symbol: Symbol) -> Value {
    boolean(is_interned_symbol(symbol))
}
