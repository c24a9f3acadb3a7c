//! Infers types and fixnum ranges over the whole program, and removes the checks that they prove.
//!
//! This is abstract interpretation (Cousot and Cousot, 1977). Within a function it follows control
//! flow, so a passed check or a taken branch narrows what is known of a register. Between functions
//! it keeps one fact for each parameter, result and `Cell`. All facts start empty and grow until
//! nothing changes, so code that is never reached contributes nothing.
//!
//! ```text
//!     Branch Is(a pair) r0 -> b1 -> b2          Branch Is(a pair) r0 -> b1 -> b2
//! b1: Guard Is(a pair) r0                =>
//!     r1 = Field(0) r0                      b1: r1 = Field(0) r0
//! ```

mod arithmetic;
mod conditions;
mod exports;
mod fact;
mod knowledge;
mod rewrite;
mod step;

use std::collections::BTreeSet;

use cranelift_entity::{PrimaryMap, SecondaryMap};

pub use exports::{Exported, exports};
pub use knowledge::Knowledge;

use crate::flow::liveness::{self, LiveIn};
use crate::flow::{BlockId, Function, FunctionId, Module};
use crate::ir::Tables;
use fact::Fact;
use step::Machine;

/// What is known of the live registers where each block starts; `None` if it is never reached.
type BlockFacts = SecondaryMap<BlockId, Option<Vec<Fact>>>;

pub fn infer(tables: &Tables, module: &mut Module) -> Knowledge {
    let live: PrimaryMap<FunctionId, _> =
        module.functions.values().map(liveness::live_in).collect();
    let mut knowledge = Knowledge::default();
    for (id, function) in &module.functions {
        if function.in_table {
            knowledge.reach(id);
        }
    }

    let mut results: SecondaryMap<FunctionId, BlockFacts> = SecondaryMap::new();
    while let Some(id) = knowledge.next_stale() {
        let function = &module.functions[id];
        let machine = Machine::new(tables, &mut knowledge, id, function);
        results[id] = analyze(function, &live[id], machine);
    }

    for (id, function) in &mut module.functions {
        if knowledge.reaches(id) {
            let machine = Machine::new(tables, &mut knowledge, id, function);
            rewrite::rewrite(function, &live[id], &results[id], machine);
        } else {
            function.empty();
        }
    }
    knowledge
}

impl Knowledge {
    /// Infers within another version of the function `id`, which has the same callers.
    pub fn apply_to_version(&mut self, tables: &Tables, id: FunctionId, version: &mut Function) {
        let live = liveness::live_in(version);
        let on_entry = analyze(version, &live, Machine::new(tables, self, id, version));
        let machine = Machine::new(tables, self, id, version);
        rewrite::rewrite(version, &live, &on_entry, machine);
    }
}

fn analyze(function: &Function, live: &LiveIn, mut machine: Machine) -> BlockFacts {
    let mut on_entry = BlockFacts::with_capacity(function.blocks.len());
    on_entry[BlockId::ENTRY] = Some(machine.gather(&live[BlockId::ENTRY]));
    let mut stale = BTreeSet::from([BlockId::ENTRY]);
    while let Some(id) = stale.pop_first() {
        let block = &function.blocks[id];
        machine.scatter(&live[id], on_entry[id].as_deref().unwrap_or_default());
        if !block
            .instrs
            .iter()
            .all(|instr| machine.recall(instr) && machine.step(instr))
        {
            continue;
        }
        let operands = machine.operands(block.exit());
        for (edge, &successor) in block.successors.iter().enumerate() {
            if !machine.take_edge(block.exit(), operands, edge) {
                continue;
            }
            let arriving = machine.gather(&live[successor]);
            let combine = if successor <= id {
                Fact::widen
            } else {
                Fact::join
            };
            if merge(&mut on_entry[successor], arriving, combine) {
                stale.insert(successor);
            }
        }
    }
    on_entry
}

/// Adds the facts of one more way into a block, and tells whether that changed anything.
fn merge(
    known: &mut Option<Vec<Fact>>,
    arriving: Vec<Fact>,
    combine: fn(Fact, Fact) -> Fact,
) -> bool {
    let Some(known) = known else {
        *known = Some(arriving);
        return true;
    };
    let mut changed = false;
    for (known, arriving) in known.iter_mut().zip(arriving) {
        let combined = combine(*known, arriving);
        changed |= combined != *known;
        *known = combined;
    }
    changed
}
