//! What each name in a source means, noted while the source is expanded, for editors.
//!
//! The expander reports every binding that it makes and every name that it resolves. A name that a
//! macro has moved or inserted keeps its place, so the index follows hygiene with no rules of its
//! own. An expander that keeps no index only tests for one.

mod hooks;
mod routes;
mod templates;

use rustc_hash::{FxHashMap, FxHashSet};

use super::resolve::Meaning;
use super::scope::Binding;
use super::{Environment, Expander};
use crate::diagnostic::Diagnostic;
use crate::ir::Symbol;
use crate::syntax::{FileId, Span};

#[derive(Default)]
pub struct Index {
    pub definitions: Vec<Definition>,
    /// The definitions' own names too. A name that was expanded twice is here twice.
    pub uses: Vec<Use>,
    pub regions: Vec<Region>,
    /// The source's own top level and those of the user's libraries.
    pub top_levels: FxHashMap<Environment, TopLevel>,
    /// The names of the user's libraries and of included files, each with what it leads to.
    pub links: Vec<(Span, Span)>,
    pub included: FxHashSet<FileId>,
    /// For each file that had to be mended, what the reader found first.
    pub read_errors: Vec<Diagnostic>,
    /// Some code was not expanded, so uses may be missing.
    pub is_partial: bool,
    /// Positions in `definitions`. Two keywords may have one binding, so the name counts too.
    by_binding: FxHashMap<(Binding, Symbol), usize>,
    standard_sources: FxHashMap<Binding, Span>,
    standard_names: FxHashMap<Environment, String>,
    import_aliases: FxHashMap<(Environment, Symbol), Span>,
    export_aliases: FxHashMap<(Environment, Symbol), Span>,
    /// Uses whose meaning is settled once every top level is complete.
    waiting: Vec<(Use, Meaning)>,
    /// Names in templates, as their macros' own scopes have them. They count where no use of the
    /// macro has shown what the name means.
    guesses: Vec<(Use, Meaning)>,
    /// How many diagnostics there were when an import first failed. The later ones follow from that.
    trusted: Option<usize>,
}

pub struct Definition {
    pub name: Symbol,
    pub at: Span,
    /// The form that makes it, or the use of the macro that does.
    pub form: Span,
    pub kind: Kind,
    pub is_local: bool,
    /// The text at `at` is its name. Otherwise a macro or a record definition made the name up.
    pub is_written: bool,
    /// No macro inserted it, so the code around it can refer to it.
    pub is_visible: bool,
    /// The local binding that was innermost before this one.
    pub outer: Option<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Procedure,
    Syntax,
    Variable,
    Record,
    /// Of a `lambda`, a `let` or a pattern.
    Parameter,
    Library,
}

#[derive(Clone, Copy)]
pub struct Use {
    pub name: Symbol,
    pub at: Span,
    pub route: Route,
    pub is_written: bool,
    pub is_definition: bool,
}

/// What a name means, and how it came by its spelling.
#[derive(Clone, Copy)]
pub struct Route {
    pub referent: Referent,
    /// The nearest `rename` on the way from the definition, which chose the spelling.
    pub alias: Option<Span>,
    /// How many bytes of the name `prefix` has added since then.
    pub prefix: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Referent {
    /// A position in `Index::definitions`.
    Own(usize),
    /// What this standard library exports by this name.
    Standard(Environment, Symbol),
    Unbound,
}

/// A form, and the scope inside it.
#[derive(Clone, Copy)]
pub struct Region {
    pub span: Span,
    pub environment: Environment,
    pub innermost: Option<usize>,
}

#[derive(Default)]
pub struct TopLevel {
    pub library: Option<Library>,
    pub last_import: Option<Span>,
    pub is_script: bool,
}

pub struct Library {
    pub name: String,
    pub at: Span,
    pub form: Span,
}

impl From<Referent> for Route {
    fn from(referent: Referent) -> Route {
        Route {
            referent,
            alias: None,
            prefix: 0,
        }
    }
}

impl Index {
    /// Such as `(scheme base)`, for the library of a `Referent::Standard`.
    pub fn standard_name(&self, library: Environment) -> &str {
        &self.standard_names[&library]
    }
}

impl Expander {
    /// Makes `expand_program` keep an index, and go on past what would otherwise stop it.
    pub fn keep_index(&mut self) {
        self.index = Some(Box::default());
    }

    /// Only after `keep_index`.
    pub fn index(&self) -> &Index {
        self.index.as_ref().expect("an index is kept")
    }

    fn index_mut(&mut self) -> &mut Index {
        self.index.as_mut().expect("an index is kept")
    }

    #[inline(always)]
    pub(super) fn keeps_index(&self) -> bool {
        self.index.is_some()
    }
}
