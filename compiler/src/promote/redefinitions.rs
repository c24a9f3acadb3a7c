//! Finds the code during which a top-level variable could be redefined.
//!
//! That takes `eval`, `load` or the REPL, so it takes a call of something that the unit does not
//! know, or a continuation that is resumed after one of those has run.

use rustc_hash::{FxHashMap, FxHashSet};

use super::assumptions::{Assumption, Assumptions};
use crate::ir::{Expr, GlobalId, Lambda, Stmt, Tables, Var};
use crate::motion::Conduct;
use crate::optimize::callbacks::Callbacks;
use crate::primitives::{Control, Op};

const CALL_CC: &str = "call-with-current-continuation";

/// For a standard procedure that calls only some of its operands, and only until it returns, their positions.
pub fn callback_positions(tables: &Tables, standard: GlobalId, count: usize) -> &'static [usize] {
    match (tables.name(tables.global(standard).name), count) {
        (
            "map" | "for-each" | "vector-map" | "vector-for-each" | "string-map"
            | "string-for-each",
            2..,
        )
        | (
            "apply" | "filter" | "remove" | "any" | "every" | "find" | "append-map" | "filter-map",
            2..,
        )
        | ("fold" | "fold-right" | "reduce", 3..)
        | (CALL_CC, 1) => &[0],
        ("call-with-values", 2) => &[0, 1],
        _ => &[],
    }
}

/// What is known of a unit's own procedures.
#[derive(Default)]
pub struct Procedures {
    /// For each that has a name which never changes, whether something may be redefined while it runs.
    redefining: FxHashMap<Var, bool>,
    /// Those of them that are used as values, and so may be called at any time.
    pub escaping: FxHashSet<Var>,
    /// Parameters that hold a continuation, whose call never returns.
    continuations: FxHashSet<Var>,
}

pub struct Analysis<'a> {
    pub tables: &'a Tables,
    pub assumptions: &'a Assumptions,
    pub callbacks: &'a Callbacks,
    pub procedures: &'a Procedures,
}

/// The procedures that the code binds to variables which are never assigned.
pub fn named_procedures(code: &Expr) -> Vec<(Var, &Lambda)> {
    let mut named = Vec::new();
    let mut assigned = FxHashSet::default();
    code.walk(&mut |expr| match expr {
        Expr::SetLocal(var, _) => _ = assigned.insert(*var),
        Expr::Block(stmts, _) => {
            for stmt in stmts {
                match stmt {
                    Stmt::Bind(var, Expr::Lambda(lambda)) => named.push((*var, &**lambda)),
                    Stmt::Fix(group) => {
                        named.extend(group.iter().map(|(var, lambda)| (*var, lambda)))
                    }
                    _ => {}
                }
            }
        }
        _ => {}
    });
    named.retain(|(var, _)| !assigned.contains(var));
    named
}

impl Procedures {
    pub fn of(
        tables: &Tables,
        code: &Expr,
        assumptions: &Assumptions,
        callbacks: &Callbacks,
    ) -> Procedures {
        let named = named_procedures(code);
        let mut procedures = Procedures::default();
        procedures
            .redefining
            .extend(named.iter().map(|&(var, _)| (var, false)));
        procedures.survey(tables, code, assumptions);
        loop {
            let analysis = Analysis {
                tables,
                assumptions,
                callbacks,
                procedures: &procedures,
            };
            let is_new = |(var, lambda): &&(Var, &Lambda)| {
                !procedures.redefining[var] && analysis.may_redefine_within(lambda)
            };
            let found: Vec<_> = named
                .iter()
                .filter(is_new)
                .map(|&(var, _)| (var, true))
                .collect();
            if found.is_empty() {
                return procedures;
            }
            procedures.redefining.extend(found);
        }
    }

    fn survey(&mut self, tables: &Tables, expr: &Expr, assumptions: &Assumptions) {
        match expr {
            Expr::Local(var) => _ = self.escaping.insert(*var),
            Expr::Call(operator, args, _) => {
                if is_call_cc(tables, assumptions.of(tables, operator))
                    && let [Expr::Lambda(receiver)] = &args[..]
                    && let [clause] = &receiver.clauses[..]
                {
                    self.continuations.extend(clause.params.first());
                }
                if !matches!(**operator, Expr::Local(_)) {
                    self.survey(tables, operator, assumptions);
                }
                args.iter()
                    .for_each(|arg| self.survey(tables, arg, assumptions));
            }
            _ => expr.for_each_child(|child| self.survey(tables, child, assumptions)),
        }
    }

    /// Whether all its calls are in sight, so that its callers can vouch for the assumptions.
    pub fn is_known(&self, var: Var) -> bool {
        self.redefining.contains_key(&var) && !self.escaping.contains(&var)
    }

