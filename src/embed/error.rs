//! What can go wrong for an embedder.

use std::fmt;

use schwa_compiler::session::Halt;

use crate::host::Stop;

/// After any of these an instance can still be called.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// The source does not compile. The text has each error with its excerpt.
    Compile(String),
    /// Scheme code raised a condition that it did not catch.
    Uncaught {
        /// The message and irritants, on one line.
        message: String,
        /// The same with the place and a backtrace.
        report: String,
    },
    /// Scheme code called `exit`, with this status.
    Exit(i32),
    /// The heap limit was exceeded.
    HeapLimit,
    /// The time limit was exceeded.
    TimeLimit,
    /// The request cannot be met, as when a name is not exported or a folder does not exist.
    Host(String),
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Error::Compile(text) | Error::Uncaught { message: text, .. } | Error::Host(text) => {
                formatter.write_str(text.trim_end())
            }
            Error::Exit(status) => write!(formatter, "the program exited with status {status}"),
            Error::HeapLimit => formatter.write_str("out of memory"),
            Error::TimeLimit => formatter.write_str("time limit exceeded"),
        }
    }
}

impl std::error::Error for Error {}

/// These conversions are for this crate alone, so they are not `From`.
impl Error {
    pub(super) fn from_stop(stop: impl Into<Stop>) -> Error {
        match stop.into() {
            Stop::Exited(status) => Error::Exit(status),
            Stop::BrokenOff => Error::TimeLimit,
            Stop::Fault(reason) => Error::Host(reason),
        }
    }

    pub(super) fn from_halt(halt: Halt) -> Error {
        if halt.0 == Halt::out_of_memory().0 {
            Error::HeapLimit
        } else {
            Error::Host(halt.0)
        }
    }
}
