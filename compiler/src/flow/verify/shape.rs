//! Checks that blocks are well formed and in order, and that calls match their callees.

use cranelift_entity::SecondaryMap;

use super::Fault;
use crate::flow::{Block, BlockId, Function, Instr, Kind, Module, Target};

pub fn verify(module: &Module, function: &Function) -> Result<(), Fault> {
    for (id, block) in &function.blocks {
        instructions(module, function, block).map_err(|problem| (id, problem.into()))?;
    }
    order(function)
}

/// How many successors a block has that ends with this; `None` if it cannot end one.
fn successor_count(instr: &Instr) -> Option<usize> {
    match instr.kind {
        Kind::Return
        | Kind::TailCall(_)
        | Kind::Leave { .. }
        | Kind::Fail(_)
        | Kind::Unreachable => Some(0),
        Kind::Jump => Some(1),
        Kind::Branch(_) | Kind::Try(_) => Some(2),
        Kind::Dispatch(ref entries) => Some(entries.len() + 1),
        Kind::Switch => Some(instr.args.len()),
        _ => instr.frame().map(|_| 1),
    }
}

fn instructions(module: &Module, function: &Function, block: &Block) -> Result<(), &'static str> {
    let Some((exit, body)) = block.instrs.split_last() else {
        return Err("there is no exit");
    };
    if successor_count(exit) != Some(block.successors.len()) {
        return Err("the successors do not match the exit");
    }
    if body.iter().any(|instr| successor_count(instr).is_some()) {
        return Err("an exit is not last");
    }
    if !block
        .successors
        .iter()
        .all(|&successor| function.blocks.is_valid(successor))
    {
        return Err("a successor does not exist");
    }
    for instr in &block.instrs {
        if !instr
            .uses()
            .chain(instr.dest)
            .all(|reg| function.registers.is_valid(reg))
        {
            return Err("a register does not exist");
        }
        if !matches_callee(module, instr) {
            return Err("a call does not match its callee");
        }
    }
    Ok(())
}

fn matches_callee(module: &Module, instr: &Instr) -> bool {
    match instr.target() {
        Some(Target::Known(callee)) => module.functions[callee].params.len() == instr.args.len(),
        Some(Target::Entry(callee)) => module.functions[callee].in_table,
        _ => true,
    }
}

/// Only a loop's back edges go backwards, and the only way into a loop is its head.
fn order(function: &Function) -> Result<(), Fault> {
    let mut innermost: SecondaryMap<BlockId, Option<BlockId>> = SecondaryMap::new();
    let mut open_loops: Vec<BlockId> = Vec::new();
    for (id, block) in &function.blocks {
        open_loops.retain(|&head| function.loop_blocks(head).contains(&id));
        innermost[id] = open_loops.last().copied();
        open_loops.extend(block.loop_end.map(|_| id));
    }
    for (id, block) in &function.blocks {
        for &successor in &block.successors {
            let is_within = |head| function.loop_blocks(head).contains(&id);
            if successor <= id && !is_within(successor) {
                return Err((id, format!("the edge back to {successor} is not a loop's")));
            }
            if !innermost[successor].is_none_or(is_within) {
                return Err((
                    id,
                    format!("the edge to {successor} enters a loop past its head"),
                ));
            }
        }
    }
    Ok(())
}
