//! The Schwa compiler: Scheme source in, a WebAssembly module or diagnostics out.
//!
//! It does no I/O and holds no engine, so it also builds for wasm32.

pub mod backend;
pub mod diagnostic;
pub mod expand;
pub mod ir;
pub mod link;
pub mod primitives;
pub mod session;
pub mod syntax;
pub mod types;

mod emit;
mod flow;
mod graph;
mod infer;
mod lower;
mod optimize;
mod passes;
mod source;
mod target;
