//! Compiling a whole program: expansion, the backend, then the linker.

use rustc_hash::FxHashMap;

use super::live::Live;
use super::macros::ProgramHost;
use super::{
    Compiled, Export, Failed, Options, Session, Signature, carried, core, source_of, too_large,
};
use crate::backend::{Backend, Location, Output, Request, Settings};
use crate::expand::{Expander, Expansion};
use crate::ir::{Expr, GlobalId, Lambda, StandardLibrary, Tables, Toplevel};
use crate::link::{self, Linked, Mode};
use crate::primitives::inline::MAKE_VECTOR;
use crate::syntax::{SourceMap, Span};

/// The definition in `(schwa core eval)` that every use of the compiler at run time goes through.
const DOOR_TO_COMPILER: &str = "ask-compiler";

impl Session {
    /// Finds a program's errors and warnings without generating code.
    pub fn check(&mut self, path: &str, source: &[u8]) {
        _ = self.expand(path, source);
    }

    /// Compiles a program or library. `path` names it in messages and locates its neighbours.
    pub fn compile(&mut self, path: &str, source: &[u8]) -> Result<Compiled, Failed> {
        let mut expansion = self.expand(path, source)?;
        let exports = self.add_host_forms(&mut expansion);
        // Whether eval is reached shows only once the optimizer has run, and a program that does
        // reach it must be compiled differently.
        let spare = expansion.uses_eval.then(|| expansion.forms.clone());
        let mode = if exports.is_some() || self.options.web {
            Mode::Embedded
        } else {
            Mode::Program
        };
        let (mut generated, reaches_eval) = self.generate(expansion.forms, mode)?;
        if !reaches_eval {
            return Ok(self.link(generated, exports, mode));
        }
        let mut compiled = if let Some(forms) = spare {
            generated = self.generate(forms, Mode::Live)?.0;
            self.link(generated, exports, Mode::Live)
        } else {
            // The standard library calls eval for it, which the expander could not foresee.
            *self = Session::new(self.options.clone(), self.platform.clone());
            self.compile_live(path, source, Vec::new())?
        };
        carried::append(
            &mut compiled.wasm,
            &self.options,
            (path, source),
            &self.files,
        );
        Ok(compiled)
    }

    /// Compiles a program whose top level later REPL entries share.
    pub fn compile_interactive(&mut self, path: &str, source: &[u8]) -> Result<Compiled, Failed> {
        // Linking the helpers now spares the first entry their compilation.
        let helpers = Live::helpers(&mut self.tables, &mut self.expander);
        let holder = super::literals::new_variable(&mut self.tables);
        self.compile_live(path, source, vec![Toplevel::Define(holder, helpers)])
    }

    fn compile_live(
        &mut self,
        path: &str,
        source: &[u8],
        first: Vec<Toplevel>,
    ) -> Result<Compiled, Failed> {
        self.expander.interaction_environment(&mut self.tables);
        let mut expansion = self.expand(path, source)?;
        expansion.forms.splice(..0, first);
        let exports = self.add_host_forms(&mut expansion);
        let (generated, _) = self.generate(expansion.forms, Mode::Live)?;
        Ok(self.link(generated, exports, Mode::Live))
    }

    fn expand(&mut self, path: &str, source: &[u8]) -> Result<Expansion, Failed> {
        let mut host = ProgramHost::new(&*self.platform, &self.options, &mut self.files);
        let outcome = self
            .expander
            .expand_program(&mut self.tables, &mut host, path, source);
        let mut expansion = outcome.map_err(|errors| self.fail(errors))?;
        self.diagnostics.append(&mut expansion.warnings);
        Ok(expansion)
    }

