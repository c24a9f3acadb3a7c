//! Code that tells the playground what it is doing: the values of a script's expressions, and for the
//! stepper, every step. Such code names its source by a *site*, which the host then asks about.

mod sites;
mod steps;

use schwa_runtime::protocol::operation;

use crate::expand::{Expander, Marks};
use crate::hooks;
use crate::ir::{Const, Expr, Tables, Toplevel};
use crate::source::Span;
use sites::Site;
pub use sites::Sites;

/// What a host wants to see of a running program.
#[derive(Clone, Copy, Debug, Default)]
pub struct Watch {
    /// An interruptible module counts its polls in `cell::FUEL`, for a host that has no other thread.
    pub is_paced: bool,
    /// The values of a script's expressions and of REPL entries go to the host, and are not printed.
    pub shows_values: bool,
    /// The program is interpreted, and reports each step.
    pub steps: bool,
}

#[derive(Default)]
pub struct Watcher {
    pub watch: Watch,
    /// The source is a program with `import`, whose expressions show no values.
    pub is_program: bool,
    pub sites: Sites,
}

impl Watcher {
    /// Has the value of the last form shown, if that is an expression. A REPL entry has no span.
    pub fn show_value(
        &mut self,
        tables: &mut Tables,
        expander: &mut Expander,
        forms: &mut [Toplevel],
        span: Option<Span>,
    ) {
        let is_wanted = self.watch.shows_values && !(self.is_program && span.is_some());
        let Some(Toplevel::Expr(last)) = forms.last_mut().filter(|_| is_wanted) else {
            return;
        };
        let site = span.map(|span| self.sites.add(Site::at(span)));
        let arguments = vec![
            Expr::Const(Const::Fixnum(operation::SHOW_VALUE.into())),
            last.take(),
            site.map_or(Expr::boolean(false), sites::constant),
        ];
        *last = hooks::call(tables, expander, hooks::COMPILER, "ask", arguments);
    }

    /// `#lang sicp` has the last form print its value, which showing it replaces.
    pub fn drop_printing(
        &self,
        tables: &mut Tables,
        expander: &mut Expander,
        forms: &mut [Toplevel],
    ) {
        if self.watch.shows_values
            && let Some(Toplevel::Expr(last)) = forms.last_mut()
            && let Expr::Call(operator, arguments, _) = last
            && let Expr::Global(global, _) = **operator
            && global == hooks::global(tables, expander, hooks::EMBEDDING, "print-result")
            && let Some(value) = arguments.pop()
        {
            *last = value;
        }
    }

    /// Turns the marks of a top-level form, whose `letrec`s must be resolved, into steps.
    pub fn add_steps(
        &mut self,
        tables: &mut Tables,
        expander: &mut Expander,
        marks: Marks,
        forms: &mut [Toplevel],
        span: Span,
    ) {
        steps::add(tables, expander, &mut self.sites, marks, forms, span);
    }
}
