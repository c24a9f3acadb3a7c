//! Keeps calls quick where `eval` or the REPL may redefine the procedure.
//!
//! The procedure gets a second, constant name. A call checks that the variable still holds it and
//! then uses that name, so it can be direct or inlined.
//!
//! ```text
//! (define (f x) ...)          (define (f* x) ...)
//!                       =>    (define f f*)
//! (f 1)                       (if (eq? f f*) (f* 1) (f 1))
//! ```

use rustc_hash::FxHashMap;

use crate::ir::{Expr, Global, GlobalId, GlobalKind, Stmt, Tables, Toplevel};
use crate::primitives::inline::IS_EQ;

/// A longer call is not worth writing twice.
const MAX_ARGUMENTS: usize = 8;

pub fn guard_calls(tables: &mut Tables, forms: &mut Vec<Toplevel>) {
    let mut originals: FxHashMap<GlobalId, GlobalId> = FxHashMap::default();
    let mut definitions = Vec::new();
    for form in forms.iter_mut() {
        let (global, value) = match form {
            Toplevel::Define(global, value) => (*global, value),
            Toplevel::Expr(Expr::SetGlobal(global, value, _)) => (*global, &mut **value),
            Toplevel::Expr(_) => continue,
        };
        let Global { name, open, .. } = *tables.global(global);
        if open && let Expr::Lambda(lambda) = value {
            let original = tables.new_global(Global {
                name,
                kind: GlobalKind::User,
                open: false,
            });
            let reference = Expr::Global(original, lambda.place);
            definitions.push(Toplevel::Define(
                original,
                std::mem::replace(value, reference),
            ));
            originals.insert(global, original);
        }
    }
    forms.splice(..0, definitions);
    let name = tables.intern("t");
    let mut guard = |expr: &mut Expr| {
        if let Expr::Call(operator, args, place) = expr
            && let Expr::Global(global, _) = **operator
            && let Some(&original) = originals
                .get(&global)
                .filter(|_| args.len() <= MAX_ARGUMENTS)
        {
            let mut stmts = Vec::new();
            for value in std::iter::once(&mut **operator).chain(args.iter_mut()) {
                let var = tables.new_var(name);
                stmts.push(Stmt::Bind(var, std::mem::replace(value, Expr::Local(var))));
            }
            let original = Expr::Global(original, *place);
            let is_unchanged =
                Expr::Prim(&IS_EQ, vec![(**operator).clone(), original.clone()], *place);
            let direct = Expr::Call(Box::new(original), args.clone(), *place);
            *expr = Expr::block(stmts, Expr::branch(is_unchanged, direct, expr.take()));
        }
    };
    forms
        .iter_mut()
        .for_each(|form| form.value_mut().rewrite(&mut guard));
}
