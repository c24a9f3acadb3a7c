//! Answers the requests that `(schwa core eval)` makes through the import `schwa.host`.

use schwa_runtime::layout::{FALSE, UNWIND, Value};
use schwa_runtime::protocol::operation;

use super::refusal::{Refusal, summarize};
use super::{Evaluator, live};
use crate::expand::Environment;
use crate::live::literals::Arguments;
use crate::marshal::copy::{self, Imported};
use crate::marshal::heap::Heap;
use crate::platform::Halt;

/// A host's answer to any request when it has no session to ask, or the session is at work.
pub const BUSY: Value = schwa_runtime::layout::TRUE;

impl Evaluator<'_> {
    /// The answer to a request: its result, an error message, or `UNWIND` to stop the program.
    pub fn answer(&mut self, heap: &mut Heap, request: u32, a: Value, b: Value) -> Value {
        let answer = match request {
            operation::EVAL => self.eval(heap, a, Environment(b as u32)),
            operation::ENVIRONMENT => self.new_environment(heap, a),
            operation::INTERACTION_ENVIRONMENT => Ok(self.interaction_environment().0.into()),
            operation::OPEN => self.open_load(heap, a, b),
            operation::NEXT => self.continue_load(heap, a as usize, Environment(b as u32)),
            _ => Ok(BUSY),
        };
        match answer {
            Ok(answer) => answer,
            Err(Refusal::Errors(errors)) => {
                let message = summarize(&errors, self.expander.sources());
                heap.string(&message).unwrap_or(UNWIND)
            }
            Err(Refusal::Interrupted) => UNWIND,
        }
    }

    fn eval(
        &mut self,
        heap: &mut Heap,
        datum: Value,
        environment: Environment,
    ) -> Result<Value, Refusal> {
        let imported = self.import(heap, datum)?;
        // A transformer may run, and move the originals.
        let held = heap.hold_all(&imported.originals)?;
        let mut arguments = Arguments::new(self.tables, &imported);
        let value = arguments.value();
        let expansion = self.expand(heap, |expander, tables, host| {
            expander.expand_value(tables, host, environment, &value)
        });
        let originals = heap.take_all(held)?;

        let entry = self.compile_or_reuse(heap, &mut arguments, expansion?.forms)?;
        let symbols = &mut live(self.live)?.symbols;
        let mut values = Vec::new();
        for &constant in arguments.constants() {
            values.push(match imported.indices.get(&constant) {
                Some(&index) => originals[index],
                None => copy::export(heap, symbols, self.tables, constant)?.0,
            });
        }
        let vector = heap.vector(&values)?;
        Ok(heap.cons(entry, vector)?)
    }

    fn new_environment(&mut self, heap: &mut Heap, import_sets: Value) -> Result<Value, Refusal> {
        let sets = self.import(heap, import_sets)?.root;
        let (environment, expansion) = self.expand(heap, |expander, tables, host| {
            expander.environment(tables, host, sets)
        })?;
        let entry = if expansion.forms.is_empty() {
            FALSE
        } else {
            self.add(heap, expansion.forms)?
        };
        Ok(heap.cons(environment.0.into(), entry)?)
    }

    fn open_load(&mut self, heap: &mut Heap, name: Value, bytes: Value) -> Result<Value, Refusal> {
        let name = heap.text(name);
        let source = heap.contents(bytes, 1);
        let forms = self.expander.open_source(self.tables, &name, &source);
        let number = self.state.loads.len();
        self.state.loads.push(Some(forms.map_err(Refusal::Errors)?));
        Ok(number as Value)
    }

    fn continue_load(
        &mut self,
        heap: &mut Heap,
        number: usize,
        environment: Environment,
    ) -> Result<Value, Refusal> {
        let Some(mut forms) = self.state.loads.get_mut(number).and_then(Option::take) else {
            return Ok(FALSE);
        };
        let Some(entry) = self.compile_next(heap, environment, &mut forms)? else {
            return Ok(FALSE);
        };
        self.state.loads[number] = Some(forms);
        Ok(heap.cons(entry, FALSE)?)
    }

    fn import(&mut self, heap: &mut Heap, value: Value) -> Result<Imported, Halt> {
        let symbols = &mut live(self.live)?.symbols;
        copy::import(heap, symbols, self.tables, value, Default::default())
    }
}
