//! Finds the local procedures that need no function of their own.
//!
//! If every call of a procedure returns to the same place, it is a label: its calls are jumps and
//! its body continues there. That is contification, as in Fluet and Weeks, "Contification Using
//! Dominators", done on the tree. It is how named `let`, `do` and join points become loops and
//! blocks.
//!
//! ```text
//! (let next ((l l))                 b1: loop
//!   (if (pair? l)             =>        Branch Is(a pair) r1 -> b2 -> b3
//!       (next (cdr l)) l))          b2: r1 = Field(8) r1 -> b1
//! ```

use cranelift_entity::{PrimaryMap, entity_impl};
use rustc_hash::FxHashMap;

use super::escapes;
use super::procedures::{ProcedureId, Procedures, Shape, bound_procedures};
use crate::graph;
use crate::ir::{Expr, Lambda, Stmt, Var};

/// Larger procedures stay functions, which engines compile faster and in parallel.
const MAX_SIZE: usize = 500;
const MAX_LOOP_SIZE: usize = 2500;
const MAX_GROUP: usize = 48;

/// Names the place to which an expression's value goes.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Continuation(u32);
entity_impl!(Continuation);

pub fn find<'a>(procedures: &mut Procedures<'a>, forms: &[&'a Expr], globals: &[ProcedureId]) {
    let mut finder = Finder {
        procedures,
        calls: Default::default(),
        same_as: Default::default(),
        returns: Vec::new(),

        size: 0,
    };
    forms.iter().for_each(|form| finder.operand(form));
    for &id in globals {
        let own = finder.bodies(finder.procedures[id].lambda);
        finder.returns.push((id, own));
    }
    // A procedure's tail calls of itself are jumps, so they alone need no function for direct calls.
    for &(id, own) in &finder.returns {
        let is_loop =
            |&call| finder.resolve(call) == own && finder.procedures[id].lambda.clauses.len() == 1;
        finder.procedures[id].called = finder
            .calls
            .get(&id)
            .is_some_and(|calls| !calls.iter().all(is_loop));
    }
}

struct Finder<'a, 'p> {
    procedures: &'p mut Procedures<'a>,
    calls: FxHashMap<ProcedureId, Vec<Continuation>>,
    /// For the continuation of a label, where the label returns to.
    same_as: PrimaryMap<Continuation, Option<Continuation>>,
    /// The named procedures that are functions, and where each returns to.
    returns: Vec<(ProcedureId, Continuation)>,

    /// Expressions seen so far, less those in functions that are finished.
    size: usize,
}

impl<'a> Finder<'a, '_> {
    /// Visits an expression that has a continuation of its own.
    fn operand(&mut self, expr: &'a Expr) {
        let own = self.same_as.push(None);
        self.expr(expr, own);
    }

    fn expr(&mut self, expr: &'a Expr, continuation: Continuation) {
        self.size += usize::from(!expr.is_atom());
        match expr {
            Expr::Local(var) => self.procedures.note_escape(*var),
            Expr::Global(global, _) => self.procedures.note_global_escape(*global),
            Expr::If(arms, otherwise) => {
                for (test, result) in arms {
                    self.operand(test);
                    self.expr(result, continuation);
                }
                self.expr(otherwise, continuation);
            }
            Expr::Block(stmts, result) => self.block(stmts, result, continuation),
            Expr::Lambda(lambda) => {
                let id = self.procedures.add(lambda, None);
                self.procedures[id].escapes = true;
                let outer = self.size;
                self.bodies(lambda);
                self.size = outer;
            }
            Expr::Prim(..) if let Some(lambda) = escapes::receiver_of(expr) => {
                let id = self.procedures.add(lambda, None);
                self.procedures[id].is_receiver = true;
                let outer = self.size;
                self.bodies(lambda);
                self.size = outer;
            }
            Expr::Call(operator, args, _)
                if let Some((id, _)) = self.procedures.callee(operator, args.len()) =>
            {
                self.calls.entry(id).or_default().push(continuation);
                args.iter().for_each(|arg| self.operand(arg));
            }
            _ => expr.for_each_child(|child| self.operand(child)),
        }
    }

    /// Visits the clauses and gives the first one's continuation.
    fn bodies(&mut self, lambda: &'a Lambda) -> Continuation {
        let first = self.same_as.next_key();
        lambda
            .clauses
            .iter()
            .for_each(|clause| self.operand(&clause.body));
        first
    }

    fn block(&mut self, stmts: &'a [Stmt], result: &'a Expr, continuation: Continuation) {
        let mut groups = Vec::new();
        for stmt in stmts {
            let group = bound_procedures(stmt, &self.procedures.assigned);
            if !group.is_empty() {
                group
                    .iter()
                    .for_each(|&(var, lambda)| _ = self.procedures.add(lambda, Some(var)));
                groups.push(group);
            } else if let Stmt::Effect(value) | Stmt::Bind(_, value) = stmt {
                self.operand(value);
            }
        }
        self.expr(result, continuation);
        // Later procedures call earlier ones, so going backwards finds every call before deciding.
        for group in groups.iter().rev() {
            let outer = self.size;
            let returns: Vec<_> = group
                .iter()
                .map(|(_, lambda)| self.bodies(lambda))
                .collect();
            match self.common_continuation(group, &returns, self.size - outer) {
                Some(common) => {
                    for &own in &returns {
                        self.same_as[own] = Some(common);
                    }
                    for (var, _) in group {
                        let id = self.procedures.named[var];
                        self.procedures[id].shape = Shape::Label;
                    }
                }
                None => {
                    self.size = outer;
                    self.returns.extend(
                        group
                            .iter()
                            .map(|(var, _)| self.procedures.named[var])
                            .zip(returns),
                    );
                }
            }
        }
    }

    fn resolve(&self, mut continuation: Continuation) -> Continuation {
        while let Some(outer) = self.same_as[continuation] {
            continuation = outer;
        }
        continuation
    }

    fn common_continuation(
        &self,
        group: &[(Var, &Lambda)],
        returns: &[Continuation],
        size: usize,
    ) -> Option<Continuation> {
        if group.len() > MAX_GROUP {
            return None;
        }
        let outside = group.len();
        let mut jumps = vec![Vec::new(); group.len() + 1];
        let mut common = None;
        for (member, (var, lambda)) in group.iter().enumerate() {
            let id = self.procedures.named[var];
            if self.procedures[id].escapes
                || !matches!(&lambda.clauses[..], [clause] if clause.rest.is_none())
            {
                return None;
            }
            for continuation in self.calls.get(&id)?.iter().map(|&call| self.resolve(call)) {
                let caller = returns.iter().position(|&own| own == continuation);
                if caller.is_none() && *common.get_or_insert(continuation) != continuation {
                    return None;
                }
                jumps[caller.unwrap_or(outside)].push(member);
            }
        }
        jumps.iter_mut().for_each(Vec::dedup);
        let is_loop = jumps[..outside].iter().any(|targets| !targets.is_empty());
        let limit = if is_loop { MAX_LOOP_SIZE } else { MAX_SIZE };
        common.filter(|_| size <= limit && graph::is_reducible(&jumps, outside))
    }
}
