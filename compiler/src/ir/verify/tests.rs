//! Hands the verifier broken IR.

use super::*;
use crate::ir::{Clause, Const, Global, GlobalKind, Place, PlaceInfo};
use crate::primitives::inline::CONS;

struct Parts {
    tables: Tables,
    x: Var,
    global: GlobalId,
    place: Place,
}

fn parts() -> Parts {
    let mut tables = Tables::default();
    let name = tables.intern("x");
    let x = tables.new_var(name);
    let global = tables.new_global(Global {
        name,
        kind: GlobalKind::User,
        open: false,
    });
    let place = tables.new_place(PlaceInfo {
        span: None,
        procedure: None,
        caller: None,
    });
    Parts {
        tables,
        x,
        global,
        place,
    }
}

impl Parts {
    fn lambda(&self, params: Vec<Var>, body: Expr) -> Lambda {
        Lambda {
            name: None,
            place: self.place,
            clauses: vec![Clause {
                params,
                rest: None,
                body,
            }],
        }
    }

    fn check(&self, expr: Expr, stage: Stage) -> Result<(), String> {
        let program = Program {
            forms: vec![Toplevel::Expr(expr)],
            ..Program::default()
        };
        verify(&self.tables, &program, stage)
    }

    fn fault(&self, expr: Expr) -> String {
        self.check(expr, Stage::LetrecResolved).unwrap_err()
    }
}

#[test]
fn a_variable_is_used_only_in_its_scope() {
    let parts = parts();
    let x = parts.x;
    let scope = Expr::block(vec![Stmt::Bind(x, Expr::VOID)], Expr::Local(x));
    assert_eq!(parts.check(scope.clone(), Stage::LetrecResolved), Ok(()));
    let after = Expr::block(vec![Stmt::Effect(scope)], Expr::Local(x));
    assert_eq!(parts.fault(after), "`x` is used outside its scope");
    let before = Expr::block(vec![Stmt::Bind(x, Expr::Local(x))], Expr::VOID);
    assert_eq!(parts.fault(before), "`x` is used outside its scope");
}

#[test]
fn a_copy_needs_variables_of_its_own() {
    let parts = parts();
    let lambda = Expr::Lambda(Box::new(parts.lambda(vec![parts.x], Expr::VOID)));
    let twice = Expr::Prim(&CONS, vec![lambda.clone(), lambda], parts.place);
    assert_eq!(parts.fault(twice), "`x` is bound twice");
}

#[test]
fn a_fixed_procedure_is_not_assigned() {
    let parts = parts();
    let group = Stmt::Fix(vec![(parts.x, parts.lambda(vec![], Expr::VOID))]);
    let assigned = Expr::block(vec![group], Expr::SetLocal(parts.x, Box::new(Expr::VOID)));
    assert_eq!(
        parts.fault(assigned),
        "`x` is assigned, although it is a fixed procedure"
    );
}

#[test]
fn a_primitive_has_the_right_count() {
    let parts = parts();
    let call = Expr::Prim(&CONS, vec![Expr::VOID], parts.place);
    assert_eq!(
        parts.fault(call),
        "`cons` has the wrong number of arguments"
    );
}

#[test]
fn letrec_is_allowed_only_until_it_is_resolved() {
    let parts = parts();
    let letrec = Stmt::Letrec(vec![(Some(parts.x), Expr::Local(parts.x))], parts.place);
    let block = Expr::block(vec![letrec], Expr::VOID);
    assert_eq!(parts.check(block.clone(), Stage::Expanded), Ok(()));
    assert_eq!(parts.fault(block), "`letrec` is not resolved");
}

#[test]
fn a_constant_is_neither_assigned_nor_defined_again() {
    let Parts {
        tables,
        global,
        place,
        ..
    } = parts();
    let fault = |form| {
        let program = Program {
            constants: vec![(global, Const::Null)],
            forms: vec![form],
            ..Program::default()
        };
        verify(&tables, &program, Stage::LetrecResolved).unwrap_err()
    };
    let assignment = Expr::SetGlobal(global, Box::new(Expr::VOID), place);
    assert_eq!(
        fault(Toplevel::Expr(assignment)),
        "`x` is assigned, although it is a constant"
    );
    assert_eq!(
        fault(Toplevel::Define(global, Expr::VOID)),
        "`x` is defined twice"
    );
}
