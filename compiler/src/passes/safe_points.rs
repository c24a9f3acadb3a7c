//! Decides which functions are leaves, and where the others poll.
//!
//! Whatever can allocate must reach a collection. So every cycle that allocates passes a poll, and no
//! path allocates more than `MAX_UNCHECKED_BYTES` and one object between polls. A deep recursion
//! returns through its calls without a cycle: what it allocates inline on the way is bounded by
//! padding its frame, and the runtime's objects, which can be of any size, get a poll first. A leaf
//! never polls: what it allocates is charged to its callers.
//!
//! ```text
//! b1: loop                          b1: loop
//!     r1 = Cons r0 r1 -> b1    =>       r1 = Cons r0 r1 -> b2
//!                                   b2: Poll heap -> b1
//! ```

use cranelift_entity::{EntitySet, SecondaryMap, iter_entity_range};

use crate::flow::{
    Block, BlockId, Checks, Function, FunctionId, Instr, Kind, MAX_UNCHECKED_BYTES, Module, Role,
    Row, Target,
};
use crate::primitives::Effect;
use crate::target::Settings;

/// Leaves do not check the stack, so chains of them must be short.
const MAX_LEAF_DEPTH: u32 = 12;

/// What a call of the runtime counts for, in bytes: one whose whole job is to make an object, and
/// one that seldom makes any, such as arithmetic.
const NEW_OBJECT_CHARGE: u32 = MAX_UNCHECKED_BYTES / 2 + 8;
const OCCASIONAL_CHARGE: u32 = MAX_UNCHECKED_BYTES / 32;

/// What callers need to know of a leaf.
#[derive(Clone, Copy)]
struct Leaf {
    depth: u32,
    allocation: Allocation,
    unwinds: bool,
}

#[derive(Clone, Copy, Default)]
struct Allocation {
    inline_bytes: u32,
    /// The charges for calls of the runtime.
    runtime_bytes: u32,
}

/// What a path has done since its last poll.
#[derive(Clone, Copy, Default)]
struct Unchecked {
    allocation: Allocation,
    /// A deep recursion may return through this point many times without polling.
    after_call: bool,
    bytes_since_call: u32,
}

struct Placer {
    leaves: SecondaryMap<FunctionId, Option<Leaf>>,
    settings: Settings,
}

pub fn place(module: &mut Module, settings: Settings) {
    let mut placer = Placer {
        leaves: SecondaryMap::new(),
        settings,
    };
    let dispatched = behind_open_dispatchers(module);
    // A member of a recursion always calls something that is not yet a leaf.
    for (id, _) in module.call_graph().callees_first() {
        let function = &mut module.functions[id];
        // The entry of a closed program runs once, on an empty heap.
        let starts_program = id == module.entry && !settings.is_live();
        let has_unknown_callers = (function.in_table && !starts_program) || dispatched.contains(id);
        // A restart repeats the poll, so an interrupt that counts polls would never get past it.
        let may_restart = function.in_table && id != module.restart && !settings.interruptible;
        let leaf = placer.function(function, has_unknown_callers, may_restart);
        function.is_leaf = leaf.is_some();
        function.unwinds = leaf.is_none_or(|leaf| leaf.unwinds);
        placer.leaves[id] = leaf;
    }
    let restarts = |function: &Function| function.restarts_on != Checks::default();
    if !module.functions.values().any(restarts) {
        module.functions[module.restart].empty();
    }
}

/// What the dispatchers that are no leaves tail-call. If one of these left its poll to its caller,
/// every way through the dispatcher would pay for that.
fn behind_open_dispatchers(module: &Module) -> EntitySet<FunctionId> {
    let is_open = |function: &&Function| {
        let calls_unknown = |instr: &Instr| instr.kind == Kind::TailCall(Target::Unknown);
        function.role == Role::Dispatcher && function.instrs().any(calls_unknown)
    };
    let instrs = module
        .functions
        .values()
        .filter(is_open)
        .flat_map(Function::instrs);
    let mut callees = EntitySet::new();
    callees.extend(instrs.filter_map(Instr::tail_callee));
    callees
}

