//! What the inliner keeps of a procedure, and when it is worth copying.

use crate::ir::{Clause, Expr, GlobalId, Lambda, Place, Stmt, Symbol, Tables, Var};
use crate::primitives::Op;

use super::copy;

/// A body this small is no larger than a call.
pub const CALL_SIZE: usize = 6;
/// A body this small is inlined at every call.
const SMALL: usize = 16;
/// The same for a procedure that is one loop.
const SMALL_LOOP: usize = 20;
/// The limit at a call inside a loop.
const MEDIUM: usize = 36;
/// The limit when an argument is a known procedure that the body calls.
pub const HIGHER_ORDER: usize = 100;

/// To copy procedures that call each other into each other unrolls their recursion. That pays only
/// if there are few, since otherwise each has a small share of the calls.
const MAX_GROUP: usize = 8;

/// Whether to consider copies of a procedure that is one of so many that call each other.
pub fn may_copy(lambda: &Lambda, group_size: usize) -> bool {
    group_size <= MAX_GROUP || lambda.size(CALL_SIZE) <= CALL_SIZE
}

/// The name by which a procedure can call itself.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Name {
    Local(Var),
    Global(GlobalId),
}

impl Name {
    pub fn is(self, expr: &Expr) -> bool {
        match (self, expr) {
            (Name::Local(var), Expr::Local(other)) => var == *other,
            (Name::Global(global), Expr::Global(other, _)) => global == *other,
            _ => false,
        }
    }

    pub fn is_called_by(self, expr: &Expr) -> bool {
        matches!(expr, Expr::Call(operator, ..) if self.is(operator))
    }
}

/// Where a call is.
#[derive(Clone, Copy)]
pub struct Site {
    pub in_loop: bool,
    /// In the program's code; a loop that the library calls from its own is a slow path.
    pub is_own: bool,
    /// It was looked at before, with less known about its arguments.
    pub was_declined: bool,
}

pub struct Template {
    clauses: Vec<ClauseTemplate>,
}

struct ClauseTemplate {
    required: usize,
    has_rest: bool,
    body: Option<Body>,
}

pub struct Body {
    pub clause: Clause,
    pub size: usize,
    /// What a copy takes from the budget. A small body that calls nothing is free, since it
    /// replaces a call and leads to no further copies.
    pub cost: usize,
    /// Whether it is worth inlining whatever the arguments are.
    always: bool,
    in_loops: bool,
    is_straight: bool,
    /// The parameters for which a known procedure makes it worth inlining.
    called: Vec<usize>,
}

impl Template {
    /// `copy_loops` is false for a local procedure that becomes a loop where it stands anyway.
    pub fn new(tables: &mut Tables, name: Name, lambda: &Lambda, copy_loops: bool) -> Template {
        let clause = |clause: &Clause| ClauseTemplate {
            required: clause.params.len(),
            has_rest: clause.rest.is_some(),
            body: Body::new(tables, name, lambda, clause, copy_loops),
        };
        Template {
            clauses: lambda.clauses.iter().map(clause).collect(),
        }
    }

    /// The body to inline for these arguments, if any.
    pub fn choose(
        &self,
        args: &[Expr],
        site: Site,
        is_known_procedure: impl Fn(&Expr) -> bool,
    ) -> Option<&Body> {
        let accepts = |c: &&ClauseTemplate| {
            args.len() == c.required || (c.has_rest && args.len() > c.required)
        };
        let body = self.clauses.iter().find(accepts)?.body.as_ref()?;
        let is_small =
            body.always || (site.in_loop && body.in_loops && (site.is_own || body.is_straight));
        let is_settled = site.was_declined && body.size > CALL_SIZE;
        let is_specialized = body
            .called
            .iter()
            .any(|&index| is_known_procedure(&args[index]));
        ((is_small && !is_settled) || is_specialized).then_some(body)
    }
}

/// What a procedure's body does that matters for inlining it.
#[derive(Default)]
struct Survey {
    /// Mentions of the procedure's own name, and how many of them are calls.
    references: usize,
    self_calls: usize,
    has_loop: bool,
    /// It calls or makes a procedure.
    calls: bool,
    /// It uses `%known`, so it is a wrapper that chooses by its arguments.
    selects: bool,
    /// For each parameter, whether it stays the same through the recursion.
    invariant: Vec<bool>,
    /// The invariant parameters that it calls.
    called: Vec<usize>,
}

impl Survey {
    fn of(name: Name, clause: &Clause) -> Survey {
        let mut survey = Survey {
            invariant: vec![true; clause.params.len()],
            ..Survey::default()
        };
        clause
            .body
            .walk(&mut |expr| survey.note(expr, name, &clause.params));
        survey.called.retain(|&index| survey.invariant[index]);
        survey
    }

