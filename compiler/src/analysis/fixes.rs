//! Edits that would give a meaning to a name that has none.

use super::{Analysis, Cursor, Edit};
use crate::expand::index::{Referent, TopLevel, Use};
use crate::expand::suggest;
use crate::source::Span;
use crate::syntax::{Lexer, Token};

/// Many libraries export some names, and the best known are enough.
const MAX_IMPORTS: usize = 4;
/// Of one request, which may be about a whole file.
const MAX_NAMES: usize = 8;

#[derive(Debug, PartialEq, Eq)]
pub struct Fix {
    pub title: String,
    /// The name that it mends.
    pub name: Span,
    pub edit: Edit,
}

impl Analysis {
    /// For the unbound names that touch `range`. `more_exporters` knows libraries that were not read.
    pub fn fixes(&mut self, range: Span, more_exporters: &dyn Fn(&str) -> Vec<String>) -> Vec<Fix> {
        let is_concerned = |found: &&Use| {
            let touches = found.at.start <= range.end && range.start <= found.at.end;
            let is_unbound = found.route.referent == Referent::Unbound;
            is_unbound && found.is_written && touches && found.at.file == range.file
        };
        let uses = self.index().uses.iter().filter(is_concerned);
        let mut unbound: Vec<Use> = uses.copied().collect();
        unbound.sort_by_key(|found| found.at.start);
        unbound.dedup_by_key(|found| found.at);
        let mut fixes = Vec::new();
        for found in unbound.into_iter().take(MAX_NAMES) {
            let cursor = Cursor {
                file: found.at.file,
                offset: found.at.end,
            };
            fixes.extend(self.import_fixes(&found, cursor, more_exporters));
            fixes.extend(self.spelling_fix(&found, cursor));
        }
        fixes
    }

    fn spelling_fix(&mut self, found: &Use, cursor: Cursor) -> Option<Fix> {
        let names = self.names_in_scope(cursor, &|_| true);
        let names = names.iter().map(|&(name, _)| self.tables.name(name));
        let meant = suggest::nearest(self.tables.name(found.name), names)?;
        Some(Fix {
            title: format!("Change to `{meant}`"),
            name: found.at,
            edit: Edit {
                place: self.place(found.at),
                text: meant.to_owned(),
            },
        })
    }

    fn import_fixes(
        &mut self,
        found: &Use,
        cursor: Cursor,
        more_exporters: &dyn Fn(&str) -> Vec<String>,
    ) -> Vec<Fix> {
        let Some(environment) = self.environment_at(cursor) else {
            return Vec::new();
        };
        let mut libraries = more_exporters(self.tables.name(found.name));
        let tables = &mut self.tables;
        for library in self.expander.exporters(tables, environment, found.name) {
            if !libraries.contains(&library) {
                libraries.push(library);
            }
        }
        let Some(top_level) = self.index().top_levels.get(&environment) else {
            return Vec::new();
        };
        let own = top_level.library.as_ref().map(|library| &library.name);
        libraries.retain(|library| Some(library) != own);
        let fix = |library: &String| {
            Some(Fix {
                title: format!("Import {library}"),
                name: found.at,
                edit: self.import_edit(top_level, library)?,
            })
        };
        libraries.iter().take(MAX_IMPORTS).filter_map(fix).collect()
    }

    fn import_edit(&self, top_level: &TopLevel, library: &str) -> Option<Edit> {
        // Importing any other library would make a program of a script, without the prelude.
        let is_extra = ["(srfi ", "(schwa ", "(siod)"]
            .iter()
            .any(|it| library.starts_with(it));
        let sets = match top_level.is_script && !is_extra {
            true => format!("(schwa prelude) {library}"),
            false => library.to_owned(),
        };
        let (file, offset, text) = match (top_level.last_import, &top_level.library) {
            (Some(last), _) => (last.file, last.end, self.separator(last) + &sets),
            (None, Some(own)) => (own.at.file, own.at.end, format!("\n  (import {sets})")),
            (None, None) => {
                let file = self.file(&self.path)?;
                let offset = start_of_code(self.sources().text(file));
                (file, offset, format!("(import {sets})\n\n"))
            }
        };
        let place = self.place(Span {
            file,
            start: offset,
            end: offset,
        });
        Some(Edit { place, text })
    }

    /// An import set that has a line of its own is followed by another that has.
    fn separator(&self, set: Span) -> String {
        let before = &self.sources().text(set.file)[..set.start as usize];
        let line = before.rsplit('\n').next().unwrap_or(before);
        match line.trim() {
            "" => format!("\n{line}"),
            _ => " ".to_owned(),
        }
    }
}

/// Where the first form starts, with the comment lines that are directly above it.
fn start_of_code(text: &str) -> u32 {
    let mut lexer = Lexer::new(text, Default::default(), 0);
    let start = match lexer.sensible_token() {
        Token::End => text.len(),
        _ => lexer.span().start as usize,
    };
    let above = text[..start].split_inclusive('\n').rev();
    let comments = above.take_while(|line| line.starts_with(';'));
    (start - comments.map(str::len).sum::<usize>()) as u32
}
