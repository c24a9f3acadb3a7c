//! Emits the ways back into a function whose frame has been sealed.
//!
//! The driver puts most frames back on the stack and has the unit's *resumer* call their function. A
//! *twin* is always alone on the stack, so it takes its frames off the continuation itself, and when it
//! returns it goes straight on to the next. That makes one loop of a deep recursion's way back.

use std::ops::Range;

use cranelift_entity::EntitySet;
use schwa_runtime::layout::{UNWIND, cell, site};
use schwa_runtime::protocol::private::STACK_BASE;
use wasm_encoder::ValType;

use super::code::{Code, Label, Odds, half_word, word};
use super::function::Writer;
use super::storage::SP;
use super::switches::Key;
use super::{Emitter, Part};
use crate::flow::{BlockId, Checks, Function, Instr, Kind, Operand};
use crate::link::{self, Callee, Signature};

/// The parameter of a twin, and of the function that goes onward, after the stack pointer.
const VALUE: u32 = 1;

/// In place of a resume point: a twin has called itself.
const AT_START: i32 = -1;

/// Where a twin's blocks leave for.
#[derive(Clone, Copy)]
pub struct TwinLabels {
    /// With the result in the scratch value.
    returned: Label,
    /// With the parameters set.
    pub recurred: Label,
}

impl Emitter<'_, '_> {
    /// Calls the function with the given number on a frame to resume.
    pub fn resumer(&mut self) -> link::Function {
        let mut code = Code::default();
        let labels = code.blocks(self.resumable.len());
        let cases = (0..).zip(labels.iter().copied()).collect();
        if let Some(&last) = labels.last() {
            code.get(1).i64_extend_i32_u();
            code.jump_on(Key::Small(2), cases, last);
        }
        for id in self.resumable.clone() {
            code.end();
            code.get(SP);
            let function = &self.module.functions[id];
            if function.has_twin {
                code.op().i32_const(0).i64_load(word(cell::RESUME_VALUE));
                code.call(Callee::Compiled(self.index_of_part(Part::Twin(id))), true);
            } else {
                (0..function.wasm_params()).for_each(|_| _ = code.op().i64_const(0));
                code.call(Callee::Compiled(self.index_of(id)), true);
            }
        }
        code.op().unreachable();
        helper("resume", ValType::I32, code)
    }

    /// Hands a value to the innermost sealed frame: at once if a twin resumes that, or else through
    /// the driver. The stack is empty.
    pub fn onward(&mut self) -> link::Function {
        let mut code = Code::default();
        let mut twins: Vec<_> = (0..).zip(self.resumable.clone()).collect();
        twins.retain(|&(_, id)| self.module.functions[id].has_twin);
        let to_driver = code.block();
        let labels = code.blocks(twins.len());
        code.op()
            .i32_const(0)
            .i32_load(half_word(cell::CONTINUATION))
            .i32_eqz();
        code.br_if(to_driver, Odds::Unlikely);
        push_innermost_site(&mut code);
        code.op().i64_load32_u(half_word(site::FUNCTION));
        let numbers = twins.iter().map(|&(number, _)| number);
        code.jump_on(Key::Small(2), numbers.zip(labels).collect(), to_driver);
        for (_, id) in twins {
            code.end();
            code.get(SP).local_get(VALUE);
            code.call(Callee::Compiled(self.index_of_part(Part::Twin(id))), true);
        }
        code.end();
        code.get(VALUE);
        helper("onward", ValType::I64, code)
    }
}

fn helper(name: &str, second_param: ValType, code: Code) -> link::Function {
    link::Function {
        name: name.into(),
        signature: Signature {
            params: vec![ValType::I32, second_param],
            results: vec![ValType::I64],
        },
        locals: vec![(1, ValType::I64)],
        body: code.finish(),
    }
}

/// With no frames this pushes the word at address 0, which is zero.
fn push_innermost_site(code: &mut Code) {
    let mut op = code.op();
    op.i32_const(0).i32_load(half_word(cell::CONTINUATION));
    op.i32_load(half_word(0));
}

