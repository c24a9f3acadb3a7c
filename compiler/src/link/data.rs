//! What a module's memory starts with.

use schwa_runtime::layout::*;
use schwa_runtime::protocol::{DEFAULT_HEAP_LIMIT, private};

use super::archive::Archive;
use super::format::item;
use super::{Options, Unit};

/// A run of zeros longer than a segment's header is cheaper left out.
const LONGEST_GAP: usize = 12;

#[derive(Default)]
pub struct Statics {
    /// Addresses and contents, ascending.
    pub segments: Vec<(u32, Vec<u8>)>,
    /// The record that chains the unit's roots to the others, or 0 if it has none.
    pub root_range: u32,
    pub symbol_names: u32,
    pub end: u32,
}

pub fn main_data(unit: &Unit, options: &Options, kept: &[u32]) -> Statics {
    let items = || kept.iter().map(|&index| Archive::get().item(index));
    let mut statics = addition_data(unit);
    if items().any(|item| item.kind == item::CONSTANT && item.name == "static_symbol_names") {
        statics.symbol_names = statics.end;
        statics.append(&symbol_names(&unit.symbols, statics.end));
    }

    let mut low = Statics::default();
    low.add(cell::PROCEDURE_NAMES, &unit.procedure_names.to_le_bytes());
    low.add(cell::CONTINUATION, &NULL.to_le_bytes());
    low.add(
        private::STACK_BASE,
        &(STACK_LIMIT - DEFAULT_STACK_BYTES).to_le_bytes(),
    );
    let heap_limit = options
        .heap_limit
        .unwrap_or(u32::MAX)
        .min(DEFAULT_HEAP_LIMIT);
    low.add(private::HEAP_LIMIT, &heap_limit.to_le_bytes());
    low.add(private::ROOT_RANGES, &statics.root_range.to_le_bytes());
    items()
        .filter(|item| item.kind == item::DATA)
        .for_each(|item| low.add(item.number, item.bytes));
    statics.segments.splice(0..0, low.segments);
    statics
}

pub fn addition_data(unit: &Unit) -> Statics {
    let mut statics = Statics {
        end: unit.data_start.max(STATIC_START),
        ..Statics::default()
    };
    statics.append(&unit.data);
    if !unit.roots.is_empty() {
        statics.root_range = statics.end;
        statics.append(
            [0, unit.roots.start, unit.roots.end]
                .map(u32::to_le_bytes)
                .as_flattened(),
        );
    }
    statics
}

impl Statics {
    fn append(&mut self, bytes: &[u8]) {
        self.add(self.end, bytes);
        self.end += bytes.len().next_multiple_of(8) as u32;
    }

    fn add(&mut self, address: u32, bytes: &[u8]) {
        let Some(last) = bytes.iter().rposition(|&byte| byte != 0) else {
            return;
        };
        let bytes = &bytes[..=last];
        match self.segments.last_mut() {
            Some((start, contents))
                if (address - *start) as usize <= contents.len() + LONGEST_GAP =>
            {
                contents.resize((address - *start) as usize, 0);
                contents.extend(bytes);
            }
            _ => self.segments.push((address, bytes.to_vec())),
        }
    }
}

/// A string object for each name, then their bodies.
fn symbol_names(names: &[String], address: u32) -> Vec<u8> {
    let mut strings = Vec::new();
    let mut bodies = Vec::new();
    for name in names {
        let length = name.chars().count() as u32;
        let is_wide = name.chars().any(|c| c > '\u{FF}');
        let body_tag = if is_wide {
            tag::WIDE_TEXT
        } else {
            tag::BYTEVECTOR
        };
        let character_bytes = if is_wide { 4 } else { 1 };
        let body = address + (names.len() * 16 + bodies.len()) as u32;
        strings.extend(header::fixed(1, length).to_le_bytes());
        strings.extend(tagged(body_tag, body).to_le_bytes());
        bodies.extend(header::raw(length * character_bytes).to_le_bytes());
        for c in name.chars() {
            bodies.extend(&u32::from(c).to_le_bytes()[..character_bytes as usize]);
        }
        bodies.resize(bodies.len().next_multiple_of(8), 0);
    }
    strings.extend(bodies);
    strings
}
