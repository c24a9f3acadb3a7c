//! Defining and using macros.

use std::rc::Rc;

use super::keywords::Keyword;
use super::pass::{FORM_COST, Failed, Pass, Step};
use super::pattern::{Matched, Matches, Pattern, Vocabulary};
use super::procedural::{Procedural, Style};
use super::scope::{Binding, Role, Scope};
use super::template::Template;
use crate::diagnostic::Diagnostic;
use crate::syntax::{Datum, Identifier, Site, Span};

pub struct Macro {
    pub scope: Scope,
    pub transformer: Transformer,
}

#[derive(Clone)]
pub enum Transformer {
    Rules(Rc<[Rule]>),
    /// A `define-syntax` of the standard library that has not been needed yet.
    Unread(Span),
    /// `identifier-syntax`: what the name stands for, and perhaps a rule for `set!`.
    Identifier(Rc<Rule>, Option<Rc<Rule>>),
    Procedure(Procedural),
    /// A syntax parameter, with the macro that it stands for at first.
    Parameter(u32),
    /// A procedural one whose transformer is being expanded or evaluated.
    BeingMade,
    /// Its definition has an error, which its uses do not repeat.
    Broken,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Use {
    /// The form is the macro's name, or starts with it.
    Ordinary,
    /// The form is a `set!` of that name.
    Assignment,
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
        Ok((name, self.transformer(name, spec)))
    }

    /// The meaning of the right side of a syntax definition, which may also name another keyword.
    pub fn transformer(&mut self, name: Datum, spec: Datum) -> Binding {
        let made = self.nested(spec, |pass| {
            let (spec, head) = pass.expand_head(spec)?;
            if let Some(binding) = pass.binding_of(spec).filter(|binding| binding.is_syntax()) {
                return Ok(binding);
            }
            let transformer = match head {
                Some(Binding::Keyword(Keyword::SyntaxRules)) => pass.syntax_rules(spec)?,
                Some(Binding::Keyword(Keyword::IdentifierSyntax)) => {
                    pass.identifier_syntax(spec)?
                }
                _ => return pass.syntax_macro(name, spec, head),
            };
            Ok(pass.new_macro(transformer, pass.scope))
        });
        made.unwrap_or_else(|_| self.new_macro(Transformer::Broken, self.scope))
    }

    pub fn literal_names(&mut self, list: Datum, keyword: Keyword) -> Step<Vec<Identifier>> {
        let names = self.elements(list, keyword)?;
        self.index_template(list);
        names.into_iter().map(|name| self.name(name)).collect()
    }

    pub fn syntax_rules(&mut self, spec: Datum) -> Step<Transformer> {
        const KEYWORD: Keyword = Keyword::SyntaxRules;
        let ([mut literals], mut rules) = self.operands(spec, KEYWORD)?;
        let ellipsis = self.data.identifier(literals);
        if ellipsis.is_some() {
            ([_, literals], rules) = self.operands(spec, KEYWORD)?;
        }
        let literals = self.literal_names(literals, KEYWORD)?;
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
        self.rule_of(
            written,
            [operands, template],
            Vocabulary::new(literals, ellipsis),
        )
    }

    fn rule_of(
        &mut self,
        written: Datum,
        [pattern, template]: [Datum; 2],
        mut vocabulary: Vocabulary,
    ) -> Step<Rule> {
        let compiled = self.pattern(pattern, &mut vocabulary, &mut Vec::new())?;
        self.index_rule(pattern, template, &vocabulary);
        let template = self.template(template, &vocabulary)?;
        Ok(Rule {
            written,
            pattern: compiled,
            variables: vocabulary.repetitions.len(),
            template,
        })
    }

