//! Which registers are still needed where.

use std::collections::BTreeSet;

use cranelift_entity::SecondaryMap;

use super::{Block, BlockId, Function, Instr, Reg};

/// For each block, the registers that are live on entry, ascending.
pub type LiveIn = SecondaryMap<BlockId, Vec<Reg>>;

/// The first and last of a run of instructions, which are numbered in block order.
pub type Stretch = (u32, u32);

/// Each register is traced back from its uses, so the work is proportional to the answer.
pub fn live_in(function: &Function) -> LiveIn {
    let mut used_in: SecondaryMap<Reg, Vec<BlockId>> = SecondaryMap::new();
    let mut defined_in: SecondaryMap<Reg, Vec<BlockId>> = SecondaryMap::new();
    for (id, block) in &function.blocks {
        for instr in &block.instrs {
            for reg in instr.uses() {
                if defined_in[reg].last() != Some(&id) && used_in[reg].last() != Some(&id) {
                    used_in[reg].push(id);
                }
            }
            if let Some(dest) = instr.dest {
                defined_in[dest].push(id);
            }
        }
    }

    let predecessors = function.predecessors();
    let mut live = LiveIn::with_capacity(function.blocks.len());
    // Marks the blocks that assign the register being traced, without clearing between registers.
    let mut defines: SecondaryMap<BlockId, Option<Reg>> = SecondaryMap::new();
    for (reg, pending) in used_in.iter_mut() {
        for &id in &defined_in[reg] {
            defines[id] = Some(reg);
        }
        while let Some(id) = pending.pop() {
            if live[id].last() != Some(&reg) {
                live[id].push(reg);
                pending.extend(
                    predecessors[id]
                        .iter()
                        .filter(|&&source| defines[source] != Some(reg)),
                );
            }
        }
    }
    live
}

/// The live registers at one spot of a walk backwards through a block.
pub struct LiveSet(BTreeSet<Reg>);

impl LiveSet {
    pub fn at_end(block: &Block, live_in: &LiveIn) -> LiveSet {
        LiveSet(
            block
                .successors
                .iter()
                .flat_map(|&id| &live_in[id])
                .copied()
                .collect(),
        )
    }

    /// Just before the block's instruction with this index.
    pub fn before(block: &Block, index: usize, live_in: &LiveIn) -> LiveSet {
        let mut live = LiveSet::at_end(block, live_in);
        for instr in block.instrs[index..].iter().rev() {
            live.step_back(instr);
        }
        live
    }

    /// Moves from just after the instruction to just before it.
    pub fn step_back(&mut self, instr: &Instr) {
        if let Some(dest) = instr.dest {
            self.0.remove(&dest);
        }
        self.0.extend(instr.uses());
    }

    /// The registers, ascending.
    pub fn iter(&self) -> impl Iterator<Item = Reg> {
        self.0.iter().copied()
    }
}

/// For each register, the stretches over which it is live.
pub fn ranges(function: &Function) -> SecondaryMap<Reg, Vec<Stretch>> {
    let live = live_in(function);
    let mut ranges: SecondaryMap<Reg, Vec<Stretch>> = SecondaryMap::new();
    // Extends the register's last stretch if that reaches `joins_from`, or else starts another.
    let mut touch = |reg: Reg, position: u32, joins_from: u32| match ranges[reg].last_mut() {
        Some((_, end)) if *end >= joins_from => *end = position,
        _ => ranges[reg].push((position, position)),
    };
    for &reg in &function.params {
        touch(reg, 0, 0);
    }
    let mut position = 0;
    for (id, block) in &function.blocks {
        let start = position + 1;
        for &reg in &live[id] {
            touch(reg, start, position);
        }
        position = start;
        for instr in &block.instrs {
            position += 1;
            for reg in instr.uses().chain(instr.dest) {
                touch(reg, position, start);
            }
        }
        for &reg in block
            .successors
            .iter()
            .flat_map(|&successor| &live[successor])
        {
            touch(reg, position, start);
        }
    }
    ranges
}
