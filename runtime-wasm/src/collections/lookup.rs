//! The hash table primitives. Tables for `eq?`, `eqv?` and `equal?` are searched here whole; for
//! any other equivalence, Scheme code asks for the entries with a hash and compares their keys.

use super::identity::identity;
use super::table::Table;
use crate::hashing::{
    finish, hash_bytevector, hash_numeric_vector, hash_string, hash_word, mix, same_string,
};
use crate::heap::{Bytevector, NumericVector, Pair, Record, Str, Vector, attempt};
use crate::layout::{FLONUM_MAX_BITS, FLONUM_OFFSET};
use crate::protocol::Equivalence;
use crate::value::*;
use crate::{number, text};

/// How much of a structure its hash looks at, which also ends cycles.
const HASHED_PARTS: u32 = 1024;
const HASHED_DEPTH: u32 = 32;

/// The two NaNs are `eqv?`, so they are one key.
#[inline(always)]
fn canonical(key: Value) -> Value {
    if key.bits() == (FLONUM_MAX_BITS as i64).wrapping_add(FLONUM_OFFSET) {
        flonum(f64::NAN)
    } else {
        key
    }
}

/// A key's hash, and its entry if it has one.
#[inline(always)]
fn search(table: Table, key: Value) -> Option<(u32, Option<u32>)> {
    let hash = if !is_pointer(key) {
        hash_word(key.bits())
    } else if table.goes_by_address(key) {
        table.hash_address(key)
    } else {
        return search_by_content(table, key);
    };
    Some((hash, table.find(hash, |other| other == key)))
}

#[inline(never)]
fn search_by_content(table: Table, key: Value) -> Option<(u32, Option<u32>)> {
    if let Some(string) = Str::of(key) {
        let hash = hash_string(string);
        let has_same_text = |other| Str::of(other).is_some_and(|other| same_string(string, other));
        let entry = table.find(hash, |other| other == key || has_same_text(other));
        return Some((hash, entry));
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
            let Some(pair) = Pair::of(value) else {
                let word = self.word_for(value, depth)?;
                self.state = mix(self.state, word);
                break;
            };
            self.state = mix(self.state, 1);
            self.add(pair.car(), depth + 1)?;
            value = pair.cdr();
        }
        Some(())
    }

    /// What stands for a value other than a pair. A vector's elements are added on the way.
    #[inline(always)]
    fn word_for(&mut self, value: Value, depth: u32) -> Option<u64> {
        if !is_pointer(value) {
            return Some(canonical(value).bits() as u64);
        }
        let hash = if let Some(string) = Str::of(value) {
            hash_string(string)
        } else if let Some(bytevector) = Bytevector::of(value) {
            hash_bytevector(bytevector)
        } else if let Some(vector) = NumericVector::of(value) {
            hash_numeric_vector(vector)
        } else if let Some(vector) =
            Vector::of(value).or_else(|| text::equal_parts(Record::of(value)?))
        {
            // A long vector is sampled from end to end.
            let elements = vector.elements();
            let step = elements.len() / HASHED_PARTS as usize + 1;
            for &element in elements.iter().step_by(step).take(self.parts_left as usize) {
                self.add(element, depth + 1)?;
            }
            elements.len() as u32
        } else if number::is_number(value) {
            number::hash(value)
        } else {
            identity(value)?
        };
        Some(hash.into())
    }
}

#[unsafe(no_mangle)]
pub extern "C" fn equal_hash(value: Value) -> Value {
    attempt(|| hash_content(value))
}

#[unsafe(no_mangle)]
pub extern "C" fn hash_of_string(string: Str) -> Value {
    hash_string(string).into()
}

#[unsafe(no_mangle)]
pub extern "C" fn make_table(equivalence: Fixnum) -> Value {
    let all = [
        Equivalence::Eq,
        Equivalence::Eqv,
        Equivalence::Equal,
        Equivalence::Custom,
    ];
    attempt(|| Table::new(all[equivalence as usize % all.len()]))
}

#[unsafe(no_mangle)]
pub extern "C" fn table_copy(table: Table) -> Value {
    attempt(|| table.copy())
}

/// The key's entry, or -1.
#[unsafe(no_mangle)]
pub extern "C" fn table_find(table: Table, key: Value) -> Value {
    attempt(|| {
        let (_, entry) = search(table, canonical(key))?;
        Some(entry.map_or(fixnum(-1), Value::from))
    })
}

#[unsafe(no_mangle)]
pub extern "C" fn table_set(table: Table, key: Value, value: Value) -> Value {
    attempt(|| {
        let key = canonical(key);
        match search(table, key)? {
            // SAFETY: the entry was just found.
            (_, Some(entry)) => unsafe { table.set_value(entry, value) },
            (hash, None) => table.add(hash, key, value)?,
        }
        Some(VOID)
    })
}

/// # Safety
///
/// The table has this entry.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn table_remove(table: Table, entry: Fixnum) -> Value {
    // SAFETY: promised by the caller.
    unsafe { table.remove(entry as u32) };
    VOID
}

/// The newest entry with this hash that is older than `before`, or -1.
#[unsafe(no_mangle)]
pub extern "C" fn table_candidate(table: Table, hash: Fixnum, before: Fixnum) -> Fixnum {
    let entry = table.find_entry(hash_word(hash), |entry| Fixnum::from(entry) < before);
    entry.map_or(-1, Fixnum::from)
}

#[unsafe(no_mangle)]
pub extern "C" fn table_add(table: Table, hash: Fixnum, key: Value, value: Value) -> Value {
    attempt(|| table.add(hash_word(hash), key, value).map(|()| VOID))
}
