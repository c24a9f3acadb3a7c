//! Schwa compiles Scheme to WebAssembly. This crate runs the result inside a Rust program.
//!
//! Compile a [`Program`] once, make any number of independent [`Instance`]s of it, and call what
//! it exports. Scheme code sees no files and no environment variables unless [`Options`] allows
//! them, and calls back through the functions in [`Imports`].
//!
//! ```
//! use schwa::{Imports, Options, Program, Value};
//!
//! let source = "(define-library (calc)
//!                 (export cube)
//!                 (import (scheme base))
//!                 (begin (define (cube x) (* x x x))))";
//! let program = Program::compile("calc.sld", source, Options::default())?;
//! let mut instance = program.instantiate(Imports::default())?;
//! assert_eq!(instance.call("cube", &[12.into()])?, Value::Integer(1728));
//! # Ok::<(), schwa::Error>(())
//! ```

mod cache;
#[doc(hidden)]
pub mod command;
mod embed;
mod files;
mod host;
mod lsp;
mod repl;
mod report;

pub use embed::{Error, Handle, Imports, Instance, Options, Program, Value};

/// Runs the example in the guide as a test.
#[cfg(doctest)]
#[doc = include_str!("../docs/rust.md")]
struct Guide;
