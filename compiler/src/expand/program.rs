//! What kind of source a file is, and the start and end of an expansion.

use std::rc::Rc;

use super::imports::ImportSet;
use super::library_names::LibraryName;
use super::pass::{Pass, Step};
use super::scope::{Binding, History, Role};
use super::{Environment, Outcome, Purpose, files};
use crate::diagnostic::Diagnostic;
use crate::syntax::{Datum, Identifier};

/// How to take back a change to a lasting environment, should the expansion fail.
pub enum Undo {
    Definition(Environment, Identifier, Option<History>),
    Imports(Environment, Vec<Rc<ImportSet>>),
    Library(LibraryName),
}

#[derive(Clone, Copy, Default)]
pub struct Sizes {
    data: usize,
    wraps: usize,
    splices: usize,
    macros: usize,
}

impl Pass<'_> {
    pub fn run(mut self, expand: impl FnOnce(&mut Self) -> Step<()>) -> Outcome {
        let before = self.sizes();
        let result = expand(&mut self);
        let diagnostics = self.final_diagnostics();
        let failed = result.is_err() || diagnostics.iter().any(Diagnostic::is_error);
        while let Some(change) = self.undo.pop().filter(|_| failed || self.is_trial) {
            self.take_back(change);
        }
        let kept = self.kept;
        self.data.truncate(kept.data.max(before.data));
        self.wraps.truncate(kept.wraps.max(before.wraps));
        self.splices.truncate(kept.splices.max(before.splices));
        self.macros.truncate(kept.macros.max(before.macros));
        self.expansion.warnings = diagnostics;
        if failed {
            Err(self.expansion.warnings)
        } else {
            Ok(self.expansion)
        }
    }

    fn sizes(&self) -> Sizes {
        Sizes {
            data: self.data.size(),
            wraps: self.wraps.size(),
            splices: self.splices.len(),
            macros: self.macros.len(),
        }
    }

    /// Keeps the data made so far, because something that lasts refers to it.
    pub fn keep_data(&mut self) {
        self.kept = self.sizes();
        self.tables.keep_constants();
    }

    pub fn is_lasting_macro(&self, index: u32) -> bool {
        (index as usize) < self.kept.macros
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

    pub fn program(&mut self, path: &str, source: &[u8], purpose: Purpose) -> Step<()> {
        self.folders = vec![files::folder_of(path).to_owned()];
        self.script.purpose = purpose;
        self.script.first_datum = self.data.size();
        let forms = self.read_source(path, source, false)?;
        let first = forms.iter().position(|&form| !self.is_library_form(form));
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
        } else if role == Role::Script {
            return self.whole_script(&forms);
        } else {
            let result = self.top_level_with_main(&forms);
            if self.expansion.must_be_live {
                self.leave_to_live_run();
                return Ok(());
            }
            result
        };
        if self.usage.loads_into_top_level {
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

    fn library_file(&mut self, forms: &[Datum]) -> Step<()> {
        let names = forms
            .iter()
            .map(|&form| self.declare_library(form))
            .collect::<Step<Vec<_>>>()?;
        let mut last = self.scope.environment;
        for (name, &form) in names.iter().zip(forms) {
            // The libraries that `a/b.sld` imports are named from the folder above `a`.
            let path = self.sources.name(self.span(form).file);
            let root = name.paths().iter().find_map(|own| path.strip_suffix(own));
            let root = root.map(str::to_owned);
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
}
