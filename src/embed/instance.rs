//! A running program, and what the embedder gives it.

use std::collections::HashMap;
use std::io::{self, Read, Write};
use std::sync::Arc;

use schwa_compiler::session::heap::{Failure, Heap, Stopped, View};
use schwa_compiler::session::{Halt, Session};
use schwa_runtime::layout::{self, tag};
use wasmtime::Module;

use super::value::Handles;
use super::{Error, Program, Value};
use crate::host::{Host, HostFunctions, Machine, Stream, Watch};

type Function = Box<dyn FnMut(&[Value]) -> Result<Value, String>>;

/// What one instance gets from its embedder. By default it has no functions and no input, and
/// prints to this process's standard output and error.
#[derive(Default)]
pub struct Imports {
    functions: HashMap<String, Function>,
    streams: [Option<Stream>; 3],
}

impl Imports {
    /// Supplies the function that `(host-call name argument ...)` of `(schwa host)` calls. An `Err`
    /// is raised in Scheme as an error object with that message.
    pub fn function(
        mut self,
        name: &str,
        function: impl FnMut(&[Value]) -> Result<Value, String> + 'static,
    ) -> Imports {
        self.functions.insert(name.to_owned(), Box::new(function));
        self
    }

    /// Where `(current-input-port)` reads from.
    pub fn stdin(mut self, reader: impl Read + 'static) -> Imports {
        self.streams[0] = Some(Stream::Reader(Box::new(reader)));
        self
    }

    /// Where `(current-output-port)` writes to. It is flushed before each call returns.
    pub fn stdout(mut self, writer: impl Write + 'static) -> Imports {
        self.streams[1] = Some(Stream::Writer(Box::new(writer)));
        self
    }

    /// Where `(current-error-port)` writes to.
    pub fn stderr(mut self, writer: impl Write + 'static) -> Imports {
        self.streams[2] = Some(Stream::Writer(Box::new(writer)));
        self
    }
}

/// Answers `host-call` with `#f` for an unknown name, `(#t . result)` or `(#f . message)`.
fn dispatcher(mut functions: HashMap<String, Function>, handles: Handles) -> HostFunctions {
    Box::new(move |heap, name, mut list| {
        let Some(function) = functions.get_mut(&heap.text(name)) else {
            return Ok(layout::FALSE);
        };
        let mut arguments = Vec::new();
        while let View::Pair(first, rest) = heap.view(list) {
            arguments.push(handles.lift(heap, first)?);
            list = rest;
        }
        let answer = function(&arguments)
            .and_then(|value| handles.lower(heap, &value).map_err(|halt| halt.0));
        let contents = answer.clone().or_else(|message| heap.string(&message))?;
        heap.cons(layout::boolean(answer.is_ok()), contents)
    })
}

/// A program with a heap of its own. It stays on the thread that made it.
pub struct Instance {
    program: Program,
    machine: Machine,
    watch: Arc<Watch>,
    handles: Handles,
    /// A heap handle for each export, and a last one for the procedure that resets the dynamic
    /// state after a stopped call.
    exports: Vec<u32>,
}

impl Instance {
    pub(super) fn start(
        program: Program,
        host: &Host,
        module: &Module,
        session: Option<Session>,
        imports: Imports,
    ) -> Result<Instance, Error> {
        let [input, output, errors] = imports.streams;
        let world = host.world([
            input.unwrap_or_else(|| Stream::Reader(Box::new(io::empty()))),
            output.unwrap_or_else(|| Stream::inherit(io::stdout())),
            errors.unwrap_or_else(|| Stream::inherit(io::stderr())),
        ]);
        let mut machine = Machine::new(module, world, host.stack).map_err(Error::from_stop)?;
        let handles = Handles::default();
        machine.state().session = session;
        machine.state().functions = Some(dispatcher(imports.functions, handles.clone()));
        let mut instance = Instance {
            program,
            machine,
            watch: host.watch.clone(),
            handles,
            exports: Vec::new(),
        };
        let exports = instance.run(|heap, _| heap.run_entry())?;
        let mut heap = Heap(&mut instance.machine);
        let held = heap
            .elements(exports)
            .into_iter()
            .map(|value| heap.hold(value));
        instance.exports = held.collect::<Result<_, _>>().map_err(Error::from_halt)?;
        Ok(instance)
    }

