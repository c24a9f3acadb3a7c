//! A whole program in the core IR.

use super::print::Printer;
use super::{Const, Expr, GlobalId, GlobalKind, Lambda, Tables, Toplevel};

/// A program with its top-level variables sorted by kind. As expanded it has only forms.
#[derive(Default)]
pub struct Program {
    /// Variables that always hold one procedure. They exist before any form runs.
    pub procedures: Vec<(GlobalId, Lambda)>,
    pub constants: Vec<(GlobalId, Const)>,
    /// Variables that are another name for a procedure.
    pub aliases: Vec<(GlobalId, GlobalId)>,
    /// The initializers of the other variables, the standard ones first, and the expressions.
    pub forms: Vec<Toplevel>,
    /// Whether a frame may be resumed more than once.
    pub reentrant: bool,
}

impl Program {
    /// Visits every expression, parents first.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Expr)) {
        self.procedures
            .iter()
            .for_each(|(_, lambda)| lambda.walk(visit));
        self.forms.iter().for_each(|form| form.value().walk(visit));
    }

    /// Whether it makes or changes records of types that it learns only as it runs.
    pub fn fills_any_record(&self) -> bool {
        let mut found = false;
        self.walk(&mut |expr| {
            found |= matches!(expr, Expr::Prim(prim, ..) if prim.fills_any_record());
        });
        found
    }

    /// The program as text, the user's part first.
    pub fn print(&self, tables: &Tables) -> String {
        self.print_part(tables, false) + &self.print_part(tables, true)
    }

    /// The standard library's part, or else the user's.
    pub fn print_part(&self, tables: &Tables, standard: bool) -> String {
        let mut printer = Printer::new(tables);
        let is_standard = |global: GlobalId| tables.global(global).kind == GlobalKind::Standard;
        for (global, lambda) in &self.procedures {
            if is_standard(*global) == standard {
                printer.procedure(*global, lambda);
            }
        }
        for form in &self.forms {
            if matches!(form, Toplevel::Define(global, _) if is_standard(*global)) == standard {
                printer.form(form);
            }
        }
        printer.text
    }
}
