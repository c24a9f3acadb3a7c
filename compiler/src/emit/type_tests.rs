//! Chooses the cheapest way to tell a set of types from the others that a value may have.

use schwa_runtime::layout::{
    self, FIXNUM_MAX, FIXNUM_MIN, FLONUM_MAX_BITS, FLONUM_OFFSET, tag, tag_of, tagged,
};
use wasm_encoder::InstructionSink;

use crate::types::*;

/// The values of one type, which lie next to each other.
type Run = (Type, i64, i64);

const fn with_tag(types: Type, tag: u32) -> Run {
    (types, tagged(tag, 0), tagged(tag, u32::MAX))
}

const fn single(types: Type, value: i64) -> Run {
    (types, value, value)
}

/// Ascending. The flonums lie on both sides of all these.
const RUNS: [Run; 27] = [
    (FIXNUM, FIXNUM_MIN, FIXNUM_MAX),
    with_tag(MUTABLE_PAIR, tag::PAIR),
    with_tag(CONSTANT_PAIR, tag::CONSTANT_PAIR),
    with_tag(MUTABLE_VECTOR, tag::VECTOR),
    with_tag(CONSTANT_VECTOR, tag::CONSTANT_VECTOR),
    with_tag(MUTABLE_STRING, tag::STRING),
    with_tag(CONSTANT_STRING, tag::CONSTANT_STRING),
    with_tag(MUTABLE_BYTEVECTOR, tag::BYTEVECTOR),
    with_tag(CONSTANT_BYTEVECTOR, tag::CONSTANT_BYTEVECTOR),
    with_tag(PROCEDURE, tag::PROCEDURE),
    with_tag(RECORD, tag::RECORD),
    with_tag(INTERNAL, tag::BOX),
    with_tag(VALUES, tag::VALUES),
    with_tag(INTERNAL, tag::FRAME),
    with_tag(INTERNAL, tag::WIDE_TEXT),
    with_tag(BIGNUM, tag::BIGNUM),
    with_tag(RATNUM, tag::RATNUM),
    with_tag(COMPNUM, tag::COMPNUM),
    (
        NUMERIC_VECTOR,
        tagged(tag::NUMERIC_VECTOR, 0),
        tagged(tag::LAST_NUMERIC_VECTOR, u32::MAX),
    ),
    with_tag(SYMBOL, tag::SYMBOL),
    with_tag(CHAR, tag::CHAR),
    single(FALSE, layout::FALSE),
    single(TRUE, layout::TRUE),
    single(NULL, layout::NULL),
    single(VOID, layout::VOID),
    single(EOF, layout::EOF),
    single(UNBOUND, layout::UNBOUND),
];

/// One comparison of a boxed value.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Probe {
    Equal(i64),
    AtMost(i64),
    AtLeast(i64),
    /// The value shifted right by this much is this.
    Tag(u32, u32),
    Tags(u32, u32),
    Between(i64, i64),
    Flonum,
}

/// Probes, and whether a value passes one of them exactly when it is wanted or exactly when not.
pub fn plan(wanted: Type, possible: Type) -> (Vec<Probe>, bool) {
    let yes = cover(wanted & possible, possible & !wanted);
    let no = cover(possible & !wanted, wanted & possible);
    let cost = |probes: &[Probe]| probes.iter().map(|probe| probe.cost()).sum::<u32>();
    if cost(&yes) <= cost(&no) {
        (yes, true)
    } else {
        (no, false)
    }
}

fn cover(wanted: Type, others: Type) -> Vec<Probe> {
    let mut probes = Vec::from_iter(wanted.overlaps(FLONUM).then_some(Probe::Flonum));
    let stretches: Vec<_> = RUNS.split(|run| others.overlaps(run.0)).collect();
    for (index, stretch) in stretches.iter().enumerate() {
        let mut runs = stretch.iter().filter(|run| wanted.overlaps(run.0));
        let Some(&(_, low, first_high)) = runs.next() else {
            continue;
        };
        let high = runs.next_back().map_or(first_high, |run| run.2);
        let low_tag = tag_of(low);
        let high_tag = tag_of(high);
        let is_lowest = index == 0 && !others.overlaps(FLONUM);
        let is_highest = index + 1 == stretches.len() && !others.overlaps(FLONUM);
        probes.push(if low == high {
            Probe::Equal(low)
        } else if is_lowest {
            Probe::AtMost(high)
        } else if is_highest {
            Probe::AtLeast(low)
        } else if low < 0 || high as u32 != u32::MAX {
            Probe::Between(low, high)
        } else if low_tag == high_tag {
            Probe::Tag(32, low_tag)
        } else if low_tag + 1 == high_tag && low_tag.is_multiple_of(2) {
            Probe::Tag(33, low_tag / 2)
        } else {
            Probe::Tags(low_tag, high_tag)
        });
    }
    probes
}

impl Probe {
    fn cost(self) -> u32 {
        match self {
            Probe::Equal(_) | Probe::AtMost(_) | Probe::AtLeast(_) => 3,
            _ => 4,
        }
    }

    /// Pops a value and pushes whether the probe's answer is `truth`.
    pub fn emit(self, mut op: InstructionSink, truth: bool) {
        match self {
            Probe::Equal(value) | Probe::AtMost(value) | Probe::AtLeast(value) => {
                op.i64_const(value)
            }
            Probe::Tag(shift, tag) => op.i64_const(shift.into()).i64_shr_u().i64_const(tag.into()),
            Probe::Tags(low, high) => op
                .i64_const(32)
                .i64_shr_u()
                .i64_const(low.into())
                .i64_sub()
                .i64_const((high - low).into()),
            Probe::Between(low, high) => op.i64_const(low).i64_sub().i64_const(high - low),
            Probe::Flonum => op
                .i64_const(FLONUM_OFFSET)
                .i64_sub()
                .i64_const(FLONUM_MAX_BITS as i64),
        };
        match (self, truth) {
            (Probe::Equal(_) | Probe::Tag(..), true) => op.i64_eq(),
            (Probe::Equal(_) | Probe::Tag(..), false) => op.i64_ne(),
            (Probe::AtMost(_), true) => op.i64_le_s(),
            (Probe::AtMost(_), false) => op.i64_gt_s(),
            (Probe::AtLeast(_), true) => op.i64_ge_s(),
            (Probe::AtLeast(_), false) => op.i64_lt_s(),
            (_, true) => op.i64_le_u(),
            (_, false) => op.i64_gt_u(),
        };
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_list_is_told_from_its_end_by_one_comparison() {
        assert_eq!(plan(PAIR, ANY), (vec![Probe::Tag(33, tag::PAIR / 2)], true));
        assert_eq!(
            plan(NULL, PAIR | NULL),
            (vec![Probe::Equal(layout::NULL)], true)
        );
    }

    #[test]
    fn without_flonums_the_fixnums_are_the_lowest_values() {
        assert_eq!(
            plan(FIXNUM, INTEGER),
            (vec![Probe::AtMost(FIXNUM_MAX)], true)
        );
        assert_eq!(
            plan(FIXNUM, NUMBER),
            (vec![Probe::Between(FIXNUM_MIN, FIXNUM_MAX)], true)
        );
    }
}
