//! Puts the inferred facts to use.

use cranelift_entity::{PrimaryMap, SecondaryMap};

use super::fact::Fact;
use super::step::{Machine, arm_of};
use super::{BlockFacts, arithmetic, conditions};
use crate::flow::liveness::LiveIn;
use crate::flow::{
    Block, Form, Function, Instr, Kind, Operand, Reg, Representation, Target, test_arity,
};
use crate::ir::Const;
use crate::primitives::{Arithmetic, Op};
use crate::types::{self, Type};

struct Rewriter<'a> {
    machine: Machine<'a>,
    /// All that each register ever holds.
    held: SecondaryMap<Reg, Type>,
    registers: PrimaryMap<Reg, Representation>,
}

pub(super) fn rewrite(
    function: &mut Function,
    live: &LiveIn,
    on_entry: &BlockFacts,
    machine: Machine,
) {
    let mut rewriter = Rewriter {
        machine,
        held: SecondaryMap::new(),
        registers: std::mem::take(&mut function.registers),
    };
    for &reg in &function.params {
        rewriter.held[reg] = rewriter.machine.registers[reg].types;
    }
    for (id, block) in &mut function.blocks {
        match &on_entry[id] {
            Some(facts) => {
                rewriter.machine.scatter(&live[id], facts);
                rewriter.block(block);
            }
            None => {
                *block = Block {
                    instrs: vec![block.exit().beside(Kind::Unreachable)],
                    ..Block::default()
                }
            }
        }
    }
    function.registers = rewriter.registers;
    for (reg, representation) in &mut function.registers {
        if rewriter.held[reg] == types::FLONUM {
            *representation = Representation::RawFlonum;
        }
    }
    function.tidy();
}

impl Rewriter<'_> {
    fn block(&mut self, block: &mut Block) {
        for original in std::mem::take(&mut block.instrs) {
            if !self.machine.recall(&original) {
                block.instrs.push(original.beside(Kind::Unreachable));
                return block.successors.clear();
            }
            let mut instr = specialize(&original, &self.machine);
            let operands = self.machine.operands(&original);
            let can_be = |truth| match original.kind {
                Kind::Guard(test, _) | Kind::Branch(test) => {
                    conditions::assume(self.machine.tables, test, &original.args, operands, truth)
                        .is_some()
                }
                _ => true,
            };
            let goes_on = self.machine.step(&original);
            match instr.kind.clone() {
                Kind::Publish(_) => continue,
                Kind::Guard(..) if !can_be(false) && goes_on => continue,
                Kind::Guard(test, failure) if !goes_on => {
                    instr.args.drain(..test_arity(test));
                    block.instrs.push(Instr::new(
                        None,
                        Kind::Fail(failure),
                        instr.args,
                        instr.place,
                    ));
                    return block.successors.clear();
                }
                // A generic comparison stays even if its outcome is known, since it may fail.
                Kind::Branch(_) if !instr.is_fallible() && can_be(true) != can_be(false) => {
                    block.successors = vec![block.successors[usize::from(can_be(false))]];
                    instr = instr.beside(Kind::Jump);
                }
                Kind::Dispatch(entries) if let Some(entry) = operands[0].procedure => {
                    block.successors = vec![block.successors[arm_of(&entries, entry)]];
                    instr = instr.beside(Kind::Jump);
                }
                Kind::Try(op) => return self.attempt(block, op, &original, instr, operands),
                _ => {}
            }
            self.note_result(&mut instr);
            self.convert_fixnums(&mut instr, block);
            block.instrs.push(instr);
            if !goes_on {
                block.instrs.push(original.beside(Kind::Unreachable));
                return block.successors.clear();
            }
        }
    }

    /// Ends the block with a `Try`, or with what is left of it if its outcome is known.
    fn attempt(
        &mut self,
        block: &mut Block,
        op: Arithmetic,
        original: &Instr,
        mut instr: Instr,
        operands: [Fact; 2],
    ) {
        let jump = original.beside(Kind::Jump);
        if !self.machine.take_edge(original, operands, 0) {
            block.successors.remove(0);
            return block.instrs.push(jump);
        }
        if let Some(dest) = instr.dest {
            self.held[dest] = self.held[dest] | types::FIXNUM;
        }
        match arithmetic::specialize(op, operands[0], operands[1], instr.args[1]) {
            Some((cheaper, second)) => {
                instr.kind = Kind::Op(cheaper);
                instr.args[1] = second;
                block.instrs.extend([instr, jump]);
                block.successors.truncate(1);
            }
            None => block.instrs.push(instr),
        }
    }

    /// Makes flonums of the fixnum operands of arithmetic that has been specialized to flonums.
    fn convert_fixnums(&mut self, instr: &mut Instr, block: &mut Block) {
        if instr.operand_form() != Form::RawFlonum {
            return;
        }
        for index in 0..instr.args.len() {
            if instr.types[index] != types::FIXNUM {
                continue;
            }
            let fixnum = instr.args[index];
            instr.types[index] = types::FLONUM;
            if let Some(number) = fixnum.as_fixnum() {
                instr.args[index] = Operand::Const(Const::flonum(number as f64));
                continue;
            }
            let flonum = self.registers.push(Representation::RawFlonum);
            let mut conversion = Instr::new(
                Some(flonum),
                Kind::Op(Op::FixnumToFlonum),
                vec![fixnum],
                instr.place,
            );
            conversion.types[0] = types::FIXNUM;
            block.instrs.push(conversion);
            instr.args[index] = Operand::Reg(flonum);
        }
    }

    /// Records what the instruction leaves in its register, and makes it a move if that is one value.
    fn note_result(&mut self, instr: &mut Instr) {
        let Some(dest) = instr.dest else { return };
        let result = self.machine.registers[dest];
        self.held[dest] = self.held[dest] | result.types;
        if matches!(instr.kind, Kind::Op(_))
            && !instr.is_fallible()
            && let Some(value) = result.value()
        {
            *instr = Instr::new(
                Some(dest),
                Kind::Move,
                vec![Operand::Const(value)],
                instr.place,
            );
        }
    }
}

fn specialize(original: &Instr, machine: &Machine) -> Instr {
    let mut instr = original.clone();
    let [a, b] = machine.operands(original);
    for (index, arg) in instr.args.iter_mut().enumerate() {
        let fact = machine.fact(*arg);
        if let Some(known) = instr.types.get_mut(index) {
            *known = fact.types;
        }
        *arg = fact.value().map_or(*arg, Operand::Const);
    }
    match &mut instr.kind {
        Kind::Op(op) if let Op::Generic(generic) = *op => {
            if let Some((cheaper, second)) = arithmetic::specialize(generic, a, b, instr.args[1]) {
                *op = cheaper;
                instr.args[1] = second;
            }
        }
        Kind::Call {
            target: target @ Target::Unknown,
            ..
        }
        | Kind::TailCall(target @ Target::Unknown) => {
            *target = a.procedure.map_or(Target::Unknown, Target::Entry);
        }
        Kind::Op(test) | Kind::Branch(test) => *test = conditions::specialize(*test, [a, b]),
        _ => {}
    }
    instr
}
