//! Removes instructions whose results nothing needs.

use super::{Function, Instr, Kind, Row};
use crate::primitives::{Effect, Op};

/// Uses are counted, so a register that only feeds itself stays: a loop that conses onto a list
/// for ever must run out of memory rather than hang.
pub fn prune(function: &mut Function) {
    let mut uses = vec![0; function.registers as usize];
    let mut definitions = vec![Vec::new(); function.registers as usize];
    for instr in function
        .instrs()
        .filter(|instr| instr.dest.is_some() || !is_removable(instr))
    {
        instr.uses().for_each(|reg| uses[reg as usize] += 1);
        if let Some(dest) = instr.dest.filter(|_| is_removable(instr)) {
            definitions[dest as usize].push(instr);
        }
    }
    let mut unused: Vec<_> = (0..uses.len()).filter(|&reg| uses[reg] == 0).collect();
    while let Some(reg) = unused.pop() {
        for operand in definitions[reg]
            .iter()
            .flat_map(|instr| instr.uses())
            .map(|reg| reg as usize)
        {
            uses[operand] -= 1;
            if uses[operand] == 0 {
                unused.push(operand);
            }
        }
    }
    for block in &mut function.blocks {
        block.instrs.retain_mut(|instr| {
            instr.dest = instr.dest.filter(|&dest| uses[dest as usize] > 0);
            instr.dest.is_some() || !is_removable(instr)
        });
    }
}

pub fn is_removable(instr: &Instr) -> bool {
    match instr.kind {
        Kind::Op(op) => {
            !instr.is_fallible()
                && !matches!(op, Op::SetField(_) | Op::Set(_) | Op::Poke(_) | Op::Keep)
        }
        Kind::Runtime(Row(prim)) => matches!(prim.effect, Effect::Pure | Effect::Reads),
        Kind::Move
        | Kind::Publish(_)
        | Kind::LoadGlobal { .. }
        | Kind::MakeClosure(_)
        | Kind::LoadFree(_)
        | Kind::ArgumentCount
        | Kind::RestList(_) => true,
        _ => false,
    }
}
