//! The files that are being loaded, a live script among them.

use rustc_hash::FxHashMap;
use schwa_runtime::layout::{FALSE, Value};

use super::{Evaluation, Evaluator, Refusal};
use crate::diagnostic::render;
use crate::expand::{Environment, Forms, Marks};
use crate::ir::Toplevel;
use crate::marshal::export::Counterparts;

/// The number that `run-script` asks for.
const SCRIPT: Value = 0;

#[derive(Default)]
pub struct Loads {
    /// The forms that have not been started. A continuation may ask for a file that has ended.
    unfinished: FxHashMap<Value, Forms>,
    count: Value,
}

impl Evaluation {
    pub fn open_script(&mut self, forms: Forms) {
        self.loads.unfinished.insert(SCRIPT, forms);
    }
}

impl Evaluator<'_, '_> {
    pub(super) fn load_candidates(
        &mut self,
        name: Value,
        loading: Value,
    ) -> Result<Value, Refusal> {
        let loading = (loading != FALSE).then(|| self.heap.text(loading));
        let paths = self
            .expander
            .load_candidates(&self.heap.text(name), loading.as_deref());
        let paths: Result<Vec<_>, _> = paths.iter().map(|path| self.heap.string(path)).collect();
        Ok(self.heap.list(&paths?)?)
    }

    pub(super) fn open_load(&mut self, name: Value, bytes: Value) -> Result<Value, Refusal> {
        let name = self.heap.text(name);
        let source = self.heap.contents(bytes, 1);
        let mut forms = self
            .expander
            .open_source(self.tables, &name, &source)
            .map_err(Refusal::Errors)?;
        forms.are_loaded = true;
        let loads = &mut self.state.loads;
        loads.count += 1;
        loads.unfinished.insert(loads.count, forms);
        Ok(loads.count)
    }

    pub(super) fn continue_load(
        &mut self,
        number: Value,
        specifier: Value,
    ) -> Result<Value, Refusal> {
        let Some(mut forms) = self.state.loads.unfinished.remove(&number) else {
            return Ok(FALSE);
        };
        let environment = self.own_environment(specifier);
        let work = if number == SCRIPT {
            self.next_of_script(environment, &mut forms)
        } else {
            self.next_prepared(environment, &mut forms)
        };
        match work {
            Ok(Some(work)) => {
                self.state.loads.unfinished.insert(number, forms);
                // Backtraces then show the form.
                Ok(self.encoder(Counterparts::default()).forms(&work, false)?)
            }
            Ok(None) => Ok(FALSE),
            Err(Refusal::Errors(errors)) if number == SCRIPT => {
                Ok(self
                    .heap
                    .string(&render(&errors, self.expander.sources(), false))?)
            }
            Err(refusal) => Err(refusal),
        }
    }

    fn next_prepared(
        &mut self,
        environment: Environment,
        forms: &mut Forms,
    ) -> Result<Option<Vec<Toplevel>>, Refusal> {
        let work = self.expand_next(environment, forms)?;
        work.map(|work| self.prepare(work)).transpose()
    }

    /// The script's next form, with what its host wants to see of it.
    fn next_of_script(
        &mut self,
        environment: Environment,
        forms: &mut Forms,
    ) -> Result<Option<Vec<Toplevel>>, Refusal> {
        let Some(span) = forms.next_span(self.expander) else {
            return self.next_prepared(environment, forms);
        };
        let is_header = forms.is_at_header();
        let steps = self.state.watcher.watch.steps;
        self.expander.marks = steps.then(|| Marks::new(span.file));
        let work = self.next_prepared(environment, forms);
        let marks = self.expander.marks.take();
        let Some(mut work) = work? else {
            return Ok(None);
        };
        let watcher = &mut self.state.watcher;
        watcher.drop_printing(self.tables, self.expander, &mut work);
        if let Some(marks) = marks {
            watcher.add_steps(self.tables, self.expander, marks, &mut work, span);
        }
        if !is_header {
            watcher.show_value(self.tables, self.expander, &mut work, Some(span));
        }
        Ok(Some(work))
    }
}
