//! Simplifies calls, inlining where it pays.

use super::super::copy;
use super::super::template::{CALL_SIZE, Name, Site};
use super::{Binding, Context, Copies, MAX_NESTING, Position, Simplifier};
use crate::ir::{Clause, Const, Expr, Place, Stmt};
use crate::primitives::inline::CONS;
use crate::types;

/// The largest procedure that moves into its only caller: engines compile huge functions slowly.
pub const MAX_MOVED_SIZE: usize = 300;
/// Once a procedure has grown by this much, only what is no larger than a call is inlined.
const MAX_GROWTH: usize = 1500;
/// Up to this growth, a loop also inlines procedures of medium size.
const MAX_LOOP_GROWTH: usize = 150;
/// A rest list is built by nested pairs, so only a short one is inlined.
const MAX_REST_LENGTH: usize = 32;

/// A body to inline, and the copies that it is within.
struct Inlinee {
    clause: Clause,
    copies: Copies,
}

impl Simplifier<'_> {
    pub(super) fn call(
        &mut self,
        operator: Expr,
        mut args: Vec<Expr>,
        place: Place,
        context: Context,
    ) -> Expr {
        // A copy has been simplified before, so its direct calls were found not worth inlining.
        let was_declined = !self.position.copies.is_empty() && matches!(operator, Expr::Global(..));
        let operator = match self.resolve(operator) {
            Expr::Block(stmts, operator) => {
                return self.block(stmts, Expr::Call(operator, args, place), context);
            }
            Expr::Lambda(mut lambda)
                if let Some(index) = lambda.select(args.len())
                    && args.len() <= lambda.clauses[index].params.len() + MAX_REST_LENGTH =>
            {
                let inlinee = Inlinee {
                    clause: lambda.clauses.swap_remove(index),
                    copies: self.position.copies,
                };
                return self.inline(inlinee, args, place, context);
            }
            operator => operator,
        };
        let place = self.tables.call_place(&operator, place);
        if let Expr::Global(global, _) = operator
            && let Some(rewritten) = self.rewrite_known(global, &mut args, place)
        {
            return self.expr(rewritten, context);
        }
        if args.len() <= MAX_REST_LENGTH
            && let Some(mut inlinee) = self.inlinee(&operator, &args, place, was_declined)
        {
            copy::mark_inlined(self.tables, &mut inlinee.clause.body, place, false);
            return self.inline(inlinee, args, place, context);
        }
        let operator = match operator {
            // Left bound, it is still a known procedure and may become a loop.
            Expr::Local(var)
                if let Binding::Waiting(_, bound_at) = &mut self.variable(var).binding =>
            {
                bound_at.lambda_depth = u32::MAX;
                self.local(var, Context::Value)
            }
            operator => self.expr(operator, Context::Value),
        };
        self.exprs(&mut args);
        self.position.captures += 1;
        Expr::Call(Box::new(operator), args, place)
    }

    /// Follows variables that stand for others.
    pub(super) fn resolve(&mut self, mut expr: Expr) -> Expr {
        loop {
            expr = match expr {
                Expr::Local(var)
                    if let Binding::Substitute(other) = &self.variable(var).binding =>
                {
                    other.clone()
                }
                Expr::Global(global, place)
                    if let Some(other) = self.substitute_for(global, place) =>
                {
                    other
                }
                _ => return expr,
            }
        }
    }

    fn inlinee(
        &mut self,
        operator: &Expr,
        args: &[Expr],
        place: Place,
        was_declined: bool,
    ) -> Option<Inlinee> {
        let Position {
            copies,
            growth,
            in_loop,
            ..
        } = self.position;
        let room = if self.nesting < MAX_NESTING {
            MAX_GROWTH.saturating_sub(growth).max(CALL_SIZE)
        } else {
            1
        };
        let (name, template) = match *operator {
            Expr::Local(var) => match &self.variables.get(&var)?.binding {
                Binding::Waiting(lambda, bound_at) => {
                    let index = lambda.select(args.len())?;
                    let copies = bound_at.copies;
                    self.claim_room(lambda.clauses[index].body.size(MAX_MOVED_SIZE), room)?;
                    return Some(Inlinee {
                        clause: self.take_waiting(var)?.0.clauses.swap_remove(index),
                        copies,
                    });
                }
                Binding::Procedure(template) => (Name::Local(var), template.clone()),
                _ => return None,
            },
            Expr::Global(global, _) => match self.take_movable(global, args.len(), room) {
                Some(clause) => {
                    return Some(Inlinee {
                        clause,
                        copies: Copies::default(),
                    });
                }
                None => (Name::Global(global), self.template(global)?),
            },
            _ => return None,
        };
        let is_own = self.tables.place(place).span.is_some();
        let site = Site {
            in_loop: in_loop && growth < MAX_LOOP_GROWTH,
            is_own,
            was_declined,
        };
        let body = template.choose(args, site, |arg| self.type_of(arg) == types::PROCEDURE)?;
        let copies = copies.and(name)?;
        if body.size > room || !self.budget.spend(body.cost) {
            return None;
        }
        self.position.growth += body.size;
        let clause = copy::fresh_clause(self.tables, &body.clause);
        self.count(&clause.body);
        Some(Inlinee { clause, copies })
    }

    pub(super) fn claim_room(&mut self, size: usize, room: usize) -> Option<()> {
        (size <= MAX_MOVED_SIZE.min(room)).then(|| self.position.growth += size)
    }

    fn inline(
        &mut self,
        Inlinee { clause, copies }: Inlinee,
        mut args: Vec<Expr>,
        place: Place,
        context: Context,
    ) -> Expr {
        let extra = args.split_off(clause.params.len());
        let mut bindings: Vec<_> = clause.params.iter().copied().zip(args).collect();
        if let Some(rest) = clause.rest {
            let items: Vec<_> = extra.iter().map(|_| self.temporary(1)).collect();
            let mut list = Expr::Const(Const::Null);
            for &item in items.iter().rev() {
                list = Expr::Prim(&CONS, vec![Expr::Local(item), list], place);
            }
            bindings.extend(items.into_iter().zip(extra));
            bindings.push((rest, list));
        }
        let written = bindings.len();
        let is_assigned = |var| {
            self.variables
                .get(&var)
                .is_some_and(|variable| variable.assigned)
        };
        let bindings = self.tables.simultaneously(bindings, is_assigned);
        // Those past the written ones read new temporaries.
        bindings[written..]
            .iter()
            .for_each(|(_, value)| self.count(value));
        self.block_around_copy(Stmt::bind_all(bindings), clause.body, Some(copies), context)
    }

    /// Binds an unsimplified value to a temporary that will have this many references.
    pub(super) fn name_value(
        &mut self,
        value: Expr,
        references: u32,
        stmts: &mut Vec<Stmt>,
    ) -> Expr {
        let var = self.temporary(references);
        stmts.push(Stmt::Bind(var, value));
        Expr::Local(var)
    }
}