impl Placer {
    fn leaf_called_by(&self, instr: &Instr) -> Option<Leaf> {
        self.leaves[instr.callee()?]
    }

    /// Whether it goes to code that may collect or capture.
    fn calls_out(&self, instr: &Instr) -> bool {
        match instr.kind {
            Kind::Leave { .. } => true,
            _ => instr.target().is_some() && self.leaf_called_by(instr).is_none(),
        }
    }

    fn allocation(&self, instr: &Instr) -> Allocation {
        if let Some(leaf) = self.leaf_called_by(instr) {
            return leaf.allocation;
        }
        let runtime_bytes = match instr.kind {
            Kind::Runtime(Row(prim)) if prim.effect == Effect::Allocates => NEW_OBJECT_CHARGE,
            _ if instr.allocates_in_runtime() => OCCASIONAL_CHARGE,
            _ => 0,
        };
        Allocation {
            inline_bytes: instr.allocated_bytes(),
            runtime_bytes,
        }
    }

    fn allocates(&self, instr: &Instr) -> bool {
        self.allocation(instr).total() > 0
    }

    fn unwinds(&self, instr: &Instr) -> bool {
        instr.is_fallible()
            || matches!(instr.kind, Kind::Guard(..) | Kind::Fail(_))
            || self.leaf_called_by(instr).is_some_and(|leaf| leaf.unwinds)
    }

    fn function(
        &self,
        function: &mut Function,
        has_unknown_callers: bool,
        may_restart: bool,
    ) -> Option<Leaf> {
        let leaves = function
            .instrs()
            .filter_map(|instr| self.leaf_called_by(instr));
        let depth = 1 + leaves.map(|leaf| leaf.depth).max().unwrap_or(0);
        let unwinds = function.instrs().any(|instr| self.unwinds(instr));
        let mut going_on = function
            .blocks
            .values()
            .flat_map(|block| &block.instrs[..block.going_on()]);
        let allocates = going_on.any(|instr| self.allocates(instr));
        let calls_out =
            depth > MAX_LEAF_DEPTH || function.instrs().any(|instr| self.calls_out(instr));
        let grows_stack = function
            .instrs()
            .any(|instr| matches!(instr.kind, Kind::Call { .. }) && self.calls_out(instr));

        self.poll_in_loops(function);
        let allocation = self.poll_midway(function);
        let polls = function
            .instrs()
            .any(|instr| matches!(instr.kind, Kind::Poll { .. }) && !instr.is_opening_poll());
        let is_leaf = !(polls || calls_out || (allocates && has_unknown_callers));

        let mut at_entry = Checks {
            stack: grows_stack,
            heap: allocates && !is_leaf,
            interrupt: self.settings.interruptible && calls_out,
            ..Checks::default()
        };
        if may_restart {
            function.restarts_on = std::mem::take(&mut at_entry);
        }
        fill_entry_polls(function, at_entry);
        is_leaf.then_some(Leaf {
            depth,
            allocation,
            unwinds,
        })
    }

    /// Sends the back edges of each loop that needs it through one poll, which then resumes at
    /// the loop's head.
    fn poll_in_loops(&self, function: &mut Function) {
        let interrupt = self.settings.interruptible;
        for head in function.blocks.keys() {
            let body = function.loop_blocks(head);
            let heap = function
                .loop_instrs(head)
                .any(|instr| self.allocates(instr));
            if body.is_empty() || !(heap || interrupt) {
                continue;
            }
            let mut latch = Block::jump(function.blocks[head].exit(), head);
            let poll = Kind::poll(Checks {
                heap,
                interrupt,
                ..Checks::default()
            });
            latch.instrs.insert(0, latch.exit().beside(poll));
            let latch = function.blocks.push(latch);
            for id in iter_entity_range(body) {
                let successors = function.blocks[id].successors.iter_mut();
                for back_edge in successors.filter(|successor| **successor == head) {
                    *back_edge = latch;
                }
            }
        }
        function.reorder();
    }

