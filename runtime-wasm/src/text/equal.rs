//! `equal?`, after Adams and Dybvig, "Efficient Nondestructive Equality Checking for Trees and
//! Graphs". Small data is compared by plain recursion. Past that, stretches of plain comparison
//! alternate with stretches that record pairs of objects in a union-find structure and skip any
//! that are already taken to be equal, which is what ends cycles.

use alloc::vec::Vec;

use super::address_map::AddressMap;
use super::{bytes, strings};
use crate::heap::{
    Bytevector, NumericVector, Pair, Record, Str, Symbol, Text, Vector, leaving_nothing,
};
use crate::numeric::Element;
use crate::value::{Value, boolean, is_nan, is_pointer, payload_of, tag_of};
use crate::{number, symbols};

const SMALL_STEPS: i32 = 2000;
const SMALL_DEPTH: u32 = 40;
const PLAIN_STEPS: i32 = 800;
const RECORDED_STEPS: i32 = 20;

enum Shape {
    Pairs(Pair, Pair),
    /// Of one length.
    Vectors(Vector, Vector),
    Decided(bool),
}

#[inline(always)]
fn shape(a: Value, b: Value) -> Shape {
    // The low bit of these tags only says whether the object is a constant.
    if a == b || tag_of(a) & !1 != tag_of(b) & !1 {
        Shape::Decided(a == b || (is_nan(a) && is_nan(b)))
    } else if let (Some(a), Some(b)) = (Pair::of(a), Pair::of(b)) {
        Shape::Pairs(a, b)
    } else if let (Some(a), Some(b)) = (Vector::of(a), Vector::of(b))
        && a.elements().len() == b.elements().len()
    {
        Shape::Vectors(a, b)
    } else if let (Some(a), Some(b)) = (Record::of(a), Record::of(b)) {
        shape_of_records(a, b)
    } else {
        Shape::Decided(is_pointer(a) && are_equal_leaves(a, b))
    }
}

/// The vector that stands for a record in `equal?` and its hash, if the record's first field has
/// this special name. Any other record is equal only to itself.
#[inline(never)]
pub fn equal_parts(record: Record) -> Option<Vector> {
    let (name, value) = record.field(0)?;
    let parts = Vector::of(value)?;
    let name = symbols::name(Symbol::of(name)?);
    matches!(name.text(), Text::Narrow(b"%equal-parts")).then_some(parts)
}

#[inline(never)]
fn shape_of_records(a: Record, b: Record) -> Shape {
    if Value::from(a.record_type()) == Value::from(b.record_type())
        && let (Some(a), Some(b)) = (equal_parts(a), equal_parts(b))
        && a.elements().len() == b.elements().len()
    {
        Shape::Vectors(a, b)
    } else {
        Shape::Decided(false)
    }
}

#[inline(never)]
fn are_equal_leaves(a: Value, b: Value) -> bool {
    if let (Some(a), Some(b)) = (Str::of(a), Str::of(b)) {
        a.length() == b.length() && strings::compare(a, b).is_eq()
    } else if let (Some(a), Some(b)) = (Bytevector::of(a), Bytevector::of(b)) {
        bytes::compare(a.bytes(), b.bytes()).is_eq()
    } else if let (Some(x), Some(y)) = (NumericVector::of(a), NumericVector::of(b)) {
        tag_of(a) == tag_of(b) && same_elements(tag_of(a), x.storage().bytes(), y.storage().bytes())
    } else {
        number::eqv(a, b)
    }
}

/// Of two numeric vectors with this tag.
fn same_elements(tag: u32, a: &[u8], b: &[u8]) -> bool {
    let floats = |bytes| Element::of_tag(tag)?.floats(bytes);
    let same_floats = || floats(a).zip(floats(b)).is_some_and(|(a, b)| a.eq(b));
    a.len() == b.len() && (bytes::compare(a, b).is_eq() || same_floats())
}

/// What remains of `steps`: negative if the two differ, and zero if they are too large to tell.
fn compare_small(mut a: Value, mut b: Value, mut steps: i32, depth: u32) -> i32 {
    while steps > 0 {
        match shape(a, b) {
            Shape::Decided(same) => return if same { steps } else { -1 },
            _ if depth == SMALL_DEPTH => return 0,
            Shape::Pairs(x, y) => {
                steps -= 1;
                if x.car() != y.car() {
                    steps = compare_small(x.car(), y.car(), steps, depth + 1);
                }
                (a, b) = (x.cdr(), y.cdr());
            }
            Shape::Vectors(x, y) => {
                for (&a, &b) in x.elements().iter().zip(y.elements()) {
                    if steps <= 0 {
                        break;
                    }
                    steps = if a == b {
                        steps - 1
                    } else {
                        compare_small(a, b, steps - 1, depth + 1)
                    };
                }
                break;
            }
        }
    }
    steps
}

