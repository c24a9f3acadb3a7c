//! Runs instructions on facts instead of values.

use cranelift_entity::PrimaryMap;
use schwa_runtime::layout::{MAX_ARGUMENTS, tag};

use super::fact::{Fact, MAX_LENGTH};
use super::knowledge::{Knowledge, Shared};
use super::{arithmetic, conditions};
use crate::flow::{Function, FunctionId, Instr, Kind, Operand, Reg, Row, Target, test_arity};
use crate::ir::{Const, Tables};
use crate::primitives::{Arithmetic, Op, Sequence};
use crate::types::*;

/// The successor of a `Dispatch` that the closures of this table function take.
pub fn arm_of(entries: &[FunctionId], entry: FunctionId) -> usize {
    let position = entries.iter().position(|&other| other == entry);
    position.unwrap_or(entries.len())
}

pub struct Machine<'a> {
    pub tables: &'a Tables,
    knowledge: &'a mut Knowledge,
    function: FunctionId,
    pub registers: PrimaryMap<Reg, Fact>,
}

impl<'a> Machine<'a> {
    /// A machine at the function's entry.
    pub(super) fn new(
        tables: &'a Tables,
        knowledge: &'a mut Knowledge,
        id: FunctionId,
        function: &Function,
    ) -> Machine<'a> {
        let mut registers = PrimaryMap::from(vec![Fact::ANY; function.registers.len()]);
        if !function.in_table {
            for (position, &reg) in function.params.iter().enumerate() {
                registers[reg] = knowledge.read(Shared::Param(id, position), id);
            }
        }
        Machine {
            tables,
            knowledge,
            function: id,
            registers,
        }
    }

    pub fn gather(&self, regs: &[Reg]) -> Vec<Fact> {
        regs.iter().map(|&reg| self.registers[reg]).collect()
    }

    pub fn scatter(&mut self, regs: &[Reg], facts: &[Fact]) {
        regs.iter()
            .zip(facts)
            .for_each(|(&reg, &fact)| self.registers[reg] = fact);
    }

    pub fn fact(&self, operand: Operand) -> Fact {
        match operand {
            Operand::Reg(reg) => self.registers[reg],
            Operand::Const(constant) => Fact::constant(self.tables, constant),
            Operand::Procedure(entry) => Fact::procedure(Some(entry)),
            Operand::Installed(_) => Fact::of(PROCEDURE),
        }
    }

    pub fn operands(&self, instr: &Instr) -> [Fact; 2] {
        [0, 1].map(|index| {
            instr
                .args
                .get(index)
                .map_or(Fact::ANY, |&arg| self.fact(arg))
        })
    }

    fn refine(&mut self, operand: Operand, fact: Fact) {
        if let Operand::Reg(reg) = operand {
            self.registers[reg] = fact;
        }
    }

    /// Narrows the operands of a test; false if it cannot come out this way.
    fn assume(&mut self, test: Op, instr: &Instr, operands: [Fact; 2], truth: bool) -> bool {
        let Some(refined) = conditions::assume(self.tables, test, &instr.args, operands, truth)
        else {
            return false;
        };
        instr.args[..test_arity(test)]
            .iter()
            .zip(refined)
            .for_each(|(&arg, fact)| self.refine(arg, fact));
        true
    }

    /// Goes on to the successor with this index; false if control never does.
    pub fn take_edge(&mut self, exit: &Instr, operands: [Fact; 2], edge: usize) -> bool {
        match exit.kind {
            Kind::Branch(test) => self.assume(test, exit, operands, edge == 0),
            Kind::Try(op) if edge == 0 => {
                let [a, b] = operands.map(|operand| operand.only(FIXNUM));
                let result = arithmetic::generic(op, a, b).only(FIXNUM);
                self.refine(exit.args[0], a);
                self.refine(exit.args[1], b);
                if let Some(dest) = exit.dest {
                    self.registers[dest] = result;
                }
                !result.is_never()
            }
            Kind::Try(op) => {
                self.refine(exit.args[0], operands[0]);
                self.refine(exit.args[1], operands[1]);
                !matches!(
                    arithmetic::specialize(op, operands[0], operands[1], exit.args[1]),
                    Some((Op::Fixnum(_), _))
                )
            }
            Kind::Dispatch(ref entries) => {
                let known = operands[0].procedure;
                let possible = known.is_none_or(|known| edge == arm_of(entries, known));
                let entry = entries.get(edge).copied().or(known);
                self.refine(exit.args[0], Fact::procedure(entry));
                possible
            }
            _ => true,
        }
    }

    /// Narrows the operands to what earlier passes have proved of them, so that no analysis knows
    /// less than the one before it. False if that shows that the instruction is never reached.
    pub fn recall(&mut self, instr: &Instr) -> bool {
        for (&arg, known) in instr.args.iter().zip(instr.types) {
            let fact = self.fact(arg).only(known);
            self.refine(arg, fact);
            if fact.is_never() {
                return false;
            }
        }
        true
    }

    /// False if control never gets past the instruction.
    pub fn step(&mut self, instr: &Instr) -> bool {
        let operands = self.operands(instr);
        let stored = instr.source.map_or(Fact::ANY, |cell| {
            self.knowledge.read(Shared::Cell(cell), self.function)
        });
        let result = match &instr.kind {
            Kind::Move => operands[0],
            Kind::Op(Op::Field(_)) | Kind::LoadFree(_) => stored,
            Kind::Op(op) => self.operation(*op, instr, operands),
            Kind::Runtime(Row(prim)) => Fact::of(prim.result),
            Kind::DivideProduct(division) => {
                for &arg in &instr.args {
                    self.refine(arg, self.fact(arg).only(NUMBER));
                }
                let product = arithmetic::generic(Arithmetic::Multiply, operands[0], operands[1]);
                let sum = arithmetic::generic(Arithmetic::Add, product, self.fact(instr.args[2]));
                arithmetic::generic(*division, sum, self.fact(instr.args[3]))
            }
            Kind::Guard(test, _) => return self.assume(*test, instr, operands, true),
            Kind::Publish(cell) => {
                self.knowledge.add(Shared::Cell(*cell), operands[0]);
                return true;
            }
            Kind::LoadGlobal {
                maybe_unbound: true,
                ..
            } => stored.join(Fact::of(UNBOUND)),
            Kind::LoadGlobal { .. } => stored,
            Kind::MakeClosure(entry) => Fact::procedure(*entry),
            Kind::ArgumentCount => Fact::range(0, i64::from(MAX_ARGUMENTS) + 1),
            Kind::RestList(_) => Fact::of(MUTABLE_PAIR | NULL),
            Kind::Call { target, .. } => self.call(*target, &instr.args),
            Kind::TailCall(target) => {
                let result = self.call(*target, &instr.args);
                self.knowledge.add(Shared::Result(self.function), result);
                return true;
            }
            // Whatever resumes the sealed frames gives them this function's result.
            Kind::Poll { checks, .. } if checks.alone => {
                self.knowledge.add(Shared::Result(self.function), Fact::ANY);
                return true;
            }
            Kind::Return => {
                self.knowledge
                    .add(Shared::Result(self.function), operands[0]);
                return true;
            }
            _ => return true,
        };
        if let Some(dest) = instr.dest {
            self.registers[dest] = result;
        }
        !result.is_never()
    }

    fn call(&mut self, target: Target, args: &[Operand]) -> Fact {
        match target {
            Target::Known(callee) => {
                self.knowledge.reach(callee);
                for (position, &arg) in args.iter().enumerate() {
                    self.knowledge
                        .add(Shared::Param(callee, position), self.fact(arg));
                }
                self.result_of(callee)
            }
            Target::Kernel(Row(prim)) => Fact::of(prim.result),
            Target::Entry(callee) => self.result_of(callee),
            Target::Unknown => self
                .fact(args[0])
                .procedure
                .map_or(Fact::ANY, |callee| self.result_of(callee)),
        }
    }

    fn result_of(&mut self, callee: FunctionId) -> Fact {
        self.knowledge.result_of(callee, self.function)
    }

    fn operation(&mut self, op: Op, instr: &Instr, [a, b]: [Fact; 2]) -> Fact {
        match op {
            _ if op.is_test() => {
                let outcome = |truth, types| {
                    conditions::assume(self.tables, op, &instr.args, [a, b], truth)
                        .map_or(NEVER, |_| types)
                };
                Fact::of(outcome(true, TRUE) | outcome(false, FALSE))
            }
            Op::Generic(op) => {
                let allowed = arithmetic::operand_type(op);
                self.refine(instr.args[0], a.only(allowed));
                self.refine(instr.args[1], b.only(allowed));
                arithmetic::generic(op, a, b)
            }
            Op::Fixnum(op) => arithmetic::fixnum(op, a, b),
            Op::Flonum(_) | Op::FixnumToFlonum | Op::WordToFlonum => Fact::of(FLONUM),
            Op::Cons => Fact::of(MUTABLE_PAIR),
            Op::MakeVector => Fact::of(MUTABLE_VECTOR),
            Op::MakeString => Fact::of(MUTABLE_STRING),
            Op::MakeValues | Op::Retag(tag::VALUES) => Fact::of(VALUES),
            Op::Retag(tag::CONSTANT_PAIR) => Fact::of(CONSTANT_PAIR),
            Op::Retag(tag::PROCEDURE) => Fact::of(PROCEDURE),
            Op::Retag(tag::BYTEVECTOR) => Fact::of(MUTABLE_BYTEVECTOR),
            Op::AsNumericVector => Fact::of(NUMERIC_VECTOR),
            Op::MakeBox => Fact::of(INTERNAL),
            Op::MakeRecord if let Operand::Const(Const::Object(record_type)) = instr.args[0] => {
                Fact::record(record_type)
            }
            Op::Ref(Sequence::String) | Op::IntegerToChar => Fact::of(CHAR),
            Op::Ref(Sequence::Bytevector) => Fact::range(0, 0xFF),
            // A word is no value, and nothing is known of it.
            Op::Word(_) => Fact::of(INTERNAL),
            Op::WordsToInteger => Fact::of(INTEGER),
            Op::WordToFixnum { bits, signed } => {
                Fact::range(-i64::from(signed) << bits, (1 << bits) - 1)
            }
            Op::Load(element) => arithmetic::element(element),
            Op::Payload if a.is(CHAR) => Fact::range(0, char::MAX as i64),
            Op::Length | Op::Tag | Op::Payload | Op::Peek(4) => Fact::range(0, MAX_LENGTH),
            Op::FlonumToFixnum => Fact::of(FIXNUM),
            _ => Fact::ANY,
        }
    }
}
