//! A live instance: one that takes further code while it runs.

mod statics;
mod variables;

use schwa_runtime::layout::{Value, cell, payload_of, procedure_names};

use crate::backend::{Addition, Backend, Request};
use crate::diagnostic::Diagnostic;
use crate::expand::Expander;
use crate::hooks;
use crate::ir::{Expr, Global, GlobalId, GlobalKind, StandardLibrary, Tables, Toplevel};
use crate::link::{self, Linked, Mode, Unit};
use crate::marshal::heap::Heap;
use crate::marshal::symbols::Symbols;
use crate::optimize::callbacks::Callbacks;
use crate::options::Options;
use crate::places::{locate, rejection};
use crate::platform::Halt;
use crate::primitives::inline::MAKE_VECTOR;
use crate::target::Home;
use statics::Statics;
use variables::Variables;

/// The procedures of the standard library that a session calls.
#[derive(Clone, Copy)]
pub enum Helper {
    /// `(call-guarded procedure arguments)`
    CallGuarded,
    /// `(answer-request frames answer)`
    AnswerRequest,
    /// `(interpret node)`
    Interpret,
    /// `(make-step node)`
    MakeStep,
}

const HELPERS: [(&str, &str); 4] = [
    (hooks::EMBEDDING, "call-guarded"),
    (hooks::COMPILER, "answer-request"),
    (hooks::INTERPRETER, "interpret"),
    (hooks::EMBEDDING, "make-step"),
];

/// What the compiler knows about one instance.
pub struct Live {
    backend: Backend,
    link_options: link::Options,
    keeps_places: bool,
    pub symbols: Symbols,
    statics: Statics,
    variables: Variables,
    /// Why a compiled unit could not be installed. The backend takes that unit's definitions to be
    /// in the instance, so no further unit can follow.
    broken: Option<Halt>,
    /// Whether any code so far has mentioned `call/cc`.
    pub has_call_cc: bool,
    pub callbacks: Callbacks,
}

/// A definition that puts the helpers in a main module.
pub fn keep_helpers(tables: &mut Tables, library: &mut dyn StandardLibrary) -> Toplevel {
    let mut helpers: Vec<_> = HELPERS
        .iter()
        .map(|(part, name)| hooks::variable(tables, library, part, name))
        .collect();
    for name in ["resume-interpreted", "demote!"] {
        helpers.push(hooks::variable(tables, library, hooks::INTERPRETER, name));
    }
    helpers.push(hooks::variable(tables, library, hooks::COMPILER, "ask"));
    let name = tables.intern("helpers");
    let holder = tables.new_global(Global {
        name,
        kind: GlobalKind::User,
        open: true,
    });
    Toplevel::Define(
        holder,
        Expr::Prim(&MAKE_VECTOR, helpers, hooks::nowhere(tables)),
    )
}

impl Live {
    /// The main module must have been given `keep_helpers`.
    pub fn new(backend: Backend, options: &Options, main: &Linked) -> Live {
        Live {
            backend,
            // Small modules load faster without a name section.
            link_options: link::Options {
                strip: true,
                ..options.for_linker(Mode::Live)
            },
            keeps_places: !options.strip,
            symbols: Symbols::default(),
            statics: Statics::new(main),
            variables: Variables::default(),
            broken: None,
            has_call_cc: false,
            callbacks: Callbacks::default(),
        }
    }

    pub fn keeps_places(&self) -> bool {
        self.keeps_places
    }

    pub fn helper(
        &self,
        tables: &mut Tables,
        library: &mut dyn StandardLibrary,
        helper: Helper,
    ) -> Value {
        let (part, name) = HELPERS[helper as usize];
        match self.home(hooks::global(tables, library, part, name)) {
            Some(Home::Procedure(closure)) => closure,
            _ => unreachable!("a live module has each helper"),
        }
    }

    fn home(&self, global: GlobalId) -> Option<Home> {
        self.backend.installed.homes.get(&global).copied()
    }

    pub fn is_installed(&self, global: GlobalId) -> bool {
        self.home(global).is_some()
    }

    /// The variable of the standard library that defines this procedure, if one does.
    pub fn standard_procedure(&self, tables: &Tables, value: Value) -> Option<GlobalId> {
        let global = *self.backend.installed.procedures.get(&value)?;
        (tables.global(global).kind == GlobalKind::Standard).then_some(global)
    }

    /// Compiles and installs `forms`, and gives the procedure that runs them, which never moves.
    pub fn add(
        &mut self,
        tables: &mut Tables,
        expander: &mut Expander,
        heap: &mut Heap,
        forms: Vec<Toplevel>,
    ) -> Result<Value, Diagnostic> {
        if let Some(halt) = &self.broken {
            return Err(halt.clone().into());
        }
        let compiled = self.compile(tables, expander, heap, forms);
        tables.keep_all();
        let (unit, interning) = compiled?;
        let installed = interning.and_then(|()| self.install(heap, &unit));
        self.broken = installed.clone().err();
        installed?;
        Ok(unit.entry)
    }

    /// Gives the unit, and whether the instance could make all its symbols.
    fn compile(
        &mut self,
        tables: &mut Tables,
        expander: &mut Expander,
        heap: &mut Heap,
        forms: Vec<Toplevel>,
    ) -> Result<(Unit, Result<(), Halt>), Diagnostic> {
        let data_start = self.statics.end();
        let table_start = heap.0.table_size();
        let mut interning = Ok(());
        let mut intern = |symbol, name: &str| match self.symbols.named(heap, symbol, name, true) {
            Ok(value) => payload_of(value),
            Err(halt) => {
                interning = Err(halt);
                0
            }
        };
        let sources = expander.sources().clone();
        let request = Request {
            locate: &|span| locate(&sources, span),
            addition: Some(Addition {
                data_start,
                table_start,
                intern: &mut intern,
            }),
            dump: false,
        };
        let output = self.backend.compile(tables, expander, forms, request);
        let output = output.map_err(|error| rejection(tables, error))?;
        Ok((output.unit, interning))
    }

    fn install(&mut self, heap: &mut Heap, unit: &Unit) -> Result<(), Halt> {
        let linked = link::link_addition(unit, &self.link_options);
        self.statics.reserve(linked.static_end - unit.data_start)?;
        heap.0.install(&linked.wasm, unit.table.len() as u32)?;
        if unit.procedure_names != 0 {
            let earlier = heap.half_word(cell::PROCEDURE_NAMES);
            heap.set_half_word(unit.procedure_names + procedure_names::NEXT, earlier);
            heap.set_half_word(cell::PROCEDURE_NAMES, unit.procedure_names);
        }
        Ok(())
    }
}
