//! Removes instructions whose results nothing needs.
//!
//! ```text
//! r1 = Cons r0 r0
//! r2 = Field(0) r1    =>    Return r0
//! Return r0
//! ```
//!
//! Uses are counted, so a register that only feeds itself stays: a loop that conses onto a list
//! for ever must run out of memory rather than hang.

use cranelift_entity::SecondaryMap;

use crate::flow::{Function, Instr, Reg};

pub fn prune(function: &mut Function) {
    let uses = needed_uses(function);
    for block in function.blocks.values_mut() {
        block.instrs.retain_mut(|instr| {
            instr.dest = instr.dest.filter(|&dest| uses[dest] > 0);
            instr.dest.is_some() || !instr.conduct().may_drop()
        });
    }
}

/// How often each register is used by the instructions that stay.
fn needed_uses(function: &Function) -> SecondaryMap<Reg, u32> {
    let mut uses: SecondaryMap<Reg, u32> = SecondaryMap::new();
    let mut removable_definitions: SecondaryMap<Reg, Vec<&Instr>> = SecondaryMap::new();
    for instr in function.instrs() {
        match instr.dest {
            None if instr.conduct().may_drop() => continue,
            Some(dest) if instr.conduct().may_drop() => removable_definitions[dest].push(instr),
            _ => {}
        }
        for reg in instr.uses() {
            uses[reg] += 1;
        }
    }
    let mut unused: Vec<_> = function
        .registers
        .keys()
        .filter(|&reg| uses[reg] == 0)
        .collect();
    while let Some(reg) = unused.pop() {
        for operand in removable_definitions[reg]
            .iter()
            .flat_map(|instr| instr.uses())
        {
            uses[operand] -= 1;
            if uses[operand] == 0 {
                unused.push(operand);
            }
        }
    }
    uses
}
