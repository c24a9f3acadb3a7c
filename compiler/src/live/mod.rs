//! A live instance: one that takes further units of compiled code while it runs.

pub mod literals;

use schwa_runtime::layout::{Value, payload_of};

use crate::backend::{Addition, Backend, Location, Request};
use crate::diagnostic::Diagnostic;
use crate::hooks;
use crate::ir::{Expr, StandardLibrary, Tables, Toplevel};
use crate::link::{self, Linked, Mode, Unit};
use crate::marshal::copy::Symbols;
use crate::marshal::heap::{Heap, Stopped};
use crate::options::Options;
use crate::places::{locate, rejection};
use crate::platform::{Halt, Instance, Platform};
use crate::primitives::inline::MAKE_VECTOR;
use crate::source::{SourceMap, Span};

/// The procedures of the standard library that a session calls.
#[derive(Clone, Copy)]
pub enum Helper {
    /// `(call-guarded procedure arguments)`
    CallGuarded,
    /// `(run-unit (entry . arguments))`
    RunUnit,
    /// `(make-step entry)`
    MakeStep,
}

const HELPERS: [(&str, &str); 3] = [
    (hooks::EMBEDDING, "call-guarded"),
    (hooks::EVAL, "run-unit"),
    (hooks::EMBEDDING, "make-step"),
];

/// What the compiler knows about one instance.
pub struct Live {
    backend: Backend,
    link_options: link::Options,
    pub symbols: Symbols,
    static_end: u32,
    static_limit: u32,
    /// The handle of the vector of helpers.
    helpers: Option<u32>,
    /// Why a compiled unit could not be installed. The backend takes that unit's definitions to be
    /// in the instance, so no further unit can follow.
    broken: Option<Halt>,
}

/// The compiler's state, as the expander lends it during expansion.
pub struct Compiler<'a> {
    pub tables: &'a mut Tables,
    pub library: &'a mut dyn StandardLibrary,
    /// Without them, code has no source places.
    pub sources: Option<&'a SourceMap>,
}

impl<'a> Compiler<'a> {
    pub fn without_sources(tables: &'a mut Tables, library: &'a mut dyn StandardLibrary) -> Self {
        Compiler {
            tables,
            library,
            sources: None,
        }
    }
}

impl Live {
    pub fn new(backend: Backend, options: &Options, main: &Linked) -> Live {
        Live {
            backend,
            // Small modules load faster without a name section.
            link_options: link::Options {
                strip: true,
                ..options.for_linker(Mode::Live)
            },
            symbols: Symbols::default(),
            static_end: main.static_end,
            static_limit: main.static_limit,
            helpers: None,
            broken: None,
        }
    }

    /// Starts an instance that holds the helpers and no program.
    pub fn start_empty(
        compiler: &mut Compiler,
        options: &Options,
        platform: &dyn Platform,
    ) -> Result<(Live, Box<dyn Instance>), Halt> {
        // The same module whatever the program's options, so that a host's cache finds it.
        let options = Options {
            max_heap: options.max_heap,
            interruptible: options.interruptible,
            ..Options::default()
        };
        let mut backend = Backend::new(options.for_backend(Mode::Live));
        let forms = vec![Toplevel::Expr(Live::helpers(
            compiler.tables,
            compiler.library,
        ))];
        let request = Request {
            locate: &unlocated,
            addition: None,
            dump: false,
        };
        let output = backend.compile(compiler.tables, compiler.library, forms, request);
        let output = output.map_err(|error| Halt(error.message))?;
        let linked = link::link(&output.unit, &options.for_linker(Mode::Live));
        let mut live = Live::new(backend, &options, &linked);
        let mut instance = platform.instantiate(&linked.wasm).map_err(Halt)?;
        let mut heap = Heap(&mut *instance);
        let helpers = heap.run_entry()?;
        live.helpers = Some(heap.hold(helpers)?);
        Ok((live, instance))
    }

    /// An expression for the vector of helpers.
    pub fn helpers(tables: &mut Tables, library: &mut dyn StandardLibrary) -> Expr {
        let helpers = HELPERS
            .iter()
            .map(|(part, name)| hooks::variable(tables, library, part, name))
            .collect();
        Expr::Prim(&MAKE_VECTOR, helpers, hooks::nowhere(tables))
    }

    /// The first call runs Scheme code, which may move any value: ask for a helper before making
    /// the values to pass to it.
    pub fn helper(
        &mut self,
        compiler: &mut Compiler,
        heap: &mut Heap,
        helper: Helper,
    ) -> Result<Value, Stopped> {
        let handle = match self.helpers {
            Some(handle) => handle,
            None => {
                let form = Toplevel::Expr(Live::helpers(compiler.tables, compiler.library));
                let entry = self
                    .add(compiler, heap, vec![form])
                    .map_err(|error| Halt(error.message))?;
                let helpers = heap.call(entry, &[])?;
                *self.helpers.insert(heap.hold(helpers)?)
            }
        };
        let helpers = heap.fetch(handle)?;
        Ok(heap.elements(helpers)[helper as usize])
    }

    /// Compiles and installs `forms`, and gives the procedure that runs them, which never moves.
    pub fn add(
        &mut self,
        compiler: &mut Compiler,
        heap: &mut Heap,
        forms: Vec<Toplevel>,
    ) -> Result<Value, Diagnostic> {
        if let Some(halt) = &self.broken {
            return Err(halt.clone().into());
        }
        let (unit, interning) = self.compile(compiler, heap, forms)?;
        let linked = link::link_addition(&unit, &self.link_options);
        self.static_end = linked.static_end;
        let installed = self
            .check_room()
            .and(interning)
            .and_then(|()| heap.0.install(&linked.wasm, unit.table.len() as u32));
        self.broken = installed.clone().err();
        installed?;
        Ok(unit.entry)
    }

    /// Gives the unit, and whether the instance could make all its symbols.
    fn compile(
        &mut self,
        compiler: &mut Compiler,
        heap: &mut Heap,
        forms: Vec<Toplevel>,
    ) -> Result<(Unit, Result<(), Halt>), Diagnostic> {
        let data_start = self.static_end.next_multiple_of(8);
        let table_start = heap.0.table_size();
        let mut interning = Ok(());
        let mut intern = |symbol, name: &str| match self.symbols.value(heap, symbol, name, true) {
            Ok(value) => payload_of(value),
            Err(halt) => {
                interning = Err(halt);
                0
            }
        };
        let sources = compiler.sources;
        let request = Request {
            locate: &|span| sources.map_or(unlocated(span), |sources| locate(sources, span)),
            addition: Some(Addition {
                data_start,
                table_start,
                intern: &mut intern,
            }),
            dump: false,
        };
        let output = self
            .backend
            .compile(compiler.tables, compiler.library, forms, request);
        let output = output.map_err(|error| rejection(compiler.tables, error))?;
        Ok((output.unit, interning))
    }

    fn check_room(&self) -> Result<(), Halt> {
        if self.static_end > self.static_limit {
            let reason = "there is no room for more compiled code in this instance";
            return Err(Halt(reason.to_owned()));
        }
        Ok(())
    }
}

/// The place of code that is compiled during expansion, when the sources are not at hand.
fn unlocated(_: Span) -> Location<'static> {
    Location {
        file: "define-macro",
        line: 1,
        column: 1,
    }
}
