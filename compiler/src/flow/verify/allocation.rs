//! Checks that allocation between polls is bounded.
//!
//! On any path since the last poll of the heap, inline objects take at most `MAX_UNCHECKED_BYTES`,
//! unless there is only one. Every loop that allocates at all polls. After a call and before a poll,
//! the runtime allocates nothing, and inline objects take no more than the frame is padded for. A
//! leaf's allocation counts as its caller's, and any other function polls if it allocates.

use std::collections::BTreeSet;

use cranelift_entity::{SecondaryMap, iter_entity_range};

use super::Fault;
use crate::flow::{BlockId, Function, FunctionId, Instr, Kind, MAX_UNCHECKED_BYTES, Module};

/// What a call of a leaf, or some other instruction, allocates on the way to going on.
#[derive(Clone, Copy, Default)]
struct Cost {
    inline_bytes: u32,
    in_runtime: bool,
}

impl Cost {
    fn allocates(self) -> bool {
        self.inline_bytes > 0 || self.in_runtime
    }
}

/// Must see callees before their callers.
#[derive(Default)]
pub struct Verifier {
    leaves: SecondaryMap<FunctionId, Cost>,
}

fn polls_heap(instr: &Instr) -> bool {
    matches!(instr.kind, Kind::Poll { checks, .. } if checks.heap)
}

impl Verifier {
    pub fn verify(&mut self, module: &Module, id: FunctionId) -> Result<(), Fault> {
        let function = &module.functions[id];
        if function.is_leaf {
            is_truly_leaf(module, function)?;
        }
        for head in function.blocks.keys() {
            self.loop_polls(function, head)?;
        }
        self.returns(module, function)?;
        let cost = self.paths(function)?;
        if function.is_leaf {
            self.leaves[id] = cost;
        } else if cost.allocates()
            && !function.restarts_on.heap
            && !function.instrs().any(polls_heap)
        {
            return Err((
                BlockId::ENTRY,
                "a function that allocates never polls".into(),
            ));
        }
        Ok(())
    }

    fn cost(&self, instr: &Instr) -> Cost {
        if let Some(callee) = instr.target().and_then(|target| target.function()) {
            return self.leaves[callee];
        }
        Cost {
            inline_bytes: instr.allocated_bytes(),
            in_runtime: instr.allocates_in_runtime(),
        }
    }

    /// Follows every way round the loop that passes no poll, noting whether it has allocated.
    fn loop_polls(&self, function: &Function, head: BlockId) -> Result<(), Fault> {
        let mut unpolled = BTreeSet::from([(head, false)]);
        for id in iter_entity_range(function.loop_blocks(head)) {
            let block = &function.blocks[id];
            let came_allocating = unpolled.contains(&(id, true));
            let is_reached = came_allocating || unpolled.contains(&(id, false));
            if !is_reached || block.instrs.iter().any(polls_heap) {
                continue;
            }
            let allocates = came_allocating
                || block
                    .instrs
                    .iter()
                    .any(|instr| self.cost(instr).allocates());
            if allocates && block.successors.contains(&head) {
                return Err((head, "a loop can allocate without polling".into()));
            }
            unpolled.extend(
                block
                    .successors
                    .iter()
                    .map(|&successor| (successor, allocates)),
            );
        }
        Ok(())
    }

    /// Follows the paths from each call to the next poll. The loops must have been checked.
    fn returns(&self, module: &Module, function: &Function) -> Result<(), Fault> {
        // The bytes allocated since a call, on the paths that have made one.
        let mut on_entry: SecondaryMap<BlockId, Option<u32>> = SecondaryMap::new();
        let mut stale: BTreeSet<_> = function.blocks.keys().collect();
        while let Some(id) = stale.pop_first() {
            let block = &function.blocks[id];
            let mut since_call = on_entry[id];
            for instr in &block.instrs[..block.going_on()] {
                let cost = self.cost(instr);
                since_call = since_call
                    .filter(|_| !polls_heap(instr))
                    .map(|bytes| bytes + cost.inline_bytes);
                if since_call.is_some() && cost.in_runtime {
                    return Err((
                        id,
                        "the runtime may allocate after a call without a poll".into(),
                    ));
                }
                if since_call > Some(function.bytes_after_calls) {
                    return Err((
                        id,
                        "the frame is too small for what is allocated after a call".into(),
                    ));
                }
                if calls_out(module, instr) {
                    since_call = since_call.or(Some(0));
                }
            }
            for &successor in &block.successors {
                if since_call > on_entry[successor] {
                    on_entry[successor] = since_call;
                    stale.insert(successor);
                }
            }
        }
        Ok(())
    }

    /// Checks each path, and gives the most that one which does not fail allocates.
    fn paths(&self, function: &Function) -> Result<Cost, Fault> {
        let mut on_entry: SecondaryMap<BlockId, u32> = SecondaryMap::new();
        let mut most = Cost::default();
        // A way round a loop either polls or allocates nothing, so it adds nothing at the head.
        for (id, block) in &function.blocks {
            let mut unchecked = on_entry[id];
            let going_on = block.going_on();
            for (index, instr) in block.instrs.iter().enumerate() {
                let cost = self.cost(instr);
                let before = if polls_heap(instr) { 0 } else { unchecked };
                unchecked = before + cost.inline_bytes;
                if before > 0 && unchecked > before.max(MAX_UNCHECKED_BYTES) {
                    return Err((
                        id,
                        format!("{unchecked} bytes are allocated without a poll"),
                    ));
                }
                if index < going_on {
                    most.inline_bytes = most.inline_bytes.max(unchecked);
                    most.in_runtime |= cost.in_runtime;
                }
            }
            for &successor in &block.successors {
                on_entry[successor] = on_entry[successor].max(unchecked);
            }
        }
        Ok(most)
    }
}

fn calls_out(module: &Module, instr: &Instr) -> bool {
    let is_leaf = |callee: FunctionId| module.functions[callee].is_leaf;
    instr
        .target()
        .is_some_and(|target| !target.function().is_some_and(is_leaf))
}

fn is_truly_leaf(module: &Module, function: &Function) -> Result<(), Fault> {
    let may_collect = |instr: &Instr| {
        calls_out(module, instr) || matches!(instr.kind, Kind::Poll { .. } | Kind::Leave { .. })
    };
    match function
        .blocks
        .iter()
        .find(|(_, block)| block.instrs.iter().any(may_collect))
    {
        Some((id, _)) => Err((id, "a leaf may collect".into())),
        None => Ok(()),
    }
}
