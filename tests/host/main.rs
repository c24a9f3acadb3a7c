//! Tests of the command, the REPL and the Rust API, as their users meet them.

mod build;
mod cache;
mod command;
mod embedding;
mod ending;
mod folders;
mod formatting;
mod kinds;
mod limits;
mod loading;
mod lsp;
mod macros;
mod memory;
mod own_names;
mod reference;
mod released;
mod repl;
mod resources;
mod support;
mod terminal;
mod threads;
mod web;
