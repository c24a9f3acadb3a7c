//! The primitives on vectors, records and hash tables.

mod identity;
mod lookup;
mod records;
mod sort;
mod table;
mod vectors;

pub use identity::identity;
