//! Serving a running instance: its calls of `eval` and `load`, and the REPL's entries.

use schwa_runtime::layout::Value;

use super::heap::{Heap, Stopped};
use super::{Failed, Halt, Instance, Session};
use crate::diagnostic::Diagnostic;
use crate::eval::{Evaluator, Refusal};

impl Session {
    /// Answers the module's import `schwa.host`, for an operation below 16.
    pub fn host_call(
        &mut self,
        instance: &mut dyn Instance,
        operation: u32,
        a: Value,
        b: Value,
    ) -> Value {
        self.evaluator()
            .answer(&mut Heap(instance), operation, a, b)
    }

    /// Reads a REPL entry, whose forms [`Session::next_step`] then gives out.
    pub fn begin_entry(&mut self, text: &str) {
        self.entry_count += 1;
        let name = format!("entry {}", self.entry_count);
        let forms = self
            .expander
            .open_source(&mut self.tables, &name, text.as_bytes());
        self.entry = forms.map_err(|errors| self.fail(errors)).ok();
    }

    /// Compiles the entry's next form into a procedure of no arguments, which runs it and prints
    /// its values. Call that procedure before anything else runs in the instance.
    pub fn next_step(&mut self, instance: &mut dyn Instance) -> Option<Result<Value, Failed>> {
        let Some(mut forms) = self.entry.take() else {
            let has_errors = self.diagnostics.iter().any(Diagnostic::is_error);
            return has_errors.then_some(Err(Failed));
        };
        let step = self.evaluator().step(&mut Heap(instance), &mut forms);
        let step = step.transpose()?;
        self.entry = Some(forms);
        Some(step.map_err(|refusal| match refusal {
            Refusal::Errors(errors) => self.fail(errors),
            Refusal::Interrupted => self.fail([Halt::from(Stopped::Interrupted).into()]),
        }))
    }

    fn evaluator(&mut self) -> Evaluator<'_> {
        Evaluator {
            platform: &*self.platform,
            tables: &mut self.tables,
            expander: &mut self.expander,
            live: &mut self.live,
            state: &mut self.evaluation,
        }
    }
}
