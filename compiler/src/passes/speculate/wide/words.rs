//! Arithmetic on integers that are held as two words.

use std::rc::Rc;

use schwa_runtime::layout::is_fixnum;

use super::super::split::Splitter;
use super::size::{Size, Term};
use crate::flow::{Instr, Kind, Operand, Representation};
use crate::ir::Const;
use crate::primitives::WordOp::{self, *};
use crate::primitives::{Arithmetic, Comparison, Op};

pub const ZERO: Operand = Operand::Const(Const::Fixnum(0));
/// Bounds the code that computes a huge integer again.
const MAX_RECIPE_STEPS: u32 = 24;

/// Its words are constants, or registers that do not change while it is in use.
#[derive(Clone)]
pub struct Integer {
    pub low: Operand,
    /// Of a huge integer, only a word that is negative if the integer may be.
    pub high: Operand,
    pub term: Term,
    pub source: Source,
}

/// How to get an integer as a value.
#[derive(Clone)]
pub enum Source {
    Words,
    Constant(Operand),
    /// The words of a huge integer have lost bits, so it must be computed again from these.
    Recipe(Arithmetic, Rc<[Integer; 2]>),
}

impl Integer {
    pub fn size(&self) -> Size {
        self.term.size
    }

    fn recipe_steps(&self) -> u32 {
        match &self.source {
            Source::Recipe(_, parts) => 1 + parts.iter().map(Integer::recipe_steps).sum::<u32>(),
            _ => 0,
        }
    }
}

