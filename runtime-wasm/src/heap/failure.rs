//! How a runtime function fails: it records why and returns `UNWIND`, for its caller to raise.

use crate::layout::cell;
use crate::memory::{FixedCell, Global};
use crate::value::{UNBOUND, UNWIND, Value};

static MESSAGE: Global<Option<&'static str>> = Global::new(None);
// SAFETY: the cell is a root.
const IRRITANT: FixedCell<Value> = unsafe { FixedCell::at(cell::FAILURE_VALUE) };

/// Records a failure that has no irritant, and gives `UNWIND`.
pub fn fail(message: &'static str) -> Value {
    mismatch(message, UNBOUND)
}

/// Records that `value` is not what the message expects, and gives `UNWIND`.
pub fn mismatch(message: &'static str, value: Value) -> Value {
    MESSAGE.set(Some(message));
    IRRITANT.set(value);
    UNWIND
}

/// Its message, and its irritant or `UNBOUND`.
pub fn latest_failure() -> (&'static str, Value) {
    (MESSAGE.get().unwrap_or_default(), IRRITANT.get())
}

/// Runs `body`, whose `None` stands for a failure that is already recorded.
#[inline(always)]
pub fn attempt<T: Into<Value>>(body: impl FnOnce() -> Option<T>) -> Value {
    body().map_or(UNWIND, T::into)
}
