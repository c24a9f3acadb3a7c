//! Guesses whether the operands of generic arithmetic will be fixnums or flonums.
//!
//! Registers that meet in arithmetic or in moves form a class, and share the evidence that any of
//! them gives.

use crate::flow::{Function, Instr, Kind, Operand, Reg};
use crate::ir::Const;
use crate::primitives::{Arithmetic, FixnumOp, Op};
use crate::types::{FIXNUM, FLONUM, Type};

const FLONUMS: u8 = 1;
const INTEGERS: u8 = 2;
/// Sloppy code mixes integer constants into flonum arithmetic, so they are weak evidence.
const INTEGER_CONSTANTS: u8 = 4;
const PRODUCTS: u8 = 8;
const QUOTIENTS: u8 = 16;

pub struct Guesses {
    parents: Vec<Reg>,
    evidence: Vec<u8>,
    program_has_flonums: bool,
}

pub fn is_generic(instr: &Instr) -> bool {
    matches!(instr.kind, Kind::Op(op) | Kind::Branch(op) if matches!(op, Op::Generic(_) | Op::GenericCompare(_)))
}

impl Guesses {
    pub fn of(function: &Function, program_has_flonums: bool) -> Guesses {
        let (parents, evidence) = (
            (0..function.registers).collect(),
            vec![0; function.registers as usize],
        );
        let mut guesses = Guesses {
            parents,
            evidence,
            program_has_flonums,
        };
        function.instrs().for_each(|instr| guesses.observe(instr));
        guesses
    }

    fn class(&self, mut reg: Reg) -> usize {
        while self.parents[reg as usize] != reg {
            reg = self.parents[reg as usize];
        }
        reg as usize
    }

    fn observe(&mut self, instr: &Instr) {
        let (mut evidence, operands) = match instr.kind {
            Kind::Move => (0, 1),
            Kind::Guard(Op::IsIndex, _) => (INTEGERS, 1),
            // What `even?` and the bitwise operations inline to.
            Kind::Op(Op::Fixnum(FixnumOp::And)) if let Some(reg) = instr.args[0].reg() => {
                let class = self.class(reg);
                self.evidence[class] |= INTEGERS;
                return;
            }
            Kind::Op(Op::Generic(Arithmetic::Multiply)) => (PRODUCTS, 2),
            Kind::Op(Op::Generic(Arithmetic::Divide)) => (QUOTIENTS, 2),
            Kind::Op(Op::Generic(op)) if op.on_flonums().is_none() => (INTEGERS, 2),
            _ if is_generic(instr) => (0, 2),
            _ => return,
        };
        let scales = evidence & (PRODUCTS | QUOTIENTS) != 0;
        let mut members = Vec::from_iter(
            instr
                .dest
                .filter(|_| !matches!(instr.kind, Kind::Op(Op::GenericCompare(_)))),
        );
        for (&arg, types) in instr.args[..operands].iter().zip(instr.types) {
            match (arg, types.overlaps(FIXNUM), types.overlaps(FLONUM)) {
                (Operand::Reg(reg), true, true) => members.push(reg),
                (_, false, true) => evidence |= FLONUMS,
                (Operand::Reg(_), true, false) if !scales && instr.kind != Kind::Move => {
                    evidence |= INTEGERS
                }
                (_, true, false) => evidence |= INTEGER_CONSTANTS,
                _ => {}
            }
        }
        let Some(root) = members.iter().map(|&reg| self.class(reg)).min() else {
            return;
        };
        for reg in members {
            let class = self.class(reg);
            evidence |= self.evidence[class];
            (self.parents[class], self.parents[reg as usize]) = (root as Reg, root as Reg);
        }
        self.evidence[root] = evidence;
    }

    /// `FIXNUM` or `FLONUM`, unless the evidence conflicts.
    pub fn of_operand(&self, operand: Operand, possible: Type) -> Option<Type> {
        let (fixnum, flonum) = (possible.overlaps(FIXNUM), possible.overlaps(FLONUM));
        let evidence = match operand {
            Operand::Reg(reg) if fixnum && flonum => self.evidence[self.class(reg)],
            _ => return (fixnum || flonum).then_some(possible & (FIXNUM | FLONUM)),
        };
        match (evidence & FLONUMS != 0, evidence & INTEGERS != 0) {
            (true, true) => None,
            (true, false) => Some(FLONUM),
            (false, true) => Some(FIXNUM),
            _ if evidence & QUOTIENTS != 0 => self.program_has_flonums.then_some(FLONUM),
            _ if evidence == PRODUCTS && self.program_has_flonums => Some(FLONUM),
            _ => Some(FIXNUM),
        }
    }

    /// The types of both operands, if with those the operation needs no call of the runtime.
    pub fn of_operation(&self, instr: &Instr) -> Option<[Type; 2]> {
        let guess = |index: usize| self.of_operand(instr.args[index], instr.types[index]);
        let guessed = [guess(0)?, guess(1)?];
        let is_constant = |index: usize, wanted: &dyn Fn(i64) -> bool| matches!(instr.args[index], Operand::Const(Const::Fixnum(n)) if wanted(n));
        let works = match instr.kind {
            Kind::Op(Op::Generic(Arithmetic::Divide)) => {
                // Halving an integer is mostly exact; other ratios mostly are not.
                guessed[1] == FLONUM
                    || is_constant(1, &|n| if guessed[0] == FLONUM { n != 0 } else { n == 2 })
            }
            // A large constant factor is likely to outgrow the fixnums.
            Kind::Op(Op::Generic(Arithmetic::Multiply)) if guessed == [FIXNUM; 2] => {
                !(0..2).any(|index| is_constant(index, &|n| n.abs() > 1 << 20))
            }
            Kind::Op(Op::Generic(op)) if op.on_flonums().is_none() => {
                guessed == [FIXNUM; 2] && !is_constant(1, &|n| n <= 0)
            }
            _ => true,
        };
        works.then_some(guessed)
    }
}
