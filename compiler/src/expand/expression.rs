//! Expressions: variables, calls, procedures and assignment, and the dispatch on keywords.

use super::keywords::Keyword;
use super::library_names::LibraryName;
use super::macros::Use;
use super::pass::{FORM_COST, Pass, Step};
use super::resolve::Meaning;
use super::scope::{Binding, Role, Variable};
use crate::diagnostic::Diagnostic;
use crate::ir::{Clause, Const, Expr, GlobalId, GlobalKind, Lambda, Stmt, Symbol, Var};
use crate::primitives::Prim;
use crate::syntax::{Datum, Kind};

/// The names in a parameter list.
pub struct Formals {
    pub required: Vec<Datum>,
    pub rest: Option<Datum>,
}

const SETTERS: &[&str] = &["srfi", "17"];

impl Pass<'_> {
    /// An error is recorded and gives a stand-in, so that one run finds several.
    pub fn expression(&mut self, form: Datum) -> Expr {
        self.named_expression(form, None)
    }

    /// If the form is a `lambda`, it takes the name.
    pub fn named_expression(&mut self, form: Datum, name: Option<Symbol>) -> Expr {
        if self.marks.is_some() {
            return self.marked_expression(form, name);
        }
        self.unmarked_expression(form, name)
    }

    pub fn unmarked_expression(&mut self, form: Datum, name: Option<Symbol>) -> Expr {
        self.nested(form, |pass| pass.dispatch(form, name))
            .unwrap_or(Expr::VOID)
    }

    pub fn expressions(&mut self, forms: Datum) -> Vec<Expr> {
        let mut expressions = Vec::with_capacity(self.data.length(forms).unwrap_or(0));
        let mut rest = forms;
        while let Some((form, others)) = self.data.pair(rest) {
            expressions.push(self.expression(form));
            rest = others;
        }
        expressions
    }

    /// Evaluates a list of forms in order.
    pub fn sequence(&mut self, forms: Datum) -> Expr {
        if let Some(body) = self.sequence_as_body(forms) {
            return body;
        }
        let mut expressions = self.expressions(forms);
        let last = expressions.pop().unwrap_or(Expr::VOID);
        Expr::block(expressions.into_iter().map(Stmt::Effect).collect(), last)
    }

    /// Expands a form until it is not a macro use, and gives the binding of its head.
    #[inline(never)]
    pub fn expand_head(&mut self, mut form: Datum) -> Step<(Datum, Option<Binding>)> {
        loop {
            match self
                .data
                .pair(form)
                .and_then(|(head, _)| self.binding_of(head))
            {
                Some(Binding::Macro(index)) => {
                    form = self.expand_macro(index, form, Use::Ordinary)?;
                }
                binding => return Ok((form, binding)),
            }
        }
    }

    /// Each case is a function of its own, which keeps this frame small.
    fn dispatch(&mut self, form: Datum, name: Option<Symbol>) -> Step<Expr> {
        use Keyword::*;
        self.index_region(form);
        let (form, head) = self.expand_head(form)?;
        self.form = form;
        let keyword = match head {
            Some(Binding::Keyword(keyword)) => keyword,
            _ if self.data.pair(form).is_some() => return self.call(form, head),
            _ => return self.atom(form),
        };
        match keyword {
            Quote => self.quote(form),
            Quasiquote | R6rsQuasiquote => self.quasiquote(form, keyword),
            Lambda => self.lambda(form, name),
            CaseLambda => self.case_lambda(form, name),
            Set => self.assignment(form),
            RecordProcedure => self.procedure_of_record(form),
            Undefine => self.undefine(form),
            If => self.if_chain(form),
            Cond => self.cond(form),
            Case => self.case(form),
            And => self.and(form),
            Or => self.or(form),
            When | Unless => self.when(form, keyword),
            Let => self.let_form(form),
            LetStar => self.let_star(form),
            Letrec | LetrecStar => self.letrec(form, keyword),
            LetValues | LetStarValues => self.let_values(form, keyword),
            LetSyntax | LetrecSyntax | SplicingLetSyntax | SplicingLetrecSyntax => {
                self.let_syntax(form, keyword)
            }
            SyntaxCase => self.syntax_case(form),
            Syntax | Quasisyntax => self.syntax_template(form, keyword),
            SyntaxRules | IdentifierSyntax => self.transformer_as_value(form, keyword),
            SyntaxParameterize => self.syntax_parameterize(form),
            Do => self.do_loop(form),
            Begin | Include | IncludeCi | CondExpand => self.spliced_sequence(form, keyword),
            Time | Trace | Untrace => self.debugging_form(form, keyword),
            RecordTypeDescriptor | RecordConstructorDescriptor => {
                self.record_descriptor(form, keyword)
            }
            OneOf => self.enumeration_member(form),
            Features => self.feature_list(),
            SyntaxError => self.syntax_error(form),
            _ => self.misplaced(form, keyword),
        }
    }

    #[inline(never)]
    fn spliced_sequence(&mut self, form: Datum, keyword: Keyword) -> Step<Expr> {
        let forms = self.spliced(form, keyword)?;
        Ok(self.sequence(forms))
    }

    #[inline(never)]
    fn misplaced(&mut self, form: Datum, keyword: Keyword) -> Step<Expr> {
        use Keyword::*;
        let message = match keyword {
            Unquote | UnquoteSplicing => {
                let error = Diagnostic::error("this comma is not inside a quasiquote");
                return self.report(
                    form,
                    error.hint("Items are separated by spaces, not commas."),
                );
            }
            Define
            | DefineMutable
            | DefineValues
            | DefineRecordType
            | DefineSyntax
            | DefineSyntaxParameter
            | DefineMacro => {
                let error =
                    Diagnostic::error("there is a definition here, where an expression is needed");
                let hint =
                    "Definitions belong at the top level, or in the body of a `lambda` or a `let`.";
                return self.report(form, error.hint(hint));
            }
            RequireExtension => "`require-extension` belongs at the top level".to_owned(),
            _ => format!("`{}` has no meaning here", keyword.name()),
        };
        self.misuse(form, keyword, &message)
    }

    #[inline(never)]
    fn atom(&mut self, form: Datum) -> Step<Expr> {
        match self.data.kind(form) {
            Kind::Identifier(identifier) => {
                self.index_use(form);
                let meaning = self.resolve(identifier);
                match self.identifier_macro(meaning.binding()) {
                    Some(index) => self.expression_of_macro(index, form, Use::Ordinary),
                    None => self.reference(form, meaning),
                }
            }
            Kind::Cycle(_) => {
                self.fail(form, "this code is circular, which only quoted data may be")
            }
            _ => self.literal(form),
        }
    }

    fn expression_of_macro(&mut self, index: u32, form: Datum, usage: Use) -> Step<Expr> {
        let expansion = self.expand_macro(index, form, usage)?;
        Ok(self.expression(expansion))
    }

    fn reference(&mut self, name: Datum, meaning: Meaning) -> Step<Expr> {
        if let Some(Binding::RecordName(index)) = meaning.binding() {
            return self.record_name_value(index, name);
        }
        let variable = match self.stand_in(name, meaning) {
            Some(own) => Variable::Global(own),
            None => self.variable(name, meaning)?,
        };
        Ok(self.read_variable(variable, name))
    }

    fn variable(&mut self, name: Datum, meaning: Meaning) -> Step<Variable> {
        Ok(match meaning {
            Meaning::Unbound(environment) => Variable::Global(self.unbound(name, environment)),
            Meaning::Own(binding) | Meaning::Imported(binding, _) => {
                match self.as_variable(binding) {
                    Some(variable) => variable,
                    None => return self.syntax_as_value(name, binding),
                }
            }
        })
    }

    pub fn as_variable(&mut self, binding: Binding) -> Option<Variable> {
        match binding {
            Binding::Variable(variable) => Some(variable),
            Binding::Primitive(index) => Some(Variable::Global(self.primitive_global(index))),
            Binding::Keyword(_)
            | Binding::Macro(_)
            | Binding::Pattern(_)
            | Binding::RecordName(_) => None,
        }
    }

    fn syntax_as_value<T>(&mut self, name: Datum, binding: Binding) -> Step<T> {
        let message = format!("`{}` is syntax, not a variable", self.show(name));
        match binding {
            Binding::Keyword(keyword) => {
                self.script.has_misused_keyword |= keyword.gives_way();
                self.misuse(name, keyword, &message)
            }
            Binding::Pattern(_) => self.pattern_variable_as_value(name),
            _ => {
                let hint =
                    "A macro has no value. To pass it around, wrap a use of it in a `lambda`.";
                self.report(name, Diagnostic::error(message).hint(hint))
            }
        }
    }

    pub fn read_variable(&mut self, variable: Variable, at: Datum) -> Expr {
        match variable {
            Variable::Local(var) if self.check_phase(var, at).is_err() => Expr::VOID,
            Variable::Local(var) => Expr::Local(var),
            Variable::Global(global) => {
                self.usage.references.push(global);
                Expr::Global(global, self.place(at))
            }
        }
    }

    #[inline(never)]
    fn call(&mut self, form: Datum, head: Option<Binding>) -> Step<Expr> {
        let Some(([operator], operands)) = self.data.take(form) else {
            return self.fail(
                form,
                "a call cannot have a dot in it; to spread a list, use `apply`",
            );
        };
        let count = self.data.length(operands).unwrap_or(0);
        if let Some(Binding::Primitive(index)) = head
            && let primitive = self.primitive(index)
            && primitive.accepts(count)
            && !self.has_stand_in(operator)
        {
            self.index_use(operator);
            let operands = self.expressions(operands);
            return Ok(self.apply_primitive(primitive, operands, form));
        }
        let callee = Box::new(self.expression(operator));
        self.note_call(&callee, count, form);
        let operands = self.expressions(operands);
        Ok(Expr::Call(callee, operands, self.place(form)))
    }

    fn has_stand_in(&mut self, name: Datum) -> bool {
        let identifier = self.data.identifier(name).filter(|_| self.live);
        identifier.is_some_and(|identifier| {
            let meaning = self.resolve(identifier);
            self.stand_in(name, meaning).is_some()
        })
    }

    pub fn apply_primitive(&mut self, primitive: Prim, operands: Vec<Expr>, at: Datum) -> Expr {
        Expr::Prim(primitive, operands, self.place(at))
    }

    pub fn apply(&mut self, callee: Expr, operands: Vec<Expr>, at: Datum) -> Expr {
        Expr::Call(Box::new(callee), operands, self.place(at))
    }

    /// Calls a procedure of the standard library, whatever the program has made of its name.
    pub fn apply_standard(
        &mut self,
        library: &[&str],
        name: &str,
        operands: Vec<Expr>,
        at: Datum,
    ) -> Step<Expr> {
        let callee = self.standard_reference(library, name, at)?;
        Ok(self.apply(callee, operands, at))
    }

    pub fn standard_reference(&mut self, library: &[&str], name: &str, at: Datum) -> Step<Expr> {
        match self.standard_variable(library, name) {
            Some(global) => Ok(Expr::Global(global, self.place(at))),
            None => self.fail(at, format!("the standard library has no `{name}`")),
        }
    }

    #[inline(never)]
    fn lambda(&mut self, form: Datum, name: Option<Symbol>) -> Step<Expr> {
        let ([formals], body) = self.operands(form, Keyword::Lambda)?;
        self.lambda_of(form, name, formals, body)
    }

    pub fn lambda_of(
        &mut self,
        form: Datum,
        name: Option<Symbol>,
        formals: Datum,
        body: Datum,
    ) -> Step<Expr> {
        let procedure = self.procedure(form, name, &[(formals, body)])?;
        if self.keeps_code && !self.in_standard_library() {
            self.remember_code(procedure, form, formals, body)
        } else {
            Ok(procedure)
        }
    }

    /// Pairs a procedure with its source, for SIOD's `%%closure-code`.
    #[cold]
    fn remember_code(
        &mut self,
        procedure: Expr,
        form: Datum,
        formals: Datum,
        body: Datum,
    ) -> Step<Expr> {
        let site = self.data.site(form);
        let code = self.data.cons(formals, body, site);
        let operands = vec![procedure, self.literal(code)?];
        self.apply_standard(
            &["schwa", "core", "srfi", "closure-code"],
            "remember-code",
            operands,
            form,
        )
    }

    #[inline(never)]
    fn case_lambda(&mut self, form: Datum, name: Option<Symbol>) -> Step<Expr> {
        let ([], clauses) = self.operands(form, Keyword::CaseLambda)?;
        let split = |clause| self.data.length(clause).and(self.data.pair(clause));
        match self
            .data
            .iter(clauses)
            .map(split)
            .collect::<Option<Vec<_>>>()
        {
            Some(clauses) => self.procedure(form, name, &clauses),
            None => self.malformed(form, Keyword::CaseLambda),
        }
    }

    /// Each clause is a parameter list and a body. Must be called directly inside `nested`.
    pub fn procedure(
        &mut self,
        form: Datum,
        name: Option<Symbol>,
        clauses: &[(Datum, Datum)],
    ) -> Step<Expr> {
        if name.is_some() && !self.in_standard_library() {
            self.context.procedure = name;
        }
        self.context.deferred = true;
        let depth = self.scope.depth;
        let place = self.place(form);
        let mut lambda = Box::new(Lambda {
            name,
            place,
            clauses: Vec::with_capacity(clauses.len()),
        });
        for &(formals, body) in clauses {
            let (formals, body) = self.plain_clause(formals, body)?;
            self.open_scope();
            let (params, rest) = self.bind_formals(formals)?;
            let body = self.body(body, form)?;
            lambda.clauses.push(Clause { params, rest, body });
            self.locals.pop_deeper_than(depth);
            self.scope.depth = depth;
        }
        Ok(Expr::Lambda(lambda))
    }

    pub fn simple_procedure(&mut self, name: Option<Symbol>, clause: Clause, at: Datum) -> Expr {
        Expr::Lambda(Box::new(Lambda {
            name,
            place: self.place(at),
            clauses: vec![clause],
        }))
    }

    pub fn formals(&mut self, formals: Datum) -> Formals {
        let (required, tail) = self.data.split(formals);
        self.charge(required.len() * FORM_COST);
        Formals {
            required,
            rest: (!self.data.is_null(tail)).then_some(tail),
        }
    }

    #[inline(never)]
    pub fn bind_formals(&mut self, formals: Datum) -> Step<(Vec<Var>, Option<Var>)> {
        let Formals { required, rest } = self.formals(formals);
        let params = required
            .into_iter()
            .map(|name| self.bind_var(name))
            .collect::<Step<_>>()?;
        Ok((params, rest.map(|name| self.bind_var(name)).transpose()?))
    }

    #[inline(never)]
    fn assignment(&mut self, form: Datum) -> Step<Expr> {
        let [name, value] = self.exact_operands(form, Keyword::Set)?;
        if self.data.pair(name).is_some() && self.imported.contains(&LibraryName::new(SETTERS)) {
            return self.call_of_setter(name, value, form);
        }
        let binding = self.binding_of(name);
        if let Some(index) = self.identifier_macro(binding) {
            return self.expression_of_macro(index, form, Use::Assignment);
        }
        let variable = self.assignable(name)?;
        let value = self.named_expression(value, self.symbol_of(name));
        Ok(self.assign(variable, value, name))
    }

    /// SRFI 17's `(set! (getter operand ...) value)`.
    #[inline(never)]
    fn call_of_setter(&mut self, place: Datum, value: Datum, form: Datum) -> Step<Expr> {
        let parts = self.elements(place, Keyword::Set)?;
        let getter = self.expression(parts[0]);
        let setter = self.apply_standard(SETTERS, "setter", vec![getter], place)?;
        let operands = parts[1..].iter().chain([&value]);
        let operands = operands.map(|&part| self.expression(part)).collect();
        Ok(self.apply(setter, operands, form))
    }

    pub fn assign(&mut self, variable: Variable, value: Expr, at: Datum) -> Expr {
        self.usage.assigned.insert(variable);
        match variable {
            Variable::Local(var) if self.check_phase(var, at).is_err() => Expr::VOID,
            Variable::Local(var) => Expr::SetLocal(var, Box::new(value)),
            Variable::Global(global) => {
                self.usage.references.push(global);
                Expr::SetGlobal(global, Box::new(value), self.place(at))
            }
        }
    }

    /// SIOD's way to make a top-level variable unbound again.
    #[inline(never)]
    fn undefine(&mut self, form: Datum) -> Step<Expr> {
        let [name] = self.exact_operands(form, Keyword::Undefine)?;
        let variable @ Variable::Global(global) = self.assignable(name)? else {
            return self.fail(name, "only a top-level variable can be undefined");
        };
        self.usage.assigned.insert(variable);
        self.tables.global_mut(global).open = true;
        Ok(Expr::SetGlobal(
            global,
            Box::new(Expr::Const(Const::Unbound)),
            self.place(name),
        ))
    }

    #[inline(never)]
    pub fn assignable(&mut self, name: Datum) -> Step<Variable> {
        let Some(identifier) = self.data.identifier(name) else {
            return self.misuse(
                name,
                Keyword::Set,
                "`set!` needs the name of a variable here",
            );
        };
        self.index_use(name);
        let meaning = self.resolve(identifier);
        if let Some(own) = self.stand_in(name, meaning) {
            return Ok(Variable::Global(own));
        }
        let variable = self.variable(name, meaning)?;
        let Variable::Global(global) = variable else {
            return Ok(variable);
        };
        let is_script = matches!(self.here().role, Role::Script | Role::Interactive);
        let is_standard = self.tables.global(global).kind == GlobalKind::Standard;
        match meaning {
            _ if is_standard && self.tables.global(global).open => Ok(variable),
            Meaning::Imported(_, environment)
                if is_script && is_standard && environment == self.scope.environment =>
            {
                Ok(Variable::Global(
                    self.adopt(self.symbol(identifier), global),
                ))
            }
            Meaning::Imported(..) => self.unassignable(name, global),
            _ if is_standard => self.unassignable(name, global),
            _ => Ok(variable),
        }
    }

    fn unassignable<T>(&mut self, name: Datum, global: GlobalId) -> Step<T> {
        let error = Diagnostic::error(format!(
            "`{}` is imported, so it cannot be assigned",
            self.show(name)
        ));
        let hint = match self.tables.global(global).kind {
            _ if self.in_standard_library() => "Declare it with `define-mutable`.",
            GlobalKind::Standard => "Define a variable of your own with this name first.",
            _ => {
                "Only the library that defines a variable may assign it. Export a procedure that does."
            }
        };
        self.report(name, error.hint(hint))
    }

    #[inline(never)]
    pub fn syntax_error<T>(&mut self, form: Datum) -> Step<T> {
        let ([message], irritants) = self.operands(form, Keyword::SyntaxError)?;
        let mut text = self
            .string(message)
            .map_or_else(|| self.show(message), str::to_owned);
        for irritant in self.data.iter(irritants).take(16) {
            text = text + " " + &self.show(irritant);
        }
        self.fail(form, text)
    }
}
