//! Defining and using macros.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::keywords::Keyword;
use super::pass::{Failed, Pass, Step};
use super::pattern::{Matched, Matches, Pattern, Vocabulary};
use super::procedural::Procedural;
use super::scope::{Binding, Role, Scope};
use super::template::Template;
use crate::diagnostic::Diagnostic;
use crate::ir::Expr;
use crate::syntax::{Datum, Identifier, Kind, Span};

pub struct Macro {
    pub scope: Scope,
    pub transformer: Transformer,
}

#[derive(Clone)]
pub enum Transformer {
    Rules(Rc<[Rule]>),
    /// A `define-syntax` of the standard library that has not been needed yet.
    Unread(Span),
    Procedure(Procedural),
    /// Its definition has an error, which its uses do not repeat.
    Broken,
}

pub struct Rule {
    written: Datum,
    pattern: Pattern,
    variables: usize,
    template: Template,
}

impl Pass<'_> {
    pub fn new_macro(&mut self, transformer: Transformer, scope: Scope) -> Binding {
        self.macros.push(Macro { scope, transformer });
        Binding::Macro(self.macros.len() as u32 - 1)
    }

    /// The name that a `define-syntax` defines, and its meaning.
    pub fn keyword_definition(&mut self, form: Datum) -> Step<(Datum, Binding)> {
        let [name, spec] = self.exact_operands(form, Keyword::DefineSyntax)?;
        if self.data.pair(name).is_some() {
            return self.misuse(
                name,
                Keyword::DefineSyntax,
                "`define-syntax` needs a plain name here",
            );
        }
        Ok((name, self.transformer(spec, self.scope)))
    }

    /// The meaning of the right side of a syntax definition, which may also name another keyword.
    fn transformer(&mut self, spec: Datum, scope: Scope) -> Binding {
        if let Some(binding) = self.binding_of(spec).filter(|binding| binding.is_syntax()) {
            return binding;
        }
        let transformer = self
            .nested(spec, |pass| pass.syntax_rules(spec))
            .unwrap_or(Transformer::Broken);
        self.new_macro(transformer, scope)
    }

    pub fn syntax_rules(&mut self, spec: Datum) -> Step<Transformer> {
        const KEYWORD: Keyword = Keyword::SyntaxRules;
        let (spec, head) = self.expand_head(spec)?;
        if head != Some(Binding::Keyword(KEYWORD)) {
            let hint = match self.head_name(spec) {
                Some("syntax-rules") => "Import `syntax-rules` from `(scheme base)`.",
                _ => "For a macro that runs code, use `define-macro`. There is no `syntax-case`.",
            };
            return self.report(
                spec,
                Diagnostic::error("a macro needs `syntax-rules` here").hint(hint),
            );
        }
        let ([mut literals], mut rules) = self.operands(spec, KEYWORD)?;
        let ellipsis = self.data.identifier(literals);
        if ellipsis.is_some() {
            ([_, literals], rules) = self.operands(spec, KEYWORD)?;
        }
        let literals = self
            .elements(literals, KEYWORD)?
            .into_iter()
            .map(|name| self.name(name));
        let literals = literals.collect::<Step<Vec<_>>>()?;
        let rules = self
            .elements(rules, KEYWORD)?
            .into_iter()
            .map(|rule| self.rule(rule, &literals, ellipsis));
        rules.collect::<Step<_>>().map(Transformer::Rules)
    }

    fn rule(
        &mut self,
        rule: Datum,
        literals: &[Identifier],
        ellipsis: Option<Identifier>,
    ) -> Step<Rule> {
        let Some([written, template]) = self.data.exactly(rule) else {
            return self.misuse(
                rule,
                Keyword::SyntaxRules,
                "each rule must be a list of a pattern and one template",
            );
        };
        let Some((_, operands)) = self.data.pair(written) else {
            return self.misuse(
                written,
                Keyword::SyntaxRules,
                "a pattern must be a list that starts with the macro's name or `_`",
            );
        };
        let mut vocabulary = Vocabulary {
            literals,
            ellipsis,
            variables: FxHashMap::default(),
            repetitions: Vec::new(),
        };
        let pattern = self.pattern(operands, &mut vocabulary, &mut Vec::new())?;
        let template = self.template(template, &vocabulary)?;
        Ok(Rule {
            written,
            pattern,
            variables: vocabulary.repetitions.len(),
            template,
        })
    }

    pub fn expand_macro(&mut self, index: u32, form: Datum) -> Step<Datum> {
        if !self.literals.withheld.is_empty() {
            return self.abort(form, Diagnostic::error("a macro may look into quoted data"));
        }
        let Macro {
            scope,
            ref transformer,
        } = self.macros[index as usize];
        match transformer.clone() {
            Transformer::Rules(rules) => self.apply_rules(&rules, scope, form),
            Transformer::Procedure(procedural) => self.call_transformer(index, procedural, form),
            Transformer::Unread(_) if self.read_standard_macro(index) => {
                self.expand_macro(index, form)
            }
            _ if self.diagnostics.iter().any(Diagnostic::is_error) => Err(Failed),
            _ => self.fail(form, "the definition of this macro has an error"),
        }
    }

    fn apply_rules(&mut self, rules: &[Rule], scope: Scope, form: Datum) -> Step<Datum> {
        let (_, operands) = self.data.pair(form).unwrap_or_default();
        let mut matches = Matches::default();
        for rule in rules {
            self.charge(1 + rule.variables / 8);
            matches.repeats.clear();
            matches
                .variables
                .resize(rule.variables, Matched::One(Datum::NULL));
            if self.matches(&rule.pattern, operands, scope, &mut matches)? {
                return self.fill(&rule.template, &matches, scope, form);
            }
        }
        self.no_rule_matches(rules, scope, form)
    }

    #[cold]
    fn no_rule_matches(&mut self, rules: &[Rule], scope: Scope, form: Datum) -> Step<Datum> {
        let is_standard = self.namespace(scope.environment).role == Role::Standard;
        // A standard macro's helpers mean nothing to its user.
        let mut shown = form;
        while is_standard
            && let earlier = self.data.site(shown).macro_use
            && earlier != Datum::NULL
            && self.span(earlier) == self.span(shown)
        {
            shown = earlier;
        }
        let name = self.head_name(shown).unwrap_or_default();
        let mut error = Diagnostic::error(format!(
            "this does not match any pattern of the macro `{name}`"
        ));
        if self.data.site(shown).macro_use != Datum::NULL {
            error = error.hint(format!("It was given `{}`.", self.show(shown)));
        }
        if shown == form && (1..=4).contains(&rules.len()) {
            let patterns: Vec<_> = rules
                .iter()
                .map(|rule| format!("`{}`", self.show(rule.written)))
                .collect();
            error = error.hint(format!(
                "It accepts {}.",
                patterns.join(" or ").replace("`(_", &format!("`({name}"))
            ));
        }
        self.report(shown, error)
    }

    #[inline(never)]
    pub fn let_syntax(&mut self, form: Datum, keyword: Keyword) -> Step<Expr> {
        let ([bindings], body) = self.operands(form, keyword)?;
        let bindings = self.binding_list(bindings, keyword)?;
        let depth = self.scope.depth + u32::from(keyword == Keyword::LetrecSyntax);
        let scope = Scope {
            depth,
            ..self.scope
        };
        let macros: Vec<_> = bindings
            .iter()
            .map(|&[_, spec]| self.transformer(spec, scope))
            .collect();
        self.open_scope();
        for (&[name, _], binding) in bindings.iter().zip(macros) {
            self.bind(name, binding)?;
        }
        self.body(body, form)
    }

    /// Whether the body of a `let-syntax` ends in a definition. R7RS gives that no meaning; older
    /// programs expect the definitions to reach the enclosing scope.
    pub fn only_defines(&mut self, form: Datum) -> bool {
        let last = self.data.iter(form).skip(2).last();
        last.and_then(|last| self.head_name(last))
            .is_some_and(|name| name == "define" || name.starts_with("define-"))
    }

    /// Defines the macros in the enclosing scope under fresh names, and gives the body to match.
    pub fn splice_let_syntax(&mut self, form: Datum, keyword: Keyword) -> Step<Datum> {
        let ([bindings], body) = self.operands(form, keyword)?;
        let bindings = self.binding_list(bindings, keyword)?;
        let mut renaming = FxHashMap::default();
        let scope = self.scope;
        for &[name, _] in &bindings {
            let name = self.name(name)?;
            renaming.insert(name, self.alias(name, scope));
        }
        for [name, spec] in bindings {
            let spec = if keyword == Keyword::LetrecSyntax {
                self.rename(spec, &renaming)?
            } else {
                spec
            };
            let name = self.rename(name, &renaming)?;
            let binding = self.transformer(spec, scope);
            self.define_syntax(name, binding)?;
        }
        self.rename(body, &renaming)
    }

    fn rename(
        &mut self,
        datum: Datum,
        renaming: &FxHashMap<Identifier, Identifier>,
    ) -> Step<Datum> {
        self.nested(datum, |pass| {
            let site = pass.data.site(datum);
            let kind = match pass.data.kind(datum) {
                Kind::Identifier(name) if renaming.contains_key(&name) => {
                    Kind::Identifier(renaming[&name])
                }
                Kind::Vector(list) => Kind::Vector(pass.rename(list, renaming)?),
                Kind::Pair(..) => {
                    let (items, tail) = pass.data.split(datum);
                    let items = items
                        .into_iter()
                        .map(|item| pass.rename(item, renaming))
                        .collect::<Step<Vec<_>>>()?;
                    let tail = pass.rename(tail, renaming)?;
                    return Ok(pass.data.list(&items, tail, site));
                }
                _ => return Ok(datum),
            };
            Ok(pass.data.add(kind, site))
        })
    }
}
