//! `eval`, `load` and REPL entries: the compiler's side of `(schwa core eval)`.
//!
//! The compiler only ever answers with a unit, a pair of an entry procedure and its arguments, and
//! Scheme calls it. So no host frame lies beneath evaluated code, and continuations, conditions
//! and tail calls cross `eval` as they cross any call. A string in its place is an error message.

use rustc_hash::FxHashMap;
use schwa_runtime::layout::{FALSE, UNWIND, Value};

use super::heap::{Heap, Stopped};
use super::literals::{Arguments, Shape};
use super::live::{Compiler, Helper, Live};
use super::macros::{LiveHost, Transformers};
use super::{Failed, Halt, Instance, Session, copy};
use crate::diagnostic::Diagnostic;
use crate::expand::{Environment, Expander, Forms, Outcome};
use crate::ir::{Tables, Toplevel};

/// The requests, with their two operands.
mod request {
    /// A datum and an environment.
    pub const EVAL: u32 = 0;
    /// A list of import sets. The answer pairs the environment with a unit.
    pub const ENVIRONMENT: u32 = 1;
    pub const INTERACTION_ENVIRONMENT: u32 = 2;
    /// A file's name and bytes. The answer is its number.
    pub const OPEN: u32 = 3;
    /// That number and an environment. The answer is `#f` after the last form.
    pub const NEXT: u32 = 4;
}

/// A host's answer to any request when it has no session to ask, or the session is at work.
pub const BUSY: Value = schwa_runtime::layout::TRUE;

/// A shape is compiled with its literals this many times before one unit serves all its forms.
const SPECIALIZATIONS: u32 = 3;

#[derive(Default)]
pub struct Evaluation {
    /// The files being loaded, by number; `None` once finished.
    loads: Vec<Option<Forms>>,
    entry: Option<Forms>,
    entries: u32,
    transformers: Transformers,
    shapes: FxHashMap<Shape, Reuse>,
}

enum Reuse {
    Seen(u32),
    Entry(Value),
}

enum Refusal {
    Errors(Vec<Diagnostic>),
    Interrupted,
}

impl From<Diagnostic> for Refusal {
    fn from(error: Diagnostic) -> Refusal {
        Refusal::Errors(vec![error])
    }
}

impl From<Halt> for Refusal {
    fn from(halt: Halt) -> Refusal {
        Diagnostic::from(halt).into()
    }
}

impl From<Stopped> for Refusal {
    fn from(stopped: Stopped) -> Refusal {
        if let Stopped::Interrupted = stopped {
            Refusal::Interrupted
        } else {
            Halt::from(stopped).into()
        }
    }
}

fn live(live: &mut Option<Live>) -> Result<&mut Live, Halt> {
    live.as_mut()
        .ok_or_else(|| Halt("this program was not compiled for evaluation".to_owned()))
}

impl Session {
    /// Answers the module's import `schwa.host`, for an operation below 16.
    pub fn host_call(
        &mut self,
        instance: &mut dyn Instance,
        operation: u32,
        a: Value,
        b: Value,
    ) -> Value {
        let heap = &mut Heap(instance);
        match self.answer(heap, operation, a, b) {
            Ok(answer) => answer,
            Err(Refusal::Errors(errors)) => heap.string(&self.summarize(&errors)).unwrap_or(UNWIND),
            Err(Refusal::Interrupted) => UNWIND,
        }
    }

    /// Reads a REPL entry, whose forms [`Session::next_step`] then gives out.
    pub fn begin_entry(&mut self, text: &str) {
        self.evaluation.entries += 1;
        let name = format!("entry {}", self.evaluation.entries);
        let forms = self
            .expander
            .open_source(&mut self.tables, &name, text.as_bytes());
        self.evaluation.entry = forms.map_err(|errors| self.fail(errors)).ok();
    }

