//! The expander's host: it reads files and runs `define-macro` transformers.
//!
//! While a program is expanded nothing of it runs yet, so its transformers get an instance of
//! their own. Those of `eval` and the REPL run in the program's instance and see its state.

use schwa_runtime::layout::{NULL, Value};

use super::carried::File;
use super::heap::{Heap, Stopped};
use super::literals::Arguments;
use super::live::{Compiler, Helper, Live};
use super::{Halt, Instance, Options, Platform, copy, core};
use crate::expand;
use crate::ir::{Const, Expr, GlobalId, StandardLibrary, Tables, Toplevel};

use rustc_hash::FxHashMap;

/// For each transformer, the entry of a unit that returns it.
pub type Transformers = FxHashMap<GlobalId, Value>;

pub struct LiveHost<'a, 'b> {
    pub platform: &'a dyn Platform,
    pub live: &'a mut Live,
    pub heap: &'a mut Heap<'b>,
    pub transformers: &'a mut Transformers,
    /// Whether the user stopped a transformer, which must stop its caller too.
    pub interrupted: bool,
}

impl LiveHost<'_, '_> {
    fn helper(&mut self, compiler: &mut Compiler, helper: Helper) -> Result<Value, Stopped> {
        self.live.helper(compiler, self.heap, helper)
    }

    fn add(&mut self, compiler: &mut Compiler, forms: Vec<Toplevel>) -> Result<Value, Halt> {
        self.live
            .add(compiler, self.heap, forms)
            .map_err(|error| Halt(error.message))
    }

    /// Applies a procedure to a list, with an error as the result `Err`. The helpers must be there.
    fn apply(
        &mut self,
        compiler: &mut Compiler,
        procedure: Value,
        arguments: Value,
    ) -> Result<Value, Stopped> {
        let guarded = self.helper(compiler, Helper::CallGuarded)?;
        let result = self.heap.call(guarded, &[procedure, arguments])?;
        self.heap
            .failure(result)
            .map_or(Ok(result), |failure| Err(Halt(failure.message).into()))
    }

    fn run(
        &mut self,
        compiler: &mut Compiler,
        forms: Vec<Toplevel>,
        arguments: &[Value],
    ) -> Result<(), Stopped> {
        let run_unit = self.helper(compiler, Helper::RunUnit)?;
        let (entry, arguments) = (self.add(compiler, forms)?, self.heap.vector(arguments)?);
        let unit = self.heap.cons(entry, arguments)?;
        let list = self.heap.cons(unit, NULL)?;
        self.apply(compiler, run_unit, list).map(drop)
    }

    fn transform(
        &mut self,
        compiler: &mut Compiler,
        global: GlobalId,
        arguments: Const,
    ) -> Result<copy::Imported, Stopped> {
        self.helper(compiler, Helper::CallGuarded)?;
        if !self.transformers.contains_key(&global) {
            let form = Toplevel::Expr(Expr::Global(global, core::nowhere(compiler.tables)));
            let entry = self.add(compiler, vec![form])?;
            self.transformers.insert(global, entry);
        }
        let transformer = self.apply(compiler, self.transformers[&global], NULL)?;
        let (arguments, copies) = copy::export(
            self.heap,
            &mut self.live.symbols,
            compiler.tables,
            arguments,
        )?;
        // The expander knows the source places of the operands by their objects, which may move.
        let (values, ids): (Vec<_>, Vec<_>) = copies.into_iter().unzip();
        let held = self.heap.hold_all(&values)?;
        let result = self.apply(compiler, transformer, arguments);
        let copies = self.heap.take_all(held)?.into_iter().zip(ids).collect();
        Ok(copy::import(
            self.heap,
            &mut self.live.symbols,
            compiler.tables,
            result?,
            copies,
        )?)
    }

    /// Puts each object without a written form in a variable of its own.
    fn name_opaque(
        &mut self,
        compiler: &mut Compiler,
        imported: copy::Imported,
    ) -> Result<expand::Value, Stopped> {
        let mut arguments = Arguments::new(compiler.tables, &imported);
        let value = arguments.value();
        if !value.opaque.is_empty() {
            let forms = arguments.pass_to(compiler, Vec::new());
            let originals: Vec<_> = arguments
                .constants()
                .iter()
                .map(|copy| imported.originals[imported.indices[copy]])
                .collect();
            self.run(compiler, forms, &originals)?;
        }
        Ok(value)
    }

