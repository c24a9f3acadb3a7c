//! Macro expansion and libraries: data in, core IR out.
//!
//! `wraps` describes hygiene, and `compile_time` how code is run while compiling.
//!
//! A body or a top level takes two steps. The first expands each form just far enough to find the
//! definitions; the second expands the expressions, which may then refer forward.

mod api;
mod binders;
mod body;
mod catalog;
mod compile_time;
mod conditionals;
mod debugging;
mod dialects;
mod enumerations;
mod equivalents;
mod expression;
mod features;
mod files;
mod forms;
mod imports;
pub(crate) mod index;
mod interactive;
mod keywords;
mod leniency;
mod library;
mod library_names;
mod loads;
mod local_syntax;
mod macros;
mod main_procedure;
mod marks;
mod own_names;
mod pass;
mod pattern;
mod procedural;
mod program;
mod promises;
mod quasiquote;
mod quote;
mod record_clauses;
mod record_families;
mod record_patterns;
mod record_recipes;
mod records;
mod resolve;
mod scope;
mod script;
mod script_order;
mod script_state;
mod standard;
pub(crate) mod suggest;
mod syntax_case;
mod syntax_data;
mod syntax_objects;
mod template;
mod top_level;
mod upcoming;
mod warnings;
mod wraps;

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

pub use api::{
    Environment, Expansion, Host, Limits, NoHost, Node, Options, Outcome, PackedWrap, Purpose,
    Question, Reply, Syntax,
};
pub(crate) use catalog::{Catalog, Identity};
pub use forms::Forms;
pub use marks::{Mark, Marks};
pub(crate) use suggest::did_you_mean;

use crate::diagnostic::Diagnostic;
use crate::ir::{Const, Expr, GlobalId, GlobalKind, ObjectId, StandardLibrary, Tables};
use crate::primitives::Prim;
use crate::syntax::{Data, Datum, FileId, SourceMap};
use library_names::LibraryName;
use pass::Pass;
use scope::{Namespace, Role};

/// The empty file in which data from a running program is said to lie.
const NOWHERE: FileId = FileId(0);

/// Every call must be given the same `Tables`.
pub struct Expander {
    options: Options,
    sources: SourceMap,
    data: Data,
    /// What must outlive the present expansion.
    kept: program::Sizes,
    wraps: wraps::Wraps,
    splices: Vec<local_syntax::Splice>,
    macros: Vec<macros::Macro>,
    record_names: record_families::RecordNames,
    global_records: record_patterns::RecordTypes,
    namespaces: Vec<Namespace>,
    standard: standard::Standard,
    libraries: FxHashMap<LibraryName, Environment>,
    /// The `define-library` forms met in programs, which are expanded when imported.
    declared: FxHashMap<LibraryName, Datum>,
    imported: BTreeSet<LibraryName>,
    /// Some source mentions `%%closure-code`, so procedures must keep theirs.
    keeps_code: bool,
    /// The files that have been loaded, by path, so that loading one again takes no more room.
    loaded: FxHashMap<String, forms::Loaded>,
    /// What a live script and the files that it loads define, whether or not they have come to it.
    promised: upcoming::Definitions,
    /// For a live script that is to end by calling `main`.
    main: Option<main_procedure::Main>,
    /// Definitions of what is still syntax, which take effect once they have run.
    provisional: Vec<interactive::Provisional>,
    /// Variables of live code that nothing had defined, and for which no hint has been sought.
    unexplained: FxHashMap<GlobalId, warnings::UnboundUse>,
    /// An opaque object before this one was in an instance that is gone.
    first_unexpired: ObjectId,
    interaction: Option<Environment>,
    /// Where to look for libraries before `options.library_paths`.
    folders: Vec<String>,
    /// Kept only for editors.
    index: Option<Box<index::Index>>,
    /// Present while code is expanded for the stepper.
    pub marks: Option<Marks>,
}

