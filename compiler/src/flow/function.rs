//! Functions and their blocks.

use std::ops::Range;

use cranelift_entity::{EntityRef, EntitySet, PrimaryMap, SecondaryMap, iter_entity_range};

use super::{BlockId, Checks, Instr, Kind, Operand, Reg};
use crate::ir::Symbol;

/// How many parameters, besides the stack pointer, wasmtime passes in registers on x86-64.
pub const REGISTER_PARAMS: u32 = 3;

#[derive(Clone, Default)]
pub struct Function {
    pub name: Option<Symbol>,
    /// These registers are boxed once conversions have been added.
    pub params: Vec<Reg>,
    pub registers: PrimaryMap<Reg, Representation>,
    pub blocks: PrimaryMap<BlockId, Block>,
    /// Has the table's signature: `self` with the argument count, and two arguments.
    pub in_table: bool,
    pub is_standard: bool,
    /// Takes its parameters past `REGISTER_PARAMS` through memory.
    pub spills_params: bool,
    pub role: Role,
    /// A leaf neither collects nor captures, so its callers save nothing.
    pub is_leaf: bool,
    /// Whether it can return `UNWIND`.
    pub unwinds: bool,
    /// The most that it allocates between a call's return and a safe point.
    pub bytes_after_calls: u32,
    /// Whether a copy of it resumes its frames.
    pub has_twin: bool,
    /// What a table function checks before all else, in place of a poll.
    pub restarts_on: Checks,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Role {
    #[default]
    Plain,
    /// Holds top-level forms.
    RunsOnce,
    /// Goes on to the code of the closure that is its last parameter.
    Dispatcher,
    /// A dispatcher's callee, which the passes over the core IR had no way to inline.
    Dispatched,
    /// Takes over when its fast version's guesses fail.
    General,
}

/// How a register holds its value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Representation {
    /// As a NaN-boxed `i64`. A boxed fixnum is the integer itself.
    Boxed,
    /// As an `f64`.
    RawFlonum,
    /// As any 64 bits: part of an integer.
    RawWord,
}

#[derive(Clone, Default)]
pub struct Block {
    /// The last one decides among the successors.
    pub instrs: Vec<Instr>,
    pub successors: Vec<BlockId>,
    /// For the head of a loop, the first block past the loop.
    pub loop_end: Option<BlockId>,
    /// Seldom run, although it does not fail.
    pub is_cold: bool,
}

impl Block {
    pub fn exit(&self) -> &Instr {
        self.instrs.last().expect("a finished block has an exit")
    }

    pub fn exit_mut(&mut self) -> &mut Instr {
        self.instrs
            .last_mut()
            .expect("a finished block has an exit")
    }

    pub fn is_unusual(&self) -> bool {
        self.is_cold || matches!(self.exit().kind, Kind::Fail(_) | Kind::Unreachable)
    }

    pub fn jump(beside: &Instr, target: BlockId) -> Block {
        Block {
            instrs: vec![beside.beside(Kind::Jump)],
            successors: vec![target],
            ..Block::default()
        }
    }

    /// How many of its instructions the program may go on from. What follows the last call or poll
    /// in a block that fails runs once, before the handler's own polls.
    pub fn going_on(&self) -> usize {
        if !matches!(self.exit().kind, Kind::Fail(_)) {
            return self.instrs.len();
        }
        let last_call = self
            .instrs
            .iter()
            .rposition(|instr| instr.target().is_some() || matches!(instr.kind, Kind::Poll { .. }));
        last_call.map_or(0, |index| index + 1)
    }
}

impl Function {
    pub fn wasm_params(&self) -> u32 {
        if self.spills_params {
            REGISTER_PARAMS
        } else {
            self.params.len() as u32
        }
    }

    pub fn new_register(&mut self) -> Reg {
        self.registers.push(Representation::Boxed)
    }

