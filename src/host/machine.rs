//! A Schwa module instantiated in wasmtime.

use std::fmt;
use std::rc::Rc;

use schwa_compiler::session::heap::Heap;
use schwa_compiler::session::{BUSY, Halt, Instance, Session};
use schwa_runtime::layout::{self, Value, cell};
use schwa_runtime::protocol::operation::CALL_HOST;
use schwa_runtime::protocol::private::COLLECTING;
use wasmtime::{
    AsContext, AsContextMut, Caller, Extern, Func, Memory, Module, Ref, Store, StoreContext,
    StoreContextMut, StoreLimits, StoreLimitsBuilder, Table, Trap, UpdateDeadline, format_err,
};

use super::address_space;
use super::engine::Stack;
use super::export::Export;
use super::rescue::{Resident, Stay};
use super::wasi::{self, World};
use crate::cache;

/// Answers `host-call`, given the function's name and the list of arguments.
pub type HostFunctions = Box<dyn FnMut(&mut Heap, Value, Value) -> Result<Value, Halt>>;

pub struct State {
    pub world: World,
    pub memory: Option<Memory>,
    /// Absent while it is at work.
    pub session: Option<Session>,
    pub functions: Option<HostFunctions>,
    main: Option<wasmtime::Instance>,
    /// The few exports that have been called.
    exports: Vec<(String, Rc<Export>)>,
    /// What ended the latest call, until someone acts on it.
    stop: Option<Stop>,
    limits: StoreLimits,
}

/// Why a call ended without returning.
#[derive(Clone, Debug)]
pub enum Stop {
    Exited(i32),
    /// The watch ended it, because it did not stop when asked.
    BrokenOff,
    Fault(String),
}

impl fmt::Display for Stop {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Stop::Exited(status) => write!(formatter, "it called exit with status {status}"),
            Stop::BrokenOff => write!(formatter, "it ran out of time"),
            Stop::Fault(reason) => write!(formatter, "{reason}"),
        }
    }
}

impl std::error::Error for Stop {}

impl From<wasmtime::Error> for Stop {
    fn from(error: wasmtime::Error) -> Stop {
        match (error.downcast_ref::<Stop>(), error.downcast_ref::<Trap>()) {
            (Some(stop), _) => stop.clone(),
            (_, Some(Trap::StackOverflow)) => {
                Stop::Fault("the native stack is exhausted".to_owned())
            }
            (_, Some(trap)) => Stop::Fault(format!("{trap}; this is a bug in Schwa")),
            _ => Stop::Fault(format!("{error:#}")),
        }
    }
}

pub struct OwnStore {
    /// First, so that it ends before the memory is freed.
    _stay: Stay,
    store: Store<State>,
}

impl AsContext for OwnStore {
    type Data = State;

    fn as_context(&self) -> StoreContext<'_, State> {
        self.store.as_context()
    }
}

impl AsContextMut for OwnStore {
    fn as_context_mut(&mut self) -> StoreContextMut<'_, State> {
        self.store.as_context_mut()
    }
}

/// It owns its store, or borrows it during a call from the module.
pub struct Machine<S = OwnStore>(S);