    /// Compiles the entry's next form into a procedure of no arguments, which runs it and prints
    /// its values. Call that procedure before anything else runs in the instance.
    pub fn next_step(&mut self, instance: &mut dyn Instance) -> Option<Result<Value, Failed>> {
        let Some(mut forms) = self.evaluation.entry.take() else {
            return self
                .diagnostics
                .iter()
                .any(Diagnostic::is_error)
                .then_some(Err(Failed));
        };
        let step = self.step(&mut Heap(instance), &mut forms).transpose()?;
        self.evaluation.entry = Some(forms);
        Some(step.map_err(|refusal| match refusal {
            Refusal::Errors(errors) => self.fail(errors),
            Refusal::Interrupted => self.fail([Halt::from(Stopped::Interrupted).into()]),
        }))
    }

    fn step(&mut self, heap: &mut Heap, forms: &mut Forms) -> Result<Option<Value>, Refusal> {
        let environment = self.expander.interaction_environment(&mut self.tables);
        let Some(entry) = self.compile_next(heap, environment, forms)? else {
            return Ok(None);
        };
        let make_step = self
            .with_compiler(|live, compiler| Ok(live.helper(compiler, heap, Helper::MakeStep)?))?;
        Ok(Some(heap.call(make_step, &[entry])?))
    }

