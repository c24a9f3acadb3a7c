//! Makes recursive procedures call themselves less often, since a Wasm call is dear.
//!
//! One that conses onto its own result becomes a loop that builds the list front to back ("tail
//! recursion modulo cons"). A small one is inlined into itself. The calls that remain first make
//! the procedure's own opening test, so its base case, which in a tree is half of all calls, needs
//! no call at all.
//!
//! ```text
//! (+ 1 (depth (car tree)))    =>    (+ 1 (let ((tree (car tree)))
//!                                          (if (pair? tree) (depth tree) 0)))
//! ```

use super::template::{Name, with_inner_loop};
use super::{Budget, copy, letrec};
use crate::ir::{Clause, Const, Expr, Lambda, Place, Program, Stmt, Symbol, Tables, Var};
use crate::primitives::Op;
use crate::primitives::inline::{CONS, KEEP, RAW_CDR, RAW_SET_CDR};

const MAX_UNROLLED_SIZE: usize = 120;
const MAX_UNROLLINGS: u32 = 2;
const MAX_BASE_CASE_SIZE: usize = 7;
/// In a larger procedure the call is a small part of the work.
const MAX_SIZE: usize = 200;
/// Stands for the rest of the procedure in its base case.
const GAP: Expr = Expr::Const(Const::Unbound);

pub fn shorten(tables: &mut Tables, program: &mut Program, budget: &mut Budget) {
    let reentrant = program.reentrant;
    let local_procedures = |tables: &mut Tables, expr: &mut Expr, budget: &mut Budget| {
        expr.rewrite(&mut |expr| {
            let Expr::Block(stmts, _) = expr else { return };
            for stmt in stmts {
                if let Stmt::Fix(group) = stmt {
                    group.iter_mut().for_each(|(var, lambda)| {
                        procedure(tables, Name::Local(*var), lambda, reentrant, budget)
                    });
                }
            }
        });
        letrec::resolve(tables, expr);
    };
    for (global, lambda) in &mut program.procedures {
        lambda
            .clauses
            .iter_mut()
            .for_each(|clause| local_procedures(tables, &mut clause.body, budget));
        procedure(tables, Name::Global(*global), lambda, reentrant, budget);
    }
    program
        .forms
        .iter_mut()
        .for_each(|form| local_procedures(tables, form.value_mut(), budget));
}

struct Recursion<'a> {
    tables: &'a mut Tables,
    name: Name,
    label: Option<Symbol>,
    place: Place,
    original: Clause,
    base_case: Option<Clause>,
}

fn procedure(
    tables: &mut Tables,
    name: Name,
    lambda: &mut Lambda,
    reentrant: bool,
    budget: &mut Budget,
) {
    let [clause] = &mut lambda.clauses[..] else {
        return;
    };
    let size = clause.body.size(MAX_SIZE);
    if clause.rest.is_some() || size > MAX_SIZE {
        return;
    }
    let mut calls = 0usize;
    for_each_inner_call(
        &mut clause.body,
        name,
        clause.params.len(),
        true,
        &mut |_| calls += 1,
    );
    if calls == 0 {
        return;
    }
    let original = clause.clone();
    let base_case = base_case(clause);
    let mut recursion = Recursion {
        tables,
        name,
        label: lambda.name,
        place: lambda.place,
        original,
        base_case,
    };
    if recursion.builds_list(clause, reentrant) {
        return recursion.build_forwards(clause);
    }
    // The library's local procedures are copied to each use, and those that call closures gain little.
    let is_standard = recursion.tables.place(recursion.place).span.is_none();
    let is_left = is_standard && (matches!(name, Name::Local(_)) || clause.body.calls_closure());
    let growth = |depth: u32| {
        (1..=depth)
            .map(|level| calls.pow(level) * size)
            .sum::<usize>()
    };
    let fits = |&depth: &u32| !is_left && size + growth(depth) <= MAX_UNROLLED_SIZE;
    let depth = (1..=MAX_UNROLLINGS)
        .rfind(fits)
        .filter(|&depth| budget.spend(growth(depth)));
    recursion.unroll(&mut clause.body, depth.unwrap_or(0));
}

