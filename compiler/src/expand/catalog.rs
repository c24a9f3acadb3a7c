//! What the names of the standard library mean, for those who describe it rather than expand it.

use super::library_names::LibraryName;
use super::pass::Pass;
use super::scope::{Binding, Role};
use super::{Expander, NoHost, Options};
use crate::ir::{GlobalKind, Tables};

/// Equal for names that mean the same, whatever they are called and wherever they are exported.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Identity(Binding);

impl Identity {
    pub fn is_syntax(self) -> bool {
        self.0.is_syntax()
    }
}

impl Expander {
    /// The entries and the user's files, in the order in which they were read.
    pub(crate) fn own_sources(&self) -> Vec<&str> {
        let files = self.sources.files();
        let own = files.filter(|&file| !self.has_standard_file(self.sources.name(file)));
        own.map(|file| self.sources.text(file)).collect()
    }

    /// Whether the name means something of the user's at the prompt.
    pub(crate) fn is_own_name(&mut self, tables: &mut Tables, name: &str) -> bool {
        let environment = self.interaction_environment(tables);
        let name = tables.intern(name);
        let meaning = Pass::new(self, tables, &mut NoHost).resolve_top_level(name, environment);
        match meaning.binding() {
            None | Some(Binding::Primitive(_) | Binding::Keyword(_)) => false,
            Some(Binding::Macro(index)) => {
                let home = self.macros[index as usize].scope.environment;
                self.namespace(home).role != Role::Standard
            }
            Some(binding) => binding
                .global()
                .is_none_or(|global| !matches!(tables.global(global).kind, GlobalKind::Standard)),
        }
    }
}

pub struct Catalog {
    expander: Expander,
    tables: Tables,
}

impl Catalog {
    pub fn new(options: &Options) -> Catalog {
        Catalog {
            expander: Expander::new(options.clone()),
            tables: Tables::default(),
        }
    }

    fn with_pass<T>(&mut self, work: impl FnOnce(&mut Pass) -> T) -> T {
        let mut host = NoHost;
        work(&mut Pass::new(
            &mut self.expander,
            &mut self.tables,
            &mut host,
        ))
    }

    /// Each public library, such as `(scheme base)`, with its sorted exports.
    pub fn exports(&mut self) -> Vec<(String, Vec<String>)> {
        self.expander.standard_exports(&mut self.tables)
    }

    /// What the library in a file such as `scheme/base.sld` exports as `name`, or else calls so.
    pub fn identity(&mut self, path: &str, name: &str) -> Option<Identity> {
        let parts: Vec<_> = path.strip_suffix(".sld")?.split('/').collect();
        self.with_pass(|pass| {
            let library = pass.standard_library(&LibraryName::new(&parts))?;
            let name = pass.tables.intern(name);
            let exported = pass.exported(library, name);
            exported.or_else(|| pass.resolve_top_level(name, library).binding())
        })
        .map(Identity)
    }

    /// The `other` of `(define name other)`.
    pub fn original(&mut self, identity: Identity) -> Option<Identity> {
        let global = identity.0.global()?;
        self.with_pass(|pass| pass.standard_original(global))
            .map(Identity)
    }

    /// For each clause of a procedure, how many arguments it requires and whether it takes more.
    pub fn arity(&mut self, identity: Identity) -> Option<Vec<(usize, bool)>> {
        self.with_pass(|pass| {
            let global = Binding::Variable(pass.as_variable(identity.0)?).global()?;
            pass.standard_arity(global)
        })
    }
}
