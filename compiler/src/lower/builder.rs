//! Builds one function, instruction by instruction.

use std::rc::Rc;

use rustc_hash::FxHashMap;
use schwa_runtime::layout::Phrasing;
use schwa_runtime::layout::tag;

use super::procedures::ProcedureId;
use super::{Job, Lowering};
use crate::flow::{
    Block, BlockId, Checks, Failure, Function, Instr, Kind, Label, Operand, Reg, Role, Row, Target,
    Who,
};
use crate::ir::{Place, Toplevel, Var};
use crate::primitives::Op;
use crate::primitives::inline::{APPLY, FORWARD};

/// Where the value of an expression goes.
#[derive(Clone, Copy)]
pub enum Continuation {
    Return,
    /// Into the register, if any, and on to the block.
    Join(Option<Reg>, BlockId),
    Branch(BlockId, BlockId),
}

pub struct Builder<'a, 'l> {
    pub unit: &'l mut Lowering<'a>,
    pub function: Function,
    /// `None` after an exit: what is built then can never run, and is dropped.
    pub current: Option<BlockId>,
    pub place: Place,
    /// The jump to the label whose body is being built; backtraces show it as the caller.
    pub jumped_from: Option<Place>,
    pub vars: FxHashMap<Var, Operand>,
    /// The procedure whose closure holds the other variables, and that closure.
    pub closure: Option<(ProcedureId, Operand)>,
    /// Where a tail call of this very clause jumps.
    pub own_start: Option<(ProcedureId, usize, Label)>,
    pub labels: FxHashMap<ProcedureId, Label>,
    /// Where each continuation goes that is only used to leave early.
    pub escapes: FxHashMap<Var, Continuation>,
    pub unbuilt_labels: Vec<(ProcedureId, Continuation, Place)>,
    /// The earliest top-level form during which this code can run.
    pub earliest: usize,
}

