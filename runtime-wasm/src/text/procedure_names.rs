//! Finds the name of a procedure, unless its module was stripped.

use crate::heap::{Symbol, aux, slot};
use crate::layout::{cell, procedure_names as names};
use crate::memory::{load_u32, view};
use crate::protocol::{forwarder, lambda};
use crate::value::{Value, tag, tag_of};

pub enum Name {
    Text(&'static [u8]),
    Symbol(Symbol),
}

/// Whether `write` is to show names.
pub fn are_wanted() -> bool {
    // SAFETY: this is a cell.
    unsafe { load_u32(cell::SHOWS_NAMES) != 0 }
}

pub fn of(procedure: Value) -> Option<Name> {
    assert!(tag_of(procedure) == tag::PROCEDURE);
    // SAFETY: the compiler has left these records and texts, and a forwarder has a `lambda` node.
    unsafe {
        let mut record = load_u32(cell::PROCEDURE_NAMES);
        while record != 0 {
            let index = aux(procedure).wrapping_sub(load_u32(record + names::FIRST_TABLE_INDEX));
            if index < load_u32(record + names::COUNT) {
                return match load_u32(record + names::NAMES + 4 * index) {
                    0 => None,
                    names::FORWARDER => {
                        let code = slot(procedure, forwarder::CODE as usize);
                        Symbol::of(slot(code, lambda::NAME as usize)).map(Name::Symbol)
                    }
                    text => Some(Name::Text(view(text + 4, load_u32(text)))),
                };
            }
            record = load_u32(record + names::NEXT);
        }
    }
    None
}
