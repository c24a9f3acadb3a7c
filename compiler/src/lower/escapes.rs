//! Finds the continuations that are only used to leave early, from within the function that
//! captured them. Nothing need be captured for those: resuming one is a jump.
//!
//! ```text
//! (call/cc (lambda (k) (if x (k 1)) (f) 2))    =>    (if x 1 (begin (f) 2))
//! ```

use rustc_hash::FxHashSet;

use super::procedures::{ProcedureId, Procedures, Shape, bound_procedures};
use crate::ir::{Clause, Expr, Lambda, Stmt, Var};
use crate::primitives::inline::{CAPTURE, RESUME};

/// For `(%capture (lambda (frames) ...))`, the `lambda`.
pub fn receiver_of(expr: &Expr) -> Option<&Lambda> {
    match expr {
        Expr::Prim(prim, args, _)
            if std::ptr::eq(*prim, &CAPTURE)
                && let Expr::Lambda(lambda) = &args[0]
                && let [clause @ Clause { rest: None, .. }] = &lambda.clauses[..]
                && clause.params.len() == 1 =>
        {
            Some(lambda)
        }
        _ => None,
    }
}

/// The same as a procedure, with its clause.
pub fn receiver<'a>(procedures: &Procedures, expr: &'a Expr) -> Option<(ProcedureId, &'a Clause)> {
    receiver_of(expr).map(|lambda| (procedures.of(lambda), &lambda.clauses[0]))
}

/// For `(%resume frames value)`, the variable and the value.
pub fn resumption(expr: &Expr) -> Option<(Var, &Expr)> {
    match expr {
        Expr::Prim(prim, args, _)
            if std::ptr::eq(*prim, &RESUME)
                && let Expr::Local(frames) = args[0] =>
        {
            Some((frames, &args[1]))
        }
        _ => None,
    }
}

/// Makes a label of each such receiver. The other labels must be known.
pub fn find(procedures: &mut Procedures, roots: &[&Expr]) {
    let mut receivers = Vec::new();
    roots
        .iter()
        .for_each(|root| root.walk(&mut |expr| receivers.extend(receiver(procedures, expr))));
    // Inner ones first, since an escape may cross them only if they are labels.
    for (id, clause) in receivers.into_iter().rev() {
        let mut search = Search {
            procedures,
            frames: clause.params[0],
            visited: FxHashSet::default(),
            leaks: false,
        };
        search.expr(&clause.body, false);
        if !search.leaks {
            procedures[id].shape = Shape::Label;
        }
    }
}

struct Search<'p, 'a> {
    procedures: &'p Procedures<'a>,
    frames: Var,
    visited: FxHashSet<ProcedureId>,
    leaks: bool,
}

impl Search<'_, '_> {
    fn is_label(&self, id: ProcedureId) -> bool {
        self.procedures[id].shape == Shape::Label
    }

    fn procedure(&mut self, id: ProcedureId, in_other_function: bool) {
        if self.visited.insert(id) {
            self.procedures[id]
                .lambda
                .clauses
                .iter()
                .for_each(|clause| self.expr(&clause.body, in_other_function));
        }
    }

    fn expr(&mut self, expr: &Expr, in_other_function: bool) {
        match expr {
            _ if self.leaks => return,
            Expr::Local(var) | Expr::SetLocal(var, _) => self.leaks = *var == self.frames,
            Expr::Prim(..) if !in_other_function && let Some((_, value)) = resumption(expr) => {
                return self.expr(value, false);
            }
            Expr::Lambda(lambda) => {
                let id = self.procedures.of(lambda);
                return self.procedure(id, in_other_function || !self.is_label(id));
            }
            // A label's body is wherever its jumps are.
            Expr::Call(operator, args, _)
                if let Some((id, _)) = self.procedures.callee(operator, args.len())
                    && self.is_label(id) =>
            {
                self.procedure(id, in_other_function);
            }
            Expr::Block(stmts, result) => {
                for stmt in stmts {
                    let group = bound_procedures(stmt, &self.procedures.assigned);
                    if group.is_empty()
                        && let Stmt::Effect(value) | Stmt::Bind(_, value) = stmt
                    {
                        self.expr(value, in_other_function);
                    }
                    for (_, lambda) in group {
                        let id = self.procedures.of(lambda);
                        if !self.is_label(id) {
                            self.procedure(id, true);
                        }
                    }
                }
                return self.expr(result, in_other_function);
            }
            _ => {}
        }
        expr.for_each_child(|child| self.expr(child, in_other_function));
    }
}
