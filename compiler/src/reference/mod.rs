//! A signature and a sentence for each name: the standard library's, and users' own.
//!
//! `marked` describes how they are written. Only [`Reference`] links the standard library's text, so
//! the compiler in the page leaves it alone and the page loads [`Reference::json`].

mod answers;
mod check;
mod doc;
mod json;
mod marked;
mod own;
mod standard;

use std::cell::LazyCell;

pub use check::faults;
pub use doc::Doc;
pub use own::{definitions, definitions_in_turn, of_definition};

/// What a script sees.
pub const PRELUDE: &str = "(schwa prelude)";

/// Every export of every public library.
#[derive(Default)]
pub struct Reference {
    libraries: Vec<Library>,
    /// Sorted by name. Of those with one name, the prelude's is first.
    entries: Vec<Entry>,
}

/// Made when it is first consulted.
pub type LazyReference = LazyCell<Reference, Box<dyn FnOnce() -> Reference>>;

pub struct Library {
    /// Such as `(scheme base)`.
    pub name: String,
    pub summary: String,
}

/// One meaning of a name.
pub struct Entry {
    pub doc: Doc,
    pub kind: Kind,
    /// Those that export the name with this meaning: R7RS's first, then the SRFIs.
    pub libraries: Vec<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Procedure,
    Syntax,
    Variable,
}

impl Kind {
    pub fn name(self) -> &'static str {
        match self {
            Kind::Procedure => "procedure",
            Kind::Syntax => "syntax",
            Kind::Variable => "variable",
        }
    }
}

impl Entry {
    pub fn is_in(&self, library: &str) -> bool {
        self.libraries.iter().any(|other| other == library)
    }
}

impl Reference {
    pub fn libraries(&self) -> &[Library] {
        &self.libraries
    }

    pub fn entries(&self) -> &[Entry] {
        &self.entries
    }

    /// The prelude's is first.
    pub fn entries_named(&self, name: &str) -> impl Iterator<Item = &Entry> {
        let start = self.entries.partition_point(|it| *it.doc.name < *name);
        let end = self.entries.partition_point(|it| *it.doc.name <= *name);
        self.entries[start..end].iter()
    }

    /// What a library such as `(srfi 1)` exports as `name`.
    pub fn exported_by(&self, library: &str, name: &str) -> Option<&Entry> {
        self.entries_named(name).find(|entry| entry.is_in(library))
    }
}