impl Expander {
    pub fn new(options: Options) -> Expander {
        let mut sources = SourceMap::default();
        sources.add("eval", "");
        Expander {
            options,
            sources,
            data: Data::default(),
            kept: program::Sizes::default(),
            wraps: wraps::Wraps::default(),
            splices: Vec::new(),
            macros: Vec::new(),
            record_names: record_families::RecordNames::default(),
            global_records: FxHashMap::default(),
            namespaces: vec![Namespace::new(Role::Standard)],
            standard: standard::Standard::default(),
            libraries: FxHashMap::default(),
            declared: FxHashMap::default(),
            imported: BTreeSet::new(),
            keeps_code: false,
            loaded: FxHashMap::default(),
            promised: FxHashMap::default(),
            main: None,
            provisional: Vec::new(),
            unexplained: FxHashMap::default(),
            first_unexpired: ObjectId(0),
            interaction: None,
            folders: vec![String::new()],
            index: None,
            marks: None,
        }
    }

    pub fn sources(&self) -> &SourceMap {
        &self.sources
    }

    /// An expander that knows nothing but this one's files, so that earlier spans stay valid.
    pub fn restart(&self) -> Expander {
        Expander {
            sources: self.sources.clone(),
            ..Expander::new(self.options.clone())
        }
    }

    /// A whole program, script or library file. A program that loads files at its top level
    /// becomes the interaction environment.
    pub fn expand_program(
        &mut self,
        tables: &mut Tables,
        host: &mut dyn Host,
        path: &str,
        source: &[u8],
        purpose: Purpose,
    ) -> Outcome {
        let outcome = Pass::new(self, tables, host).run(|pass| {
            let result = pass.program(path, source, purpose);
            pass.finish_index();
            result
        });
        self.forget_transformers();
        self.first_unexpired = tables.next_object();
        outcome
    }

    /// Reads a script whose forms are to be expanded and run one at a time.
    pub fn open_script(
        &mut self,
        tables: &mut Tables,
        host: &mut dyn Host,
        path: &str,
        source: &[u8],
    ) -> Outcome<Forms> {
        self.folders = vec![files::folder_of(path).to_owned()];
        let mut forms = Forms::default();
        Pass::new(self, tables, host)
            .run(|pass| pass.open_script(path, source).map(|read| forms = read))?;
        Ok(forms)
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
        let has_more = !forms.is_finished();
        has_more
            .then(|| Pass::new(self, tables, host).run(|pass| pass.next_form(environment, forms)))
    }

    /// The standard libraries that users' code has imported by name, such as `(schwa js)`.
    pub fn imported_libraries(&self) -> Vec<String> {
        self.imported.iter().map(LibraryName::to_string).collect()
    }

    /// The argument of `eval`. It fails, before any transformer runs, unless the `withheld` objects
    /// are only quoted.
    pub fn expand_value(
        &mut self,
        tables: &mut Tables,
        host: &mut dyn Host,
        environment: Environment,
        value: Const,
        withheld: &[Const],
    ) -> Outcome {
        Pass::new(self, tables, host).run(|pass| {
            let form = pass.given_value(value);
            pass.literals.withheld = withheld.iter().map(|&object| (object, false)).collect();
            pass.addition(environment, &[form])?;
            pass.check_withheld_are_quoted()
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
            let sets = pass.given_value(import_sets);
            pass.addition(environment, &[])?;
            pass.import_all(sets, sets)
        })?;
        let namespace = self.namespace_mut(environment);
        namespace.first_imports = namespace.imports.clone();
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

    /// The standard variable that holds a primitive as a procedure.
    pub fn procedure_of(&mut self, tables: &mut Tables, primitive: Prim) -> GlobalId {
        Pass::new(self, tables, &mut NoHost).procedure_of(primitive)
    }

    /// The error for using a variable that nothing defines, with a hint if there is one.
    pub fn explain_unbound(&mut self, tables: &mut Tables, global: GlobalId) -> Option<String> {
        if !matches!(tables.global(global).kind, GlobalKind::Unbound(_)) {
            return None;
        }
        if let Some(unbound) = self.unexplained.remove(&global) {
            Pass::new(self, tables, &mut NoHost).add_hint(&unbound);
        }
        match &tables.global(global).kind {
            GlobalKind::Unbound(message) => Some(message.clone()),
            _ => None,
        }
    }

    /// Sorted, for completion.
    pub fn bound_names(&mut self, tables: &mut Tables, environment: Environment) -> Vec<String> {
        let mut symbols = Pass::new(self, tables, &mut NoHost).bound_symbols(environment);
        symbols.extend(self.promised.keys());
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
        let names = Pass::new(self, tables, &mut NoHost).first_exports();
        tables.public_names.extend(names);
    }
}
