//! The templates of `syntax-rules` and `syntax`.
//!
//! Each occurrence of a pattern variable has a slot, which starts as the variable's match. An
//! ellipsis steps some of the slots under it through their repeats.

use rustc_hash::FxHashMap;

use super::pass::{Pass, Step};
use super::pattern::{Matched, Matches, Vocabulary};
use super::scope::Scope;
use super::wraps::WrapStep;
use crate::diagnostic::Diagnostic;
use crate::syntax::{Datum, Identifier, Kind, Site, Wrap};

pub struct Template {
    pub root: Part,
    /// The pattern variable of each slot.
    pub slots: Vec<usize>,
    /// The wraps of the identifiers that it inserts.
    wraps: Vec<Wrap>,
}

/// A datum in a part is where it was written.
pub enum Part {
    Slot(usize),
    /// With the position of its wrap.
    Inserted(Identifier, usize, Datum),
    Atom(Datum),
    Vector(Box<Part>, Datum),
    List(Vec<Part>, Box<Part>, Datum),
    /// Only as an element of a list. Holds the slots that it steps.
    Repeat(Box<Part>, Vec<usize>),
}

struct Builder<'a> {
    vocabulary: &'a Vocabulary<'a>,
    slots: Vec<usize>,
    /// For each slot, its occurrence and how many more ellipses must step it.
    unstepped: Vec<(Datum, usize)>,
    wraps: Vec<Wrap>,
    indices: FxHashMap<Wrap, usize>,
}

struct Filling<'a> {
    repeats: &'a [Matched],
    slots: Vec<Matched>,
    wraps: Vec<Wrap>,
    /// The elements so far of the lists that are being built.
    items: Vec<Datum>,
    form: Datum,
    /// What a standard macro inserts is placed at its use.
    hides_template: bool,
}

