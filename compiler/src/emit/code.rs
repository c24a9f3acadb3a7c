//! Writes Wasm instructions, keeping track of labels and of what the linker must fill in.

use wasm_encoder::{BlockType, InstructionSink, MemArg};

use crate::ir::Place;
use crate::link::{Body, Callee, Reference};

const CALL: u8 = 0x10;
const CALL_INDIRECT: u8 = 0x11;
const RETURN_CALL: u8 = 0x12;
const RETURN_CALL_INDIRECT: u8 = 0x13;
const LOCAL_TEE: u8 = 0x22;
const GLOBAL_GET: u8 = 0x23;
const GLOBAL_SET: u8 = 0x24;

/// An enclosing block or loop, by its depth from the outside.
#[derive(Clone, Copy)]
pub struct Label(u32);

/// Engines move the unlikely side of a branch out of line.
#[derive(Clone, Copy, PartialEq)]
pub enum Odds {
    Unknown,
    Likely,
    Unlikely,
}

#[derive(Default)]
pub struct Code {
    body: Body,
    depth: u32,
    /// The latest `local.set`: its local, and where it starts and ends.
    last_set: Option<(u32, usize, usize)>,
}

pub fn word(offset: u32) -> MemArg {
    MemArg {
        offset: offset.into(),
        align: 3,
        memory_index: 0,
    }
}

pub fn half_word(offset: u32) -> MemArg {
    MemArg {
        align: 2,
        ..word(offset)
    }
}

pub fn byte(offset: u32) -> MemArg {
    MemArg {
        align: 0,
        ..word(offset)
    }
}

impl Code {
    pub fn op(&mut self) -> InstructionSink<'_> {
        InstructionSink::new(&mut self.body.bytes)
    }

    fn offset(&self) -> u32 {
        self.body.bytes.len() as u32
    }

    pub fn finish(mut self) -> Body {
        self.op().end();
        self.body
    }

    pub fn mark(&mut self, place: Place) {
        if self
            .body
            .places
            .last()
            .is_none_or(|&(_, last)| last != place)
        {
            self.body.places.push((self.offset(), place));
        }
    }

    pub fn get(&mut self, local: u32) -> InstructionSink<'_> {
        match self.last_set.take() {
            Some((set, start, end)) if set == local && end == self.body.bytes.len() => {
                self.body.bytes[start] = LOCAL_TEE
            }
            _ => _ = self.op().local_get(local),
        }
        self.op()
    }

    pub fn set(&mut self, local: u32) {
        let start = self.body.bytes.len();
        self.op().local_set(local);
        self.last_set = Some((local, start, self.body.bytes.len()));
    }

    fn enter(&mut self) -> Label {
        self.depth += 1;
        Label(self.depth)
    }

    pub fn block(&mut self) -> Label {
        self.op().block(BlockType::Empty);
        self.enter()
    }

    /// Blocks that end in the order of the result.
    pub fn blocks(&mut self, count: usize) -> Vec<Label> {
        let mut labels: Vec<_> = (0..count).map(|_| self.block()).collect();
        labels.reverse();
        labels
    }

    pub fn begin_loop(&mut self) -> Label {
        self.op().loop_(BlockType::Empty);
        self.enter()
    }

    pub fn begin_if(&mut self, odds: Odds) -> Label {
        self.hint(odds);
        self.op().if_(BlockType::Empty);
        self.enter()
    }

    pub fn end(&mut self) {
        self.op().end();
        self.depth -= 1;
    }

    fn hint(&mut self, odds: Odds) {
        if odds != Odds::Unknown {
            self.body.hints.push((self.offset(), odds == Odds::Likely));
        }
    }

    pub fn br(&mut self, label: Label) {
        let depth = self.depth - label.0;
        self.op().br(depth);
    }

    pub fn br_if(&mut self, label: Label, odds: Odds) {
        self.hint(odds);
        let depth = self.depth - label.0;
        self.op().br_if(depth);
    }

    /// Keeps what follows the labels out of line, and the code from here on too. Cranelift does so
    /// only for the target of a hinted branch, even one that it then folds away.
    pub fn mark_cold(&mut self, labels: &[Label]) {
        for &label in labels {
            self.op().i32_const(0);
            self.br_if(label, Odds::Unlikely);
        }
        if !labels.is_empty() {
            self.go_cold();
        }
    }

    pub fn go_cold(&mut self) {
        let cold = self.block();
        self.op().i32_const(1);
        self.br_if(cold, Odds::Unlikely);
        self.op().unreachable();
        self.end();
    }

    /// The last label is also the default.
    pub fn br_table(&mut self, labels: &[Label]) {
        let mut depths: Vec<_> = labels.iter().map(|label| self.depth - label.0).collect();
        if let Some(default) = depths.pop() {
            self.op().br_table(depths, default);
        }
    }

    fn refer(&mut self, opcode: u8, reference: Reference) {
        self.body.bytes.push(opcode);
        self.body.references.push((self.offset(), reference));
    }

    pub fn call(&mut self, callee: Callee, is_tail: bool) {
        self.refer(
            if is_tail { RETURN_CALL } else { CALL },
            Reference::Function(callee),
        );
    }

    pub fn call_named(&mut self, name: &'static str, is_tail: bool) {
        self.call(Callee::Named(name.into()), is_tail);
    }

    pub fn call_indirect(&mut self, is_tail: bool) {
        const TABLE: u8 = 0;
        self.refer(
            if is_tail {
                RETURN_CALL_INDIRECT
            } else {
                CALL_INDIRECT
            },
            Reference::ProcedureType,
        );
        self.body.bytes.push(TABLE);
    }

    pub fn get_heap_pointer(&mut self) -> InstructionSink<'_> {
        self.refer(GLOBAL_GET, Reference::HeapPointer);
        self.op()
    }

    pub fn set_heap_pointer(&mut self) {
        self.refer(GLOBAL_SET, Reference::HeapPointer);
    }
}
