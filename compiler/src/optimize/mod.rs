//! The passes over the core IR. `backend::pipeline` gives their order.

mod census;
mod copy;
mod initializers;
pub mod letrec;
pub mod recursion;
pub mod redefinable;
pub mod round;
mod simplify;
mod template;

use rustc_hash::FxHashMap;

use crate::ir::GlobalId;
use crate::target::Home;

pub struct Options<'a> {
    pub enabled: bool,
    /// Later units may use any of the user's variables, and assign the open ones.
    pub live: bool,
    /// Variables to keep although no form mentions them.
    pub roots: &'a [GlobalId],
    pub installed: &'a FxHashMap<GlobalId, Home>,
}
