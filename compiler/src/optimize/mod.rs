//! The passes over the core IR. `backend::pipeline` gives their order.

mod budget;
pub mod callbacks;
mod census;
pub mod copy;
pub mod early;
mod initializers;
pub mod letrec;
pub mod recursion;
pub mod redefinable;
pub mod reentry;
pub mod round;
mod simplify;
pub mod spread;
mod template;
mod unread;

use rustc_hash::FxHashMap;

pub use budget::Budget;

use crate::ir::GlobalId;
use crate::target::Home;

pub struct Options<'a> {
    pub enabled: bool,
    /// Later units may use any of the user's variables, and assign the open ones.
    pub live: bool,
    /// Whether a variable may become a constant although it could be used before its definition.
    pub folds_early_uses: bool,
    /// Variables to keep although no form mentions them.
    pub roots: &'a [GlobalId],
    pub installed: &'a FxHashMap<GlobalId, Home>,
}
