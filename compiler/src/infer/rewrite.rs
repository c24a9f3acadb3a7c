//! Puts the inferred facts to use.

use super::step::Machine;
use super::{BlockFacts, arithmetic, conditions};
use crate::flow::{Block, Function, Instr, Kind, Operand, Reg, Row, Target, test_arity};
use crate::primitives::Op;
use crate::primitives::inline::CAPTURE;
use crate::types::{self, Type};

pub(super) fn rewrite(
    function: &mut Function,
    live: &[Vec<Reg>],
    on_entry: &BlockFacts,
    mut machine: Machine,
) {
    let mut held = vec![types::NEVER; function.registers as usize];
    (0..function.params as usize).for_each(|reg| held[reg] = machine.registers[reg].types);
    for (id, block) in function.blocks.iter_mut().enumerate() {
        match &on_entry[id] {
            Some(facts) => {
                machine.scatter(&live[id], facts);
                rewrite_block(block, &mut machine, &mut held);
            }
            None => {
                *block = Block {
                    instrs: vec![block.exit().beside(Kind::Unreachable)],
                    ..Block::default()
                }
            }
        }
    }
    function.flonums = held.iter().map(|&held| held == types::FLONUM).collect();
    function.tidy();
}

fn rewrite_block(block: &mut Block, machine: &mut Machine, held: &mut [Type]) {
    for original in std::mem::take(&mut block.instrs) {
        let mut instr = specialize(&original, machine);
        let operands = machine.operands(&original);
        let can_be = |truth| match original.kind {
            Kind::Guard(test, _) | Kind::Branch(test) => {
                conditions::assume(test, &original.args, operands, truth).is_some()
            }
            _ => true,
        };
        let goes_on = machine.step(&original);
        match instr.kind.clone() {
            Kind::Publish(_) => continue,
            Kind::Guard(..) if !can_be(false) && goes_on => continue,
            Kind::Guard(test, failure) if !goes_on => {
                instr.args.drain(..test_arity(test));
                block.instrs.push(Instr {
                    kind: Kind::Fail(failure),
                    ..instr
                });
                return block.successors.clear();
            }
            // A generic comparison stays even if its outcome is known, since it may fail.
            Kind::Branch(_) if !instr.is_fallible() && can_be(true) != can_be(false) => {
                block.successors = vec![block.successors[usize::from(can_be(false))]];
                instr = instr.beside(Kind::Jump);
            }
            Kind::Try(op) => {
                match arithmetic::specialize(op, operands[0], operands[1], instr.args[1]) {
                    _ if !machine.take_edge(&original, operands, 0) => {
                        block.successors.remove(0);
                        instr = instr.beside(Kind::Jump);
                    }
                    Some((cheaper, second)) => {
                        (instr.kind, instr.args[1]) = (Kind::Op(cheaper), second);
                        instr.dest.into_iter().for_each(|dest| {
                            held[dest as usize] = held[dest as usize] | types::FIXNUM
                        });
                        block.instrs.extend([instr, original.beside(Kind::Jump)]);
                        return block.successors.truncate(1);
                    }
                    None => {}
                }
            }
            _ => {}
        }
        if let Some(dest) = instr.dest {
            let result = machine.registers[dest as usize];
            held[dest as usize] = held[dest as usize] | result.types;
            if let (Kind::Op(_), false, Some(value)) =
                (&instr.kind, instr.is_fallible(), result.value())
            {
                instr = Instr::new(
                    Some(dest),
                    Kind::Move,
                    vec![Operand::Const(value)],
                    instr.place,
                );
            }
        }
        block.instrs.push(instr);
        if !goes_on {
            block.instrs.push(original.beside(Kind::Unreachable));
            return block.successors.clear();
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
            if let Some(cheaper) = arithmetic::specialize(generic, a, b, instr.args[1]) {
                (*op, instr.args[1]) = cheaper;
            }
        }
        Kind::Call {
            target: target @ Target::Unknown,
            ..
        }
        | Kind::TailCall(target @ Target::Unknown) => {
            *target = a.procedure.map_or(Target::Unknown, Target::Entry);
        }
        Kind::Call { target, .. } | Kind::TailCall(target)
            if *target == Target::Kernel(Row(&CAPTURE)) =>
        {
            *target = a.procedure.map_or(*target, Target::Capture);
        }
        Kind::Op(test) | Kind::Branch(test) => *test = conditions::specialize(*test, [a, b]),
        _ => {}
    }
    instr
}
