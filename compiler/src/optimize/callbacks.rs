//! Finds out which procedures from outside the library a call of a standard procedure may call.
//!
//! `(+ a b c)` calls none, though the library passes its own procedures around to do it. `(map f
//! list)` calls its first operand. `(force promise)` may call anything.

use std::collections::BTreeSet;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::ir::{Clause, Expr, GlobalId, StandardLibrary, Stmt, Tables, Var};
use crate::primitives::{Control, Op};

#[derive(Clone, Default, PartialEq)]
pub struct Summary {
    /// It may call a procedure that is not among its operands, or capture a continuation.
    pub calls_unknown: bool,
    /// The positions of the operands that it may call.
    pub called: BTreeSet<usize>,
}

/// A standard variable and how many operands it is given, if that is known.
pub type Call = (GlobalId, Option<usize>);

#[derive(Default)]
pub struct Callbacks {
    definitions: FxHashMap<GlobalId, Rc<Expr>>,
    summaries: FxHashMap<Call, Summary>,
    /// Those whose summaries may still grow.
    unsettled: Vec<Call>,
}

impl Callbacks {
    pub fn summary(
        &mut self,
        tables: &mut Tables,
        library: &mut dyn StandardLibrary,
        call: Call,
    ) -> &Summary {
        self.so_far(call);
        let mut has_grown = !self.unsettled.is_empty();
        while std::mem::take(&mut has_grown) {
            let mut index = 0;
            while let Some(&next) = self.unsettled.get(index) {
                let summary = self.summarize(tables, library, next);
                has_grown |= self.summaries.insert(next, summary.clone()) != Some(summary);
                index += 1;
            }
        }
        self.unsettled.clear();
        self.definitions.clear();
        &self.summaries[&call]
    }

    /// Only for a call whose summary has been asked for.
    pub fn known(&self, call: Call) -> &Summary {
        &self.summaries[&call]
    }

    fn so_far(&mut self, call: Call) -> Summary {
        let start = || {
            self.unsettled.push(call);
            Summary::default()
        };
        self.summaries.entry(call).or_insert_with(start).clone()
    }

    fn summarize(
        &mut self,
        tables: &mut Tables,
        library: &mut dyn StandardLibrary,
        (global, count): Call,
    ) -> Summary {
        let fetch = || Rc::new(library.definition(tables, global));
        let definition = self.definitions.entry(global).or_insert_with(fetch).clone();
        let mut summary = Summary::default();
        match &*definition {
            _ if tables.global(global).open => summary.calls_unknown = true,
            &Expr::Global(other, _) => return self.so_far((other, count)),
            Expr::Lambda(lambda) => {
                let fitting = lambda
                    .clauses
                    .iter()
                    .filter(|clause| count.is_none_or(|count| clause.accepts(count)));
                for clause in fitting.take(if count.is_some() { 1 } else { usize::MAX }) {
                    Body::of(clause).add_calls(self, &mut summary);
                }
            }
            _ => summary.calls_unknown = true,
        }
        if count.is_none() {
            summary.calls_unknown |= !std::mem::take(&mut summary.called).is_empty();
        }
        summary
    }
}

struct Body<'a> {
    clause: &'a Clause,
    /// The variables that hold a `lambda` which is written here.
    procedures: FxHashSet<Var>,
    assigned: FxHashSet<Var>,
}

impl<'a> Body<'a> {
    fn of(clause: &'a Clause) -> Body<'a> {
        let mut body = Body {
            clause,
            procedures: FxHashSet::default(),
            assigned: FxHashSet::default(),
        };
        clause.body.walk(&mut |expr| match expr {
            Expr::SetLocal(var, _) => _ = body.assigned.insert(*var),
            Expr::Block(stmts, _) => {
                for stmt in stmts {
                    match stmt {
                        Stmt::Bind(var, Expr::Lambda(_)) => _ = body.procedures.insert(*var),
                        Stmt::Letrec(bindings, _) => {
                            let lambdas = bindings
                                .iter()
                                .filter(|(_, value)| matches!(value, Expr::Lambda(_)));
                            body.procedures.extend(lambdas.filter_map(|(var, _)| *var));
                        }
                        _ => {}
                    }
                }
            }
            _ => {}
        });
        body
    }

    fn add_calls(&self, callbacks: &mut Callbacks, summary: &mut Summary) {
        self.clause.body.walk(&mut |expr| match expr {
            Expr::Call(operator, args, _) if let Expr::Global(global, _) = **operator => {
                let inner = callbacks.so_far((global, Some(args.len())));
                summary.calls_unknown |= inner.calls_unknown;
                inner
                    .called
                    .into_iter()
                    .for_each(|position| self.add_callee(&args[position], callbacks, summary));
            }
            Expr::Call(operator, ..) => self.add_callee(operator, callbacks, summary),
            Expr::Prim(prim, args, _) => match prim.op {
                Op::Control(Control::Other) => summary.calls_unknown = true,
                Op::Control(_) => self.add_callee(&args[0], callbacks, summary),
                _ => {}
            },
            _ => {}
        });
    }

    fn add_callee(&self, callee: &Expr, callbacks: &mut Callbacks, summary: &mut Summary) {
        match *callee {
            Expr::Lambda(_) | Expr::Const(_) => {}
            Expr::Global(global, _) => {
                summary.calls_unknown |= callbacks.so_far((global, None)).calls_unknown
            }
            Expr::Local(var) if self.assigned.contains(&var) => summary.calls_unknown = true,
            Expr::Local(var)
                if let Some(position) =
                    self.clause.params.iter().position(|&param| param == var) =>
            {
                summary.called.insert(position);
            }
            Expr::Local(var) if self.procedures.contains(&var) => {}
            // A named `let`.
            Expr::Block(_, ref result) => self.add_callee(result, callbacks, summary),
            _ => summary.calls_unknown = true,
        }
    }
}