    fn identifier_syntax(&mut self, spec: Datum) -> Step<Transformer> {
        const KEYWORD: Keyword = Keyword::IdentifierSyntax;
        let rule = |pass: &mut Self, written, parts| {
            let rule = pass.rule_of(written, parts, Vocabulary::new(&[], None));
            rule.map(Rc::new)
        };
        if let Some([_, template]) = self.data.exactly(spec) {
            let anything = self.keyword_datum(Keyword::Underscore, spec);
            return Ok(Transformer::Identifier(
                rule(self, spec, [anything, template])?,
                None,
            ));
        }
        let clauses = self.exact_operands(spec, KEYWORD)?;
        let [Some([name, value]), Some([written, assignment])] =
            clauses.map(|clause| self.data.exactly(clause))
        else {
            return self.malformed(spec, KEYWORD);
        };
        self.name(name)?;
        match self.data.take(written) {
            Some(([set], operands)) if self.is_keyword(set, Keyword::Set) => {
                Ok(Transformer::Identifier(
                    rule(self, name, [name, value])?,
                    Some(rule(self, written, [operands, assignment])?),
                ))
            }
            _ => self.malformed(written, KEYWORD),
        }
    }

    /// The macro that a name means, if it is one that may be used like a variable.
    pub fn identifier_macro(&mut self, binding: Option<Binding>) -> Option<u32> {
        let Some(Binding::Macro(index)) = binding else {
            return None;
        };
        match &self.macros[self.macro_in_force(index) as usize].transformer {
            Transformer::Identifier(..) | Transformer::BeingMade | Transformer::Broken => {
                Some(index)
            }
            Transformer::Procedure(procedural) if procedural.style == Style::Syntax => Some(index),
            _ => None,
        }
    }

    /// Expands one use of a macro.
    pub fn expand_macro(&mut self, index: u32, form: Datum, usage: Use) -> Step<Datum> {
        self.usage.latest_macro_use = form;
        self.spend(FORM_COST, form)?;
        let index = self.macro_in_force(index);
        self.check_nothing_withheld(form)?;
        let Macro {
            scope,
            ref transformer,
        } = self.macros[index as usize];
        match transformer.clone() {
            Transformer::Rules(rules) => self.apply_rules(&rules, scope, form),
            Transformer::Identifier(reference, _) if usage == Use::Ordinary => {
                self.replace_identifier(&reference, scope, form)
            }
            Transformer::Identifier(_, Some(assignment)) => {
                self.apply_rules(std::slice::from_ref(&assignment), scope, form)
            }
            Transformer::Identifier(_, None) => self.unassignable_macro(form),
            Transformer::Procedure(procedural) => {
                self.call_transformer(index, &procedural, form, usage)
            }
            Transformer::Unread(_) if self.read_standard_macro(index) => {
                self.expand_macro(index, form, usage)
            }
            _ if self.diagnostics.iter().any(Diagnostic::is_error) => Err(Failed),
            Transformer::BeingMade => self.used_by_own_transformer(form),
            _ => self.fail(form, "the definition of this macro has an error"),
        }
    }

    fn used_by_own_transformer<T>(&mut self, form: Datum) -> Step<T> {
        let name = self.macro_name(form).unwrap_or_default();
        let error = Diagnostic::error(format!(
            "the macro `{name}` is used in code that its own transformer needs"
        ));
        let hint = "To recur, put the use in the transformer's result.";
        self.report(form, error.hint(hint))
    }

    fn unassignable_macro<T>(&mut self, assignment: Datum) -> Step<T> {
        let name = self.data.iter(assignment).nth(1).unwrap_or(assignment);
        let error = Diagnostic::error(format!(
            "the macro `{}` cannot be assigned",
            self.show(name)
        ));
        let hint = "For that it needs `make-variable-transformer`, or a `set!` clause in `identifier-syntax`.";
        self.report(name, error.hint(hint))
    }

    /// `form` is the macro's name, or starts with it.
    fn replace_identifier(&mut self, rule: &Rule, scope: Scope, form: Datum) -> Step<Datum> {
        let call = self.data.pair(form);
        let matches = Matches {
            variables: vec![Matched::One(call.map_or(form, |(name, _)| name))],
            repeats: Vec::new(),
        };
        let value = self.fill(&rule.template, &matches, scope, form)?;
        let site = Site {
            span: self.span(form),
            macro_use: form,
        };
        Ok(call.map_or(value, |(_, operands)| self.data.cons(value, operands, site)))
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
}