    /// Adds a copy of another function's blocks, less its opening poll. Gives the first block and the
    /// parameters of the copy.
    pub fn append(&mut self, other: &Function) -> (BlockId, Vec<Reg>) {
        let entry = self.blocks.next_key();
        let first_register = self.registers.len();
        let renamed = |reg: Reg| Reg::new(first_register + reg.index());
        for &representation in other.registers.values() {
            self.registers.push(representation);
        }
        for block in other.blocks.values() {
            let mut copy = block.clone();
            copy.instrs.retain(|instr| !instr.is_opening_poll());
            for instr in &mut copy.instrs {
                instr.dest = instr.dest.map(renamed);
                for arg in &mut instr.args {
                    *arg = arg.reg().map(renamed).map_or(*arg, Operand::Reg);
                }
            }
            for successor in &mut copy.successors {
                *successor = BlockId::new(entry.index() + successor.index());
            }
            self.blocks.push(copy);
        }
        (entry, other.params.iter().copied().map(renamed).collect())
    }

    /// For a function that nothing calls, so that no pass spends time on it.
    pub fn empty(&mut self) {
        let end = self.blocks[BlockId::ENTRY].exit().beside(Kind::Unreachable);
        self.blocks.clear();
        self.blocks.push(Block {
            instrs: vec![end],
            ..Block::default()
        });
    }

    pub fn is_empty(&self) -> bool {
        self.blocks[BlockId::ENTRY].instrs[0].kind == Kind::Unreachable
    }

    /// Roughly how much code it makes.
    pub fn size(&self) -> usize {
        let is_free = |instr: &&Instr| {
            matches!(
                instr.kind,
                Kind::Move | Kind::Jump | Kind::Publish(_) | Kind::Poll { .. }
            )
        };
        self.instrs().filter(|instr| !is_free(instr)).count()
    }

    pub fn seals(&self) -> bool {
        self.instrs()
            .any(|instr| matches!(instr.kind, Kind::Poll { checks, .. } if checks.alone))
    }

    pub fn has_loop(&self) -> bool {
        self.blocks.values().any(|block| block.loop_end.is_some())
    }

    pub fn holds_flonum(&self, reg: Reg) -> bool {
        self.registers[reg] == Representation::RawFlonum
    }

    pub fn holds_word(&self, reg: Reg) -> bool {
        self.registers[reg] == Representation::RawWord
    }

    pub fn instrs(&self) -> impl Iterator<Item = &Instr> {
        self.blocks.values().flat_map(|block| &block.instrs)
    }

    pub fn predecessors(&self) -> SecondaryMap<BlockId, Vec<BlockId>> {
        let mut predecessors: SecondaryMap<_, Vec<_>> =
            SecondaryMap::with_capacity(self.blocks.len());
        for (id, block) in &self.blocks {
            for &successor in &block.successors {
                predecessors[successor].push(id);
            }
        }
        predecessors
    }

    pub fn all_blocks(&self) -> Range<BlockId> {
        BlockId::ENTRY..self.blocks.next_key()
    }

    /// The blocks of the loop that `head` starts; none if it starts no loop.
    pub fn loop_blocks(&self, head: BlockId) -> Range<BlockId> {
        head..self.blocks[head].loop_end.unwrap_or(head)
    }

    pub fn blocks_in_loops(&self) -> EntitySet<BlockId> {
        let mut in_loops = EntitySet::new();
        let mut loop_end = BlockId::ENTRY;
        for (id, block) in &self.blocks {
            loop_end = loop_end.max(block.loop_end.unwrap_or(id));
            if id < loop_end {
                in_loops.insert(id);
            }
        }
        in_loops
    }

    pub fn loop_instrs(&self, head: BlockId) -> impl Iterator<Item = &Instr> {
        iter_entity_range(self.loop_blocks(head)).flat_map(|id| &self.blocks[id].instrs)
    }

    /// How many times each register is assigned, parameters counting once.
    pub fn definition_counts(&self) -> SecondaryMap<Reg, u32> {
        let mut counts = SecondaryMap::with_capacity(self.registers.len());
        for reg in self
            .params
            .iter()
            .copied()
            .chain(self.instrs().filter_map(|instr| instr.dest))
        {
            counts[reg] += 1;
        }
        counts
    }
}
