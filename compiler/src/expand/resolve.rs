//! Finds what an identifier means, and gives identifiers meanings.

use super::Environment;
use super::keywords::Keyword;
use super::pass::{Pass, Step};
use super::program::Undo;
use super::scope::{Binding, History, Role, Scope, Variable};
use crate::diagnostic::Diagnostic;
use crate::ir::{Global, GlobalId, GlobalKind, Symbol, Var};
use crate::syntax::{Datum, Identifier};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Meaning {
    Own(Binding),
    /// With the top level that imports it, or lacks it.
    Imported(Binding, Environment),
    Unbound(Environment),
}

impl Meaning {
    pub fn binding(self) -> Option<Binding> {
        match self {
            Meaning::Own(binding) | Meaning::Imported(binding, _) => Some(binding),
            Meaning::Unbound(_) => None,
        }
    }
}

impl Pass<'_> {
    pub fn resolve(&mut self, identifier: Identifier) -> Meaning {
        self.resolve_in(identifier, self.scope)
    }

    /// `None` also for a datum that is not an identifier.
    pub fn binding_of(&mut self, datum: Datum) -> Option<Binding> {
        let binding = self.resolve(self.data.identifier(datum)?).binding()?;
        // A variable is indexed where it is read, since a definition further down may yet hide it.
        if self.keeps_index() && binding.is_syntax() {
            self.index_use(datum);
        }
        Some(binding)
    }

    pub fn resolve_in(&mut self, identifier: Identifier, scope: Scope) -> Meaning {
        match self.resolve_lexically(identifier, scope) {
            Ok(binding) => Meaning::Own(binding),
            Err(environment) => self.resolve_top_level(identifier.name(), environment),
        }
    }

    /// The binding that is local or that a macro has inserted, or else the top level to ask.
    pub fn resolve_lexically(
        &mut self,
        mut identifier: Identifier,
        mut scope: Scope,
    ) -> Result<Binding, Environment> {
        while let Some(step) = self.wraps.outermost(identifier.wrap()) {
            if let Some(binding) = self.local_binding(identifier, scope, step.floor) {
                return Ok(binding);
            }
            if step.floor == 0
                && let Some(Ok(binding) | Err(binding)) =
                    self.definition(identifier, scope.environment)
            {
                return Ok(binding);
            }
            self.charge(1);
            identifier = self.wraps.rewrap(identifier, step.inner);
            scope = step.scope;
        }
        self.local_binding(identifier, scope, 0)
            .ok_or(scope.environment)
    }

    fn local_binding(&self, identifier: Identifier, scope: Scope, floor: u32) -> Option<Binding> {
        let local = self.locals.find(identifier, scope.depth);
        let local = local.filter(|local| local.depth >= floor);
        self.spliced_keyword(identifier, scope, local.map_or(floor, |local| local.depth))
            .or(local.map(|local| local.binding))
    }

    pub fn resolve_top_level(&mut self, symbol: Symbol, environment: Environment) -> Meaning {
        if !self.namespace(environment).unlisted.is_empty() {
            self.list_definitions(environment);
        }
        let later = match self.definition(symbol.into(), environment) {
            Some(Ok(binding)) => return Meaning::Own(binding),
            Some(Err(later)) => Some(later),
            None => None,
        };
        let imported = self.imported(symbol, environment);
        let imported = imported.filter(|_| later.is_none() || !self.is_gained(symbol, environment));
        let deferred = self.context.deferred;
        if deferred
            && later.is_none()
            && let Some(own) = self.upcoming_definition(symbol, environment, imported)
        {
            return Meaning::Own(own);
        }
        if deferred && imported.is_some_and(|it| self.is_set_aside(symbol, it, environment)) {
            return Meaning::Unbound(environment);
        }
        let is_script = matches!(
            self.namespace(environment).role,
            Role::Script | Role::Interactive
        );
        match (later, imported) {
            // A script's macro serves the procedures above it, but no form that runs before it.
            (Some(Binding::Macro(_)), None) if is_script && !deferred => {
                Meaning::Unbound(environment)
            }
            (_, None) => later.map_or(Meaning::Unbound(environment), Meaning::Own),
            // Built-in syntax keeps its meaning until it is redefined.
            (_, Some(binding)) if self.is_built_in(symbol, binding) => {
                Meaning::Imported(binding, environment)
            }
            // A procedure may mention what is defined further down, even under an imported name.
            (Some(own @ Binding::Macro(_)), _) if deferred && is_script => Meaning::Own(own),
            (Some(own), Some(imported)) if deferred && let Some(global) = own.global() => {
                if !self.tables.stands_for.contains_key(&global) {
                    self.shadowing.note(global, imported);
                }
                Meaning::Own(own)
            }
            (_, Some(imported)) => Meaning::Imported(imported, environment),
        }
    }

    /// The top-level definition in force, or as an error the first that is yet to come.
    fn definition(
        &self,
        identifier: Identifier,
        environment: Environment,
    ) -> Option<Result<Binding, Binding>> {
        let namespace = self.namespace(environment);
        let history = namespace.definitions.get(&identifier)?;
        let end = namespace
            .position
            .saturating_add(self.context.deferred.into());
        Some(
            match history.partition_point(|&(position, _)| position < end) {
                0 => Err(history.first()?.1),
                count => Ok(history[count - 1].1),
            },
        )
    }

    /// Whether `datum` is an auxiliary keyword such as `else`, which need not have been imported.
    pub fn is_keyword(&mut self, datum: Datum, keyword: Keyword) -> bool {
        match self.binding_of(datum) {
            Some(binding) => binding == Binding::Keyword(keyword),
            None => self.name_of(datum) == Some(keyword.name()),
        }
    }

    /// Whether `input` matches the literal of a macro that was defined in `scope`.
    pub fn matches_literal(
        &mut self,
        input: Identifier,
        literal: Identifier,
        scope: Scope,
    ) -> bool {
        let same_name = self.symbol(input) == self.symbol(literal);
        match (self.resolve(input), self.resolve_in(literal, scope)) {
            // Whether a library's literal matches must not depend on how many names the prelude has.
            (Meaning::Unbound(_), Meaning::Unbound(_) | Meaning::Imported(..))
            | (Meaning::Imported(..), Meaning::Unbound(_)) => same_name,
            (input, literal) => input.binding() == literal.binding(),
        }
    }

    pub fn name(&mut self, datum: Datum) -> Step<Identifier> {
        match self.data.identifier(datum) {
            Some(identifier) => Ok(identifier),
            None => self.fail(
                datum,
                format!("expected a name here, but found `{}`", self.show(datum)),
            ),
        }
    }

    /// Binds a name in the innermost scope, which must not have it yet.
    pub fn bind(&mut self, name: Datum, binding: Binding) -> Step<()> {
        let identifier = self.name(name)?;
        let depth = self.scope.depth;
        if let Some(first) = self
            .locals
            .find(identifier, depth)
            .filter(|local| local.depth == depth)
        {
            let error = Diagnostic::error(format!("`{}` is bound twice here", self.show(name)));
            let error = error.label(self.span(first.name), "first bound here");
            return self.report(name, error);
        }
        self.locals.push(identifier, name, binding, depth);
        self.index_binding(name, binding);
        Ok(())
    }

    pub fn new_var(&mut self, name: Datum) -> Step<Var> {
        let identifier = self.name(name)?;
        Ok(self.tables.new_var(self.expander.symbol(identifier)))
    }

    pub fn bind_var(&mut self, name: Datum) -> Step<Var> {
        let var = self.new_var(name)?;
        self.bind(name, var.into())?;
        Ok(var)
    }

    /// Defines a variable in the body or top level that is being scanned.
    pub fn define_variable(&mut self, name: Datum) -> Step<Variable> {
        if self.scope.depth > 0 {
            return self.bind_var(name).map(Variable::Local);
        }
        let identifier = self.name(name)?;
        if self.live && identifier.plain().is_some() {
            // Until the definition has run, a standard name keeps its value.
            let meaning = self.resolve(identifier);
            self.stand_in(name, meaning);
        }
        let global = self.own_global(identifier);
        self.define_top_level(identifier, global.into());
        self.index_binding(name, global.into());
        Ok(Variable::Global(global))
    }

    /// A variable of the body or top level that no name refers to.
    pub fn hidden_variable(&mut self, name: &str) -> Variable {
        if self.scope.depth > 0 {
            return Variable::Local(self.tables.temporary(name));
        }
        let name = self.tables.intern(name);
        Variable::Global(self.new_global(name))
    }

    pub fn define_syntax(&mut self, name: Datum, binding: Binding) -> Step<()> {
        if self.scope.depth > 0 {
            return self.bind(name, binding);
        }
        let identifier = self.name(name)?;
        self.define_top_level(identifier, binding);
        self.index_binding(name, binding);
        self.here_mut().next_position();
        self.keep_data();
        Ok(())
    }

    /// The definition takes the position of the next item.
    pub fn define_top_level(&mut self, identifier: Identifier, binding: Binding) {
        let position = self.here().count + 1;
        let history = self.edit_history(identifier);
        if history.last().is_none_or(|&(_, latest)| latest != binding) {
            history.push((position, binding));
            self.shadowing.newly_defined.extend(binding.global());
            if identifier.plain().is_none() {
                self.keep_data();
            }
        }
    }

    pub fn edit_history(&mut self, identifier: Identifier) -> &mut History {
        if self.here().open
            && self
                .shadowing
                .edited
                .insert((self.scope.environment, identifier))
        {
            let before = self.here().definitions.get(&identifier).cloned();
            self.undo
                .push(Undo::Definition(self.scope.environment, identifier, before));
        }
        self.here_mut().definitions.entry(identifier).or_default()
    }

    /// The one variable that this top level has under a name, however often it is defined.
    pub fn own_global(&mut self, identifier: Identifier) -> GlobalId {
        let here = self.here();
        let history = here.definitions.get(&identifier).into_iter().flatten();
        let defined = history.rev().find_map(|(_, binding)| binding.global());
        let awaited = identifier
            .plain()
            .and_then(|symbol| here.awaited.get(&symbol).copied());
        let Some(global) = defined.or(awaited) else {
            return self.new_global(self.symbol(identifier));
        };
        if !self.in_standard_library() {
            self.tables.global_mut(global).kind = GlobalKind::User;
        }
        global
    }

    pub fn new_global(&mut self, name: Symbol) -> GlobalId {
        let kind = if self.here().role == Role::Standard {
            GlobalKind::Standard
        } else {
            GlobalKind::User
        };
        self.tables.new_global(Global {
            name,
            kind,
            open: self.here().open,
        })
    }
}
