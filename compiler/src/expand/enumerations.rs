//! `%one-of`, with which R6RS's enumerations refuse a wrong symbol while compiling.

use super::keywords::Keyword;
use super::pass::{Pass, Step};
use crate::diagnostic::Diagnostic;
use crate::ir::{Const, Expr};
use crate::syntax::Datum;

impl Pass<'_> {
    /// Members are told by their names, whatever those are bound to.
    #[inline(never)]
    pub fn enumeration_member(&mut self, form: Datum) -> Step<Expr> {
        let ([name, enumeration], members) = self.operands(form, Keyword::OneOf)?;
        let members = self.elements(members, Keyword::OneOf)?;
        let is_member = |&symbol: &_| members.iter().any(|&it| self.symbol_of(it) == Some(symbol));
        if let Some(symbol) = self.symbol_of(name).filter(is_member) {
            return Ok(Expr::Const(Const::Symbol(symbol)));
        }
        let message = format!(
            "`{}` is not a member of `{}`",
            self.show(name),
            self.show(enumeration)
        );
        let names: Vec<_> = members.iter().map(|&member| self.show(member)).collect();
        let hint = format!("Its members are: {}.", names.join(" "));
        self.report(name, Diagnostic::error(message).hint(hint))
    }
}
