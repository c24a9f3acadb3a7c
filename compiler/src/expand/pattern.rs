//! The patterns of `syntax-rules` and `syntax-case`.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::pass::{Pass, Step};
use super::quote::equal_atoms;
use super::scope::Scope;
use crate::ir::Const;
use crate::syntax::{Datum, Identifier, Kind};

pub enum Pattern {
    Anything,
    Variable(usize),
    Literal(Identifier),
    Constant(Const),
    Vector(Box<Pattern>),
    List(Box<ListPattern>),
}

/// `(before ... repeated <ellipsis> after ... . tail)`
pub struct ListPattern {
    pub before: Vec<Pattern>,
    /// With the variables that are in it.
    pub repeated: Option<(Pattern, Range<usize>)>,
    pub after: Vec<Pattern>,
    pub tail: Pattern,
}

/// What a pattern variable matched.
#[derive(Clone, Copy)]
pub enum Matched {
    One(Datum),
    /// Each element of the end of a list, which a template can share instead of copying. This
    /// keeps a macro that recurs down its operands linear.
    Rest(Datum),
    /// The start and length of a run in `Matches::repeats`.
    Many(u32, u32),
}

#[derive(Default)]
pub struct Matches {
    pub variables: Vec<Matched>,
    pub repeats: Vec<Matched>,
}

/// What the identifiers of one rule are.
pub struct Vocabulary<'a> {
    pub literals: &'a [Identifier],
    /// `None` is the usual `...`.
    pub ellipsis: Option<Identifier>,
    pub variables: FxHashMap<Identifier, usize>,
    /// For each variable, the repeated subpatterns that it is in, outermost first.
    pub repetitions: Vec<Vec<Datum>>,
}

impl<'a> Vocabulary<'a> {
    pub fn new(literals: &'a [Identifier], ellipsis: Option<Identifier>) -> Self {
        Vocabulary {
            literals,
            ellipsis,
            variables: FxHashMap::default(),
            repetitions: Vec::new(),
        }
    }
}

