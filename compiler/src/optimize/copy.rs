//! Copies of code, for inlining.

use rustc_hash::FxHashMap;

use crate::ir::{Clause, Expr, Place, Stmt, Tables, Var};

/// A copy of the clause in which every bound variable is fresh.
pub fn fresh_clause(tables: &mut Tables, clause: &Clause) -> Clause {
    let mut copy = clause.clone();
    Renamer {
        tables,
        renamed: FxHashMap::default(),
    }
    .clause(&mut copy);
    copy
}

struct Renamer<'a> {
    tables: &'a mut Tables,
    renamed: FxHashMap<Var, Var>,
}

impl Renamer<'_> {
    fn bind(&mut self, var: &mut Var) {
        let fresh = self.tables.new_var(self.tables.var_name(*var));
        self.renamed.insert(*var, fresh);
        *var = fresh;
    }

    fn params(&mut self, clause: &mut Clause) {
        clause
            .params
            .iter_mut()
            .chain(&mut clause.rest)
            .for_each(|var| self.bind(var));
    }

    fn clause(&mut self, clause: &mut Clause) {
        self.params(clause);
        self.expr(&mut clause.body);
    }

    fn expr(&mut self, expr: &mut Expr) {
        match expr {
            Expr::Local(var) | Expr::SetLocal(var, _) => {
                *var = *self.renamed.get(var).unwrap_or(var)
            }
            Expr::Lambda(lambda) => lambda
                .clauses
                .iter_mut()
                .for_each(|clause| self.params(clause)),
            Expr::Block(stmts, _) => {
                for stmt in stmts {
                    match stmt {
                        Stmt::Bind(var, _) => self.bind(var),
                        Stmt::Fix(group) => {
                            for (var, lambda) in group {
                                self.bind(var);
                                lambda
                                    .clauses
                                    .iter_mut()
                                    .for_each(|clause| self.params(clause));
                            }
                        }
                        Stmt::Effect(_) | Stmt::Letrec(..) => {}
                    }
                }
            }
            _ => {}
        }
        expr.for_each_child_mut(|child| self.expr(child));
    }
}

/// Records that the code now runs as part of the call at `call`. Procedures within it keep their
/// places, since they run in frames of their own.
pub fn mark_inlined(tables: &mut Tables, expr: &mut Expr, call: Place, is_recursion: bool) {
    match expr {
        Expr::Lambda(_) => return,
        Expr::Block(stmts, result) => {
            for stmt in stmts {
                if let Stmt::Effect(value) | Stmt::Bind(_, value) = stmt {
                    mark_inlined(tables, value, call, is_recursion);
                }
            }
            return mark_inlined(tables, result, call, is_recursion);
        }
        Expr::Global(_, place)
        | Expr::SetGlobal(_, _, place)
        | Expr::Call(_, _, place)
        | Expr::Prim(_, _, place) => {
            *place = tables.inlined_place(*place, call, is_recursion);
        }
        _ => {}
    }
    expr.for_each_child_mut(|child| mark_inlined(tables, child, call, is_recursion));
}
