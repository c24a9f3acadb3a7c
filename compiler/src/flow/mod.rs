//! Flow graphs: functions of basic blocks over registers, with every check spelled out.
//!
//! Registers may be assigned more than once, like the Wasm locals that they become. Blocks are
//! kept in an order in which only a loop's back edges go backwards and each loop is contiguous.
//! `verify` states the rest of what every pass must keep true.

mod failure;
mod function;
mod ids;
mod instr;
mod label;
pub mod liveness;
mod module;
mod order;
mod print;
pub mod verify;

pub use failure::{Failure, Who};
pub use function::{Block, Function, REGISTER_PARAMS, Representation, Role};
pub use ids::{BlockId, FunctionId, LandingId, Reg};
pub use instr::{
    Cell, Checks, Form, Frame, Instr, Kind, Operand, PACKED_BYTES, Row, Target, test_arity,
};
pub use label::Label;
pub use module::Module;

/// Inline allocation is unchecked, so no path may allocate more than this between two polls of the
/// heap, unless it is one object.
pub const MAX_UNCHECKED_BYTES: u32 = 1024;
