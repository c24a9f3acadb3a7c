//! Finds the definitions of a body or a top level, and expands bodies.

use std::rc::Rc;

use super::expression::Formals;
use super::keywords::Keyword;
use super::local_syntax::SpliceId;
use super::macros::Use;
use super::pass::{FORM_COST, Failed, Pass, Step};
use super::record_recipes::Recipe;
use super::records::{RecordProcedure, RecordType};
use super::scope::{Binding, Variable};
use crate::ir::{Clause, Const, Expr, GlobalId, Stmt, Symbol};
use crate::primitives::inline::{CONS, MAKE_VECTOR, RAW_VECTOR_REF};
use crate::syntax::{Datum, Site};

/// A definition or an expression whose inside is not expanded yet.
#[derive(Clone)]
pub struct Item {
    pub variable: Option<Variable>,
    pub value: Initializer,
    pub form: Datum,
    /// Its place among the items of a top level.
    pub position: u32,
    /// The innermost splicing `let-syntax` around it.
    pub splice: Option<SpliceId>,
}

#[derive(Clone)]
pub enum Initializer {
    Expression(Datum),
    Procedure {
        formals: Datum,
        body: Datum,
    },
    Constant(Const),
    Copy(GlobalId),
    /// A vector of the values that `define-values` binds.
    Values {
        formals: Datum,
        producer: Datum,
    },
    Element(Variable, usize),
    /// An object that is `eq?` to no other.
    Token,
    Record(Rc<RecordType>, RecordProcedure),
    /// Any other part of an R6RS record definition.
    Recipe(Rc<Recipe>),
}

