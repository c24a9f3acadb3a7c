//! Finds the objects that need a datum label when they are written.

use super::address_map::AddressMap;
use crate::heap::{Pair, Record, Scratch, Str, Symbol, Values, Vector};
use crate::protocol::Sharing;
use crate::symbols;
use crate::value::{Kind, Value, payload_of};

/// The states of an object in the map. The printer replaces `WANTED` by `FIRST_LABEL` and up.
const OPEN: u32 = 1;
const DONE: u32 = 2;
pub const WANTED: u32 = 3;
pub const FIRST_LABEL: u32 = 4;

/// Data with much sharing unfolds to a tree too large to walk.
const MAX_TREE_STEPS: u32 = 1 << 26;

fn is_hidden(field: Value) -> bool {
    Symbol::of(field).is_some_and(|field| symbols::name(field).text().get(0) == Some('%'.into()))
}

/// Whether the module can make any object that has parts.
#[inline(always)]
pub fn parts_exist() -> bool {
    Kind::Pair.exists() || Kind::Vector.exists() || Kind::Values.exists() || Kind::Record.exists()
}

/// A part that is printed. A record's parts stop at its first field whose name starts with `%`.
#[inline(never)]
pub fn part(object: Value, index: usize) -> Option<Value> {
    if let Some(pair) = Pair::of(object) {
        match index {
            0 => Some(pair.car()),
            1 => Some(pair.cdr()),
            _ => None,
        }
    } else if let Some(vector) = Vector::of(object) {
        vector.elements().get(index).copied()
    } else if let Some(values) = Values::of(object) {
        values.elements().get(index).copied()
    } else {
        let (name, value) = Record::of(object)?.field(index)?;
        (!is_hidden(name)).then_some(value)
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
    let mut pending = Scratch::default();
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
    let has_none = sharing == Sharing::Nothing || part(root, 0).is_none();
    if has_none || (!all_shared && is_surely_acyclic(root)) {
        return states;
    }
    let mut path = Scratch::default();
    let mut object = root;
    let mut next = 0;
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
        let is_string = Str::of(child).is_some_and(|string| string.length() > 0);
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
