//! Turns `letrec*` into plain bindings and minimal groups of recursive procedures.
//!
//! This follows Ghuloum and Dybvig, "Fixing Letrec (reloaded)": bindings are sorted by their
//! dependencies, and only a non-procedure inside a cycle is assigned and checked. Groups from an
//! earlier run are split again, since inlining breaks cycles.
//!
//! Every definition stays in its place, except a constant or a procedure that is never assigned.
//! That moves up to its first use, or down to the last variable that it mentions, and no further.
//!
//! ```text
//! (letrec* ((f (lambda () (g n)))          (let* ((g (lambda (x) x))
//!           (g (lambda (x) x))       =>           (n (read))
//!           (n (read)))                           (f (lambda () (g n))))
//!   (f))                                     (f))
//! ```

use rustc_hash::{FxHashMap, FxHashSet};

use super::reentry::Reentered;
use crate::graph;
use crate::ir::{Const, Expr, Lambda, Place, Stmt, Tables, Var};
use crate::primitives::inline::DEFINED;

type Bindings = Vec<(Option<Var>, Expr)>;

/// For code in which no continuation re-enters an initializer.
pub fn resolve(tables: &mut Tables, expr: &mut Expr) {
    resolve_reentered(tables, expr, &Reentered::default());
}

pub fn resolve_reentered(tables: &mut Tables, expr: &mut Expr, reentered: &Reentered) {
    let mut resolver = Resolver {
        tables,
        reentered,
        scopes: Vec::new(),
        members: FxHashMap::default(),
        assigned: FxHashSet::default(),
        checked: FxHashMap::default(),
    };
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
                let name = Expr::Const(Const::Symbol(resolver.tables.var_name(var)));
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

struct Resolver<'a> {
    tables: &'a mut Tables,
    reentered: &'a Reentered,
    scopes: Vec<Scope>,
    members: FxHashMap<Var, (usize, usize)>,
    assigned: FxHashSet<Var>,
    /// Variables that may be read before they are initialized.
    checked: FxHashMap<Var, Place>,
}

