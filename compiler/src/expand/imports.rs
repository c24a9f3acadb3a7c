//! Import sets. A name is traced back through them only when code uses it.

use std::cell::Cell;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Environment;
use super::keywords::Keyword;
use super::library_names::LibraryName;
use super::own_names::{FIRST_PRELUDE, PRELUDE, first_names_of};
use super::pass::{Pass, Step};
use super::program::Undo;
use super::scope::{Binding, Role};
use super::suggest;
use crate::diagnostic::Diagnostic;
use crate::ir::{Const, Symbol, Tables};
use crate::syntax::Datum;

#[derive(PartialEq)]
pub struct ImportSet {
    pub name: LibraryName,
    /// Innermost first.
    filters: Vec<Filter>,
    /// Unset until a standard library is needed.
    library: Cell<Option<Environment>>,
}

#[derive(Clone, PartialEq)]
enum Filter {
    Only(FxHashSet<Symbol>),
    Except(FxHashSet<Symbol>),
    Prefix(String),
    Rename {
        to_new: FxHashMap<Symbol, Symbol>,
        to_old: FxHashMap<Symbol, Symbol>,
    },
}

impl ImportSet {
    fn whole(name: LibraryName) -> ImportSet {
        ImportSet {
            name,
            filters: Vec::new(),
            library: Cell::new(None),
        }
    }

    pub fn prelude() -> Rc<ImportSet> {
        Rc::new(ImportSet::whole(LibraryName::new(&PRELUDE)))
    }

    /// The library's name for one that this set gives, and the outermost new name that a `rename`
    /// chose on the way.
    pub fn name_in_library(
        &self,
        mut name: Symbol,
        tables: &mut Tables,
    ) -> Option<(Symbol, Option<Symbol>)> {
        let mut alias = None;
        for filter in self.filters.iter().rev() {
            if matches!(filter, Filter::Rename { to_old, .. } if to_old.contains_key(&name)) {
                alias.get_or_insert(name);
            }
            name = filter.name_before(name, tables)?;
        }
        Some((name, alias))
    }

    /// The same filters on another standard library.
    pub fn of_library(&self, name: LibraryName) -> ImportSet {
        ImportSet {
            filters: self.filters.clone(),
            ..ImportSet::whole(name)
        }
    }
}

impl Filter {
    fn name_before(&self, name: Symbol, tables: &mut Tables) -> Option<Symbol> {
        match self {
            Filter::Only(names) => names.contains(&name).then_some(name),
            Filter::Except(names) => (!names.contains(&name)).then_some(name),
            Filter::Prefix(prefix) => {
                let stem = tables.name(name).strip_prefix(prefix)?.to_owned();
                Some(tables.intern(&stem))
            }
            Filter::Rename { to_new, to_old } => to_old
                .get(&name)
                .copied()
                .or((!to_new.contains_key(&name)).then_some(name)),
        }
    }

    fn names_after(&self, mut names: Vec<Symbol>, tables: &mut Tables) -> Vec<Symbol> {
        match self {
            Filter::Only(kept) => names.retain(|name| kept.contains(name)),
            Filter::Except(dropped) => names.retain(|name| !dropped.contains(name)),
            Filter::Prefix(prefix) => {
                names.iter_mut().for_each(|name| {
                    *name = tables.intern(&format!("{prefix}{}", tables.name(*name)))
                });
            }
            Filter::Rename { to_new, to_old } => {
                names.retain(|name| !to_new.contains_key(name));
                names.extend(to_old.keys());
            }
        }
        names
    }
}

