//! Compiling a whole program: expansion, the backend, then the linker.

use super::interface::{Service, has_numeric_vectors};
use super::{Compiled, Export, Failed, Session};
use crate::backend::{Backend, Output, Request, Settings};
use crate::carried;
use crate::eval::Evaluation;
use crate::expand::{Expander, Expansion, Purpose};
use crate::hooks;
use crate::ir::{Expr, GlobalId, StandardLibrary, Tables, Toplevel};
use crate::link::{self, Linked, Mode};
use crate::live::{self, Live};
use crate::macro_host::ProgramHost;
use crate::options::Runner;
use crate::places::{locate, rejection};

/// The definition in `(schwa core compiler)` that every use of the compiler at run time goes through.
const DOOR_TO_COMPILER: &str = "compiler-waits?";

/// A program that has been through the backend.
struct Generated {
    backend: Backend,
    output: Output,
    mode: Mode,
    /// Whether the code can call on the compiler.
    reaches_eval: bool,
}

impl Session {
    /// Finds a program's errors and warnings without generating code.
    pub fn check(&mut self, path: &str, source: &[u8]) {
        _ = self.expand(path, source, Purpose::Build);
    }

    /// Compiles a program or library. `path` names it in messages and locates its neighbours.
    pub fn compile(&mut self, path: &str, source: &[u8]) -> Result<Compiled, Failed> {
        self.compile_for(path, source, Purpose::Run)
    }

    /// Like `compile`, for a module that is to run elsewhere: a script takes in the files that it
    /// loads by name at its top level, if it then needs no compiler.
    pub fn build(&mut self, path: &str, source: &[u8]) -> Result<Compiled, Failed> {
        self.compile_for(path, source, Purpose::Build)
    }

    fn compile_for(
        &mut self,
        path: &str,
        source: &[u8],
        purpose: Purpose,
    ) -> Result<Compiled, Failed> {
        let expansion = self.expand(path, source, purpose)?;
        let mut compiled = if expansion.must_be_live {
            self.compile_live_script(path, source)?
        } else {
            self.compile_expanded(path, source, expansion)?
        };
        self.add_interface(&mut compiled);
        if compiled.exports.is_some() {
            self.findings.text = String::from_utf8_lossy(source).into_owned();
        }
        if compiled.needs_compiler {
            carried::append(
                &mut compiled.wasm,
                &self.options,
                (path, source),
                &self.files,
            );
        }
        Ok(compiled)
    }

    pub(super) fn compile_expanded(
        &mut self,
        path: &str,
        source: &[u8],
        mut expansion: Expansion,
    ) -> Result<Compiled, Failed> {
        let exports = self.add_host_forms(&mut expansion);
        // Whether eval is reached shows only once the optimizer has run, and a program that does
        // reach it must be compiled differently.
        let spare = (expansion.uses_eval && !expansion.is_script).then(|| expansion.forms.clone());
        let mode = match self.options.runner() {
            Runner::Wasi if exports.is_none() => Mode::Program,
            _ => Mode::Embedded,
        };
        let generated = self.generate(expansion.forms, mode)?;
        match spare {
            _ if !generated.reaches_eval => Ok(self.link(generated, exports)),
            _ if expansion.is_script => self.compile_live_script(path, source),
            Some(forms) => self.compile_live(forms, exports),
            None => {
                // The standard library calls eval for it, which the expander could not foresee.
                *self = Session {
                    watch: self.watch,
                    ..Session::new(self.options.clone(), self.platform.clone())
                };
                self.compile_shared(path, source)
            }
        }
    }

    /// Compiles a program whose top level later REPL entries share.
    pub fn compile_interactive(&mut self, path: &str, source: &[u8]) -> Result<Compiled, Failed> {
        let mut compiled = self.compile_shared(path, source)?;
        self.add_interface(&mut compiled);
        Ok(compiled)
    }

    fn compile_shared(&mut self, path: &str, source: &[u8]) -> Result<Compiled, Failed> {
        self.expander.interaction_environment(&mut self.tables);
        let mut expansion = self.expand(path, source, Purpose::Interact)?;
        let is_stepped = self.watch.steps && expansion.exports.is_none();
        if expansion.is_script || expansion.must_be_live || is_stepped {
            let compiled = self.compile_live_script(path, source)?;
            self.evaluation.as_mut().ok_or(Failed)?.watcher.is_program = !expansion.is_script;
            return Ok(compiled);
        }
        let exports = self.add_host_forms(&mut expansion);
        self.compile_live(expansion.forms, exports)
    }

