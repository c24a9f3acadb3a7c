//! The second tier: compiles an interpreted procedure that has become hot.
//!
//! `gather` reads the procedure and its neighbours back from the heap, and notes what the top-level
//! variables that they use hold now. `assumptions` builds those values in, which lets the optimizer
//! treat the unit as it would a closed program. A redefinition then marks the unit as stale. Only
//! code that the unit does not know can redefine anything, so `checkpoints` tests the mark where
//! such code may have run, and has the interpreter finish whatever is in progress.
//!
//! ```text
//! (lambda (f x)                 (lambda (f x)
//!   (f)                   =>      (if (stale?) (demote and call again)
//!   (abs x))                          (begin (f)
//!                                            (if (stale?) (interpret `(abs x)`)
//!                                                (if (< x 0) (- x) x)))))
//! ```
//!
//! A unit is a `lambda` over its vector of literals, so it keeps nothing alive once its closures die.

mod assumptions;
mod checkpoints;
mod gather;
mod redefinitions;
mod resume;

use rustc_hash::FxHashSet;
use schwa_runtime::layout::{NULL, Value};
use schwa_runtime::protocol::{forwarder, lambda, unit};

use crate::diagnostic::Diagnostic;
use crate::expand::Expander;
use crate::hooks;
use crate::interpret::decode::{Code, Decoder};
use crate::interpret::{self, USUAL_PATIENCE};
use crate::ir::{Expr, Tables, Toplevel};
use crate::live::Live;
use crate::marshal::heap::Heap;
use checkpoints::Checkpoints;
use gather::{Gathered, Reach};

/// Machine code is never unloaded, so a program that keeps making hot code has to wait twice as
/// long after each so many units.
const UNITS_PER_DOUBLING: usize = 128;
/// A large procedure takes longer to compile, and a call mostly runs little of it.
const CALLS_PER_NODE: Value = 20;
/// The patience for a procedure that cannot be compiled.
const NEVER: Value = 1 << 46;

#[derive(Default)]
pub struct Promoter {
    /// The code of each unit with its checkpoints, before any assumption was built in.
    units: Vec<Expr>,
}

impl Promoter {
    /// The unit's vector for an interpreted procedure, or else after how many calls to ask again.
    pub fn promote(
        &mut self,
        heap: &mut Heap,
        live: &mut Live,
        tables: &mut Tables,
        expander: &mut Expander,
        procedure: Value,
    ) -> Value {
        let code = heap.slot(procedure, forwarder::CODE);
        let calls = Code::of(heap, code).field(lambda::CALLS);
        // Checkpoints nest, so a long procedure may be too deep for them.
        for reach in [Reach::Neighbours, Reach::BusyNeighbours, Reach::Nothing] {
            let mut decoder = Decoder::new(heap, live, tables);
            let Ok(Some(gathered)) = gather::gather(&mut decoder, procedure, reach) else {
                break;
            };
            let patience = self.patience(gathered.own_size);
            if calls <= patience {
                return patience;
            }
            match self.compile(decoder, expander, gathered, reach) {
                Ok(Some(unit)) => return unit,
                Ok(None) => continue,
                Err(_) => break,
            }
        }
        // What is too large to compile, or finds no room, just goes on being interpreted.
        NEVER
    }

    fn patience(&self, size: usize) -> Value {
        match interpret::patience() {
            USUAL_PATIENCE => {
                let calls = Value::from(USUAL_PATIENCE).max(size as Value * CALLS_PER_NODE);
                calls << (self.units.len() / UNITS_PER_DOUBLING).min(20)
            }
            chosen => chosen.into(),
        }
    }

    /// `None` if the code is too deep for its checkpoints.
    fn compile(
        &mut self,
        decoder: Decoder,
        expander: &mut Expander,
        gathered: Gathered,
        reach: Reach,
    ) -> Result<Option<Value>, Diagnostic> {
        let Decoder {
            heap,
            live,
            tables,
            unit,
            literals,
            ..
        } = decoder;
        let Gathered {
            mut code,
            mut assumptions,
            unbound,
            ..
        } = gathered;
        for global in unbound {
            expander.explain_unbound(tables, global);
        }
        for call in assumptions.standard_calls(tables, &code) {
            live.callbacks.summary(tables, expander, call);
        }
        let staleness = live.new_mark()?;
        let [resume, demote] = ["resume-interpreted", "demote!"]
            .map(|name| hooks::variable(tables, expander, hooks::INTERPRETER, name));
        let checkpoints = Checkpoints {
            unit,
            staleness,
            resume,
            demote,
        };
        let harmless = match reach {
            Reach::Nothing => Some(FxHashSet::default()),
            _ => checkpoints.insert(tables, &mut code, &mut assumptions, &live.callbacks),
        };
        let Some(harmless) = harmless else {
            return Ok(None);
        };
        let mut compiled = code.clone();
        assumptions.build_in(tables, expander, &mut compiled, &harmless);
        let entry = live.add(tables, expander, heap, vec![Toplevel::Expr(compiled)])?;
        for global in assumptions.variables() {
            live.assume(heap, global, staleness);
        }

        let mut fields = vec![0; unit::LITERALS as usize];
        fields[unit::NUMBER as usize] = self.units.len() as Value;
        fields[unit::MAKER as usize] = entry;
        fields[unit::STALENESS as usize] = staleness.into();
        fields[unit::RESUMPTIONS as usize] = NULL;
        fields.extend(literals);
        self.units.push(code);
        Ok(Some(heap.vector(&fields)?))
    }

    /// A procedure that does the rest of the work at a checkpoint, given the checkpoint's variables.
    pub fn resumption(&self, tables: &mut Tables, unit: usize, checkpoint: i64) -> Expr {
        resume::procedure(tables, &self.units[unit], checkpoint)
    }
}
