//! The numeric tower. The parser and what it needs also run inside the compiler.

mod decimal;
mod digits;
mod gcd;
mod literal;
mod parse;
mod polar;
mod powers;
#[cfg(feature = "module")]
mod root;
mod rounding;
#[cfg(feature = "module")]
mod tower;

pub use decimal::shortest_digits;
pub use literal::{Integer, Number, Real, parse};
pub use parse::ParseError;
pub use polar::cosine_and_sine_by_squaring;
#[cfg(feature = "module")]
pub use tower::{eqv, from_scalar, hash, is_number, read, read_plain, write};
