//! How the command ends: a status, and perhaps a message.

use std::fmt::Display;
use std::path::Path;
use std::time::Duration;

pub mod status {
    use schwa_runtime::protocol::{ERROR_EXIT_STATUS, SYNTAX_EXIT_STATUS};

    pub const UNFORMATTED: i32 = 1;
    pub const USAGE: i32 = 2;
    pub const NOT_COMPILED: i32 = SYNTAX_EXIT_STATUS as i32;
    pub const UNREADABLE: i32 = 66;
    pub const FAULT: i32 = ERROR_EXIT_STATUS as i32;
    /// What a shell reports for a process that Ctrl-C ended.
    pub const INTERRUPTED: i32 = 130;
}

pub struct Exit {
    pub status: i32,
    pub message: Option<String>,
}

/// `Err` ends the command early.
pub type Outcome<T> = Result<T, Exit>;

impl Exit {
    pub fn new(status: i32, message: impl Display) -> Exit {
        Exit {
            status,
            message: Some(message.to_string()),
        }
    }

    pub fn silent(status: i32) -> Exit {
        Exit {
            status,
            message: None,
        }
    }

    pub fn usage(message: impl Display) -> Exit {
        Exit::new(status::USAGE, format!("{message}\nSee `schwa --help`."))
    }

    pub fn fault(message: impl Display) -> Exit {
        Exit::new(status::FAULT, message)
    }

    pub fn unreadable(path: &Path, reason: &str) -> Exit {
        let message = format!("cannot read {}: {reason}", path.display());
        Exit::new(status::UNREADABLE, message)
    }

    pub fn unwritable(path: &Path, reason: &str) -> Exit {
        Exit::fault(format!("cannot write {}: {reason}", path.display()))
    }

    pub fn timed_out(limit: Duration) -> Exit {
        Exit::fault(format!(
            "time limit exceeded: stopped at the timeout of {} s",
            limit.as_secs_f64()
        ))
    }

    /// The message as standard error gets it.
    pub fn report(&self, in_colour: bool) -> String {
        let label = if in_colour {
            "\x1b[1;31merror\x1b[0m"
        } else {
            "error"
        };
        match &self.message {
            Some(message) => format!("{label}: {}\n", message.trim_end()),
            None => String::new(),
        }
    }
}
