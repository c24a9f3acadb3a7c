//! Macros whose transformer is a procedure, which the host runs while compiling.
//!
//! A transformer is made when it is first used, unless making it may have an effect. So a macro
//! that a program does not use needs no instance.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::Expander;
use super::body::{Initializer, Item};
use super::compile_time::{Code, Reach};
use super::keywords::Keyword;
use super::macros::{Transformer, Use};
use super::pass::{FORM_COST, Failed, Pass, Step};
use super::scope::Binding;
use crate::diagnostic::Diagnostic;
use crate::ir::{Const, GlobalKind, Symbol, Toplevel};
use crate::syntax::{Datum, Kind, Site, Wrap};

/// A call of the host takes about as long as expanding this many forms.
const CALL_COST: usize = 32 * FORM_COST;
const DRIVER: &[&str] = &["schwa", "core", "syntax", "transformers"];

/// What a transformer takes and gives.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Style {
    /// `define-macro`: the operands, as plain data.
    Data,
    /// The whole form, as a syntax object.
    Syntax,
}

#[derive(Clone)]
pub struct Procedural {
    name: Symbol,
    pub style: Style,
    source: Rc<Source>,
    /// The transformer, once the host has made it.
    value: Option<Const>,
}

enum Source {
    /// It is expanded when it is needed, so it may use what is defined further down.
    TopLevel(Item),
    Local(Code),
}

impl Expander {
    /// Forgets all that a host has made, because its instance is gone.
    pub(super) fn forget_transformers(&mut self) {
        for entry in &mut self.macros {
            if let Transformer::Procedure(procedural) = &mut entry.transformer {
                procedural.value = None;
            }
        }
    }
}

