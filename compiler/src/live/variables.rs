//! The words that hold top-level variables for interpreted code, and what compiled code assumes of them.
//!
//! Each word that is made here is followed by one that says whether its value is assumed. A
//! standard procedure that the instance lacks leaves its word unbound until it is linked.

use std::ops::Range;

use rustc_hash::FxHashMap;
use schwa_runtime::layout::{UNBOUND, Value};
use schwa_runtime::protocol::private::ROOT_RANGES;

use super::Live;
use crate::ir::{Const, GlobalId, GlobalKind, Tables};
use crate::marshal::export::Exporter;
use crate::marshal::heap::Heap;
use crate::platform::Halt;
use crate::target::Home;

const VARIABLE_BYTES: u32 = 16;
const VARIABLES_PER_RANGE: u32 = 128;
/// A variable that has made code stale this often is no longer assumed.
const MAX_REDEFINITIONS: u8 = 4;

#[derive(Default)]
pub struct Variables {
    words: FxHashMap<GlobalId, Word>,
    globals: FxHashMap<u32, GlobalId>,
    /// What is left of the latest range of roots.
    room: Range<u32>,
    /// Words that wait for the value of a standard variable.
    unlinked: Vec<(u32, GlobalId)>,
}

struct Word {
    address: u32,
    /// The address of the word that is 1 while there are dependents.
    is_assumed: u32,
    /// 0 if compiled code may assign it, since that goes unnoticed.
    assumptions_left: u8,
    /// The marks of the units that have assumed its value.
    dependents: Vec<u32>,
}

impl Live {
    pub fn word(
        &mut self,
        heap: &mut Heap,
        tables: &Tables,
        global: GlobalId,
    ) -> Result<u32, Halt> {
        if let Some(word) = self.variables.words.get(&global) {
            return Ok(word.address);
        }
        let own = self.new_word(heap)?;
        let (address, assumptions_left) = match self.home(global) {
            Some(Home::Word(address)) => (address, 0),
            _ => {
                let first = self.first_value(heap, tables, global, own)?;
                heap.fill(own, &[first]);
                if tables.global(global).kind != GlobalKind::Standard {
                    self.backend
                        .installed
                        .homes
                        .entry(global)
                        .or_insert(Home::Word(own));
                }
                (own, MAX_REDEFINITIONS)
            }
        };
        let word = Word {
            address,
            is_assumed: own + 8,
            assumptions_left,
            dependents: Vec::new(),
        };
        self.variables.words.insert(global, word);
        self.variables.globals.insert(address, global);
        Ok(address)
    }

    fn new_word(&mut self, heap: &mut Heap) -> Result<u32, Halt> {
        if self.variables.room.is_empty() {
            let bytes = VARIABLE_BYTES * VARIABLES_PER_RANGE;
            let record = self.statics.reserve(VARIABLE_BYTES + bytes)?;
            let start = record + VARIABLE_BYTES;
            let fields = [heap.half_word(ROOT_RANGES), start, start + bytes];
            heap.0
                .write(record, fields.map(u32::to_le_bytes).as_flattened());
            heap.set_half_word(ROOT_RANGES, record);
            self.variables.room = start..start + bytes;
        }
        self.variables.room.start += VARIABLE_BYTES;
        Ok(self.variables.room.start - VARIABLE_BYTES)
    }

    fn first_value(
        &mut self,
        heap: &mut Heap,
        tables: &Tables,
        global: GlobalId,
        word: u32,
    ) -> Result<Value, Halt> {
        let standard = tables.standard_behind(global);
        match self.home(standard.unwrap_or(global)) {
            Some(Home::Procedure(closure)) => Ok(closure),
            Some(Home::Constant(constant)) => self.literal(heap, tables, constant),
            Some(Home::Word(address)) => Ok(heap.word(address)),
            None => {
                self.variables
                    .unlinked
                    .extend(standard.map(|standard| (word, standard)));
                Ok(UNBOUND)
            }
        }
    }

    fn literal(
        &mut self,
        heap: &mut Heap,
        tables: &Tables,
        constant: Const,
    ) -> Result<Value, Halt> {
        match self.backend.installed.literals.get(&constant) {
            Some(&value) => Ok(value),
            None => Exporter::of_literals(Default::default()).export(
                heap,
                &mut self.symbols,
                tables,
                constant,
            ),
        }
    }

    /// Also gives the word that says whether its value is assumed.
    pub fn word_to_define(
        &mut self,
        heap: &mut Heap,
        tables: &Tables,
        global: GlobalId,
    ) -> Result<(u32, u32), Halt> {
        let address = self.word(heap, tables, global)?;
        Ok((address, self.variables.words[&global].is_assumed))
    }

    pub fn word_to_assign(
        &mut self,
        heap: &mut Heap,
        tables: &Tables,
        global: GlobalId,
    ) -> Result<u32, Halt> {
        let address = self.word(heap, tables, global)?;
        self.redefine(heap, global);
        self.variables
            .words
            .entry(global)
            .and_modify(|word| word.assumptions_left = 0);
        Ok(address)
    }

    pub fn variable_at(&self, word: u32) -> GlobalId {
        self.variables.globals[&word]
    }

    /// `None` while it is unbound.
    pub fn value_of(&self, heap: &mut Heap, global: GlobalId) -> Option<Value> {
        let address = self.variables.words.get(&global)?.address;
        Some(heap.word(address)).filter(|&value| value != UNBOUND)
    }

    pub fn value_to_assume(&self, heap: &mut Heap, global: GlobalId) -> Option<Value> {
        let word = self.variables.words.get(&global)?;
        self.value_of(heap, global)
            .filter(|_| word.assumptions_left > 0)
    }

    /// Has the mark set when the variable changes.
    pub fn assume(&mut self, heap: &mut Heap, global: GlobalId, mark: u32) {
        if let Some(word) = self.variables.words.get_mut(&global) {
            word.dependents.push(mark);
            heap.fill(word.is_assumed, &[1]);
        }
    }

    pub fn redefine(&mut self, heap: &mut Heap, global: GlobalId) {
        let word = self.variables.words.get_mut(&global);
        if let Some(word) = word.filter(|word| !word.dependents.is_empty()) {
            word.dependents
                .drain(..)
                .for_each(|mark| heap.fill(mark, &[1]));
            word.assumptions_left = word.assumptions_left.saturating_sub(1);
            heap.fill(word.is_assumed, &[0]);
        }
    }

    /// The words that still wait, each with its standard variable.
    pub fn unlinked(&mut self, heap: &mut Heap) -> Vec<(u32, GlobalId)> {
        self.variables
            .unlinked
            .retain(|&(word, _)| heap.word(word) == UNBOUND);
        self.variables.unlinked.clone()
    }
}
