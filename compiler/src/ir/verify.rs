//! States what every pass over the core IR must keep true, and checks it.
//!
//! 1. Each local variable is bound in exactly one place, and is used only within its scope.
//! 2. The variables of a `Fix` are never assigned.
//! 3. A primitive has a number of arguments that it accepts.
//! 4. Each top-level variable is defined at most once, and one known to be constant is never assigned.
//! 5. Once `letrec` is resolved, none comes back.

use cranelift_entity::EntitySet;

use super::{Expr, GlobalId, Lambda, Program, Stmt, Tables, Toplevel, Var};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Stage {
    Expanded,
    LetrecResolved,
}

/// The error says which invariant is broken.
pub fn verify(tables: &Tables, program: &Program, stage: Stage) -> Result<(), String> {
    let mut verifier = Verifier {
        tables,
        stage,
        constant_globals: EntitySet::new(),
        bound: EntitySet::new(),
        in_scope: EntitySet::new(),
        fixed: EntitySet::new(),
        scope: Vec::new(),
        fault: None,
    };
    verifier.definitions(program);
    program
        .procedures
        .iter()
        .for_each(|(_, lambda)| verifier.lambda(lambda));
    program
        .forms
        .iter()
        .for_each(|form| verifier.expr(form.value()));
    verifier.fault.map_or(Ok(()), Err)
}

struct Verifier<'a> {
    tables: &'a Tables,
    stage: Stage,
    constant_globals: EntitySet<GlobalId>,
    bound: EntitySet<Var>,
    in_scope: EntitySet<Var>,
    fixed: EntitySet<Var>,
    /// The variables in scope, innermost last.
    scope: Vec<Var>,
    fault: Option<String>,
}

impl Verifier<'_> {
    fn report(&mut self, name: &str, problem: &str) {
        self.fault
            .get_or_insert_with(|| format!("`{name}` {problem}"));
    }

    fn report_var(&mut self, var: Var, problem: &str) {
        self.report(self.tables.name(self.tables.var_name(var)), problem);
    }

    fn report_global(&mut self, global: GlobalId, problem: &str) {
        self.report(self.tables.name(self.tables.global(global).name), problem);
    }

    fn definitions(&mut self, program: &Program) {
        let mut globals: Vec<_> = program
            .procedures
            .iter()
            .map(|(global, _)| *global)
            .collect();
        globals.extend(program.constants.iter().map(|(global, _)| global));
        globals.extend(program.aliases.iter().map(|(global, _)| global));
        self.constant_globals.extend(globals.iter().copied());
        for form in &program.forms {
            if let Toplevel::Define(global, _) = form {
                globals.push(*global);
            }
        }
        let mut defined = EntitySet::new();
        for global in globals {
            if !defined.insert(global) {
                self.report_global(global, "is defined twice");
            }
        }
    }

    fn bind(&mut self, var: Var) {
        if !self.bound.insert(var) {
            self.report_var(var, "is bound twice");
        }
        self.in_scope.insert(var);
        self.scope.push(var);
    }

    fn within_scope(&mut self, walk: impl FnOnce(&mut Self)) {
        let outer = self.scope.len();
        walk(self);
        for var in self.scope.drain(outer..) {
            self.in_scope.remove(var);
        }
    }

    fn lambda(&mut self, lambda: &Lambda) {
        for clause in &lambda.clauses {
            self.within_scope(|this| {
                clause.variables().for_each(|var| this.bind(var));
                this.expr(&clause.body);
            });
        }
    }

    fn expr(&mut self, expr: &Expr) {
        match expr {
            Expr::Local(var) | Expr::SetLocal(var, _) if !self.in_scope.contains(*var) => {
                self.report_var(*var, "is used outside its scope");
            }
            Expr::SetLocal(var, _) if self.fixed.contains(*var) => {
                self.report_var(*var, "is assigned, although it is a fixed procedure");
            }
            Expr::SetGlobal(global, ..) if self.constant_globals.contains(*global) => {
                self.report_global(*global, "is assigned, although it is a constant");
            }
            Expr::Prim(prim, args, _) if !prim.accepts(args.len()) => {
                self.report(prim.name, "has the wrong number of arguments");
            }
            Expr::Lambda(lambda) => self.lambda(lambda),
            Expr::Block(stmts, result) => self.within_scope(|this| {
                stmts.iter().for_each(|stmt| this.stmt(stmt));
                this.expr(result);
            }),
            _ => expr.for_each_child(|child| self.expr(child)),
        }
    }

    fn stmt(&mut self, stmt: &Stmt) {
        match stmt {
            Stmt::Effect(value) => self.expr(value),
            Stmt::Bind(var, value) => {
                self.expr(value);
                self.bind(*var);
            }
            Stmt::Letrec(..) if self.stage == Stage::LetrecResolved => {
                self.report("letrec", "is not resolved")
            }
            Stmt::Letrec(bindings, _) => {
                bindings
                    .iter()
                    .filter_map(|(var, _)| *var)
                    .for_each(|var| self.bind(var));
                bindings.iter().for_each(|(_, value)| self.expr(value));
            }
            Stmt::Fix(group) => {
                for &(var, _) in group {
                    self.bind(var);
                    self.fixed.insert(var);
                }
                group.iter().for_each(|(_, lambda)| self.lambda(lambda));
            }
        }
    }
}

#[cfg(test)]
mod tests;
