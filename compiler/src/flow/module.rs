//! The functions of one unit, and which call which.

use cranelift_entity::{EntityRef, PrimaryMap};

use super::{Function, FunctionId, Instr, Kind};
use crate::graph;
use crate::ir::GlobalId;

#[derive(Default)]
pub struct Module {
    pub functions: PrimaryMap<FunctionId, Function>,
    /// The top-level variables that this unit gives a word of memory.
    pub variables: Vec<GlobalId>,
    pub entry: FunctionId,
    /// Polls on behalf of a table function and then repeats its call.
    pub restart: FunctionId,
    /// The table function of interpreted procedures.
    pub forwarder: Option<FunctionId>,
}

pub struct CallGraph {
    edges: Vec<Vec<usize>>,
}

impl Module {
    pub fn instrs(&self) -> impl Iterator<Item = &Instr> {
        self.functions.values().flat_map(Function::instrs)
    }

    /// Each function and whether it is recursive, callees first. Making a closure counts as calling
    /// it, which finds recursion in continuation-passing style.
    pub fn with_recursion(&self) -> Vec<(FunctionId, bool)> {
        let mut calls = self.call_graph();
        for (id, function) in &self.functions {
            for instr in function.instrs() {
                if let Kind::MakeClosure(Some(entry)) = instr.kind {
                    calls.edges[id.index()].push(entry.index());
                }
            }
        }
        calls.callees_first()
    }

    /// Empties the functions that no function in the table leads to.
    pub fn drop_unreached(&mut self) {
        let in_table = self
            .functions
            .keys()
            .filter(|&id| self.functions[id].in_table);
        let reached = graph::reachable(
            &self.call_graph().edges,
            in_table.map(FunctionId::index).collect(),
        );
        for (function, is_reached) in self.functions.values_mut().zip(reached) {
            if !is_reached {
                function.empty();
            }
        }
    }

    /// Has an edge wherever one function goes directly to another.
    pub fn call_graph(&self) -> CallGraph {
        let callee = |instr: &Instr| instr.callee().or(instr.successor());
        let callees = |function: &Function| {
            function
                .instrs()
                .filter_map(callee)
                .map(FunctionId::index)
                .collect()
        };
        CallGraph {
            edges: self.functions.values().map(callees).collect(),
        }
    }
}

impl CallGraph {
    /// Each function, with whether it is part of a recursion. Callees outside its own recursion
    /// come before it.
    pub fn callees_first(&self) -> Vec<(FunctionId, bool)> {
        let mut order = Vec::with_capacity(self.edges.len());
        for component in graph::components(&self.edges) {
            let is_recursive = graph::is_cycle(&self.edges, &component);
            order.extend(
                component
                    .into_iter()
                    .map(|id| (FunctionId::new(id), is_recursive)),
            );
        }
        order
    }
}
