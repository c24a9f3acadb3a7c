//! Any program either expands to well-scoped IR, or is refused with an error.
#![no_main]

use std::collections::HashSet;

use schwa_compiler::diagnostic::{Diagnostic, render};
use schwa_compiler::expand::{Expander, Limits, NoHost, Options, Purpose};
use schwa_compiler::ir::{Expr, Stmt, Tables, Toplevel, Var};

libfuzzer_sys::fuzz_target!(|source: &[u8]| {
    let limits = Limits {
        nesting: 200,
        expansion: 20_000,
        ..Limits::default()
    };
    let mut expander = Expander::new(Options {
        limits,
        ..Options::default()
    });
    let diagnostics = match expander.expand_program(
        &mut Tables::default(),
        &mut NoHost,
        "fuzz.scm",
        source,
        Purpose::Run,
    ) {
        Ok(expansion) => {
            let mut scopes = Scopes::default();
            for Toplevel::Define(_, expr) | Toplevel::Expr(expr) in &expansion.forms {
                scopes.check(expr);
            }
            expansion.warnings
        }
        Err(diagnostics) => {
            assert!(diagnostics.iter().any(Diagnostic::is_error));
            diagnostics
        }
    };
    render(&diagnostics, expander.sources(), false);
});

#[derive(Default)]
struct Scopes {
    visible: Vec<Var>,
    bound: HashSet<Var>,
}

impl Scopes {
    fn bind(&mut self, var: Var) {
        assert!(self.bound.insert(var), "a variable is bound twice");
        self.visible.push(var);
    }

    fn check(&mut self, expr: &Expr) {
        let outer = self.visible.len();
        if let Expr::Local(var) | Expr::SetLocal(var, _) = expr {
            assert!(self.visible.contains(var), "a variable is out of scope");
        }
        match expr {
            Expr::SetLocal(_, value) | Expr::SetGlobal(_, value, _) => self.check(value),
            Expr::If(arms, last) => {
                arms.iter()
                    .flat_map(|(test, then)| [test, then])
                    .chain([&**last])
                    .for_each(|expr| self.check(expr));
            }
            Expr::Block(stmts, result) => {
                stmts.iter().for_each(|stmt| self.check_statement(stmt));
                self.check(result);
            }
            Expr::Lambda(lambda) => {
                for clause in &lambda.clauses {
                    clause.variables().for_each(|var| self.bind(var));
                    self.check(&clause.body);
                    self.visible.truncate(outer);
                }
            }
            Expr::Call(callee, operands, _) => operands
                .iter()
                .chain([&**callee])
                .for_each(|expr| self.check(expr)),
            Expr::Prim(primitive, operands, _) => {
                assert!(primitive.accepts(operands.len()));
                operands.iter().for_each(|expr| self.check(expr));
            }
            _ => {}
        }
        self.visible.truncate(outer);
    }

    fn check_statement(&mut self, stmt: &Stmt) {
        match stmt {
            Stmt::Effect(expr) => self.check(expr),
            Stmt::Bind(var, value) => {
                self.check(value);
                self.bind(*var);
            }
            Stmt::Letrec(bindings, _) => {
                bindings
                    .iter()
                    .filter_map(|(var, _)| *var)
                    .for_each(|var| self.bind(var));
                bindings.iter().for_each(|(_, value)| self.check(value));
            }
            Stmt::Fix(_) => panic!("only the optimizer makes `Fix`"),
        }
    }
}
