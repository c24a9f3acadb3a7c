//! Bounds on integers, in bits.

use crate::flow::Operand;
use crate::ir::Tables;
use crate::primitives::Arithmetic;

/// The integers below `2^bits`, from zero or, if signed, from `-2^bits`.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Size {
    pub bits: u32,
    pub signed: bool,
}

/// A size, and the value if that is known.
#[derive(Clone, Copy)]
pub struct Term {
    pub size: Size,
    pub constant: Option<i128>,
}

impl Size {
    pub const FIXNUM: Size = Size::signed(47);
    /// Its high word is 0 or -1.
    pub const WORD: Size = Size::signed(64);
    /// Stands for all sizes that two words cannot hold.
    pub const HUGE: Size = Size::signed(128);

    pub const fn signed(bits: u32) -> Size {
        Size { bits, signed: true }
    }

    pub const fn unsigned(bits: u32) -> Size {
        Size {
            bits,
            signed: false,
        }
    }

    pub fn is_wide(self) -> bool {
        self.bits > Size::FIXNUM.bits
    }

    pub fn is_huge(self) -> bool {
        self.bits >= Size::HUGE.bits
    }

    pub fn join(self, other: Size) -> Size {
        Size {
            bits: self.bits.max(other.bits),
            signed: self.signed || other.signed,
        }
    }

    pub fn at_most(self, limit: Size) -> Size {
        self.with_bits(self.bits.min(limit.bits))
    }

    fn with_bits(self, bits: u32) -> Size {
        Size {
            bits: bits.min(Size::HUGE.bits),
            ..self
        }
    }

    /// Of an operation's result, once the checks that its words need have passed. `None` if words
    /// cannot do the operation.
    pub fn of(op: Arithmetic, first: Term, second: Term) -> Option<Size> {
        let a = first.size;
        let b = second.size;
        let both = a.join(b);
        let power = second.power_of_two();
        Some(match op {
            Arithmetic::Add => both.with_bits(both.bits + 1),
            Arithmetic::Subtract => Size::HUGE.with_bits(both.bits + 1),
            Arithmetic::Multiply => {
                both.with_bits(a.bits + b.bits + u32::from(a.signed && b.signed))
            }
            Arithmetic::Or | Arithmetic::Xor => both,
            Arithmetic::And => Size::of_mask(a, b),
            Arithmetic::Modulo | Arithmetic::Remainder if let Some(bits) = power => {
                Size::unsigned(bits)
            }
            Arithmetic::Shift if let Some(count @ 0..=64) = second.constant => {
                a.with_bits(a.bits + count as u32)
            }
            _ if a.is_huge() => return None,
            Arithmetic::Shift => match second.constant {
                Some(count @ -127..0) => a.with_bits(a.bits.saturating_sub(-count as u32)),
                None if !b.is_huge() => a.with_bits(a.at_most(Size::WORD).bits + 63),
                _ => return None,
            },
            Arithmetic::Quotient if let Some(bits) = power => {
                Size::unsigned(a.bits.saturating_sub(bits))
            }
            _ if both.bits > 64 || second.constant.is_some_and(|divisor| divisor <= 0) => {
                return None;
            }
            Arithmetic::Quotient => Size::unsigned(
                a.bits
                    .saturating_sub(second.constant.map_or(0, i128::ilog2)),
            ),
            Arithmetic::Modulo | Arithmetic::Remainder => Size::unsigned(a.bits.min(b.bits)),
            Arithmetic::Divide => return None,
        })
    }

    /// Beside a huge operand, a word is checked not to be negative.
    fn of_mask(a: Size, b: Size) -> Size {
        let both = a.join(b);
        let bounds = |size: &Size| !size.signed || (both.is_huge() && size.bits <= 64);
        let least = [a, b]
            .into_iter()
            .filter(bounds)
            .map(|size| size.bits)
            .min();
        match least {
            Some(bits) if !both.is_huge() || bits <= 64 => Size::unsigned(bits),
            _ => both,
        }
    }
}

impl Term {
    pub fn unknown(size: Size) -> Term {
        Term {
            size,
            constant: None,
        }
    }

    /// An integer constant that two words hold.
    pub fn constant(tables: &Tables, operand: Operand) -> Option<Term> {
        let Operand::Const(constant) = operand else {
            return None;
        };
        let value = tables.integer(constant)?;
        let size = Size {
            bits: i128::BITS - (value ^ value >> 127).leading_zeros(),
            signed: value < 0,
        };
        Some(Term {
            size,
            constant: Some(value),
        })
    }

    /// The exponent, up to 64.
    pub fn power_of_two(self) -> Option<u32> {
        let value = self.constant.filter(|&value| value > 0)?;
        (value.count_ones() == 1 && value.ilog2() <= 64).then(|| value.ilog2())
    }
}
