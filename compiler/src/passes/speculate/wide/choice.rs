//! Estimates which registers hold wide integers, and so which instructions should work on words.

use cranelift_entity::{EntitySet, SecondaryMap};

use super::super::guesses::MAX_FACTOR;
use super::size::{Size, Term};
use crate::flow::{Function, Instr, Kind, Operand, Reg, Row};
use crate::ir::Tables;
use crate::primitives::numbers::{COUNT_ONES, LENGTH};
use crate::primitives::{Arithmetic, Element, Op};
use crate::types::{BIGNUM, FIXNUM, INTEGER};

/// Sizes that still grow after this many sweeps are taken to grow without end.
const PATIENCE: u32 = 3;
const MAX_SWEEPS: u32 = 8;
/// A remainder by a smaller power of two may well be of a negative number, and no mask.
const LEAST_REMAINDER_MASK: u32 = 31;

/// Whether the function has a sign that the program's bit operations meet more than fixnums.
pub fn shows_wide_integers(tables: &Tables, function: &Function, is_recursive: bool) -> bool {
    let in_loops = function.blocks_in_loops();
    function.blocks.iter().any(|(id, block)| {
        let repeats = is_recursive || in_loops.contains(id);
        block
            .instrs
            .iter()
            .any(|instr| is_wide_sign(tables, instr, repeats))
    })
}

fn is_wide_sign(tables: &Tables, instr: &Instr, repeats: bool) -> bool {
    let constant = |arg: &Operand| Term::constant(tables, *arg);
    // A lone shift by an unknown count mostly makes the mask of a small set.
    let goes_far = |count: Operand| count.as_fixnum().map_or(repeats, |count| count >= 16);
    match instr.kind {
        Kind::Op(Op::Load(element)) => element.is_wide(),
        Kind::Op(Op::Generic(Arithmetic::Shift)) if goes_far(instr.args[1]) => true,
        _ => {
            let mut constants = instr.args.iter().filter_map(constant);
            constants.any(|term| term.size.is_wide() && term.size.bits <= 65)
        }
    }
}

pub struct Choice<'a> {
    pub(super) tables: &'a Tables,
    /// Whether an integer from outside the function's arithmetic may be wide.
    pub(super) expects_wide: bool,
    pub(super) definitions: SecondaryMap<Reg, u32>,
    /// The registers whose values go on to a bit operation, and those that go on to a mask.
    feeds_bits: EntitySet<Reg>,
    feeds_mask: EntitySet<Reg>,
    sizes: SecondaryMap<Reg, Size>,
    /// The registers that get values from something other than integer arithmetic.
    stays_boxed: EntitySet<Reg>,
}

/// The operations that an instruction does in turn, each with the next of its operands.
pub fn steps(instr: &Instr) -> Vec<Arithmetic> {
    match instr.kind {
        Kind::Op(Op::Generic(op)) if op != Arithmetic::Divide => vec![op],
        Kind::DivideProduct(op) => vec![Arithmetic::Multiply, Arithmetic::Add, op],
        _ => Vec::new(),
    }
}

pub fn counts_bits(instr: &Instr) -> bool {
    [&COUNT_ONES, &LENGTH]
        .iter()
        .any(|&prim| instr.kind == Kind::Runtime(Row(prim)))
}

