//! The compiler's public face, shared by the command, the playground and the tests.
//!
//! A [`Session`] compiles one program. If that program reaches `eval`, or is interactive, the
//! session then stays with the running instance and compiles further units into it. The engine
//! is behind two small traits, [`Platform`] and [`Instance`].

mod host_forms;
mod inspection;
pub(crate) mod interface;
mod program;
mod rebuild;
mod running;

use std::rc::Rc;

#[doc(inline)]
pub use crate::{
    backend::Dumps,
    carried::{is_module, without_sources},
    eval::BUSY,
    expand::Limits,
    marshal::heap,
    options::Options,
    platform::{Halt, Instance, NoPlatform, Platform},
    syntax::{EntryLines, FileId, Location, SourceMap, Span},
};

#[doc(hidden)]
pub use crate::watch::Watch;

use crate::carried::File;
use crate::diagnostic::Diagnostic;
use crate::eval::{Entry, Evaluation};
use crate::expand::Expander;
use crate::ir::Tables;
use crate::reference::LazyReference;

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
    watch: Watch,
    platform: Rc<dyn Platform>,
    tables: Tables,
    expander: Expander,
    diagnostics: Vec<Diagnostic>,
    /// The libraries and included files that have been read.
    files: Vec<File>,
    /// Present once a program that takes further code has been compiled.
    evaluation: Option<Evaluation>,
    /// What is left of the current REPL entry.
    entry: Option<Entry>,
    reference: Option<LazyReference>,
    entry_count: u32,
    pub(crate) findings: interface::Findings,
}

impl Session {
    pub fn new(options: Options, platform: Rc<dyn Platform>) -> Session {
        let expander = Expander::new(options.for_expander());
        Session {
            options,
            watch: Watch::default(),
            platform,
            tables: Tables::default(),
            expander,
            diagnostics: Vec::new(),
            files: Vec::new(),
            evaluation: None,
            entry: None,
            reference: None,
            entry_count: 0,
            findings: interface::Findings::default(),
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
