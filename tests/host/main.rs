//! Tests of the command, the REPL and the Rust API, as their users meet them.

mod cache;
mod command;
mod embedding;
mod limits;
mod memory;
mod released;
mod repl;
mod support;
mod terminal;
mod web;
