//! The storage of a hash table: entries in order of insertion, chained from buckets newest first.
//!
//! A key compared by identity is hashed by its address, and rehashed when a look-up finds that it
//! may have moved. After a minor collection that is only the entries added since the one before,
//! and those are at the heads of their chains.
//!
//! # Safety
//!
//! A `Table` has the fields below, and its chains hold only entries that are in use. The `unsafe`
//! methods need an entry below `USED`, and keep to that.
#![expect(
    unsafe_op_in_unsafe_fn,
    reason = "nearly every line relies on the one contract"
)]

use super::vectors::subvector;
use crate::collector::{collections, compactions};
use crate::hashing::hash_word;
use crate::heap::{Fresh, Record, Vector, contents, set_slot, slot};
use crate::memory::{self, WORD, load_u32, store, store_u32, write};
use crate::protocol::Equivalence;
use crate::protocol::table_slot::{COUNT, ENTRIES, USED};
use crate::text::equal_parts;
use crate::value::*;

/// A vector with the fields of `table_slot` and those below.
#[derive(Clone, Copy)]
#[repr(transparent)]
pub struct Table(Value);

/// A raw object: for each entry its hash and the next in its chain, then the buckets.
const LINKS: usize = 3;
/// Of entries: a power of two. There are twice as many buckets.
const CAPACITY: usize = 4;
const EQUIVALENCE: usize = 5;
/// The counts of collections and compactions at which the hashes were last right.
const SEEN_COLLECTIONS: usize = 6;
const SEEN_COMPACTIONS: usize = 7;
/// The entries before this one have no young key that is hashed by address.
const SETTLED: usize = 8;
const FIELDS: usize = 9;

const INITIAL_CAPACITY: u32 = 8;
const END_OF_CHAIN: u32 = u32::MAX;

impl From<Table> for Value {
    fn from(table: Table) -> Value {
        table.0
    }
}

impl Table {
    /// The value must have come from a `Table`.
    pub unsafe fn assume(value: Value) -> Table {
        Table(value)
    }

    pub fn new(equivalence: Equivalence) -> Option<Table> {
        let table = Table(Fresh::vector(FIELDS, ZERO)?.into());
        // SAFETY: the table has no entries, and is whole once it has storage.
        unsafe {
            table.set_field(EQUIVALENCE, equivalence as u32);
            table.rebuild(table, INITIAL_CAPACITY)?;
        }
        Some(table)
    }

    #[inline(always)]
    fn field(self, field: usize) -> u32 {
        assert!(field < FIELDS);
        // SAFETY: the vector has this field.
        unsafe { load_u32(contents(self.0) + field as u32 * WORD) }
    }

    #[inline(always)]
    unsafe fn set_field(self, field: usize, number: u32) {
        store(contents(self.0) + field as u32 * WORD, number.into());
    }

    #[inline(always)]
    fn uses(self, equivalence: Equivalence) -> bool {
        self.field(EQUIVALENCE) == equivalence as u32
    }

    #[inline(always)]
    fn used(self) -> u32 {
        self.field(USED)
    }

    #[inline(always)]
    pub unsafe fn key(self, entry: u32) -> Value {
        slot(slot(self.0, ENTRIES), 2 * entry as usize)
    }

    #[inline(always)]
    pub unsafe fn value(self, entry: u32) -> Value {
        slot(slot(self.0, ENTRIES), 2 * entry as usize + 1)
    }

    #[inline(always)]
    pub unsafe fn set_value(self, entry: u32, value: Value) {
        set_slot(slot(self.0, ENTRIES), 2 * entry as usize + 1, value);
    }

    /// The address of an entry's hash, which the next entry in its chain follows.
    #[inline(always)]
    fn link(self, entry: u32) -> u32 {
        self.field(LINKS) + WORD + entry * 8
    }

    #[inline(always)]
    fn bucket(self, hash: u32) -> u32 {
        let capacity = self.field(CAPACITY);
        self.link(capacity) + (hash & (2 * capacity - 1)) * 4
    }

    #[inline(always)]
    unsafe fn chain(self, entry: u32, hash: u32) {
        let link = self.link(entry);
        let bucket = self.bucket(hash);
        write(link, [hash, load_u32(bucket)]);
        store_u32(bucket, entry);
    }

    /// Whether this table hashes a key by its address.
    #[inline(always)]
    pub fn goes_by_address(self, key: Value) -> bool {
        match tag_of(key) {
            _ if !is_pointer(key) || self.uses(Equivalence::Custom) => false,
            _ if self.uses(Equivalence::Eq) => true,
            tag::BIGNUM | tag::RATNUM | tag::COMPNUM => false,
            // `equal?` looks inside these, and the types up to bytevectors.
            tag::NUMERIC_VECTOR..=tag::LAST_NUMERIC_VECTOR => self.uses(Equivalence::Eqv),
            _ if let Some(record) = Record::of(key) => {
                self.uses(Equivalence::Eqv) || equal_parts(record).is_none()
            }
            kind => kind > tag::CONSTANT_BYTEVECTOR || self.uses(Equivalence::Eqv),
        }
    }

    /// The hash of such a key, after bringing the others up to date.
    #[inline(always)]
    pub fn hash_address(self, key: Value) -> u32 {
        if self.field(SEEN_COLLECTIONS) != collections() {
            self.rehash_moved();
        }
        address_hash(key)
    }

