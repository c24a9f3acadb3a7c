//! The numeric tower. The parser and what it needs also run inside the compiler.

mod digits;
mod gcd;
mod parse;
#[cfg(feature = "module")]
mod root;
mod rounding;
#[cfg(feature = "module")]
mod tower;

pub use parse::{Integer, Number, ParseError, Real, parse};
#[cfg(feature = "module")]
pub use tower::{eqv, from_scalar, hash, is_number, read, write};
