//! The expander's hosts: they read files and run `define-macro` transformers.
//!
//! While a program is expanded nothing of it runs yet, so its transformers get an instance of
//! their own. Those of `eval` and the REPL run in the program's instance and see its state.

mod live;
mod program;

pub use live::{LiveHost, Transformers};
pub use program::ProgramHost;