impl Pass<'_> {
    /// The name that a `define-macro` defines, and its meaning.
    pub fn macro_definition(&mut self, form: Datum) -> Step<(Datum, Binding)> {
        let (name, value) = self.definition_parts(form, Keyword::DefineMacro)?;
        let identifier = self.name(name)?;
        if matches!(value, Initializer::Expression(value) if self.constant_of(value).is_some()) {
            return self.misuse(
                form,
                Keyword::DefineMacro,
                "a macro's transformer must be a procedure",
            );
        }
        let source = Source::TopLevel(self.transformer_item(value, form));
        let index = self.procedural_macro(identifier.name(), Style::Data, source);
        Ok((name, Binding::Macro(index)))
    }

    /// The macro whose transformer is the value of `spec`. `head` is what that starts with.
    #[inline(never)]
    pub fn syntax_macro(
        &mut self,
        name: Datum,
        spec: Datum,
        head: Option<Binding>,
    ) -> Step<Binding> {
        let name = self.name(name)?.name();
        if head.is_none() && self.head_name(spec) == Some("syntax-rules") {
            let error = Diagnostic::error("a macro needs a transformer here");
            return self.report(
                spec,
                error.hint("Import `syntax-rules` from `(scheme base)`."),
            );
        }
        if self
            .constant_of(spec)
            .is_some_and(|constant| !self.is_opaque(constant))
        {
            let error = Diagnostic::error("a macro needs a transformer here");
            return self.report(
                spec,
                error.hint("That is a `syntax-rules` form, or a procedure."),
            );
        }
        let item = self.transformer_item(Initializer::Expression(spec), spec);
        let source = if self.scope.depth == 0 {
            Source::TopLevel(item)
        } else {
            Source::Local(self.expand_for_host(&item, name)?)
        };
        let index = self.procedural_macro(name, Style::Syntax, source);
        if !self.is_inert(spec, head) {
            self.transformer_value(index, spec)?;
        }
        Ok(Binding::Macro(index))
    }

    fn transformer_item(&self, value: Initializer, form: Datum) -> Item {
        Item {
            variable: None,
            value,
            form,
            position: self.here().position.min(self.here().count + 1),
            splice: self.scope.splice,
        }
    }

    fn procedural_macro(&mut self, name: Symbol, style: Style, source: Source) -> u32 {
        let index = self.macros.len() as u32;
        if let Source::TopLevel(_) = source {
            self.compile_time.unchecked.push(index);
        }
        let procedural = Procedural {
            name,
            style,
            source: Rc::new(source),
            value: None,
        };
        self.new_macro(Transformer::Procedure(procedural), self.scope);
        index
    }

    /// Whether it is a `lambda`, a quotation, or a call such as `(er-macro-transformer (lambda ...))`.
    fn is_inert(&mut self, spec: Datum, head: Option<Binding>) -> bool {
        use Keyword::*;
        let is_maker = head.and_then(Binding::global).is_some_and(|global| {
            let global = self.tables.global(global);
            global.kind == GlobalKind::Standard
                && self.tables.name(global.name).ends_with("-transformer")
        });
        let head = match self.data.exactly(spec) {
            Some([_, operand]) if is_maker => {
                let head = self.data.pair(operand).map(|(head, _)| head);
                head.and_then(|head| self.binding_of(head))
            }
            _ => head,
        };
        matches!(head, Some(Binding::Keyword(Lambda | CaseLambda | Quote)))
    }

    /// Reports the mistakes in this top level's transformers, even in those that are never used.
    pub fn check_transformers(&mut self) {
        let environment = self.scope.environment;
        let macros = &self.expander.macros;
        let is_own = |index: &mut u32| macros[*index as usize].scope.environment == environment;
        let own: Vec<_> = self.compile_time.unchecked.extract_if(.., is_own).collect();
        for index in own {
            if let Transformer::Procedure(procedural) =
                self.macros[index as usize].transformer.clone()
                && procedural.value.is_none()
            {
                _ = self.transformer_code(index, &procedural);
            }
        }
    }

    fn transformer_code(&mut self, index: u32, procedural: &Procedural) -> Step<Code> {
        let environment = self.macros[index as usize].scope.environment;
        match &*procedural.source {
            Source::TopLevel(item) => self.expand_apart(environment, item, procedural.name),
            Source::Local(code) => Ok(code.clone()),
        }
    }

    /// The transformer of a procedural macro, with all that it needs given to the host.
    pub fn transformer_value(&mut self, index: u32, at: Datum) -> Step<Const> {
        let Transformer::Procedure(mut procedural) =
            self.macros[index as usize].transformer.clone()
        else {
            return Err(Failed);
        };
        let reach = match procedural.style {
            Style::Data => Reach::Definitions,
            Style::Syntax => Reach::Libraries,
        };
        if let Some(value) = procedural.value {
            let redefinitions = self.prerequisites(&[], reach, at)?;
            if !redefinitions.is_empty() {
                self.run_for_macro(procedural.name, redefinitions, at)?;
            }
            return Ok(value);
        }
        self.macros[index as usize].transformer = Transformer::BeingMade;
        let made = self.make_transformer(index, &procedural, reach, at);
        procedural.value = made.as_ref().ok().copied();
        self.macros[index as usize].transformer = if made.is_ok() || self.live {
            Transformer::Procedure(procedural)
        } else {
            Transformer::Broken
        };
        if self.is_lasting_macro(index) {
            self.tables.keep_constants();
        }
        made
    }

    fn make_transformer(
        &mut self,
        index: u32,
        procedural: &Procedural,
        reach: Reach,
        at: Datum,
    ) -> Step<Const> {
        let Code { mut value, uses } = self.transformer_code(index, procedural)?;
        if procedural.style == Style::Syntax {
            value = self.apply_standard(DRIVER, "as-transformer", vec![value], at)?;
        }
        let mut forms = self.prerequisites(&uses, reach, at)?;
        forms.push(Toplevel::Expr(value));
        self.run_for_macro(procedural.name, forms, at)
    }

    fn run_for_macro(&mut self, name: Symbol, forms: Vec<Toplevel>, at: Datum) -> Step<Const> {
        self.prepare_to_run(at)?;
        let result = self.host.evaluate(self.tables, self.expander, forms);
        result.or_else(|message| self.transformer_failed(name, &message, at))
    }

    pub fn transformer_failed<T>(&mut self, name: Symbol, message: &str, form: Datum) -> Step<T> {
        let opening = format!("the macro `{}` failed: ", self.tables.name(name));
        // Through `eval`, it may have failed inside itself many times over.
        let reason = message.rsplit(&opening).next().unwrap_or(message);
        let error = Diagnostic::error(format!("{opening}{}", reason.trim_end()));
        // It may have run out of time, which a second use would only do again.
        self.abort(form, error)
    }

    #[inline(never)]
    pub fn call_transformer(
        &mut self,
        index: u32,
        procedural: &Procedural,
        form: Datum,
        usage: Use,
    ) -> Step<Datum> {
        self.spend(CALL_COST, form)?;
        let transformer = self.transformer_value(index, form)?;
        let result = match procedural.style {
            Style::Data => self.transform_data(transformer, form)?,
            Style::Syntax => {
                let scope = self.macros[index as usize].scope;
                let result = self.transform_syntax(transformer, scope, form, usage);
                self.script.shared.has_failed |= !matches!(result, Ok(Ok(_)));
                result?
            }
        };
        result.or_else(|message| self.transformer_failed(procedural.name, &message, form))
    }

    /// The expansion, or why the transformer failed.
    fn transform_data(&mut self, transformer: Const, form: Datum) -> Step<Result<Datum, String>> {
        let Some(([_], operands)) = self.data.take(form) else {
            return self.fail(form, "a use of this macro cannot have a dot in it");
        };
        let site = Site {
            span: self.span(form),
            macro_use: form,
        };
        let (arguments, known) = self.arguments(operands, site);
        let result = self
            .host
            .call_macro(self.tables, self.expander, transformer, arguments);
        Ok(result.map(|value| self.datum_of_value(value, site, &known).0))
    }

    /// The operands as a constant, and the data that its parts came from.
    ///
    /// Symbols lose their hygiene, but an alias that means something else than its name would here
    /// travels as an uninterned symbol.
    fn arguments(&mut self, operands: Datum, site: Site) -> (Const, FxHashMap<Const, Datum>) {
        let mut stand_ins = FxHashMap::default();
        let mut objects = FxHashMap::default();
        let arguments = self.constant_with(operands, &mut objects, &mut |pass, atom| {
            let Some(identifier) = pass.data.identifier(atom) else {
                return pass.unexpired(pass.constant_of(atom).unwrap_or(Const::Void), atom);
            };
            let symbol = pass.symbol(identifier);
            if identifier.wrap() == Wrap::NONE
                || pass.resolve(identifier).binding() == pass.resolve(symbol.into()).binding()
            {
                return Const::Symbol(symbol);
            }
            let name = pass.tables.name(symbol).to_owned();
            *stand_ins
                .entry(identifier)
                .or_insert_with(|| Const::Symbol(pass.tables.uninterned(&name)))
        });
        let atoms = stand_ins
            .into_iter()
            .map(|(alias, symbol)| (self.data.add(Kind::Identifier(alias), site), symbol));
        (
            arguments,
            objects
                .into_iter()
                .chain(atoms)
                .map(|(datum, constant)| (constant, datum))
                .collect(),
        )
    }
}
