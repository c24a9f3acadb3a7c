//! Finds each procedure's free variables, chooses its shape, and decides which variables need boxes.
//!
//! A procedure that is only ever called takes its few free variables as further arguments, and
//! so needs no closure ("lambda lifting"). Procedures that call each other share one closure, as in
//! Keep, Hearn and Dybvig, "Optimizing Closures in O(0) Time".
//!
//! ```text
//! (define (add x) (+ x n))    =>    (define (add x n) (+ x n))
//! (cons (add 1) (add 2))            (cons (add 1 n) (add 2 n))
//! ```

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use super::escapes;
use super::procedures::{ProcedureId, Procedures, Shape, bound_procedures};
use crate::ir::{Clause, Expr, Stmt, Var};
use crate::primitives::Op;

/// Each lifted variable is an argument of every call, and a slot in every frame of a recursion.
const MAX_LIFTED: usize = 8;
const MAX_LIFTED_IN_RECURSION: usize = 3;

/// `reentrant` says whether a continuation may be resumed twice. Frames are copied on each
/// resumption, so an assigned variable that lives across a call then needs a box too.
pub fn convert<'a>(
    procedures: &mut Procedures<'a>,
    forms: &[&'a Expr],
    globals: &[ProcedureId],
    reentrant: bool,
) {
    let mut walk = Walk {
        procedures,
        owners: FxHashMap::default(),
        open: Vec::new(),
        groups: Vec::new(),
        visited_labels: FxHashSet::default(),
        calls: 0,
        reentrant,
    };
    forms.iter().for_each(|form| walk.expr(form));
    globals.iter().for_each(|&id| walk.group(vec![id]));
    // Outer groups come first, so the shapes of the procedures that a group mentions are known.
    for group in walk.groups {
        choose_shape(procedures, &group);
    }
}

struct Walk<'a, 'p> {
    procedures: &'p mut Procedures<'a>,
    /// For each variable, how many procedures were open where it was bound.
    owners: FxHashMap<Var, usize>,
    /// The free variables of the procedures that the walk is in.
    open: Vec<BTreeSet<Var>>,
    groups: Vec<Vec<ProcedureId>>,
    visited_labels: FxHashSet<ProcedureId>,
    calls: usize,
    reentrant: bool,
}

