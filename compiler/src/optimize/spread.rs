//! Gives a small procedure that passes its rest list on to `apply` a clause for each short list.
//!
//! The simplifier then makes a plain call of the `apply`, and no list is built.
//!
//! ```text
//! (lambda args (f (apply g args)))    =>    (case-lambda (() (f (apply g (list))))
//!                                                        ((a) (f (apply g (list a))))
//!                                                        ...
//!                                                        (args (f (apply g args))))
//! ```

use super::{Budget, copy};
use crate::ir::{
    Clause, Const, Expr, GlobalId, Lambda, Place, StandardLibrary, Stmt, Tables, Toplevel, Var,
};
use crate::primitives::inline::CONS;

/// The longest list that gets a clause.
const MAX_LENGTH: usize = 3;
const MAX_SIZE: usize = 40;
/// These can neither keep nor change a list, so they may as well get a copy of it.
const READERS: [&str; 4] = ["null?", "pair?", "car", "length"];

struct Spreader<'a> {
    tables: &'a mut Tables,
    library: &'a mut dyn StandardLibrary,
    budget: &'a mut Budget,
}

pub fn add_clauses(
    tables: &mut Tables,
    library: &mut dyn StandardLibrary,
    forms: &mut [Toplevel],
    budget: &mut Budget,
) {
    let mut spreader = Spreader {
        tables,
        library,
        budget,
    };
    for form in forms {
        form.value_mut().rewrite(&mut |expr| match expr {
            Expr::Lambda(lambda) => spreader.lambda(lambda),
            Expr::Block(stmts, _) => {
                for stmt in stmts {
                    if let Stmt::Fix(group) = stmt {
                        group
                            .iter_mut()
                            .for_each(|(_, lambda)| spreader.lambda(lambda));
                    }
                }
            }
            _ => {}
        });
    }
}

impl Spreader<'_> {
    fn lambda(&mut self, lambda: &mut Lambda) {
        let Some(position) = lambda
            .clauses
            .iter()
            .position(|clause| clause.rest.is_some())
        else {
            return;
        };
        let general = &lambda.clauses[position];
        let size = general.body.size(MAX_SIZE);
        if size > MAX_SIZE
            || !self.only_passes_on(general)
            || !self.budget.spend((MAX_LENGTH + 1) * size)
        {
            return;
        }
        let mut lengths: Vec<_> = (0..=MAX_LENGTH).collect();
        lengths.retain(|length| lambda.select(general.params.len() + length) == Some(position));
        let clause = |length| self.clause_for(general, length, lambda.place);
        let clauses: Vec<_> = lengths.into_iter().map(clause).collect();
        lambda.clauses.splice(position..position, clauses);
    }

    fn is_standard(&mut self, global: GlobalId, name: &str) -> bool {
        let is_named = self.tables.name(self.tables.global(global).name) == name;
        is_named && self.library.lookup(self.tables, &["scheme", "base"], name) == Some(global)
    }

    fn only_passes_on(&mut self, clause: &Clause) -> bool {
        let is_rest = |expr: &Expr| matches!(*expr, Expr::Local(var) if Some(var) == clause.rest);
        let mut mentions = 0;
        let mut applied = 0;
        let mut read = 0;
        clause.body.walk(&mut |expr| match expr {
            Expr::Local(var) | Expr::SetLocal(var, _) => {
                mentions += usize::from(Some(*var) == clause.rest)
            }
            Expr::Call(operator, args, _)
                if let Expr::Global(global, _) = **operator
                    && args.last().is_some_and(is_rest) =>
            {
                applied += usize::from(args.len() > 1 && self.is_standard(global, "apply"));
                let is_reader = READERS.iter().any(|name| self.is_standard(global, name));
                read += usize::from(args.len() == 1 && is_reader);
            }
            _ => {}
        });
        applied > 0 && mentions == applied + read
    }

    fn clause_for(&mut self, general: &Clause, length: usize, place: Place) -> Clause {
        let mut clause = copy::fresh_clause(self.tables, general);
        let rest = clause.rest.take();
        let items: Vec<Var> = (0..length).map(|_| self.tables.temporary("item")).collect();
        let cons = |list, &item| Expr::Prim(&CONS, vec![Expr::Local(item), list], place);
        let list = items.iter().rfold(Expr::Const(Const::Null), cons);
        clause.body.rewrite(&mut |expr| {
            if matches!(*expr, Expr::Local(var) if Some(var) == rest) {
                *expr = list.clone();
            }
        });
        clause.params.extend(items);
        clause
    }
}