    fn note(&mut self, expr: &Expr, name: Name, params: &[Var]) {
        let position = |var: &Var| params.iter().position(|param| param == var);
        self.calls |= matches!(expr, Expr::Call(..) | Expr::Lambda(_));
        match expr {
            Expr::Call(operator, args, _) if name.is(operator) && args.len() == params.len() => {
                self.self_calls += 1;
                for (index, arg) in args.iter().enumerate() {
                    self.invariant[index] &= Name::Local(params[index]).is(arg);
                }
            }
            Expr::Call(operator, ..) if let Expr::Local(var) = &**operator => {
                self.called.extend(position(var))
            }
            Expr::SetLocal(var, _) if let Some(index) = position(var) => {
                self.invariant[index] = false
            }
            Expr::Prim(prim, ..) => self.selects |= prim.op == Op::Known,
            Expr::Block(stmts, _) => {
                self.has_loop |= stmts.iter().any(|stmt| matches!(stmt, Stmt::Fix(_)))
            }
            _ => self.references += usize::from(name.is(expr)),
        }
    }
}

impl Body {
    fn new(
        tables: &mut Tables,
        name: Name,
        lambda: &Lambda,
        clause: &Clause,
        copy_loops: bool,
    ) -> Option<Body> {
        let size = clause.body.size(HIGHER_ORDER);
        if size > HIGHER_ORDER {
            return None;
        }
        let Survey {
            references,
            self_calls,
            has_loop,
            calls,
            selects,
            invariant,
            called,
        } = Survey::of(name, clause);
        let is_plain = lambda.clauses.len() == 1 && clause.rest.is_none();
        if references != self_calls || (self_calls > 0 && !is_plain) {
            return None;
        }
        if called.is_empty() && !selects && size > MEDIUM {
            return None;
        }

        let mut clause = copy::fresh_clause(tables, clause);
        let is_loop = match self_calls {
            0 => has_loop && !has_recursion(&mut clause.body),
            _ => copy_loops && tail_calls(name, &mut clause.body) == self_calls,
        };
        let is_small_loop = is_loop && size <= SMALL_LOOP;
        let is_straight = self_calls == 0 && !has_loop;
        // The library's loops are called from many places that do not matter.
        let is_own = tables.place(lambda.place).span.is_some();
        let always = (is_straight && (size <= SMALL || selects)) || (is_small_loop && is_own);
        let in_loops = is_small_loop || (is_straight && size <= MEDIUM);
        if self_calls > 0 {
            clause = with_inner_loop(tables, name, lambda.name, lambda.place, clause, &invariant);
        }
        let cost = if is_straight && !calls && size <= SMALL {
            0
        } else {
            size
        };
        let is_useful = always || in_loops || !called.is_empty();
        is_useful.then_some(Body {
            clause,
            size,
            cost,
            always,
            in_loops,
            is_straight,
            called,
        })
    }
}

fn tail_calls(name: Name, body: &mut Expr) -> usize {
    let mut count = 0;
    body.for_each_tail_mut(&mut |tail| count += usize::from(name.is_called_by(tail)));
    count
}

/// Whether a local procedure within calls itself other than in tail position, so that each copy
/// would be a function of its own.
fn has_recursion(body: &mut Expr) -> bool {
    let mut found = false;
    body.rewrite(&mut |expr| {
        let Expr::Block(stmts, _) = expr else { return };
        for stmt in stmts {
            let Stmt::Fix(group) = stmt else { continue };
            for (var, lambda) in group {
                let name = Name::Local(*var);
                let mut references = 0;
                lambda.walk(&mut |expr| references += usize::from(name.is(expr)));
                found |= references
                    != lambda
                        .clauses
                        .iter_mut()
                        .map(|c| tail_calls(name, &mut c.body))
                        .sum();
            }
        }
    });
    found
}

/// Moves the recursion into a local procedure over the parameters that change, which leaves a
/// clause that does not mention its own name.
pub fn with_inner_loop(
    tables: &mut Tables,
    name: Name,
    label: Option<Symbol>,
    place: Place,
    clause: Clause,
    invariant: &[bool],
) -> Clause {
    let Clause {
        params, mut body, ..
    } = clause;
    let inner_name = label.unwrap_or_else(|| tables.intern("loop"));
    let inner = tables.new_var(inner_name);
    body.rewrite(&mut |expr| {
        if let Expr::Call(operator, args, _) = expr
            && name.is(operator)
        {
            **operator = Expr::Local(inner);
            let mut invariant = invariant.iter();
            args.retain(|_| invariant.next() == Some(&false));
        }
    });
    let mut outer_params = Vec::new();
    let mut inner_params = Vec::new();
    let mut args = Vec::new();
    for (param, &invariant) in params.into_iter().zip(invariant) {
        if invariant {
            outer_params.push(param);
        } else {
            let initial = tables.new_var(tables.var_name(param));
            outer_params.push(initial);
            inner_params.push(param);
            args.push(Expr::Local(initial));
        }
    }
    let clauses = vec![Clause {
        params: inner_params,
        rest: None,
        body,
    }];
    let definition = Stmt::Fix(vec![(
        inner,
        Lambda {
            name: label,
            place,
            clauses,
        },
    )]);
    let call = Expr::Call(Box::new(Expr::Local(inner)), args, place);
    Clause {
        params: outer_params,
        rest: None,
        body: Expr::block(vec![definition], call),
    }
}
