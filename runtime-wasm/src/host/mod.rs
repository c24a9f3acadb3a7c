//! The exports through which a host makes and keeps values. They travel through the value cell.
//! Those that give a `bool` replace the cell's contents, or give false because memory has run out.
//!
//! # Safety
//!
//! The `unsafe` exports need a value of the type that `docs/runtime.md` names in the cell.

mod handles;

use crate::collections::identity;
use crate::heap::{Bytevector, Str, Symbol, attempt, space};
use crate::layout::cell;
use crate::memory::{FixedCell, WORD, link};
use crate::symbols;
use crate::text::utf8;
use crate::value::{UNWIND, Value, payload_of};

// SAFETY: the cell is a root, and a host stores only valid values in it.
const VALUE: FixedCell<Value> = unsafe { FixedCell::at(cell::RESUME_VALUE) };
/// The index that stands for none.
const NONE: u32 = u32::MAX;

fn deliver(result: Value) -> bool {
    if result != UNWIND {
        VALUE.set(result);
    }
    result != UNWIND
}

/// The host must fill the bytes with whole objects before its next call of Scheme.
#[unsafe(no_mangle)]
unsafe extern "C" fn allocate(bytes: u32) -> u32 {
    // SAFETY: promised by the host.
    unsafe { space::allocate(bytes.div_ceil(WORD)) }.unwrap_or(0)
}

#[unsafe(no_mangle)]
unsafe extern "C" fn decode_string() -> bool {
    // SAFETY: promised by the host.
    let bytevector = unsafe { Bytevector::assume(VALUE.get()) };
    deliver(attempt(|| utf8::decode(bytevector.bytes())))
}

#[unsafe(no_mangle)]
unsafe extern "C" fn intern_symbol() -> bool {
    // SAFETY: promised by the host.
    let name = unsafe { Str::assume(VALUE.get()) };
    deliver(symbols::string_to_symbol(name))
}

#[unsafe(no_mangle)]
unsafe extern "C" fn new_symbol() -> bool {
    // SAFETY: promised by the host.
    let name = unsafe { Str::assume(VALUE.get()) };
    deliver(symbols::uninterned_symbol(name))
}

#[unsafe(no_mangle)]
unsafe extern "C" fn name_symbol() -> bool {
    // SAFETY: promised by the host.
    let symbol = unsafe { Symbol::assume(VALUE.get()) };
    deliver(symbols::name(symbol).into())
}

#[unsafe(no_mangle)]
unsafe extern "C" fn symbol_is_interned() -> bool {
    // SAFETY: promised by the host.
    let symbol = unsafe { Symbol::assume(VALUE.get()) };
    symbols::is_interned_symbol(symbol)
}

#[unsafe(no_mangle)]
extern "C" fn pin_symbol() -> bool {
    payload_of(VALUE.get()) < link::static_symbol_count() || handles::hold() != NONE
}

#[unsafe(no_mangle)]
extern "C" fn identify() -> u32 {
    identity(VALUE.get()).unwrap_or(NONE)
}
