//! Follows a top-level name through imports and exports to its definition.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Referent, Route, Use};
use crate::expand::imports::ImportSet;
use crate::expand::own_names::grown_from;
use crate::expand::pass::Pass;
use crate::expand::resolve::Meaning;
use crate::expand::scope::Role;
use crate::expand::{Environment, Expander, NoHost};
use crate::ir::{Symbol, Tables};
use crate::syntax::{Datum, Span};

impl Pass<'_> {
    pub(super) fn own_definition(&self, meaning: Meaning, name: Symbol) -> Option<usize> {
        let Meaning::Own(binding) = meaning else {
            return None;
        };
        self.index().by_binding.get(&(binding, name)).copied()
    }

    pub(super) fn settle(&mut self, uses: Vec<(Use, Meaning)>) {
        let mut routes = FxHashMap::default();
        for (found, meaning) in uses {
            let route = *routes
                .entry((meaning, found.name))
                .or_insert_with(|| self.route_of(meaning, found.name));
            if let Some(route) = route {
                self.add_use(found, route);
            }
        }
    }

    /// `None` for what only the standard library can name.
    fn route_of(&mut self, meaning: Meaning, name: Symbol) -> Option<Route> {
        match meaning {
            Meaning::Own(_) => Some(Referent::Own(self.own_definition(meaning, name)?).into()),
            Meaning::Imported(_, environment) => self.imported_route(environment, name),
            Meaning::Unbound(environment) => Some(self.route_in(environment, name)),
        }
    }

    /// What a name means at the end of a top level.
    fn route_in(&mut self, environment: Environment, name: Symbol) -> Route {
        let meaning = self.resolve_top_level(name, environment);
        let own = self.own_definition(meaning, name).map(Referent::Own);
        let route = own.map(Route::from);
        let route = route.or_else(|| self.imported_route(environment, name));
        route.unwrap_or(Referent::Unbound.into())
    }

    fn imported_route(&mut self, environment: Environment, name: Symbol) -> Option<Route> {
        let imports = self.namespace(environment).imports.clone();
        let set = imports.iter().find(|set| self.through(set, name).is_some());
        self.route_through(set?, environment, name)
    }

    /// `importer` has the name from this set.
    fn route_through(
        &mut self,
        set: &ImportSet,
        importer: Environment,
        name: Symbol,
    ) -> Option<Route> {
        let (exported, alias) = set.name_in_library(name, self.tables)?;
        let library = self.library_of(set)?;
        let mut route = self.exported_route(set, library, exported)?;
        if let Some(alias) = alias {
            route.alias = self.index().import_aliases.get(&(importer, alias)).copied();
            route.prefix = 0;
        }
        let stem = self.tables.name(alias.unwrap_or(exported));
        route.prefix += self.tables.name(name).len() - stem.len();
        Some(route)
    }

    fn exported_route(
        &mut self,
        set: &ImportSet,
        library: Environment,
        name: Symbol,
    ) -> Option<Route> {
        if self.namespace(library).role == Role::Standard {
            let shown = || match grown_from(&set.name) {
                Some(grown) => grown.to_string(),
                None => set
                    .name
                    .plain_srfi()
                    .unwrap_or(set.name.clone())
                    .to_string(),
            };
            let names = &mut self.index_mut().standard_names;
            names.entry(library).or_insert_with(shown);
            return Some(Referent::Standard(library, name).into());
        }
        let inner = *self.namespace(library).exports.get(&name)?;
        let route = self.route_in(library, inner);
        Some(match self.index().export_aliases.get(&(library, name)) {
            Some(&alias) => Route {
                alias: Some(alias),
                ..route.referent.into()
            },
            None => route,
        })
    }

    /// An import has found the library that it names.
    pub fn index_library_name(&mut self, name: Datum, library: Environment) {
        let from = self.span(name);
        if let Some(index) = &mut self.index {
            let found = index.top_levels.get(&library);
            let found = found.and_then(|top_level| top_level.library.as_ref());
            index.links.extend(found.map(|library| (from, library.at)));
        }
    }

    /// Names that an `only`, an `except` or a `rename` takes from this set.
    pub fn index_imported(&mut self, set: &ImportSet, names: &[Datum]) {
        if !self.keeps_index() {
            return;
        }
        for &name in names {
            if let Some(found) = self.new_use(name)
                && let Some(route) = self.route_through(set, self.scope.environment, found.name)
            {
                self.add_use(found, route);
            }
        }
    }

    /// The new names of `layer`, the outermost of this set, if that is a `rename`.
    pub fn index_renamed(&mut self, set: &ImportSet, layer: Datum) {
        if !self.keeps_index() || self.head_name(layer) != Some("rename") {
            return;
        }
        let pairs = self.data.iter(layer).skip(2);
        let names: Vec<_> = pairs.filter_map(|it| self.data.iter(it).nth(1)).collect();
        for &name in &names {
            if let Some(found) = self.new_use(name) {
                let key = (self.scope.environment, found.name);
                self.index_mut().import_aliases.insert(key, found.at);
            }
        }
        self.index_imported(set, &names);
    }

    pub fn index_export(&mut self, inner: Datum, outer: Datum) {
        let Some(found) = self.keeps_index().then(|| self.new_use(inner)).flatten() else {
            return;
        };
        let library = self.scope.environment;
        let route = self.route_in(library, found.name);
        self.add_use(found, route);
        if let Some(alias) = self.new_use(outer).filter(|_| outer != inner) {
            let aliases = &mut self.index_mut().export_aliases;
            aliases.insert((library, alias.name), alias.at);
            let route = Route {
                alias: Some(alias.at),
                ..route.referent.into()
            };
            self.add_use(alias, route);
        }
    }

    fn top_level_names(
        &mut self,
        environment: Environment,
        is_wanted: &dyn Fn(&str) -> bool,
    ) -> Vec<(Symbol, Referent)> {
        let mut seen = FxHashSet::default();
        let mut names = Vec::new();
        let defined = self.namespace(environment).definitions.keys();
        for name in defined.filter_map(|it| it.plain()).collect::<Vec<_>>() {
            if is_wanted(self.tables.name(name)) && seen.insert(name) {
                names.push((name, self.route_in(environment, name).referent));
            }
        }
        for set in self.namespace(environment).imports.clone() {
            for name in self.imported_symbols(&set) {
                if is_wanted(self.tables.name(name)) && seen.insert(name) {
                    let route = self.route_through(&set, environment, name);
                    names.extend(route.map(|route| (name, route.referent)));
                }
            }
        }
        names
    }
}

impl Expander {
    /// What a top level defines or imports, each name once.
    pub fn indexed_names(
        &mut self,
        tables: &mut Tables,
        environment: Environment,
        is_wanted: &dyn Fn(&str) -> bool,
    ) -> Vec<(Symbol, Referent)> {
        Pass::new(self, tables, &mut NoHost).top_level_names(environment, is_wanted)
    }

    /// Where a standard name is defined, unless it is built into the compiler.
    pub fn standard_source(
        &mut self,
        tables: &mut Tables,
        library: Environment,
        name: Symbol,
    ) -> Option<Span> {
        let binding = Pass::new(self, tables, &mut NoHost).exported(library, name)?;
        self.index().standard_sources.get(&binding).copied()
    }

    /// The libraries from which a top level could import a name, the best known first.
    pub fn exporters(
        &mut self,
        tables: &mut Tables,
        environment: Environment,
        name: Symbol,
    ) -> Vec<String> {
        let libraries =
            Pass::new(self, tables, &mut NoHost).libraries_exporting(name, environment, usize::MAX);
        libraries.iter().map(ToString::to_string).collect()
    }

    pub fn exports(&self, library: Environment, name: Symbol) -> bool {
        self.namespace(library).exports.contains_key(&name)
    }
}
