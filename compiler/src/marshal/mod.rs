//! Moves values into and out of a running instance's heap.

pub mod copy;
pub mod heap;