impl Pass<'_> {
    pub fn template(&mut self, datum: Datum, vocabulary: &Vocabulary) -> Step<Template> {
        let mut builder = Builder {
            vocabulary,
            slots: vec![],
            unstepped: vec![],
            wraps: vec![],
            indices: FxHashMap::default(),
        };
        let root = self.part(datum, &mut builder, false)?;
        if let Some(&(name, _)) = builder.unstepped.iter().find(|&&(_, count)| count > 0) {
            let message = format!(
                "`{}` repeats in the pattern, so it needs an ellipsis here too",
                self.show(name)
            );
            return self.fail(name, message);
        }
        Ok(Template {
            root,
            slots: builder.slots,
            wraps: builder.wraps,
        })
    }

    /// Inside `(... template)`, ellipses are `escaped`.
    fn part(&mut self, datum: Datum, builder: &mut Builder, escaped: bool) -> Step<Part> {
        self.nested(datum, |pass| match pass.data.kind(datum) {
            _ if !escaped && pass.is_ellipsis(datum, builder.vocabulary) => {
                let error = Diagnostic::error("this ellipsis has nothing before it to repeat");
                pass.report(
                    datum,
                    error.hint("To insert an ellipsis, write `(... ...)`."),
                )
            }
            Kind::Identifier(name) => Ok(builder.identifier(name, datum)),
            Kind::Vector(list) => Ok(Part::Vector(
                Box::new(pass.list_part(list, builder, escaped)?),
                datum,
            )),
            Kind::Pair(head, rest, 2) if !escaped && pass.is_ellipsis(head, builder.vocabulary) => {
                pass.part(
                    pass.data.pair(rest).map_or(rest, |(inner, _)| inner),
                    builder,
                    true,
                )
            }
            Kind::Pair(..) => pass.list_part(datum, builder, escaped),
            _ => Ok(Part::Atom(datum)),
        })
    }

    fn list_part(&mut self, datum: Datum, builder: &mut Builder, escaped: bool) -> Step<Part> {
        let mut parts = Vec::new();
        let mut rest = datum;
        while let Some((item, others)) = self.data.pair(rest) {
            let first_slot = builder.slots.len();
            let mut part = self.part(item, builder, escaped)?;
            rest = others;
            while let Some((ellipsis, others)) = self.data.pair(rest)
                && !escaped
                && self.is_ellipsis(ellipsis, builder.vocabulary)
            {
                self.spend(builder.slots.len() - first_slot, datum)?;
                let stepped = builder.step(first_slot);
                if stepped.is_empty() {
                    return self.fail(
                        ellipsis,
                        "nothing before this ellipsis repeats in the pattern",
                    );
                }
                part = Part::Repeat(Box::new(part), stepped);
                rest = others;
            }
            parts.push(part);
        }
        Ok(Part::List(
            parts,
            Box::new(self.part(rest, builder, escaped)?),
            datum,
        ))
    }

    /// The expansion of `form`, a use of a macro that was defined in `scope`.
    pub fn fill(
        &mut self,
        template: &Template,
        matches: &Matches,
        scope: Scope,
        form: Datum,
    ) -> Step<Datum> {
        let is_standard = self.namespace(scope.environment).role == super::scope::Role::Standard;
        self.charge(template.slots.len() + 4 * template.wraps.len());
        let mut filling = Filling {
            repeats: &matches.repeats,
            slots: template
                .slots
                .iter()
                .map(|&variable| matches.variables[variable])
                .collect(),
            wraps: self.marked_wraps(&template.wraps, scope),
            items: Vec::new(),
            form,
            hides_template: is_standard && !self.in_standard_library(),
        };
        self.fill_part(&template.root, &mut filling)?;
        Ok(filling.items[0])
    }

    /// The wraps that these become in one use of a macro.
    fn marked_wraps(&mut self, wraps: &[Wrap], scope: Scope) -> Vec<Wrap> {
        let mark = self.wraps.tick();
        let step = |inner| WrapStep {
            inner,
            mark,
            scope,
            floor: 0,
        };
        match *wraps {
            [only] => vec![self.wraps.add_sole(step(only))],
            _ => wraps
                .iter()
                .map(|&wrap| self.wraps.add(step(wrap)))
                .collect(),
        }
    }

    /// Pushes the part's data on `filling.items`.
    fn fill_part(&mut self, part: &Part, filling: &mut Filling) -> Step<()> {
        let site = |pass: &Self, filling: &Filling, written| Site {
            span: pass.span(if filling.hides_template {
                filling.form
            } else {
                written
            }),
            macro_use: filling.form,
        };
        let (kind, written) = match *part {
            Part::Slot(slot) => {
                if let Matched::One(datum) = filling.slots[slot] {
                    filling.items.push(datum);
                }
                return Ok(());
            }
            Part::Repeat(ref part, ref slots) => return self.fill_repeat(part, slots, filling),
            Part::List(ref parts, ref tail, written) => {
                let first = filling.items.len();
                let shared = self.shared_end(parts, tail, filling);
                for part in &parts[..parts.len() - usize::from(shared.is_some())] {
                    self.fill_part(part, filling)?;
                }
                match (shared, &**tail) {
                    (Some(end), _) | (None, &Part::Atom(end @ Datum::NULL)) => {
                        filling.items.push(end)
                    }
                    _ => self.fill_part(tail, filling)?,
                }
                let end = filling.items.pop().unwrap_or(Datum::NULL);
                let site = site(self, filling, written);
                let list = self.data.list(&filling.items[first..], end, site);
                filling.items.truncate(first);
                filling.items.push(list);
                return Ok(());
            }
            Part::Inserted(name, index, written) => {
                let name = self.wraps.rewrap(name, filling.wraps[index]);
                (Kind::Identifier(name), written)
            }
            Part::Atom(written) => (self.data.kind(written), written),
            Part::Vector(ref list, written) => {
                self.fill_part(list, filling)?;
                (
                    Kind::Vector(filling.items.pop().unwrap_or(Datum::NULL)),
                    written,
                )
            }
        };
        let site = site(self, filling, written);
        filling.items.push(self.data.add(kind, site));
        Ok(())
    }

    /// The input's own list, if the template ends with `variable ...` and that matched a list's end.
    fn shared_end(&self, parts: &[Part], tail: &Part, filling: &Filling) -> Option<Datum> {
        let (Part::Repeat(part, _), &Part::Atom(end)) = (parts.last()?, tail) else {
            return None;
        };
        let Part::Slot(slot) = **part else {
            return None;
        };
        let Matched::Rest(list) = filling.slots[slot] else {
            return None;
        };
        self.data.is_null(end).then_some(list)
    }

    fn fill_repeat(&mut self, part: &Part, slots: &[usize], filling: &mut Filling) -> Step<()> {
        let whole: Vec<Matched> = slots.iter().map(|&slot| filling.slots[slot]).collect();
        let length = |matched: &Matched| match *matched {
            Matched::Rest(list) => self.data.length(list).unwrap_or(0),
            Matched::Many(_, count) => count as usize,
            Matched::One(_) => 0,
        };
        let count = length(&whole[0]);
        if whole.iter().any(|matched| length(matched) != count) {
            let name = self.head_name(filling.form).unwrap_or_default();
            let message =
                format!("`{name}` repeats parts of this form together, but their lengths differ");
            return self.fail(filling.form, message);
        }
        let mut remaining = whole.clone();
        for _ in 0..count {
            self.spend(2 * slots.len(), filling.form)?;
            for (&slot, remaining) in slots.iter().zip(&mut remaining) {
                filling.slots[slot] = match remaining {
                    Matched::Rest(list) => {
                        let (item, rest) = self.data.pair(*list).unwrap_or_default();
                        *list = rest;
                        Matched::One(item)
                    }
                    Matched::Many(next, _) => {
                        filling.repeats[std::mem::replace(next, *next + 1) as usize]
                    }
                    Matched::One(_) => *remaining,
                };
            }
            self.fill_part(part, filling)?;
        }
        for (&slot, whole) in slots.iter().zip(whole) {
            filling.slots[slot] = whole;
        }
        Ok(())
    }
}

impl Builder<'_> {
    fn identifier(&mut self, name: Identifier, written: Datum) -> Part {
        if let Some(&variable) = self.vocabulary.variables.get(&name) {
            self.slots.push(variable);
            self.unstepped
                .push((written, self.vocabulary.repetitions[variable].len()));
            return Part::Slot(self.slots.len() - 1);
        }
        let index = *self.indices.entry(name.wrap()).or_insert(self.wraps.len());
        if index == self.wraps.len() {
            self.wraps.push(name.wrap());
        }
        Part::Inserted(name, index, written)
    }

    /// Chooses the slots from `first` on that the next ellipsis out steps. In `((a b) ...) ...` from
    /// the pattern `(a b ...) ...`, `a` waits for the ellipsis that it shares with `b`.
    fn step(&mut self, first: usize) -> Vec<usize> {
        let remaining =
            |slot: usize| &self.vocabulary.repetitions[self.slots[slot]][..self.unstepped[slot].1];
        let slots = (first..self.slots.len()).filter(|&slot| !remaining(slot).is_empty());
        let outer: rustc_hash::FxHashSet<Datum> = slots
            .clone()
            .flat_map(|slot| remaining(slot).iter().rev().skip(1).copied())
            .collect();
        let is_innermost = |slot: &usize| {
            remaining(*slot)
                .last()
                .is_some_and(|last| !outer.contains(last))
        };
        let stepped: Vec<usize> = slots.filter(is_innermost).collect();
        for &slot in &stepped {
            self.unstepped[slot].1 -= 1;
        }
        stepped
    }
}