    fn answer(
        &mut self,
        heap: &mut Heap,
        operation: u32,
        a: Value,
        b: Value,
    ) -> Result<Value, Refusal> {
        match operation {
            request::EVAL => self.eval(heap, a, Environment(b as u32)),
            request::ENVIRONMENT => {
                let sets = self.import(heap, a)?.root;
                let (environment, expansion) = self
                    .expand_live(heap, |expander, tables, host| {
                        expander.environment(tables, host, sets)
                    })?;
                let entry = if expansion.forms.is_empty() {
                    FALSE
                } else {
                    self.add(heap, expansion.forms)?
                };
                Ok(heap.cons(environment.0.into(), entry)?)
            }
            request::INTERACTION_ENVIRONMENT => Ok(self
                .expander
                .interaction_environment(&mut self.tables)
                .0
                .into()),
            request::OPEN => {
                let forms = self.expander.open_source(
                    &mut self.tables,
                    &heap.text(a),
                    &heap.contents(b, 1),
                );
                self.evaluation
                    .loads
                    .push(Some(forms.map_err(Refusal::Errors)?));
                Ok(self.evaluation.loads.len() as Value - 1)
            }
            request::NEXT => {
                let Some(mut forms) = self
                    .evaluation
                    .loads
                    .get_mut(a as usize)
                    .and_then(Option::take)
                else {
                    return Ok(FALSE);
                };
                let Some(entry) = self.compile_next(heap, Environment(b as u32), &mut forms)?
                else {
                    return Ok(FALSE);
                };
                self.evaluation.loads[a as usize] = Some(forms);
                Ok(heap.cons(entry, FALSE)?)
            }
            _ => Ok(BUSY),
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
        let mut arguments = Arguments::new(&mut self.tables, &imported);
        let value = arguments.value();
        let expansion = self.expand_live(heap, |expander, tables, host| {
            expander.expand_value(tables, host, environment, &value)
        });
        let originals = heap.take_all(held)?;

        let entry = self.compile_or_reuse(heap, &mut arguments, expansion?.forms)?;
        let symbols = &mut live(&mut self.live)?.symbols;
        let values =
            arguments
                .constants()
                .iter()
                .map(|&constant| match imported.indices.get(&constant) {
                    Some(&index) => Ok(originals[index]),
                    None => copy::export(heap, symbols, &mut self.tables, constant)
                        .map(|(value, _)| value),
                });
        let values = values.collect::<Result<Vec<_>, _>>()?;
        let vector = heap.vector(&values)?;
        Ok(heap.cons(entry, vector)?)
    }

    fn compile_or_reuse(
        &mut self,
        heap: &mut Heap,
        arguments: &mut Arguments,
        forms: Vec<Toplevel>,
    ) -> Result<Value, Refusal> {
        if arguments.is_reusable(&forms) {
            arguments.generic = true;
            let generic = arguments.pass_to(&mut self.compiler(), forms.clone());
            let shape = Shape::of(&generic[0]);
            match self.evaluation.shapes.get(&shape) {
                Some(&Reuse::Entry(entry)) => return Ok(entry),
                Some(Reuse::Seen(SPECIALIZATIONS)) => {
                    let entry = self.add(heap, generic)?;
                    self.evaluation.shapes.insert(shape, Reuse::Entry(entry));
                    return Ok(entry);
                }
                Some(Reuse::Seen(times)) => {
                    self.evaluation.shapes.insert(shape, Reuse::Seen(times + 1))
                }
                None => self.evaluation.shapes.insert(shape, Reuse::Seen(1)),
            };
            arguments.generic = false;
        }
        let forms = arguments.pass_to(&mut self.compiler(), forms);
        self.add(heap, forms)
    }

    fn compile_next(
        &mut self,
        heap: &mut Heap,
        environment: Environment,
        forms: &mut Forms,
    ) -> Result<Option<Value>, Refusal> {
        let expansion = self.expand_live(heap, |expander, tables, host| {
            expander
                .expand_next(tables, host, environment, forms)
                .transpose()
        })?;
        expansion
            .map(|expansion| self.add(heap, expansion.forms))
            .transpose()
    }

    fn expand_live<T>(
        &mut self,
        heap: &mut Heap,
        expand: impl FnOnce(&mut Expander, &mut Tables, &mut LiveHost) -> Outcome<T>,
    ) -> Result<T, Refusal> {
        let (platform, transformers) = (&*self.platform, &mut self.evaluation.transformers);
        let mut host = LiveHost {
            platform,
            live: live(&mut self.live)?,
            heap,
            transformers,
            interrupted: false,
        };
        let outcome = expand(&mut self.expander, &mut self.tables, &mut host);
        if host.interrupted {
            return Err(Refusal::Interrupted);
        }
        // A name that is unbound now may well be defined by the next form, so warnings are noise.
        outcome.map_err(|found| {
            Refusal::Errors(found.into_iter().filter(Diagnostic::is_error).collect())
        })
    }

    fn import(&mut self, heap: &mut Heap, value: Value) -> Result<copy::Imported, Halt> {
        copy::import(
            heap,
            &mut live(&mut self.live)?.symbols,
            &mut self.tables,
            value,
            Default::default(),
        )
    }

    fn compiler(&mut self) -> Compiler<'_> {
        Compiler {
            tables: &mut self.tables,
            library: &mut self.expander,
            sources: None,
        }
    }

    fn with_compiler<T>(
        &mut self,
        work: impl FnOnce(&mut Live, &mut Compiler) -> Result<T, Refusal>,
    ) -> Result<T, Refusal> {
        let sources = self.expander.sources().clone();
        let compiler = &mut Compiler {
            tables: &mut self.tables,
            library: &mut self.expander,
            sources: Some(&sources),
        };
        work(live(&mut self.live)?, compiler)
    }

    fn add(&mut self, heap: &mut Heap, forms: Vec<Toplevel>) -> Result<Value, Refusal> {
        self.with_compiler(|live, compiler| Ok(live.add(compiler, heap, forms)?))
    }

    /// The first error, on one line, as the message of a condition.
    fn summarize(&self, errors: &[Diagnostic]) -> String {
        let Some(error) = errors.first() else {
            return String::new();
        };
        let place = error
            .span()
            .filter(|span| !self.sources().text(span.file).is_empty())
            .map(|span| format!(" ({})", self.sources().describe(span)));
        let hints = error
            .hints
            .iter()
            .map(|hint| format!(". {}", hint.trim_end_matches('.')));
        [error.message.clone()]
            .into_iter()
            .chain(place)
            .chain(hints)
            .collect()
    }
}
