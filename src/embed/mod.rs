//! The Rust embedding API.

mod error;
mod instance;
mod value;

use std::io;
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::Arc;
use std::time::Duration;

pub use error::Error;
pub use instance::{Imports, Instance};
use schwa_compiler::diagnostic::render;
use schwa_compiler::session::{self, Session};
pub use value::{Handle, Value};
use wasmtime::{Engine, Module};

use crate::files::describe;
use crate::host::{self, Access, Folder, Host, Stack, Stream, Watch};

/// How long code has to stop by itself, past its time limit, before it is broken off.
const GRACE: Duration = Duration::from_millis(250);
/// `eval` compiles on the embedder's thread, whose stack may be as small as 2 MB.
const EVAL_NESTING: u32 = 200;

/// How to compile a program, and what it and its macros may use.
#[derive(Clone, Debug, Default)]
pub struct Options {
    library_paths: Vec<String>,
    folders: Vec<PathBuf>,
    heap_limit: Option<u64>,
    time_limit: Option<Duration>,
}

impl Options {
    /// Looks for imported libraries and included files under `folder`.
    pub fn library_path(mut self, folder: impl AsRef<Path>) -> Options {
        self.library_paths
            .push(folder.as_ref().to_string_lossy().into_owned());
        self
    }

    /// Lets Scheme code read and write the files under `folder`.
    pub fn allow_folder(mut self, folder: impl AsRef<Path>) -> Options {
        self.folders.push(folder.as_ref().to_owned());
        self
    }

    /// Limits the live data of each instance.
    pub fn heap_limit(mut self, bytes: u64) -> Options {
        self.heap_limit = Some(bytes);
        self
    }

    /// Limits each call into an instance, its start, and the macros that run while compiling.
    /// Time in a host function counts, but the function is not interrupted.
    pub fn time_limit(mut self, limit: Duration) -> Options {
        self.time_limit = Some(limit);
        self
    }

    fn for_compiler(&self) -> session::Options {
        session::Options {
            embedded: true,
            interruptible: self.time_limit.is_some(),
            max_heap: self.heap_limit,
            library_paths: self.library_paths.clone(),
            ..Default::default()
        }
    }

    fn host(&self, engine: &Engine) -> Result<Rc<Host>, Error> {
        let open = |path: &Path| {
            Folder::open(path).map_err(|error| {
                Error::Host(format!(
                    "cannot open {}: {}",
                    path.display(),
                    describe(&error)
                ))
            })
        };
        Ok(Rc::new(Host {
            engine: engine.clone(),
            stack: Stack::Ordinary,
            cache: None,
            watch: self
                .time_limit
                .map_or_else(Arc::default, |limit| Watch::new(engine, Some(limit), GRACE)),
            access: Access::Only(
                self.folders
                    .iter()
                    .map(|path| open(path))
                    .collect::<Result<_, _>>()?,
            ),
            library_folders: self
                .library_paths
                .iter()
                .map(|path| open(path.as_ref()))
                .collect::<Result<_, _>>()?,
            program_folders: Vec::new(),
            rescue: None,
            macro_streams: || {
                [
                    Stream::Reader(Box::new(io::empty())),
                    Stream::inherit(io::stdout()),
                    Stream::inherit(io::stderr()),
                ]
            },
            log: Default::default(),
        }))
    }
}

/// A compiled program or library. It is cheap to clone, and threads can share it.
#[derive(Clone)]
pub struct Program(Arc<Parts>);

struct Parts {
    module: Module,
    /// Kept if the program reaches `eval`, for which each instance needs the sources that it carries.
    wasm: Option<Vec<u8>>,
    exports: Vec<String>,
    warnings: String,
    options: Options,
}

impl Program {
    /// Compiles `source`, which messages call `name`. A source that is a `define-library` gives a
    /// program with exports.
    pub fn compile(
        name: &str,
        source: impl AsRef<[u8]>,
        options: Options,
    ) -> Result<Program, Error> {
        let engine = host::new_engine(Stack::Ordinary, options.time_limit.is_some())
            .map_err(Error::from_stop)?;
        let source = source.as_ref();
        let compile = || {
            let host = options.host(&engine)?;
            let mut session = Session::new(options.for_compiler(), host.clone());
            host.watch.begin();
            let compiled = session.compile(name, source);
            let messages = render(&session.take_diagnostics(), session.sources(), false);
            match compiled {
                Ok(compiled) => Ok((compiled, messages)),
                Err(_) if host.watch.wants_stop() => Err(Error::TimeLimit),
                Err(_) => Err(Error::Compile(messages)),
            }
        };
        let (compiled, warnings) =
            host::on_large_stack(compile).map_err(|error| Error::Host(describe(&error)))??;
        Ok(Program(Arc::new(Parts {
            module: Module::from_binary(&engine, &compiled.wasm).map_err(Error::from_stop)?,
            wasm: compiled.needs_compiler.then_some(compiled.wasm),
            exports: compiled
                .exports
                .into_iter()
                .flatten()
                .map(|export| export.name)
                .collect(),
            warnings,
            options,
        })))
    }

    /// The names that the library exports.
    pub fn exports(&self) -> &[String] {
        &self.0.exports
    }

    /// The compiler's warnings, as the command would print them.
    pub fn warnings(&self) -> &str {
        &self.0.warnings
    }

    /// Makes an instance and runs the program's or library's body in it.
    pub fn instantiate(&self, imports: Imports) -> Result<Instance, Error> {
        let Parts {
            module,
            wasm,
            options,
            ..
        } = &*self.0;
        let host = options.host(module.engine())?;
        let mut for_eval = session::Options::default();
        for_eval.limits.nesting = EVAL_NESTING;
        host.watch.begin();
        let rebuilt = wasm
            .as_ref()
            .and_then(|wasm| Session::rebuild(wasm, for_eval, host.clone()));
        match rebuilt {
            None => Instance::start(self.clone(), &host, module, None, imports),
            Some(Ok((session, compiled))) => {
                // A macro may have given another result this time.
                let same = Some(&compiled.wasm) == wasm.as_ref();
                let module = if same {
                    module.clone()
                } else {
                    host.load(&compiled.wasm).map_err(Error::from_stop)?
                };
                Instance::start(self.clone(), &host, &module, Some(session), imports)
            }
            Some(Err(reason)) => Err(Error::Compile(reason)),
        }
    }
}
