//! The files that are being loaded, a live script among them.

use rustc_hash::FxHashMap;
use schwa_runtime::layout::{FALSE, Value};

use super::{Evaluation, Evaluator, Refusal};
use crate::diagnostic::render;
use crate::expand::Forms;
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
        match self.expand_next(environment, &mut forms) {
            Ok(Some(work)) => {
                self.state.loads.unfinished.insert(number, forms);
                let work = self.prepare(work)?;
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
}
