//! Lays a function's blocks out as Wasm's nested blocks and loops, with the ways in for resuming.
//!
//! Within a function or loop, one `block` opens at the start for each forward target and ends just
//! before it. A resumed function jumps from its start to the resume point. Wasm has no jumps into
//! a loop, so a loop that holds resume points repeats that dispatch at its head.

use std::ops::Range;

use cranelift_entity::{EntitySet, SecondaryMap, iter_entity_range};
use schwa_runtime::layout::{RESUME_FLAG, cell};

use super::code::{Label, Odds, half_word};
use super::function::Writer;
use super::resume::blocks_after;
use super::storage::SP;
use crate::flow::{Block, BlockId, Checks, Function, Instr, Kind};
use crate::primitives::Op;

pub struct Structure {
    /// The blocks that end in a safe point, ordered by where they resume. Point 1 is the first.
    pub points: Vec<BlockId>,
    pub point_of: SecondaryMap<BlockId, u16>,
    needs_label: EntitySet<BlockId>,
    in_twin: EntitySet<BlockId>,
    in_loops: EntitySet<BlockId>,
    predecessors: SecondaryMap<BlockId, Vec<BlockId>>,
    /// For each block, the label that leads forward to it, and the one that leads back.
    forward: SecondaryMap<BlockId, Option<Label>>,
    backward: SecondaryMap<BlockId, Option<Label>>,
}

impl Structure {
    /// Cranelift puts the moves for a branch to a join right after the branch, where a loop has to jump
    /// over them at every turn. A block of their own goes after the loop.
    fn needs_detour(&self, from: BlockId, to: BlockId) -> bool {
        to > from && self.in_loops.contains(from) && self.predecessors[to].len() > 1
    }

    pub fn of(function: &Function) -> Structure {
        let resumes = |id: BlockId| function.blocks[id].exit().frame().is_some();
        let mut points: Vec<_> = function.blocks.keys().filter(|&id| resumes(id)).collect();
        points.sort_by_key(|&id| function.blocks[id].successors[0]);
        let mut point_of = SecondaryMap::new();
        for (index, &id) in points.iter().enumerate() {
            point_of[id] = (index + 1) as u16;
        }

        let mut needs_label = EntitySet::new();
        for (id, block) in &function.blocks {
            for &successor in &block.successors {
                let is_jumped_to = successor > id && !falls_through(id, block, successor);
                if is_jumped_to || resumes(id) {
                    needs_label.insert(successor);
                }
            }
            if iter_entity_range(function.loop_blocks(id)).any(resumes) {
                needs_label.insert(id);
            }
        }
        Structure {
            points,
            point_of,
            needs_label,
            in_twin: EntitySet::new(),
            in_loops: function.blocks_in_loops(),
            predecessors: function.predecessors(),
            forward: SecondaryMap::new(),
            backward: SecondaryMap::new(),
        }
    }
}

/// Whether the block gets to this successor just by running on.
fn falls_through(id: BlockId, block: &Block, successor: BlockId) -> bool {
    let is_doubled = matches!(block.successors[..], [a, b] if a == b);
    let can_run_on = match block.exit().kind {
        Kind::Jump | Kind::Branch(_) => true,
        Kind::Try(_) => successor == block.successors[0],
        _ => false,
    };
    successor == id.next() && can_run_on && !is_doubled
}

/// The blocks and inner loops that follow the first block of a function or loop.
fn parts_of(function: &Function, blocks: &Range<BlockId>) -> Vec<BlockId> {
    let mut parts = Vec::new();
    let mut id = blocks.start.next();
    while id < blocks.end {
        parts.push(id);
        id = function.blocks[id].loop_end.unwrap_or(id.next());
    }
    parts
}

impl<'a> Writer<'_, 'a, '_> {
    pub fn body(&mut self) {
        let blocks = self.function.all_blocks();
        if self.is_twin() {
            self.structure.in_twin = blocks_after(self.function, &self.structure.points);
            self.twin(|writer| writer.region(blocks));
        } else {
            self.region(blocks);
        }
    }

    /// Emits the whole function or one loop's body.
    fn region(&mut self, blocks: Range<BlockId>) {
        let function = self.function;
        let parts = parts_of(function, &blocks);
        for &id in parts.iter().rev() {
            self.structure.forward[id] = self
                .structure
                .needs_label
                .contains(id)
                .then(|| self.code.block());
        }
        if blocks.start == BlockId::ENTRY && self.is_twin() {
            self.take_frame(&parts);
        } else if blocks.start == BlockId::ENTRY {
            self.entry(&parts);
        } else {
            let points = self.points_within(&blocks);
            if !points.is_empty() {
                let normal = self.code.block();
                self.code.get(self.storage.point).i32_eqz();
                self.code.br_if(normal, Odds::Likely);
                self.dispatch(blocks.start, points, &parts);
                self.code.end();
            }
            self.block(blocks.start);
        }
        for id in parts {
            if self.structure.needs_label.contains(id) {
                self.code.end();
            }
            match function.blocks[id].loop_end {
                Some(end) => {
                    self.structure.backward[id] = Some(self.code.begin_loop());
                    self.region(id..end);
                    self.code.end();
                }
                None => self.block(id),
            }
        }
    }