    /// The module holds nothing of the script, so a host's cache serves every script with one.
    fn compile_live_script(&mut self, path: &str, source: &[u8]) -> Result<Compiled, Failed> {
        let libraries = self.expander.imported_libraries();
        self.expander = self.expander.restart();
        self.tables = Tables::default();
        let run = hooks::call(
            &mut self.tables,
            &mut self.expander,
            hooks::EVAL,
            "run-script",
            Vec::new(),
        );
        // A REPL's host may start the instance before it serves requests.
        let forms = Vec::from_iter((!source.is_empty()).then_some(Toplevel::Expr(run)));
        let mut expansion = Expansion {
            forms,
            ..Expansion::default()
        };
        let exports = self.add_host_forms(&mut expansion);
        let compiled = self.compile_live(expansion.forms, exports)?;
        let mut host = ProgramHost::new(&*self.platform, &self.options, &mut self.files);
        let script = self
            .expander
            .open_script(&mut self.tables, &mut host, path, source);
        let script = script.map_err(|errors| self.fail(errors))?;
        self.evaluation.as_mut().ok_or(Failed)?.open_script(script);
        Ok(Compiled {
            libraries,
            ..compiled
        })
    }

    fn compile_live(
        &mut self,
        mut forms: Vec<Toplevel>,
        exports: Option<Vec<Export>>,
    ) -> Result<Compiled, Failed> {
        forms.insert(0, live::keep_helpers(&mut self.tables, &mut self.expander));
        let generated = self.generate(forms, Mode::Live)?;
        Ok(self.link(generated, exports))
    }

    pub(super) fn expand(
        &mut self,
        path: &str,
        source: &[u8],
        purpose: Purpose,
    ) -> Result<Expansion, Failed> {
        let mut host = ProgramHost::new(&*self.platform, &self.options, &mut self.files);
        let outcome =
            self.expander
                .expand_program(&mut self.tables, &mut host, path, source, purpose);
        let mut expansion = outcome.map_err(|errors| self.fail(errors))?;
        self.diagnostics.append(&mut expansion.warnings);
        Ok(expansion)
    }

    fn generate(&mut self, forms: Vec<Toplevel>, mode: Mode) -> Result<Generated, Failed> {
        let mut backend = Backend::new(Settings {
            is_paced: self.watch.is_paced && self.options.interruptible,
            ..self.options.for_backend(mode)
        });
        if self.options.web && !self.findings.definitions.is_empty() {
            backend.describe_exports();
        }
        let sources = self.expander.sources().clone();
        let request = Request {
            locate: &|span| locate(&sources, span),
            addition: None,
            dump: self.options.dumps,
        };
        let mut library = WatchedLibrary {
            expander: &mut self.expander,
            is_live: mode == Mode::Live,
            reaches_eval: false,
            services: Vec::new(),
        };
        let result = backend.compile(&mut self.tables, &mut library, forms, request);
        let reaches_eval = library.reaches_eval;
        self.findings.services = library.services;
        match result {
            Ok(output) => Ok(Generated {
                backend,
                output,
                mode,
                reaches_eval,
            }),
            Err(error) => Err(self.fail([rejection(&self.tables, error)])),
        }
    }

    fn link(&mut self, generated: Generated, exports: Option<Vec<Export>>) -> Compiled {
        let Generated {
            backend,
            output,
            mode,
            ..
        } = generated;
        let live = mode == Mode::Live;
        let libraries = self.expander.imported_libraries();
        let options = link::Options {
            takes_typed_arrays: has_numeric_vectors(&libraries),
            ..self.options.for_linker(mode)
        };
        let linked = link::link(&output.unit, &options);
        self.findings.inferred = output.exports;
        if live {
            let mut evaluation = Evaluation::new(Live::new(backend, &self.options, &linked));
            evaluation.watcher.watch = self.watch;
            self.evaluation = Some(evaluation);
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
            .map(|(offset, place)| (offset, self.tables.source_of(place)))
            .collect();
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

/// The standard library, noting whether the optimizer asks for `DOOR_TO_COMPILER` or a `Service`.
struct WatchedLibrary<'a> {
    expander: &'a mut Expander,
    is_live: bool,
    reaches_eval: bool,
    services: Vec<Service>,
}

impl StandardLibrary for WatchedLibrary<'_> {
    fn definition(&mut self, tables: &mut Tables, global: GlobalId) -> Expr {
        let name = tables.name(tables.global(global).name);
        self.services.extend(Service::behind(name));
        self.reaches_eval |= name == DOOR_TO_COMPILER;
        if self.reaches_eval && !self.is_live {
            // This module will be thrown away, so the rest of the library would be wasted on it.
            return Expr::VOID;
        }
        self.expander.definition(tables, global)
    }

    fn lookup(&mut self, tables: &mut Tables, library: &[&str], name: &str) -> Option<GlobalId> {
        self.expander.lookup(tables, library, name)
    }

    fn list_public_names(&mut self, tables: &mut Tables) {
        self.expander.list_public_names(tables);
    }
}