impl Recursion<'_> {
    fn is_self_call(&self, expr: &Expr) -> bool {
        matches!(expr, Expr::Call(operator, args, _) if self.name.is(operator) && args.len() == self.original.params.len())
    }

    fn is_cons_onto_self(&self, expr: &Expr) -> bool {
        matches!(expr, Expr::Prim(prim, args, _) if prim.op == Op::Cons && self.is_self_call(&args[1]))
    }

    /// Inlines the calls that are not tail calls, this many levels deep, and peels the rest.
    fn unroll(&mut self, body: &mut Expr, depth: u32) {
        for_each_inner_call(
            body,
            self.name,
            self.original.params.len(),
            true,
            &mut |call| {
                let Expr::Call(operator, args, place) = call else {
                    return;
                };
                let clause = match depth.checked_sub(1) {
                    Some(depth) => Some(self.unrolled_copy(depth, *place)),
                    None => self.peeled_base_case(operator, *place),
                };
                let Some(clause) = clause else { return };
                let bindings = clause.params.into_iter().zip(args.drain(..)).collect();
                let bindings = self
                    .tables
                    .simultaneously(bindings, |var| clause.body.assigns(var));
                *call = Expr::block(Stmt::bind_all(bindings), clause.body);
            },
        );
    }

    fn unrolled_copy(&mut self, depth: u32, call: Place) -> Clause {
        let mut copy = copy::fresh_clause(self.tables, &self.original);
        self.unroll(&mut copy.body, depth);
        let mut copy = self.with_tail_calls_as_loop(copy);
        copy::mark_inlined(self.tables, &mut copy.body, call, true);
        copy
    }

    /// The base case, with the call in its gap.
    fn peeled_base_case(&mut self, operator: &Expr, call: Place) -> Option<Clause> {
        let mut peeled = copy::fresh_clause(self.tables, self.base_case.as_ref()?);
        copy::mark_inlined(self.tables, &mut peeled.body, call, true);
        let again = Expr::Call(Box::new(operator.clone()), locals(&peeled.params), call);
        peeled.body.for_each_tail_mut(&mut |tail| {
            if matches!(tail, Expr::Const(Const::Unbound)) {
                *tail = again.clone();
            }
        });
        Some(peeled)
    }

    /// In a copy, a tail call of the procedure would no longer be one.
    fn with_tail_calls_as_loop(&mut self, mut clause: Clause) -> Clause {
        let inner = self.new_var("loop");
        let mut loops = false;
        clause.body.for_each_tail_mut(&mut |tail| {
            if self.is_self_call(tail)
                && let Expr::Call(operator, ..) = tail
            {
                **operator = Expr::Local(inner);
                loops = true;
            }
        });
        if !loops {
            return clause;
        }
        let invariant = vec![false; clause.params.len()];
        with_inner_loop(
            self.tables,
            Name::Local(inner),
            self.label,
            self.place,
            clause,
            &invariant,
        )
    }

    fn new_var(&mut self, name: &str) -> Var {
        let name = self.tables.intern(name);
        self.tables.new_var(name)
    }

    /// Whether it can fill in each pair's cdr afterwards. A continuation that is resumed twice
    /// would see that, and a tail call of another procedure would stop being one.
    fn builds_list(&self, clause: &mut Clause, reentrant: bool) -> bool {
        let calls_another = |expr: &Expr| match expr {
            Expr::Call(..) => !self.is_self_call(expr),
            Expr::Prim(prim, ..) => matches!(prim.op, Op::Control(_)),
            _ => false,
        };
        let mut conses = false;
        let mut is_unsafe = false;
        clause
            .body
            .walk(&mut |expr| is_unsafe |= reentrant && calls_another(expr));
        clause.body.for_each_tail_mut(&mut |tail| {
            conses |= self.is_cons_onto_self(tail);
            is_unsafe |= calls_another(tail);
        });
        conses && !is_unsafe
    }

    fn build_forwards(&mut self, clause: &mut Clause) {
        let [inner, head, last] = ["loop", "head", "last"].map(|name| self.new_var(name));
        let place = self.place;
        let pair = |car| Expr::Prim(&CONS, vec![car, Expr::Const(Const::Null)], place);
        let link = |value| {
            Stmt::Effect(Expr::Prim(
                &RAW_SET_CDR,
                vec![Expr::Local(last), value],
                place,
            ))
        };
        let again = |call: Expr, last| match call {
            Expr::Call(_, mut args, place) => {
                args.push(Expr::Local(last));
                Expr::Call(Box::new(Expr::Local(inner)), args, place)
            }
            other => other,
        };
        clause.body.for_each_tail_mut(&mut |tail| {
            let conses = self.is_cons_onto_self(tail);
            let loops = self.is_self_call(tail);
            *tail = match tail.take() {
                Expr::Prim(_, mut args, _) if conses => {
                    let cell = self.new_var("pair");
                    // An endless recursion must still exhaust the heap.
                    let keep = Stmt::Effect(Expr::Prim(&KEEP, vec![Expr::Local(head)], place));
                    let stmts = vec![
                        Stmt::Bind(cell, pair(args[0].take())),
                        link(Expr::Local(cell)),
                        keep,
                    ];
                    Expr::block(stmts, again(args[1].take(), cell))
                }
                call if loops => again(call, last),
                end => Expr::block(
                    vec![link(end)],
                    Expr::Prim(&RAW_CDR, vec![Expr::Local(head)], place),
                ),
            };
        });
        self.unroll(&mut clause.body, 0);
        let initial: Vec<_> = clause
            .params
            .iter()
            .map(|&param| self.tables.new_var(self.tables.var_name(param)))
            .collect();
        let start = again(
            Expr::Call(Box::new(Expr::VOID), locals(&initial), place),
            head,
        );
        let mut params = std::mem::replace(&mut clause.params, initial);
        params.push(last);
        let clauses = vec![Clause {
            params,
            rest: None,
            body: clause.body.take(),
        }];
        let definition = Stmt::Fix(vec![(
            inner,
            Lambda {
                name: self.label,
                place,
                clauses,
            },
        )]);
        clause.body = Expr::block(vec![Stmt::Bind(head, pair(Expr::VOID)), definition], start);
    }
}