impl<'a> Walk<'a, '_> {
    fn mention(&mut self, var: Var) {
        if self
            .owners
            .get(&var)
            .is_some_and(|&owner| owner < self.open.len())
            && let Some(free) = self.open.last_mut()
        {
            free.insert(var);
            if self.procedures.assigned.contains(&var) {
                self.procedures.boxed.insert(var);
            }
        }
    }

    fn expr(&mut self, expr: &'a Expr) {
        match expr {
            Expr::Local(var) | Expr::SetLocal(var, _) => self.mention(*var),
            Expr::Lambda(lambda) => return self.group(vec![self.procedures.of(lambda)]),
            Expr::Block(stmts, result) => return self.block(stmts, result),
            Expr::Call(operator, args, _)
                if let Some((id, _)) = self.procedures.callee(operator, args.len())
                    && self.procedures[id].shape == Shape::Label =>
            {
                args.iter().for_each(|arg| self.expr(arg));
                // A label's body belongs to the function that jumps to it.
                if self.visited_labels.insert(id) {
                    self.clause(&self.procedures[id].lambda.clauses[0]);
                }
                return;
            }
            Expr::Prim(..)
                if let Some((id, clause)) = escapes::receiver(self.procedures, expr)
                    && self.procedures[id].shape == Shape::Label =>
            {
                return self.clause(clause);
            }
            Expr::Call(..) => self.calls += 1,
            Expr::Prim(prim, ..) if matches!(prim.op, Op::Control(_)) => self.calls += 1,
            _ => {}
        }
        expr.for_each_child(|child| self.expr(child));
    }

    fn bind(&mut self, var: Var) -> (Var, usize) {
        self.owners.insert(var, self.open.len());
        (var, self.calls)
    }

    fn end_scope(&mut self, bound: Vec<(Var, usize)>) {
        for (var, calls_before) in bound {
            if self.reentrant
                && self.calls > calls_before
                && self.procedures.assigned.contains(&var)
            {
                self.procedures.boxed.insert(var);
            }
        }
    }

    fn clause(&mut self, clause: &'a Clause) {
        let bound = clause.variables().map(|var| self.bind(var)).collect();
        self.expr(&clause.body);
        self.end_scope(bound);
    }

    fn block(&mut self, stmts: &'a [Stmt], result: &'a Expr) {
        let mut bound = Vec::new();
        for stmt in stmts {
            let group = bound_procedures(stmt, &self.procedures.assigned);
            if group.is_empty()
                && let Stmt::Effect(value) | Stmt::Bind(_, value) = stmt
            {
                self.expr(value);
                if let Stmt::Bind(var, _) = stmt {
                    bound.push(self.bind(*var));
                }
                continue;
            }
            let members: Vec<_> = group
                .iter()
                .map(|(var, _)| self.procedures.named[var])
                .collect();
            if members
                .iter()
                .any(|&id| self.procedures[id].shape != Shape::Label)
            {
                bound.extend(group.iter().map(|(var, _)| self.bind(*var)));
                self.group(members);
            }
        }
        self.expr(result);
        self.end_scope(bound);
    }

    fn group(&mut self, members: Vec<ProcedureId>) {
        self.groups.push(members.clone());
        for id in members {
            self.open.push(BTreeSet::new());
            self.procedures[id]
                .lambda
                .clauses
                .iter()
                .for_each(|clause| self.clause(clause));
            let free = self.open.pop().unwrap_or_default();
            free.iter().for_each(|&var| self.mention(var));
            self.procedures[id].free = free.into_iter().collect();
        }
    }
}

fn choose_shape(procedures: &mut Procedures, group: &[ProcedureId]) {
    let names: FxHashSet<Var> = group.iter().filter_map(|&id| procedures[id].var).collect();
    // What a member must hold to make use of the variables that it mentions.
    let needs = |id: ProcedureId| {
        let mut needs = BTreeSet::new();
        for &var in &procedures[id].free {
            match procedures.named.get(&var).map(|&other| &procedures[other]) {
                Some(_) if names.contains(&var) => needs.extend([var]),
                Some(other) if other.shape == Shape::Closure => needs.extend(other.var),
                Some(other) => needs.extend(&other.free),
                None => needs.extend([var]),
            }
        }
        needs
    };
    let needs: Vec<BTreeSet<Var>> = group.iter().map(|&id| needs(id)).collect();
    let outside: BTreeSet<Var> = needs
        .iter()
        .flatten()
        .copied()
        .filter(|var| !names.contains(var))
        .collect();
    let is_recursive = needs.iter().flatten().any(|var| names.contains(var));
    let limit = if is_recursive {
        MAX_LIFTED_IN_RECURSION
    } else {
        MAX_LIFTED
    };
    let shape = match outside.len() {
        0 => Shape::Static,
        count if count <= limit && group.iter().all(|&id| !procedures[id].escapes) => Shape::Lifted,
        _ => Shape::Closure,
    };
    // Only a procedure that escapes needs a closure of its own, so with at most one they can share.
    let mut escaping = group.iter().filter(|&&id| procedures[id].escapes);
    let owner = procedures[*escaping.next().unwrap_or(&group[0])].var;
    let has_separate_closures = shape == Shape::Closure && escaping.next().is_some();
    for (&id, needs) in group.iter().zip(&needs) {
        let procedure = &mut procedures[id];
        if shape == Shape::Closure && !has_separate_closures {
            procedure.var = owner;
        }
        let free = if has_separate_closures {
            needs
        } else {
            &outside
        };
        procedure.free = free
            .iter()
            .copied()
            .filter(|&var| Some(var) != procedure.var)
            .collect();
        procedure.shape = shape;
    }
}
