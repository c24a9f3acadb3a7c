//! What kind of source a file is, and the start and end of an expansion.

use std::rc::Rc;

use super::imports::{ImportSet, LibraryName};
use super::pass::{Pass, Step};
use super::scope::{Binding, History, Role, Variable};
use super::{Environment, Outcome, files};
use crate::diagnostic::Diagnostic;
use crate::ir::{Expr, GlobalId, GlobalKind, Stmt, Toplevel};
use crate::primitives::inline::{IS_EXACT_INTEGER, NOT};
use crate::syntax::{Datum, Identifier};

const PROCESS_CONTEXT: &[&str] = &["scheme", "process-context"];

/// How to take back a change to a lasting environment, should the expansion fail.
pub enum Undo {
    Definition(Environment, Identifier, Option<History>),
    Imports(Environment, Vec<Rc<ImportSet>>),
    Library(LibraryName),
}

impl Pass<'_> {
    pub fn run(mut self, expand: impl FnOnce(&mut Self) -> Step<()>) -> Outcome {
        let data_size = self.data.size();
        let result = expand(&mut self);
        let diagnostics = self.final_diagnostics();
        let failed = result.is_err() || diagnostics.iter().any(Diagnostic::is_error);
        while let Some(change) = self.undo.pop().filter(|_| failed) {
            self.take_back(change);
        }
        let kept = self.kept_data.max(data_size);
        self.data.truncate(kept);
        self.expansion.warnings = diagnostics;
        if failed {
            Err(self.expansion.warnings)
        } else {
            Ok(self.expansion)
        }
    }

    fn take_back(&mut self, change: Undo) {
        match change {
            Undo::Definition(environment, name, before) => {
                let definitions = &mut self.namespace_mut(environment).definitions;
                match before {
                    Some(history) => definitions.insert(name, history),
                    None => definitions.remove(&name),
                };
            }
            Undo::Imports(environment, imports) => {
                let namespace = self.namespace_mut(environment);
                namespace.imports = imports;
                namespace.imported.clear();
            }
            Undo::Library(name) => _ = self.libraries.remove(&name),
        }
    }

    pub fn program(&mut self, path: &str, source: &[u8]) -> Step<()> {
        self.folders = vec![files::folder_of(path).to_owned()];
        let forms = self.read_source(path, source, false)?;
        let first = forms
            .iter()
            .position(|&form| self.head_name(form) != Some("define-library"));
        let role = match first {
            Some(first) if self.imports_a_language(&forms[first..]) => Role::Program,
            _ => Role::Script,
        };
        let environment = self.interaction.unwrap_or_else(|| self.new_namespace(role));
        self.scope.environment = environment;
        self.here_mut().role = role;
        self.here_mut().imports = if role == Role::Script {
            vec![ImportSet::prelude()]
        } else {
            Vec::new()
        };
        self.here_mut().imported.clear();

        let result = if first.is_none() && !forms.is_empty() {
            self.library_file(&forms)
        } else {
            self.script(&forms)
        };
        if self.usage.loads_into_top_level || (role == Role::Script && self.usage.reaches_top_level)
        {
            self.interaction = Some(environment);
        }
        for opened in std::mem::take(&mut self.compile_time.finished) {
            if self.interaction == Some(opened)
                || (self.expansion.uses_eval && opened != environment)
            {
                self.open_up(opened);
            }
        }
        if self.interaction == Some(environment) {
            self.here_mut().role = Role::Interactive;
            self.here_mut()
                .imports
                .extend((role == Role::Program).then(ImportSet::prelude));
        }
        result
    }

    /// A file that starts by importing only extras, such as a SRFI, is still a script.
    fn imports_a_language(&self, forms: &[Datum]) -> bool {
        let imports = forms
            .iter()
            .take_while(|&&form| self.head_name(form) == Some("import"));
        imports
            .flat_map(|&form| self.data.iter(form).skip(1))
            .any(|set| {
                let innermost = std::iter::successors(Some(set), |&set| {
                    self.data
                        .iter(set)
                        .nth(1)
                        .filter(|&inner| self.data.pair(inner).is_some())
                });
                !matches!(
                    innermost.last().and_then(|name| self.head_name(name)),
                    Some("srfi" | "schwa" | "siod")
                )
            })
    }

    fn open_up(&mut self, environment: Environment) {
        let namespace = self.expander.namespace_mut(environment);
        namespace.open = true;
        let defined = namespace
            .definitions
            .values()
            .flatten()
            .filter_map(|(_, binding)| binding.global());
        for global in defined.chain(namespace.awaited.values().copied()) {
            self.tables.global_mut(global).open = true;
        }
    }

    fn script(&mut self, forms: &[Datum]) -> Step<()> {
        let mentioned = self.top_level(forms)?;
        let Some(&first) = forms.first() else {
            return Ok(());
        };
        let text = self.sources.text(self.span(first).file);
        if !text
            .strip_prefix("#!")
            .is_some_and(|line| line.starts_with(['/', ' ', '\t']))
        {
            return Ok(());
        }
        let name = self.tables.intern("main");
        let history = self.here().definitions.get(&name.into());
        match history.and_then(|history| history.last()?.1.global()) {
            // A script that calls `main` itself is not written for SRFI 22.
            Some(main) if !mentioned.contains(&main) => self.call_main(main, first),
            _ => Ok(()),
        }
    }

    /// SRFI 22: the result of `(main (command-line))` is the exit status.
    fn call_main(&mut self, main: GlobalId, at: Datum) -> Step<()> {
        let mut operands = Vec::new();
        if self.accepts(Variable::Global(main), 1) {
            operands.push(self.apply_standard(PROCESS_CONTEXT, "command-line", Vec::new(), at)?);
        }
        let callee = Expr::Global(main, self.place(at));
        let result = self.temporary("status");
        let call = self.apply(callee, operands, at);
        let is_status = self.apply_primitive(&IS_EXACT_INTEGER, vec![Expr::Local(result)], at);
        let is_false = self.apply_primitive(&NOT, vec![Expr::Local(result)], at);
        let arms = vec![
            (is_status, Expr::Local(result)),
            (is_false, Expr::boolean(false)),
        ];
        let status = Expr::If(arms, Box::new(Expr::boolean(true)));
        let exit = self.apply_standard(PROCESS_CONTEXT, "exit", vec![status], at)?;
        self.expansion.forms.push(Toplevel::Expr(Expr::block(
            vec![Stmt::Bind(result, call)],
            exit,
        )));
        Ok(())
    }

    fn library_file(&mut self, forms: &[Datum]) -> Step<()> {
        let names = forms
            .iter()
            .map(|&form| self.declare_library(form))
            .collect::<Step<Vec<_>>>()?;
        let mut last = self.scope.environment;
        for (name, &form) in names.iter().zip(forms) {
            // The libraries that `a/b.sld` imports are named from the folder above `a`.
            let path = self.sources.name(self.span(form).file);
            let root = path.strip_suffix(&name.path()).map(str::to_owned);
            let root = root
                .unwrap_or_else(|| files::folder_of(path).to_owned() + &"../".repeat(name.depth()));
            self.folders.push(root);
            last = self.user_library(name, form)?;
        }
        let mut exports = Vec::new();
        for name in self.exported_symbols(last) {
            let variable = self
                .exported(last, name)
                .and_then(|binding| self.as_variable(binding));
            let global = variable.and_then(|variable| Binding::Variable(variable).global());
            exports.extend(global.map(|global| (self.tables.name(name).to_owned(), global)));
        }
        exports.sort();
        self.expansion.exports = Some(exports);
        Ok(())
    }

    /// Notes whether code that mentions these variables can evaluate more code.
    pub fn note_eval(&mut self, references: &[GlobalId]) {
        for &global in references {
            let info = self.tables.global(global);
            if info.kind != GlobalKind::Standard {
                continue;
            }
            match self.tables.name(info.name) {
                "eval"
                | "load"
                | "interaction-environment"
                | "symbol-value"
                | "set-symbol-value!"
                | "symbol-bound?" => self.usage.reaches_top_level = true,
                "environment" | "scheme-report-environment" | "null-environment" => {}
                _ => continue,
            }
            self.expansion.uses_eval = true;
        }
    }
}
