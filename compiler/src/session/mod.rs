//! The compiler's public face, shared by the command, the playground and the tests.
//!
//! A [`Session`] compiles one program. If that program reaches `eval`, or is interactive, the
//! session then stays with the running instance and compiles further units into it. The engine
//! is behind two small traits, [`Platform`] and [`Instance`].

mod carried;
mod copy;
mod core;
mod eval;
pub mod heap;
mod literals;
mod live;
mod macros;
mod platform;
mod program;

use std::rc::Rc;

pub use carried::is_module;
pub use eval::BUSY;
pub use platform::{Halt, Instance, NoPlatform, Platform};

use crate::backend::{Dumps, TooLarge};
use crate::diagnostic::Diagnostic;
use crate::expand::{self, Expander, Limits};
use crate::ir::{Place, Tables};
use crate::syntax::{SourceMap, Span};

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
    /// Fill [`Compiled::dumps`].
    pub dumps: bool,
    /// Print the value of the last form, as the REPL would.
    pub print_result: bool,
    /// Connect to the JavaScript loader.
    pub web: bool,
    /// The host calls into the instance, and gets an uncaught error as a [`heap::Failure`].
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
}

pub struct Compiled {
    pub wasm: Vec<u8>,
    /// For a library, what the vector that the entry returns holds.
    pub exports: Option<Vec<Export>>,
    /// The module calls back into this session, for `eval` or `load`.
    pub needs_compiler: bool,
    /// The imported libraries, such as `(scheme base)`.
    pub libraries: Vec<String>,
    pub dumps: Option<Dumps>,
    /// Offsets in `wasm`, ascending, each with the source of the code that starts there; `None`
    /// for the standard library's.
    pub places: Vec<(u32, Option<Span>)>,
    /// The index of the first function that is compiled Scheme.
    pub first_function: u32,
}

#[derive(Clone, Debug)]
pub struct Export {
    pub name: String,
    /// Known for a variable that is defined as a `lambda`.
    pub signature: Option<Signature>,
}

#[derive(Clone, Debug)]
pub struct Signature {
    /// The names of the parameters.
    pub required: Vec<String>,
    pub rest: bool,
}

/// The reasons are in [`Session::take_diagnostics`].
#[derive(Clone, Copy, Debug)]
pub struct Failed;

pub struct Session {
    options: Options,
    platform: Rc<dyn Platform>,
    tables: Tables,
    expander: Expander,
    diagnostics: Vec<Diagnostic>,
    /// The libraries and included files that have been read.
    files: Vec<carried::File>,
    /// Present once a program that takes further units has been compiled.
    live: Option<live::Live>,
    evaluation: eval::Evaluation,
}

impl Session {
    pub fn new(options: Options, platform: Rc<dyn Platform>) -> Session {
        let expander = Expander::new(expand::Options {
            fold_case: options.fold_case,
            library_paths: options.library_paths.clone(),
            standard_library: options.standard_library.clone(),
            limits: options.limits,
        });
        Session {
            options,
            platform,
            tables: Tables::default(),
            expander,
            diagnostics: Vec::new(),
            files: Vec::new(),
            live: None,
            evaluation: eval::Evaluation::default(),
        }
    }

    /// The errors and warnings since the last call.
    pub fn take_diagnostics(&mut self) -> Vec<Diagnostic> {
        std::mem::take(&mut self.diagnostics)
    }

    /// The files that spans refer to.
    pub fn sources(&self) -> &SourceMap {
        self.expander.sources()
    }

    /// The names that a REPL entry can use, sorted.
    pub fn bound_names(&mut self) -> Vec<String> {
        let environment = self.expander.interaction_environment(&mut self.tables);
        self.expander.bound_names(&mut self.tables, environment)
    }

    fn fail(&mut self, diagnostics: impl IntoIterator<Item = Diagnostic>) -> Failed {
        self.diagnostics.extend(diagnostics);
        Failed
    }
}

/// Whether a REPL can evaluate `text`, or should ask for another line.
pub fn is_complete(text: &str) -> bool {
    !crate::syntax::is_incomplete(text)
}

/// A module in the WebAssembly text format.
pub fn wat(wasm: &[u8]) -> Result<String, String> {
    wasmprinter::print_bytes(wasm).map_err(|error| error.to_string())
}

fn too_large(tables: &Tables, error: TooLarge) -> Diagnostic {
    let span = error.place.and_then(|place| source_of(tables, place));
    span.into_iter()
        .fold(Diagnostic::error(error.message), Diagnostic::at)
}

/// Where code comes from, or for inlined code of the standard library, where its call was.
fn source_of(tables: &Tables, place: Place) -> Option<Span> {
    std::iter::successors(Some(tables.place(place)), |info| {
        info.caller.map(|caller| tables.place(caller))
    })
    .find_map(|info| info.span)
}
