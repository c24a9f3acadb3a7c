//! Turns calls of closures into direct calls.
//!
//! A call through the table is a chain of five loads that the callee has to wait for. A jump on the
//! closure's code is predicted instead, and the calls behind it need no check of their argument
//! counts. Calls that can reach the same procedures share a *dispatcher*, which later passes inline
//! where that pays.
//!
//! ```text
//! (f x)    =>    Call dispatch r0 r1        dispatch: Dispatch halve on r1 -> b1 -> b2
//!                                                 b1: TailCall halve r0
//!                                                 b2: TailCall lambda r0 r1
//! ```

use cranelift_entity::{PrimaryMap, entity_impl};
use rustc_hash::FxHashMap;

use super::builder::Builder;
use super::callees::{Callees, Site, may_dispatch};
use super::procedures::{ProcedureId, Procedures, Shape};
use super::{Job, Lowering};
use crate::flow::{FunctionId, Kind, Operand, Role, Target};
use crate::ir::{Expr, Tables};

/// A body this small that calls no closure is worth a copy in the dispatcher of exposed procedures.
const MAX_SMALL: usize = 12;

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct ChoiceId(u32);
entity_impl!(ChoiceId);

/// The procedures that some calls choose among.
struct Choice {
    count: usize,
    /// Those that take this many arguments, each with its clause.
    arms: Vec<(ProcedureId, usize)>,
    /// Whether the operator can be no other procedure.
    is_complete: bool,
    dispatcher: Option<FunctionId>,
}

#[derive(Default)]
pub struct Choices {
    all: PrimaryMap<ChoiceId, Choice>,
    by_call: FxHashMap<*const Expr, ChoiceId>,
}

impl Choices {
    /// Also marks the clauses that the choices call directly.
    pub fn of(
        tables: &Tables,
        procedures: &mut Procedures,
        mut sites: Vec<Site>,
        is_live: bool,
    ) -> Choices {
        // Other units expose procedures too.
        let mut exposed = procedures.ids().collect::<Vec<_>>();
        exposed.retain(|&id| !is_live && procedures[id].is_exposed && procedures[id].escapes);
        // The library calls its hooks and handlers too seldom to ask for a dispatcher.
        let is_modest = |site: &Site| {
            let is_own =
                matches!(site.call, Expr::Call(.., place) if tables.source_of(*place).is_some());
            !is_own && site.callees == Callees::Exposed
        };
        sites.sort_by_key(is_modest);

        let mut choices = Choices::default();
        let mut shared = FxHashMap::default();
        for site in sites {
            let key = (site.callees.clone(), site.count);
            if !shared.contains_key(&key) && !is_modest(&site) {
                let choice = Choice::of(procedures, &site.callees, site.count, &exposed);
                shared.insert(key.clone(), choice.map(|choice| choices.all.push(choice)));
            }
            if let Some(&Some(choice)) = shared.get(&key) {
                choices.by_call.insert(site.call, choice);
            }
        }
        choices
    }
}

impl Choice {
    fn of(
        procedures: &mut Procedures,
        callees: &Callees,
        count: usize,
        exposed: &[ProcedureId],
    ) -> Option<Choice> {
        let candidates = match callees {
            Callees::Only(ids) | Callees::Mostly(ids) => ids,
            Callees::Exposed => exposed,
        };
        let is_likely = *callees != Callees::Exposed;
        let mut arms = Vec::new();
        for &id in candidates {
            let procedure = &mut procedures[id];
            let lambda = procedure.lambda;
            if let Some(clause) = lambda.select(count)
                && may_dispatch(&lambda.clauses[clause], count)
                // An exposed procedure would get an arm for each count that its rest list takes.
                && (is_likely || lambda.clauses[clause].rest.is_none())
            {
                let is_worth_it =
                    is_likely || procedure.called || is_small(&lambda.clauses[clause].body);
                procedure.dispatched[clause] |= is_worth_it;
                arms.push((id, clause));
            }
        }
        let is_complete = matches!(callees, Callees::Only(_)) && arms.len() == candidates.len();
        (!arms.is_empty()).then_some(Choice {
            count,
            arms,
            is_complete,
            dispatcher: None,
        })
    }
}

fn is_small(body: &Expr) -> bool {
    body.size(MAX_SMALL) <= MAX_SMALL && !body.calls_closure()
}

impl Lowering<'_> {
    /// The function that takes the call's arguments and then its operator.
    pub(super) fn dispatcher_for(&mut self, call: &Expr) -> Option<FunctionId> {
        let id = *self.choices.by_call.get(&std::ptr::from_ref(call))?;
        let dispatcher = self.choices.all[id]
            .dispatcher
            .unwrap_or_else(|| self.schedule(Job::Dispatch(id)));
        self.choices.all[id].dispatcher = Some(dispatcher);
        Some(dispatcher)
    }
}

impl Builder<'_, '_> {
    /// All other code has been built, so a procedure that has no table function is never made.
    pub fn dispatcher(&mut self, id: ChoiceId) {
        self.function.name = Some(self.unit.tables.intern("dispatch"));
        self.function.role = Role::Dispatcher;
        let choice = &self.unit.choices.all[id];
        let is_complete = choice.is_complete;
        let procedures = &self.unit.procedures;
        let made = |&(id, clause): &(ProcedureId, usize)| Some((id, clause, procedures[id].entry?));
        let arms: Vec<_> = choice.arms.iter().filter_map(made).collect();
        let args: Vec<_> = (0..choice.count)
            .map(|_| Operand::Reg(self.param()))
            .collect();
        let closure = Operand::Reg(self.param());
        self.poll();

        let tested = arms.len().saturating_sub(usize::from(is_complete));
        let blocks: Vec<_> = (0..=tested).map(|_| self.new_block()).collect();
        let entries = arms[..tested].iter().map(|&(.., entry)| entry).collect();
        if tested == 0 {
            self.jump(blocks[0]);
        } else {
            self.exit(Kind::Dispatch(entries), vec![closure], &blocks);
        }
        let as_unknown: Vec<_> = [closure].into_iter().chain(args.iter().copied()).collect();
        for (index, &block) in blocks.iter().enumerate() {
            self.current = Some(block);
            let target = match arms.get(index) {
                Some(&(id, clause, _)) if self.unit.procedures[id].dispatched[clause] => {
                    self.enter_clause(id, clause, args.clone(), closure);
                    continue;
                }
                Some(&(.., entry)) => Target::Entry(entry),
                None => Target::Unknown,
            };
            self.exit(Kind::TailCall(target), as_unknown.clone(), &[]);
        }
    }

    fn enter_clause(
        &mut self,
        id: ProcedureId,
        index: usize,
        mut args: Vec<Operand>,
        closure: Operand,
    ) {
        let clause = &self.unit.procedures[id].lambda.clauses[index];
        if clause.rest.is_some() {
            let rest = self.list(args.split_off(clause.params.len()));
            args.push(rest);
        }
        if self.unit.procedures[id].shape == Shape::Closure {
            args.push(closure);
        }
        if let Some(place) = self.entry_place(id) {
            self.place = place;
            self.perform(Kind::NoteLibraryCall, Vec::new());
        }
        let target = Target::Known(self.unit.clause_of(id, index));
        self.exit(Kind::TailCall(target), args, &[]);
        self.place = self.unit.nowhere;
    }
}
