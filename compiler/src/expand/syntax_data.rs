//! Writes patterns and templates as the literal data that `(schwa core syntax patterns)` describes.

use super::api::PackedWrap;
use super::pass::{Pass, Step};
use super::pattern::{ListPattern, Pattern};
use super::scope::Scope;
use super::syntax_objects::INSERTED;
use super::template::Part;
use crate::ir::{Const, Object};
use crate::syntax::{Datum, Identifier, Span};

impl Pass<'_> {
    pub fn pattern_data(&mut self, pattern: &Pattern, at: Datum) -> Const {
        match *pattern {
            Pattern::Anything => Const::Boolean(true),
            Pattern::Variable(index) => number(index),
            Pattern::Literal(name) => self.identifier_data(name, self.span(at)),
            Pattern::Constant(Const::Null) => Const::Null,
            Pattern::Constant(constant) => {
                let constant = self.quotable(constant, at);
                self.tagged("constant", &[constant])
            }
            Pattern::Vector(ref list) => {
                let list = self.pattern_data(list, at);
                self.tagged("vector", &[list])
            }
            Pattern::List(ref list) => self.list_pattern_data(list, at),
        }
    }

    fn list_pattern_data(&mut self, list: &ListPattern, at: Datum) -> Const {
        let prepend = |pass: &mut Self, patterns: &[Pattern], tail| {
            patterns.iter().rfold(tail, |rest, pattern| {
                let first = pass.pattern_data(pattern, at);
                pass.pair_data(first, rest)
            })
        };
        let mut rest = self.pattern_data(&list.tail, at);
        rest = prepend(self, &list.after, rest);
        if let Some((pattern, variables)) = &list.repeated {
            let parts = [
                self.pattern_data(pattern, at),
                number(variables.start),
                number(variables.end),
                number(list.after.len()),
                rest,
            ];
            rest = self.tagged("repeat", &parts);
        }
        prepend(self, &list.before, rest)
    }

    pub fn template_data(&mut self, part: &Part) -> Step<Const> {
        Ok(match *part {
            Part::Slot(slot) => number(slot),
            Part::Inserted(name, _, written) => self.identifier_data(name, self.span(written)),
            Part::Atom(datum) if self.data.is_null(datum) => Const::Null,
            Part::Atom(datum) => {
                let constant = self.literal_constant(datum);
                self.tagged("constant", &[constant])
            }
            Part::Vector(ref list, _) => {
                let list = self.template_data(list)?;
                self.tagged("vector", &[list])
            }
            Part::List(ref parts, ref tail, _) => {
                let mut rest = self.template_data(tail)?;
                for part in parts.iter().rev() {
                    let first = self.template_data(part)?;
                    rest = self.pair_data(first, rest);
                }
                rest
            }
            Part::Repeat(ref part, ref slots) => {
                let part = self.nested(self.form, |pass| pass.template_data(part))?;
                let slots = slots.iter().rfold(Const::Null, |rest, &slot| {
                    self.pair_data(number(slot), rest)
                });
                self.tagged("repeat", &[part, slots])
            }
        })
    }

    /// The fields of an identifier that the code inserts. It does not see the variables of that code.
    fn identifier_data(&mut self, name: Identifier, span: Span) -> Const {
        let depth = self.phase.map_or(0, |phase| phase.depth);
        let packed = self.pack(
            name.wrap(),
            INSERTED,
            Scope {
                depth,
                ..self.scope
            },
        );
        // Code that runs with the program has no expander to ask.
        let facts = match self.phase {
            Some(_) => Const::Boolean(false),
            None => {
                let meaning = self.resolve(name).number();
                let source = self.source_data(span);
                self.pair_data(meaning, source)
            }
        };
        let fields = [
            Const::Symbol(name.name()),
            self.wrap_data(packed),
            self.tables
                .new_object(Object::Bytevector(span.to_bytes().into())),
            facts,
        ];
        self.tagged("identifier", &fields)
    }

    fn wrap_data(&mut self, packed: PackedWrap) -> Const {
        if let Some(&known) = self.literals.wraps.get(&packed.steps) {
            return known;
        }
        let marks = self.tables.new_object(Object::Bytevector(packed.marks));
        let steps = self
            .tables
            .new_object(Object::Bytevector(packed.steps.clone()));
        let wrap = self.pair_data(marks, steps);
        self.literals.wraps.insert(packed.steps, wrap);
        wrap
    }

    pub fn pair_data(&mut self, car: Const, cdr: Const) -> Const {
        self.tables.new_object(Object::Pair(car, cdr))
    }

    fn tagged(&mut self, tag: &str, parts: &[Const]) -> Const {
        let tag = Const::Symbol(self.tables.intern(tag));
        self.tables
            .new_object(Object::Vector([&[tag], parts].concat()))
    }
}

pub fn number(index: usize) -> Const {
    Const::Fixnum(index as i64)
}
