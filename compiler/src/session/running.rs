//! Serving a running instance: its calls of `eval` and `load`, and the REPL's entries.

use schwa_runtime::layout::Value;

use super::heap::{Heap, Stopped};
use super::{Failed, Halt, Instance, Session, Watch};
use crate::diagnostic::Diagnostic;
use crate::eval::{BUSY, Entry, Evaluator, Refusal};
use crate::reference::{LazyReference, Reference};

impl Session {
    /// For the playground, before it compiles.
    #[doc(hidden)]
    pub fn watch(&mut self, watch: Watch) {
        self.watch = watch;
    }

    /// What a watched program means by a site's number, as JSON.
    #[doc(hidden)]
    pub fn site(&self, number: u32) -> Option<String> {
        let sites = &self.evaluation.as_ref()?.watcher.sites;
        sites.describe(number, self.sources())
    }

    /// Answers the module's import `schwa.host`, for an operation below 16.
    pub fn host_call(
        &mut self,
        instance: &mut dyn Instance,
        operation: u32,
        a: Value,
        b: Value,
    ) -> Value {
        let heap = &mut Heap(instance);
        self.evaluator(heap)
            .map_or(BUSY, |mut evaluator| evaluator.answer(operation, a, b))
    }

    /// Lets `,doc` and `,apropos` describe the standard names. Only a program that calls this links
    /// their documentation.
    pub fn offer_reference(&mut self) {
        let options = self.options.for_expander();
        let make = Box::new(move || Reference::new(&options));
        self.reference = Some(LazyReference::new(make));
    }

    /// Reads a REPL entry, whose forms [`Session::next_step`] then gives out.
    pub fn begin_entry(&mut self, text: &str) {
        self.entry_count += 1;
        let name = format!("entry {}", self.entry_count);
        let reference = self.reference.as_ref();
        let entry = Entry::read(&mut self.tables, &mut self.expander, reference, &name, text);
        self.entry = entry.map_err(|errors| self.fail(errors)).ok();
    }

    /// Makes the entry's next form a procedure of no arguments, which runs it and prints
    /// its values. Call that procedure before anything else runs in the instance.
    pub fn next_step(&mut self, instance: &mut dyn Instance) -> Option<Result<Value, Failed>> {
        let Some(mut entry) = self.entry.take() else {
            let has_errors = self.diagnostics.iter().any(Diagnostic::is_error);
            return has_errors.then_some(Err(Failed));
        };
        let step = match self.evaluator(&mut Heap(instance)) {
            Some(mut evaluator) => evaluator.step(&mut entry),
            None => Err(Halt("this program was not compiled for evaluation".to_owned()).into()),
        };
        let step = step.transpose()?;
        self.entry = Some(entry);
        Some(step.map_err(|refusal| match refusal {
            Refusal::Errors(errors) => self.fail(errors),
            Refusal::Interrupted => self.fail([Halt::from(Stopped::Interrupted).into()]),
        }))
    }

    fn evaluator<'a, 'h>(&'a mut self, heap: &'a mut Heap<'h>) -> Option<Evaluator<'a, 'h>> {
        Some(Evaluator {
            platform: &*self.platform,
            tables: &mut self.tables,
            expander: &mut self.expander,
            state: self.evaluation.as_mut()?,
            heap,
        })
    }
}
