//! What the command and the REPL themselves print, and how the process ends.

use std::fmt::Display;
use std::io::{self, ErrorKind, IsTerminal, Write};
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use schwa_compiler::diagnostic::render;
use schwa_compiler::session::Session;

use crate::files::describe;
use crate::host::{Patient, Stop, Watch, unbuffered};

pub mod status {
    use schwa_runtime::protocol::{ERROR_EXIT_STATUS, SYNTAX_EXIT_STATUS};

    pub const USAGE: i32 = 2;
    pub const NOT_COMPILED: i32 = SYNTAX_EXIT_STATUS as i32;
    pub const UNREADABLE: i32 = 66;
    pub const FAULT: i32 = ERROR_EXIT_STATUS as i32;
}

pub struct Exit {
    status: i32,
    message: Option<String>,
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

    pub fn no_thread(error: io::Error) -> Exit {
        Exit::fault(format!("cannot start a thread: {}", describe(&error)))
    }

    pub fn timed_out(limit: Duration) -> Exit {
        Exit::fault(format!(
            "time limit exceeded: stopped at the timeout of {} s",
            limit.as_secs_f64()
        ))
    }

    pub fn status(&self) -> i32 {
        self.status
    }

    /// Prints the message, if there is one.
    pub fn report(mut self) -> Exit {
        self.message.take().into_iter().for_each(complain);
        self
    }

    pub fn end(self) -> ! {
        claim_ending();
        std::process::exit(self.status)
    }
}

/// Returns only to the first thread that sets out to end the process.
pub fn claim_ending() {
    static CLAIMED: AtomicBool = AtomicBool::new(false);
    while CLAIMED.swap(true, Ordering::SeqCst) {
        std::thread::park();
    }
}

impl From<Stop> for Exit {
    fn from(stop: Stop) -> Exit {
        if let Stop::Exited(status) = stop {
            Exit::silent(status)
        } else {
            Exit::fault(stop)
        }
    }
}

impl From<wasmtime::Error> for Exit {
    fn from(error: wasmtime::Error) -> Exit {
        Stop::from(error).into()
    }
}

pub fn wants_colour() -> bool {
    let variable = |name| std::env::var_os(name).unwrap_or_default();
    io::stderr().is_terminal() && variable("NO_COLOR").is_empty() && variable("TERM") != "dumb"
}

/// Writes to standard error. If that fails, there is nowhere left to say so.
pub fn say(text: &str) {
    _ = Patient(io::stderr(), &Watch::default()).write_all(text.as_bytes());
}

pub fn complain(message: impl Display) {
    let label = if wants_colour() {
        "\x1b[1;31merror\x1b[0m"
    } else {
        "error"
    };
    say(&format!("{label}: {}\n", message.to_string().trim_end()));
}

/// Prints the session's new diagnostics, and gives their text.
pub fn show_diagnostics(session: &mut Session) -> String {
    let diagnostics = session.take_diagnostics();
    let text = render(&diagnostics, session.sources(), wants_colour());
    say(&text);
    text
}

/// Writes the command's result to standard output. A reader that has left wanted no more.
pub fn print(bytes: &[u8]) -> Outcome<Exit> {
    let write = |output| Patient(output, &Watch::default()).write_all(bytes);
    match unbuffered(io::stdout()).and_then(write) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => Err(Exit::fault(format!(
            "cannot write to standard output: {}",
            describe(&error)
        ))),
        _ => Ok(Exit::silent(0)),
    }
}

pub fn explain_panics() {
    let standard = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        standard(panic);
        Exit::fault("this is a bug in Schwa, not in your program")
            .report()
            .end()
    }));
}
