//! `eval`, `load` and REPL entries: the compiler's side of `(schwa core eval)`.
//!
//! The compiler only ever answers with a unit, a pair of an entry procedure and its arguments, and
//! Scheme calls it. So no host frame lies beneath evaluated code, and continuations, conditions
//! and tail calls cross `eval` as they cross any call. A string in its place is an error message.

mod refusal;
mod requests;
mod reuse;
mod shape;

use rustc_hash::FxHashMap;
use schwa_runtime::layout::Value;

pub use refusal::Refusal;
pub use requests::BUSY;

use crate::diagnostic::Diagnostic;
use crate::expand::{Environment, Expander, Forms, Outcome};
use crate::ir::{Tables, Toplevel};
use crate::live::{Compiler, Helper, Live};
use crate::macro_host::{LiveHost, Transformers};
use crate::marshal::heap::Heap;
use crate::platform::{Halt, Platform};

/// What evaluation remembers from one request to the next.
#[derive(Default)]
pub struct Evaluation {
    /// The files being loaded, by number; `None` once finished.
    loads: Vec<Option<Forms>>,
    transformers: Transformers,
    shapes: FxHashMap<shape::Shape, reuse::Reuse>,
}

/// The parts of a session that evaluation works on.
pub struct Evaluator<'a> {
    pub platform: &'a dyn Platform,
    pub tables: &'a mut Tables,
    pub expander: &'a mut Expander,
    pub live: &'a mut Option<Live>,
    pub state: &'a mut Evaluation,
}

fn live(live: &mut Option<Live>) -> Result<&mut Live, Halt> {
    live.as_mut()
        .ok_or_else(|| Halt("this program was not compiled for evaluation".to_owned()))
}

impl Evaluator<'_> {
    /// Compiles the next of a REPL entry's forms into a procedure that runs it and prints its values.
    pub fn step(&mut self, heap: &mut Heap, forms: &mut Forms) -> Result<Option<Value>, Refusal> {
        let environment = self.interaction_environment();
        let Some(entry) = self.compile_next(heap, environment, forms)? else {
            return Ok(None);
        };
        let make_step = self
            .with_compiler(|live, compiler| Ok(live.helper(compiler, heap, Helper::MakeStep)?))?;
        Ok(Some(heap.call(make_step, &[entry])?))
    }

    fn interaction_environment(&mut self) -> Environment {
        self.expander.interaction_environment(self.tables)
    }

    /// The entry of a unit for the next form, or `None` after the last.
    fn compile_next(
        &mut self,
        heap: &mut Heap,
        environment: Environment,
        forms: &mut Forms,
    ) -> Result<Option<Value>, Refusal> {
        let expansion = self.expand(heap, |expander, tables, host| {
            expander
                .expand_next(tables, host, environment, forms)
                .transpose()
        })?;
        expansion
            .map(|expansion| self.add(heap, expansion.forms))
            .transpose()
    }

    /// Calls the expander, with a host that runs transformers in the instance.
    fn expand<T>(
        &mut self,
        heap: &mut Heap,
        expand: impl FnOnce(&mut Expander, &mut Tables, &mut LiveHost) -> Outcome<T>,
    ) -> Result<T, Refusal> {
        let mut host = LiveHost {
            platform: self.platform,
            live: live(self.live)?,
            heap,
            transformers: &mut self.state.transformers,
            interrupted: false,
        };
        let outcome = expand(self.expander, self.tables, &mut host);
        if host.interrupted {
            return Err(Refusal::Interrupted);
        }
        // A name that is unbound now may well be defined by the next form, so warnings are noise.
        outcome.map_err(|found| {
            Refusal::Errors(found.into_iter().filter(Diagnostic::is_error).collect())
        })
    }

    fn add(&mut self, heap: &mut Heap, forms: Vec<Toplevel>) -> Result<Value, Refusal> {
        self.with_compiler(|live, compiler| Ok(live.add(compiler, heap, forms)?))
    }

    fn with_compiler<T>(
        &mut self,
        work: impl FnOnce(&mut Live, &mut Compiler) -> Result<T, Refusal>,
    ) -> Result<T, Refusal> {
        let sources = self.expander.sources().clone();
        let compiler = &mut Compiler {
            tables: self.tables,
            library: self.expander,
            sources: Some(&sources),
        };
        work(live(self.live)?, compiler)
    }
}
