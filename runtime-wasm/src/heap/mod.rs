//! Allocating, reading and changing objects.
//!
//! Nothing moves while a runtime function runs, so it may hold values and views freely. A function
//! here that returns `None` has run out of memory and has recorded that failure: the caller only
//! has to return `UNWIND`, as `attempt` does.

mod failure;
mod fresh;
mod object;
pub mod remembered;
mod scratch;
mod slots;
pub mod space;
mod string;
pub mod temporary;

pub use failure::{attempt, fail, latest_failure, mismatch};
pub use fresh::{Fresh, cons, two_words};
pub use object::*;
pub use scratch::Scratch;
pub use slots::Slots;
pub use string::{Str, Text, TextMut};
pub use temporary::leaving_nothing;
