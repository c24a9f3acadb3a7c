//! Finds the objects that need a datum label when they are written.

use alloc::vec::Vec;

use super::address_map::AddressMap;
use crate::heap::{self, Text, length, load, slot};
use crate::layout::{Value, payload_of, tag, tag_of, tagged};

/// The states of an object in the map. The printer replaces `WANTED` by `FIRST_LABEL` and up.
const OPEN: u32 = 1;
const DONE: u32 = 2;
pub const WANTED: u32 = 3;
pub const FIRST_LABEL: u32 = 4;

/// Data with much sharing unfolds to a tree too large to walk.
const MAX_TREE_STEPS: u32 = 1 << 26;

/// What gets a label. `(schwa core output)` has the same numbers.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Sharing {
    Cycles,
    Containers,
    ContainersAndStrings,
}

/// The vector `#(name field ...)`.
pub fn record_type(record: Value) -> Value {
    tagged(tag::CONSTANT_VECTOR, length(record) as u32)
}

fn is_hidden(field: Value) -> bool {
    tag_of(field) == tag::SYMBOL && Text::of(heap::symbol_name(field)).get(0) == Some('%'.into())
}

/// A part that is printed. A record's parts stop at its first field whose name starts with `%`.
pub fn part(object: Value, index: usize) -> Option<Value> {
    match tag_of(object) {
        tag::PAIR | tag::CONSTANT_PAIR => {
            (index < 2).then(|| load(payload_of(object) + 8 * index as u32))
        }
        tag::VECTOR | tag::CONSTANT_VECTOR | tag::VALUES => {
            heap::elements(object).get(index).copied()
        }
        tag::RECORD => {
            let field = *heap::elements(record_type(object)).get(index + 1)?;
            (!is_hidden(field)).then(|| slot(object, index))
        }
        _ => None,
    }
}

/// A walk that never ends follows a path that repeats, so Brent's method on the path finds a
/// cycle with no table: the mark is the ancestor at the last depth that was a power of two.
fn is_surely_acyclic(root: Value) -> bool {
    #[derive(Clone, Copy)]
    struct Visit {
        object: Value,
        next: usize,
        depth: u32,
        mark: u32,
    }
    let mut pending = Vec::new();
    let mut visit = Visit {
        object: root,
        next: 0,
        depth: 1,
        mark: payload_of(root),
    };
    for _ in 0..MAX_TREE_STEPS {
        let Some(child) = part(visit.object, visit.next) else {
            let Some(outer) = pending.pop() else {
                return true;
            };
            visit = outer;
            continue;
        };
        visit.next += 1;
        if part(child, 0).is_some() {
            if payload_of(child) == visit.mark {
                return false;
            }
            if part(visit.object, visit.next).is_some() {
                pending.push(visit);
            }
            let depth = visit.depth + 1;
            let mark = if depth.is_power_of_two() {
                payload_of(child)
            } else {
                visit.mark
            };
            visit = Visit {
                object: child,
                next: 0,
                depth,
                mark,
            };
        }
    }
    false
}

/// Marks as `WANTED` an object on each cycle, or each that is reached twice.
pub fn find(root: Value, sharing: Sharing) -> AddressMap {
    let all_shared = sharing != Sharing::Cycles;
    let mut states = AddressMap::default();
    if part(root, 0).is_none() || (!all_shared && is_surely_acyclic(root)) {
        return states;
    }
    let (mut path, mut object, mut next) = (Vec::new(), root, 0);
    *states.entry(payload_of(root)) = OPEN;
    loop {
        let Some(child) = part(object, next) else {
            let state = states.entry(payload_of(object));
            *state = DONE.max(*state);
            let Some(outer) = path.pop() else {
                return states;
            };
            (object, next) = outer;
            continue;
        };
        next += 1;
        let is_string = tag_of(child) & !1 == tag::STRING && length(child) > 0;
        if part(child, 0).is_some() || (is_string && sharing == Sharing::ContainersAndStrings) {
            let state = states.entry(payload_of(child));
            if *state == 0 {
                *state = OPEN;
                path.push((object, next));
                (object, next) = (child, 0);
            } else if *state == OPEN || all_shared {
                *state = WANTED;
            }
        }
    }
}
