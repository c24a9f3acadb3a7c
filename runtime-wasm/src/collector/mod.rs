//! The collector, and the shadow stack that it starts from. It works on bare words and addresses.
//!
//! # Safety
//!
//! The `unsafe` functions here share one contract. The heap, the roots and the frames below `sp`
//! are as `layout` describes them, and a range of addresses is whole objects or slots among them.
//! No runtime function is in progress that holds a `Value`, since objects move.
#![expect(
    unsafe_op_in_unsafe_fn,
    reason = "nearly every line relies on the one contract"
)]

mod collect;
mod compact;
mod continuation;
mod mark;
mod minor;
mod roots;
mod stack;
mod stress;

pub use collect::collections;
pub use compact::compactions;
pub use mark::{
    Marks, SWEEP_IDENTITIES, SWEEP_PORTS, SWEEP_SYMBOLS, SWEEP_WATCHED, TRACE_EPHEMERONS,
    note_symbol,
};
