//! Decides which functions are leaves, and where the others poll.
//!
//! Inline allocation is unchecked, so every cycle that allocates must pass a poll, and no path may
//! allocate more than `MAX_UNCHECKED_BYTES` and one object between polls. A leaf never polls: what
//! it allocates is charged to its callers.

use super::{Block, Checks, Function, Instr, Kind, Module, Row};
use crate::graph;
use crate::primitives::{Arithmetic, Effect, Op};

const MAX_UNCHECKED_BYTES: u32 = 1024;
/// Leaves do not check the stack, so chains of them must be short.
const MAX_LEAF_DEPTH: u32 = 12;

#[derive(Clone, Copy)]
pub struct Options {
    pub interruptible: bool,
    /// Poll before every allocation but the first.
    pub stress: bool,
    /// The module's entry runs once, on an empty heap.
    pub runs_once: bool,
}

/// What callers need to know of a leaf.
#[derive(Clone, Copy)]
struct Leaf {
    depth: u32,
    allocates: bool,
    bytes: u32,
    unwinds: bool,
}

struct Placer {
    leaves: Vec<Option<Leaf>>,
    options: Options,
}

pub fn place(module: &mut Module, options: Options) {
    let edges = module.call_graph();
    let mut placer = Placer {
        leaves: vec![None; edges.len()],
        options,
    };
    // Callees come first. A member of a cycle always calls something that is not yet a leaf.
    for id in graph::components(&edges).into_iter().flatten() {
        let function = &mut module.functions[id];
        let has_unknown_callers = function.in_table && !(id == module.entry && options.runs_once);
        // A restart repeats the poll, so an interrupt that counts polls would never get past it.
        let may_restart = function.in_table && id != module.restart && !options.interruptible;
        placer.leaves[id] = placer.function(function, has_unknown_callers, may_restart);
        function.is_leaf = placer.leaves[id].is_some();
        function.unwinds = placer.leaves[id].is_none_or(|leaf| leaf.unwinds);
    }
}

impl Placer {
    fn leaf_called_by(&self, instr: &Instr) -> Option<Leaf> {
        self.leaves[instr.target()?.function()?]
    }

    fn leaves_the_leaves(&self, instr: &Instr) -> bool {
        (instr.target().is_some() && self.leaf_called_by(instr).is_none())
            || matches!(instr.kind, Kind::Leave { .. })
    }

    fn allocates(&self, instr: &Instr) -> bool {
        let only_compares = matches!(
            instr.kind,
            Kind::Op(Op::GenericCompare(_)) | Kind::Branch(_)
        );
        instr.allocated_bytes() > 0
            || (instr.is_fallible() && !only_compares)
            || self
                .leaf_called_by(instr)
                .is_some_and(|leaf| leaf.allocates)
    }

    fn function(
        &self,
        function: &mut Function,
        has_unknown_callers: bool,
        may_restart: bool,
    ) -> Option<Leaf> {
        let leaves = || {
            function
                .instrs()
                .filter_map(|instr| self.leaf_called_by(instr))
        };
        let depth = 1 + leaves().map(|leaf| leaf.depth).max().unwrap_or(0);
        let unwinds = leaves().any(|leaf| leaf.unwinds)
            || function
                .instrs()
                .any(|i| i.is_fallible() || matches!(i.kind, Kind::Guard(..) | Kind::Fail(_)));
        // What is allocated on the way to a failure is followed by the handler's own polls.
        let goes_on = |block: &&Block| !matches!(block.exit().kind, Kind::Fail(_));
        let allocates = function
            .blocks
            .iter()
            .filter(goes_on)
            .flat_map(|block| &block.instrs)
            .any(|instr| self.allocates(instr));
        let calls_out =
            depth > MAX_LEAF_DEPTH || function.instrs().any(|instr| self.leaves_the_leaves(instr));
        let stack = function
            .instrs()
            .any(|i| matches!(i.kind, Kind::Call { .. }) && self.leaves_the_leaves(i));

        let polls_in_loops = self.poll_in_loops(function);
        let (bytes, polls_midway) = self.poll_midway(function);
        let has_landing = function
            .instrs()
            .any(|i| matches!(i.kind, Kind::Poll { checks, .. } if checks.landing.is_some()));
        let is_leaf = !(has_landing
            || calls_out
            || polls_in_loops
            || polls_midway
            || (allocates && has_unknown_callers));
        let mut at_entry = Checks {
            stack,
            heap: allocates && !is_leaf,
            interrupt: self.options.interruptible && calls_out,
            landing: None,
        };
        if may_restart {
            function.restarts_on = std::mem::take(&mut at_entry);
        }
        // Lowering left an empty poll wherever a procedure's arguments have all arrived.
        for block in &mut function.blocks {
            block.instrs.retain_mut(|instr| match &mut instr.kind {
                Kind::Poll { checks, .. } if *checks == Checks::default() => {
                    *checks = at_entry;
                    at_entry != Checks::default()
                }
                _ => true,
            });
        }
        is_leaf.then_some(Leaf {
            depth,
            allocates,
            bytes,
            unwinds,
        })
    }

