//! The REPL on Node.

use std::rc::Rc;

use schwa_compiler::command::repl::{self, Entry, FormEnding, GREETING, Repl, name_being_typed};
use schwa_compiler::command::{Exit, Flags, Outcome};
use schwa_compiler::session::{Instance, Session};
use wasm_bindgen::prelude::*;

use crate::machine::{Host, Machine};
use crate::process::Process;

#[wasm_bindgen]
extern "C" {
    /// The class in `www/src/command/worker/console.ts`.
    pub type Console;
    #[wasm_bindgen(method)]
    fn prompt(this: &Console, continues_entry: bool);
    #[wasm_bindgen(method, js_name = nextEvent)]
    fn next_event(this: &Console) -> Event;
    #[wasm_bindgen(method)]
    fn offer(this: &Console, prefix: &str, names: Vec<String>);
    #[wasm_bindgen(method, js_name = beginRun)]
    fn begin_run(this: &Console);
    #[wasm_bindgen(method, js_name = wantsStop)]
    fn wants_stop(this: &Console) -> bool;
    #[wasm_bindgen(method, js_name = endRun)]
    fn end_run(this: &Console) -> bool;
    #[wasm_bindgen(method, js_name = endLine)]
    fn end_line(this: &Console, was_interrupted: bool);

    /// `InputEvent` in `www/src/command/protocol.ts`.
    type Event;
    #[wasm_bindgen(method, getter)]
    fn kind(this: &Event) -> String;
    #[wasm_bindgen(method, getter)]
    fn text(this: &Event) -> String;
}

struct Watched<'a> {
    machine: Machine,
    console: &'a Console,
}

pub fn run(process: &Process, host: Rc<Host>, flags: Flags) -> Outcome<Exit> {
    let console = &process.open_console(GREETING, flags.timeout.map(|limit| limit.as_secs_f64()));
    // The user can type while the instance is being made.
    console.prompt(false);
    let (session, wasm) = repl::compile(process, flags.compiler, host.clone())?;
    let started = host.start(&wasm, vec!["schwa".to_owned()], Some(session));
    let mut machine = started.map_err(Exit::fault)?;
    machine.invoke("run_entry", None)?;
    let mut repl = Repl {
        system: process,
        machine: Watched { machine, console },
        timeout: flags.timeout,
    };
    let mut entry = Entry::default();
    loop {
        let event = console.next_event();
        match event.kind().as_str() {
            "tab" => {
                offer_names(console, &event.text(), repl.names());
                continue;
            }
            "line" => {
                if let Some(text) = entry.add(&event.text()) {
                    repl.evaluate(&text)?;
                }
            }
            "cancel" => entry = Entry::default(),
            "end of pipe" => return repl.evaluate(&entry.text).map(|()| Exit::silent(0)),
            _ => return Ok(Exit::silent(0)),
        }
        console.prompt(!entry.text.is_empty());
    }
}

fn offer_names(console: &Console, before_cursor: &str, mut names: Vec<String>) {
    let prefix = name_being_typed(before_cursor);
    if prefix.is_empty() {
        return console.offer(prefix, vec!["  ".to_owned()]);
    }
    names.retain(|name| name.starts_with(prefix));
    console.offer(prefix, names);
}

impl repl::Machine for Watched<'_> {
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
        self.console.begin_run();
    }

    fn end_form(&mut self) -> FormEnding {
        let was_asked_to_stop = self.console.wants_stop();
        let mut was_interrupted = self.console.end_run();
        // Writing out what the form printed may block too, so it gets a run of its own.
        self.console.begin_run();
        let exit_status = self.machine.recover();
        was_interrupted |= self.console.end_run();
        FormEnding {
            exit_status,
            was_asked_to_stop,
            was_broken_off: self.machine.was_broken_off(),
            was_interrupted,
        }
    }

    fn end_line(&mut self, was_interrupted: bool) {
        self.console.end_line(was_interrupted);
    }
}