    /// Emits the first block and the function's opening checks. A stack pointer that asks to
    /// resume also fails the stack check, so that costs no test of its own.
    fn entry(&mut self, parts: &[BlockId]) {
        let function = self.function;
        let points = self.points_within(&function.all_blocks());
        let opening = self.opening_poll();

        let mut checks = opening.map_or(function.restarts_on, |(_, checks)| checks);
        let exits = (checks != Checks::default()).then(|| (self.code.block(), self.code.block()));
        if !points.is_empty() {
            let normal = self.code.block();
            if let Some((_, fire)) = exits {
                self.push_stack_has_room();
                self.code.br_if(normal, Odds::Likely);
                self.code.get(SP).i32_const(0).i32_ge_s();
                self.code.br_if(fire, Odds::Unlikely);
                self.code.go_cold();
                checks.stack = false;
            } else {
                self.code.get(SP).i32_const(0).i32_ge_s();
                self.code.br_if(normal, Odds::Likely);
            }
            self.code
                .get(SP)
                .i32_const(RESUME_FLAG as i32)
                .i32_xor()
                .local_set(SP);
            self.code
                .op()
                .i32_const(0)
                .i32_load(half_word(cell::RESUME_POINT))
                .local_set(self.storage.point);
            self.dispatch(BlockId::ENTRY, points, parts);
            self.code.end();
        }
        if let Some((proceed, fire)) = exits {
            self.checks(checks, fire);
            self.code.br(proceed);
            self.code.end();
            match opening {
                Some((poll, _)) => self.fire(poll, self.structure.point_of[BlockId::ENTRY]),
                None => self.restart(),
            }
            self.code.end();
        }
        match opening {
            Some(_) => self.jump(
                BlockId::ENTRY,
                function.blocks[BlockId::ENTRY].successors[0],
            ),
            None => self.block(BlockId::ENTRY),
        }
    }

    /// The poll that is all of the first block, and its checks.
    pub fn opening_poll(&self) -> Option<(&'a Instr, Checks)> {
        let [poll] = &self.function.blocks[BlockId::ENTRY].instrs[..] else {
            return None;
        };
        match poll.kind {
            Kind::Poll { checks, .. } if checks.landing.is_none() => Some((poll, checks)),
            _ => None,
        }
    }

    /// Which of the structure's points resume inside the blocks, other than at the first.
    fn points_within(&self, blocks: &Range<BlockId>) -> Range<usize> {
        if self.function.has_twin && !self.is_twin() {
            return 0..0;
        }
        let count_before = |end| {
            self.structure
                .points
                .partition_point(|&point| self.function.blocks[point].successors[0] < end)
        };
        count_before(blocks.start.next())..count_before(blocks.end)
    }

    pub fn label(&self, from: BlockId, to: BlockId) -> Label {
        let labels = if to <= from {
            &self.structure.backward
        } else {
            &self.structure.forward
        };
        labels[to].expect("a jump's target has a label")
    }

    fn labels(&self, from: BlockId, targets: &[BlockId]) -> Vec<Label> {
        targets.iter().map(|&to| self.label(from, to)).collect()
    }

    fn branch_by_detour(&mut self, test: Op, exit: &Instr, truth: bool, target: Label) {
        let stay = self.code.block();
        let detour = self.code.block();
        self.branch(test, exit, truth, detour, Odds::Unknown);
        self.code.br(stay);
        self.code.end();
        self.code.br(target);
        self.code.end();
    }

    fn jump(&mut self, from: BlockId, to: BlockId) {
        if to != from.next() {
            self.code.br(self.label(from, to));
        }
    }

    fn block(&mut self, id: BlockId) {
        if self.is_twin() && !self.structure.in_twin.contains(id) {
            return;
        }
        let block = &self.function.blocks[id];
        let Some((exit, instrs)) = block.instrs.split_last() else {
            return;
        };
        for instr in instrs {
            self.code.mark(instr.place);
            self.instr(instr);
        }
        self.code.mark(exit.place);
        let point = self.structure.point_of[id];
        match (&exit.kind, &block.successors[..]) {
            (Kind::Jump, &[next]) => self.jump(id, next),
            (Kind::Branch(test), &[then, otherwise]) => {
                let (truth, taken, other) = if then == id.next() {
                    (false, otherwise, then)
                } else {
                    (true, then, otherwise)
                };
                let is_unusual = |id| self.function.blocks[id].is_unusual();
                let odds = match (is_unusual(taken), is_unusual(other)) {
                    (true, false) => Odds::Unlikely,
                    (false, true) => Odds::Likely,
                    _ => Odds::Unknown,
                };
                if odds == Odds::Unknown && self.structure.needs_detour(id, taken) {
                    self.branch_by_detour(*test, exit, truth, self.label(id, taken));
                } else {
                    self.branch(*test, exit, truth, self.label(id, taken), odds);
                }
                self.jump(id, other);
            }
            (Kind::Call { target, .. }, &[next]) => {
                self.call(*target, exit, point);
                self.jump(id, next);
            }
            (Kind::Poll { checks, .. }, &[next]) if checks.landing.is_some() => self.jump(id, next),
            (Kind::Poll { checks, .. }, &[next]) => {
                let fire = self.code.block();
                self.checks(*checks, fire);
                self.code.br(self.label(id, next));
                self.code.end();
                self.fire(exit, point);
                if self.function.has_twin {
                    self.jump(id, next);
                }
            }
            (Kind::Try(op), &[next, otherwise]) => {
                self.try_fixnums(*op, exit, self.label(id, otherwise), Odds::Unlikely);
                self.jump(id, next);
            }
            (Kind::Switch, targets) => self.switch(&exit.args, &self.labels(id, targets)),
            (Kind::Dispatch(entries), targets) => {
                self.switch_on_code(exit.args[0], entries, &self.labels(id, targets))
            }
            (
                Kind::Leave {
                    general,
                    landing,
                    registers,
                },
                _,
            ) => self.leave(*general, *landing, registers, &exit.args),
            (Kind::TailCall(target), _) => self.tail_call(*target, exit),
            (Kind::Return, _) => self.give_back(exit.args[0]),
            (Kind::Fail(failure), _) => self.fail(failure, &exit.args, exit),
            _ => _ = self.code.op().unreachable(),
        }
    }
}