    /// Polls wherever a path has allocated too much, and gives the most that any path then charges.
    fn poll_midway(&self, function: &mut Function) -> Allocation {
        let mut on_entry: SecondaryMap<BlockId, Unchecked> = SecondaryMap::new();
        let mut most = Allocation::default();
        for id in function.blocks.keys() {
            let mut state = on_entry[id];
            // A loop that allocates polls on its way back to the head, but one that only calls does not.
            state.after_call |= function.loop_instrs(id).any(|instr| self.calls_out(instr))
                && !function.loop_instrs(id).any(|instr| self.allocates(instr));
            let block = &mut function.blocks[id];
            // Even code that is about to fail gets a poll if it makes much, and then goes on from it.
            let inline_bytes: u32 = block.instrs.iter().map(Instr::allocated_bytes).sum();
            let makes_much = state.allocation.total() + inline_bytes > MAX_UNCHECKED_BYTES;
            let going_on = if makes_much {
                block.instrs.len()
            } else {
                block.going_on()
            };
            for (index, instr) in std::mem::take(&mut block.instrs).into_iter().enumerate() {
                let goes_on = index < going_on;
                let mut allocation = self.allocation(&instr);
                if !goes_on {
                    allocation.runtime_bytes = 0;
                }
                // Under stress, every inline allocation but the first gets a poll.
                let is_stressed = self.settings.gc_stress && goes_on && allocation.inline_bytes > 0;
                if state.needs_poll_before(
                    allocation,
                    if is_stressed { 0 } else { MAX_UNCHECKED_BYTES },
                ) {
                    block.instrs.push(instr.beside(Kind::poll(Checks {
                        heap: true,
                        ..Checks::default()
                    })));
                    state = Unchecked::default();
                }
                state.allocation.inline_bytes += allocation.inline_bytes;
                state.allocation.runtime_bytes += allocation.runtime_bytes;
                if goes_on {
                    state.bytes_since_call += if state.after_call {
                        allocation.inline_bytes
                    } else {
                        0
                    };
                    function.bytes_after_calls =
                        function.bytes_after_calls.max(state.bytes_since_call);
                    most.join(state.allocation);
                }
                state.after_call |= self.calls_out(&instr);
                block.instrs.push(instr);
            }
            for &successor in block.successors.iter().filter(|&&successor| successor > id) {
                on_entry[successor].join(state);
            }
        }
        most
    }
}

impl Allocation {
    fn total(self) -> u32 {
        self.inline_bytes + self.runtime_bytes
    }

    fn join(&mut self, other: Allocation) {
        self.inline_bytes = self.inline_bytes.max(other.inline_bytes);
        self.runtime_bytes = self.runtime_bytes.max(other.runtime_bytes);
    }
}

impl Unchecked {
    fn needs_poll_before(self, next: Allocation, limit: u32) -> bool {
        let so_far = self.allocation.total();
        let is_too_much = so_far > 0 && next.total() > 0 && so_far + next.total() > limit;
        is_too_much || (self.after_call && next.runtime_bytes > 0)
    }

    fn join(&mut self, other: Unchecked) {
        self.allocation.join(other.allocation);
        self.after_call |= other.after_call;
        self.bytes_since_call = self.bytes_since_call.max(other.bytes_since_call);
    }
}

fn fill_entry_polls(function: &mut Function, checks: Checks) {
    for block in function.blocks.values_mut() {
        let mut instrs = block.instrs.iter_mut();
        while let Some(poll) = instrs.find(|instr| instr.is_opening_poll()) {
            match instrs.next().map(|next| &mut next.kind) {
                // A sealed stack goes to the driver, which collects.
                Some(Kind::Poll { checks: next, .. })
                    if next.alone && !checks.stack && !checks.interrupt =>
                {
                    next.heap = checks.heap;
                }
                _ => poll.kind = Kind::poll(checks),
            }
        }
        block.instrs.retain(|instr| !instr.is_opening_poll());
    }
}
