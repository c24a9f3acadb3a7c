//! Moves values into and out of a running instance's heap.
//!
//! Data may be circular or a million deep, so each direction first gives an object a blank
//! counterpart and fills it in later, from a work list.

pub mod export;
pub mod heap;
pub mod import;
pub mod symbols;
pub mod syntax;
