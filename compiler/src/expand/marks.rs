//! Marks expressions with their source, for the stepper.
//!
//! Most IR has no place, and no other pass wants one. So a mark is the binding of a variable that
//! nothing uses, which leaves the code's meaning as it was, and a table says what it stands for.
//!
//! ```text
//! (if a b c)   =>   (let ((mark₀ void)) (if (let ((mark₁ void)) a) ...))
//! ```

use rustc_hash::FxHashMap;

use super::pass::Pass;
use super::scope::{Binding, Role, Variable};
use crate::ir::{Expr, Stmt, Symbol, Var};
use crate::syntax::{Datum, FileId, Identifier, Span};

/// Only the innermost are shown, since every step copies them all.
const MAX_VARIABLES: usize = 24;

pub struct Mark {
    pub span: Span,
    /// The use of a macro, as it was written, that has produced the expression.
    pub macro_use: Option<Span>,
    /// The local variables that its text could mention, innermost first.
    pub variables: Vec<Var>,
}

/// The marks of the expressions in one file.
pub struct Marks {
    file: FileId,
    by_variable: FxHashMap<Var, Mark>,
}

impl Marks {
    pub fn new(file: FileId) -> Marks {
        Marks {
            file,
            by_variable: FxHashMap::default(),
        }
    }

    pub fn is_mark(&self, expr: &Expr) -> bool {
        marker(expr).is_some_and(|var| self.by_variable.contains_key(&var))
    }

    /// Takes the mark off an expression that has one.
    pub fn take(&mut self, expr: &mut Expr) -> Option<Mark> {
        let mark = self.by_variable.remove(&marker(expr)?)?;
        if let Expr::Block(_, inner) = expr {
            *expr = inner.take();
        }
        Some(mark)
    }
}

fn marker(expr: &Expr) -> Option<Var> {
    match expr {
        Expr::Block(stmts, _) if let [Stmt::Bind(var, _)] = stmts[..] => Some(var),
        _ => None,
    }
}

impl Pass<'_> {
    #[inline(never)]
    pub fn marked_expression(&mut self, form: Datum, name: Option<Symbol>) -> Expr {
        let expr = self.unmarked_expression(form, name);
        // What a definition or a call means may depend on these being seen for what they are.
        let must_stay_bare = match expr {
            Expr::Global(global, _) => self.tables.standard_behind(global).is_some(),
            _ => name.is_some() && expr.is_literal(),
        };
        let Some(mark) = self.mark_of(form).filter(|_| !must_stay_bare) else {
            return expr;
        };
        let marker = self.tables.temporary("mark");
        if let Some(marks) = &mut self.marks {
            marks.by_variable.insert(marker, mark);
        }
        Expr::block(vec![Stmt::Bind(marker, Expr::VOID)], expr)
    }

    fn mark_of(&self, form: Datum) -> Option<Mark> {
        let file = self.marks.as_ref()?.file;
        let is_in_file = |span: &Span| span.file == file;
        let macro_use = self.macro_uses(form).last();
        let macro_use = macro_use.map(|used| self.span(used)).filter(is_in_file);
        let span = Some(self.span(form)).filter(is_in_file).or(macro_use)?;
        let is_in_template = macro_use.is_some_and(|used| used != span);
        let is_visible = |identifier: Identifier| {
            identifier.plain().is_some() || (is_in_template && self.is_users_own(identifier))
        };
        let visible = self.locals.innermost_first().filter(|&it| is_visible(it));
        let mut variables = Vec::new();
        for identifier in visible.take(MAX_VARIABLES) {
            if let Some(local) = self.locals.find(identifier, u32::MAX)
                && let Binding::Variable(Variable::Local(var)) = local.binding
                && !variables.contains(&var)
            {
                variables.push(var);
            }
        }
        Some(Mark {
            span,
            macro_use,
            variables,
        })
    }

    /// Whether the macro that inserted it is not a standard one.
    fn is_users_own(&self, identifier: Identifier) -> bool {
        let step = self.wraps.outermost(identifier.wrap());
        step.is_some_and(|step| self.namespace(step.scope.environment).role != Role::Standard)
    }
}
