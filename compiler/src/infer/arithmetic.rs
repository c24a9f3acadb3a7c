//! The types and ranges of sums, products and their kin, and the cheaper operations they allow.

use schwa_runtime::layout::{FIXNUM_MAX, FIXNUM_MIN};

use super::fact::Fact;
use crate::flow::Operand;
use crate::primitives::{Arithmetic, Element, FixnumOp, Op};
use crate::types::{BIGNUM, COMPNUM, FIXNUM, FLONUM, INTEGER, NUMBER, RATNUM, Type};

pub fn operand_type(op: Arithmetic) -> Type {
    if op.is_integer_division() {
        INTEGER | FLONUM
    } else if op.is_bitwise() {
        INTEGER
    } else {
        NUMBER
    }
}

pub fn generic(op: Arithmetic, a: Fact, b: Fact) -> Fact {
    let a = a.only(operand_type(op));
    let b = b.only(operand_type(op));
    if a.is_never() || b.is_never() {
        return Fact::NEVER;
    }
    if a.may_be(COMPNUM) || b.may_be(COMPNUM) {
        return Fact::of(NUMBER);
    }
    let inexact = if a.may_be(FLONUM) || b.may_be(FLONUM) {
        Fact::of(FLONUM)
    } else {
        Fact::NEVER
    };
    let a = a.only(!FLONUM);
    let b = b.only(!FLONUM);
    inexact.join(if a.is_never() || b.is_never() {
        Fact::NEVER
    } else {
        exact(op, a, b)
    })
}

fn exact(op: Arithmetic, a: Fact, b: Fact) -> Fact {
    let largest = b.low.abs().max(b.high.abs()) - 1;
    match op {
        _ if op == Arithmetic::Divide || a.may_be(RATNUM) || b.may_be(RATNUM) => {
            Fact::of(INTEGER | RATNUM)
        }
        Arithmetic::Modulo if b.is(FIXNUM) => Fact::range(
            if b.low < 0 { b.low + 1 } else { 0 },
            if b.high > 0 { b.high - 1 } else { 0 },
        ),
        Arithmetic::Remainder if b.is(FIXNUM) && !a.is(FIXNUM) => Fact::range(-largest, largest),
        Arithmetic::And if let Some(high) = mask_bound(a, b) => Fact::range(0, high),
        Arithmetic::Shift if a.is(FIXNUM) && b.is(FIXNUM) && b.high <= 0 => {
            let least = (-b.high).min(63);
            Fact::range(a.low.min(0) >> least, a.high.max(0) >> least)
        }
        _ if a.is(FIXNUM)
            && b.is(FIXNUM)
            && let Some(op) = on_fixnums(op, b) =>
        {
            let (low, high) = bounds(op, a, b);
            let overflow = if low < FIXNUM_MIN || high > FIXNUM_MAX {
                Fact::of(BIGNUM)
            } else {
                Fact::NEVER
            };
            Fact::range(low, high).join(overflow)
        }
        _ => Fact::of(INTEGER),
    }
}

/// The lesser bound of those operands that are fixnums and not negative.
fn mask_bound(a: Fact, b: Fact) -> Option<i64> {
    let masks = [a, b]
        .into_iter()
        .filter(|fact| fact.is(FIXNUM) && fact.low >= 0);
    masks.map(|mask| mask.high).min()
}

fn on_fixnums(op: Arithmetic, second: Fact) -> Option<FixnumOp> {
    match op {
        Arithmetic::Shift => (second.low >= 0 && second.high < 48).then_some(FixnumOp::ShiftLeft),
        _ => op.on_fixnums(),
    }
}

pub fn element(element: Element) -> Fact {
    match element {
        Element::U8 => Fact::range(0, u8::MAX.into()),
        Element::S8 => Fact::range(i8::MIN.into(), i8::MAX.into()),
        Element::U16 => Fact::range(0, u16::MAX.into()),
        Element::S16 => Fact::range(i16::MIN.into(), i16::MAX.into()),
        Element::U32 => Fact::range(0, u32::MAX.into()),
        Element::S32 => Fact::range(i32::MIN.into(), i32::MAX.into()),
        Element::U64 => Fact::of(INTEGER).between(0, FIXNUM_MAX),
        Element::S64 => Fact::of(INTEGER),
        Element::F32 | Element::F64 => Fact::of(FLONUM),
    }
}

