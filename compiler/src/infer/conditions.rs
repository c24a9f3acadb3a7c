//! What the outcome of a test says about its operands.

use schwa_runtime::layout::{FIXNUM_MAX, FIXNUM_MIN};

use super::arithmetic::are_flonums;
use super::fact::Fact;
use crate::flow::Operand;
use crate::ir::{Const, Tables};
use crate::primitives::{Comparison, Op};
use crate::types::{COMPNUM, EQV_BEYOND_EQ, FIXNUM, FLONUM, INTEGER, NUMBER, RATNUM, REAL, RECORD};

/// The operands given that the test came out as `truth`, or `None` if it cannot.
pub fn assume(
    tables: &Tables,
    test: Op,
    args: &[Operand],
    [a, b]: [Fact; 2],
    truth: bool,
) -> Option<[Fact; 2]> {
    let refined = match test {
        Op::Is(wanted) => [a.only(if truth { wanted } else { !wanted }), b],
        Op::Eq | Op::Eqv if truth => [a.meet(b); 2],
        Op::Eq | Op::Eqv if args[0] == args[1] => return None,
        Op::Eq | Op::Eqv => unequal(a, b),
        Op::IsRecordOf if let Operand::Const(Const::Object(wanted)) = args[1] => {
            match (truth, a.record) {
                (true, Some(known)) if tables.is_subtype(known, wanted) => [a.only(RECORD), b],
                (true, Some(known)) if !tables.is_subtype(wanted, known) => return None,
                (true, _) => [Fact::record(wanted).meet(a), b],
                (false, Some(known)) if tables.is_subtype(known, wanted) => [a.only(!RECORD), b],
                (false, _) => [a, b],
            }
        }
        Op::IsIndex if truth => {
            let index = a.only(FIXNUM).between(0, b.high - 1);
            [index, b.between(index.low + 1, FIXNUM_MAX)]
        }
        Op::IsIndex if a.is(FIXNUM) && a.low >= 0 => compare(Comparison::Less, a, b, false),
        Op::FixnumCompare(comparison) => compare(comparison, a.only(FIXNUM), b.only(FIXNUM), truth),
        Op::GenericCompare(comparison) => {
            let allowed = if comparison == Comparison::Equal {
                NUMBER
            } else {
                REAL
            };
            compare(comparison, a.only(allowed), b.only(allowed), truth)
        }
        _ => [a, b],
    };
    (!refined[0].is_never() && !refined[1].is_never()).then_some(refined)
}

fn unequal(a: Fact, b: Fact) -> [Fact; 2] {
    [
        b.value().map_or(a, |value| a.without(value)),
        a.value().map_or(b, |value| b.without(value)),
    ]
}

/// A fixnum on one side bounds the fixnums on the other, whatever else that may be.
fn compare(comparison: Comparison, a: Fact, b: Fact, truth: bool) -> [Fact; 2] {
    let at_most = |small: Fact, large: Fact, gap: i64| {
        [
            if large.is(FIXNUM) {
                small.between(FIXNUM_MIN, large.high - gap)
            } else {
                small
            },
            if small.is(FIXNUM) {
                large.between(small.low + gap, FIXNUM_MAX)
            } else {
                large
            },
        ]
    };
    let swapped = |[b, a]: [Fact; 2]| [a, b];
    let equal_to = |this: Fact, other: Fact| match other.is(FIXNUM) {
        true => this
            .only(FIXNUM | FLONUM | COMPNUM)
            .between(other.low, other.high),
        false => this,
    };
    match (comparison, truth) {
        (Comparison::Equal, true) => [equal_to(a, b), equal_to(b, a)],
        (Comparison::Equal, false) => unequal(a, b),
        (Comparison::Less, true) | (Comparison::GreaterOrEqual, false) => at_most(a, b, 1),
        (Comparison::LessOrEqual, true) | (Comparison::Greater, false) => at_most(a, b, 0),
        (Comparison::Greater, true) | (Comparison::LessOrEqual, false) => swapped(at_most(b, a, 1)),
        (Comparison::GreaterOrEqual, true) | (Comparison::Less, false) => swapped(at_most(b, a, 0)),
    }
}

/// The cheapest test that gives the same answer for these operands.
pub fn specialize(test: Op, [a, b]: [Fact; 2]) -> Op {
    let exact_against_fixnum = |a: Fact, b: Fact| a.is(FIXNUM) && b.is(INTEGER | RATNUM);
    match test {
        Op::Eqv if !a.may_be(EQV_BEYOND_EQ) || !b.may_be(EQV_BEYOND_EQ) => Op::Eq,
        Op::GenericCompare(comparison) if a.is(FIXNUM) && b.is(FIXNUM) => {
            Op::FixnumCompare(comparison)
        }
        Op::GenericCompare(comparison) if are_flonums(a, b) => Op::FlonumCompare(comparison),
        Op::GenericCompare(Comparison::Equal)
            if exact_against_fixnum(a, b) || exact_against_fixnum(b, a) =>
        {
            Op::Eq
        }
        test => test,
    }
}
