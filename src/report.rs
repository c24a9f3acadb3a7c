//! What the command and the REPL themselves print, and how the process ends.

use std::io::{self, IsTerminal, Write};
use std::sync::atomic::{AtomicBool, Ordering};

use schwa_compiler::command::Exit;

use crate::files::describe;
use crate::host::{Patient, Stop, Watch};

pub fn no_thread(error: io::Error) -> Exit {
    Exit::fault(format!("cannot start a thread: {}", describe(&error)))
}

/// The ending that an error of the engine stands for.
pub fn stopped(error: wasmtime::Error) -> Exit {
    match Stop::from(error) {
        Stop::Exited(status) => Exit::silent(status),
        stop => Exit::fault(stop),
    }
}

/// Prints the message, if there is one.
pub fn show(exit: &Exit) {
    say(&exit.report(wants_colour()));
}

pub fn end(exit: Exit) -> ! {
    show(&exit);
    claim_ending();
    std::process::exit(exit.status)
}

/// Returns only to the first thread that sets out to end the process.
pub fn claim_ending() {
    static CLAIMED: AtomicBool = AtomicBool::new(false);
    while CLAIMED.swap(true, Ordering::SeqCst) {
        std::thread::park();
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

pub fn explain_panics() {
    let standard = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        standard(panic);
        end(Exit::fault("this is a bug in Schwa, not in your program"))
    }));
}
