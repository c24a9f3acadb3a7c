//! Core IR as the interpreter holds it: nodes in the instance's heap.
//!
//! The nodes refer to nothing in the compiler's tables but top-level variables, so the compiler can
//! forget a form once it is encoded, and the collector frees the form when it is dead. What gets hot
//! is decoded again. `node` in the runtime's protocol has the format, and `(schwa core interpreter)`
//! runs it.

pub(crate) mod decode;
pub(crate) mod encode;
mod places;

use std::sync::atomic::{AtomicU32, Ordering};

use crate::primitives::Prim;
use crate::primitives::inline::*;

/// Interpreting this many calls takes about as long as compiling a small unit.
pub const USUAL_PATIENCE: u32 = 10_000;

static PATIENCE: AtomicU32 = AtomicU32::new(USUAL_PATIENCE);

/// Sets, for the whole process, after how many calls a procedure is compiled. Tests use it to keep
/// to one tier.
pub fn set_patience(calls: u32) {
    PATIENCE.store(calls, Ordering::Relaxed);
}

pub fn patience() -> u32 {
    PATIENCE.load(Ordering::Relaxed)
}

/// The primitives that the interpreter carries out itself, in the order of `Primitive` in the
/// runtime's protocol. It calls the others as procedures.
static OWN_PRIMITIVES: [Prim; 10] = [
    &MAKE_RECORD,
    &IS_RECORD_OF,
    &RECORD_REF,
    &RECORD_SET,
    &MAKE_VECTOR,
    &MAKE_VALUES,
    &APPLY_VALUES,
    &DEFINED,
    &FAIL,
    &MISMATCH,
];
