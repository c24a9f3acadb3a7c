//! The storage of a hash table: entries in order of insertion, chained from buckets newest first.
//!
//! A key compared by identity is hashed by its address, and rehashed when a look-up finds that it
//! may have moved. After a minor collection that is only the entries added since the one before,
//! and those are at the heads of their chains.

use super::collect::STATISTICS;
use super::compact::COMPACTIONS;
use super::hashing::hash_word;
use super::memory::{self, WORD, load_u32, store, store_u32};
use super::{new_raw, new_vector, set_slot, slot};
use crate::layout::*;

/// The numbers are also in `(schwa core tables)`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Equivalence {
    Eq = 0,
    Eqv = 1,
    Equal = 2,
    /// Scheme code hashes and compares.
    Custom = 3,
}

/// A vector with the fields below. Scheme code reads the first three.
#[derive(Clone, Copy)]
pub struct Table(pub Value);

/// A vector of keys and values in turn. A removed entry has the table itself as its key.
const ENTRIES: usize = 0;
/// Entries handed out, removed ones included.
const USED: usize = 1;
const COUNT: usize = 2;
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

impl Table {
    pub fn new(equivalence: Equivalence) -> Option<Table> {
        let table = Table(new_vector(FIELDS, 0)?);
        table.set_field(EQUIVALENCE, equivalence as u32);
        table.rebuild(table, INITIAL_CAPACITY)?;
        Some(table)
    }

    #[inline(always)]
    fn field(self, field: usize) -> u32 {
        load_u32(payload_of(self.0) + (field as u32 + 1) * WORD)
    }

    #[inline(always)]
    fn set_field(self, field: usize, number: u32) {
        store(
            payload_of(self.0) + (field as u32 + 1) * WORD,
            number.into(),
        );
    }

    #[inline(always)]
    pub fn uses(self, equivalence: Equivalence) -> bool {
        self.field(EQUIVALENCE) == equivalence as u32
    }

    #[inline(always)]
    pub fn used(self) -> u32 {
        self.field(USED)
    }

    #[inline(always)]
    pub fn key(self, entry: u32) -> Value {
        slot(slot(self.0, ENTRIES), 2 * entry as usize)
    }

    #[inline(always)]
    pub fn value(self, entry: u32) -> Value {
        slot(slot(self.0, ENTRIES), 2 * entry as usize + 1)
    }

    #[inline(always)]
    pub fn set_value(self, entry: u32, value: Value) {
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
    fn chain(self, entry: u32, hash: u32) {
        let (link, bucket) = (self.link(entry), self.bucket(hash));
        store(link, tagged(load_u32(bucket), hash));
        store_u32(bucket, entry);
    }

    /// Whether this table hashes a key by its address.
    #[inline(always)]
    pub fn goes_by_address(self, key: Value) -> bool {
        is_pointer(key)
            && match tag_of(key) {
                _ if self.uses(Equivalence::Custom) => false,
                _ if self.uses(Equivalence::Eq) => true,
                tag::BIGNUM | tag::RATNUM | tag::COMPNUM => false,
                kind => kind > tag::CONSTANT_BYTEVECTOR || self.uses(Equivalence::Eqv),
            }
    }

    /// The hash of such a key, after bringing the others up to date.
    #[inline(always)]
    pub fn hash_address(self, key: Value) -> u32 {
        if self.field(SEEN_COLLECTIONS) != STATISTICS.collections.get() {
            self.rehash_moved();
        }
        address_hash(key)
    }

    #[inline(never)]
    fn rehash_moved(self) {
        let all_moved = self.field(SEEN_COMPACTIONS) != COMPACTIONS.get();
        let entries = if all_moved { 0 } else { self.field(SETTLED) }..self.used();
        for entry in entries.clone().rev() {
            if self.key(entry) != self.0 {
                store_u32(
                    self.bucket(load_u32(self.link(entry))),
                    load_u32(self.link(entry) + 4),
                );
            }
        }
        for entry in entries {
            let key = self.key(entry);
            if key != self.0 {
                self.chain(
                    entry,
                    if self.goes_by_address(key) {
                        address_hash(key)
                    } else {
                        load_u32(self.link(entry))
                    },
                );
            }
        }
        self.set_field(SETTLED, self.used());
        self.set_field(SEEN_COLLECTIONS, STATISTICS.collections.get());
        self.set_field(SEEN_COMPACTIONS, COMPACTIONS.get());
    }

    /// The newest entry with this hash whose key `matches`.
    #[inline(always)]
    pub fn find(self, hash: u32, mut matches: impl FnMut(Value) -> bool) -> Option<u32> {
        self.find_entry(hash, |entry| matches(self.key(entry)))
    }

    #[inline(always)]
    pub fn find_entry(self, hash: u32, mut matches: impl FnMut(u32) -> bool) -> Option<u32> {
        let mut entry = load_u32(self.bucket(hash));
        while entry != END_OF_CHAIN {
            let link = self.link(entry);
            if load_u32(link) == hash && matches(entry) {
                return Some(entry);
            }
            entry = load_u32(link + 4);
        }
        None
    }

    /// Adds a key that is not there.
    #[inline(always)]
    pub fn add(self, hash: u32, key: Value, value: Value) -> Option<()> {
        if self.used() == self.field(CAPACITY) {
            self.rebuild(
                self,
                (self.field(COUNT) / 2 * 3)
                    .next_power_of_two()
                    .max(INITIAL_CAPACITY),
            )?;
        }
        let entry = self.used();
        self.set_field(USED, entry + 1);
        self.set_field(COUNT, self.field(COUNT) + 1);
        self.chain(entry, hash);
        set_slot(slot(self.0, ENTRIES), 2 * entry as usize, key);
        self.set_value(entry, value);
        Some(())
    }

    pub fn remove(self, entry: u32) {
        let mut previous = self.bucket(load_u32(self.link(entry)));
        while load_u32(previous) != entry {
            previous = self.link(load_u32(previous)) + 4;
        }
        store_u32(previous, load_u32(self.link(entry) + 4));
        set_slot(slot(self.0, ENTRIES), 2 * entry as usize, self.0);
        self.set_value(entry, 0);
        self.set_field(COUNT, self.field(COUNT) - 1);
    }

    /// Moves to new storage, leaving behind the entries that `original` has removed.
    #[inline(never)]
    fn rebuild(self, original: Table, capacity: u32) -> Option<()> {
        let entries = new_vector(2 * capacity as usize, 0)?;
        let links = new_raw(tag::BYTEVECTOR, 16 * capacity as usize)?;
        let (old_entries, old_links, settled) =
            (slot(self.0, ENTRIES), self.link(0), self.field(SETTLED));
        set_slot(self.0, ENTRIES, entries);
        set_slot(self.0, LINKS, links);
        self.set_field(CAPACITY, capacity);
        memory::fill(self.bucket(0), 8 * capacity, 0xFF);
        let (mut entry, mut now_settled) = (0, 0);
        for old in 0..self.used() {
            let key = slot(old_entries, 2 * old as usize);
            if key != original.0 {
                let address = payload_of(entries) + WORD + entry * 2 * WORD;
                store(address, key);
                store(address + WORD, slot(old_entries, 2 * old as usize + 1));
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
        let copy = Table(super::vectors::subvector(self.0, 0, FIELDS as Value));
        (copy.0 != UNWIND).then_some(())?;
        copy.rebuild(self, self.field(CAPACITY))?;
        Some(copy)
    }
}

#[inline(always)]
fn address_hash(key: Value) -> u32 {
    hash_word((payload_of(key) / (2 * WORD)).into())
}
