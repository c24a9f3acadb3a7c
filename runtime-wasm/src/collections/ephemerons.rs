//! Ephemerons, after Hayes, "Ephemerons: a New Finalization Mechanism".
//!
//! An ephemeron is a record whose one field is an index into a weak table, or `#f` once it is broken.
//! The table's entry is the vector `#(ephemeron key datum)`. A minor collection keeps all three; a
//! major one reaches the datum only when it has reached the other two.
//!
//! # Safety
//!
//! The exports take a record of that type, whose field nothing else changes.

use crate::collector::{Marks, TRACE_EPHEMERONS};
use crate::heap::{Fresh, Slots, Vector, attempt, set_slot, slot};
use crate::protocol::private;
use crate::value::{FALSE, VOID, Value, payload_of};

const EPHEMERON: usize = 0;
const KEY: usize = 1;
const DATUM: usize = 2;

// SAFETY: the cell is a root that only this uses.
static TABLE: Slots<{ private::EPHEMERONS }> = unsafe { Slots::new() };

#[unsafe(no_mangle)]
unsafe extern "C" fn fill_ephemeron(ephemeron: Value, key: Value, datum: Value) -> Value {
    TRACE_EPHEMERONS.set(trace);
    attempt(|| {
        let mut entry = Fresh::vector(3, ephemeron)?;
        entry[KEY] = key;
        entry[DATUM] = datum;
        let index = TABLE.add(entry.into())?;
        // SAFETY: promised by the caller.
        unsafe { set_slot(ephemeron, 0, index.into()) };
        Some(VOID)
    })
}

/// Gives `#f` if it is broken.
#[unsafe(no_mangle)]
unsafe extern "C" fn ephemeron_entry(ephemeron: Value) -> Value {
    // SAFETY: the field is an index that is in use, unless it is `#f`.
    unsafe {
        match slot(ephemeron, 0) {
            FALSE => FALSE,
            index => TABLE.get(payload_of(index)),
        }
    }
}

fn entry_at(index: u32) -> Option<Vector> {
    // SAFETY: the callers stay below the limit. A free slot holds a fixnum.
    Vector::of(unsafe { TABLE.get(index) })
}

fn is_alive(marks: &Marks, entry: Vector) -> bool {
    let mut needed = entry.elements()[..DATUM].iter();
    needed.all(|&value| marks.survives(value))
}

fn trace(marks: &mut Marks) {
    let limit = TABLE.limit();
    // A datum may lead to further keys. Turning round settles a chain that was made in either order.
    let mut is_forward = true;
    loop {
        let mut found_more = false;
        for step in 0..limit {
            let index = if is_forward { step } else { limit - 1 - step };
            if let Some(entry) = entry_at(index)
                && !marks.survives(entry.into())
                && is_alive(marks, entry)
            {
                marks.reach(entry.into());
                found_more = true;
            }
        }
        if !found_more || marks.has_overflowed() {
            break;
        }
        is_forward = !is_forward;
    }
    if marks.has_overflowed() {
        return;
    }
    for index in 0..limit {
        if let Some(entry) = entry_at(index).filter(|&entry| !is_alive(marks, entry)) {
            // SAFETY: nothing has moved yet, and the index is in use.
            unsafe {
                set_slot(entry.elements()[EPHEMERON], 0, FALSE);
                TABLE.free(index);
            }
        }
    }
}
