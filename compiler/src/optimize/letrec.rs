//! Turns `letrec*` into plain bindings and minimal groups of recursive procedures.
//!
//! This follows Ghuloum and Dybvig, "Fixing Letrec (reloaded)": bindings are sorted by their
//! dependencies, and only a non-procedure inside a cycle is assigned and checked. Groups from an
//! earlier run are split again, since inlining breaks cycles.
//!
//! ```text
//! (letrec* ((f (lambda () (g n)))          (let* ((g (lambda (x) x))
//!           (g (lambda (x) x))       =>           (n (read))
//!           (n (read)))                           (f (lambda () (g n))))
//!   (f))                                     (f))
//! ```

use rustc_hash::{FxHashMap, FxHashSet};

use crate::graph;
use crate::ir::{Const, Expr, Place, Stmt, Tables, Var};
use crate::primitives::inline::DEFINED;

type Bindings = Vec<(Option<Var>, Expr)>;

pub fn resolve(tables: &Tables, expr: &mut Expr) {
    let mut resolver = Resolver::default();
    expr.walk(&mut |expr| {
        if let Expr::SetLocal(var, _) = expr {
            resolver.assigned.insert(*var);
        }
    });
    resolver.expr(expr);
    if !resolver.checked.is_empty() {
        expr.rewrite(&mut |expr| {
            if let Expr::Local(var) = *expr
                && let Some(&place) = resolver.checked.get(&var)
            {
                let name = Expr::Const(Const::Symbol(tables.var_name(var)));
                *expr = Expr::Prim(&DEFINED, vec![expr.take(), name], place);
            }
        });
    }
}

/// A recursive binding form whose scope the walk is in.
struct Scope {
    /// For each binding, those that its initializer mentions.
    edges: Vec<Vec<usize>>,
    /// The initializer being walked; `None` in the body.
    current: Option<usize>,
    used_by_body: Vec<usize>,
}

#[derive(Default)]
struct Resolver {
    scopes: Vec<Scope>,
    members: FxHashMap<Var, (usize, usize)>,
    assigned: FxHashSet<Var>,
    /// Variables that may be read before they are initialized.
    checked: FxHashMap<Var, Place>,
}

impl Resolver {
    fn expr(&mut self, expr: &mut Expr) {
        match expr {
            Expr::Block(stmts, result)
                if stmts
                    .iter()
                    .any(|s| matches!(s, Stmt::Letrec(..) | Stmt::Fix(_))) =>
            {
                let stmts = self.block(std::mem::take(stmts), result);
                *expr = Expr::block(stmts, result.take());
                return;
            }
            Expr::Local(var) | Expr::SetLocal(var, _) => {
                if let Some(&(scope, index)) = self.members.get(var) {
                    let scope = &mut self.scopes[scope];
                    match scope.current {
                        Some(user) => scope.edges[user].push(index),
                        None => scope.used_by_body.push(index),
                    }
                }
            }
            _ => {}
        }
        expr.for_each_child_mut(|child| self.expr(child));
    }

    fn block(&mut self, mut stmts: Vec<Stmt>, result: &mut Expr) -> Vec<Stmt> {
        for stmt in &mut stmts {
            if let Stmt::Fix(group) = stmt
                && let Some(place) = group.first().map(|(_, lambda)| lambda.place)
            {
                let bindings = group
                    .drain(..)
                    .map(|(var, lambda)| (Some(var), Expr::Lambda(Box::new(lambda))));
                *stmt = Stmt::Letrec(bindings.collect(), place);
            }
            match stmt {
                Stmt::Effect(value) | Stmt::Bind(_, value) => self.expr(value),
                Stmt::Letrec(bindings, _) => self.open(bindings),
                Stmt::Fix(_) => {}
            }
        }
        self.expr(result);
        let mut reversed = Vec::with_capacity(stmts.len());
        for stmt in stmts.into_iter().rev() {
            match stmt {
                Stmt::Letrec(bindings, place) => {
                    reversed.extend(self.close(bindings, place).into_iter().rev())
                }
                Stmt::Fix(_) => {}
                other => reversed.push(other),
            }
        }
        reversed.reverse();
        reversed
    }

    fn open(&mut self, bindings: &mut Bindings) {
        let scope = self.scopes.len();
        self.scopes.push(Scope {
            edges: vec![Vec::new(); bindings.len()],
            current: None,
            used_by_body: Vec::new(),
        });
        for (index, (var, _)) in bindings.iter().enumerate() {
            self.members.extend(var.map(|var| (var, (scope, index))));
        }
        for (index, (_, value)) in bindings.iter_mut().enumerate() {
            self.scopes[scope].current = Some(index);
            self.expr(value);
        }
        self.scopes[scope].current = None;
    }

    fn close(&mut self, mut bindings: Bindings, place: Place) -> Vec<Stmt> {
        let Scope {
            mut edges,
            used_by_body: mut pending,
            ..
        } = self.scopes.pop().expect("a scope was opened");
        let mut previous_effect = None;
        for (index, (_, value)) in bindings.iter().enumerate() {
            if !matches!(value, Expr::Lambda(_) | Expr::Const(_)) {
                edges[index].extend(previous_effect.replace(index));
            }
        }
        pending.extend(previous_effect);
        let mut needed = vec![false; bindings.len()];
        while let Some(index) = pending.pop() {
            if !std::mem::replace(&mut needed[index], true) {
                pending.extend(&edges[index]);
            }
        }
        let mut stmts = Vec::new();
        for component in graph::components(&edges)
            .into_iter()
            .filter(|component| needed[component[0]])
        {
            let members = component
                .iter()
                .map(|&index| (bindings[index].0, bindings[index].1.take()));
            if graph::is_cycle(&edges, &component) {
                self.cycle(members.collect(), place, &mut stmts);
            } else {
                stmts.extend(members.map(|(var, value)| match var {
                    Some(var) => Stmt::Bind(var, value),
                    None => Stmt::Effect(value),
                }));
            }
        }
        stmts
    }

    fn cycle(&mut self, members: Bindings, place: Place, stmts: &mut Vec<Stmt>) {
        let mut procedures = Vec::new();
        let mut initializers = Vec::new();
        for member in members {
            match member {
                (Some(var), Expr::Lambda(lambda)) if !self.assigned.contains(&var) => {
                    procedures.push((var, *lambda))
                }
                (Some(var), value) => {
                    self.checked.insert(var, place);
                    stmts.push(Stmt::Bind(var, Expr::Const(Const::Unbound)));
                    initializers.push(Stmt::Effect(Expr::SetLocal(var, Box::new(value))));
                }
                (None, value) => initializers.push(Stmt::Effect(value)),
            }
        }
        if !procedures.is_empty() {
            stmts.push(Stmt::Fix(procedures));
        }
        stmts.extend(initializers);
    }
}
