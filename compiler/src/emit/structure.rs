//! Lays a function's blocks out as Wasm's nested blocks and loops, with the ways in for resuming.
//!
//! Within a function or loop, one `block` opens at the start for each forward target and ends just
//! before it. A resumed function jumps from its start to the resume point. Wasm has no jumps into
//! a loop, so a loop that holds resume points repeats that dispatch at its head.

use std::ops::Range;

use schwa_runtime::layout::{RESUME_FLAG, cell};

use super::code::{Label, Odds, half_word, word};
use super::function::Writer;
use super::storage::SP;
use crate::flow::{BlockId, Checks, Function, Instr, Kind};

pub struct Structure {
    /// The blocks that end in a safe point, ordered by where they resume. Point 1 is the first.
    pub points: Vec<BlockId>,
    point_of: Vec<u16>,
    needs_label: Vec<bool>,
    /// For each block, the label that leads forward to it, and the one that leads back.
    forward: Vec<Option<Label>>,
    backward: Vec<Option<Label>>,
}

impl Structure {
    pub fn of(function: &Function) -> Structure {
        let count = function.blocks.len();
        let resumes = |id: &BlockId| {
            matches!(
                function.blocks[*id].exit().kind,
                Kind::Call { .. } | Kind::Poll { .. }
            )
        };
        let mut points: Vec<_> = (0..count).filter(resumes).collect();
        points.sort_by_key(|&id| function.blocks[id].successors[0]);
        let mut point_of = vec![0; count];
        points
            .iter()
            .enumerate()
            .for_each(|(index, &id)| point_of[id] = (index + 1) as u16);
        let mut needs_label = vec![false; count];
        for (id, block) in function.blocks.iter().enumerate() {
            let falls_through = |successor| match block.exit().kind {
                Kind::Jump | Kind::Branch(_) => true,
                Kind::Try(_) => successor == block.successors[0],
                _ => false,
            };
            let is_doubled = matches!(block.successors[..], [a, b] if a == b);
            for &successor in &block.successors {
                let is_skipped_to = successor > id
                    && (successor > id + 1 || !falls_through(successor) || is_doubled);
                needs_label[successor] |= is_skipped_to || resumes(&id);
            }
            needs_label[id] |= block
                .loop_end
                .is_some_and(|end| (id..end).any(|inner| resumes(&inner)));
        }
        Structure {
            points,
            point_of,
            needs_label,
            forward: vec![None; count],
            backward: vec![None; count],
        }
    }
}

