//! `time`, `trace` and `untrace`.
//!
//! A file that is loaded later may define a procedure with one of these names, and earlier
//! procedures must then call it. So in those, a use first looks at the variable of that name.

use super::keywords::Keyword;
use super::pass::{Pass, Step};
use super::resolve::Meaning;
use super::scope::{Binding, Role, Variable};
use crate::ir::{Clause, Const, Expr, GlobalId, Stmt};
use crate::primitives::inline::IS_EQ;
use crate::syntax::Datum;

const LIBRARY: &[&str] = &["schwa", "core", "debugging"];

impl Pass<'_> {
    /// The variable that a later definition of such a keyword's name would set.
    pub fn variable_behind_keyword(&mut self, name: Datum, meaning: Meaning) -> Option<GlobalId> {
        let Meaning::Imported(Binding::Keyword(keyword), environment) = meaning else {
            return None;
        };
        let is_open = self.live && self.namespace(environment).role == Role::Interactive;
        if !(keyword.gives_way() && is_open && self.context.deferred) {
            return None;
        }
        let placeholder = self.standard_variable(LIBRARY, "still-syntax")?;
        Some(self.variable_standing_for(self.symbol_of(name)?, environment, placeholder))
    }

    #[inline(never)]
    pub fn debugging_form(&mut self, form: Datum, keyword: Keyword) -> Step<Expr> {
        let Some(([head], operands)) = self.data.take(form) else {
            return self.malformed(form, keyword);
        };
        let name = self.name(head)?;
        let meaning = self.resolve(name);
        let own = self
            .variable_behind_keyword(head, meaning)
            .map(|own| self.read_variable(Variable::Global(own), head));
        if keyword == Keyword::Time
            && let Some([operand]) = self.data.exactly(operands)
        {
            return self.timed(operand, own, form);
        }
        let traces = keyword != Keyword::Time && self.are_assignable(operands, own.is_some());
        let Some(own) = own else {
            let traced = if traces {
                self.traced(operands, keyword, form)
            } else {
                self.malformed(form, keyword)
            };
            return traced.inspect_err(|_| self.script.has_misused_keyword = true);
        };
        let arguments = self.expressions(operands);
        let call = self.apply(own.clone(), arguments, form);
        if !traces {
            return Ok(call);
        }
        let test = self.is_still_syntax(own, form)?;
        Ok(Expr::branch(
            test,
            self.traced(operands, keyword, form)?,
            call,
        ))
    }

    /// Where the form may be a call, only names that `set!` could not refuse count.
    fn are_assignable(&mut self, operands: Datum, may_be_call: bool) -> bool {
        let names = self.data.items(operands).unwrap_or_default();
        names.into_iter().all(|name| {
            match self.data.identifier(name).map(|name| self.resolve(name)) {
                Some(Meaning::Own(Binding::Variable(_)) | Meaning::Unbound(_)) => true,
                meaning => meaning.is_some() && !may_be_call,
            }
        })
    }

    fn is_still_syntax(&mut self, own: Expr, at: Datum) -> Step<Expr> {
        let placeholder = self.standard_reference(LIBRARY, "still-syntax", at)?;
        Ok(self.apply_primitive(&IS_EQ, vec![own, placeholder], at))
    }

    fn timed(&mut self, operand: Datum, own: Option<Expr>, at: Datum) -> Step<Expr> {
        let clause = Clause {
            params: Vec::new(),
            rest: None,
            body: self.expression(operand),
        };
        let thunk = self.simple_procedure(None, clause, at);
        let var = self.tables.temporary("timed");
        let mut body = self.apply_standard(LIBRARY, "call-timed", vec![Expr::Local(var)], at)?;
        if let Some(own) = own {
            let value = self.apply(Expr::Local(var), Vec::new(), at);
            let call = self.apply(own.clone(), vec![value], at);
            body = Expr::branch(self.is_still_syntax(own, at)?, body, call);
        }
        Ok(Expr::block(vec![Stmt::Bind(var, thunk)], body))
    }

    fn traced(&mut self, names: Datum, keyword: Keyword, at: Datum) -> Step<Expr> {
        let wrapper = if keyword == Keyword::Trace {
            "traced"
        } else {
            "untraced"
        };
        let mut stmts = Vec::new();
        for name in self.elements(names, keyword)? {
            let variable = self.assignable(name)?;
            let label = self.symbol_of(name).map_or(Const::Void, Const::Symbol);
            let operands = vec![Expr::Const(label), self.read_variable(variable, name)];
            let value = self.apply_standard(LIBRARY, wrapper, operands, at)?;
            stmts.push(Stmt::Effect(self.assign(variable, value, name)));
        }
        Ok(Expr::block(stmts, Expr::VOID))
    }
}
