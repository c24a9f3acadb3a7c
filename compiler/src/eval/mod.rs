//! `eval`, `load` and REPL entries: the compiler's side of `(schwa core eval)`.
//!
//! The compiler only ever answers with nodes, and Scheme interprets them. So no host frame lies
//! beneath evaluated code, and continuations, conditions and tail calls cross `eval` as they cross
//! any call.

mod entries;
mod environments;
mod loads;
mod refusal;
mod requests;
mod transformers;

use schwa_runtime::layout::Value;

pub use entries::Entry;
pub use refusal::Refusal;
pub use requests::BUSY;
pub use transformers::Transformers;

use crate::expand::{Environment, Expander, Forms, Outcome};
use crate::hooks;
use crate::interpret::encode::Encoder;
use crate::ir::{Expr, GlobalKind, Tables, Toplevel};
use crate::live::{Helper, Live};
use crate::marshal::export::Counterparts;
use crate::marshal::heap::Heap;
use crate::optimize::{letrec, reentry};
use crate::platform::{Halt, Platform};
use crate::promote::Promoter;
use crate::watch::Watcher;

/// Each expansion inside another takes native stack.
const MAX_EXPANSIONS: u32 = 100;

/// What evaluation in one instance remembers from one request to the next.
pub struct Evaluation {
    pub live: Live,
    pub watcher: Watcher,
    loads: loads::Loads,
    families: environments::Families,
    promoter: Promoter,
    /// The transformers that wait for an answer, the latest last.
    asking: Vec<transformers::Asking>,
    /// How many expansions are under way. Each but the first is for a transformer's `eval`.
    expansions: u32,
}

impl Evaluation {
    pub fn new(live: Live) -> Evaluation {
        Evaluation {
            live,
            watcher: Watcher::default(),
            loads: Default::default(),
            families: Default::default(),
            promoter: Promoter::default(),
            asking: Vec::new(),
            expansions: 0,
        }
    }
}

/// The parts of a session that evaluation works on.
pub struct Evaluator<'a, 'h> {
    pub platform: &'a dyn Platform,
    pub tables: &'a mut Tables,
    pub expander: &'a mut Expander,
    pub state: &'a mut Evaluation,
    pub heap: &'a mut Heap<'h>,
}

impl<'h> Evaluator<'_, 'h> {
    fn helper(&mut self, helper: Helper) -> Value {
        self.state.live.helper(self.tables, self.expander, helper)
    }

    /// Afterwards the compiler holds nothing of the work, but for what it has defined.
    fn transiently<T>(
        &mut self,
        work: impl FnOnce(&mut Self) -> Result<T, Refusal>,
    ) -> Result<T, Refusal> {
        let mark = self.tables.mark();
        let result = work(self);
        let mut handles = self.tables.release(mark);
        handles.extend(self.state.live.symbols.follow(self.tables));
        handles
            .into_iter()
            .try_for_each(|handle| self.heap.release(handle))?;
        result
    }

    /// `None` after the last form.
    fn expand_next(
        &mut self,
        environment: Environment,
        forms: &mut Forms,
    ) -> Result<Option<Vec<Toplevel>>, Refusal> {
        let expansion = self.expand(|expander, tables, host| {
            expander
                .expand_next(tables, host, environment, forms)
                .transpose()
        })?;
        Ok(expansion.map(|expansion| expansion.forms))
    }

    /// Calls the expander, with a host that runs transformers in the instance.
    fn expand<T>(
        &mut self,
        expand: impl FnOnce(&mut Expander, &mut Tables, &mut Transformers) -> Outcome<T>,
    ) -> Result<T, Refusal> {
        if self.state.expansions == MAX_EXPANSIONS {
            let message = format!("transformers call this more than {MAX_EXPANSIONS} levels deep");
            return Err(Halt(message).into());
        }
        self.expander
            .confirm_definitions(|global| self.state.live.value_of(self.heap, global).is_some());
        self.state.expansions += 1;
        let mut host = Transformers::new(self.platform, self.state, self.heap);
        let outcome = expand(self.expander, self.tables, &mut host);
        let interrupted = host.interrupted;
        self.state.expansions -= 1;
        if interrupted {
            return Err(Refusal::Interrupted);
        }
        outcome.map_err(Refusal::Errors)
    }

    /// Does what `encode` needs done first, which may move any value.
    fn prepare(&mut self, mut forms: Vec<Toplevel>) -> Result<Vec<Toplevel>, Refusal> {
        let live = &mut self.state.live;
        live.has_call_cc =
            live.has_call_cc || reentry::mentions_call_cc(self.tables, self.expander, &forms);
        let reentered = if live.has_call_cc {
            reentry::find(self.tables, self.expander, &mut live.callbacks, &forms)
        } else {
            Default::default()
        };
        for form in &mut forms {
            letrec::resolve_reentered(self.tables, form.value_mut(), &reentered);
        }
        self.install_mutable_variables(&forms)?;
        Ok(forms)
    }

    /// A standard variable that can be assigned has one word, which the library's own code shares.
    fn install_mutable_variables(&mut self, forms: &[Toplevel]) -> Result<(), Refusal> {
        let mut globals = Vec::new();
        forms
            .iter()
            .for_each(|form| form.value().collect_globals(&mut globals));
        for global in globals {
            let info = self.tables.global(global);
            if info.kind == GlobalKind::Standard
                && info.open
                && !self.state.live.is_installed(global)
            {
                let form = Toplevel::Expr(Expr::Global(global, hooks::nowhere(self.tables)));
                let entry =
                    self.state
                        .live
                        .add(self.tables, self.expander, self.heap, vec![form])?;
                self.heap.call(entry, &[])?;
            }
        }
        Ok(())
    }

    fn encode(&mut self, forms: &[Toplevel], originals: Counterparts) -> Result<Value, Refusal> {
        Ok(self.encoder(originals).forms(forms, true)?)
    }

    fn encoder(&mut self, originals: Counterparts) -> Encoder<'_, 'h> {
        Encoder::new(
            self.heap,
            &mut self.state.live,
            self.tables,
            self.expander,
            originals,
        )
    }
}