impl Machine {
    pub fn new(module: &Module, world: World, stack: Stack) -> wasmtime::Result<Machine> {
        // Every further unit is an instance.
        let limits = StoreLimitsBuilder::new().instances(usize::MAX).build();
        let state = State {
            world,
            memory: None,
            session: None,
            functions: None,
            main: None,
            exports: Vec::new(),
            stop: None,
            limits,
        };
        let mut store = Store::new(module.engine(), state);
        store.limiter(|state| &mut state.limits);
        store.set_epoch_deadline(0);
        store.epoch_deadline_callback(consult_watch);
        let imports = module.imports().map(|import| {
            let function = match (import.module(), import.name()) {
                ("wasi_snapshot_preview1", name) => wasi::function(&mut store, name),
                // A module that was built for the web calls this only under the JavaScript loader.
                ("schwa", "call") => Some(Func::wrap(&mut store, |_: u32, _: u32, _: u32| {})),
                ("schwa", "host") => Some(Func::wrap(&mut store, answer)),
                _ => None,
            };
            function
                .map(Extern::from)
                .ok_or_else(|| format_err!("the module needs {} from its host", import.name()))
        });
        let imports = imports.collect::<Result<Vec<_>, _>>()?;
        let main =
            wasmtime::Instance::new(&mut store, module, &imports).map_err(blame_address_space)?;
        let memory = main
            .get_memory(&mut store, "memory")
            .ok_or_else(|| format_err!("the module has no memory"))?;
        if memory.data_size(&store) < layout::NURSERY_START as usize {
            return Err(format_err!("the module's memory is too small"));
        }
        prefer_huge_pages(
            memory.data_ptr(&store),
            module.engine().get_memory_reservation(),
        );
        store.data_mut().main = Some(main);
        store.data_mut().memory = Some(memory);
        let world = &store.data().world;
        let _stay = world.rescue.admit(Resident {
            module: module.clone(),
            memory: memory.data_ptr(&store).expose_provenance(),
            files: world.files.clone(),
        });
        let mut machine = Machine(OwnStore { _stay, store });
        if stack == Stack::Large {
            machine.invoke(
                "set_stack_bytes",
                Some(layout::STACK_LIMIT - layout::STACK_START),
            )?;
        }
        Ok(machine)
    }

    pub fn state(&mut self) -> &mut State {
        self.0.store.data_mut()
    }

    /// Readies the instance for another call and writes out its buffered output. The writing may
    /// block, so call it in a run of the watch that is its own. Gives what stopped the latest
    /// `Instance::call`, or else what stopped the output.
    pub fn recover(&mut self) -> Option<Stop> {
        let stop = self.state().stop.take();
        if stop.is_some() {
            _ = self.invoke("reset", None);
        }
        let flushed = self.invoke("flush", None);
        if flushed.is_err() {
            _ = self.invoke("reset", None);
        }
        // A request to stop may have come too late to be seen.
        self.write(cell::INTERRUPT, &[0; 4]);
        stop.or(flushed.err().map(Stop::from))
    }
}

impl<S: AsContextMut<Data = State>> Machine<S> {
    pub fn invoke(&mut self, name: &str, argument: Option<u32>) -> wasmtime::Result<u32> {
        let known = self
            .0
            .as_context()
            .data()
            .exports
            .iter()
            .find(|(other, _)| other == name);
        let export = match known {
            Some((_, export)) => export.clone(),
            None => {
                let function = self.export(name).and_then(Extern::into_func);
                let function =
                    function.ok_or_else(|| format_err!("the module does not export {name}"))?;
                let export = Rc::new(Export::new(&mut self.0, function)?);
                self.0
                    .as_context_mut()
                    .data_mut()
                    .exports
                    .push((name.to_owned(), export.clone()));
                export
            }
        };
        export.call(&mut self.0, argument.unwrap_or(0))
    }

    /// Lends out the session together with the instance, unless there is none to lend.
    pub fn with_session<T>(
        &mut self,
        work: impl FnOnce(&mut Session, &mut dyn Instance) -> T,
    ) -> Option<T> {
        let mut session = self.0.as_context_mut().data_mut().session.take()?;
        let result = work(&mut session, self);
        self.0.as_context_mut().data_mut().session = Some(session);
        Some(result)
    }

    fn export(&mut self, name: &str) -> Option<Extern> {
        self.0
            .as_context()
            .data()
            .main?
            .get_export(&mut self.0, name)
    }

    fn table(&mut self) -> Option<Table> {
        self.export("table")?.into_table()
    }