impl Resolver<'_> {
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
            used_by_body: mut roots,
            ..
        } = self.scopes.pop().expect("a scope was opened");
        let stays: Vec<_> = bindings
            .iter()
            .map(|(var, value)| self.stays_in_place(*var, value))
            .collect();
        let mut previous = None;
        for index in (0..bindings.len()).filter(|&index| stays[index]) {
            edges[index].extend(previous.replace(index));
        }
        roots.extend(previous);
        let needed = graph::reachable(&edges, roots);
        // All that a continuation must find as it left it is made before the initializer that captures
        // it, just as if that initializer mentioned it.
        let last = bindings.iter().rev().find_map(|(var, _)| *var);
        if let Some(&capture) = last.and_then(|last| self.reentered.get(&last)) {
            let is_wanted = |&index: &usize| needed[index] && bindings[index].0.is_some();
            edges[capture].extend((0..bindings.len()).filter(is_wanted));
        }

        let mut stmts = Vec::new();
        for component in schedule(&edges, &stays) {
            if !needed[component[0]] {
                continue;
            }
            let take = |&index: &usize| (bindings[index].0, bindings[index].1.take());
            let members: Bindings = component.iter().map(take).collect();
            if graph::is_cycle(&edges, &component) {
                self.cycle(members, place, &mut stmts);
            } else {
                stmts.extend(
                    members
                        .into_iter()
                        .map(|(var, value)| self.plain(var, value, place)),
                );
            }
        }
        stmts
    }

    fn stays_in_place(&self, var: Option<Var>, value: &Expr) -> bool {
        !value.is_literal() || var.is_some_and(|var| self.assigned.contains(&var))
    }

    fn plain(&mut self, var: Option<Var>, value: Expr, place: Place) -> Stmt {
        let Some(var) = var else {
            return Stmt::Effect(value);
        };
        if matches!(value, Expr::Const(Const::Unbound)) {
            self.checked.insert(var, place);
        }
        Stmt::Bind(var, value)
    }

    fn cycle(&mut self, members: Bindings, place: Place, stmts: &mut Vec<Stmt>) {
        let mut cycle = Cycle::default();
        for (var, value) in members {
            let Some(var) = var else {
                cycle.initializers.push(Stmt::Effect(value));
                continue;
            };
            match value {
                Expr::Lambda(lambda) if !self.assigned.contains(&var) => {
                    cycle.procedures.push((var, *lambda))
                }
                Expr::Lambda(lambda) => {
                    let original = self.tables.new_var(self.tables.var_name(var));
                    cycle.procedures.push((original, *lambda));
                    self.literal_in_cycle(var, Expr::Local(original), &mut cycle);
                }
                Expr::Const(Const::Unbound) => {
                    cycle.locations.push(self.plain(Some(var), value, place))
                }
                Expr::Const(_) => self.literal_in_cycle(var, value, &mut cycle),
                _ => {
                    cycle
                        .locations
                        .push(self.plain(Some(var), Expr::Const(Const::Unbound), place));
                    cycle.initializers.push(Stmt::assign(var, value));
                }
            }
        }
        stmts.extend(cycle.locations);
        if !cycle.procedures.is_empty() {
            stmts.push(Stmt::Fix(cycle.procedures));
        }
        stmts.extend(cycle.literals);
        stmts.extend(cycle.initializers);
    }

    /// An assigned variable with a literal value has it from the start, since an earlier definition
    /// may use it. If a continuation runs its definition a second time, it gets that value again.
    fn literal_in_cycle(&mut self, var: Var, literal: Expr, cycle: &mut Cycle) {
        if matches!(literal, Expr::Const(_)) {
            cycle.locations.push(Stmt::Bind(var, literal.clone()));
        } else {
            cycle.locations.push(Stmt::Bind(var, Expr::VOID));
            cycle.literals.push(Stmt::assign(var, literal.clone()));
        }
        if cycle.initializers.is_empty() {
            return;
        }
        let has_run = self.tables.temporary("has-run");
        let again = Expr::SetLocal(var, Box::new(literal));
        let first_time = Expr::SetLocal(has_run, Box::new(Expr::boolean(true)));
        cycle
            .locations
            .push(Stmt::Bind(has_run, Expr::boolean(false)));
        cycle.initializers.push(Stmt::Effect(Expr::branch(
            Expr::Local(has_run),
            again,
            first_time,
        )));
    }
}

/// The statements for definitions that depend on each other, in the order in which they run.
#[derive(Default)]
struct Cycle {
    locations: Vec<Stmt>,
    procedures: Vec<(Var, Lambda)>,
    literals: Vec<Stmt>,
    initializers: Vec<Stmt>,
}

/// The components of the graph of definitions, each as near to its place in the source as it can be.
fn schedule(edges: &[Vec<usize>], stays: &[bool]) -> Vec<Vec<usize>> {
    let components = graph::components(edges);
    // For each definition, the last one that stays in place and must run before it, or itself.
    let mut earliest = vec![0; edges.len()];
    for component in &components {
        let own = component.iter().copied().filter(|&index| stays[index]);
        let needed = component
            .iter()
            .flat_map(|&index| &edges[index])
            .map(|&index| earliest[index]);
        let position = own.chain(needed).max().unwrap_or(0);
        component
            .iter()
            .for_each(|&index| earliest[index] = position);
    }

    let mut latest = vec![usize::MAX; edges.len()];
    let mut placed = Vec::with_capacity(components.len());
    for component in components.into_iter().rev() {
        let wanted = component[0].max(earliest[component[0]]);
        let position = component
            .iter()
            .map(|&index| latest[index])
            .fold(wanted, usize::min);
        for &needed in component.iter().flat_map(|&index| &edges[index]) {
            latest[needed] = latest[needed].min(position);
        }
        placed.push((position, component));
    }
    // Among equal positions, a component stays after those that it depends on.
    placed.reverse();
    placed.sort_by_key(|&(position, _)| position);
    placed.into_iter().map(|(_, component)| component).collect()
}
