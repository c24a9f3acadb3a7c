//! Runs transformers in an instance that is already live.

use rustc_hash::FxHashMap;
use schwa_runtime::layout::{NULL, Value};

use crate::ir::{Const, Expr, GlobalId, StandardLibrary, Tables, Toplevel};
use crate::live::literals::Arguments;
use crate::live::{Compiler, Helper, Live};
use crate::marshal::copy;
use crate::marshal::heap::{Heap, Stopped};
use crate::platform::{Halt, Platform};
use crate::{expand, hooks};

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

    /// Applies a procedure to a list, and gives an uncaught error as `Err`. The caller must have
    /// asked for a helper already, since the first request may move both values.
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

    /// Compiles `forms` and runs them, with `arguments` as their literals.
    pub(super) fn run(
        &mut self,
        compiler: &mut Compiler,
        forms: Vec<Toplevel>,
        arguments: &[Value],
    ) -> Result<(), Stopped> {
        let run_unit = self.helper(compiler, Helper::RunUnit)?;
        let entry = self.add(compiler, forms)?;
        let arguments = self.heap.vector(arguments)?;
        let unit = self.heap.cons(entry, arguments)?;
        let list = self.heap.cons(unit, NULL)?;
        self.apply(compiler, run_unit, list).map(drop)
    }

    /// Applies the transformer in `global` to a copy of `arguments`, and copies its result back.
    pub(super) fn transform(
        &mut self,
        compiler: &mut Compiler,
        global: GlobalId,
        arguments: Const,
    ) -> Result<copy::Imported, Stopped> {
        self.helper(compiler, Helper::CallGuarded)?;
        if !self.transformers.contains_key(&global) {
            let form = Toplevel::Expr(Expr::Global(global, hooks::nowhere(compiler.tables)));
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
        let compiler = &mut Compiler::without_sources(tables, library);
        self.run(compiler, forms, &[])
            .map_err(|stopped| self.explain(stopped))
    }

    fn call_macro(
        &mut self,
        tables: &mut Tables,
        library: &mut dyn StandardLibrary,
        transformer: GlobalId,
        arguments: Const,
    ) -> Result<expand::Value, String> {
        let compiler = &mut Compiler::without_sources(tables, library);
        self.transform(compiler, transformer, arguments)
            .and_then(|imported| self.name_opaque(compiler, imported))
            .map_err(|stopped| self.explain(stopped))
    }
}
