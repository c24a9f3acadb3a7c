//! Which registers are still needed where.

use super::{Function, Reg};

/// For each block, the registers that are live on entry, ascending. Each register is traced back
/// from its uses, so the work is proportional to the answer.
pub fn live_in(function: &Function) -> Vec<Vec<Reg>> {
    const NONE: usize = usize::MAX;
    let registers = function.registers as usize;
    let (mut used_in, mut defined_in) = (vec![Vec::new(); registers], vec![Vec::new(); registers]);
    for (id, block) in function.blocks.iter().enumerate() {
        for instr in &block.instrs {
            for reg in instr.uses().map(|reg| reg as usize) {
                if defined_in[reg].last() != Some(&id) && used_in[reg].last() != Some(&id) {
                    used_in[reg].push(id);
                }
            }
            if let Some(dest) = instr.dest {
                defined_in[dest as usize].push(id);
            }
        }
    }
    let predecessors = function.predecessors();
    let mut live: Vec<Vec<Reg>> = vec![Vec::new(); function.blocks.len()];
    let mut defines = vec![NONE; function.blocks.len()];
    for (reg, mut pending) in used_in.into_iter().enumerate() {
        defined_in[reg].iter().for_each(|&id| defines[id] = reg);
        while let Some(id) = pending.pop() {
            if live[id].last() != Some(&(reg as Reg)) {
                live[id].push(reg as Reg);
                pending.extend(
                    predecessors[id]
                        .iter()
                        .filter(|&&source| defines[source] != reg),
                );
            }
        }
    }
    live
}

/// For each register, the stretches of instructions, in block order, over which it is live.
pub fn ranges(function: &Function) -> Vec<Vec<(u32, u32)>> {
    let live = live_in(function);
    let mut ranges: Vec<Vec<(u32, u32)>> = vec![Vec::new(); function.registers as usize];
    // A stretch goes on within a block, and into the next if the register is live on entry.
    let mut touch = |reg: Reg, position: u32, joins_from: u32| match ranges[reg as usize].last_mut()
    {
        Some((_, end)) if *end >= joins_from => *end = position,
        _ => ranges[reg as usize].push((position, position)),
    };
    (0..function.params).for_each(|reg| touch(reg, 0, 0));
    let mut position = 0;
    for (id, block) in function.blocks.iter().enumerate() {
        let start = position + 1;
        live[id].iter().for_each(|&reg| touch(reg, start, position));
        position = start;
        for instr in &block.instrs {
            position += 1;
            instr
                .uses()
                .chain(instr.dest)
                .for_each(|reg| touch(reg, position, start));
        }
        block
            .successors
            .iter()
            .flat_map(|&successor| &live[successor])
            .for_each(|&reg| touch(reg, position, start));
    }
    ranges
}
