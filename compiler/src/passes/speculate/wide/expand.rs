//! Rewrites instructions to work on words, and moves integers into words and out of them.

use rustc_hash::FxHashMap;

use super::super::split::Splitter;
use super::choice::{Choice, counts_bits, steps};
use super::size::{Size, Term};
use super::words::{Integer, Source, ZERO};
use crate::flow::{Block, BlockId, Function, Instr, Kind, Operand, Reg, Representation, Row};
use crate::primitives::numbers::{LENGTH, REAL_TO_FLONUM};
use crate::primitives::{Arithmetic, Comparison, Element, Op, WordOp};
use crate::types::{BIGNUM, FIXNUM, FLONUM, INTEGER, Type};

/// Offsets in a bignum's contents, and their length if it has one limb.
const SIGN: u32 = 0;
const LIMB: u32 = 8;
const ONE_LIMB_BYTES: u32 = 16;

/// Which registers of the original function the fast version keeps in words instead.
#[derive(Default)]
pub struct Unboxed {
    /// Those that are assigned once.
    temporaries: FxHashMap<Reg, Integer>,
    variables: FxHashMap<Reg, Variable>,
    /// The words of registers that stay boxed, as far as this run of code has taken them out.
    opened: FxHashMap<Reg, Integer>,
}

#[derive(Clone, Copy)]
struct Variable {
    low: Reg,
    high: Reg,
    size: Size,
}

impl Unboxed {
    pub fn new(choice: &Choice, fast: &mut Function) -> Unboxed {
        let mut unboxed = Unboxed::default();
        for reg in fast.registers.keys() {
            if let Some(size) = choice.variable(reg) {
                let low = fast.registers.push(Representation::RawWord);
                let high = fast.registers.push(Representation::RawWord);
                unboxed.variables.insert(reg, Variable { low, high, size });
            }
        }
        unboxed
    }

    pub fn holds(&self, reg: Reg) -> bool {
        self.temporaries.contains_key(&reg) || self.variables.contains_key(&reg)
    }

    /// For code that may be reached without passing what was just written.
    pub fn forget_opened(&mut self) {
        self.opened.clear();
    }

    pub fn note_effects(&mut self, instr: &Instr) {
        if instr.target().is_some() {
            self.forget_opened();
        }
        if let Some(dest) = instr.dest {
            self.opened.remove(&dest);
        }
    }
}

fn known_type(instr: &Instr, index: usize) -> Type {
    instr.types.get(index).copied().unwrap_or(crate::types::ANY)
}