impl Writer<'_, '_, '_> {
    pub fn body(&mut self) {
        self.region(0..self.function.blocks.len());
    }

    /// Emits the whole function or one loop's body.
    fn region(&mut self, blocks: Range<BlockId>) {
        let function = self.function;
        let after = |&id: &BlockId| Some(function.blocks[id].loop_end.unwrap_or(id + 1));
        let parts: Vec<_> = std::iter::successors(Some(blocks.start + 1), |id| {
            (*id < blocks.end).then(|| after(id))?
        })
        .take_while(|&id| id < blocks.end)
        .collect();
        for &id in parts.iter().rev() {
            self.structure.forward[id] = self.structure.needs_label[id].then(|| self.code.block());
        }
        if blocks.start == 0 {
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
            if self.structure.needs_label[id] {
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
        let points = self.points_within(&(0..function.blocks.len()));
        let opening = match &function.blocks[0].instrs[..] {
            [
                poll @ Instr {
                    kind: Kind::Poll { checks, .. },
                    ..
                },
            ] if checks.landing.is_none() => Some((poll, *checks)),
            _ => None,
        };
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
            self.dispatch(0, points, parts);
            self.code.end();
        }
        if let Some((proceed, fire)) = exits {
            self.checks(checks, fire);
            self.code.br(proceed);
            self.code.end();
            match opening {
                Some((poll, _)) => self.fire(poll, self.structure.point_of[0]),
                None => self.restart(),
            }
            self.code.end();
        }
        match opening {
            Some(_) => self.jump(0, function.blocks[0].successors[0]),
            None => self.block(0),
        }
    }

    /// Which of the structure's points resume inside the blocks, other than at the first.
    fn points_within(&self, blocks: &Range<BlockId>) -> Range<usize> {
        let count_before = |end| {
            self.structure
                .points
                .partition_point(|&point| self.function.blocks[point].successors[0] < end)
        };
        count_before(blocks.start + 1)..count_before(blocks.end)
    }

    /// Jumps to the resume point that is being sought, or to the loop that holds it.
    fn dispatch(&mut self, from: BlockId, numbers: Range<usize>, parts: &[BlockId]) {
        let (function, sought, first) = (self.function, self.storage.point, numbers.start);
        let target = |&point: &BlockId| function.blocks[point].successors[0];
        let points = self.structure.points[numbers].to_vec();
        let part_of =
            |point: &BlockId| parts[parts.partition_point(|&part| part <= target(point)) - 1];
        let arrivals: Vec<_> = points
            .iter()
            .copied()
            .filter(|point| part_of(point) == target(point))
            .collect();
        let stubs = self.code.blocks(arrivals.len());
        self.code.mark_cold(&stubs);
        let mut stubs = stubs.into_iter();
        let label = |point| {
            if part_of(point) == target(point) {
                stubs.next()
            } else {
                self.structure.forward[part_of(point)]
            }
        };
        let labels: Vec<_> = points.iter().filter_map(label).collect();
        if let [only] = labels[..] {
            self.code.br(only);
        } else {
            self.code.get(sought).i32_const(first as i32 + 1).i32_sub();
            self.code.br_table(&labels);
        }
        for point in arrivals {
            self.code.end();
            self.code.op().i32_const(0).local_set(sought);
            let exit = function.blocks[point].exit();
            if let Kind::Poll {
                frame: Some(frame), ..
            } = &exit.kind
            {
                frame.loaded.iter().for_each(|&reg| self.restore(reg));
            } else if exit.dest.is_some() {
                self.code
                    .op()
                    .i32_const(0)
                    .i64_load(word(cell::RESUME_VALUE));
                self.set(exit.dest);
            }
            self.code.br(self.label(from, target(&point)));
        }
    }

    fn label(&self, from: BlockId, to: BlockId) -> Label {
        let labels = if to <= from {
            &self.structure.backward
        } else {
            &self.structure.forward
        };
        labels[to].expect("a jump's target has a label")
    }

    fn jump(&mut self, from: BlockId, to: BlockId) {
        if to != from + 1 {
            self.code.br(self.label(from, to));
        }
    }

    fn block(&mut self, id: BlockId) {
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
                let (truth, taken, other) = if then == id + 1 {
                    (false, otherwise, then)
                } else {
                    (true, then, otherwise)
                };
                let odds = match (self.is_cold(taken), self.is_cold(other)) {
                    (true, false) => Odds::Unlikely,
                    (false, true) => Odds::Likely,
                    _ => Odds::Unknown,
                };
                self.branch(*test, exit, truth, self.label(id, taken), odds);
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
            }
            (Kind::Try(op), &[next, otherwise]) => {
                self.try_fixnums(*op, exit, self.label(id, otherwise), Odds::Unlikely);
                self.jump(id, next);
            }
            (Kind::Switch, targets) => self.switch(
                &exit.args,
                &targets
                    .iter()
                    .map(|&to| self.label(id, to))
                    .collect::<Vec<_>>(),
            ),
            (
                Kind::Leave {
                    general,
                    landing,
                    registers,
                },
                _,
            ) => self.leave(*general, *landing, registers, &exit.args),
            (Kind::TailCall(target), _) => self.tail_call(*target, exit),
            (Kind::Return, _) => _ = self.push(exit.args[0]).return_(),
            (Kind::Fail(failure), _) => self.fail(failure, &exit.args, exit),
            _ => _ = self.code.op().unreachable(),
        }
    }

    fn is_cold(&self, id: BlockId) -> bool {
        let block = &self.function.blocks[id];
        block.is_cold || matches!(block.exit().kind, Kind::Fail(_) | Kind::Unreachable)
    }
}