impl Splitter<'_> {
    pub(super) fn new_word(&mut self, op: WordOp, args: Vec<Operand>) -> Operand {
        let dest = self.fast.registers.push(Representation::RawWord);
        self.push(Some(dest), Kind::Op(Op::Word(op)), args);
        Operand::Reg(dest)
    }

    /// For an operation that gives a value.
    pub(super) fn compute(&mut self, op: Op, args: Vec<Operand>) -> Operand {
        let dest = self.fast.new_register();
        self.push(Some(dest), Kind::Op(op), args);
        Operand::Reg(dest)
    }

    pub(super) fn word(&mut self, op: WordOp, a: Operand, b: Operand) -> Operand {
        match op {
            And | Multiply if a == ZERO || b == ZERO => ZERO,
            ShiftLeft | ShiftRight | ShiftRightSigned if a == ZERO || b == ZERO => a,
            Add | Subtract | Or | Xor if b == ZERO => a,
            Add | Or | Xor if a == ZERO => b,
            _ => self.new_word(op, vec![a, b]),
        }
    }

    pub(super) fn word_by(&mut self, op: WordOp, a: Operand, constant: i64) -> Operand {
        let b = self.constant_word(constant);
        self.word(op, a, b)
    }

    pub(super) fn constant_word(&mut self, value: i64) -> Operand {
        if is_fixnum(value) {
            Operand::fixnum(value)
        } else {
            self.new_word(Constant(value), Vec::new())
        }
    }

    /// Takes the high word from the size where that settles it.
    pub(super) fn integer(&mut self, low: Operand, high: Operand, size: Size) -> Integer {
        let high = match (size.signed, size.bits) {
            (false, 0..=64) => ZERO,
            (true, 0..=63) => self.word_by(ShiftRightSigned, low, 63),
            _ => high,
        };
        Integer {
            low,
            high,
            term: Term::unknown(size),
            source: Source::Words,
        }
    }

    /// Leaves the fast version unless the word is zero.
    pub(super) fn require_zero(&mut self, word: Operand) {
        if word != ZERO {
            let test = Kind::Branch(Op::WordsEqual);
            self.attempt(Instr::new(None, test, vec![word, ZERO], self.place()));
        }
    }

    fn require_natural(&mut self, integer: &Integer) {
        if integer.size().signed {
            let sign = self.word_by(ShiftRight, integer.high, 63);
            self.require_zero(sign);
        }
    }

    /// A word that is zero if the integer, which is not huge, has this size of at most 64 bits.
    pub(super) fn excess(&mut self, integer: &Integer, size: Size) -> Operand {
        if integer.size().join(size) == size {
            return ZERO;
        }
        let mut sign = ZERO;
        if size.signed {
            sign = self.word_by(ShiftRightSigned, integer.high, 63);
        }
        let above = self.word(Xor, integer.high, sign);
        if size.bits == 64 {
            return above;
        }
        let magnitude = self.word(Xor, integer.low, sign);
        let within = self.word_by(ShiftRight, magnitude, size.bits.into());
        self.word(Or, above, within)
    }

    /// Leaves the fast version unless the integer has the size.
    pub(super) fn fit(&mut self, integer: &Integer, size: Size) -> Integer {
        let excess = self.excess(integer, size);
        self.require_zero(excess);
        let size = Size {
            signed: size.signed && integer.size().signed,
            ..integer.size().at_most(size)
        };
        self.integer(integer.low, integer.high, size)
    }

    /// `None` if it takes the runtime.
    pub(super) fn operate(&mut self, op: Arithmetic, a: &Integer, b: &Integer) -> Option<Integer> {
        let size = Size::of(op, a.term, b.term)?;
        if size.is_huge() && a.recipe_steps() + b.recipe_steps() >= MAX_RECIPE_STEPS {
            return None;
        }
        let (low, high) = match op {
            Arithmetic::Add => self.sum(a, b),
            Arithmetic::Subtract => self.difference(a, b),
            Arithmetic::Multiply => self.product(a, b),
            Arithmetic::And => self.mask(a, b, size),
            Arithmetic::Or => (self.word(Or, a.low, b.low), self.word(Or, a.high, b.high)),
            Arithmetic::Xor => (self.word(Xor, a.low, b.low), self.word(Xor, a.high, b.high)),
            Arithmetic::Shift => self.shift(a, b),
            _ => self.division(op, a, b),
        };
        if !size.is_huge() {
            return Some(self.integer(low, high, size));
        }
        let high = match op {
            Arithmetic::Subtract => Operand::fixnum(-1),
            _ => self.word(Or, a.high, b.high),
        };
        Some(Integer {
            source: Source::Recipe(op, Rc::new([a.clone(), b.clone()])),
            ..self.integer(low, high, size)
        })
    }

    fn sum(&mut self, a: &Integer, b: &Integer) -> (Operand, Operand) {
        let low = self.word(Add, a.low, b.low);
        let carry = self.word(Below, low, a.low);
        let high = self.word(Add, a.high, b.high);
        (low, self.word(Add, high, carry))
    }

    fn difference(&mut self, a: &Integer, b: &Integer) -> (Operand, Operand) {
        let low = self.word(Subtract, a.low, b.low);
        let borrow = self.word(Below, a.low, b.low);
        let high = self.word(Subtract, a.high, b.high);
        (low, self.word(Subtract, high, borrow))
    }

    fn product(&mut self, a: &Integer, b: &Integer) -> (Operand, Operand) {
        let mut high = self.carry_of_product(a.low, b.low);
        for (x, y) in [(a.low, b.high), (a.high, b.low)] {
            let cross = self.word(Multiply, x, y);
            high = self.word(Add, high, cross);
        }
        (self.word(Multiply, a.low, b.low), high)
    }

    /// The high word of an unsigned product, which Wasm has no instruction for.
    fn carry_of_product(&mut self, a: Operand, b: Operand) -> Operand {
        let (a_low, a_high) = self.halves(a);
        let (b_low, b_high) = self.halves(b);
        let lowest = self.word(Multiply, a_low, b_low);
        let (_, carry) = self.halves(lowest);
        let first = self.multiply_add(a_high, b_low, carry);
        let (middle, first_carry) = self.halves(first);
        let second = self.multiply_add(a_low, b_high, middle);
        let (_, second_carry) = self.halves(second);
        let highest = self.multiply_add(a_high, b_high, first_carry);
        self.word(Add, highest, second_carry)
    }

    fn halves(&mut self, word: Operand) -> (Operand, Operand) {
        let low = self.word_by(And, word, u32::MAX.into());
        (low, self.word_by(ShiftRight, word, 32))
    }

    fn multiply_add(&mut self, a: Operand, b: Operand, addend: Operand) -> Operand {
        let product = self.word(Multiply, a, b);
        self.word(Add, product, addend)
    }

    fn mask(&mut self, a: &Integer, b: &Integer, size: Size) -> (Operand, Operand) {
        if !size.is_huge() && a.size().join(b.size()).is_huge() {
            self.require_natural(if a.size().is_huge() { b } else { a });
        }
        (self.word(And, a.low, b.low), self.word(And, a.high, b.high))
    }

    fn shift(&mut self, a: &Integer, count: &Integer) -> (Operand, Operand) {
        match count.term.constant {
            Some(64) => (ZERO, a.low),
            Some(0..) => self.shift_left(a.low, a.high, count.low),
            Some(count) => self.shift_right_by(a, -count as u32),
            None => {
                let a = self.fit(a, Size::WORD);
                let count = self.fit(count, Size::signed(6)).low;
                let is_right = self.word_by(ShiftRightSigned, count, 63);
                let negated = self.word(Subtract, ZERO, count);
                let right = self.word(And, negated, is_right);
                let is_too_far = self.word_by(ShiftRight, right, 6);
                self.require_zero(is_too_far);
                let left = self.word(Add, count, right);
                let (low, high) = self.shift_left(a.low, a.high, left);
                self.shift_right(low, high, right)
            }
        }
    }

    /// The bits that pass between the words in a shift by less than 64. Two steps allow for zero.
    fn crossing(&mut self, back: WordOp, word: Operand, count: Operand) -> Operand {
        if let Some(count @ 1..) = count.as_fixnum() {
            return self.word_by(back, word, 64 - count);
        }
        let first_step = self.word_by(back, word, 1);
        let rest = self.word_by(Xor, count, 63);
        self.word(back, first_step, rest)
    }

    fn shift_left(&mut self, low: Operand, high: Operand, count: Operand) -> (Operand, Operand) {
        let crossing = self.crossing(ShiftRight, low, count);
        let high = self.word(ShiftLeft, high, count);
        let low = self.word(ShiftLeft, low, count);
        (low, self.word(Or, high, crossing))
    }

    fn shift_right(&mut self, low: Operand, high: Operand, count: Operand) -> (Operand, Operand) {
        let crossing = self.crossing(ShiftLeft, high, count);
        let low = self.word(ShiftRight, low, count);
        let high = self.word(ShiftRightSigned, high, count);
        (self.word(Or, low, crossing), high)
    }

    fn shift_right_by(&mut self, a: &Integer, count: u32) -> (Operand, Operand) {
        if count < 64 {
            return self.shift_right(a.low, a.high, Operand::fixnum(count));
        }
        let low = self.word_by(ShiftRightSigned, a.high, (count - 64).into());
        (low, self.word_by(ShiftRightSigned, a.high, 63))
    }

    /// Only `modulo` by a power of two takes a negative operand.
    fn division(&mut self, op: Arithmetic, a: &Integer, b: &Integer) -> (Operand, Operand) {
        let power = b.term.power_of_two();
        if op != Arithmetic::Modulo || power.is_none() {
            self.require_natural(a);
        }
        match power {
            Some(bits) if op == Arithmetic::Quotient => self.shift_right_by(a, bits),
            Some(bits) => (
                self.word_by(And, a.low, ((1_i128 << bits) - 1) as i64),
                ZERO,
            ),
            None => {
                if b.term.constant.is_none() {
                    let is_zero = self.word_by(Below, b.low, 1);
                    let is_bad = self.word(Or, is_zero, b.high);
                    self.require_zero(is_bad);
                }
                let is_quotient = op == Arithmetic::Quotient;
                let op = if is_quotient { Quotient } else { Remainder };
                (self.new_word(op, vec![a.low, b.low]), ZERO)
            }
        }
    }

    /// Leaves the fast version unless the integer's magnitude fits a word.
    pub(super) fn flonum_of(&mut self, integer: &Integer) -> Operand {
        let integer = self.fit(integer, Size::WORD);
        let sign = integer.high;
        let flipped = self.word(Xor, integer.low, sign);
        let magnitude = self.word(Subtract, flipped, sign);
        let has_wrapped = self.word(Below, magnitude, flipped);
        self.require_zero(has_wrapped);
        let unsigned = self.compute(Op::WordToFlonum, vec![magnitude]);
        if sign == ZERO {
            return unsigned;
        }
        let unit = self.word_by(Or, sign, 1);
        let unit = self.compute(
            Op::WordToFixnum {
                bits: 1,
                signed: true,
            },
            vec![unit],
        );
        self.compute(Op::Generic(Arithmetic::Multiply), vec![unsigned, unit])
    }

    /// Two words that are equal exactly when the comparison holds. Neither integer is huge.
    pub(super) fn compare(&mut self, test: Comparison, a: &Integer, b: &Integer) -> Vec<Operand> {
        let holds = Operand::fixnum(1);
        match test {
            Comparison::Less => vec![self.less(a, b), holds],
            Comparison::Greater => vec![self.less(b, a), holds],
            Comparison::LessOrEqual => vec![self.less(b, a), ZERO],
            Comparison::GreaterOrEqual => vec![self.less(a, b), ZERO],
            Comparison::Equal => {
                let low = self.word(Xor, a.low, b.low);
                let high = self.word(Xor, a.high, b.high);
                vec![self.word(Or, low, high), ZERO]
            }
        }
    }

    fn less(&mut self, a: &Integer, b: &Integer) -> Operand {
        let both = a.size().join(b.size());
        if both.bits < 64 {
            return self.word(Less, a.low, b.low);
        }
        let borrow = self.word(Below, a.low, b.low);
        if both == Size::unsigned(64) {
            return borrow;
        }
        let is_less = self.word(Less, a.high, b.high);
        let difference = self.word(Xor, a.high, b.high);
        let is_tie = self.word_by(Below, difference, 1);
        let by_low_words = self.word(And, is_tie, borrow);
        self.word(Or, is_less, by_low_words)
    }
}
