//! The native `schwa` command: the compiler crate's `command` on this process, its files and wasmtime.

mod ending;
mod run;
mod shell;
mod system;

use std::rc::Rc;
use std::sync::Arc;

use nix::sys::signal::SigSet;
use schwa_compiler::command::{self, Action, Exit, Flags, Outcome};
use shell::Native;

use crate::host::{self, Rescue, address_space};
use crate::report::{self, no_thread};

pub use crate::host::address_space::Allocator;

/// Runs the command with this process's arguments, and ends the process.
pub fn main() -> ! {
    report::explain_panics();
    report::end(start().unwrap_or_else(|exit| exit))
}

fn start() -> Outcome<Exit> {
    let (action, flags) = command::parse(std::env::args_os().skip(1)).map_err(Exit::usage)?;
    fit_address_space()?;
    let signals = ending::hold_signals(matches!(action, Action::Repl));
    host::on_large_stack(|| perform(action, flags, signals)).map_err(no_thread)?
}

fn fit_address_space() -> Outcome<()> {
    let Some(limit) = address_space::limit() else {
        return Ok(());
    };
    if limit < address_space::SMALLEST_LIMIT {
        return Err(Exit::fault(format!(
            "out of memory: `ulimit -v` allows {} KB, and Schwa needs at least {} KB",
            limit >> 10,
            address_space::SMALLEST_LIMIT >> 10
        )));
    }
    address_space::share_one_arena();
    Ok(())
}

fn perform(action: Action, flags: Flags, signals: SigSet) -> Outcome<Exit> {
    // The engine panics if it finds no memory for this later.
    wasmtime::Engine::tls_eager_initialize();
    let rescue = Arc::<Rescue>::default();
    if !matches!(action, Action::Repl) {
        ending::at_signals(signals, rescue.clone(), None).map_err(no_thread)?;
        // The server's limit is for the macros of each file.
        let is_server = matches!(action, Action::LanguageServer);
        if let Some(limit) = flags.timeout.filter(|_| !is_server) {
            ending::at_timeout(limit, rescue.clone()).map_err(no_thread)?;
        }
    }
    let shell = Native {
        signals,
        rescue,
        inputs: Rc::default(),
    };
    command::perform(&shell, action, flags)
}
