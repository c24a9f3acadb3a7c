//! Decides which functions are leaves, and where the others poll.
//!
//! Inline allocation is unchecked, so every cycle that allocates must pass a poll, and no path may
//! allocate more than `MAX_UNCHECKED_BYTES` and one object between polls. A leaf never polls: what
//! it allocates is charged to its callers.
//!
//! ```text
//! b1: loop                          b1: loop
//!     r1 = Cons r0 r1 -> b1    =>       r1 = Cons r0 r1 -> b2
//!                                   b2: Poll heap -> b1
//! ```

use cranelift_entity::{SecondaryMap, iter_entity_range};

use crate::flow::{
    Block, BlockId, Checks, Function, FunctionId, Instr, Kind, MAX_UNCHECKED_BYTES, Module, Row,
};
use crate::primitives::{Arithmetic, Effect, Op};
use crate::target::Settings;

/// Leaves do not check the stack, so chains of them must be short.
const MAX_LEAF_DEPTH: u32 = 12;

/// What callers need to know of a leaf.
#[derive(Clone, Copy)]
struct Leaf {
    depth: u32,
    allocates: bool,
    bytes: u32,
    unwinds: bool,
}

/// What a path has done since its last poll.
#[derive(Clone, Copy, Default)]
struct Unchecked {
    inline_bytes: u32,
    /// The runtime's objects can be of any size, so one of them uses up the allowance.
    in_runtime: bool,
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
    // A member of a recursion always calls something that is not yet a leaf.
    for (id, _) in module.call_graph().callees_first() {
        let function = &mut module.functions[id];
        // The entry of a closed program runs once, on an empty heap.
        let starts_program = id == module.entry && !settings.is_live();
        let has_unknown_callers = function.in_table && !starts_program;
        // A restart repeats the poll, so an interrupt that counts polls would never get past it.
        let may_restart = function.in_table && id != module.restart && !settings.interruptible;
        let leaf = placer.function(function, has_unknown_callers, may_restart);
        function.is_leaf = leaf.is_some();
        function.unwinds = leaf.is_none_or(|leaf| leaf.unwinds);
        placer.leaves[id] = leaf;
    }
}

impl Placer {
    fn leaf_called_by(&self, instr: &Instr) -> Option<Leaf> {
        self.leaves[instr.target()?.function()?]
    }

    /// Whether it goes to code that may collect or capture.
    fn calls_out(&self, instr: &Instr) -> bool {
        match instr.kind {
            Kind::Leave { .. } => true,
            _ => instr.target().is_some() && self.leaf_called_by(instr).is_none(),
        }
    }

    fn allocates(&self, instr: &Instr) -> bool {
        instr.allocated_bytes() > 0
            || instr.allocates_in_runtime()
            || self
                .leaf_called_by(instr)
                .is_some_and(|leaf| leaf.allocates)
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
        // What is allocated on the way to a failure is followed by the handler's own polls.
        let going_on = function.blocks.values().filter(|block| !block.fails());
        let allocates = going_on
            .flat_map(|block| &block.instrs)
            .any(|instr| self.allocates(instr));
        let calls_out =
            depth > MAX_LEAF_DEPTH || function.instrs().any(|instr| self.calls_out(instr));
        let grows_stack = function
            .instrs()
            .any(|instr| matches!(instr.kind, Kind::Call { .. }) && self.calls_out(instr));

        self.poll_in_loops(function);
        let bytes = self.poll_midway(function);
        let polls = function
            .instrs()
            .any(|instr| matches!(instr.kind, Kind::Poll { .. }) && !is_entry_poll(instr));
        let is_leaf = !(polls || calls_out || (allocates && has_unknown_callers));

        let mut at_entry = Checks {
            stack: grows_stack,
            heap: allocates && !is_leaf,
            interrupt: self.settings.interruptible && calls_out,
            landing: None,
        };
        if may_restart {
            function.restarts_on = std::mem::take(&mut at_entry);
        }
        fill_entry_polls(function, at_entry);
        is_leaf.then_some(Leaf {
            depth,
            allocates,
            bytes,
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
    fn poll_midway(&self, function: &mut Function) -> u32 {
        let mut on_entry: SecondaryMap<BlockId, Unchecked> = SecondaryMap::new();
        let mut charge = 0;
        for (id, block) in &mut function.blocks {
            let mut state = on_entry[id];
            let goes_on = !block.fails();
            // Under stress, every allocation but the first gets a poll.
            let limit = if goes_on && self.settings.gc_stress {
                0
            } else {
                MAX_UNCHECKED_BYTES
            };
            for instr in std::mem::take(&mut block.instrs) {
                let bytes = instr.allocated_bytes()
                    + self.leaf_called_by(&instr).map_or(0, |leaf| leaf.bytes);
                let in_runtime = goes_on
                    && matches!(instr.kind, Kind::Runtime(Row(prim)) if prim.effect == Effect::Allocates);
                let multiplies = instr.kind == Kind::Op(Op::Generic(Arithmetic::Multiply));
                let is_too_much =
                    bytes > 0 && state.inline_bytes > 0 && state.inline_bytes + bytes > limit;
                let may_pile_up = (in_runtime || multiplies) && state.after_call;
                if is_too_much || may_pile_up || (in_runtime && state.in_runtime) {
                    block.instrs.push(instr.beside(Kind::poll(Checks {
                        heap: true,
                        ..Checks::default()
                    })));
                    state = Unchecked::default();
                }
                state.inline_bytes += bytes;
                state.in_runtime |= in_runtime;
                if goes_on && state.after_call {
                    state.bytes_since_call += bytes;
                }
                function.bytes_after_calls = function.bytes_after_calls.max(state.bytes_since_call);
                state.after_call |= self.calls_out(&instr);
                if goes_on {
                    charge = charge.max(state.charge());
                }
                block.instrs.push(instr);
            }
            for &successor in block.successors.iter().filter(|&&successor| successor > id) {
                on_entry[successor].join(state);
            }
        }
        charge
    }
}

impl Unchecked {
    fn charge(self) -> u32 {
        self.inline_bytes
            + if self.in_runtime {
                MAX_UNCHECKED_BYTES / 2
            } else {
                0
            }
    }

    fn join(&mut self, other: Unchecked) {
        self.inline_bytes = self.inline_bytes.max(other.inline_bytes);
        self.in_runtime |= other.in_runtime;
        self.after_call |= other.after_call;
        self.bytes_since_call = self.bytes_since_call.max(other.bytes_since_call);
    }
}

/// Lowering left an empty poll wherever a procedure's arguments have all arrived.
fn is_entry_poll(instr: &Instr) -> bool {
    instr.kind == Kind::poll(Checks::default())
}

fn fill_entry_polls(function: &mut Function, checks: Checks) {
    for block in function.blocks.values_mut() {
        for poll in block.instrs.iter_mut().filter(|instr| is_entry_poll(instr)) {
            poll.kind = Kind::poll(checks);
        }
        block.instrs.retain(|instr| !is_entry_poll(instr));
    }
}