fn locals(vars: &[Var]) -> Vec<Expr> {
    vars.iter().map(|&var| Expr::Local(var)).collect()
}

/// Visits the calls of `name` that are neither tail calls nor within another procedure.
fn for_each_inner_call(
    expr: &mut Expr,
    name: Name,
    arity: usize,
    is_tail: bool,
    visit: &mut impl FnMut(&mut Expr),
) {
    match expr {
        Expr::Lambda(_) => {}
        Expr::If(arms, otherwise) => {
            for (test, result) in arms {
                for_each_inner_call(test, name, arity, false, visit);
                for_each_inner_call(result, name, arity, is_tail, visit);
            }
            for_each_inner_call(otherwise, name, arity, is_tail, visit);
        }
        Expr::Block(stmts, result) => {
            for stmt in stmts {
                if let Stmt::Effect(value) | Stmt::Bind(_, value) = stmt {
                    for_each_inner_call(value, name, arity, false, visit);
                }
            }
            for_each_inner_call(result, name, arity, is_tail, visit);
        }
        _ => {
            expr.for_each_child_mut(|child| for_each_inner_call(child, name, arity, false, visit));
            if !is_tail
                && matches!(expr, Expr::Call(operator, args, _) if name.is(operator) && args.len() == arity)
            {
                visit(expr);
            }
        }
    }
}

/// The procedure's first test and the cheap side of it, with a gap for the other side.
fn base_case(clause: &Clause) -> Option<Clause> {
    let Expr::If(arms, otherwise) = &clause.body else {
        return None;
    };
    let (test, result) = arms.first()?;
    let is_cheap = |side: &Expr| {
        test.size(MAX_BASE_CASE_SIZE) + side.size(MAX_BASE_CASE_SIZE) <= MAX_BASE_CASE_SIZE
            && is_repeatable(side)
    };
    if !is_repeatable(test) {
        return None;
    }
    let body = if is_cheap(result) {
        Expr::branch(test.clone(), result.clone(), GAP)
    } else if arms.len() == 1 && is_cheap(otherwise) {
        Expr::branch(test.clone(), GAP, (**otherwise).clone())
    } else {
        return None;
    };
    Some(Clause {
        params: clause.params.clone(),
        rest: None,
        body,
    })
}

/// The procedure makes the test again, so that must do no harm. Nor is a block worth copying.
fn is_repeatable(expr: &Expr) -> bool {
    let mut is_flat = true;
    expr.walk(&mut |expr| is_flat &= !matches!(expr, Expr::Block(..) | Expr::Lambda(_)));
    is_flat && expr.conduct().may_repeat()
}