    fn explain(&mut self, stopped: Stopped) -> String {
        self.interrupted |= matches!(stopped, Stopped::Interrupted);
        Halt::from(stopped).0
    }
}

impl expand::Host for LiveHost<'_, '_> {
    fn read_file(&mut self, path: &str) -> Result<Option<Vec<u8>>, String> {
        self.platform.read(path)
    }

    fn define_for_macros(
        &mut self,
        tables: &mut Tables,
        library: &mut dyn StandardLibrary,
        forms: Vec<Toplevel>,
    ) -> Result<(), String> {
        self.run(
            &mut Compiler {
                tables,
                library,
                sources: None,
            },
            forms,
            &[],
        )
        .map_err(|stopped| self.explain(stopped))
    }

    fn call_macro(
        &mut self,
        tables: &mut Tables,
        library: &mut dyn StandardLibrary,
        transformer: GlobalId,
        arguments: Const,
    ) -> Result<expand::Value, String> {
        let compiler = &mut Compiler {
            tables,
            library,
            sources: None,
        };
        self.transform(compiler, transformer, arguments)
            .and_then(|imported| self.name_opaque(compiler, imported))
            .map_err(|stopped| self.explain(stopped))
    }
}

pub struct ProgramHost<'a> {
    platform: &'a dyn Platform,
    options: &'a Options,
    files: &'a mut Vec<File>,
    scratch: Option<(Live, Box<dyn Instance>)>,
    transformers: Transformers,
}

impl<'a> ProgramHost<'a> {
    /// Adds each file that it reads to `files`.
    pub fn new(
        platform: &'a dyn Platform,
        options: &'a Options,
        files: &'a mut Vec<File>,
    ) -> ProgramHost<'a> {
        ProgramHost {
            platform,
            options,
            files,
            scratch: None,
            transformers: Transformers::default(),
        }
    }

    fn in_scratch<T>(
        &mut self,
        compiler: &mut Compiler,
        work: impl FnOnce(&mut LiveHost, &mut Compiler) -> Result<T, Stopped>,
    ) -> Result<T, String> {
        let (live, instance) = match &mut self.scratch {
            Some(scratch) => scratch,
            empty => empty.insert(
                Live::start_empty(compiler, self.options, self.platform).map_err(|halt| halt.0)?,
            ),
        };
        let (platform, transformers, heap) = (
            self.platform,
            &mut self.transformers,
            &mut Heap(&mut **instance),
        );
        let result = work(
            &mut LiveHost {
                platform,
                live,
                heap,
                transformers,
                interrupted: false,
            },
            compiler,
        );
        _ = heap.0.call("flush", None);
        result.map_err(|stopped| Halt::from(stopped).0)
    }
}

impl expand::Host for ProgramHost<'_> {
    fn read_file(&mut self, path: &str) -> Result<Option<Vec<u8>>, String> {
        let contents = self.platform.read(path)?;
        self.files
            .extend(contents.clone().map(|contents| (path.to_owned(), contents)));
        Ok(contents)
    }

    fn define_for_macros(
        &mut self,
        tables: &mut Tables,
        library: &mut dyn StandardLibrary,
        forms: Vec<Toplevel>,
    ) -> Result<(), String> {
        self.in_scratch(
            &mut Compiler {
                tables,
                library,
                sources: None,
            },
            |host, compiler| host.run(compiler, forms, &[]),
        )
    }

    fn call_macro(
        &mut self,
        tables: &mut Tables,
        library: &mut dyn StandardLibrary,
        transformer: GlobalId,
        arguments: Const,
    ) -> Result<expand::Value, String> {
        let imported = self.in_scratch(
            &mut Compiler {
                tables,
                library,
                sources: None,
            },
            |host, compiler| host.transform(compiler, transformer, arguments),
        )?;
        if imported.opaque.is_empty() {
            Ok(expand::Value {
                root: imported.root,
                opaque: Vec::new(),
            })
        } else {
            Err("its result holds a procedure or a record, which cannot be part of a compiled program"
                .to_owned())
        }
    }
}