impl Splitter<'_> {
    /// Writes the instruction in terms of words; false if it is to be copied as it is.
    pub(in super::super) fn expand_on_words(&mut self, instr: &Instr) -> bool {
        let is_variable = |dest| self.unboxed.variables.contains_key(&dest);
        let assigns_variable = instr.dest.is_some_and(is_variable);
        let is_wanted = self.plan.wants_words(self.block, instr);
        if !assigns_variable && !is_wanted && !instr.uses().any(|reg| self.unboxed.holds(reg)) {
            return false;
        }
        if let Some(args) = self.test_on_words(instr, is_wanted) {
            let kind = match instr.kind {
                Kind::Branch(_) => Kind::Branch(Op::WordsEqual),
                _ => Kind::Op(Op::WordsEqual),
            };
            self.push(instr.dest, kind, args);
            return true;
        }
        if let Kind::Op(Op::Store(element)) = instr.kind
            && element.is_wide()
            && let Some(value) = self.held(instr.args[2])
        {
            let args = vec![self.boxed(instr, 0), self.boxed(instr, 1), value.low];
            self.push(None, Kind::Op(Op::Word(WordOp::Store)), args);
            return true;
        }
        let Some(dest) = instr.dest else { return false };
        if !assigns_variable && let Some(inexact) = self.on_flonum_of_words(instr) {
            self.fast.blocks[self.fast_block].instrs.push(inexact);
            return true;
        }
        let result = match self.result_in_words(instr, is_wanted) {
            Some(result) => result,
            None if assigns_variable => {
                let mut boxed = self.with_boxed_operands(instr);
                let value = self.fast.new_register();
                boxed.dest = Some(value);
                self.fast.blocks[self.fast_block].instrs.push(boxed);
                self.open(Operand::Reg(value), true)
            }
            None => return false,
        };
        self.assign(dest, result);
        true
    }

    /// The instruction with a flonum in place of a wide integer, if it would round that first anyway.
    fn on_flonum_of_words(&mut self, instr: &Instr) -> Option<Instr> {
        let is_flonum =
            |index: usize| instr.args[index].is_flonum() || known_type(instr, index) == FLONUM;
        let index = match instr.kind {
            Kind::Runtime(row) if row == Row(&REAL_TO_FLONUM) => 0,
            Kind::Op(Op::Generic(op)) if op.on_flonums().is_some() && is_flonum(1) => 0,
            Kind::Op(Op::Generic(Arithmetic::Multiply)) if is_flonum(0) => 1,
            _ => return None,
        };
        let integer = self.held_exactly(Operand::Reg(instr.args[index].reg()?))?;
        if !integer.size().is_wide() {
            return None;
        }
        let mut inexact = instr.clone();
        inexact.args[index] = self.flonum_of(&integer);
        inexact.types[index] = FLONUM;
        if instr.args.len() == 1 {
            inexact.kind = Kind::Move;
        }
        Some(inexact)
    }

    fn result_in_words(&mut self, instr: &Instr, is_wanted: bool) -> Option<Integer> {
        match instr.kind {
            Kind::Move => self.held(instr.args[0]),
            Kind::Op(Op::Load(element)) if element.is_wide() => {
                let args = self.with_boxed_operands(instr).args;
                let low = self.new_word(WordOp::Load, args);
                let size = match element {
                    Element::U64 => Size::unsigned(64),
                    _ => Size::signed(63),
                };
                Some(self.integer(low, ZERO, size))
            }
            _ if counts_bits(instr) => {
                let integer = self.held_exactly(instr.args[0])?;
                let word = self.fit(&integer, Size::unsigned(64)).low;
                let is_length = instr.kind == Kind::Runtime(Row(&LENGTH));
                let op = match is_length {
                    true => WordOp::BitLength,
                    false => WordOp::CountOnes,
                };
                let count = self.new_word(op, vec![word]);
                Some(self.integer(count, ZERO, Size::unsigned(7)))
            }
            _ if is_wanted && !steps(instr).is_empty() => {
                let mut result = self.operand(instr, 0)?;
                for (index, op) in (1..).zip(steps(instr)) {
                    let operand = self.operand(instr, index)?;
                    result = self.operate(op, &result, &operand)?;
                }
                Some(result)
            }
            _ => None,
        }
    }

    /// Two words that are equal exactly when the instruction's test holds.
    fn test_on_words(&mut self, instr: &Instr, is_wanted: bool) -> Option<Vec<Operand>> {
        let (Kind::Op(test) | Kind::Branch(test)) = instr.kind else {
            return None;
        };
        let is_within = |index, types| match instr.args[index] {
            Operand::Const(constant) => self.plan.wide.tables.type_of(constant).within(types),
            _ => known_type(instr, index).within(types),
        };
        let both_are = |types| is_within(0, types) && is_within(1, types);
        let comparison = match test {
            _ if !self.plan.wide.reads_wide(instr) => return None,
            Op::Is(wanted) if wanted & INTEGER == FIXNUM => {
                let integer = self.held_exactly(instr.args[0])?;
                return Some(vec![self.excess(&integer, Size::FIXNUM), ZERO]);
            }
            Op::GenericCompare(comparison) if is_wanted => comparison,
            Op::Eqv if both_are(INTEGER) => Comparison::Equal,
            Op::Eq if is_within(0, FIXNUM) || is_within(1, FIXNUM) => Comparison::Equal,
            _ => return None,
        };
        let a = self.operand(instr, 0).filter(|a| !a.size().is_huge())?;
        let b = self.operand(instr, 1).filter(|b| !b.size().is_huge())?;
        Some(self.compare(comparison, &a, &b))
    }

    /// The operand's words, if it is an integer constant or lives in words.
    fn held(&mut self, operand: Operand) -> Option<Integer> {
        let Some(reg) = operand.reg() else {
            let term = Term::constant(self.plan.wide.tables, operand)?;
            let value = term.constant?;
            return Some(Integer {
                low: self.constant_word(value as i64),
                high: self.constant_word((value >> 64) as i64),
                term,
                source: Source::Constant(operand),
            });
        };
        let Some(&variable) = self.unboxed.variables.get(&reg) else {
            return self.unboxed.temporaries.get(&reg).cloned();
        };
        let low = self.new_word(WordOp::Copy, vec![Operand::Reg(variable.low)]);
        let high = self.new_word(WordOp::Copy, vec![Operand::Reg(variable.high)]);
        Some(self.integer(low, high, variable.size))
    }

    fn held_exactly(&mut self, operand: Operand) -> Option<Integer> {
        self.held(operand).filter(|held| !held.size().is_huge())
    }

    fn operand(&mut self, instr: &Instr, index: usize) -> Option<Integer> {
        let operand = instr.args[index];
        if let Some(held) = self.held(operand) {
            return Some(held);
        }
        let reg = operand.reg()?;
        if let Some(opened) = self.unboxed.opened.get(&reg) {
            return Some(opened.clone());
        }
        let wide = &self.plan.wide;
        let estimate = wide.term(instr, index)?.size;
        // The runtime has made it, and so it may be of any size.
        if estimate.bits > 64 {
            return None;
        }
        // What a wide integer is compared with may well be wide too.
        let is_compared = steps(instr).is_empty() && wide.expects_wide;
        let may_be_wide = estimate.is_wide() || is_compared;
        let opened = self.open(
            operand,
            may_be_wide && known_type(instr, index).overlaps(BIGNUM),
        );
        self.unboxed.opened.insert(reg, opened.clone());
        Some(opened)
    }

    /// Leaves the fast version unless the value is a fixnum or, if that is allowed, has one limb.
    fn open(&mut self, value: Operand, may_be_wide: bool) -> Integer {
        let place = self.place();
        let test = |wanted| Instr::new(None, Kind::Branch(Op::Is(wanted)), vec![value], place);
        if !may_be_wide {
            self.attempt(test(FIXNUM));
            let low = self.new_word(WordOp::Copy, vec![value]);
            return self.integer(low, ZERO, Size::FIXNUM);
        }
        let result = Variable {
            low: self.fast.registers.push(Representation::RawWord),
            high: self.fast.registers.push(Representation::RawWord),
            size: Size::WORD,
        };
        let [small, large, join] = [(); 3].map(|()| self.fast.blocks.push(Block::default()));
        self.end_block(test(FIXNUM), vec![small, large]);

        self.fast_block = small;
        let sign = self.word_by(WordOp::ShiftRightSigned, value, 63);
        self.set_words(result, value, sign);
        self.jump_to(join);

        self.fast_block = large;
        self.attempt(test(BIGNUM));
        let bytes = self.compute(Op::Length, vec![value]);
        let extra = self.word_by(WordOp::Xor, bytes, ONE_LIMB_BYTES.into());
        self.require_zero(extra);
        let is_negative = self.new_word(WordOp::Load, vec![value, Operand::fixnum(SIGN)]);
        let magnitude = self.new_word(WordOp::Load, vec![value, Operand::fixnum(LIMB)]);
        let sign = self.word(WordOp::Subtract, ZERO, is_negative);
        let flipped = self.word(WordOp::Xor, magnitude, sign);
        let low = self.word(WordOp::Add, flipped, is_negative);
        self.set_words(result, low, sign);
        self.jump_to(join);

        self.fast_block = join;
        self.integer(
            Operand::Reg(result.low),
            Operand::Reg(result.high),
            result.size,
        )
    }

    fn jump_to(&mut self, target: BlockId) {
        let jump = Instr::new(None, Kind::Jump, Vec::new(), self.place());
        self.end_block(jump, vec![target]);
    }

    fn set_words(&mut self, variable: Variable, low: Operand, high: Operand) {
        let copy = Kind::Op(Op::Word(WordOp::Copy));
        self.push(Some(variable.low), copy.clone(), vec![low]);
        self.push(Some(variable.high), copy, vec![high]);
    }

    fn assign(&mut self, dest: Reg, mut integer: Integer) {
        if let Some(&variable) = self.unboxed.variables.get(&dest) {
            if integer.size().is_huge() {
                let value = self.value_of(&integer);
                integer = self.open(value, true);
            }
            let fitted = self.fit(&integer, variable.size);
            self.set_words(variable, fitted.low, fitted.high);
        } else if self.plan.wide.definitions[dest] == 1 {
            self.unboxed.temporaries.insert(dest, integer.clone());
        } else {
            let value = self.value_of(&integer);
            self.push(Some(dest), Kind::Move, vec![value]);
        }
    }

    fn value_of(&mut self, integer: &Integer) -> Operand {
        let (op, args) = match &integer.source {
            Source::Constant(constant) => return *constant,
            Source::Recipe(op, parts) => {
                let args = parts.iter().map(|part| self.value_of(part)).collect();
                (Op::Generic(*op), args)
            }
            Source::Words if integer.size().is_wide() => {
                (Op::WordsToInteger, vec![integer.low, integer.high])
            }
            Source::Words => return self.fixnum_of(integer),
        };
        self.compute(op, args)
    }

    /// The integer is known to be a fixnum.
    fn fixnum_of(&mut self, integer: &Integer) -> Operand {
        let size = integer.size().at_most(Size::FIXNUM);
        let op = Op::WordToFixnum {
            bits: size.bits as u8,
            signed: size.signed,
        };
        self.compute(op, vec![integer.low])
    }

    /// One of the instruction's operands, as a value.
    fn boxed(&mut self, instr: &Instr, index: usize) -> Operand {
        let operand = instr.args[index];
        match operand.reg().and_then(|_| self.held(operand)) {
            Some(integer) if known_type(instr, index) == FIXNUM => self.fixnum_of(&integer),
            Some(integer) => self.value_of(&integer),
            None => operand,
        }
    }

    pub(in super::super) fn with_boxed_operands(&mut self, instr: &Instr) -> Instr {
        let mut copy = instr.clone();
        for (index, arg) in instr.args.iter().enumerate() {
            // Boxing the same register twice would make two objects of one.
            let is_held = arg.reg().is_some_and(|reg| self.unboxed.holds(reg));
            let earlier = || instr.args[..index].iter().position(|other| other == arg);
            copy.args[index] = match is_held.then(earlier) {
                Some(Some(earlier)) => copy.args[earlier],
                Some(None) => self.boxed(instr, index),
                None => *arg,
            };
        }
        copy
    }
}
