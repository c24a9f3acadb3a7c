//! Where `load` looks for a file, and what is made of a top-level `load` before it runs.

use super::files::{folder_of, join};
use super::pass::{Pass, Step};
use super::scope::{Role, Variable};
use super::{Expander, Purpose};
use crate::ir::GlobalId;
use crate::syntax::{Datum, Site};

impl Expander {
    /// The paths to try, in order. Without a `loading` file, that is the program's own.
    pub fn load_candidates(&self, name: &str, loading: Option<&str>) -> Vec<String> {
        let beside = join(loading.map_or(&self.folders[0], folder_of), name);
        let mut paths = vec![name.to_owned(), beside];
        paths.dedup();
        paths
            .into_iter()
            .flat_map(|path| [path.clone(), path + ".scm"])
            .collect()
    }
}

impl Pass<'_> {
    /// For a top-level call of `operator`, gives the forms that take its place, if any do.
    #[inline(never)]
    pub fn scan_call(&mut self, operator: GlobalId, form: Datum) -> Step<Option<Vec<Datum>>> {
        if self.live || !self.is_evaluator(operator) {
            return Ok(None);
        }
        let is_load = self.tables.name(self.tables.global(operator).name) == "load";
        let operands = self.data.exactly(form).filter(|_| is_load);
        let name = operands
            .and_then(|[_, name]| self.string(name))
            .map(str::to_owned);
        match (self.here().role, operands, name) {
            (Role::Script, Some([head, _]), Some(name)) if self.script.purpose != Purpose::Run => {
                if let Some(forms) = self.loaded_forms(&name, form)? {
                    self.script.spliced.push(head);
                    return Ok(Some(forms));
                }
            }
            (Role::Program, Some(_), name) => {
                self.usage.loads_into_top_level = true;
                name.inspect(|name| self.preview_load(name, form));
            }
            _ => {}
        }
        self.script.has_evaluated |= self.here().role == Role::Script;
        Ok(None)
    }

    /// The path and contents of the file that a `load` of this name would find now.
    pub fn find_loaded(&mut self, name: &str, form: Datum) -> Option<(String, Vec<u8>)> {
        let paths = self.load_candidates(name, Some(self.sources.name(self.span(form).file)));
        paths
            .into_iter()
            .find_map(|path| self.host.read_file(&path).ok()?.map(|bytes| (path, bytes)))
    }

    /// `None` if the file is not there, or is being taken in already.
    fn loaded_forms(&mut self, name: &str, form: Datum) -> Step<Option<Vec<Datum>>> {
        let Some((path, bytes)) = self.find_loaded(name, form) else {
            return Ok(None);
        };
        let loader = self.span(form).file;
        let outer = |&file: &_| {
            self.script
                .loaders
                .iter()
                .find(|(loaded, _)| *loaded == file)
                .map(|&(_, loader)| loader)
        };
        if std::iter::successors(Some(loader), outer).any(|file| self.sources.name(file) == path) {
            return Ok(None);
        }
        self.spend(1024, form)?;
        let forms = self.read_source(&path, &bytes, false)?;
        let file = forms.first().map(|&first| self.span(first).file);
        self.script.loaders.extend(file.map(|file| (file, loader)));
        Ok(Some(forms))
    }

    /// A file that a program loads at its top level is expanded only when the `load` runs, but the
    /// rest of the program must know its macros and the imported names that it redefines. So if the
    /// file is there now, it is scanned for those. Its mistakes are left for the `load` to report.
    fn preview_load(&mut self, name: &str, form: Datum) {
        if !self.usage.previewed.insert(name.to_owned()) {
            return;
        }
        let errors = self.diagnostics.len();
        let items = self.nested(form, |pass| {
            let paths = pass.load_candidates(name, Some(pass.sources.name(pass.span(form).file)));
            let forms = pass.read_first(&paths, false, form)?.unwrap_or_default();
            let forms = pass.data.list(&forms, Datum::NULL, Site::default());
            Ok(pass.scan(forms))
        });
        self.diagnostics.truncate(errors);
        self.aborted = false;
        for item in items.unwrap_or_default() {
            let Some(variable @ Variable::Global(own)) = item.variable else {
                continue;
            };
            self.usage.assigned.insert(variable);
            self.tables.global_mut(own).open = true;
            self.keep_import_until_defined(own);
        }
    }
}
