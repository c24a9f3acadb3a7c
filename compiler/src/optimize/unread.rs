//! Drops the assignments of the library's variables that nothing reads. These are mostly hooks, whose
//! procedures then need not be compiled.
//!
//! ```text
//! (set! wait-hook (lambda () ...))    =>    (begin (lambda () ...) #<void>)
//! ```

use rustc_hash::FxHashSet;

use crate::ir::{Expr, GlobalKind, Program, Stmt, Tables};

/// The program must hold all the library code that can ever run.
pub fn drop_assignments(tables: &Tables, program: &mut Program) {
    let mut read = FxHashSet::from_iter(program.aliases.iter().map(|&(_, other)| other));
    program.walk(&mut |expr| {
        if let Expr::Global(global, _) = expr {
            read.insert(*global);
        }
    });
    let mut drop_if_unread = |expr: &mut Expr| {
        if let Expr::SetGlobal(global, value, _) = expr
            && tables.global(*global).kind == GlobalKind::Standard
            && !read.contains(global)
        {
            *expr = Expr::block(vec![Stmt::Effect(value.take())], Expr::VOID);
        }
    };
    for (_, lambda) in &mut program.procedures {
        for clause in &mut lambda.clauses {
            clause.body.rewrite(&mut drop_if_unread);
        }
    }
    for form in &mut program.forms {
        form.value_mut().rewrite(&mut drop_if_unread);
    }
}