    #[inline(never)]
    fn rehash_moved(self) {
        let all_moved = self.field(SEEN_COMPACTIONS) != compactions();
        let first = if all_moved { 0 } else { self.field(SETTLED) };
        // SAFETY: the entries are below `USED`. Taken newest first, each heads its chain.
        unsafe {
            for entry in (first..self.used()).rev() {
                if self.key(entry) != self.0 {
                    let link = self.link(entry);
                    store_u32(self.bucket(load_u32(link)), load_u32(link + 4));
                }
            }
            for entry in first..self.used() {
                let key = self.key(entry);
                if key == self.0 {
                    continue;
                }
                let hash = if self.goes_by_address(key) {
                    address_hash(key)
                } else {
                    load_u32(self.link(entry))
                };
                self.chain(entry, hash);
            }
            self.set_field(SETTLED, self.used());
            self.set_field(SEEN_COLLECTIONS, collections());
            self.set_field(SEEN_COMPACTIONS, compactions());
        }
    }

    /// The newest entry with this hash whose key `matches`.
    #[inline(always)]
    pub fn find(self, hash: u32, mut matches: impl FnMut(Value) -> bool) -> Option<u32> {
        // SAFETY: the entry comes from a chain.
        self.find_entry(hash, |entry| matches(unsafe { self.key(entry) }))
    }

    #[inline(always)]
    pub fn find_entry(self, hash: u32, mut matches: impl FnMut(u32) -> bool) -> Option<u32> {
        // SAFETY: every hash has a bucket, and every entry in a chain has a link.
        unsafe {
            let mut entry = load_u32(self.bucket(hash));
            while entry != END_OF_CHAIN {
                let link = self.link(entry);
                if load_u32(link) == hash && matches(entry) {
                    return Some(entry);
                }
                entry = load_u32(link + 4);
            }
        }
        None
    }

    /// Adds a key that is not there.
    #[inline(always)]
    pub fn add(self, hash: u32, key: Value, value: Value) -> Option<()> {
        // SAFETY: a full table first gets room for more entries than it keeps.
        unsafe {
            if self.used() == self.field(CAPACITY) {
                let capacity = (self.field(COUNT) / 2 * 3).next_power_of_two();
                self.rebuild(self, capacity.max(INITIAL_CAPACITY))?;
            }
            let entry = self.used();
            self.set_field(USED, entry + 1);
            self.set_field(COUNT, self.field(COUNT) + 1);
            self.chain(entry, hash);
            set_slot(slot(self.0, ENTRIES), 2 * entry as usize, key);
            self.set_value(entry, value);
        }
        Some(())
    }

    /// Removes the entries whose keys `keep` refuses.
    pub fn retain(self, keep: impl Fn(Value) -> bool) {
        for entry in 0..self.used() {
            // SAFETY: the entry is below `USED`, and is removed only once.
            unsafe {
                let key = self.key(entry);
                if key != self.0 && !keep(key) {
                    self.remove(entry);
                }
            }
        }
    }

    /// The entry must not be removed already.
    pub unsafe fn remove(self, entry: u32) {
        let mut previous = self.bucket(load_u32(self.link(entry)));
        while load_u32(previous) != entry {
            previous = self.link(load_u32(previous)) + 4;
        }
        store_u32(previous, load_u32(self.link(entry) + 4));
        set_slot(slot(self.0, ENTRIES), 2 * entry as usize, self.0);
        self.set_value(entry, ZERO);
        self.set_field(COUNT, self.field(COUNT) - 1);
    }

    /// Moves to new storage, leaving behind the entries that `original` has removed. The capacity
    /// is a power of two that has room for the others.
    #[inline(never)]
    unsafe fn rebuild(self, original: Table, capacity: u32) -> Option<()> {
        let entries = Fresh::vector(2 * capacity as usize, ZERO)?.into();
        let links = Fresh::bytevector(16 * capacity as usize)?.into();
        let old_entries = slot(self.0, ENTRIES);
        let old_links = self.link(0);
        let settled = self.field(SETTLED);
        set_slot(self.0, ENTRIES, entries);
        set_slot(self.0, LINKS, links);
        self.set_field(CAPACITY, capacity);
        memory::fill(self.bucket(0), 8 * capacity, 0xFF);
        let mut entry = 0;
        let mut now_settled = 0;
        for old in 0..self.used() {
            let key = slot(old_entries, 2 * old as usize);
            if key != original.0 {
                let address = contents(entries) + entry * 2 * WORD;
                write(address, key);
                write(address + WORD, slot(old_entries, 2 * old as usize + 1));
                self.chain(entry, load_u32(old_links + old * 8));
                entry += 1;
                now_settled += u32::from(old < settled);
            }
        }
        self.set_field(USED, entry);
        self.set_field(SETTLED, now_settled);
        Some(())
    }

    pub fn copy(self) -> Option<Table> {
        // SAFETY: the copy has the same fields, and gets storage of its own with the same capacity.
        unsafe {
            let fields = subvector(Vector::assume(self.0), 0, FIELDS as Fixnum);
            let copy = (fields != UNWIND).then_some(Table(fields))?;
            copy.rebuild(self, self.field(CAPACITY))?;
            Some(copy)
        }
    }
}

#[inline(always)]
fn address_hash(key: Value) -> u32 {
    hash_word((payload_of(key) / (2 * WORD)).into())
}
