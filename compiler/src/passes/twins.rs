//! Chooses the hot functions whose frames a twin resumes.
//!
//! The ways in for resuming cost a function about a twelfth of its speed: each loop tests whether it is
//! being entered, and the engine can assume nothing after a call. So a hot function is emitted
//! without them, and a second time with nothing but them.
//!
//! ```text
//! function walk(r0)    =>    function walk(r0) with a twin
//! ```

use cranelift_entity::{EntityRef, EntitySet};

use crate::flow::{Block, Function, FunctionId, Instr, Kind, Module, Role};

/// Sizes are those of `Function::size`. Twins cost compile time, so a large program gets no more
/// than a middling one.
const BUDGET: usize = 5000;
/// This also keeps the resume points below what `site::IN_TWIN` leaves room for.
const MAX_SIZE: usize = 800;

pub fn choose(module: &mut Module) {
    let mut recursive = EntitySet::new();
    let functions = module.with_recursion().into_iter();
    recursive.extend(functions.filter_map(|(id, is_recursive)| is_recursive.then_some(id)));
    let repeats = |id| recursive.contains(id) || module.functions[id].has_loop();
    let mut chosen: Vec<_> = hot_functions(module, &recursive).iter().collect();
    chosen.retain(|&id| {
        let function = &module.functions[id];
        gains(function) && (!function.is_standard || function.seals() || repeats(id))
    });
    chosen.sort_by_cached_key(|&id| (!repeats(id), module.functions[id].size()));
    let mut budget = BUDGET;
    for id in chosen {
        let function = &mut module.functions[id];
        if let Some(left) = budget.checked_sub(function.size()) {
            function.has_twin = true;
            budget = left;
        }
    }
}

/// The program's own loops and recursions, and all that they call when nothing fails. What follows
/// a call that captures a continuation may be a loop too, as in backtracking.
fn hot_functions(module: &Module, recursive: &EntitySet<FunctionId>) -> EntitySet<FunctionId> {
    let mut hot = EntitySet::new();
    let mut pending = Vec::new();
    let sealers: Vec<_> = module
        .functions
        .values()
        .map(|function| !function.is_standard && function.seals())
        .collect();
    for (id, function) in &module.functions {
        if function.is_standard || function.role == Role::General {
            continue;
        }
        let captures = |instr: &Instr| {
            instr.frame().is_some() && instr.callee().is_some_and(|callee| sealers[callee.index()])
        };
        if recursive.contains(id)
            || (function.role != Role::RunsOnce && function.instrs().any(captures))
        {
            pending.push(id);
        }
        let in_loops = function.blocks_in_loops();
        let repeated = || in_loops.iter().map(|block| &function.blocks[block]);
        pending.extend(repeated().flat_map(usual_callees));
        if repeated().any(|block| block.exit().frame().is_some()) {
            hot.insert(id);
        }
    }
    let mut followed = EntitySet::new();
    while let Some(id) = pending.pop() {
        if followed.insert(id) {
            hot.insert(id);
            pending.extend(module.functions[id].blocks.values().flat_map(usual_callees));
        }
    }
    hot
}

fn usual_callees(block: &Block) -> impl Iterator<Item = FunctionId> {
    let instrs = block.instrs.iter().filter(|_| !block.is_unusual());
    instrs.filter_map(Instr::callee)
}

fn gains(function: &Function) -> bool {
    let saves = |instr: &Instr| matches!(instr.kind, Kind::Call { frame: Some(_), .. });
    let polls_in_loop = !function.is_leaf && function.has_loop();
    let resumes = polls_in_loop || function.seals() || function.instrs().any(saves);
    // A fast version leaves by resuming the general one in place, on top of other frames.
    resumes && function.role != Role::General && function.size() <= MAX_SIZE
}