/// The result of an unchecked operation, whose caller has ruled out overflow.
pub fn fixnum(op: FixnumOp, a: Fact, b: Fact) -> Fact {
    let (low, high) = bounds(op, a, b);
    Fact::range(low, high)
}

fn bounds(op: FixnumOp, a: Fact, b: Fact) -> (i64, i64) {
    let magnitude = |fact: Fact| fact.low.abs().max(fact.high.abs());
    let product = |low: i64, high: i64| {
        let corners = [
            a.low.saturating_mul(low),
            a.low.saturating_mul(high),
            a.high.saturating_mul(low),
            a.high.saturating_mul(high),
        ];
        corners
            .into_iter()
            .fold((i64::MAX, i64::MIN), |(low, high), corner| {
                (low.min(corner), high.max(corner))
            })
    };
    let is_shift = b.low >= 0 && b.high < 48;
    match op {
        FixnumOp::Add => (a.low + b.low, a.high + b.high),
        FixnumOp::Subtract => (a.low - b.high, a.high - b.low),
        FixnumOp::Multiply => product(b.low, b.high),
        FixnumOp::Quotient if b.low >= 0 => {
            (a.low.min(0) / b.low.max(1), a.high.max(0) / b.low.max(1))
        }
        FixnumOp::Quotient => (-magnitude(a), magnitude(a)),
        FixnumOp::Remainder => {
            let largest = (magnitude(b) - 1).max(0);
            (a.low.clamp(-largest, 0), a.high.clamp(0, largest))
        }
        FixnumOp::And if a.low >= 0 || b.low >= 0 => (
            0,
            [a, b]
                .iter()
                .filter(|fact| fact.low >= 0)
                .fold(FIXNUM_MAX, |high, fact| high.min(fact.high)),
        ),
        FixnumOp::Or | FixnumOp::Xor if a.low >= 0 && b.low >= 0 => (
            0,
            (a.high.max(b.high) as u64 + 1).next_power_of_two() as i64 - 1,
        ),
        FixnumOp::ShiftLeft if is_shift => product(1 << b.low, 1 << b.high),
        FixnumOp::ShiftRight if is_shift => (a.low.min(0) >> b.low, a.high.max(0) >> b.low),
        _ => (FIXNUM_MIN, FIXNUM_MAX),
    }
}

/// Whether the operands can be taken as doubles: a fixnum converts exactly.
pub fn are_flonums(a: Fact, b: Fact) -> bool {
    (a.is(FLONUM) && (b.is(FLONUM) || b.is(FIXNUM))) || (a.is(FIXNUM) && b.is(FLONUM))
}

/// An unchecked operation that does the same for these operands, and its second operand.
pub fn specialize(op: Arithmetic, a: Fact, b: Fact, second: Operand) -> Option<(Op, Operand)> {
    let divides = op == Arithmetic::Divide || op.is_integer_division();
    if divides && b.includes(0) {
        return None;
    }
    if are_flonums(a, b) {
        return Some((Op::Flonum(op.on_flonums()?), second));
    }
    if !a.is(FIXNUM) || !b.is(FIXNUM) || !generic(op, a, b).is(FIXNUM) {
        return None;
    }
    let power_of_two = b.low == b.high && b.low > 0 && b.low.count_ones() == 1;
    let (op, second) = match op {
        Arithmetic::Modulo if power_of_two => (FixnumOp::And, Operand::fixnum(b.low - 1)),
        Arithmetic::Remainder if power_of_two && a.low >= 0 => {
            (FixnumOp::And, Operand::fixnum(b.low - 1))
        }
        Arithmetic::Quotient if power_of_two && a.low >= 0 => {
            (FixnumOp::ShiftRight, Operand::fixnum(b.low.ilog2()))
        }
        Arithmetic::Modulo if a.low >= 0 && b.low > 0 => (FixnumOp::Remainder, second),
        Arithmetic::Shift if b.low == b.high && b.low < 0 => {
            (FixnumOp::ShiftRight, Operand::fixnum((-b.low).min(63)))
        }
        op => (on_fixnums(op, b)?, second),
    };
    Some((Op::Fixnum(op), second))
}
