//! Node as the compiler's engine, and the session that serves the running program.

use std::cell::RefCell;

use schwa_compiler::command::{Exit, Outcome};
use schwa_compiler::session::{self, BUSY, Halt, Instance, Session};
use schwa_runtime::layout::{STACK_LIMIT, STACK_START};
use wasm_bindgen::prelude::*;

use crate::shared_memory::share_memory;

#[wasm_bindgen]
extern "C" {
    /// The class in `www/src/command/worker/host.ts`.
    pub type Host;
    #[wasm_bindgen(method, catch, js_name = read)]
    fn read_file(this: &Host, path: &str) -> Result<Option<Vec<u8>>, JsValue>;
    #[wasm_bindgen(method, catch, js_name = startMacros)]
    fn start_macros(this: &Host, wasm: &[u8]) -> Result<Machine, JsValue>;
    #[wasm_bindgen(method, catch, js_name = startProgram)]
    fn start_program(this: &Host, wasm: &[u8], words: Vec<String>) -> Result<Machine, JsValue>;

    /// The class in `www/src/command/worker/machine.ts`.
    pub type Machine;
    #[wasm_bindgen(method, js_name = read)]
    fn read_memory(this: &Machine, address: u32, bytes: &mut [u8]);
    #[wasm_bindgen(method, js_name = write)]
    fn write_memory(this: &Machine, address: u32, bytes: &[u8]);
    #[wasm_bindgen(method, catch, js_name = call)]
    fn call_export(this: &Machine, export: &str, argument: u32) -> Result<u32, JsValue>;
    #[wasm_bindgen(method, js_name = tableSize)]
    fn table_length(this: &Machine) -> u32;
    #[wasm_bindgen(method, catch, js_name = install)]
    fn add_module(this: &Machine, wasm: &[u8], new_table_entries: u32) -> Result<(), JsValue>;
    #[wasm_bindgen(method, js_name = exitStatus)]
    fn exit_status(this: &Machine) -> Option<i32>;
    #[wasm_bindgen(method)]
    pub fn recover(this: &Machine) -> Option<i32>;
    #[wasm_bindgen(method, getter, js_name = wasBrokenOff)]
    pub fn was_broken_off(this: &Machine) -> bool;
}

thread_local! {
    /// That of the running program. It is absent while it is at work.
    static SESSION: RefCell<Option<Session>> = const { RefCell::new(None) };
}

/// The JavaScript side throws a string for whatever can go wrong. Anything else is a fault of its own.
pub fn phrase(thrown: JsValue) -> String {
    match thrown.as_string() {
        Some(phrase) => phrase,
        None => wasm_bindgen::throw_val(thrown),
    }
}

impl Host {
    /// Makes the program's instance. `session` serves its calls of `eval` and `load`.
    pub fn start(
        &self,
        wasm: &[u8],
        command_line: Vec<String>,
        session: Option<Session>,
    ) -> Result<Machine, String> {
        SESSION.set(session);
        let wasm = share_memory(session::without_sources(wasm))?;
        with_large_stack(self.start_program(&wasm, command_line))
    }
}

fn with_large_stack(started: Result<Machine, JsValue>) -> Result<Machine, String> {
    let machine = started.map_err(phrase)?;
    let enlarged = machine.call_export("set_stack_bytes", STACK_LIMIT - STACK_START);
    enlarged.map_err(phrase)?;
    Ok(machine)
}

impl session::Platform for Host {
    fn read(&self, path: &str) -> Result<Option<Vec<u8>>, String> {
        self.read_file(path).map_err(phrase)
    }

    fn instantiate(&self, wasm: &[u8]) -> Result<Box<dyn Instance>, String> {
        let started = self.start_macros(&share_memory(wasm)?);
        Ok(Box::new(with_large_stack(started)?))
    }
}

impl Machine {
    /// Calls an export, whose failure ends the command.
    pub fn invoke(&mut self, export: &str, argument: Option<u32>) -> Outcome<()> {
        let ending = |halt: Halt, status| match status {
            Some(status) => Exit::silent(status),
            None => Exit::fault(halt.0),
        };
        match self.call(export, argument) {
            Ok(_) => Ok(()),
            Err(halt) => Err(ending(halt, self.exit_status())),
        }
    }

    /// Lends out the session together with the instance, unless there is none to lend.
    pub fn with_session<T>(
        &mut self,
        work: impl FnOnce(&mut Session, &mut dyn Instance) -> T,
    ) -> Option<T> {
        let mut session = SESSION.take()?;
        let result = work(&mut session, self);
        SESSION.set(Some(session));
        Some(result)
    }
}

impl Instance for Machine {
    fn read(&mut self, address: u32, bytes: &mut [u8]) {
        self.read_memory(address, bytes);
    }

    fn write(&mut self, address: u32, bytes: &[u8]) {
        self.write_memory(address, bytes);
    }

    fn call(&mut self, export: &str, argument: Option<u32>) -> Result<u32, Halt> {
        self.call_export(export, argument.unwrap_or(0))
            .map_err(|thrown| Halt(phrase(thrown)))
    }

    fn table_size(&mut self) -> u32 {
        self.table_length()
    }

    fn install(&mut self, wasm: &[u8], new_table_entries: u32) -> Result<(), Halt> {
        let add = |wasm: Vec<u8>| self.add_module(&wasm, new_table_entries).map_err(phrase);
        share_memory(wasm)
            .and_then(add)
            .map_err(|reason| Halt(format!("cannot add code to this instance: {reason}")))
    }
}

/// The import `schwa.host`. An instance for macros is made before there is a session to answer it.
#[wasm_bindgen]
pub fn answer(mut machine: Machine, operation: u32, a: i64, b: i64) -> i64 {
    machine
        .with_session(|session, instance| session.host_call(instance, operation, a, b))
        .unwrap_or(BUSY)
}
