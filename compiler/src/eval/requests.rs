//! Answers the requests that `(schwa core compiler)` makes through the import `schwa.host`.

use schwa_runtime::layout::{FALSE, UNWIND, Value};
use schwa_runtime::protocol::{operation, unit};

use super::Evaluator;
use super::refusal::{Refusal, summarize};
use crate::hooks;
use crate::interpret::decode::Code;
use crate::ir::{Expr, Toplevel};
use crate::lower::{arity_message, early_use};
use crate::marshal::export::Counterparts;
use crate::primitives::inline::MAKE_VECTOR;

/// A host's answer to any request when it has no session to ask, or the session is at work.
pub const BUSY: Value = schwa_runtime::layout::TRUE;

impl Evaluator<'_, '_> {
    /// The answer to a request: its result, an error message, or `UNWIND` to stop the program.
    pub fn answer(&mut self, request: u32, a: Value, b: Value) -> Value {
        match self.transiently(|this| this.carry_out(request, a, b)) {
            Ok(answer) => answer,
            Err(Refusal::Errors(errors)) => {
                let message = summarize(&errors, self.expander.sources());
                self.heap.string(&message).unwrap_or(UNWIND)
            }
            Err(Refusal::Interrupted) => UNWIND,
        }
    }

    fn carry_out(&mut self, request: u32, a: Value, b: Value) -> Result<Value, Refusal> {
        let live = &mut self.state.live;
        match request {
            operation::EVAL => self.eval(a, b),
            operation::ENVIRONMENT => self.new_environment(a),
            operation::INTERACTION_ENVIRONMENT => {
                Ok(self.expander.interaction_environment(self.tables).0.into())
            }
            operation::LOAD_CANDIDATES => self.load_candidates(a, b),
            operation::OPEN => self.open_load(a, b),
            operation::NEXT => self.continue_load(a, b),
            operation::LINK => self.link(),
            operation::EXPLAIN_UNBOUND => {
                let global = live.variable_at(a as u32);
                let name = self.tables.name(self.tables.global(global).name).to_owned();
                let message = self.expander.explain_unbound(self.tables, global);
                Ok(self
                    .heap
                    .string(&message.unwrap_or_else(|| early_use(&name)))?)
            }
            operation::EXPLAIN_EARLY_USE => {
                let name = self.heap.symbol_name(a)?;
                Ok(self.heap.string(&early_use(&name))?)
            }
            operation::EXPLAIN_COUNT => {
                let message = arity_message(Code::of(self.heap, a).arities());
                Ok(self.heap.string(&message)?)
            }
            operation::REDEFINE => {
                live.redefine(self.heap, live.variable_at(a as u32));
                Ok(FALSE)
            }
            operation::PROMOTE => {
                Ok(self
                    .state
                    .promoter
                    .promote(self.heap, live, self.tables, self.expander, a))
            }
            operation::RESUME => {
                let number = self.heap.slot(a, unit::NUMBER) as usize;
                let rest = self.state.promoter.resumption(self.tables, number, b);
                self.encode(&[Toplevel::Expr(rest)], Counterparts::default())
            }
            _ => Ok(BUSY),
        }
    }

    /// Compiles, as one unit, all the standard procedures that code has mentioned and the instance lacks.
    fn link(&mut self) -> Result<Value, Refusal> {
        let unlinked = self.state.live.unlinked(self.heap);
        if unlinked.is_empty() {
            return Ok(FALSE);
        }
        let nowhere = hooks::nowhere(self.tables);
        let values = unlinked
            .iter()
            .map(|&(_, standard)| Expr::Global(standard, nowhere));
        let form = Toplevel::Expr(Expr::Prim(&MAKE_VECTOR, values.collect(), nowhere));
        let entry = self
            .state
            .live
            .add(self.tables, self.expander, self.heap, vec![form])?;
        let words: Vec<_> = unlinked.iter().map(|&(word, _)| word.into()).collect();
        let words = self.heap.vector(&words)?;
        Ok(self.heap.cons(entry, words)?)
    }
}