    /// Sends the back edges of each loop that needs it through one poll, which then resumes at
    /// the loop's head.
    fn poll_in_loops(&self, function: &mut Function) -> bool {
        let (count, interrupt) = (function.blocks.len(), self.options.interruptible);
        let mut latches = Vec::new();
        for head in 0..count {
            let Some(end) = function.blocks[head].loop_end else {
                continue;
            };
            let heap = function
                .loop_instrs(head)
                .any(|instr| self.allocates(instr));
            if heap || interrupt {
                latches.push((
                    head,
                    end,
                    Checks {
                        heap,
                        interrupt,
                        ..Checks::default()
                    },
                ));
            }
        }
        for &(head, end, checks) in &latches {
            let latch = function.blocks.len();
            let back_edges = function.blocks[head..end]
                .iter_mut()
                .flat_map(|block| &mut block.successors);
            back_edges
                .filter(|successor| **successor == head)
                .for_each(|successor| *successor = latch);
            let mut block = Block::jump(function.blocks[head].exit(), head);
            block.instrs.insert(
                0,
                block.exit().beside(Kind::Poll {
                    checks,
                    frame: None,
                }),
            );
            function.blocks.push(block);
        }
        function.reorder();
        !latches.is_empty()
    }

    /// Polls wherever a path has allocated too much. Gives the most that any path then charges,
    /// and whether a poll was needed.
    fn poll_midway(&self, function: &mut Function) -> (u32, bool) {
        #[derive(Clone, Copy, Default)]
        struct Unchecked {
            inline: u32,
            /// The runtime's objects can be of any size, so one of them uses up the allowance.
            in_runtime: bool,
            /// A deep recursion may return through this point many times without polling.
            after_call: bool,
            since_call: u32,
        }
        let limit = if self.options.stress {
            0
        } else {
            MAX_UNCHECKED_BYTES
        };
        let mut on_entry = vec![Unchecked::default(); function.blocks.len()];
        let (mut charge, mut polled) = (0, false);
        for (id, block) in function.blocks.iter_mut().enumerate() {
            let mut state = on_entry[id];
            let goes_on = !matches!(block.exit().kind, Kind::Fail(_));
            let mut instrs = Vec::with_capacity(block.instrs.len());
            for instr in block.instrs.drain(..) {
                let bytes = instr.allocated_bytes()
                    + self.leaf_called_by(&instr).map_or(0, |leaf| leaf.bytes);
                let in_runtime = goes_on
                    && matches!(instr.kind, Kind::Runtime(Row(prim)) if prim.effect == Effect::Allocates);
                let multiplies = instr.kind == Kind::Op(Op::Generic(Arithmetic::Multiply));
                if (bytes > 0
                    && state.inline > 0
                    && state.inline + bytes > if goes_on { limit } else { MAX_UNCHECKED_BYTES })
                    || (in_runtime && state.in_runtime)
                    || ((in_runtime || multiplies) && state.after_call)
                {
                    instrs.push(instr.beside(Kind::Poll {
                        checks: Checks {
                            heap: true,
                            ..Checks::default()
                        },
                        frame: None,
                    }));
                    (state, polled) = (Unchecked::default(), true);
                }
                state.inline += bytes;
                state.in_runtime |= in_runtime;
                state.since_call += if state.after_call && goes_on {
                    bytes
                } else {
                    0
                };
                function.bytes_after_calls = function.bytes_after_calls.max(state.since_call);
                state.after_call |= self.leaves_the_leaves(&instr);
                if goes_on {
                    charge = charge.max(
                        state.inline
                            + if state.in_runtime {
                                MAX_UNCHECKED_BYTES / 2
                            } else {
                                0
                            },
                    );
                }
                instrs.push(instr);
            }
            block.instrs = instrs;
            for &successor in block.successors.iter().filter(|&&successor| successor > id) {
                let joined = &mut on_entry[successor];
                joined.inline = joined.inline.max(state.inline);
                joined.in_runtime |= state.in_runtime;
                joined.after_call |= state.after_call;
                joined.since_call = joined.since_call.max(state.since_call);
            }
        }
        (charge, polled)
    }
}
