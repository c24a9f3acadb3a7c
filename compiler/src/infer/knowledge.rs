//! The facts that functions share, and which functions must be looked at again when one grows.

use std::collections::BTreeSet;
use std::ops::Bound;

use cranelift_entity::{EntitySet, SecondaryMap};
use rustc_hash::FxHashMap;

use super::fact::Fact;
use crate::flow::{Cell, FunctionId};

/// After this many visits a function stops waiting for its callees to return something, which
/// would take one more visit for each call in a long sequence.
const PATIENCE: u32 = 10;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Shared {
    /// By its position.
    Param(FunctionId, usize),
    Result(FunctionId),
    Cell(Cell),
}

#[derive(Default)]
pub struct Knowledge {
    /// Each fact, and the functions that have read it.
    facts: FxHashMap<Shared, (Fact, BTreeSet<FunctionId>)>,
    reached: EntitySet<FunctionId>,
    visits: SecondaryMap<FunctionId, u32>,
    stale: BTreeSet<FunctionId>,
    last_visited: FunctionId,
    /// The facts are complete; running more code on them must not change them.
    is_final: bool,
}

impl Knowledge {
    pub fn reaches(&self, function: FunctionId) -> bool {
        self.reached.contains(function)
    }

    pub(super) fn read(&mut self, shared: Shared, reader: FunctionId) -> Fact {
        let (fact, readers) = self
            .facts
            .entry(shared)
            .or_insert((Fact::NEVER, BTreeSet::new()));
        readers.insert(reader);
        *fact
    }

    pub(super) fn result_of(&mut self, callee: FunctionId, caller: FunctionId) -> Fact {
        let result = self.read(Shared::Result(callee), caller);
        if result.is_never() && self.visits[caller] > PATIENCE {
            Fact::ANY
        } else {
            result
        }
    }

    pub(super) fn add(&mut self, shared: Shared, more: Fact) {
        let (fact, readers) = self
            .facts
            .entry(shared)
            .or_insert((Fact::NEVER, BTreeSet::new()));
        let widened = fact.widen(more);
        if widened != *fact && !self.is_final {
            *fact = widened;
            self.stale.extend(readers.iter());
        }
    }

    pub(super) fn reach(&mut self, function: FunctionId) {
        if !self.is_final && self.reached.insert(function) {
            self.stale.insert(function);
        }
    }

    /// The function to visit next. When there is none, the facts are final.
    pub(super) fn next_stale(&mut self) -> Option<FunctionId> {
        // Sweeping round lets changes pile up before a function is visited again.
        let mut later = self
            .stale
            .range((Bound::Excluded(self.last_visited), Bound::Unbounded));
        let Some(&id) = later.next().or(self.stale.first()) else {
            self.is_final = true;
            return None;
        };
        self.stale.remove(&id);
        self.visits[id] += 1;
        self.last_visited = id;
        Some(id)
    }
}
