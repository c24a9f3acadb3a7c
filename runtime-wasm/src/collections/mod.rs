//! The primitives on vectors and hash tables.

mod identity;
mod lookup;
mod sort;
mod table;
mod vectors;

pub use identity::identity;
