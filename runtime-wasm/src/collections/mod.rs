//! The primitives on vectors, records, hash tables and ephemerons.

mod ephemerons;
mod identity;
mod lookup;
mod records;
mod sort;
mod table;
mod vectors;

pub use identity::identity;