impl Pass<'_> {
    /// With `checked`, the library is loaded now and the names that the set mentions must exist.
    pub fn import_set(&mut self, mut datum: Datum, checked: bool) -> Step<ImportSet> {
        let mut layers = Vec::new();
        while let Some(([_, inner], operands)) = self.data.take(datum)
            && self.data.pair(inner).is_some()
        {
            match self.head_name(datum) {
                Some("only" | "except" | "prefix" | "rename") => layers.push((datum, operands)),
                // Every import serves every phase.
                Some("for") => self.check_levels(operands)?,
                Some("library") if self.data.is_null(operands) => {
                    datum = inner;
                    break;
                }
                _ => break,
            }
            datum = inner;
        }
        self.check_depth(datum, layers.len())?;
        let mut set = ImportSet::whole(self.library_name(datum)?);
        if checked {
            let library = self.library(&set.name, datum)?;
            self.check_version(datum, &self.namespace(library).version.clone())?;
            set.library.set(Some(library));
            self.index_library_name(datum, library);
        }
        let mut names = if checked && !layers.is_empty() {
            self.imported_symbols(&set)
        } else {
            Vec::new()
        };
        for (layer, operands) in layers.into_iter().rev() {
            let (filter, mentioned) = self.filter(layer, operands)?;
            if checked {
                self.spend(16 * names.len(), layer)?;
                self.check_exported(&mentioned, &names, &set.name)?;
                names = filter.names_after(names, self.tables);
                self.index_imported(&set, &mentioned);
            }
            set.filters.push(filter);
            if checked {
                self.index_renamed(&set, layer);
            }
        }
        Ok(set)
    }

    fn check_levels(&mut self, levels: Datum) -> Step<()> {
        let is_level = |level| match self.data.exactly(level) {
            Some([_, number]) => {
                self.head_name(level) == Some("meta")
                    && matches!(self.constant_of(number), Some(Const::Fixnum(_)))
            }
            None => matches!(self.name_of(level), Some("run" | "expand")),
        };
        let wrong = self.data.iter(levels).find(|&level| !is_level(level));
        wrong.map_or(Ok(()), |level| {
            self.fail(level, "a level is `run`, `expand` or `(meta number)`")
        })
    }

    /// Also gives the names that must be there to be filtered.
    fn filter(&mut self, layer: Datum, operands: Datum) -> Step<(Filter, Vec<Datum>)> {
        let operands = self.data.items(operands).unwrap_or_default();
        let symbol = |pass: &mut Self, name| pass.name(name).map(|name| pass.symbol(name));
        match (self.head_name(layer), &operands[..]) {
            (Some("prefix"), &[prefix]) => {
                let prefix = symbol(self, prefix)?;
                Ok((
                    Filter::Prefix(self.tables.name(prefix).to_owned()),
                    Vec::new(),
                ))
            }
            (Some("prefix"), _) => self.fail(layer, "`prefix` takes an import set and one name"),
            (Some("rename"), _) => {
                let mut to_new = FxHashMap::default();
                let mut to_old = FxHashMap::default();
                let mut mentioned = Vec::new();
                for pair in operands {
                    let Some([old, new]) = self.data.exactly(pair) else {
                        return self.fail(pair, "`rename` takes lists of an old and a new name");
                    };
                    mentioned.push(old);
                    let old = symbol(self, old)?;
                    let new = symbol(self, new)?;
                    to_new.insert(old, new);
                    to_old.insert(new, old);
                }
                Ok((Filter::Rename { to_new, to_old }, mentioned))
            }
            (operator, _) => {
                let filter = if operator == Some("only") {
                    Filter::Only
                } else {
                    Filter::Except
                };
                let names = operands
                    .iter()
                    .map(|&name| symbol(self, name))
                    .collect::<Step<_>>()?;
                Ok((filter(names), operands))
            }
        }
    }

    fn check_exported(
        &mut self,
        mentioned: &[Datum],
        names: &[Symbol],
        library: &LibraryName,
    ) -> Step<()> {
        let known: FxHashSet<Symbol> = names.iter().copied().collect();
        let is_missing = |name: &&Datum| {
            self.symbol_of(**name)
                .is_some_and(|symbol| !known.contains(&symbol))
        };
        let Some(&missing) = mentioned.iter().find(is_missing) else {
            return Ok(());
        };
        let name = self.show(missing);
        let mut error =
            Diagnostic::error(format!("there is no `{name}` in this import of {library}"));
        error.hints.extend(suggest::did_you_mean(
            &name,
            names.iter().map(|&name| self.tables.name(name)),
        ));
        self.abort(missing, error)
    }

    pub fn import_declaration(&mut self, form: Datum) -> Step<()> {
        let (_, sets) = self.data.pair(form).unwrap_or_default();
        self.import_all(sets, form)
    }

    pub fn import_all(&mut self, sets: Datum, at: Datum) -> Step<()> {
        let Some(sets) = self.data.items(sets) else {
            return self.fail(at, "expected a list of import sets");
        };
        for datum in sets {
            let set = self.import_set(datum, true);
            // Without the import, every name that it would bring would be reported too.
            self.aborted |= set.is_err();
            self.index_import(datum, set.is_err());
            match set {
                Ok(set) => self.add_import(set, datum)?,
                Err(failed) if self.aborted => return Err(failed),
                Err(_) => continue,
            }
        }
        Ok(())
    }

    /// SRFI 55.
    pub fn require_extension(&mut self, form: Datum) -> Step<()> {
        let ([], clauses) = self.operands(form, Keyword::RequireExtension)?;
        for clause in self.elements(clauses, Keyword::RequireExtension)? {
            // Chicken writes `srfi-69`.
            let number = self.name_of(clause).and_then(|it| it.strip_prefix("srfi-"));
            let name = match number {
                Some(number) => LibraryName::new(&["srfi", number]),
                None => self.library_name(clause)?,
            };
            let names = match name.0.split_first() {
                Some((srfi, numbers)) if srfi == "srfi" => numbers
                    .iter()
                    .map(|number| LibraryName::new(&["srfi", number]))
                    .collect(),
                Some((name, [])) if name == "sscm-ext" => {
                    vec![LibraryName::new(&["schwa", "extensions"])]
                }
                _ => vec![name.clone()],
            };
            for set in names.into_iter().map(ImportSet::whole) {
                set.library.set(Some(self.library(&set.name, clause)?));
                self.add_import(set, clause)?;
            }
        }
        Ok(())
    }

    /// Where imports disagree, the user's libraries come before the SRFIs, and those before the reports. In
    /// the REPL the latest import wins, over earlier definitions too, unless it is a loaded file's
    /// import of a standard library.
    fn add_import(&mut self, set: ImportSet, at: Datum) -> Step<()> {
        let environment = self.scope.environment;
        self.tables.keep_symbols();
        self.undo
            .push(Undo::Imports(environment, self.here().imports.clone()));
        let set = self.split_grown(set);
        let mut position = 0;
        if self.here().role == Role::Interactive {
            if !self.is_loading || self.rank(&set) == 0 {
                for name in self.imported_symbols(&set) {
                    self.forget_definition(name);
                }
            }
        } else {
            self.check_clashes(&set, at)?;
            position = self
                .here()
                .imports
                .iter()
                .take_while(|other| self.rank(other) < self.rank(&set))
                .count();
        }
        self.here_mut().imports.insert(position, Rc::new(set));
        self.here_mut().imported.clear();
        Ok(())
    }

    fn rank(&self, set: &ImportSet) -> u8 {
        match set.library.get() {
            Some(library) if self.namespace(library).role == Role::Library => 0,
            _ if matches!(&*set.name.0[0], "scheme" | "rnrs") => 2,
            _ if set.name.0 == FIRST_PRELUDE => 3,
            _ if first_names_of(&set.name).is_some() => 4,
            _ => 1,
        }
    }

    fn forget_definition(&mut self, name: Symbol) {
        if self.here().definitions.contains_key(&name.into()) {
            let history = std::mem::take(self.edit_history(name.into()));
            self.here_mut().definitions.remove(&name.into());
            let own = history.iter().find_map(|(_, binding)| binding.global());
            own.and_then(|global| self.tables.stands_for.remove(&global));
            self.here_mut()
                .awaited
                .extend(own.map(|global| (name, global)));
        }
    }

    /// Two of the user's libraries must not give one name different meanings.
    fn check_clashes(&mut self, set: &ImportSet, at: Datum) -> Step<()> {
        let others: Vec<_> = self
            .here()
            .imports
            .iter()
            .filter(|other| self.rank(other) == 0)
            .cloned()
            .collect();
        if self.rank(set) != 0 || others.is_empty() {
            return Ok(());
        }
        let mut names = self.imported_symbols(set);
        names.sort();
        for name in names {
            self.spend(others.len(), at)?;
            for other in &others {
                if self
                    .through(other, name)
                    .is_some_and(|theirs| Some(theirs) != self.through(set, name))
                {
                    let name = self.tables.name(name);
                    let error = format!(
                        "`{name}` is imported from both {} and {}, with different meanings",
                        other.name, set.name
                    );
                    let hint = format!(
                        "Leave one out, as in `(except {} {name})`, or rename it.",
                        set.name
                    );
                    return self.report(at, Diagnostic::error(error).hint(hint));
                }
            }
        }
        Ok(())
    }

    pub fn library_of(&mut self, set: &ImportSet) -> Option<Environment> {
        if set.library.get().is_none() {
            set.library.set(self.standard_library(&set.name));
        }
        set.library.get()
    }

    /// What an import set makes of a name.
    pub fn through(&mut self, set: &ImportSet, name: Symbol) -> Option<Binding> {
        let (name, _) = set.name_in_library(name, self.tables)?;
        let library = self.library_of(set)?;
        let binding = self.exported(library, name)?;
        if !set.name.is_internal() || super::own_names::grown_from(&set.name).is_some() {
            self.tables.public_names.insert(name);
        }
        Some(binding)
    }

    pub fn imported(&mut self, name: Symbol, environment: Environment) -> Option<Binding> {
        if let Some(&binding) = self.namespace(environment).imported.get(&name) {
            return Some(binding);
        }
        let binding = (0..self.namespace(environment).imports.len()).find_map(|index| {
            let set = self.namespace(environment).imports[index].clone();
            self.through(&set, name)
        })?;
        if !self.tables.is_kept(name) {
            self.tables.keep_symbols();
        }
        self.namespace_mut(environment)
            .imported
            .insert(name, binding);
        Some(binding)
    }

    pub fn exported(&mut self, library: Environment, name: Symbol) -> Option<Binding> {
        let namespace = self.namespace(library);
        let inner = namespace.exports.get(&name).copied();
        // Standard libraries may import each other, so a search can come back to where it began.
        if (inner.is_none() && namespace.re_exports.is_empty())
            || self.standard.searching.contains(&(library, name))
        {
            return None;
        }
        self.standard.searching.push((library, name));
        let binding = match inner {
            Some(inner) => self.resolve_top_level(inner, library).binding(),
            None => (0..self.namespace(library).re_exports.len()).find_map(|index| {
                let set = self.namespace(library).re_exports[index].clone();
                self.through(&set, name)
            }),
        };
        self.standard.searching.pop();
        binding
    }

    pub fn imported_symbols(&mut self, set: &ImportSet) -> Vec<Symbol> {
        let names = self
            .library_of(set)
            .map(|library| self.exported_symbols(library))
            .unwrap_or_default();
        set.filters.iter().fold(names, |names, filter| {
            filter.names_after(names, self.tables)
        })
    }

    /// May list a name twice.
    pub fn exported_symbols(&mut self, library: Environment) -> Vec<Symbol> {
        let mut names: Vec<Symbol> = self.namespace(library).exports.keys().copied().collect();
        // Taking them out ends the recursion if libraries re-export each other.
        let sets = std::mem::take(&mut self.namespace_mut(library).re_exports);
        for set in &sets {
            names.extend(self.imported_symbols(set));
        }
        self.namespace_mut(library).re_exports = sets;
        names
    }

    pub fn bound_symbols(&mut self, environment: Environment) -> Vec<Symbol> {
        let namespace = self.namespace(environment);
        let mut names: Vec<Symbol> = namespace
            .definitions
            .keys()
            .filter_map(|name| name.plain())
            .collect();
        for set in namespace.imports.clone() {
            names.extend(self.imported_symbols(&set));
        }
        names
    }
}