/// The blocks that can run once a frame has been resumed.
pub fn blocks_after(function: &Function, points: &[BlockId]) -> EntitySet<BlockId> {
    let mut reached = EntitySet::new();
    let mut pending = points.to_vec();
    while let Some(id) = pending.pop() {
        let successors = function.blocks[id].successors.iter().copied();
        pending.extend(successors.filter(|&next| reached.insert(next)));
    }
    reached
}

impl Writer<'_, '_, '_> {
    /// Jumps to the resume point that is being sought, or to the loop that holds it.
    pub fn dispatch(&mut self, from: BlockId, numbers: Range<usize>, parts: &[BlockId]) {
        let first = numbers.start;
        let points = self.structure.points[numbers].to_vec();
        let arrivals: Vec<_> = points
            .iter()
            .copied()
            .filter(|&point| self.loop_around(point, parts).is_none())
            .collect();
        let stubs = self.code.blocks(arrivals.len());
        if !self.is_twin() {
            self.code.mark_cold(&stubs);
        }
        let mut stubs = stubs.into_iter();
        let label = |&point| match self.loop_around(point, parts) {
            Some(head) => Some(self.label(from, head)),
            None => stubs.next(),
        };
        let labels: Vec<_> = points.iter().filter_map(label).collect();
        let number = first as i32 + 1;
        match labels[..] {
            [only] => self.code.br(only),
            [.., last] if self.is_twin() => {
                self.code.get(self.storage.point).i64_extend_i32_u();
                let cases = (number.into()..).zip(labels[..labels.len() - 1].iter().copied());
                self.code
                    .jump_on(Key::Small(self.storage.second_value), cases.collect(), last);
            }
            _ => {
                self.code
                    .get(self.storage.point)
                    .i32_const(number)
                    .i32_sub();
                self.code.br_table(&labels);
            }
        }
        for point in arrivals {
            self.code.end();
            self.arrive(from, point);
        }
    }

    /// The one of the parts that is a loop with the point's resumption inside it.
    fn loop_around(&self, point: BlockId, parts: &[BlockId]) -> Option<BlockId> {
        let target = self.function.blocks[point].successors[0];
        let part = parts[parts.partition_point(|&part| part <= target) - 1];
        (part != target).then_some(part)
    }

    fn arrive(&mut self, from: BlockId, point: BlockId) {
        let block = &self.function.blocks[point];
        self.code.op().i32_const(0).local_set(self.storage.point);
        let exit = block.exit();
        if matches!(exit.kind, Kind::Poll { .. }) {
            self.reload_after(exit);
        } else if exit.dest.is_some() {
            if self.is_twin() {
                self.code.get(self.storage.value);
            } else {
                self.code
                    .op()
                    .i32_const(0)
                    .i64_load(word(cell::RESUME_VALUE));
            }
            self.set(exit.dest);
        }
        self.code.br(self.label(from, block.successors[0]));
    }

    /// Emits a twin around its blocks, which `body` emits.
    pub fn twin(&mut self, body: impl FnOnce(&mut Self)) {
        self.code.get(VALUE).local_set(self.storage.value);
        let head = self.code.begin_loop();
        let recurred = self.code.block();
        let returned = self.code.block();
        self.twin_labels = Some(TwinLabels { returned, recurred });
        body(self);
        self.code.end();
        let to_driver = self.code.block();
        self.check_as_driver(to_driver);
        self.code.br(head);
        self.code.end();
        self.code.get(self.storage.value).return_();
        self.code.end();
        self.code
            .op()
            .i32_const(AT_START)
            .local_set(self.storage.point);
        self.code.br(head);
        self.code.end();
    }

    /// The checks that the driver makes before it resumes a frame.
    fn check_as_driver(&mut self, to_driver: Label) {
        let checks = Checks {
            heap: true,
            interrupt: self.unit.settings.may_be_interrupted(),
            ..Checks::default()
        };
        self.checks(checks, to_driver);
    }

    /// If the twin has just called itself, polls and goes to its start.
    fn start_again(&mut self, poll: &Instr) {
        let start = self.label(
            BlockId::ENTRY,
            self.function.blocks[BlockId::ENTRY].successors[0],
        );
        self.code.get(self.storage.point);
        self.code.begin_if(Odds::Unknown);
        self.code.op().i32_const(0).local_set(self.storage.point);
        let fire = self.code.block();
        self.check_as_driver(fire);
        self.code.br(start);
        self.code.end();
        self.fire(poll, self.structure.point_of[BlockId::ENTRY]);
        self.code.br(start);
        self.code.end();
    }

    /// Puts the innermost sealed frame back on the stack and resumes it, if it is this twin's.
    pub fn take_frame(&mut self, parts: &[BlockId]) {
        let mut numbers = 1..=self.structure.points.len() as u16;
        let recurs = numbers.any(|point| self.may_recur_in_heap(point));
        if recurs {
            self.start_again(self.function.blocks[BlockId::ENTRY].exit());
        }
        let points = self.structure.points.clone();
        let foreign = self.code.block();
        let stubs = self.code.blocks(points.len());
        let mut cases = Vec::new();
        for ((number, &point), stub) in (1..).zip(&points).zip(stubs) {
            let exit = self.function.blocks[point].exit();
            cases.push((
                self.unit.site(self.id, &self.storage, exit, number).into(),
                stub,
            ));
        }
        push_innermost_site(&mut self.code);
        self.code.op().i64_extend_i32_u();
        self.code
            .jump_on(Key::Small(self.storage.second_value), cases, foreign);
        for (number, point) in (1..).zip(points) {
            self.code.end();
            self.unseal(self.function.blocks[point].exit());
            if recurs && point == BlockId::ENTRY {
                self.code
                    .op()
                    .i32_const(1)
                    .local_set(self.storage.is_deep());
            }
            match self.loop_around(point, parts) {
                Some(head) => {
                    self.code
                        .op()
                        .i32_const(number)
                        .local_set(self.storage.point);
                    self.code.br(self.label(BlockId::ENTRY, head));
                }
                None => self.arrive(BlockId::ENTRY, point),
            }
        }
        self.code.end();
        self.go_onward();
    }

    fn unseal(&mut self, point: &Instr) {
        let frame = self.storage.address;
        let mut op = self.code.op();
        op.i32_const(0);
        op.i32_const(0).i32_load(half_word(cell::CONTINUATION));
        op.local_tee(frame).i64_load(word(8));
        op.i64_store(word(cell::CONTINUATION));
        for slot in self.storage.live_slots(point) {
            op.local_get(SP);
            op.local_get(frame).i64_load(word(16 + 8 * slot));
            op.i64_store(word(8 * slot));
        }
    }

    fn go_onward(&mut self) {
        self.code.get(SP).local_get(self.storage.value);
        let onward = self.unit.index_of_part(Part::Onward);
        self.code.call(Callee::Compiled(onward), true);
    }

    pub fn give_back(&mut self, value: Operand) {
        self.push(value);
        match self.twin_labels {
            Some(TwinLabels { returned, .. }) => {
                self.code.set(self.storage.value);
                self.code.br(returned);
            }
            None => _ = self.code.op().return_(),
        }
    }

    /// `%resume` with `[frames, value]`. It unwinds to the driver unless the stack is empty.
    pub fn resume(&mut self, args: &[Operand]) {
        self.code.op().i32_const(0);
        self.push(args[0]).i64_store(word(cell::CONTINUATION));
        if self.is_twin() {
            return self.give_back(args[1]);
        }
        self.push(args[1]);
        self.code.set(self.storage.value);
        if self.unit.has_twins {
            let to_driver = self.code.block();
            self.push_is_not_alone();
            self.code.br_if(to_driver, Odds::Unknown);
            self.check_as_driver(to_driver);
            self.go_onward();
            self.code.end();
        }
        let mut op = self.code.op();
        op.i32_const(0).local_get(self.storage.value);
        op.i64_store(word(cell::RESUME_VALUE));
        op.i64_const(UNWIND).return_();
    }

    /// Pushes whether there are frames on the stack beneath this function's.
    pub fn push_is_not_alone(&mut self) {
        if self.is_twin() {
            self.code.op().i32_const(0);
        } else {
            let mut op = self.code.get(SP);
            op.i32_const(0).i32_load(half_word(STACK_BASE)).i32_ne();
        }
    }
}
