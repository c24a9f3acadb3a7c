//! Runs modules under wasmtime, and gives the compiler its files and its engine.

mod access;
pub mod address_space;
mod engine;
mod export;
mod folders;
mod machine;
mod patient;
mod rescue;
mod salvage;
mod stream;
mod wasi;
mod watch;

use std::cell::{Cell, RefCell};
use std::io::{self, ErrorKind, Read};
use std::path::Path;
use std::rc::Rc;
use std::sync::Arc;

pub use access::{Access, Folder};
pub use engine::{Stack, new_engine, on_large_stack, wants_perf_map};
pub use machine::{HostFunctions, Machine, Stop};
pub use patient::Patient;
pub use rescue::Rescue;
pub use salvage::salvage;
use schwa_compiler::session::{self, Instance, Limits, Platform};
pub use stream::{Stream, unbuffered};
pub use wasi::World;
use wasmtime::{Engine, Module};
pub use watch::Watch;

use crate::cache::{self, Cache, Dependency};
use crate::files::{Inputs, describe};

/// The surroundings of one program, from compiling to running.
pub struct Host {
    pub engine: Engine,
    pub stack: Stack,
    pub cache: Option<Rc<Cache>>,
    pub watch: Arc<Watch>,
    /// Given if the process may end while the program runs.
    pub rescue: Option<Arc<Rescue>>,
    /// What the program and its macros may open.
    pub access: Access,
    /// Folders from which the compiler may also read anything.
    pub library_folders: Vec<Folder>,
    /// Folders from which it may also read `.sld` and `.sls` files.
    pub program_folders: Vec<Folder>,
    /// Makes the standard streams for a program's macros.
    pub macro_streams: fn() -> [Stream; 3],
    pub log: Log,
}

/// What a compilation has depended on.
#[derive(Default)]
pub struct Log {
    pub files: RefCell<Vec<Dependency>>,
    /// All that was read, by macros too.
    pub inputs: Rc<Inputs>,
    /// A macro has dealt with the world outside it, or a source came from a pipe or a device.
    pub is_unrepeatable: Rc<Cell<bool>>,
}

impl Host {
    /// Turns WebAssembly into machine code, or finds that in the cache.
    pub fn load(&self, wasm: &[u8]) -> wasmtime::Result<Module> {
        cache::load(
            self.cache.as_deref(),
            &self.engine,
            session::without_sources(wasm),
        )
    }

    /// A file as the compiler would find it now.
    pub fn look(&self, path: &str) -> Dependency {
        Dependency::new(path, &self.read_source(path))
    }

    pub fn world(&self, standard: [Stream; 3]) -> World {
        let mut world = World::new(standard, self.access.clone(), self.watch.clone());
        world.rescue = self.rescue.clone().unwrap_or_default();
        world.cache = self.cache.clone();
        if let Access::Everything = self.access {
            world.inherit_variables();
        }
        world
    }

    fn read_source(&self, path: &str) -> Result<Option<Vec<u8>>, String> {
        let is_library = path.ends_with(".sld") || path.ends_with(".sls");
        let path = Path::new(path);
        let for_includes = self.access.with(self.library_folders.iter().cloned());
        let for_libraries = for_includes.with(self.program_folders.iter().cloned());
        let access = if is_library {
            &for_libraries
        } else {
            &for_includes
        };
        let is_missing = |error: &io::Error| {
            matches!(error.kind(), ErrorKind::NotFound | ErrorKind::NotADirectory)
        };
        match self.read_input(access, path) {
            Ok(bytes) => Ok(Some(bytes)),
            Err(error) if is_missing(&error) => Ok(None),
            // Beside the program, a file that is not there is missing rather than forbidden.
            Err(_)
                if for_libraries
                    .stat(path)
                    .is_err_and(|error| is_missing(&error)) =>
            {
                Ok(None)
            }
            Err(error) => Err(describe(&error)),
        }
    }

    fn read_input(&self, access: &Access, path: &Path) -> io::Result<Vec<u8>> {
        let file = access.open(path, access::OpenMode::default(), &self.watch)?;
        let metadata = file.metadata()?;
        self.log.inputs.add(path, &metadata);
        if !metadata.is_file() {
            self.log.is_unrepeatable.set(true);
        }
        read_bounded(Patient(file, &self.watch))
    }
}

impl Platform for Host {
    fn read(&self, path: &str) -> Result<Option<Vec<u8>>, String> {
        let contents = self.read_source(path);
        self.log
            .files
            .borrow_mut()
            .push(Dependency::new(path, &contents));
        contents
    }

    fn instantiate(&self, wasm: &[u8]) -> Result<Box<dyn Instance>, String> {
        let mut world = self.world((self.macro_streams)());
        world.was_consulted = self.log.is_unrepeatable.clone();
        world.inputs = Some(self.log.inputs.clone());
        match self
            .load(wasm)
            .and_then(|module| Machine::new(&module, world, self.stack))
        {
            Ok(machine) => Ok(Box::new(machine)),
            Err(error) => Err(Stop::from(error).to_string()),
        }
    }
}

/// Reads a module, or just enough of a source for the compiler to refuse an endless one.
pub fn read_bounded(mut input: impl Read) -> io::Result<Vec<u8>> {
    const LARGEST_MODULE: u64 = 1 << 30;
    let mut bytes = Vec::new();
    input
        .by_ref()
        .take(Limits::default().source_bytes as u64 + 1)
        .read_to_end(&mut bytes)?;
    if bytes.starts_with(b"\0asm") {
        input.take(LARGEST_MODULE).read_to_end(&mut bytes)?;
    }
    Ok(bytes)
}
