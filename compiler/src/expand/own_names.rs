//! Keeps the growth of the prelude and of other libraries from changing what a program means.
//!
//! A name that the prelude had in the first release keeps its value until the program's definition
//! has run, as in `(define old-car car) (define (car x) ...)`. Any later name was unbound then, so
//! it has to behave as if it still were wherever the program has a meaning of its own for it.

use std::rc::Rc;

use super::Environment;
use super::body::Item;
use super::imports::ImportSet;
use super::library_names::LibraryName;
use super::pass::Pass;
use super::scope::{Binding, Role};
use crate::ir::{Expr, GlobalKind, Symbol};

/// The names that the prelude had in the first release.
pub const FIRST_PRELUDE: [&str; 3] = ["schwa", "core", "prelude"];
pub const PRELUDE: [&str; 2] = ["schwa", "prelude"];

/// The libraries that have gained names since the first release, each with the names that it had.
const GROWN: [(&[&str], &[&str]); 3] = [
    (&PRELUDE, &FIRST_PRELUDE),
    (&["schwa", "js"], &["schwa", "core", "first", "js"]),
    (&["schwa", "canvas"], &["schwa", "core", "first", "canvas"]),
];

pub fn first_names_of(library: &LibraryName) -> Option<LibraryName> {
    let (_, first) = GROWN.iter().find(|(grown, _)| library.0 == *grown)?;
    Some(LibraryName::new(first))
}

/// The library that a program imported, if this one stands for its first names.
pub fn grown_from(library: &LibraryName) -> Option<LibraryName> {
    let (grown, _) = GROWN.iter().find(|(_, first)| library.0 == *first)?;
    Some(LibraryName::new(grown))
}

const FIRST_KEYWORDS: &str = "quote quasiquote unquote unquote-splicing lambda case-lambda define \
    define-values define-record-type define-syntax define-macro let-syntax letrec-syntax \
    syntax-rules syntax-error set! if begin let let* letrec letrec* let-values let*-values do cond \
    case and or when unless else => _ ... include include-ci cond-expand require-extension undefine";

/// For live code, which cannot see the definitions that are yet to be typed or evaluated.
#[derive(Default)]
pub struct Doubts {
    /// The imported syntax that the present item's procedures mention.
    used: Vec<Symbol>,
    /// The one of those that is being tried as a variable.
    set_aside: Option<Symbol>,
}

impl Pass<'_> {
    /// Notes a procedure's use of an imported name, and says whether to take it as unbound.
    pub fn is_set_aside(&mut self, name: Symbol, imported: Binding, at: Environment) -> bool {
        let is_script = matches!(self.namespace(at).role, Role::Script | Role::Interactive);
        if !imported.is_syntax() || !is_script {
            return false;
        }
        if !self.doubts.used.contains(&name) {
            self.doubts.used.push(name);
        }
        self.doubts.set_aside == Some(name)
    }

    /// An item that misuses syntax which the prelude has gained may mean a procedure to come.
    pub fn item_value_or_calls(&mut self, item: &Item) -> Expr {
        self.doubts.used.clear();
        let count = self.diagnostics.len();
        let value = self.item_value(item);
        if self.diagnostics.len() == count || self.aborted {
            return value;
        }
        let mut names = std::mem::take(&mut self.doubts.used);
        names.retain(|&name| self.is_gained_here(name));
        if !self.live {
            self.script.has_misused_keyword |= !names.is_empty();
            return value;
        }
        let errors = self.diagnostics.split_off(count);
        for name in names {
            if let Some(value) = self.with_variable(name, item, &errors[0].message) {
                return value;
            }
        }
        self.diagnostics.extend(errors);
        value
    }

    fn is_gained_here(&mut self, name: Symbol) -> bool {
        let prelude = ImportSet::prelude();
        let first = prelude.of_library(LibraryName::new(&FIRST_PRELUDE));
        self.through(&first, name).is_none()
            && self.through(&prelude, name) == self.imported(name, self.scope.environment)
    }

    fn with_variable(&mut self, name: Symbol, item: &Item, error: &str) -> Option<Expr> {
        let count = self.diagnostics.len();
        self.doubts.set_aside = Some(name);
        let value = self.item_value(item);
        self.doubts.set_aside = None;
        if self.diagnostics.drain(count..).count() > 0 {
            self.aborted = false;
            return None;
        }
        let global = *self.here().awaited.get(&name)?;
        let name = self.tables.name(name);
        let message =
            format!("no procedure `{name}` is defined, and as syntax it is misused: {error}");
        self.tables.global_mut(global).kind = GlobalKind::Unbound(message);
        self.unexplained.remove(&global);
        Some(value)
    }

    /// Whether a name keeps this imported meaning until a definition further down is reached.
    pub fn is_built_in(&self, name: Symbol, imported: Binding) -> bool {
        let is_first = |name| FIRST_KEYWORDS.split(' ').any(|first| first == name);
        matches!(imported, Binding::Keyword(_)) && is_first(self.tables.name(name))
    }

    /// Puts an import of a library that has grown behind all others, and gives the part of it that is not.
    pub fn split_grown(&mut self, set: ImportSet) -> ImportSet {
        let Some(first) = first_names_of(&set.name) else {
            return set;
        };
        let first = set.of_library(first);
        self.here_mut().imports.push(Rc::new(set));
        first
    }

    /// Whether a program or a library has an imported name only because its library has gained it.
    pub fn is_gained(&mut self, name: Symbol, environment: Environment) -> bool {
        let namespace = self.namespace(environment);
        if !matches!(namespace.role, Role::Program | Role::Library) {
            return false;
        }
        let imports = namespace.imports.clone();
        let mut others = imports
            .iter()
            .filter(|set| first_names_of(&set.name).is_none());
        others.all(|set| self.through(set, name).is_none())
    }
}
