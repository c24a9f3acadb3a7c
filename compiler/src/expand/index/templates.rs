//! The names in patterns and templates, which are not expanded until their macro is used.

use rustc_hash::FxHashMap;

use super::{Referent, Use};
use crate::expand::pass::Pass;
use crate::expand::pattern::Vocabulary;
use crate::expand::resolve::Meaning;
use crate::expand::scope::Binding;
use crate::syntax::{Datum, Identifier, Kind};

/// The definitions of a rule's pattern variables.
type Variables = FxHashMap<Identifier, usize>;

impl Pass<'_> {
    /// The names in a datum, each with whether it looks as if it is only data.
    fn names_in(&self, datum: Datum) -> Vec<(Datum, Identifier, bool)> {
        let mut names = Vec::new();
        let mut waiting = vec![(datum, false)];
        while let Some((datum, is_data)) = waiting.pop() {
            match self.data.kind(datum) {
                Kind::Identifier(name) => names.push((datum, name, is_data)),
                Kind::Vector(items) => waiting.push((items, true)),
                Kind::Pair(..) => {
                    let head = self.head_name(datum);
                    let is_data = match head {
                        Some("quote" | "quasiquote") => true,
                        Some("unquote" | "unquote-splicing") => false,
                        _ => is_data,
                    };
                    let (items, tail) = self.data.split(datum);
                    waiting.push((tail, is_data));
                    for (position, item) in items.into_iter().enumerate() {
                        match self.data.pair(item) {
                            Some((data, body)) if head == Some("case") && position > 1 => {
                                waiting.extend([(data, true), (body, is_data)])
                            }
                            _ => waiting.push((item, is_data)),
                        }
                    }
                }
                _ => {}
            }
        }
        names
    }

    /// A rule of `syntax-rules` or `identifier-syntax`.
    pub fn index_rule(&mut self, pattern: Datum, template: Datum, vocabulary: &Vocabulary) {
        if !self.keeps_index() || self.in_standard_library() {
            return;
        }
        let mut variables = Variables::default();
        for (datum, name, _) in self.names_in(pattern) {
            let Some(mut found) = self.new_use(datum) else {
                continue;
            };
            if vocabulary.variables.contains_key(&name) {
                let mut definition = self.new_definition(datum, &found);
                definition.is_local = true;
                let position = self.index().definitions.len();
                variables.insert(name, position);
                self.index_mut().definitions.push(definition);
                found.is_definition = true;
                self.add_use(found, Referent::Own(position).into());
            } else {
                self.guess(found, name);
            }
        }
        self.note_template(template, &variables);
    }

    /// The pattern of a `syntax-case` clause, whose variables are the last `count` locals.
    pub fn index_pattern(&mut self, pattern: Datum, count: usize) {
        if !self.keeps_index() {
            return;
        }
        let names = self.names_in(pattern).into_iter();
        let mut written: FxHashMap<_, _> = names.map(|(datum, name, _)| (name, datum)).collect();
        let locals = self.locals.all().len();
        for position in locals - count..locals {
            let local = self.locals.all()[position];
            if let Some(datum) = written.remove(&local.identifier) {
                self.note_binding(datum, local.binding, position + 1);
            }
        }
        self.index_template(pattern);
    }

    /// The operand of `syntax`, or the literals of a macro.
    pub fn index_template(&mut self, template: Datum) {
        if self.keeps_index() && !self.in_standard_library() {
            self.note_template(template, &Variables::default());
        }
    }

    /// The name has matched a macro's literal, which need not be bound.
    pub fn index_literal(&mut self, name: Datum) {
        if self.keeps_index() && self.binding_of(name).is_some() {
            self.index_use(name);
        }
    }

    fn note_template(&mut self, template: Datum, variables: &Variables) {
        for (datum, name, is_data) in self.names_in(template) {
            let Some(found) = self.new_use(datum) else {
                continue;
            };
            if let Some(&variable) = variables.get(&name) {
                self.add_use(found, Referent::Own(variable).into());
            } else if let Ok(Binding::Pattern(_)) = self.resolve_lexically(name, self.scope) {
                self.index_use(datum);
            } else if !is_data {
                self.guess(found, name);
            }
        }
    }

    fn guess(&mut self, found: Use, name: Identifier) {
        let meaning = self.resolve_lexically(name, self.scope);
        let meaning = meaning.map_or_else(Meaning::Unbound, Meaning::Own);
        if found.is_written {
            self.tables.keep_symbols();
            self.index_mut().guesses.push((found, meaning));
        }
    }
}
