//! The arguments of unknown calls that travel through memory.

use super::memory::{WORD, load, store, store_u32};
use super::space::allocate;
use super::{attempt, car, cdr, cons, elements, set_cdr};
use crate::layout::*;
use crate::protocol::{private, status};

/// A fresh list of the arguments from index `required` on.
#[unsafe(no_mangle)]
pub extern "C" fn rest_list(a: Value, b: Value, count: u32, required: u32) -> Value {
    attempt(|| {
        let mut list = if count > MAX_ARGUMENTS {
            copy_list(load(cell::ARGUMENT_TAIL))?
        } else {
            NULL
        };
        store(ARGUMENTS, a);
        store(ARGUMENTS + WORD, b);
        let count = count.min(MAX_ARGUMENTS);
        let pairs = allocate(2 * (count - required))?;
        for index in (required..count).rev() {
            let pair = pairs + 2 * WORD * (index - required);
            store(pair, load(ARGUMENTS + index * WORD));
            store(pair + WORD, list);
            list = tagged(tag::PAIR, pair);
        }
        Some(list)
    })
}

#[cold]
fn copy_list(mut list: Value) -> Option<Value> {
    let head = cons(VOID, NULL)?;
    let mut last = head;
    while list != NULL {
        let pair = cons(car(list), NULL)?;
        set_cdr(last, pair);
        (last, list) = (pair, cdr(list));
    }
    Some(cdr(head))
}

/// Passes more than `MAX_ARGUMENTS` values. Gives the count for the call, or 0 with the status set.
#[unsafe(no_mangle)]
pub extern "C" fn spread_many_values(values: Value) -> u32 {
    let mut tail = NULL;
    for (index, &value) in elements(values).iter().enumerate().rev() {
        if (index as u32) < MAX_ARGUMENTS {
            store(ARGUMENTS + index as u32 * WORD, value);
        } else if let Some(pair) = cons(value, tail) {
            tail = pair;
        } else {
            store_u32(private::STATUS, status::OUT_OF_MEMORY);
            return 0;
        }
    }
    store(cell::ARGUMENT_TAIL, tail);
    MAX_ARGUMENTS + 1
}