impl<'a> Builder<'a, '_> {
    pub fn build(unit: &mut Lowering<'a>, job: Job) -> Function {
        let mut builder = Builder {
            place: unit.nowhere,
            unit,
            function: Function::default(),
            current: None,
            jumped_from: None,
            vars: FxHashMap::default(),
            closure: None,
            own_start: None,
            labels: FxHashMap::default(),
            escapes: FxHashMap::default(),
            unbuilt_labels: Vec::new(),
            earliest: 0,
        };
        builder.current = Some(builder.new_block());
        match job {
            Job::Entry(id) => builder.entry(id),
            Job::Clause(id, clause) => builder.direct_clause(id, clause),
            Job::Dispatch(choice) => builder.dispatcher(choice),
            Job::Forms(range) => builder.forms(range),
            Job::Start => builder.start(),
            Job::Restart => builder.restart(),
            Job::Forward => builder.forward(),
        }
        builder.function.tidy();
        builder.function
    }

    fn start(&mut self) {
        self.function.name = Some(self.unit.tables.intern("start"));
        self.function.role = Role::RunsOnce;
        self.table_params();
        self.poll();
        let first = self.unit.forms_from(0);
        self.exit(Kind::TailCall(Target::Known(first)), Vec::new(), &[]);
    }

    fn restart(&mut self) {
        self.function.name = Some(self.unit.tables.intern("restart"));
        self.function.is_standard = true;
        let [own, first, second] = self.table_params();
        let count = self.compute(Kind::ArgumentCount, vec![own]);
        let procedure = self.compute(Kind::Op(Op::Retag(tag::PROCEDURE)), vec![own]);
        let arguments = self.compute(Kind::RestList(0), vec![first, second, count]);
        let checks = Checks {
            stack: true,
            heap: true,
            ..Checks::default()
        };
        self.perform(Kind::poll(checks), Vec::new());
        self.exit(
            Kind::TailCall(Target::Kernel(Row(&APPLY))),
            vec![procedure, arguments],
            &[],
        );
    }

    fn forward(&mut self) {
        self.function.name = Some(self.unit.tables.intern("forward"));
        self.function.is_standard = true;
        let params = self.table_params().to_vec();
        self.exit(Kind::TailCall(Target::Kernel(Row(&FORWARD))), params, &[]);
    }

    fn forms(&mut self, range: std::ops::Range<usize>) {
        self.function.name = Some(self.unit.tables.intern("toplevel"));
        self.function.role = Role::RunsOnce;
        self.poll();
        let forms = &self.unit.program.forms;
        for index in range.clone() {
            self.earliest = index;
            match &forms[index] {
                Toplevel::Define(global, value) => {
                    let value = self.value(value);
                    self.store_global(*global, value);
                }
                Toplevel::Expr(value) if index + 1 == forms.len() => {
                    self.tail(value, Continuation::Return)
                }
                Toplevel::Expr(value) => self.effect(value),
            }
            self.build_labels();
        }
        if range.end < forms.len() {
            let next = self.unit.forms_from(range.end);
            self.exit(Kind::TailCall(Target::Known(next)), Vec::new(), &[]);
        }
    }

    pub fn param(&mut self) -> Reg {
        let reg = self.function.new_register();
        self.function.params.push(reg);
        reg
    }

    pub fn table_params(&mut self) -> [Operand; 3] {
        self.function.in_table = true;
        [(); 3].map(|()| Operand::Reg(self.param()))
    }

    pub fn new_block(&mut self) -> BlockId {
        self.function.blocks.push(Block::default())
    }

    pub fn set_place(&mut self, place: Place) {
        self.place = self.jumped_from.map_or(place, |jump| {
            self.unit.tables.inlined_place(place, jump, false)
        });
    }

    pub fn push(&mut self, instr: Instr) {
        if let Some(block) = self.current {
            self.function.blocks[block].instrs.push(instr);
        }
    }

    pub fn perform(&mut self, kind: Kind, args: Vec<Operand>) {
        self.push(Instr::new(None, kind, args, self.place));
    }

    pub fn compute(&mut self, kind: Kind, args: Vec<Operand>) -> Operand {
        self.read(kind, args, None)
    }

    pub fn read(
        &mut self,
        kind: Kind,
        args: Vec<Operand>,
        source: Option<crate::flow::Cell>,
    ) -> Operand {
        let dest = self.function.new_register();
        self.push(Instr {
            source,
            ..Instr::new(Some(dest), kind, args, self.place)
        });
        Operand::Reg(dest)
    }

    pub fn assign(&mut self, dest: Reg, value: Operand) {
        if value != Operand::Reg(dest) {
            self.push(Instr::new(Some(dest), Kind::Move, vec![value], self.place));
        }
    }

    pub fn exit(&mut self, kind: Kind, args: Vec<Operand>, successors: &[BlockId]) {
        self.end_with(Instr::new(None, kind, args, self.place), successors);
    }

    pub fn end_with(&mut self, exit: Instr, successors: &[BlockId]) {
        self.push(exit);
        if let Some(block) = self.current.take() {
            self.function.blocks[block].successors = successors.to_vec();
        }
    }

    pub fn jump(&mut self, block: BlockId) {
        self.exit(Kind::Jump, Vec::new(), &[block]);
    }

    /// A spot for the function's entry checks, which a later pass fills in or removes.
    pub fn poll(&mut self) {
        self.perform(Kind::poll(Checks::default()), Vec::new());
    }

    /// `args` are the test's arguments and then the irritants.
    pub fn guard(
        &mut self,
        test: Op,
        args: Vec<Operand>,
        who: Option<&str>,
        message: String,
        phrasing: Phrasing,
    ) {
        self.perform(
            Kind::Guard(test, error(who.into(), message, phrasing)),
            args,
        );
    }

    pub fn fail(&mut self, who: Who, message: String, phrasing: Phrasing, irritants: Vec<Operand>) {
        self.exit(Kind::Fail(error(who, message, phrasing)), irritants, &[]);
    }
}

fn error(who: Who, message: String, phrasing: Phrasing) -> Rc<Failure> {
    Rc::new(Failure::Error {
        who,
        message,
        phrasing,
    })
}