    /// The value that the export `name` had when the library's body finished.
    pub fn get(&mut self, name: &str) -> Result<Value, Error> {
        let handle = self.export(name)?;
        let value = Heap(&mut self.machine)
            .fetch(handle)
            .map_err(Error::from_halt)?;
        self.lift(value)
    }

    /// Calls the exported procedure `name`.
    pub fn call(&mut self, name: &str, arguments: &[Value]) -> Result<Value, Error> {
        let handle = self.export(name)?;
        self.call_found(name, arguments, |heap, _| heap.fetch(handle))
    }

    /// Calls a procedure that came from this instance.
    pub fn apply(&mut self, procedure: &Value, arguments: &[Value]) -> Result<Value, Error> {
        self.call_found("the value", arguments, |heap, handles| {
            handles.lower(heap, procedure)
        })
    }

    fn export(&self, name: &str) -> Result<u32, Error> {
        let index = self
            .program
            .exports()
            .iter()
            .position(|export| export == name);
        index
            .and_then(|index| self.exports.get(index).copied())
            .ok_or_else(|| Error::Host(format!("{name} is not exported")))
    }

    fn call_found(
        &mut self,
        name: &str,
        arguments: &[Value],
        find: impl FnOnce(&mut Heap, &Handles) -> Result<layout::Value, Halt>,
    ) -> Result<Value, Error> {
        if arguments.len() > layout::MAX_ARGUMENTS as usize {
            return Err(Error::Host(format!(
                "a call from Rust takes at most {} arguments",
                layout::MAX_ARGUMENTS
            )));
        }
        let result = self.run(|heap, handles| {
            let procedure = find(heap, handles)?;
            if layout::tag_of(procedure) != tag::PROCEDURE {
                return Err(Halt(format!("{name} is not a procedure")).into());
            }
            let arguments = arguments
                .iter()
                .map(|argument| handles.lower(heap, argument));
            let arguments = arguments.collect::<Result<Vec<_>, _>>()?;
            heap.call(procedure, &arguments)
        })?;
        self.lift(result)
    }

    fn lift(&mut self, value: layout::Value) -> Result<Value, Error> {
        self.handles
            .lift(&mut Heap(&mut self.machine), value)
            .map_err(Error::from_halt)
    }

    /// Runs Scheme code under the time limit, and leaves the instance ready for more.
    fn run(
        &mut self,
        work: impl FnOnce(&mut Heap, &Handles) -> Result<layout::Value, Stopped>,
    ) -> Result<layout::Value, Error> {
        self.watch.begin();
        let result = work(&mut Heap(&mut self.machine), &self.handles);
        let was_asked_to_stop = self.watch.wants_stop();
        self.watch.begin();
        let stop = self.machine.recover();
        self.watch.end();
        let mut heap = Heap(&mut self.machine);
        let stopped = match result {
            Ok(_) if let Some(stop) = stop => return Err(Error::from_stop(stop)),
            Ok(value) => {
                let failure = heap.failure(value);
                return match failure {
                    None => Ok(value),
                    // A read or an open that was given up fails in Scheme.
                    Some(_) if was_asked_to_stop => Err(Error::TimeLimit),
                    Some(Failure { message, report }) => Err(Error::Uncaught { message, report }),
                };
            }
            Err(stopped) => stopped,
        };
        if let Some(Ok(reset)) = self.exports.last().map(|&handle| heap.fetch(handle)) {
            _ = heap.call(reset, &[]);
        }
        Err(match (stop, stopped) {
            (Some(stop), _) => Error::from_stop(stop),
            (None, Stopped::OutOfMemory) => Error::HeapLimit,
            (None, Stopped::Interrupted) => Error::TimeLimit,
            (None, Stopped::Halted(halt)) => Error::from_halt(halt),
        })
    }
}
