//! Guesses whether the operands of generic arithmetic will be fixnums or flonums.
//!
//! Registers that meet in arithmetic or in moves form a class, and share the evidence that any of
//! them gives. For code that has been interpreted, that includes what the interpreter saw.

use cranelift_entity::{PrimaryMap, SecondaryMap};

use crate::flow::{Function, Instr, Kind, Operand, Reg};
use crate::ir::Tables;
use crate::primitives::{Arithmetic, FixnumOp, Op};
use crate::types::{FIXNUM, FLONUM, Type};

/// What a class was seen with: a set of the flags below.
type Evidence = u8;
const FLONUMS: Evidence = 1;
const INTEGERS: Evidence = 2;
/// Sloppy code mixes integer constants into flonum arithmetic, so they are weak evidence.
const INTEGER_CONSTANTS: Evidence = 4;
const PRODUCTS: Evidence = 8;
const QUOTIENTS: Evidence = 16;

/// A larger constant factor is likely to outgrow the fixnums.
pub const MAX_FACTOR: i64 = 1 << 20;

pub struct Guesses {
    /// A union-find forest, whose roots hold the evidence.
    parents: PrimaryMap<Reg, Reg>,
    evidence: SecondaryMap<Reg, Evidence>,
    program_has_flonums: bool,
}

impl Guesses {
    pub fn of(tables: &Tables, function: &Function, program_has_flonums: bool) -> Guesses {
        let parents = function.registers.keys().collect();
        let mut guesses = Guesses {
            parents,
            evidence: SecondaryMap::new(),
            program_has_flonums,
        };
        function
            .instrs()
            .for_each(|instr| guesses.observe(tables, instr));
        guesses
    }

    fn class(&self, mut reg: Reg) -> Reg {
        while self.parents[reg] != reg {
            reg = self.parents[reg];
        }
        reg
    }

    fn observe(&mut self, tables: &Tables, instr: &Instr) {
        let (mut evidence, operands) = match instr.kind {
            Kind::Move => (0, 1),
            Kind::Guard(Op::IsIndex, _) => (INTEGERS, 1),
            // What `even?` inlines to.
            Kind::Op(Op::Fixnum(FixnumOp::And)) if let Some(reg) = instr.args[0].reg() => {
                let class = self.class(reg);
                self.evidence[class] |= INTEGERS;
                return;
            }
            Kind::Op(Op::Generic(Arithmetic::Multiply)) => (PRODUCTS, 2),
            Kind::Op(Op::Generic(Arithmetic::Divide)) => (QUOTIENTS, 2),
            Kind::Op(Op::Generic(op)) if op.is_integer_division() || op.is_bitwise() => {
                (INTEGERS, 2)
            }
            _ if instr.is_generic() => (0, 2),
            _ => return,
        };
        // A known integer that is added or compared is a count, but one that scales says little.
        let counts = evidence & (PRODUCTS | QUOTIENTS) == 0 && instr.kind != Kind::Move;
        if instr.is_generic() && tables.has_seen_flonum(instr.place) {
            evidence |= FLONUMS;
        }
        let gives_number = !matches!(instr.kind, Kind::Op(Op::GenericCompare(_)));
        let mut members = Vec::from_iter(instr.dest.filter(|_| gives_number));
        for (&arg, types) in instr.args[..operands].iter().zip(instr.types) {
            match (arg, types.overlaps(FIXNUM), types.overlaps(FLONUM)) {
                (Operand::Reg(reg), true, true) => members.push(reg),
                (_, false, true) => evidence |= FLONUMS,
                (Operand::Reg(_), true, false) if counts => evidence |= INTEGERS,
                (_, true, false) => evidence |= INTEGER_CONSTANTS,
                _ => {}
            }
        }
        self.unite(&members, evidence);
    }

    fn unite(&mut self, members: &[Reg], mut evidence: Evidence) {
        let Some(root) = members.iter().map(|&reg| self.class(reg)).min() else {
            return;
        };
        for &reg in members {
            let class = self.class(reg);
            evidence |= self.evidence[class];
            self.parents[class] = root;
            self.parents[reg] = root;
        }
        self.evidence[root] = evidence;
    }

    /// `FIXNUM` or `FLONUM`, unless the evidence conflicts.
    fn of_operand(&self, operand: Operand, possible: Type) -> Option<Type> {
        let inline = FIXNUM | FLONUM;
        let evidence = match operand {
            Operand::Reg(reg) if inline.within(possible) => self.evidence[self.class(reg)],
            _ => return possible.overlaps(inline).then_some(possible & inline),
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
        let constants = [0, 1].map(|index| instr.args[index].as_fixnum());
        let works = match instr.kind {
            Kind::Op(Op::Generic(Arithmetic::Divide)) => match guessed {
                [_, FLONUM] => true,
                [FLONUM, _] => constants[1].is_some_and(|divisor| divisor != 0),
                // Halving an integer is mostly exact; other ratios mostly are not.
                _ => constants[1] == Some(2),
            },
            Kind::Op(Op::Generic(Arithmetic::Multiply)) if guessed == [FIXNUM; 2] => constants
                .iter()
                .flatten()
                .all(|factor| factor.abs() <= MAX_FACTOR),
            Kind::Op(Op::Generic(op)) if op.is_integer_division() => {
                guessed == [FIXNUM; 2] && constants[1].is_none_or(|divisor| divisor != 0)
            }
            _ => true,
        };
        works.then_some(guessed)
    }
}
