//! `equal?`, after Adams and Dybvig, "Efficient Nondestructive Equality Checking for Trees and
//! Graphs". Small data is compared by plain recursion. Past that, stretches of plain comparison
//! alternate with stretches that record pairs of objects in a union-find structure and skip any
//! that are already taken to be equal, which is what ends cycles.

use alloc::vec::Vec;

use super::address_map::AddressMap;
use super::{bytes, strings};
use crate::heap::{self, car, cdr, elements, length, slot};
use crate::layout::{Value, boolean, flonum_value, is_flonum, is_pointer, payload_of, tag, tag_of};
use crate::number;

const SMALL_STEPS: i32 = 2000;
const SMALL_DEPTH: u32 = 40;
const PLAIN_STEPS: i32 = 800;
const RECORDED_STEPS: i32 = 20;

enum Shape {
    Pairs,
    Vectors,
    Decided(bool),
}

/// NaNs of either sign are `eqv?`.
fn is_nan(value: Value) -> bool {
    is_flonum(value) && flonum_value(value).is_nan()
}

#[inline(always)]
fn shape(a: Value, b: Value) -> Shape {
    // The low bit of these tags only says whether the object is a constant.
    let kind = tag_of(a) & !1;
    if a == b || kind != tag_of(b) & !1 {
        Shape::Decided(a == b || (is_nan(a) && is_nan(b)))
    } else if kind == tag::PAIR {
        Shape::Pairs
    } else if kind == tag::VECTOR && length(a) == length(b) {
        Shape::Vectors
    } else {
        Shape::Decided(is_pointer(a) && are_equal_leaves(a, b))
    }
}

#[inline(never)]
fn are_equal_leaves(a: Value, b: Value) -> bool {
    match tag_of(a) & !1 {
        tag::STRING => length(a) == length(b) && strings::compare(a, b).is_eq(),
        tag::BYTEVECTOR => bytes::compare(heap::bytes(a), heap::bytes(b)).is_eq(),
        _ => number::eqv(a, b),
    }
}

/// What remains of `steps`: negative if the two differ, and zero if they are too large to tell.
fn compare_small(mut a: Value, mut b: Value, mut steps: i32, depth: u32) -> i32 {
    while steps > 0 {
        match shape(a, b) {
            Shape::Decided(same) => return if same { steps } else { -1 },
            _ if depth == SMALL_DEPTH => return 0,
            Shape::Pairs => {
                steps -= 1;
                if car(a) != car(b) {
                    steps = compare_small(car(a), car(b), steps, depth + 1);
                }
                (a, b) = (cdr(a), cdr(b));
            }
            Shape::Vectors => {
                for (&a, &b) in elements(a).iter().zip(elements(b)) {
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
    fn root(&mut self, mut address: u32) -> u32 {
        loop {
            let parent = *self.0.entry(address);
            if parent == 0 {
                return address;
            }
            match *self.0.entry(parent) {
                0 => return parent,
                above => (*self.0.entry(address), address) = (above, above),
            }
        }
    }

    /// Whether they were apart.
    fn join(&mut self, a: Value, b: Value) -> bool {
        let (a, b) = (self.root(payload_of(a)), self.root(payload_of(b)));
        if a != b {
            *self.0.entry(a) = b;
        }
        a != b
    }
}

/// Two values to compare, or two vectors to compare from the index `next` on.
struct Pending {
    a: Value,
    b: Value,
    next: Option<usize>,
}

#[inline(never)]
fn compare_large(mut a: Value, mut b: Value) -> bool {
    let (mut pending, mut classes) = (Vec::<Pending>::new(), Classes::default());
    // Counts down through the plain steps, then through the recorded ones below zero.
    let (mut steps, mut rounds) = (0, 0u32);
    loop {
        match shape(a, b) {
            Shape::Decided(false) => return false,
            Shape::Decided(true) => {}
            _ if steps <= 0 && !classes.join(a, b) => steps = 0,
            shape => {
                let cost = if matches!(shape, Shape::Pairs) {
                    1
                } else {
                    length(a) as i32 / 8 + 1
                };
                steps = if steps > 0 {
                    (steps - cost).max(0)
                } else {
                    steps - 1
                };
                if steps == -RECORDED_STEPS {
                    // Varied, so as not to fall in step with a cycle.
                    rounds = rounds.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
                    steps = PLAIN_STEPS / 2 + (rounds >> 16) as i32 % PLAIN_STEPS;
                }
                if matches!(shape, Shape::Vectors) {
                    pending.push(Pending {
                        a,
                        b,
                        next: Some(0),
                    });
                } else if car(a) == car(b) {
                    (a, b) = (cdr(a), cdr(b));
                    continue;
                } else {
                    if cdr(a) != cdr(b) {
                        pending.push(Pending {
                            a: cdr(a),
                            b: cdr(b),
                            next: None,
                        });
                    }
                    (a, b) = (car(a), car(b));
                    continue;
                }
            }
        }
        (a, b) = loop {
            let Some(top) = pending.pop() else {
                return true;
            };
            let Some(next) = top.next else {
                break (top.a, top.b);
            };
            if let Some(index) =
                (next..length(top.a)).find(|&index| slot(top.a, index) != slot(top.b, index))
            {
                pending.push(Pending {
                    next: Some(index + 1),
                    ..top
                });
                break (slot(top.a, index), slot(top.b, index));
            }
        };
    }
}

pub fn are_equal(a: Value, b: Value) -> bool {
    let steps = compare_small(a, b, SMALL_STEPS, 0);
    steps > 0 || (steps == 0 && compare_large(a, b))
}

#[unsafe(no_mangle)]
extern "C" fn is_equal(a: Value, b: Value) -> Value {
    boolean(are_equal(a, b))
}
