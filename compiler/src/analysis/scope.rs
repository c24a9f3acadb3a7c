//! The names that are in scope at a cursor.

use rustc_hash::FxHashSet;

use super::surroundings::Surroundings;
use super::{Analysis, Cursor, Description, Kind};
use crate::expand::Environment;
use crate::expand::index::{Referent, Region};
use crate::ir::Symbol;
use crate::source::Span;

pub struct Completion {
    pub name: String,
    /// `None` for a standard name.
    pub kind: Option<Kind>,
    referent: Referent,
}

impl Analysis {
    /// The part of a name that is before the cursor, and the names in scope that have its letters in
    /// order. Locals are first, from the innermost out. `None` in a comment or a literal.
    pub fn completions(&mut self, cursor: Cursor) -> Option<(Span, Vec<Completion>)> {
        let text = self.sources().text(cursor.file);
        let start = Surroundings::of(text, cursor).word_start?;
        let typed = text.get(start as usize..cursor.offset as usize)?.to_owned();
        let has_letters = |name: &str| {
            let mut rest = name.bytes();
            let mut letters = typed.bytes();
            letters.all(|letter| rest.any(|other| other.eq_ignore_ascii_case(&letter)))
        };
        let names = self.names_in_scope(cursor, &has_letters);
        let completion = |(name, referent)| Completion {
            name: self.tables.name(name).to_owned(),
            kind: match referent {
                Referent::Own(position) => Some(self.index().definitions[position].kind),
                _ => None,
            },
            referent,
        };
        let span = Span {
            file: cursor.file,
            start,
            end: cursor.offset,
        };
        Some((span, names.into_iter().map(completion).collect()))
    }

    pub fn describe(&self, completion: &Completion) -> Option<Description> {
        self.description(completion.referent)
    }

    pub(super) fn names_in_scope(
        &mut self,
        cursor: Cursor,
        is_wanted: &dyn Fn(&str) -> bool,
    ) -> Vec<(Symbol, Referent)> {
        let definitions = &self.index().definitions;
        let innermost = self.region_at(cursor).and_then(|region| region.innermost);
        let mut names = Vec::new();
        for position in std::iter::successors(innermost, |&local| definitions[local].outer) {
            let local = &definitions[position];
            if local.is_visible && is_wanted(self.tables.name(local.name)) {
                names.push((local.name, Referent::Own(position)));
            }
        }
        if let Some(environment) = self.environment_at(cursor) {
            let tables = &mut self.tables;
            names.extend(self.expander.indexed_names(tables, environment, is_wanted));
        }
        let mut seen = FxHashSet::default();
        names.retain(|&(name, _)| seen.insert(name));
        names
    }

    pub(super) fn environment_at(&self, cursor: Cursor) -> Option<Environment> {
        let index = self.index();
        let is_included = index.included.contains(&cursor.file);
        let mut regions = index.regions.iter().filter(|_| is_included);
        let neighbour = || regions.find(|region| region.span.file == cursor.file);
        let region = self.region_at(cursor).or_else(neighbour);
        let mut top_levels = index.top_levels.iter();
        let own = top_levels.find(|(_, top_level)| top_level.library.is_none());
        let own = own.map(|(&environment, _)| environment);
        region.map(|region| region.environment).or(own)
    }

    /// The smallest around the cursor. Of two for one form, the later is further inside it.
    fn region_at(&self, cursor: Cursor) -> Option<&Region> {
        let text = self.sources().text(cursor.file).as_bytes();
        let offset = cursor.offset as usize;
        let follows_list = offset > 0 && matches!(text.get(offset - 1), Some(b')' | b']'));
        let is_around = |region: &&Region| {
            let Span { start, end, .. } = region.span;
            self.touches(region.span, cursor)
                && cursor.offset > start
                && !(cursor.offset == end && follows_list)
        };
        let regions = self.index().regions.iter().rev().filter(is_around);
        regions.min_by_key(|region| region.span.end - region.span.start)
    }
}
