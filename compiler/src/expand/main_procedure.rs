//! SRFI 22: a file that starts with `#!` ends by calling its `main`.

use super::pass::{Pass, Step};
use super::scope::Variable;
use crate::ir::{Expr, GlobalId, Stmt, Toplevel};
use crate::primitives::inline::{IS_EXACT_INTEGER, NOT};
use crate::syntax::Datum;

const PROCESS_CONTEXT: &[&str] = &["scheme", "process-context"];

/// What the forms so far have shown of `main`.
#[derive(Clone, Copy, Default)]
pub struct Main {
    /// With whether it takes the command line.
    defined: Option<(GlobalId, bool)>,
    /// A file that calls `main` itself is not written for SRFI 22.
    is_mentioned: bool,
}

impl Pass<'_> {
    pub fn top_level_with_main(&mut self, forms: &[Datum]) -> Step<()> {
        let mentioned = self.top_level(forms)?;
        match forms.first() {
            Some(&first) if self.follows_interpreter_line(first) => {
                let mut main = Main::default();
                self.note_main(&mut main, &mentioned);
                self.call_main(main, first)
            }
            _ => Ok(()),
        }
    }

    pub fn follows_interpreter_line(&self, form: Datum) -> bool {
        let line = self.sources.text(self.span(form).file).strip_prefix("#!");
        line.is_some_and(|line| line.starts_with(['/', ' ', '\t']))
    }

    /// `mentioned` are the variables in the expressions that have just been expanded.
    pub fn note_main(&mut self, main: &mut Main, mentioned: &[GlobalId]) {
        let name = self.tables.intern("main");
        let history = self.here().definitions.get(&name.into());
        let Some(global) = history.and_then(|history| history.last()?.1.global()) else {
            return;
        };
        main.is_mentioned |= mentioned.contains(&global);
        let defines =
            |form: &Toplevel| matches!(*form, Toplevel::Define(other, _) if other == global);
        if self.expansion.forms.iter().any(defines) {
            main.defined = Some((global, self.accepts(Variable::Global(global), 1)));
        }
    }

    /// The result of `(main (command-line))` is the exit status.
    pub fn call_main(&mut self, main: Main, at: Datum) -> Step<()> {
        let Some((main, takes_command_line)) = main.defined.filter(|_| !main.is_mentioned) else {
            return Ok(());
        };
        let mut operands = Vec::new();
        if takes_command_line {
            operands.push(self.apply_standard(PROCESS_CONTEXT, "command-line", Vec::new(), at)?);
        }
        let callee = Expr::Global(main, self.place(at));
        let result = self.tables.temporary("status");
        let call = self.apply(callee, operands, at);
        let is_status = self.apply_primitive(&IS_EXACT_INTEGER, vec![Expr::Local(result)], at);
        let is_false = self.apply_primitive(&NOT, vec![Expr::Local(result)], at);
        let arms = vec![
            (is_status, Expr::Local(result)),
            (is_false, Expr::boolean(false)),
        ];
        let status = Expr::If(arms, Box::new(Expr::boolean(true)));
        let exit = self.apply_standard(PROCESS_CONTEXT, "exit", vec![status], at)?;
        self.expansion.forms.push(Toplevel::Expr(Expr::block(
            vec![Stmt::Bind(result, call)],
            exit,
        )));
        Ok(())
    }
}