    pub fn harmless(&self) -> FxHashSet<Var> {
        self.redefining
            .iter()
            .filter(|&(_, &redefines)| !redefines)
            .map(|(&var, _)| var)
            .collect()
    }
}

fn is_call_cc(tables: &Tables, callee: Option<Assumption>) -> bool {
    matches!(callee, Some(Assumption::Standard(global)) if tables.name(tables.global(global).name) == CALL_CC)
}

impl Analysis<'_> {
    pub fn may_redefine(&self, expr: &Expr) -> bool {
        let mut found = false;
        expr.walk_evaluated(&mut |expr| found = found || self.step_may_redefine(expr));
        found
    }

    fn may_redefine_within(&self, lambda: &Lambda) -> bool {
        lambda
            .clauses
            .iter()
            .any(|clause| self.may_redefine(&clause.body))
    }

    fn step_may_redefine(&self, expr: &Expr) -> bool {
        match expr {
            Expr::Call(operator, args, _)
                if let Some(Assumption::Standard(standard)) =
                    self.assumptions.of(self.tables, operator) =>
            {
                let summary = self.callbacks.known((standard, Some(args.len())));
                let any_redefines = |positions: &[usize]| {
                    positions
                        .iter()
                        .any(|&position| self.call_may_redefine(&args[position]))
                };
                match self.callbacks_of(operator, args) {
                    _ if self.is_call_cc(operator) => true,
                    [] => {
                        summary.calls_unknown
                            || any_redefines(&Vec::from_iter(summary.called.iter().copied()))
                    }
                    positions => any_redefines(positions),
                }
            }
            Expr::Call(operator, ..) => self.call_may_redefine(operator),
            Expr::Prim(prim, args, _) if prim.op == Op::Control(Control::CallWithValues) => {
                self.call_may_redefine(&args[0])
            }
            Expr::Prim(prim, ..) => Conduct::of_primitive(prim) == Conduct::Captures,
            _ => false,
        }
    }

    fn is_call_cc(&self, operator: &Expr) -> bool {
        is_call_cc(self.tables, self.assumptions.of(self.tables, operator))
    }

    fn callbacks_of(&self, operator: &Expr, args: &[Expr]) -> &'static [usize] {
        match self.assumptions.of(self.tables, operator) {
            Some(Assumption::Standard(standard)) => {
                callback_positions(self.tables, standard, args.len())
            }
            _ => &[],
        }
    }

    fn call_may_redefine(&self, callee: &Expr) -> bool {
        let of_local = |var| {
            self.procedures
                .redefining
                .get(&var)
                .copied()
                .unwrap_or(true)
        };
        match (self.assumptions.of(self.tables, callee), callee) {
            (Some(Assumption::Standard(standard)), _) => {
                self.callbacks.known((standard, None)).calls_unknown
            }
            (Some(Assumption::Procedure(copy)), _) => of_local(copy),
            (_, Expr::Local(var)) => !self.procedures.continuations.contains(var) && of_local(*var),
            (_, Expr::Lambda(lambda)) => self.may_redefine_within(lambda),
            _ => true,
        }
    }

    /// The operands of a call or primitive that are procedures, written there, which run only while
    /// the assumptions are as they were at the call.
    pub fn prompt_callbacks(&self, expr: &Expr) -> Vec<usize> {
        let (positions, args) = match expr {
            Expr::Call(operator, args, _)
                if self.is_call_cc(operator) || !self.step_may_redefine(expr) =>
            {
                (self.callbacks_of(operator, args), args)
            }
            Expr::Prim(prim, args, _) if prim.op == Op::Control(Control::CallWithValues) => {
                (&[0][..], args)
            }
            _ => return Vec::new(),
        };
        positions
            .iter()
            .copied()
            .filter(|&position| matches!(args[position], Expr::Lambda(_)))
            .collect()
    }

    /// Whether evaluating it takes any assumption for granted.
    pub fn relies(&self, expr: &Expr) -> bool {
        let mut found = false;
        expr.walk_evaluated(&mut |expr| found = found || self.step_relies(expr));
        found
    }

    pub fn step_relies(&self, expr: &Expr) -> bool {
        let is_copy = |expr: &Expr| {
            matches!(
                self.assumptions.of(self.tables, expr),
                Some(Assumption::Procedure(_))
            )
        };
        match expr {
            Expr::Global(global, _) => self.assumptions.is_made_of(*global),
            Expr::Call(operator, ..) if matches!(**operator, Expr::Local(var) if self.procedures.is_known(var)) => {
                true
            }
            Expr::Call(operator, args, _) if is_copy(operator) || args.iter().any(is_copy) => true,
            _ => !self.prompt_callbacks(expr).is_empty(),
        }
    }
}
