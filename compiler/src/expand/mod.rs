//! Macro expansion and libraries: data in, core IR out.
//!
//! Hygiene is by renaming, after Clinger and Rees, "Macros That Work" (1991). Each identifier that
//! a macro inserts becomes a fresh alias. If the expansion binds the alias, it names that binding
//! alone; otherwise it means what the original meant where the macro was defined.
//!
//! A body or a top level takes two steps. The first expands each form just far enough to find the
//! definitions; the second expands the expressions, which may then refer forward.

mod api;
mod binders;
mod body;
mod conditionals;
mod expression;
mod features;
mod files;
mod imports;
mod interactive;
mod keywords;
mod library;
mod macros;
mod pass;
mod pattern;
mod procedural;
mod program;
mod quasiquote;
mod quote;
mod records;
mod resolve;
mod scope;
mod standard;
mod suggest;
mod template;
mod top_level;
mod warnings;

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

pub use api::{Environment, Expansion, Host, Limits, NoHost, Options, Outcome, Value};
pub use interactive::Forms;

use crate::diagnostic::Diagnostic;
use crate::ir::{Const, Expr, GlobalId, StandardLibrary, Tables};
use crate::syntax::{Data, Datum, FileId, SourceMap};
use imports::LibraryName;
use pass::Pass;
use scope::{Alias, Namespace, Role};

/// The empty file in which data from a running program is said to lie.
const NOWHERE: FileId = FileId(0);

/// Every call must be given the same `Tables`.
pub struct Expander {
    options: Options,
    sources: SourceMap,
    data: Data,
    /// How much of `data` must outlive the present expansion.
    kept_data: usize,
    aliases: Vec<Alias>,
    macros: Vec<macros::Macro>,
    namespaces: Vec<Namespace>,
    standard: standard::Standard,
    libraries: FxHashMap<LibraryName, Environment>,
    /// The `define-library` forms met in programs, which are expanded when imported.
    declared: FxHashMap<LibraryName, Datum>,
    imported: BTreeSet<LibraryName>,
    /// Some source mentions `%%closure-code`, so procedures must keep theirs.
    keeps_code: bool,
    /// Some datum is a run-time object, so quoted data must be searched for those.
    has_opaque: bool,
    interaction: Option<Environment>,
    /// Where to look for libraries before `options.library_paths`.
    folders: Vec<String>,
}

impl Expander {
    pub fn new(options: Options) -> Expander {
        let mut sources = SourceMap::default();
        sources.add("eval", "");
        Expander {
            options,
            sources,
            data: Data::default(),
            kept_data: 0,
            aliases: Vec::new(),
            macros: Vec::new(),
            namespaces: vec![Namespace::new(Role::Standard)],
            standard: standard::Standard::default(),
            libraries: FxHashMap::default(),
            declared: FxHashMap::default(),
            imported: BTreeSet::new(),
            keeps_code: false,
            has_opaque: false,
            interaction: None,
            folders: vec![String::new()],
        }
    }

    pub fn sources(&self) -> &SourceMap {
        &self.sources
    }

    /// A whole program, script or library file. A script that can reach its own top level through
    /// `eval` or `load` becomes the interaction environment.
    pub fn expand_program(
        &mut self,
        tables: &mut Tables,
        host: &mut dyn Host,
        path: &str,
        source: &[u8],
    ) -> Outcome {
        Pass::new(self, tables, host).run(|pass| pass.program(path, source))
    }

    /// Reads a REPL entry or a loaded file, whose forms are then expanded and run one at a time.
    pub fn open_source(
        &mut self,
        tables: &mut Tables,
        path: &str,
        source: &[u8],
    ) -> Outcome<Forms> {
        let mut forms = Forms::default();
        Pass::new(self, tables, &mut NoHost)
            .run(|pass| pass.open_source(path, source).map(|read| forms = read))?;
        Ok(forms)
    }

    /// `None` when no form is left.
    pub fn expand_next(
        &mut self,
        tables: &mut Tables,
        host: &mut dyn Host,
        environment: Environment,
        forms: &mut Forms,
    ) -> Option<Outcome> {
        let form = forms.remaining.next()?;
        let upcoming = std::mem::take(&mut forms.defined);
        Some(
            Pass::new(self, tables, host)
                .run(|pass| pass.addition(environment, &[form], &upcoming)),
        )
    }

    /// The standard libraries that users' code has imported by name, such as `(schwa js)`.
    pub fn imported_libraries(&self) -> Vec<String> {
        self.imported.iter().map(LibraryName::to_string).collect()
    }

    /// The argument of `eval`.
    pub fn expand_value(
        &mut self,
        tables: &mut Tables,
        host: &mut dyn Host,
        environment: Environment,
        value: &Value,
    ) -> Outcome {
        Pass::new(self, tables, host).run(|pass| {
            let form = pass.given_value(value);
            pass.addition(environment, &[form], &[])
        })
    }

    /// The environment of a list of import sets, and the libraries to run before it is used.
    pub fn environment(
        &mut self,
        tables: &mut Tables,
        host: &mut dyn Host,
        import_sets: Const,
    ) -> Outcome<(Environment, Expansion)> {
        let environment = self.new_namespace(Role::Program);
        let expansion = Pass::new(self, tables, host).run(|pass| {
            let sets = pass.given_value(&Value {
                root: import_sets,
                opaque: Vec::new(),
            });
            pass.addition(environment, &[], &[])?;
            pass.import_all(sets, sets)
        })?;
        Ok((environment, expansion))
    }

    /// Called before `expand_program`, this makes the program's top level that environment.
    pub fn interaction_environment(&mut self, _tables: &mut Tables) -> Environment {
        let environment = self.interaction.unwrap_or_else(|| {
            let environment = self.new_namespace(Role::Interactive);
            self.namespace_mut(environment)
                .imports
                .push(imports::ImportSet::prelude());
            self.namespace_mut(environment).open = true;
            environment
        });
        *self.interaction.insert(environment)
    }

    /// Sorted, for completion.
    pub fn bound_names(&mut self, tables: &mut Tables, environment: Environment) -> Vec<String> {
        let symbols = Pass::new(self, tables, &mut NoHost).bound_symbols(environment);
        suggest::sorted_names(symbols, tables)
    }

    /// The libraries that programs may import, such as `(scheme base)`, each with its sorted exports.
    pub fn standard_exports(&mut self, tables: &mut Tables) -> Vec<(String, Vec<String>)> {
        let libraries = Pass::new(self, tables, &mut NoHost).public_exports();
        let describe = |(name, symbols): (LibraryName, _)| {
            (name.to_string(), suggest::sorted_names(symbols, tables))
        };
        libraries.into_iter().map(describe).collect()
    }

    /// Expands the whole standard library, and returns all that is wrong with it.
    pub fn check_standard_library(&mut self, tables: &mut Tables) -> Vec<Diagnostic> {
        Pass::new(self, tables, &mut NoHost).check_standard_library()
    }
}

impl StandardLibrary for Expander {
    fn definition(&mut self, tables: &mut Tables, global: GlobalId) -> Expr {
        Pass::new(self, tables, &mut NoHost).standard_definition(global)
    }

    fn lookup(&mut self, tables: &mut Tables, library: &[&str], name: &str) -> Option<GlobalId> {
        Pass::new(self, tables, &mut NoHost).standard_variable(library, name)
    }

    fn list_public_names(&mut self, tables: &mut Tables) {
        let libraries = Pass::new(self, tables, &mut NoHost).public_exports();
        let names = libraries.into_iter().flat_map(|(_, names)| names);
        tables.public_names.extend(names);
    }
}