impl<'a> Choice<'a> {
    pub fn of(tables: &'a Tables, function: &Function, expects_wide: bool) -> Choice<'a> {
        let mut choice = Choice {
            tables,
            expects_wide,
            definitions: function.definition_counts(),
            feeds_bits: EntitySet::new(),
            feeds_mask: EntitySet::new(),
            sizes: SecondaryMap::new(),
            stays_boxed: EntitySet::new(),
        };
        let instrs: Vec<_> = function.instrs().collect();
        if !expects_wide && !instrs.iter().any(|instr| choice.masks(instr)) {
            return choice;
        }
        for _ in 0..PATIENCE {
            instrs
                .iter()
                .rev()
                .for_each(|instr| choice.note_uses(instr));
        }
        for &param in &function.params {
            choice.sizes[param] = choice.size_from_outside(param);
            choice.stays_boxed.insert(param);
        }
        for sweep in 0..MAX_SWEEPS {
            let mut changed = false;
            for instr in &instrs {
                changed |= choice.note_definition(instr, sweep >= PATIENCE);
            }
            if !changed {
                break;
            }
        }
        choice
    }

    fn masks(&self, instr: &Instr) -> bool {
        let last = instr.args.last();
        let power = || Term::constant(self.tables, *last?)?.power_of_two();
        match instr.kind {
            Kind::Op(Op::Generic(op)) | Kind::DivideProduct(op) => match op {
                Arithmetic::And => true,
                Arithmetic::Modulo => power().is_some(),
                Arithmetic::Remainder => power() >= Some(LEAST_REMAINDER_MASK),
                _ => false,
            },
            _ => false,
        }
    }

    fn note_uses(&mut self, instr: &Instr) {
        let steps = steps(instr);
        let dest = instr
            .dest
            .filter(|_| instr.kind == Kind::Move || !steps.is_empty());
        let is_shift = steps == [Arithmetic::Shift];
        let operands = || instr.args[..if is_shift { 1 } else { instr.args.len() }].iter();
        let masks = self.masks(instr);
        let is_on_bits = masks || counts_bits(instr) || steps.iter().any(|op| op.is_bitwise());
        if is_on_bits || dest.is_some_and(|dest| self.feeds_bits.contains(dest)) {
            self.feeds_bits
                .extend(operands().filter_map(|arg| arg.reg()));
        }
        let passes_on = |dest| self.feeds_mask.contains(dest) && self.definitions[dest] == 1;
        if masks || dest.is_some_and(passes_on) {
            self.feeds_mask
                .extend(operands().filter_map(|arg| arg.reg()));
        }
    }

    fn size_from_outside(&self, reg: Reg) -> Size {
        if self.expects_wide && self.feeds_bits.contains(reg) {
            Size::WORD
        } else {
            Size::FIXNUM
        }
    }

    /// Tells whether that made a register larger.
    fn note_definition(&mut self, instr: &Instr, is_late: bool) -> bool {
        let Some(dest) = instr.dest else { return false };
        let size = match instr.kind {
            Kind::Op(Op::Load(Element::U64)) => Size::unsigned(64),
            Kind::Op(Op::Load(Element::S64)) => Size::signed(63),
            Kind::Move if let Some(term) = self.term(instr, 0) => term.size,
            _ if let Some((size, _)) = self.arithmetic(instr) => size,
            _ => {
                self.stays_boxed.insert(dest);
                self.size_from_outside(dest)
            }
        };
        let before = self.sizes[dest];
        let mut after = size;
        if self.definitions[dest] > 1 {
            after = after.join(before);
            if is_late && after.is_wide() && after.bits > before.bits {
                after.bits = Size::HUGE.bits;
            }
            // What goes round into bit operations is meant to stay within a word.
            if self.feeds_bits.contains(dest) {
                after = after.at_most(Size::WORD);
            }
        }
        self.sizes[dest] = after;
        after != before
    }

    /// `None` if the operand is no integer that words can hold.
    pub(super) fn term(&self, instr: &Instr, index: usize) -> Option<Term> {
        let Some(reg) = instr.args[index].reg() else {
            return Term::constant(self.tables, instr.args[index]);
        };
        let types = instr.types.get(index).copied().unwrap_or(INTEGER);
        let size = match types & INTEGER {
            FIXNUM => self.sizes[reg].at_most(Size::FIXNUM),
            BIGNUM => self.sizes[reg].join(Size::WORD),
            INTEGER => self.sizes[reg],
            _ => return None,
        };
        Some(Term::unknown(size))
    }

    fn terms(&self, instr: &Instr) -> Option<Vec<Term>> {
        let indices = 0..instr.args.len();
        indices.map(|index| self.term(instr, index)).collect()
    }

    /// The size of the result of integer arithmetic, and whether words should compute it.
    fn arithmetic(&self, instr: &Instr) -> Option<(Size, bool)> {
        let steps = steps(instr);
        let first = *steps.first()?;
        let terms = self.terms(instr)?;
        let mut size = Some(terms[0].size);
        for (&op, &term) in steps.iter().zip(&terms[1..]) {
            size = size.and_then(|size| Size::of(op, Term::unknown(size), term));
        }
        let is_in = |set: &EntitySet<Reg>| instr.dest.is_some_and(|dest| set.contains(dest));
        let feeds_bits = is_in(&self.feeds_bits) || self.masks(instr);
        let is_meant_wide = is_in(&self.feeds_mask) || (self.expects_wide && feeds_bits);
        let is_exact =
            |index: usize| instr.args[index].reg().is_none() || instr.types[index].within(INTEGER);
        // A product that is not used as bits may have an inexact factor.
        let may_be_inexact =
            steps == [Arithmetic::Multiply] && !feeds_bits && !(0..2).all(is_exact);
        let mut constants = terms.iter().filter_map(|term| term.constant);
        let scales_far =
            !may_be_inexact && constants.any(|factor| factor.abs() > MAX_FACTOR.into());
        let starts_wide = match first {
            _ if steps.len() > 1 => self.masks(instr),
            Arithmetic::Multiply => {
                (is_meant_wide || scales_far) && size.is_some_and(Size::is_wide)
            }
            Arithmetic::Shift => {
                (is_meant_wide || self.expects_wide) && size.is_some_and(Size::is_wide)
            }
            _ => false,
        };
        if !starts_wide && !terms.iter().any(|term| term.size.is_wide()) {
            return Some((size.unwrap_or(Size::FIXNUM).at_most(Size::FIXNUM), false));
        }

        if let Some(size) = size.filter(|_| !may_be_inexact && !self.reads_unbounded(instr)) {
            return Some((size, true));
        }
        let is_bounded = matches!(
            steps.last(),
            Some(Arithmetic::Modulo | Arithmetic::Remainder)
        );
        let divisor = terms[terms.len() - 1].size.join(Size::signed(0));
        Some((if is_bounded { divisor } else { Size::HUGE }, false))
    }

    /// Whether it reads a sum of many words, or the like, which must stay an object.
    fn reads_unbounded(&self, instr: &Instr) -> bool {
        let is_unbounded = |reg| self.definitions[reg] > 1 && self.sizes[reg].bits > 64;
        instr.uses().any(is_unbounded)
    }

    /// Whether an operand is expected to be more than a fixnum.
    pub fn reads_wide(&self, instr: &Instr) -> bool {
        let mut terms = (0..instr.args.len()).filter_map(|index| self.term(instr, index));
        terms.any(|term| term.size.is_wide())
    }

    pub fn is_wide(&self, reg: Reg) -> bool {
        self.sizes[reg].is_wide()
    }

    /// Whether the instruction is better done on words.
    pub fn wants_words(&self, instr: &Instr) -> bool {
        let fits = |term: &Term| !term.size.is_huge();
        match instr.kind {
            _ if self.sizes.is_empty() => false,
            Kind::Op(Op::Load(element)) => element.is_wide(),
            Kind::Op(Op::GenericCompare(_)) | Kind::Branch(Op::GenericCompare(_)) => {
                let all_fit = self
                    .terms(instr)
                    .is_some_and(|terms| terms.iter().all(fits));
                all_fit && self.reads_wide(instr) && !self.reads_unbounded(instr)
            }
            _ => self.arithmetic(instr).is_some_and(|(_, wanted)| wanted),
        }
    }

    /// The size of a register that is assigned in several places, if it is to live in words.
    pub(super) fn variable(&self, reg: Reg) -> Option<Size> {
        let size = self.sizes[reg];
        let is_arithmetic = self.definitions[reg] > 1 && !self.stays_boxed.contains(reg);
        (is_arithmetic && size.is_wide() && size.bits <= 64).then_some(size)
    }
}