/// Classes of objects. An object maps to its parent's address, or to 0 if it is a root.
#[derive(Default)]
struct Classes(AddressMap);

impl Classes {
    #[inline(always)]
    fn root(&mut self, mut address: u32) -> u32 {
        loop {
            let parent = self.0.get(address);
            if parent == 0 {
                return address;
            }
            match self.0.get(parent) {
                0 => return parent,
                above => {
                    *self.0.entry(address) = above;
                    address = above;
                }
            }
        }
    }

    /// Puts two objects in one class, and gives whether they were apart.
    fn join(&mut self, a: Value, b: Value) -> bool {
        let a = self.root(payload_of(a));
        let b = self.root(payload_of(b));
        if a != b {
            *self.0.entry(a) = b;
        }
        a != b
    }
}

/// What is still to be compared.
enum Pending {
    Values(Value, Value),
    /// The elements from this index on.
    Elements(Vector, Vector, usize),
}

/// Alternates between stretches of plain steps and stretches of recorded ones.
#[derive(Default)]
struct Pace {
    /// Counts down through the plain steps, then through the recorded ones below zero.
    steps: i32,
    random: u32,
}

impl Pace {
    fn is_recording(&self) -> bool {
        self.steps <= 0
    }

    fn spend(&mut self, cost: i32) {
        self.steps = if self.is_recording() {
            self.steps - 1
        } else {
            (self.steps - cost).max(0)
        };
        if self.steps == -RECORDED_STEPS {
            // The length varies, so as not to fall in step with a cycle.
            self.random = self
                .random
                .wrapping_mul(1_664_525)
                .wrapping_add(1_013_904_223);
            self.steps = PLAIN_STEPS / 2 + (self.random >> 16) as i32 % PLAIN_STEPS;
        }
    }
}

/// The next two values to compare.
#[inline(always)]
fn take_next(pending: &mut Vec<Pending>) -> Option<(Value, Value)> {
    loop {
        match pending.pop()? {
            Pending::Values(a, b) => return Some((a, b)),
            Pending::Elements(a, b, next) => {
                let both = a.elements()[next..].iter().zip(&b.elements()[next..]);
                if let Some((skipped, (&x, &y))) = both.enumerate().find(|(_, (x, y))| x != y) {
                    pending.push(Pending::Elements(a, b, next + skipped + 1));
                    return Some((x, y));
                }
            }
        }
    }
}

#[inline(never)]
fn compare_large(mut a: Value, mut b: Value) -> bool {
    let mut pending = Vec::new();
    let mut classes = Classes::default();
    let mut pace = Pace::default();
    loop {
        match shape(a, b) {
            Shape::Decided(false) => return false,
            Shape::Decided(true) => {}
            // Meeting the same two objects again starts the recorded stretch afresh.
            _ if pace.is_recording() && !classes.join(a, b) => pace.steps = 0,
            Shape::Vectors(x, y) => {
                pace.spend(x.elements().len() as i32 / 8 + 1);
                pending.push(Pending::Elements(x, y, 0));
            }
            Shape::Pairs(x, y) => {
                pace.spend(1);
                if x.car() == y.car() {
                    (a, b) = (x.cdr(), y.cdr());
                    continue;
                }
                if x.cdr() != y.cdr() {
                    pending.push(Pending::Values(x.cdr(), y.cdr()));
                }
                (a, b) = (x.car(), y.car());
                continue;
            }
        }
        let Some(next) = take_next(&mut pending) else {
            return true;
        };
        (a, b) = next;
    }
}

pub fn are_equal(a: Value, b: Value) -> bool {
    let steps = compare_small(a, b, SMALL_STEPS, 0);
    // SAFETY: the comparison makes only temporaries of its own.
    steps > 0 || (steps == 0 && unsafe { leaving_nothing(|| compare_large(a, b)) })
}

#[unsafe(no_mangle)]
extern "C" fn is_equal(a: Value, b: Value) -> Value {
    boolean(are_equal(a, b))
}