    fn add_module(&mut self, wasm: &[u8], new_table_entries: u32) -> wasmtime::Result<()> {
        let store = self.0.as_context();
        let module = cache::load(store.data().world.cache.as_deref(), store.engine(), wasm)?;
        let table = self
            .table()
            .ok_or_else(|| format_err!("the module exports no table"))?;
        table.grow(&mut self.0, new_table_entries.into(), Ref::Func(None))?;
        let imports = module.imports().map(|import| {
            self.export(import.name())
                .ok_or_else(|| format_err!("{} is not exported", import.name()))
        });
        let imports = imports.collect::<Result<Vec<_>, _>>()?;
        wasmtime::Instance::new(&mut self.0, &module, &imports).map(drop)
    }
}

impl<S: AsContextMut<Data = State>> Instance for Machine<S> {
    fn read(&mut self, address: u32, bytes: &mut [u8]) {
        if let Some(memory) = self.0.as_context().data().memory {
            _ = memory.read(&self.0, address as usize, bytes);
        }
    }

    fn write(&mut self, address: u32, bytes: &[u8]) {
        if let Some(memory) = self.0.as_context().data().memory {
            _ = memory.write(&mut self.0, address as usize, bytes);
        }
    }

    fn call(&mut self, export: &str, argument: Option<u32>) -> Result<u32, Halt> {
        self.invoke(export, argument).map_err(|error| {
            let stop = Stop::from(error);
            let halt = Halt(stop.to_string());
            self.0.as_context_mut().data_mut().stop = Some(stop);
            halt
        })
    }

    fn table_size(&mut self) -> u32 {
        self.table().map_or(0, |table| table.size(&self.0) as u32)
    }

    fn install(&mut self, wasm: &[u8], new_table_entries: u32) -> Result<(), Halt> {
        self.add_module(wasm, new_table_entries)
            .map_err(|error| Halt(format!("cannot add code to this instance: {error:#}")))
    }
}

fn blame_address_space(error: wasmtime::Error) -> wasmtime::Error {
    match address_space::limit() {
        Some(_) => error.context("out of memory under `ulimit -v`"),
        None => error,
    }
}

/// The import `schwa.host`.
fn answer(
    mut caller: Caller<'_, State>,
    operation: u32,
    a: Value,
    b: Value,
) -> wasmtime::Result<Value> {
    let answer = if operation != CALL_HOST {
        Machine(&mut caller)
            .with_session(|session, instance| session.host_call(instance, operation, a, b))
    } else if let Some(mut functions) = caller.data_mut().functions.take() {
        let answer = functions(&mut Heap(&mut Machine(&mut caller)), a, b);
        caller.data_mut().functions = Some(functions);
        Some(answer.map_err(|halt| Stop::Fault(halt.0))?)
    } else {
        None
    };
    match caller.data_mut().stop.take() {
        Some(stop) => Err(stop.into()),
        None => Ok(answer.unwrap_or(BUSY)),
    }
}

/// Asks the program to stop if the watch wants that, and breaks it off once that is overdue. A
/// collection is never broken off, since that would leave the heap half moved.
fn consult_watch(store: StoreContextMut<State>) -> wasmtime::Result<UpdateDeadline> {
    let watch = store.data().world.watch.clone();
    if watch.wants_stop() {
        let mut machine = Machine(store);
        let mut collecting = [0; 4];
        machine.read(COLLECTING, &mut collecting);
        if watch.is_overdue() && collecting == [0; 4] {
            return Err(Stop::BrokenOff.into());
        }
        machine.write(cell::INTERRUPT, &1u32.to_le_bytes());
    }
    Ok(UpdateDeadline::Continue(1))
}

/// A heap touches fresh pages all the time, and large ones make that several times cheaper. The
/// first part of the nursery is left out, so that a small program does not pay for clearing one.
fn prefer_huge_pages(base: *mut u8, reservation: u64) {
    let skipped = (2 * layout::NURSERY_START) as usize;
    #[cfg(target_os = "linux")]
    // SAFETY: the range lies in the memory's reservation, and the advice changes no contents.
    unsafe {
        libc::madvise(
            base.add(skipped).cast(),
            (reservation as usize).saturating_sub(skipped),
            libc::MADV_HUGEPAGE,
        );
    }
    #[cfg(not(target_os = "linux"))]
    let _ = (base, reservation, skipped);
}
