//! Unbound variables and wrong argument counts. They are errors only when reached, and they can
//! only be judged once the whole source has been seen.

use rustc_hash::{FxHashMap, FxHashSet};

use super::library_names::LibraryName;
use super::pass::Pass;
use super::scope::{Role, Variable};
use super::{Environment, equivalents, suggest};
use crate::diagnostic::Diagnostic;
use crate::ir::{Expr, Global, GlobalId, GlobalKind, Symbol};
use crate::syntax::{Datum, FileId};

/// Of each kind. Past these, unbound variables also get no suggestions, which are slow to find.
const MAX_WARNINGS: usize = 50;
/// How many of the innermost local names are candidates for a misspelt one.
const NEARBY_LOCALS: usize = 100;

/// For each clause, the number of required arguments and whether it takes more.
pub type Arity = Vec<(usize, bool)>;

/// What an expansion has noticed about its source.
#[derive(Default)]
pub struct Usage {
    /// The top-level variables that the present item mentions.
    pub references: Vec<GlobalId>,
    pub assigned: FxHashSet<Variable>,
    /// The source mentions a procedure that can see its top level.
    pub reaches_top_level: bool,
    pub loads_into_top_level: bool,
    /// The paths that it loads there.
    pub previewed: FxHashSet<String>,
    pub latest_macro_use: Datum,
    pub include_depths: FxHashMap<FileId, usize>,
    /// The libraries being expanded, outermost first.
    pub importing: Vec<LibraryName>,
    pub warnings: Vec<Diagnostic>,
    arities: FxHashMap<Variable, Option<Arity>>,
    calls: Vec<(Variable, usize, Datum)>,
    unbound: Vec<UnboundUse>,
}

/// The first use of a variable that had no definition at the time.
pub struct UnboundUse {
    global: GlobalId,
    name: Datum,
    environment: Environment,
    locals: Vec<Symbol>,
}