impl Pass<'_> {
    /// `form` is what the body belongs to.
    pub fn body(&mut self, forms: Datum, form: Datum) -> Step<Expr> {
        self.open_scope();
        self.index_region(form);
        let items = self.body_items(forms, form)?;
        self.index_region(form);
        let mut values = Vec::with_capacity(items.len());
        for item in &items {
            values.push(self.item_value(item));
        }
        Ok(self.assemble(&items, values, form))
    }

    #[inline(never)]
    fn body_items(&mut self, forms: Datum, form: Datum) -> Step<Vec<Item>> {
        let errors = self.diagnostics.len();
        let mut items = self.scan(forms);
        // With no clause chosen, a last `cond-expand` leaves nothing behind.
        if items.last().is_none_or(|last| last.variable.is_some())
            && self
                .data
                .iter(forms)
                .last()
                .is_some_and(|last| self.head_name(last) == Some("cond-expand"))
        {
            self.push_item(&mut items, None, Initializer::Constant(Const::Void), form);
        }
        match items.last() {
            _ if self.diagnostics.len() > errors => Ok(items),
            Some(Item { variable: None, .. }) => Ok(items),
            Some(last) => {
                self.ends_with_definition(last.form)?;
                self.push_item(&mut items, None, Initializer::Constant(Const::Void), form);
                Ok(items)
            }
            None => self.fail(form, "this form needs a body of at least one expression"),
        }
    }

    #[inline(never)]
    fn assemble(&mut self, items: &[Item], mut values: Vec<Expr>, form: Datum) -> Expr {
        let result = values.pop().unwrap_or(Expr::VOID);
        let defining = items
            .iter()
            .rposition(|item| item.variable.is_some())
            .map_or(0, |last| last + 1);
        let effects = values
            .split_off(defining.min(values.len()))
            .into_iter()
            .map(Stmt::Effect)
            .collect();
        let var = |item: &Item| match item.variable {
            Some(Variable::Local(var)) => Some(var),
            _ => None,
        };
        self.recursive_block(
            items.iter().map(var).zip(values).collect(),
            Expr::block(effects, result),
            form,
        )
    }

    /// Binds the names that a list of forms defines, and lists what remains to be expanded.
    pub fn scan(&mut self, forms: Datum) -> Vec<Item> {
        let mut items = Vec::new();
        let mut waiting = Vec::new();
        let mut forms = forms;
        let outer = self.form;
        let mut splice = self.scope.splice;
        let outer_splice = splice;
        while !self.aborted {
            if let Some((form, others)) = self.data.pair(forms) {
                forms = others;
                self.form = form;
                self.scope.splice = splice;
                if self.scope.depth == 0 && self.is_in_whole_script() {
                    self.note_start_of_form(form, waiting.is_empty());
                }
                match self.scan_form(form, &mut items) {
                    Ok(Some(spliced)) => {
                        waiting.push((forms, splice));
                        forms = spliced;
                        splice = self.scope.splice;
                    }
                    // A body must not also be blamed for lacking the form.
                    Err(Failed) if self.scope.depth > 0 => {
                        self.push_item(&mut items, None, Initializer::Constant(Const::Void), form)
                    }
                    _ => {}
                }
            } else if let Some(resumed) = waiting.pop() {
                (forms, splice) = resumed;
            } else {
                break;
            }
        }
        self.form = outer;
        self.scope.splice = outer_splice;
        items
    }

    /// Gives the forms that take this one's place, if it is like `begin`.
    fn scan_form(&mut self, form: Datum, items: &mut Vec<Item>) -> Step<Option<Datum>> {
        use Keyword::*;
        self.spend(FORM_COST / 2, form)?;
        let (form, head) = self.expand_head(form)?;
        self.form = form;
        // A name may stand for definitions.
        let binding = self.binding_of(form);
        if let Some(index) = self.identifier_macro(binding) {
            let expansion = self.expand_macro(index, form, Use::Ordinary)?;
            return Ok(Some(self.data.cons(
                expansion,
                Datum::NULL,
                Site::default(),
            )));
        }
        let at_top = self.scope.depth == 0;
        match head {
            Some(Binding::Keyword(keyword @ (Begin | Include | IncludeCi | CondExpand))) => {
                return self.spliced(form, keyword).map(Some);
            }
            Some(Binding::Keyword(keyword @ (LetSyntax | LetrecSyntax)))
                if self.only_defines(form) =>
            {
                return self.splice_let_syntax(form, keyword).map(Some);
            }
            Some(Binding::Keyword(keyword @ (SplicingLetSyntax | SplicingLetrecSyntax))) => {
                return self.splice_let_syntax(form, keyword).map(Some);
            }
            Some(Binding::Keyword(keyword @ (Define | DefineMutable))) => {
                self.define(form, keyword, items)?
            }
            Some(Binding::Keyword(DefineValues)) => self.define_values(form, items)?,
            Some(Binding::Keyword(DefineRecordType)) => self.define_record_type(form, items)?,
            Some(Binding::Keyword(DefineSyntax)) => {
                let (name, binding) = self.keyword_definition(form)?;
                self.define_syntax(name, binding)?
            }
            Some(Binding::Keyword(DefineSyntaxParameter)) => {
                let (name, binding) = self.parameter_definition(form)?;
                self.define_syntax(name, binding)?
            }
            Some(Binding::Keyword(DefineMacro)) => {
                let (name, binding) = self.macro_definition(form)?;
                self.define_syntax(name, binding)?
            }
            Some(Binding::Keyword(JoinNames)) => return self.join_names(form).map(Some),
            Some(Binding::Keyword(SyntaxError)) => self.syntax_error(form)?,
            Some(Binding::Keyword(RequireExtension)) if at_top => self.require_extension(form)?,
            None if self.head_name(form) == Some("import") && at_top => {
                self.import_declaration(form)?
            }
            None if at_top && self.is_library_form(form) => _ = self.declare_library(form)?,
            None if self.head_name(form) == Some("use-modules") && at_top => {
                self.use_modules(form)?
            }
            None if self.head_name(form) == Some("import") && self.names_library(form) => {
                return self.fail(
                    form,
                    "`import` belongs at the top level; is a `)` missing before it?",
                );
            }
            _ => {
                if at_top
                    && let Some(operator) = head.and_then(Binding::global)
                    && let Some(loaded) = self.scan_call(operator, form)?
                {
                    self.script.loaded_forms.extend(&loaded);
                    return Ok(Some(self.data.list(&loaded, Datum::NULL, Site::default())));
                }
                self.push_item(items, None, Initializer::Expression(form), form);
            }
        }
        Ok(None)
    }

    /// Tells `(import (scheme base))` from a call of a procedure that is defined further down.
    fn names_library(&self, form: Datum) -> bool {
        self.data
            .iter(form)
            .nth(1)
            .is_some_and(|name| matches!(self.head_name(name), Some("scheme" | "srfi" | "rnrs")))
    }

    /// The list of forms that a `begin`, an `include` or a `cond-expand` stands for.
    pub fn spliced(&mut self, form: Datum, keyword: Keyword) -> Step<Datum> {
        let ([], operands) = self.operands(form, keyword)?;
        match keyword {
            Keyword::CondExpand => self.chosen_clause(form),
            Keyword::Include | Keyword::IncludeCi => {
                self.included(operands, keyword == Keyword::IncludeCi)
            }
            _ => Ok(operands),
        }
    }

    pub fn push_item(
        &mut self,
        items: &mut Vec<Item>,
        variable: Option<Variable>,
        value: Initializer,
        form: Datum,
    ) {
        let position = if self.scope.depth == 0 {
            self.here_mut().next_position()
        } else {
            0
        };
        let item = Item {
            variable,
            value,
            form,
            position,
            splice: self.scope.splice,
        };
        self.compile_time.offer(self.scope.environment, &item);
        items.push(item);
    }

    pub fn push_definition(
        &mut self,
        items: &mut Vec<Item>,
        name: Datum,
        value: Initializer,
        form: Datum,
    ) -> Step<Variable> {
        let variable = self.define_variable(name)?;
        self.index_value(name, Binding::Variable(variable), &value);
        self.push_item(items, Some(variable), value, form);
        Ok(variable)
    }

    fn define(&mut self, form: Datum, keyword: Keyword, items: &mut Vec<Item>) -> Step<()> {
        let Ok((name, value)) = self.definition_parts(form, keyword) else {
            // The name is bound all the same, so that its uses add no warnings to the error.
            let name = self
                .data
                .iter(form)
                .nth(1)
                .filter(|&name| self.data.identifier(name).is_some());
            return name
                .ok_or(Failed)
                .and_then(|name| self.define_variable(name))
                .and(Err(Failed));
        };
        if let Some(assignment) = self.redefinition(name, &value, form) {
            self.push_item(items, None, Initializer::Expression(assignment), form);
            return Ok(());
        }
        let variable = self.push_definition(items, name, value, form)?;
        if let (Keyword::DefineMutable, Variable::Global(global)) = (keyword, variable) {
            self.tables.global_mut(global).open = true;
        }
        Ok(())
    }

    pub fn definition_parts(
        &mut self,
        form: Datum,
        keyword: Keyword,
    ) -> Step<(Datum, Initializer)> {
        let ([mut target], mut body) = self.operands(form, keyword)?;
        while let Some((inner, formals)) = self.data.pair(target) {
            if self.data.pair(inner).is_none() {
                return Ok((inner, Initializer::Procedure { formals, body }));
            }
            // `(define ((f a) b) ...)` is `(define (f a) (lambda (b) ...))`.
            self.spend(FORM_COST, form)?;
            let lambda = self.keyword_datum(Keyword::Lambda, form);
            let site = self.data.site(form);
            let lambda = self.data.list(&[lambda, formals], body, site);
            target = inner;
            body = self.data.cons(lambda, Datum::NULL, site);
        }
        match self.data.exactly(body) {
            Some([value]) => Ok((target, Initializer::Expression(value))),
            None if self.data.is_null(body) => Ok((target, Initializer::Constant(Const::Void))),
            None => self.misuse(form, keyword, "this definition has more than one value"),
        }
    }

    fn define_values(&mut self, form: Datum, items: &mut Vec<Item>) -> Step<()> {
        let [formals, producer] = self.exact_operands(form, Keyword::DefineValues)?;
        let values = self.hidden_variable("values");
        self.push_item(
            items,
            Some(values),
            Initializer::Values { formals, producer },
            form,
        );
        let Formals { required, rest } = self.formals(formals);
        for (index, name) in required.into_iter().chain(rest).enumerate() {
            self.push_definition(items, name, Initializer::Element(values, index), form)?;
        }
        Ok(())
    }

    pub fn item_value(&mut self, item: &Item) -> Expr {
        let name = item.variable.map(|variable| match variable {
            Variable::Local(var) => self.tables.var_name(var),
            Variable::Global(global) => self.tables.global(global).name,
        });
        self.named_value(item, name)
    }

    /// If the item is a procedure, it takes the name.
    pub fn named_value(&mut self, item: &Item, name: Option<Symbol>) -> Expr {
        let form = item.form;
        let outer = std::mem::replace(&mut self.scope.splice, item.splice);
        let value = match item.value {
            Initializer::Expression(value) => Ok(self.named_expression(value, name)),
            Initializer::Procedure { formals, body } => {
                self.nested(form, |pass| pass.lambda_of(form, name, formals, body))
            }
            _ => self.nested(form, |pass| pass.generated_value(item, name)),
        };
        self.scope.splice = outer;
        value.unwrap_or(Expr::VOID)
    }

    #[inline(never)]
    fn generated_value(&mut self, item: &Item, name: Option<Symbol>) -> Step<Expr> {
        let form = item.form;
        Ok(match item.value {
            Initializer::Constant(constant) => Expr::Const(constant),
            Initializer::Copy(global) => self.read_variable(Variable::Global(global), form),
            Initializer::Values { formals, producer } => {
                let producer = self.expression(producer);
                self.open_scope();
                let (params, rest) = self.bind_formals(formals)?;
                let values = params
                    .iter()
                    .copied()
                    .chain(rest)
                    .map(Expr::Local)
                    .collect();
                let body = self.apply_primitive(&MAKE_VECTOR, values, form);
                self.receive(producer, Clause { params, rest, body }, form)
            }
            Initializer::Element(values, index) => {
                let operands = vec![
                    self.read_variable(values, form),
                    Expr::Const(Const::Fixnum(index as i64)),
                ];
                self.apply_primitive(&RAW_VECTOR_REF, operands, form)
            }
            Initializer::Token => self.apply_primitive(&CONS, vec![Expr::VOID, Expr::VOID], form),
            Initializer::Record(ref record, ref procedure) => {
                self.record_procedure(record, procedure, name, form)
            }
            Initializer::Recipe(ref recipe) => self.follow_recipe(recipe, name, form)?,
            Initializer::Expression(_) | Initializer::Procedure { .. } => self.item_value(item),
        })
    }
}