    /// Surrounds the program with what its host needs, and describes its exports.
    fn add_host_forms(&mut self, expansion: &mut Expansion) -> Option<Vec<Export>> {
        let Session {
            tables,
            expander,
            options,
            ..
        } = self;
        let forms = &mut expansion.forms;
        if options.print_result
            && let Some(Toplevel::Expr(last)) = forms.last_mut()
        {
            *last = core::call(
                tables,
                expander,
                core::EMBEDDING,
                "print-result",
                vec![last.take()],
            );
        }
        let opening = match options {
            Options { web: true, .. } => Some((core::LOADER, "connect-loader")),
            Options { embedded: true, .. } => Some((core::EMBEDDING, "return-errors-to-host!")),
            _ => None,
        };
        if let Some((part, name)) = opening {
            forms.insert(
                0,
                Toplevel::Expr(core::call(tables, expander, part, name, Vec::new())),
            );
        }
        let place = core::nowhere(tables);
        let exports = expansion
            .exports
            .take()
            .or(options.embedded.then(Vec::new))?;
        let lambdas: FxHashMap<_, _> = (forms.iter())
            .filter_map(|form| match form {
                Toplevel::Define(global, Expr::Lambda(lambda)) => Some((*global, &**lambda)),
                _ => None,
            })
            .collect();
        let (described, mut values): (_, Vec<_>) = (exports.into_iter())
            .map(|(name, global)| {
                let signature = lambdas
                    .get(&global)
                    .and_then(|lambda| signature(tables, lambda));
                (Export { name, signature }, Expr::Global(global, place))
            })
            .unzip();
        if options.embedded {
            values.push(core::variable(
                tables,
                expander,
                "control",
                "reset-dynamic-state!",
            ));
        }
        forms.push(Toplevel::Expr(Expr::Prim(&MAKE_VECTOR, values, place)));
        Some(described)
    }

    /// Runs the backend, and tells whether the code can call on the compiler.
    fn generate(
        &mut self,
        forms: Vec<Toplevel>,
        mode: Mode,
    ) -> Result<((Backend, Output), bool), Failed> {
        let mut backend = Backend::new(settings(&self.options, mode));
        let sources = self.expander.sources().clone();
        let request = Request {
            locate: &|span| locate(&sources, span),
            addition: None,
            dump: self.options.dumps,
        };
        let mut library = WatchedLibrary {
            expander: &mut self.expander,
            reaches_eval: false,
        };
        let result = backend.compile(&mut self.tables, &mut library, forms, request);
        let reaches_eval = library.reaches_eval;
        match result {
            Ok(output) => Ok(((backend, output), reaches_eval)),
            Err(error) => Err(self.fail([too_large(&self.tables, error)])),
        }
    }

    fn link(
        &mut self,
        (backend, output): (Backend, Output),
        exports: Option<Vec<Export>>,
        mode: Mode,
    ) -> Compiled {
        let live = mode == Mode::Live;
        let linked = link::link(&output.unit, &link_options(&self.options, mode));
        if live {
            self.live = Some(Live::new(backend, &self.options, &linked));
        }
        let Linked {
            wasm,
            mut places,
            first_function,
            ..
        } = linked;
        if self.options.strip {
            places.clear();
        }
        let places = places
            .into_iter()
            .map(|(offset, place)| (offset, source_of(&self.tables, place)))
            .collect();
        let libraries = self.expander.imported_libraries();
        Compiled {
            wasm,
            exports,
            needs_compiler: live,
            libraries,
            dumps: output.dumps,
            places,
            first_function,
        }
    }
}

fn signature(tables: &Tables, lambda: &Lambda) -> Option<Signature> {
    let [clause] = &lambda.clauses[..] else {
        return None;
    };
    let required = clause
        .params
        .iter()
        .map(|&param| tables.name(tables.var_name(param)).to_owned())
        .collect();
    Some(Signature {
        required,
        rest: clause.rest.is_some(),
    })
}

pub(super) fn settings(options: &Options, mode: Mode) -> Settings {
    let &Options {
        optimize,
        strip,
        gc_stress,
        interruptible,
        ..
    } = options;
    Settings {
        optimize,
        strip,
        gc_stress,
        interruptible,
        mode,
    }
}

pub(super) fn link_options(options: &Options, mode: Mode) -> link::Options {
    link::Options {
        strip: options.strip,
        gc_stress: options.gc_stress,
        heap_limit: options.heap_limit(),
        mode,
    }
}

pub(super) fn locate(sources: &SourceMap, span: Span) -> Location<'_> {
    let start = sources.start(span);
    Location {
        file: sources.name(span.file),
        line: start.line,
        column: start.column,
    }
}

struct WatchedLibrary<'a> {
    expander: &'a mut Expander,
    reaches_eval: bool,
}

impl StandardLibrary for WatchedLibrary<'_> {
    fn definition(&mut self, tables: &mut Tables, global: GlobalId) -> Expr {
        self.reaches_eval |= tables.name(tables.global(global).name) == DOOR_TO_COMPILER;
        self.expander.definition(tables, global)
    }

    fn lookup(&mut self, tables: &mut Tables, library: &[&str], name: &str) -> Option<GlobalId> {
        self.expander.lookup(tables, library, name)
    }
}