impl Pass<'_> {
    pub fn unbound(&mut self, name: Datum, environment: Environment) -> GlobalId {
        let symbol = self.symbol_of(name).unwrap_or(Symbol(0));
        let namespace = self.expander.namespace_mut(environment);
        let fresh = Global {
            name: symbol,
            kind: GlobalKind::User,
            open: namespace.open,
        };
        let global = *namespace
            .awaited
            .entry(symbol)
            .or_insert_with(|| self.tables.new_global(fresh));
        let is_known = matches!(self.tables.global(global).kind, GlobalKind::Unbound(_));
        if !is_known {
            self.tables.global_mut(global).kind = GlobalKind::Unbound(self.unbound_message(symbol));
            let locals = self
                .locals
                .innermost_first()
                .take(NEARBY_LOCALS)
                .map(|local| self.symbol(local))
                .collect();
            let unbound = UnboundUse {
                global,
                name,
                environment,
                locals,
            };
            // A hint is slow to find, and live code mostly has its definition by the time it runs.
            if self.live {
                self.tables.keep_symbols();
                self.unexplained.insert(global, unbound);
            } else {
                self.usage.unbound.push(unbound);
            }
        }
        global
    }

    fn unbound_message(&self, name: Symbol) -> String {
        format!("`{}` is not defined", self.tables.name(name))
    }

    pub fn note_value(&mut self, variable: Variable, value: &Expr) {
        if let Expr::Lambda(lambda) = value {
            let arity = lambda
                .clauses
                .iter()
                .map(|clause| (clause.params.len(), clause.rest.is_some()));
            self.usage.arities.insert(variable, Some(arity.collect()));
        }
    }

    pub fn note_call(&mut self, callee: &Expr, count: usize, form: Datum) {
        match *callee {
            Expr::Local(var) => self.usage.calls.push((Variable::Local(var), count, form)),
            Expr::Global(global, _) => {
                self.usage
                    .calls
                    .push((Variable::Global(global), count, form))
            }
            _ => {}
        }
    }

    fn arity(&mut self, variable: Variable) -> Option<&Arity> {
        if let Variable::Global(global) = variable
            && let Global {
                kind: GlobalKind::Standard,
                open: false,
                ..
            } = self.tables.global(global)
            && !self.usage.arities.contains_key(&variable)
        {
            let arity = self.standard_arity(global);
            self.usage.arities.insert(variable, arity);
        }
        self.usage
            .arities
            .get(&variable)?
            .as_ref()
            .filter(|_| !self.usage.assigned.contains(&variable))
    }

    /// True also if the variable's value is not known.
    pub fn accepts(&mut self, variable: Variable, count: usize) -> bool {
        let fits =
            |&(required, more): &(usize, bool)| count == required || (more && count > required);
        self.arity(variable)
            .is_none_or(|arity| arity.iter().any(fits))
    }

    /// The errors so far and the warnings, in the order of the source.
    pub fn final_diagnostics(&mut self) -> Vec<Diagnostic> {
        let mut diagnostics = std::mem::take(&mut self.diagnostics);
        // In live code a name that is unbound now may be defined by the next form, so warnings are noise.
        if !self.aborted && !self.live {
            diagnostics.extend(self.usage.warnings.drain(..).take(MAX_WARNINGS));
            let mut calls = std::mem::take(&mut self.usage.calls);
            calls.retain(|&(callee, count, _)| !self.accepts(callee, count));
            diagnostics.extend(
                calls
                    .into_iter()
                    .take(MAX_WARNINGS)
                    .map(|call| self.arity_warning(call)),
            );
            let mut unbound = std::mem::take(&mut self.usage.unbound);
            unbound.retain(|unbound| self.tables.global(unbound.global).kind != GlobalKind::User);
            diagnostics.extend(
                unbound
                    .into_iter()
                    .take(MAX_WARNINGS)
                    .filter_map(|unbound| self.unbound_warning(unbound)),
            );
        }
        diagnostics.sort_by_key(|diagnostic| diagnostic.span().map(|span| (span.file, span.start)));
        diagnostics.dedup();
        diagnostics
    }

    fn arity_warning(&mut self, (callee, count, form): (Variable, usize, Datum)) -> Diagnostic {
        let expected = self
            .arity(callee)
            .map(|arity| describe(arity.clone()))
            .unwrap_or_default();
        let name = self.head_name(form).unwrap_or("this procedure");
        self.locate(
            form,
            Diagnostic::warning(format!("`{name}` takes {expected}, but is given {count}")),
        )
    }

    fn unbound_warning(&mut self, unbound: UnboundUse) -> Option<Diagnostic> {
        let mut warning =
            Diagnostic::warning(self.unbound_message(self.tables.global(unbound.global).name));
        warning.hints.extend(self.add_hint(&unbound));
        // `load` or `eval` may yet define it.
        let is_open = self.interaction == Some(unbound.environment)
            || self.namespace(unbound.environment).role == Role::Script;
        (!(self.usage.reaches_top_level && is_open)).then(|| self.locate(unbound.name, warning))
    }

    /// Looks for a hint, and adds it to the variable's error.
    pub fn add_hint(&mut self, unbound: &UnboundUse) -> Option<String> {
        let symbol = self.tables.global(unbound.global).name;
        let hint = self.library_hint(symbol, unbound.environment);
        let hint = hint
            .or_else(|| equivalents::hint(self.tables.name(symbol)))
            .or_else(|| {
                let bound = self.bound_symbols(unbound.environment);
                let candidates = unbound
                    .locals
                    .iter()
                    .chain(&bound)
                    .map(|&name| self.tables.name(name));
                suggest::did_you_mean(self.tables.name(symbol), candidates)
            })?;
        let message = format!("{}. {hint}", self.unbound_message(symbol));
        self.tables.global_mut(unbound.global).kind = GlobalKind::Unbound(message);
        Some(hint)
    }

    fn library_hint(&mut self, name: Symbol, environment: Environment) -> Option<String> {
        let library = self.libraries_exporting(name, environment, 1).pop()?;
        Some(format!("To use it, import {library}."))
    }

    /// The first `count` libraries from which a top level could have a name, the user's own first.
    pub fn libraries_exporting(
        &mut self,
        name: Symbol,
        environment: Environment,
        count: usize,
    ) -> Vec<LibraryName> {
        if self.namespace(environment).role == Role::Standard {
            return Vec::new();
        }
        let mut users: Vec<_> = self
            .libraries
            .iter()
            .map(|(name, &library)| (name.clone(), Some(library)))
            .collect();
        users.sort_by(|a, b| a.0.cmp(&b.0));
        let mut standard = self.public_libraries();
        // These gather other libraries' names, so they come last. Otherwise the oldest is best known.
        standard.sort_by_key(|name| {
            let last = name.0[name.depth()].as_str();
            let gathers = ["r5rs", "prelude", "bottom"].contains(&last);
            (gathers, !name.is_reserved())
        });
        let unread = standard.into_iter().map(|name| (name, None));
        let exporter = |(library_name, library): (LibraryName, Option<Environment>)| {
            let library = library.or_else(|| self.standard_library(&library_name))?;
            let exports = library != environment && self.exported(library, name).is_some();
            exports.then_some(library_name)
        };
        let candidates = users.into_iter().chain(unread);
        candidates.filter_map(exporter).take(count).collect()
    }
}

/// Such as "1 argument", "1 to 3 arguments" or "0 or at least 2 arguments".
fn describe(arity: Arity) -> String {
    let mut least_open = arity
        .iter()
        .filter(|(_, more)| *more)
        .map(|&(required, _)| required)
        .min();
    let mut counts: Vec<usize> = arity.into_iter().map(|(required, _)| required).collect();
    counts.sort_unstable();
    counts.dedup();
    while let Some(last) = counts.pop_if(|last| least_open.is_some_and(|open| *last + 1 >= open)) {
        least_open = least_open.min(Some(last));
    }
    let mut parts: Vec<String> = match counts[..] {
        [first, _, .., last] if last - first + 1 == counts.len() => {
            vec![format!("{first} to {last}")]
        }
        _ => counts.iter().map(usize::to_string).collect(),
    };
    parts.extend(least_open.map(|open| format!("at least {open}")));
    match parts.join(" or ").as_str() {
        "" => "no count of arguments".to_owned(),
        "0" => "no arguments".to_owned(),
        text @ ("1" | "at least 1") => format!("{text} argument"),
        text => format!("{text} arguments"),
    }
}
