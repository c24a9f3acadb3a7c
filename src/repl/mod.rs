//! The read-eval-print loop.
//!
//! Input is read on a thread of its own, so the first prompt does not wait for the instance.

mod input;

use std::io::{self, IsTerminal, Write};
use std::rc::Rc;
use std::sync::{Arc, mpsc};
use std::time::Duration;

use input::Request;
use schwa_compiler::session::heap::{Heap, Stopped};
use schwa_compiler::session::{Halt, Options, Session};

use crate::host::{Host, Machine, Stop, Stream, Watch};
use crate::report::{Exit, complain, say, show_diagnostics};

/// What a shell reports for a process that Ctrl-C ended.
const INTERRUPTED_STATUS: i32 = 130;

struct Repl {
    host: Rc<Host>,
    machine: Machine,
    timeout: Option<Duration>,
    on_terminal: bool,
}

/// What became of one form of an entry.
enum Step {
    Returned,
    NotCompiled,
    /// With the report of an uncaught error.
    Raised(String),
    Stopped(Stopped),
}

/// What Ctrl-C does: it stops a computation, or ends a REPL that is waiting on a pipe.
pub(crate) fn interrupter(watch: Arc<Watch>) -> impl Fn() + Send {
    let on_terminal = io::stdin().is_terminal();
    move || {
        if on_terminal || watch.is_running() {
            watch.interrupt();
        } else {
            Exit::silent(INTERRUPTED_STATUS).end();
        }
    }
}

pub(crate) fn run(
    host: Rc<Host>,
    options: Options,
    timeout: Option<Duration>,
) -> Result<Exit, Exit> {
    let on_terminal = io::stdin().is_terminal();
    let (sender, requests) = mpsc::channel();
    let read = if on_terminal {
        input::edit
    } else {
        input::read_piped
    };
    std::thread::Builder::new()
        .spawn(move || read(sender))
        .map_err(Exit::no_thread)?;

    let machine = start(&host, options);
    // Leaving while the editor has the terminal would leave that in raw mode.
    let Ok(first) = requests.recv() else {
        return Ok(Exit::silent(0));
    };
    let mut repl = Repl {
        machine: machine?,
        host,
        timeout,
        on_terminal,
    };
    for request in [first].into_iter().chain(requests) {
        match request {
            Request::Names(reply) => {
                let names = repl
                    .machine
                    .with_session(|session, _| session.bound_names());
                _ = reply.send(names.unwrap_or_default());
            }
            Request::Evaluate(text, done) => {
                repl.evaluate(&text)?;
                _ = done.send(());
            }
        }
    }
    Ok(Exit::silent(0))
}

fn start(host: &Rc<Host>, options: Options) -> Result<Machine, Exit> {
    let mut session = Session::new(
        Options {
            interruptible: true,
            embedded: true,
            ..options
        },
        host.clone(),
    );
    let compiled = session.compile_interactive("repl", b"");
    show_diagnostics(&mut session);
    let compiled = compiled.map_err(|_| Exit::fault("cannot start the REPL"))?;
    let [_, output, errors] = Stream::standard();
    let mut world = host.world([Stream::SharedInput, output, errors]);
    world.arguments.push("schwa".to_owned());
    let mut machine = Machine::new(&host.load(&compiled.wasm)?, world, host.stack)?;
    machine.state().session = Some(session);
    machine.invoke("run_entry", None)?;
    Ok(machine)
}

impl Repl {
    /// `Err` ends the loop.
    fn evaluate(&mut self, text: &str) -> Result<(), Exit> {
        self.machine
            .with_session(|session, _| session.begin_entry(text));
        loop {
            self.host.watch.begin();
            let step = self.next_step();
            let was_asked_to_stop = self.host.watch.wants_stop();
            // Writing out what the form printed may block too, so it gets a run of its own.
            let mut interrupted = self.host.watch.begin();
            let stop = self.machine.recover();
            interrupted |= self.host.watch.end();
            let was_broken_off = matches!(stop, Some(Stop::BrokenOff));
            if let Some(stop @ Stop::Exited(_)) = stop {
                return Err(stop.into());
            }
            let Some(step) = step else { return Ok(()) };
            self.end_line(interrupted);
            let has_returned = matches!(step, Step::Returned);
            if was_broken_off || (was_asked_to_stop && !has_returned) {
                self.report_stop(interrupted);
                return Ok(());
            }
            match step {
                Step::Returned => continue,
                Step::NotCompiled => {
                    self.machine
                        .with_session(|session, _| show_diagnostics(session));
                }
                Step::Raised(report) => say(&format!("{}\n", report.trim_end())),
                Step::Stopped(stopped) => complain(Halt::from(stopped).0),
            }
        }
    }

    /// Compiles and runs the entry's next form, if it has one.
    fn next_step(&mut self) -> Option<Step> {
        let compiled = self
            .machine
            .with_session(|session, instance| session.next_step(instance))??;
        let Ok(thunk) = compiled else {
            return Some(Step::NotCompiled);
        };
        let mut heap = Heap(&mut self.machine);
        Some(match heap.call(thunk, &[]) {
            Ok(result) => match heap.failure(result) {
                Some(failure) => Step::Raised(failure.report),
                None => Step::Returned,
            },
            Err(Stopped::OutOfMemory) if let Some(report) = heap.exhaustion_report() => {
                Step::Raised(report)
            }
            Err(stopped) => Step::Stopped(stopped),
        })
    }

    /// Says why the entry was stopped, in place of the errors that stopping it caused.
    fn report_stop(&mut self, interrupted: bool) {
        self.machine
            .with_session(|session, _| session.take_diagnostics());
        match self.timeout {
            Some(limit) if !interrupted => _ = Exit::timed_out(limit).report(),
            _ => complain("interrupted"),
        }
    }

    /// The prompt would be drawn over an unfinished line, or over the `^C` that a terminal echoes.
    fn end_line(&mut self, interrupted: bool) {
        let in_mid_line = std::mem::take(&mut self.machine.state().world.in_mid_line);
        if self.on_terminal && (in_mid_line || interrupted) {
            _ = writeln!(io::stdout());
        }
    }
}
