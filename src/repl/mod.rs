//! The read-eval-print loop.
//!
//! Input is read on a thread of its own, so the first prompt does not wait for the instance.

mod input;

use std::io::{self, IsTerminal, Write};
use std::rc::Rc;
use std::sync::{Arc, mpsc};

use input::Request;
use schwa_compiler::command::repl::{self, FormEnding, Repl};
use schwa_compiler::command::{Exit, Flags, Outcome, System, status};
use schwa_compiler::session::{Instance, Options, Session};

use crate::host::{Host, Machine, Stop, Stream, Watch};
use crate::report::{self, no_thread, stopped};

struct Watched {
    machine: Machine,
    watch: Arc<Watch>,
    on_terminal: bool,
}

/// What Ctrl-C does: it stops a computation, or ends a REPL that is waiting on a pipe.
pub(crate) fn interrupter(watch: Arc<Watch>) -> impl Fn() + Send {
    let on_terminal = io::stdin().is_terminal();
    move || {
        if on_terminal || watch.is_running() {
            watch.interrupt();
        } else {
            report::end(Exit::silent(status::INTERRUPTED));
        }
    }
}

pub(crate) fn run(system: &dyn System, host: Rc<Host>, flags: Flags) -> Outcome<Exit> {
    let on_terminal = io::stdin().is_terminal();
    let (sender, requests) = mpsc::channel();
    let read = if on_terminal {
        input::edit
    } else {
        input::read_piped
    };
    std::thread::Builder::new()
        .spawn(move || read(sender))
        .map_err(no_thread)?;

    let machine = start(system, &host, flags.compiler);
    // Leaving while the editor has the terminal would leave that in raw mode.
    let Ok(first) = requests.recv() else {
        return Ok(Exit::silent(0));
    };
    let mut repl = Repl {
        system,
        machine: Watched {
            machine: machine?,
            watch: host.watch.clone(),
            on_terminal,
        },
        timeout: flags.timeout,
    };
    for request in [first].into_iter().chain(requests) {
        match request {
            Request::Names(reply) => _ = reply.send(repl.names()),
            Request::Evaluate(text, done) => {
                repl.evaluate(&text)?;
                _ = done.send(());
            }
        }
    }
    Ok(Exit::silent(0))
}

fn start(system: &dyn System, host: &Rc<Host>, options: Options) -> Outcome<Machine> {
    let (session, wasm) = repl::compile(system, options, host.clone())?;
    let [_, output, errors] = Stream::standard();
    let mut world = host.world([Stream::SharedInput, output, errors]);
    world.arguments.push("schwa".to_owned());
    let module = host.load(&wasm).map_err(stopped)?;
    let mut machine = Machine::new(&module, world, host.stack).map_err(stopped)?;
    machine.state().session = Some(session);
    machine.invoke("run_entry", None).map_err(stopped)?;
    Ok(machine)
}

impl repl::Machine for Watched {
    fn instance(&mut self) -> &mut dyn Instance {
        &mut self.machine
    }

    fn with_session<T>(
        &mut self,
        work: impl FnOnce(&mut Session, &mut dyn Instance) -> T,
    ) -> Option<T> {
        self.machine.with_session(work)
    }

    fn begin_form(&mut self) {
        self.watch.begin();
    }

    fn end_form(&mut self) -> FormEnding {
        let was_asked_to_stop = self.watch.wants_stop();
        // Writing out what the form printed may block too, so it gets a run of its own.
        let mut was_interrupted = self.watch.begin();
        let stop = self.machine.recover();
        was_interrupted |= self.watch.end();
        FormEnding {
            exit_status: match stop {
                Some(Stop::Exited(status)) => Some(status),
                _ => None,
            },
            was_asked_to_stop,
            was_broken_off: matches!(stop, Some(Stop::BrokenOff)),
            was_interrupted,
        }
    }

    fn end_line(&mut self, was_interrupted: bool) {
        let in_mid_line = std::mem::take(&mut self.machine.state().world.in_mid_line);
        if self.on_terminal && (in_mid_line || was_interrupted) {
            _ = writeln!(io::stdout());
        }
    }
}
