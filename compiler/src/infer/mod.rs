//! Infers types and fixnum ranges over the whole program, and removes the checks that they prove.
//!
//! This is abstract interpretation. Within a function it follows control flow, so a passed check
//! or a taken branch narrows what is known of a register. Between functions it keeps one fact for
//! each parameter, result and `Cell`. All facts start empty and grow until nothing changes, so code
//! that is never reached contributes nothing.

mod arithmetic;
mod conditions;
mod fact;
mod guesses;
mod rewrite;
mod speculate;
mod step;

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use crate::flow::{
    Cell, Function, FunctionId, Kind, Module, Operand, Reg, liveness, products, prune,
};
use crate::graph;
use crate::ir::Tables;
use fact::Fact;
use step::Machine;

/// After this many visits a function stops waiting for its callees to return something, which
/// would take one more visit for each call in a long sequence.
const PATIENCE: u32 = 10;

/// A fact that functions share.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Shared {
    Param(FunctionId, Reg),
    Result(FunctionId),
    Cell(Cell),
}

#[derive(Default)]
struct Knowledge {
    facts: FxHashMap<Shared, (Fact, BTreeSet<FunctionId>)>,
    reached: Vec<bool>,
    visits: Vec<u32>,
    stale: BTreeSet<FunctionId>,
    /// The facts are complete; running more code on them must not change them.
    is_final: bool,
}

impl Knowledge {
    fn read(&mut self, shared: Shared, reader: FunctionId) -> Fact {
        let (fact, readers) = self
            .facts
            .entry(shared)
            .or_insert((Fact::NEVER, BTreeSet::new()));
        readers.insert(reader);
        *fact
    }

    fn add(&mut self, shared: Shared, more: Fact) {
        let (fact, readers) = self
            .facts
            .entry(shared)
            .or_insert((Fact::NEVER, BTreeSet::new()));
        let widened = fact.widen(more);
        if widened != *fact && !self.is_final {
            *fact = widened;
            self.stale.extend(readers.iter());
        }
    }

    fn reach(&mut self, function: FunctionId) {
        if !self.is_final && !std::mem::replace(&mut self.reached[function], true) {
            self.stale.insert(function);
        }
    }
}

/// What is known of the live registers where each block starts; `None` if it is never reached.
type BlockFacts = Vec<Option<Vec<Fact>>>;

pub fn infer(tables: &Tables, module: &mut Module) {
    let count = module.functions.len();
    let live: Vec<_> = module.functions.iter().map(liveness::live_in).collect();
    let mut knowledge = Knowledge {
        reached: vec![false; count],
        visits: vec![0; count],
        ..Knowledge::default()
    };
    (0..count)
        .filter(|&id| module.functions[id].in_table)
        .for_each(|id| knowledge.reach(id));
    let mut results: Vec<BlockFacts> = vec![Vec::new(); count];
    let mut last = 0;
    // Sweeping round lets changes pile up before a function is visited again.
    while let Some(&id) = knowledge
        .stale
        .range(last + 1..)
        .next()
        .or(knowledge.stale.first())
    {
        knowledge.stale.remove(&id);
        knowledge.visits[id] += 1;
        let function = &module.functions[id];
        results[id] = analyze(
            function,
            &live[id],
            Machine::new(tables, &mut knowledge, id, function),
        );
        last = id;
    }
    knowledge.is_final = true;
    for (id, function) in module.functions.iter_mut().enumerate() {
        if knowledge.reached[id] {
            let machine = Machine::new(tables, &mut knowledge, id, function);
            rewrite::rewrite(function, &live[id], &results[id], machine);
        }
    }
    add_fast_versions(tables, module, &mut knowledge);
}

/// A fast version takes over the identity of its function, so callers need not change.
fn add_fast_versions(tables: &Tables, module: &mut Module, knowledge: &mut Knowledge) {
    let program_has_flonums = module
        .functions
        .iter()
        .flat_map(Function::instrs)
        .filter(|instr| tables.place(instr.place).span.is_some())
        .any(|instr| instr.args.iter().any(Operand::is_flonum));
    let program_size = module.functions.iter().flat_map(Function::instrs).count();
    // Making a closure counts as calling it, which finds recursion in continuation-passing style.
    let mut calls = module.call_graph();
    for (callees, function) in calls.iter_mut().zip(&module.functions) {
        for instr in function.instrs() {
            if let Kind::MakeClosure(Some(entry)) = instr.kind {
                callees.push(entry);
            }
        }
    }
    for component in graph::components(&calls) {
        let is_recursive = graph::is_cycle(&calls, &component);
        for id in component {
            let context = speculate::Context {
                general: module.functions.len(),
                is_recursive,
                program_has_flonums,
                program_size,
            };
            let function = &mut module.functions[id];
            prune::prune(function);
            products::fuse(function);
            let Some(mut fast) = knowledge.reached[id]
                .then(|| speculate::speculate(function, &context))
                .flatten()
            else {
                continue;
            };
            let live = liveness::live_in(&fast);
            let on_entry = analyze(&fast, &live, Machine::new(tables, knowledge, id, &fast));
            let machine = Machine::new(tables, knowledge, id, &fast);
            rewrite::rewrite(&mut fast, &live, &on_entry, machine);
            speculate::finish_general(function, context.general, &fast, id);
            let general = std::mem::replace(function, fast);
            module.functions.push(general);
        }
    }
}

fn analyze(function: &Function, live: &[Vec<Reg>], mut machine: Machine) -> BlockFacts {
    let mut on_entry: BlockFacts = vec![None; function.blocks.len()];
    on_entry[0] = Some(machine.gather(&live[0]));
    let mut stale = BTreeSet::from([0]);
    while let Some(id) = stale.pop_first() {
        let block = &function.blocks[id];
        machine.scatter(&live[id], on_entry[id].as_deref().unwrap_or_default());
        if !block.instrs.iter().all(|instr| machine.step(instr)) {
            continue;
        }
        let operands = machine.operands(block.exit());
        for (edge, &successor) in block.successors.iter().enumerate() {
            if !machine.take_edge(block.exit(), operands, edge) {
                continue;
            }
            let arriving = machine.gather(&live[successor]);
            let Some(known) = &mut on_entry[successor] else {
                on_entry[successor] = Some(arriving);
                stale.insert(successor);
                continue;
            };
            for (known, arriving) in known.iter_mut().zip(arriving) {
                let joined = if successor <= id {
                    known.widen(arriving)
                } else {
                    known.join(arriving)
                };
                if std::mem::replace(known, joined) != joined {
                    stale.insert(successor);
                }
            }
        }
    }
    on_entry
}
