//! Records whose type is known only at run time.

use crate::heap::{Fresh, Record, Vector, attempt, set_slot, slot};
use crate::layout::header;
use crate::memory::{load_u32, store};
use crate::value::{Fixnum, VOID, Value, payload_of, tag};

/// # Safety
///
/// Nothing else has the vector, and the type is in static data.
#[unsafe(no_mangle)]
unsafe extern "C" fn vector_to_record(fields: Vector, record_type: Value) -> Value {
    let address = payload_of(fields.into());
    let count = fields.elements().len() as u32;
    // SAFETY: a record is laid out as a vector but for its header.
    unsafe {
        store(address, header::fixed(count, payload_of(record_type)));
        Value::tagged(tag::RECORD, address)
    }
}

#[unsafe(no_mangle)]
extern "C" fn record_size(record: Record) -> Fixnum {
    // SAFETY: the high half of a record's header counts its slots.
    let high_half = unsafe { load_u32(payload_of(record.into()) + 4) };
    (high_half - header::FIXED).into()
}

/// # Safety
///
/// The record has this slot.
#[unsafe(no_mangle)]
unsafe extern "C" fn record_slot(record: Record, index: Fixnum) -> Value {
    // SAFETY: promised by the caller.
    unsafe { slot(record.into(), index as usize) }
}

/// # Safety
///
/// The record has this slot, and no value in it is trusted.
#[unsafe(no_mangle)]
unsafe extern "C" fn record_slot_set(record: Record, index: Fixnum, value: Value) -> Value {
    // SAFETY: promised by the caller.
    unsafe { set_slot(record.into(), index as usize, value) };
    VOID
}

#[unsafe(no_mangle)]
extern "C" fn extend_record(record: Record, value: Value) -> Value {
    let size = record_size(record) as usize;
    attempt(|| {
        let copy = Value::from(Fresh::vector(size + 1, value)?);
        // SAFETY: both have these slots, the copy is a new vector, and the type is a record's.
        unsafe {
            for index in 0..size {
                set_slot(copy, index, slot(record.into(), index));
            }
            Some(vector_to_record(
                Vector::assume(copy),
                record.record_type().into(),
            ))
        }
    })
}
