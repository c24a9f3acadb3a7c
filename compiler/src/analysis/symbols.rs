//! The outline of a file: its libraries and definitions, each inside the one that holds it.

use super::{Analysis, Kind};
use crate::source::{FileId, Span};

/// Deeper definitions are listed beside the one that holds them, so that no walk of an outline is deep.
const MAX_DEPTH: usize = 16;

#[derive(Debug, PartialEq, Eq)]
pub struct Symbol {
    pub name: String,
    pub kind: Kind,
    pub at: Span,
    /// Always has `at` inside it.
    pub form: Span,
    pub children: Vec<Symbol>,
}

fn holds(outer: Span, inner: Span) -> bool {
    outer.file == inner.file && outer.start <= inner.start && inner.end <= outer.end
}

impl Analysis {
    pub fn symbols(&self, file: FileId) -> Vec<Symbol> {
        let mut symbols = self.flat_symbols();
        symbols.retain(|symbol| symbol.at.file == file);
        symbols.sort_by_key(|symbol| {
            (
                symbol.form.start,
                symbol.kind != Kind::Record,
                symbol.at.start,
            )
        });
        symbols.dedup();
        let mut outline: Vec<Symbol> = Vec::new();
        for symbol in symbols {
            let mut siblings = &mut outline;
            for _ in 0..MAX_DEPTH {
                let is_parent = |last: &Symbol| {
                    holds(last.form, symbol.form)
                        && (last.form != symbol.form || last.kind == Kind::Record)
                };
                if !siblings.last().is_some_and(is_parent) {
                    break;
                }
                let last = siblings.len() - 1;
                siblings = &mut siblings[last].children;
            }
            siblings.push(symbol);
        }
        outline
    }

    fn flat_symbols(&self) -> Vec<Symbol> {
        let symbol = |name: &str, kind, at, form| Symbol {
            name: name.to_owned(),
            kind,
            at,
            form: if holds(form, at) { form } else { at },
            children: Vec::new(),
        };
        let top_levels = self.index().top_levels.values();
        let libraries = top_levels.filter_map(|top_level| top_level.library.as_ref());
        let libraries = libraries.map(|it| symbol(&it.name, Kind::Library, it.at, it.form));
        let definitions = self.index().definitions.iter();
        let definitions = definitions.filter(|it| it.is_visible && it.kind != Kind::Parameter);
        let definitions =
            definitions.map(|it| symbol(self.tables.name(it.name), it.kind, it.at, it.form));
        libraries.chain(definitions).collect()
    }
}
