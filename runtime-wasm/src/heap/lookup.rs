//! The hash table primitives. Tables for `eq?`, `eqv?` and `equal?` are searched here whole; for
//! any other equivalence, Scheme code asks for the entries with a hash and compares their keys.

use super::hashing::{finish, hash_bytes, hash_string, hash_word, mix, same_string};
use super::identity::identity;
use super::table::{Equivalence, Table};
use super::{attempt, bytes, car, cdr, elements};
use crate::layout::*;
use crate::{number, text};

/// How much of a structure its hash looks at, which also ends cycles.
const HASHED_PARTS: u32 = 1024;
const HASHED_DEPTH: u32 = 32;

/// The two NaNs are `eqv?`, so they are one key.
#[inline(always)]
fn canonical(key: Value) -> Value {
    if key == (FLONUM_MAX_BITS as i64).wrapping_add(FLONUM_OFFSET) {
        flonum(f64::NAN)
    } else {
        key
    }
}

/// A key's hash, and its entry if it has one.
#[inline(always)]
fn search(table: Table, key: Value) -> Option<(u32, Option<u32>)> {
    let hash = if !is_pointer(key) {
        hash_word(key)
    } else if table.goes_by_address(key) {
        table.hash_address(key)
    } else {
        return search_by_content(table, key);
    };
    Some((hash, table.find(hash, |other| other == key)))
}

#[inline(never)]
fn search_by_content(table: Table, key: Value) -> Option<(u32, Option<u32>)> {
    let is_string = |value| tag_of(value) & !1 == tag::STRING;
    if is_string(key) {
        let hash = hash_string(key);
        return Some((
            hash,
            table.find(hash, |other| {
                other == key || is_string(other) && same_string(key, other)
            }),
        ));
    }
    let hash = hash_content(key)?;
    Some((hash, table.find(hash, |other| text::are_equal(key, other))))
}

fn hash_content(value: Value) -> Option<u32> {
    let mut hasher = Hasher {
        state: 0,
        parts_left: HASHED_PARTS,
    };
    hasher.add(value, 0)?;
    Some(finish(hasher.state ^ hasher.state >> 32))
}

struct Hasher {
    state: u64,
    parts_left: u32,
}

impl Hasher {
    fn add(&mut self, mut value: Value, depth: u32) -> Option<()> {
        while self.parts_left > 0 && depth < HASHED_DEPTH {
            self.parts_left -= 1;
            let word = match tag_of(value) {
                _ if !is_pointer(value) => canonical(value) as u64,
                tag::PAIR | tag::CONSTANT_PAIR => {
                    self.state = mix(self.state, 1);
                    self.add(car(value), depth + 1)?;
                    value = cdr(value);
                    continue;
                }
                tag::VECTOR | tag::CONSTANT_VECTOR => {
                    // A long vector is sampled from end to end.
                    let step = elements(value).len() / HASHED_PARTS as usize + 1;
                    for &element in elements(value)
                        .iter()
                        .step_by(step)
                        .take(self.parts_left as usize)
                    {
                        self.add(element, depth + 1)?;
                    }
                    elements(value).len() as u64
                }
                tag::STRING | tag::CONSTANT_STRING => hash_string(value).into(),
                tag::BYTEVECTOR | tag::CONSTANT_BYTEVECTOR => hash_bytes(bytes(value)).into(),
                tag::BIGNUM | tag::RATNUM | tag::COMPNUM => number::hash(value).into(),
                _ => identity(value)?.into(),
            };
            self.state = mix(self.state, word);
            break;
        }
        Some(())
    }
}

#[unsafe(no_mangle)]
pub extern "C" fn equal_hash(value: Value) -> Value {
    attempt(|| hash_content(value).map(Value::from))
}

#[unsafe(no_mangle)]
pub extern "C" fn hash_of_string(string: Value) -> Value {
    hash_string(string).into()
}

#[unsafe(no_mangle)]
pub extern "C" fn make_table(equivalence: Value) -> Value {
    let all = [
        Equivalence::Eq,
        Equivalence::Eqv,
        Equivalence::Equal,
        Equivalence::Custom,
    ];
    attempt(|| Some(Table::new(all[equivalence as usize % all.len()])?.0))
}

#[unsafe(no_mangle)]
pub extern "C" fn table_copy(table: Value) -> Value {
    attempt(|| Some(Table(table).copy()?.0))
}

/// The key's entry, or -1.
#[unsafe(no_mangle)]
pub extern "C" fn table_find(table: Value, key: Value) -> Value {
    attempt(|| {
        Some(
            search(Table(table), canonical(key))?
                .1
                .map_or(-1, Value::from),
        )
    })
}

#[unsafe(no_mangle)]
pub extern "C" fn table_set(table: Value, key: Value, value: Value) -> Value {
    attempt(|| {
        let (table, key) = (Table(table), canonical(key));
        match search(table, key)? {
            (_, Some(entry)) => table.set_value(entry, value),
            (hash, None) => table.add(hash, key, value)?,
        }
        Some(VOID)
    })
}

#[unsafe(no_mangle)]
pub extern "C" fn table_remove(table: Value, entry: Value) -> Value {
    Table(table).remove(entry as u32);
    VOID
}

/// The newest entry with this hash that is older than `before`, or -1.
#[unsafe(no_mangle)]
pub extern "C" fn table_candidate(table: Value, hash: Value, before: Value) -> Value {
    Table(table)
        .find_entry(hash_word(hash), |entry| Value::from(entry) < before)
        .map_or(-1, Value::from)
}

#[unsafe(no_mangle)]
pub extern "C" fn table_add(table: Value, hash: Value, key: Value, value: Value) -> Value {
    attempt(|| Table(table).add(hash_word(hash), key, value).map(|()| VOID))
}
