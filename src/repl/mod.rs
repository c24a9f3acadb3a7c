//! The read-eval-print loop.
//!
//! Input is read on a thread of its own, so the first prompt does not wait for the instance.

mod input;

use std::io::{self, IsTerminal, Write};
use std::rc::Rc;
use std::sync::mpsc;
use std::time::Duration;

use input::Request;
use schwa_compiler::session::heap::{Heap, Stopped};
use schwa_compiler::session::{Halt, Options, Session};

use crate::command::{Exit, complain, show_diagnostics};
use crate::host::{Host, Machine, Stop, Stream};

struct Repl {
    host: Rc<Host>,
    machine: Machine,
    timeout: Option<Duration>,
    on_terminal: bool,
}

pub(crate) fn run(
    host: Rc<Host>,
    options: Options,
    timeout: Option<Duration>,
) -> Result<Exit, Exit> {
    let on_terminal = io::stdin().is_terminal();
    let (sender, requests) = mpsc::channel();
    let (read, watch) = (
        if on_terminal {
            input::edit
        } else {
            input::read_piped
        },
        host.watch.clone(),
    );
    std::thread::spawn(move || read(sender, watch));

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
                _ = reply.send(
                    repl.machine
                        .with_session(|session, _| session.bound_names())
                        .unwrap_or_default(),
                );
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
    machine.invoke("run_entry", None)?;
    machine.state().session = Some(session);
    Ok(machine)
}

impl Repl {
    /// `Err` ends the loop.
    fn evaluate(&mut self, text: &str) -> Result<(), Exit> {
        self.machine
            .with_session(|session, _| session.begin_entry(text));
        loop {
            self.host.watch.begin();
            let step = self
                .machine
                .with_session(|session, instance| session.next_step(instance))
                .flatten();
            let result = step.map(|step| step.ok().map(|thunk| self.call(thunk)));
            let (stopped, interrupted) = (self.host.watch.wants_stop(), self.host.watch.end());
            if let Some(stop @ Stop::Exited(_)) = self.machine.recover() {
                return Err(stop.into());
            }
            let Some(result) = result else { return Ok(()) };
            self.end_line(interrupted);
            match result {
                Some(Ok(None)) => {}
                _ if stopped => {
                    self.machine
                        .with_session(|session, _| session.take_diagnostics());
                    match self.timeout.filter(|_| !interrupted) {
                        Some(limit) => _ = Exit::timed_out(limit).report(),
                        None => complain("interrupted"),
                    }
                    return Ok(());
                }
                None => {
                    _ = self
                        .machine
                        .with_session(|session, _| show_diagnostics(session))
                }
                Some(Ok(Some(report))) => _ = writeln!(io::stderr(), "{}", report.trim_end()),
                Some(Err(stopped)) => complain(Halt::from(stopped).0),
            }
        }
    }

    /// Runs a step, and gives the report of its uncaught error, if it had one.
    fn call(&mut self, step: i64) -> Result<Option<String>, Stopped> {
        let mut heap = Heap(&mut self.machine);
        let result = heap.call(step, &[])?;
        Ok(heap.failure(result).map(|failure| failure.report))
    }

    /// The prompt would be drawn over an unfinished line, or over the `^C` that a terminal echoes.
    fn end_line(&mut self, interrupted: bool) {
        let in_mid_line = std::mem::take(&mut self.machine.state().world.in_mid_line);
        if self.on_terminal && (in_mid_line || interrupted) {
            _ = writeln!(io::stdout());
        }
    }
}
