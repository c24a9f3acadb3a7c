//! `let-syntax` and its relatives, and syntax parameters.
//!
//! Among definitions, R6RS's `let-syntax` binds its keywords for its own forms, but what those
//! define belongs to the body around it. Its forms are expanded later, and its macros may be needed
//! after it has ended, so its bindings cannot live on the stack of locals. They are a *splice*,
//! which a scope names.

use super::keywords::Keyword;
use super::macros::Transformer;
use super::pass::{Pass, Step};
use super::scope::{Binding, Scope};
use super::wraps::Time;
use crate::diagnostic::Diagnostic;
use crate::ir::Expr;
use crate::syntax::{Datum, Identifier};

/// The position of a splice in the expander's list.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SpliceId(pub u32);

pub struct Splice {
    pub outer: Option<SpliceId>,
    /// That of the body which it is in.
    pub depth: u32,
    pub opened: Time,
    /// How many are around it.
    nesting: usize,
    keywords: Vec<(Identifier, Binding)>,
}

impl Keyword {
    fn is_recursive(self) -> bool {
        matches!(self, Keyword::LetrecSyntax | Keyword::SplicingLetrecSyntax)
    }
}

impl Pass<'_> {
    /// The keyword that the splices of a scope bind, unless they are less deep than `floor`.
    pub fn spliced_keyword(&self, name: Identifier, scope: Scope, floor: u32) -> Option<Binding> {
        let splice = |id: Option<SpliceId>| Some(&self.splices[id?.0 as usize]);
        std::iter::successors(splice(scope.splice), |inner| splice(inner.outer))
            .take_while(|splice| splice.depth >= floor)
            .flat_map(|splice| &splice.keywords)
            .find_map(|&(bound, binding)| (bound == name).then_some(binding))
    }

    #[inline(never)]
    pub fn let_syntax(&mut self, form: Datum, keyword: Keyword) -> Step<Expr> {
        let ([bindings], body) = self.operands(form, keyword)?;
        let bindings = self.binding_list(bindings, keyword)?;
        if keyword.is_recursive() {
            self.open_scope();
            for [name, spec] in bindings {
                let binding = self.transformer(name, spec);
                self.bind(name, binding)?;
            }
        } else {
            let macros = self.transformers(&bindings);
            self.open_scope();
            for (&[name, _], binding) in bindings.iter().zip(macros) {
                self.bind(name, binding)?;
            }
        }
        self.body(body, form)
    }

    fn transformers(&mut self, bindings: &[[Datum; 2]]) -> Vec<Binding> {
        let transformer = |&[name, spec]: &[Datum; 2]| self.transformer(name, spec);
        bindings.iter().map(transformer).collect()
    }

    /// Whether the body of a `let-syntax` ends in a definition. R7RS gives that no meaning; older
    /// programs expect the definitions to reach the enclosing scope.
    pub fn only_defines(&mut self, form: Datum) -> bool {
        let last = self.data.iter(form).skip(2).last();
        last.and_then(|last| self.head_name(last))
            .is_some_and(|name| name == "define" || name.starts_with("define-"))
    }

    /// Enters a splice, which the caller must leave, and gives its forms.
    pub fn splice_let_syntax(&mut self, form: Datum, keyword: Keyword) -> Step<Datum> {
        let ([bindings], body) = self.operands(form, keyword)?;
        let bindings = self.binding_list(bindings, keyword)?;
        let outer = self.scope.splice;
        let id = SpliceId(self.splices.len() as u32);
        let nesting = outer.map_or(0, |outer| self.splices[outer.0 as usize].nesting + 1);
        self.check_depth(form, nesting)?;
        let splice = Splice {
            outer,
            nesting,
            depth: self.scope.depth,
            opened: self.wraps.tick(),
            keywords: Vec::new(),
        };
        self.splices.push(splice);
        if keyword.is_recursive() {
            self.scope.splice = Some(id);
        }
        for [name, spec] in bindings {
            let identifier = self.name(name)?;
            let binding = self.transformer(name, spec);
            let keywords = &mut self.splices[id.0 as usize].keywords;
            if keywords.iter().any(|&(bound, _)| bound == identifier) {
                return self.fail(name, format!("`{}` is bound twice here", self.show(name)));
            }
            keywords.push((identifier, binding));
            self.index_binding(name, binding);
            self.charge(self.splices[id.0 as usize].keywords.len());
        }
        self.scope.splice = Some(id);
        Ok(body)
    }

    /// The name that a `define-syntax-parameter` defines, and its meaning.
    pub fn parameter_definition(&mut self, form: Datum) -> Step<(Datum, Binding)> {
        let [name, spec] = self.exact_operands(form, Keyword::DefineSyntaxParameter)?;
        let default = self.parameter_value(name, spec)?;
        Ok((
            name,
            self.new_macro(Transformer::Parameter(default), self.scope),
        ))
    }

    /// The macro that a syntax parameter is to stand for.
    fn parameter_value(&mut self, name: Datum, spec: Datum) -> Step<u32> {
        match self.transformer(name, spec) {
            Binding::Macro(index) => Ok(self.macro_in_force(index)),
            _ => self.fail(spec, "a syntax parameter cannot stand for built-in syntax"),
        }
    }

    /// The macro itself, or the one that it stands for now if it is a syntax parameter.
    pub fn macro_in_force(&self, index: u32) -> u32 {
        let Transformer::Parameter(default) = self.macros[index as usize].transformer else {
            return index;
        };
        let mut settings = self.locals.parameters.iter().rev();
        let setting = settings.find(|&&(parameter, _)| parameter == index);
        setting.map_or(default, |&(_, value)| value)
    }

    #[inline(never)]
    pub fn syntax_parameterize(&mut self, form: Datum) -> Step<Expr> {
        let ([bindings], body) = self.operands(form, Keyword::SyntaxParameterize)?;
        let mut settings = Vec::new();
        for [name, spec] in self.binding_list(bindings, Keyword::SyntaxParameterize)? {
            settings.push((self.parameter(name)?, self.parameter_value(name, spec)?));
        }
        let outer = self.locals.parameters.len();
        self.locals.parameters.extend(settings);
        let body = self.body(body, form);
        self.locals.parameters.truncate(outer);
        body
    }

    fn parameter(&mut self, name: Datum) -> Step<u32> {
        if let Some(Binding::Macro(index)) = self.binding_of(name)
            && let Transformer::Parameter(_) = self.macros[index as usize].transformer
        {
            return Ok(index);
        }
        let error = Diagnostic::error(format!("`{}` is not a syntax parameter", self.show(name)));
        self.report(
            name,
            error.hint("Define it with `define-syntax-parameter`."),
        )
    }
}
