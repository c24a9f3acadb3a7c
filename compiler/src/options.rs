//! The options that a user of the compiler sets, and what they mean to each stage.

use crate::backend::Settings;
use crate::expand::{self, Limits};
use crate::link::{self, Mode};

/// What runs a module, as `Options::web` and `Options::embedded` name it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Runner {
    /// Any WASI engine, from start to end.
    Wasi,
    /// The JavaScript loader.
    Loader,
    /// A host that calls in and outlives errors, such as the REPL or the Rust API. One that also
    /// sets `web` gets its errors through the loader.
    Embedder { through_loader: bool },
}

/// How a session compiles.
#[derive(Clone, Debug)]
pub struct Options {
    pub optimize: bool,
    /// Leave out names and source places.
    pub strip: bool,
    pub gc_stress: bool,
    /// Let the host stop the program through `cell::INTERRUPT`.
    pub interruptible: bool,
    pub fold_case: bool,
    /// In bytes. A host can change it later.
    pub max_heap: Option<u64>,
    pub library_paths: Vec<String>,
    /// Replaces the embedded standard library: paths such as `scheme/base.sld`, with their text.
    pub standard_library: Option<Vec<(String, String)>>,
    pub limits: Limits,
    /// Fill [`Compiled::dumps`](crate::session::Compiled::dumps).
    pub dumps: bool,
    /// Print the value of the last form, as the REPL would.
    pub print_result: bool,
    /// Connect to the JavaScript loader.
    pub web: bool,
    /// The host calls into the instance, and gets an uncaught error as a
    /// [`Failure`](crate::session::heap::Failure).
    /// The entry returns the exports and then a procedure to call after a call was stopped.
    pub embedded: bool,
}

impl Default for Options {
    fn default() -> Options {
        Options {
            optimize: true,
            strip: false,
            gc_stress: false,
            interruptible: false,
            fold_case: false,
            max_heap: None,
            library_paths: Vec::new(),
            standard_library: None,
            limits: Limits::default(),
            dumps: false,
            print_result: false,
            web: false,
            embedded: false,
        }
    }
}

impl Options {
    /// `max_heap` as the runtime takes it.
    pub fn heap_limit(&self) -> Option<u32> {
        self.max_heap
            .map(|bytes| bytes.min(schwa_runtime::protocol::DEFAULT_HEAP_LIMIT.into()) as u32)
    }

    pub(crate) fn runner(&self) -> Runner {
        if self.embedded {
            Runner::Embedder {
                through_loader: self.web,
            }
        } else if self.web {
            Runner::Loader
        } else {
            Runner::Wasi
        }
    }

    pub(crate) fn for_expander(&self) -> expand::Options {
        expand::Options {
            fold_case: self.fold_case,
            library_paths: self.library_paths.clone(),
            standard_library: self.standard_library.clone(),
            limits: self.limits,
        }
    }

    pub(crate) fn for_backend(&self, mode: Mode) -> Settings {
        Settings {
            optimize: self.optimize,
            strip: self.strip,
            gc_stress: self.gc_stress,
            interruptible: self.interruptible,
            is_paced: false,
            mode,
        }
    }

    pub(crate) fn for_linker(&self, mode: Mode) -> link::Options {
        link::Options {
            strip: self.strip,
            gc_stress: self.gc_stress,
            heap_limit: self.heap_limit(),
            is_for_loader: matches!(self.runner(), Runner::Loader),
            takes_typed_arrays: false,
            mode,
        }
    }
}
