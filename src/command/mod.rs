//! The `schwa` command.

mod arguments;
mod build;
mod ending;
mod run;
mod setting;

use std::fs::File;
use std::io;
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::Arc;

use arguments::{Action, Flags};
use nix::sys::signal::SigSet;
use schwa_compiler::session::{Compiled, Failed, Session};
use setting::{Purpose, Setting};

use crate::files::{Inputs, describe, folder_of, follow_links};
use crate::host::{self, Host, Patient, Rescue, Watch, address_space};
use crate::repl;
use crate::report::{self, Exit, Outcome, print, show_diagnostics, status};

pub use crate::host::address_space::Allocator;

/// Runs the command with this process's arguments, and ends the process.
pub fn main() -> ! {
    report::explain_panics();
    start().unwrap_or_else(Exit::report).end()
}

fn start() -> Outcome<Exit> {
    let (action, flags) = arguments::parse(std::env::args_os().skip(1)).map_err(Exit::usage)?;
    fit_address_space()?;
    let signals = ending::hold_signals(matches!(action, Action::Repl));
    host::on_large_stack(|| perform(action, flags, signals)).map_err(Exit::no_thread)?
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
        ending::at_signals(signals, rescue.clone(), None).map_err(Exit::no_thread)?;
        if let Some(limit) = flags.timeout {
            ending::at_timeout(limit, rescue.clone()).map_err(Exit::no_thread)?;
        }
    }
    let mut setting = Setting::new(flags, rescue)?;
    match action {
        Action::Help => print(include_str!("help.txt").as_bytes()),
        Action::Version => print(concat!("schwa ", env!("CARGO_PKG_VERSION"), "\n").as_bytes()),
        Action::Run(path) => run::run(&Job::for_file(path, setting, Purpose::Run)?),
        Action::Evaluate(text) => {
            setting.flags.compiler.print_result = true;
            let host = setting.host(&[Path::new(".")], Purpose::Run)?;
            run::run(&Job::new("-e".into(), text.into_bytes(), setting, host))
        }
        Action::Build(path) => build::build(&Job::for_file(path, setting, Purpose::Compile)?),
        Action::Check(path) => build::check(&Job::for_file(path, setting, Purpose::Compile)?),
        Action::Repl => {
            let host = setting.host(&[Path::new(".")], Purpose::Repl)?;
            let interrupt = Box::new(repl::interrupter(host.watch.clone()));
            ending::at_signals(signals, setting.rescue, Some(interrupt))
                .map_err(Exit::no_thread)?;
            repl::run(host, setting.flags.compiler, setting.flags.timeout)
        }
    }
}

/// One program, and what is to be done with it.
struct Job {
    path: PathBuf,
    /// The path as text.
    name: String,
    source: Vec<u8>,
    flags: Flags,
    host: Rc<Host>,
}

impl Job {
    fn new(path: PathBuf, source: Vec<u8>, setting: Setting, host: Rc<Host>) -> Job {
        Job {
            name: path.to_string_lossy().into_owned(),
            path,
            source,
            flags: setting.flags,
            host,
        }
    }

    fn for_file(path: PathBuf, mut setting: Setting, purpose: Purpose) -> Outcome<Job> {
        let source = read_program(&path, &setting.inputs).map_err(|error| {
            Exit::new(
                status::UNREADABLE,
                format!("cannot read {}: {}", path.display(), describe(&error)),
            )
        })?;
        let target = follow_links(&path);
        let folders = [folder_of(&path), folder_of(&target)];
        let host = setting.host(&folders, purpose)?;
        // Only after the host is made, since a sandbox opens more of an `-I` folder than of these.
        if folders[0] != folders[1] {
            let behind_link = folders[1].to_string_lossy().into_owned();
            setting.flags.compiler.library_paths.insert(0, behind_link);
        }
        Ok(Job::new(path, source, setting, host))
    }

    fn session(&self) -> Session {
        Session::new(self.flags.compiler.clone(), self.host.clone())
    }

    /// Shows the diagnostics, and gives the text that it showed.
    fn compile(
        &self,
        session: &mut Session,
        how: fn(&mut Session, &str, &[u8]) -> Result<Compiled, Failed>,
    ) -> Outcome<(Compiled, String)> {
        let compiled = how(session, &self.name, &self.source);
        let shown = show_diagnostics(session);
        Ok((
            compiled.map_err(|_| Exit::silent(status::NOT_COMPILED))?,
            shown,
        ))
    }
}

fn read_program(path: &Path, inputs: &Inputs) -> io::Result<Vec<u8>> {
    let file = if path == Path::new("-") {
        host::unbuffered(io::stdin())?
    } else {
        File::open(path)?
    };
    inputs.add(path, &file.metadata()?);
    host::read_bounded(Patient(file, &Watch::default()))
}
