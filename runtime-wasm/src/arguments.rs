//! The arguments of unknown calls that travel through memory.

use crate::heap::space::{abandon_computation, allocate_before_poll};
use crate::heap::{Values, attempt, cons, list_elements, set_slot, slot};
use crate::layout::{ARGUMENTS, MAX_ARGUMENTS, cell};
use crate::memory::{WORD, load, read, store, write};
use crate::value::{Kind, NULL, VOID, Value, tag};

/// A fresh list of the arguments from index `required` on.
///
/// A procedure gathers its arguments here on its way to a poll, and so does the handler of failures.
/// So this must not fail just because a collection is due, and must never call for that handler
/// over a few arguments: it would fail again for ever.
///
/// Nor does it tell the linker that it makes pairs. The compiler does, where a program gets them.
///
/// # Safety
///
/// An unknown call has just passed `count` arguments, which is at least `required`.
#[unsafe(no_mangle)]
unsafe extern "C" fn rest_list(a: Value, b: Value, count: u32, required: u32) -> Value {
    // SAFETY: the call left values in these places, and the loop fills every new pair.
    attempt(|| unsafe {
        let has_tail = count > MAX_ARGUMENTS && Kind::Pair.exists();
        let mut list = if has_tail {
            copy_list(read(cell::ARGUMENT_TAIL))?
        } else {
            NULL
        };
        write(ARGUMENTS, a);
        write(ARGUMENTS + WORD, b);
        let count = count.min(MAX_ARGUMENTS);
        let Some(pairs) = allocate_before_poll(2 * (count - required)) else {
            abandon_computation();
            return None;
        };
        for index in (required..count).rev() {
            let pair = pairs + 2 * WORD * (index - required);
            store(pair, load(ARGUMENTS + index * WORD));
            write(pair + WORD, list);
            list = Value::unannounced(tag::PAIR, pair);
        }
        Some(list)
    })
}

#[cold]
fn copy_list(list: Value) -> Option<Value> {
    let head = cons(VOID, NULL)?;
    let mut last = head;
    for element in list_elements(list) {
        let pair = cons(element, NULL)?;
        // SAFETY: `last` is a new pair, whose slot 0 is its cdr.
        unsafe { set_slot(last, 0, pair) };
        last = pair;
    }
    // SAFETY: so is `head`.
    Some(unsafe { slot(head, 0) })
}

/// Passes more than `MAX_ARGUMENTS` values. Gives the count for the call, or 0 with the status set.
#[unsafe(no_mangle)]
extern "C" fn spread_many_values(values: Values) -> u32 {
    let mut tail = NULL;
    for (index, &value) in values.elements().iter().enumerate().rev() {
        if (index as u32) < MAX_ARGUMENTS {
            // SAFETY: the argument area has room for this many values.
            unsafe { write(ARGUMENTS + index as u32 * WORD, value) };
        } else if let Some(pair) = cons(value, tail) {
            tail = pair;
        } else {
            abandon_computation();
            return 0;
        }
    }
    // SAFETY: the cell holds a value, which the callee takes before anything collects.
    unsafe { write(cell::ARGUMENT_TAIL, tail) };
    MAX_ARGUMENTS + 1
}