impl Pass<'_> {
    pub fn is_ellipsis(&self, datum: Datum, vocabulary: &Vocabulary) -> bool {
        let Some(identifier) = self.data.identifier(datum) else {
            return false;
        };
        let named = vocabulary.ellipsis.map_or_else(
            || self.is_marker(identifier, "..."),
            |custom| custom == identifier,
        );
        named && !vocabulary.literals.contains(&identifier)
    }

    /// `...` and `_` work whether or not they were imported, unless a local binding hides them.
    fn is_marker(&self, identifier: Identifier, name: &str) -> bool {
        self.tables.name(self.symbol(identifier)) == name
            && self.locals.find(identifier, u32::MAX).is_none()
    }

    pub fn pattern(
        &mut self,
        datum: Datum,
        vocabulary: &mut Vocabulary,
        around: &mut Vec<Datum>,
    ) -> Step<Pattern> {
        self.nested(datum, |pass| match pass.data.kind(datum) {
            _ if pass.is_ellipsis(datum, vocabulary) => {
                pass.fail(datum, "this ellipsis has no pattern before it to repeat")
            }
            Kind::Identifier(name) if vocabulary.literals.contains(&name) => {
                Ok(Pattern::Literal(name))
            }
            Kind::Identifier(name) if pass.is_marker(name, "_") => Ok(Pattern::Anything),
            Kind::Identifier(name) => {
                let index = vocabulary.repetitions.len();
                if vocabulary.variables.insert(name, index).is_some() {
                    return pass.fail(
                        datum,
                        format!("`{}` appears twice in this pattern", pass.show(datum)),
                    );
                }
                pass.charge(around.len());
                vocabulary.repetitions.push(around.clone());
                Ok(Pattern::Variable(index))
            }
            Kind::Constant(constant) => Ok(Pattern::Constant(constant)),
            Kind::Vector(list) => Ok(Pattern::Vector(Box::new(
                pass.pattern(list, vocabulary, around)?,
            ))),
            Kind::Pair(..) => pass.list_pattern(datum, vocabulary, around),
            Kind::Cycle(_) => pass.fail(datum, "this cannot be part of a pattern"),
        })
    }

    fn list_pattern(
        &mut self,
        mut rest: Datum,
        vocabulary: &mut Vocabulary,
        around: &mut Vec<Datum>,
    ) -> Step<Pattern> {
        let mut list = Box::new(ListPattern {
            before: vec![],
            repeated: None,
            after: vec![],
            tail: Pattern::Anything,
        });
        while let Some((item, others)) = self.data.pair(rest) {
            match self
                .data
                .pair(others)
                .filter(|&(next, _)| self.is_ellipsis(next, vocabulary))
            {
                Some((ellipsis, _)) if list.repeated.is_some() => {
                    return self.fail(ellipsis, "a list in a pattern can have only one ellipsis");
                }
                Some((_, others)) => {
                    let first = vocabulary.repetitions.len();
                    around.push(item);
                    let pattern = self.pattern(item, vocabulary, around)?;
                    around.pop();
                    list.repeated = Some((pattern, first..vocabulary.repetitions.len()));
                    rest = others;
                }
                None => {
                    let side = if list.repeated.is_some() {
                        &mut list.after
                    } else {
                        &mut list.before
                    };
                    side.push(self.pattern(item, vocabulary, around)?);
                    rest = others;
                }
            }
        }
        list.tail = self.pattern(rest, vocabulary, around)?;
        Ok(Pattern::List(list))
    }

    /// `scope` is where the macro was defined.
    pub fn matches(
        &mut self,
        pattern: &Pattern,
        input: Datum,
        scope: Scope,
        matches: &mut Matches,
    ) -> Step<bool> {
        Ok(match (pattern, self.data.kind(input)) {
            (Pattern::Anything, _) => true,
            (&Pattern::Variable(index), _) => {
                matches.variables[index] = Matched::One(input);
                true
            }
            (&Pattern::Literal(literal), Kind::Identifier(name)) => {
                let matches = self.matches_literal(name, literal, scope);
                if matches {
                    self.index_literal(input);
                }
                matches
            }
            (&Pattern::Constant(expected), Kind::Constant(found)) => {
                equal_atoms(expected, found, self.tables)
            }
            (Pattern::Vector(pattern), Kind::Vector(list)) => {
                self.matches(pattern, list, scope, matches)?
            }
            (Pattern::List(list), _) => self.matches_list(list, input, scope, matches)?.is_some(),
            _ => false,
        })
    }

    fn matches_list(
        &mut self,
        list: &ListPattern,
        input: Datum,
        scope: Scope,
        matches: &mut Matches,
    ) -> Step<Option<()>> {
        let Some(mut rest) = self.matches_each(&list.before, input, scope, matches)? else {
            return Ok(None);
        };
        if let Some((pattern, variables)) = &list.repeated {
            let length = self.data.length(rest);
            if let (&Pattern::Variable(index), [], Pattern::Constant(Const::Null)) =
                (pattern, &list.after[..], &list.tail)
            {
                matches.variables[index] = Matched::Rest(rest);
                return Ok(length.map(drop));
            }
            let length = length.unwrap_or_else(|| self.data.iter(rest).count());
            let Some(count) = length.checked_sub(list.after.len()) else {
                return Ok(None);
            };
            let start = matches.repeats.len();
            self.spend(count.saturating_mul(1 + 2 * variables.len()), input)?;
            matches
                .repeats
                .resize(start + count * variables.len(), Matched::One(Datum::NULL));
            for round in 0..count {
                let Some(others) =
                    self.matches_each(std::slice::from_ref(pattern), rest, scope, matches)?
                else {
                    return Ok(None);
                };
                rest = others;
                for (offset, variable) in variables.clone().enumerate() {
                    matches.repeats[start + offset * count + round] = matches.variables[variable];
                }
            }
            for (offset, variable) in variables.clone().enumerate() {
                matches.variables[variable] =
                    Matched::Many((start + offset * count) as u32, count as u32);
            }
        }
        let Some(rest) = self.matches_each(&list.after, rest, scope, matches)? else {
            return Ok(None);
        };
        Ok(self
            .matches(&list.tail, rest, scope, matches)?
            .then_some(()))
    }

    /// Matches the first elements of a list, and gives the rest.
    fn matches_each(
        &mut self,
        patterns: &[Pattern],
        mut rest: Datum,
        scope: Scope,
        matches: &mut Matches,
    ) -> Step<Option<Datum>> {
        for pattern in patterns {
            self.charge(1);
            match self.data.pair(rest) {
                Some((item, others)) if self.matches(pattern, item, scope, matches)? => {
                    rest = others
                }
                _ => return Ok(None),
            }
        }
        Ok(Some(rest))
    }
}
