//! The Schwa compiler: Scheme source in, a WebAssembly module or diagnostics out.
//!
//! It does no I/O and holds no engine, so it also builds for wasm32.
//!
//! [`session`] and [`diagnostic`] are the public API. The other modules are internal: they are open
//! only to Schwa's own crates and tests, and change without notice.

#[doc(hidden)]
pub mod analysis;
#[doc(hidden)]
pub mod backend;
#[doc(hidden)]
pub mod command;
pub mod diagnostic;
#[doc(hidden)]
pub mod expand;
#[doc(hidden)]
pub mod format;
#[doc(hidden)]
pub mod interpret;
#[doc(hidden)]
pub mod ir;
#[doc(hidden)]
pub mod json;
#[doc(hidden)]
pub mod link;
#[doc(hidden)]
pub mod primitives;
#[doc(hidden)]
pub mod reference;
mod script_names;
pub mod session;
#[doc(hidden)]
pub mod syntax;
#[doc(hidden)]
pub mod types;
#[doc(hidden)]
pub mod web;

mod carried;
mod emit;
mod eval;
mod flow;
mod graph;
mod hooks;
mod infer;
mod live;
mod lower;
mod macro_host;
mod marshal;
mod motion;
mod optimize;
mod options;
mod passes;
mod places;
mod platform;
mod promote;
mod source;
mod target;
mod watch;
