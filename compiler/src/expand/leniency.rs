//! Definitions that R7RS forbids and a script may have, since MIT Scheme takes them.

use super::body::Initializer;
use super::keywords::Keyword;
use super::pass::{Pass, Step};
use super::scope::Role;
use crate::diagnostic::Diagnostic;
use crate::ir::Expr;
use crate::syntax::Datum;

impl Pass<'_> {
    fn is_lenient(&self) -> bool {
        matches!(self.here().role, Role::Script | Role::Interactive)
    }

    /// Fails unless the body may go without a value.
    pub fn ends_with_definition(&mut self, last: Datum) -> Step<()> {
        let message = "this body ends with a definition, so it has no value";
        let hint = "Add an expression after it, or check the parentheses.";
        if !self.is_lenient() {
            return self.report(last, Diagnostic::error(message).hint(hint));
        }
        let warning = self.locate(last, Diagnostic::warning(message).hint(hint));
        self.usage.warnings.push(warning);
        Ok(())
    }

    /// The assignment that a body's second definition of a variable stands for.
    pub fn redefinition(&mut self, name: Datum, value: &Initializer, at: Datum) -> Option<Datum> {
        let depth = self.scope.depth;
        let first = self.locals.find(self.data.identifier(name)?, depth)?;
        if first.depth != depth || first.binding.is_syntax() || !self.is_lenient() {
            return None;
        }
        let site = self.data.site(at);
        let value = match *value {
            Initializer::Expression(value) => value,
            Initializer::Procedure { formals, body } => {
                let lambda = self.keyword_datum(Keyword::Lambda, at);
                self.data.list(&[lambda, formals], body, site)
            }
            _ => return None,
        };
        let set = self.keyword_datum(Keyword::Set, at);
        Some(self.data.list(&[set, name, value], Datum::NULL, site))
    }

    /// For the forms of a `cond` clause or the like, if there are definitions before the last.
    #[inline(never)]
    pub fn sequence_as_body(&mut self, forms: Datum) -> Option<Expr> {
        let before_last = self.data.length(forms)?.checked_sub(1)?;
        let mut early = self.data.iter(forms).take(before_last);
        let definition = early.find(|&form| self.head_name(form) == Some("define"))?;
        drop(early);
        let (head, _) = self.data.pair(definition)?;
        if !self.is_lenient() || !self.is_keyword(head, Keyword::Define) {
            return None;
        }
        let body = self.nested(definition, |pass| pass.body(forms, definition));
        Some(body.unwrap_or(Expr::VOID))
    }
}
