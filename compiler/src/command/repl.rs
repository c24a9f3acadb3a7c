//! The REPL between reading an entry and asking for the next.

use std::rc::Rc;
use std::time::Duration;

use super::exit::{Exit, Outcome};
use super::system::System;
use crate::session::heap::{Heap, Stopped};
use crate::session::{EntryLines, Halt, Instance, Options, Platform, Session};

pub const GREETING: &str = concat!(
    "Schwa ",
    env!("CARGO_PKG_VERSION"),
    ". Tab completes names, `,help` lists commands, and Ctrl-D leaves.\n"
);

/// The REPL's instance with its session, under a watch that can ask it to stop.
pub trait Machine {
    fn instance(&mut self) -> &mut dyn Instance;

    /// Lends out the session together with the instance.
    fn with_session<T>(
        &mut self,
        work: impl FnOnce(&mut Session, &mut dyn Instance) -> T,
    ) -> Option<T>;

    /// From now on Ctrl-C or the timeout stops the instance.
    fn begin_form(&mut self);

    /// Writes out what the form printed, and readies the instance for another.
    fn end_form(&mut self) -> FormEnding;

    /// The prompt would be drawn over an unfinished line, or over the `^C` that a terminal echoes.
    fn end_line(&mut self, was_interrupted: bool);
}

pub struct FormEnding {
    /// What the form gave to `exit`.
    pub exit_status: Option<i32>,
    pub was_asked_to_stop: bool,
    /// It did not stop when asked, and was ended wherever it was.
    pub was_broken_off: bool,
    /// By the user, rather than by the timeout.
    pub was_interrupted: bool,
}

/// An entry that is being read.
#[derive(Default)]
pub struct Entry {
    pub text: String,
    lines: EntryLines,
}

impl Entry {
    /// Gives the text once it is complete, and starts afresh.
    pub fn add(&mut self, lines: &str) -> Option<String> {
        self.text += lines;
        self.lines.add(lines).then(|| std::mem::take(self).text)
    }
}

/// The end of `before_cursor` that Tab completes.
pub fn name_being_typed(before_cursor: &str) -> &str {
    let is_delimiter = |c: char| c.is_whitespace() || "()[]'`,\";".contains(c);
    let mut words = before_cursor.rsplit(is_delimiter);
    words.next().unwrap_or_default()
}

/// The session of a new REPL, and the module to run it in.
pub fn compile(
    system: &dyn System,
    options: Options,
    platform: Rc<dyn Platform>,
) -> Outcome<(Session, Vec<u8>)> {
    let options = Options {
        interruptible: true,
        embedded: true,
        ..options
    };
    let mut session = Session::new(options, platform);
    session.offer_reference();
    let compiled = session.compile_interactive("repl", b"");
    system.show_diagnostics(&mut session);
    let compiled = compiled.map_err(|_| Exit::fault("cannot start the REPL"))?;
    Ok((session, compiled.wasm))
}

pub struct Repl<'a, M> {
    pub system: &'a dyn System,
    pub machine: M,
    pub timeout: Option<Duration>,
}

/// What became of one form of an entry.
enum Step {
    Returned,
    NotCompiled,
    /// With the report of an uncaught error.
    Raised(String),
    Stopped(Stopped),
}

impl<M: Machine> Repl<'_, M> {
    /// The names that an entry can use, sorted.
    pub fn names(&mut self) -> Vec<String> {
        let names = self
            .machine
            .with_session(|session, _| session.bound_names());
        names.unwrap_or_default()
    }

    /// `Err` ends the loop.
    pub fn evaluate(&mut self, text: &str) -> Outcome<()> {
        self.machine
            .with_session(|session, _| session.begin_entry(text));
        loop {
            self.machine.begin_form();
            let step = self.next_step();
            let ending = self.machine.end_form();
            if let Some(status) = ending.exit_status {
                return Err(Exit::silent(status));
            }
            let Some(step) = step else { return Ok(()) };
            self.machine.end_line(ending.was_interrupted);
            let has_returned = matches!(step, Step::Returned);
            if ending.was_broken_off || (ending.was_asked_to_stop && !has_returned) {
                self.report_stop(ending.was_interrupted);
                return Ok(());
            }
            match step {
                Step::Returned => continue,
                Step::NotCompiled => {
                    self.machine
                        .with_session(|session, _| self.system.show_diagnostics(session));
                }
                Step::Raised(report) => self.system.say(&format!("{}\n", report.trim_end())),
                Step::Stopped(stopped) => self.system.report(&Exit::fault(Halt::from(stopped).0)),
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
        let mut heap = Heap(self.machine.instance());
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
    fn report_stop(&mut self, was_interrupted: bool) {
        self.machine
            .with_session(|session, _| session.take_diagnostics());
        self.system.report(&match self.timeout {
            Some(limit) if !was_interrupted => Exit::timed_out(limit),
            _ => Exit::fault("interrupted"),
        });
    }
}
