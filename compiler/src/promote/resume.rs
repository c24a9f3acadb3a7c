//! Turns the code that a checkpoint guards into a procedure for the interpreter.

use rustc_hash::{FxHashMap, FxHashSet};

use super::redefinitions::named_procedures;
use crate::hooks;
use crate::ir::{Clause, Const, Expr, Lambda, Stmt, Tables, Var};
use crate::optimize::copy::fresh_clause;
use crate::primitives::inline::{PEEK_U32, RAW_EQUAL};

struct Checkpoint<'a> {
    number: i64,
    rest: &'a Expr,
    variables: &'a [Expr],
}

/// A program's own code has no `%peek-u32`, so that marks a checkpoint.
fn checkpoint(expr: &Expr) -> Option<Checkpoint<'_>> {
    let Expr::If(arms, otherwise) = expr else {
        return None;
    };
    let [(Expr::Prim(comparison, compared, _), rest)] = &arms[..] else {
        return None;
    };
    let reads_mark =
        matches!(compared.first()?, Expr::Prim(prim, ..) if std::ptr::eq(*prim, &PEEK_U32));
    let Expr::Call(_, args, _) = &**otherwise else {
        return None;
    };
    let [_, Expr::Const(Const::Fixnum(number)), variables @ ..] = &args[..] else {
        return None;
    };
    (reads_mark && std::ptr::eq(*comparison, &RAW_EQUAL)).then_some(Checkpoint {
        number: *number,
        rest,
        variables,
    })
}

/// The code that the expression guards, if it is a checkpoint.
pub fn guarded_mut(expr: &mut Expr) -> Option<&mut Expr> {
    checkpoint(expr)?;
    let Expr::If(arms, _) = expr else { return None };
    Some(&mut arms[0].1)
}

pub fn procedure(tables: &mut Tables, code: &Expr, number: i64) -> Expr {
    let mut found = None;
    code.walk(&mut |expr| {
        found = found
            .take()
            .or(checkpoint(expr).filter(|it| it.number == number))
    });
    let Checkpoint {
        rest, variables, ..
    } = found.expect("a unit has each checkpoint that it names");
    let params: Vec<_> = variables.iter().flat_map(free_variables).collect();

    let mut body = without_checkpoints(rest.clone());
    let procedures: FxHashMap<_, _> = named_procedures(code).into_iter().collect();
    let mut bound: FxHashSet<_> = params.iter().copied().collect();
    let mut pending = free_variables(&body);
    let mut group = Vec::new();
    while let Some(var) = pending.pop() {
        if bound.insert(var) {
            // It may hold the checkpoint itself, so it needs variables of its own.
            let mut lambda = procedures[&var].clone();
            for clause in &mut lambda.clauses {
                clause.body = without_checkpoints(clause.body.take());
                *clause = fresh_clause(tables, clause);
            }
            pending.extend(free_in_lambda(&lambda));
            group.push((var, lambda));
        }
    }
    if !group.is_empty() {
        body = Expr::block(vec![Stmt::Fix(group)], body);
    }
    let clauses = vec![Clause {
        params,
        rest: None,
        body,
    }];
    Expr::Lambda(Box::new(Lambda {
        name: None,
        place: hooks::nowhere(tables),
        clauses,
    }))
}

fn without_checkpoints(mut code: Expr) -> Expr {
    code.rewrite(&mut |expr| {
        if let Some(rest) = guarded_mut(expr) {
            *expr = rest.take();
        }
    });
    code
}

pub fn free_in_lambda(lambda: &Lambda) -> Vec<Var> {
    let mut free = Vec::new();
    for clause in &lambda.clauses {
        let params: Vec<_> = clause.variables().collect();
        free.extend(
            free_variables(&clause.body)
                .into_iter()
                .filter(|var| !params.contains(var)),
        );
    }
    free
}

/// Each once, in the order of first use.
pub fn free_variables(code: &Expr) -> Vec<Var> {
    let params = |lambda: &Lambda| {
        lambda
            .clauses
            .iter()
            .flat_map(Clause::variables)
            .collect::<Vec<_>>()
    };
    // Each variable is bound in one place, and a walk meets that before any use.
    let mut seen = FxHashSet::default();
    let mut free = Vec::new();
    code.walk(&mut |expr| match expr {
        Expr::Local(var) | Expr::SetLocal(var, _) if seen.insert(*var) => free.push(*var),
        Expr::Lambda(lambda) => seen.extend(params(lambda)),
        Expr::Block(stmts, _) => {
            for stmt in stmts {
                match stmt {
                    Stmt::Bind(var, _) => _ = seen.insert(*var),
                    Stmt::Fix(group) => {
                        for (var, lambda) in group {
                            seen.insert(*var);
                            seen.extend(params(lambda));
                        }
                    }
                    Stmt::Effect(_) | Stmt::Letrec(..) => {}
                }
            }
        }
        _ => {}
    });
    free
}
