//! Additions to an environment whose code is already running: `eval`, `load` and the REPL.

use super::pass::{Pass, Step};
use super::resolve::Meaning;
use super::scope::{Binding, Role, Variable};
use super::{Environment, Expander};
use crate::ir::{GlobalId, GlobalKind, Symbol};
use crate::syntax::Datum;

/// A definition of a variable under a name that means syntax until the definition has run.
pub struct Provisional {
    pub environment: Environment,
    name: Symbol,
    global: GlobalId,
}

impl Expander {
    /// Puts the provisional definitions that have run into force.
    pub fn confirm_definitions(&mut self, mut has_run: impl FnMut(GlobalId) -> bool) {
        for Provisional {
            environment,
            name,
            global,
        } in self.provisional.extract_if(.., |it| has_run(it.global))
        {
            let namespace = &mut self.namespaces[environment.0 as usize];
            let history = namespace.definitions.entry(name.into()).or_default();
            history.push((namespace.count, global.into()));
        }
    }
}

impl Pass<'_> {
    pub fn addition(&mut self, environment: Environment, forms: &[Datum]) -> Step<()> {
        self.live = true;
        self.scope.environment = environment;
        self.here_mut().open = true;
        // A transformer may call `eval` while another addition is being expanded.
        let outer = std::mem::replace(&mut self.here_mut().position, u32::MAX);
        let mentioned = self.top_level(forms);
        self.here_mut().position = outer;
        let mentioned = mentioned?;
        if self.is_trial || !self.diagnostics.is_empty() {
            return Ok(());
        }
        self.put_off_definitions_of_syntax();
        if outer != u32::MAX {
            self.show_definitions_to_all_positions();
        }
        if let Some(mut main) = self.main.filter(|_| self.interaction == Some(environment)) {
            self.note_main(&mut main, &mentioned);
            self.main = Some(main);
        }
        Ok(())
    }

    fn show_definitions_to_all_positions(&mut self) {
        for &(environment, name) in &self.shadowing.edited {
            if let Some(history) = self
                .expander
                .namespace_mut(environment)
                .definitions
                .get_mut(&name)
            {
                history.iter_mut().for_each(|(position, _)| *position = 0);
            }
        }
    }

    fn put_off_definitions_of_syntax(&mut self) {
        let environment = self.scope.environment;
        let edited = self
            .shadowing
            .edited
            .iter()
            .filter(|&&(other, _)| other == environment);
        let names: Vec<_> = edited.filter_map(|(_, name)| name.plain()).collect();
        for name in names {
            self.provisional
                .retain(|it| (it.environment, it.name) != (environment, name));
            let history = self
                .here()
                .definitions
                .get(&name.into())
                .map_or(&[][..], Vec::as_slice);
            let mut latest = history.iter().rev().map(|&(_, binding)| binding);
            let (Some(global), before) = (latest.next().and_then(Binding::global), latest.next())
            else {
                continue;
            };
            let is_new = self.shadowing.newly_defined.contains(&global);
            let hidden = before.or_else(|| self.imported(name, environment));
            if is_new
                && hidden.is_some_and(Binding::is_syntax)
                && !self.tables.stands_for.contains_key(&global)
            {
                let here = self.here_mut();
                here.definitions
                    .entry(name.into())
                    .and_modify(|history| _ = history.pop());
                if before.is_none() {
                    here.definitions.remove(&name.into());
                }
                here.awaited.insert(name, global);
                self.provisional.push(Provisional {
                    environment,
                    name,
                    global,
                });
            }
        }
    }

    /// In the interaction environment any standard name may be redefined later, and earlier code must
    /// see that. So each gets a variable of the user's, which starts with the standard value.
    pub fn stand_in(&mut self, name: Datum, meaning: Meaning) -> Option<GlobalId> {
        let Meaning::Imported(binding, environment) = meaning else {
            return None;
        };
        if !self.live || self.namespace(environment).role != Role::Interactive {
            return None;
        }
        let Some(Variable::Global(standard)) = self.as_variable(binding) else {
            return self.variable_behind_keyword(name, meaning);
        };
        let info = self.tables.global(standard);
        if info.kind != GlobalKind::Standard || info.open {
            return None;
        }
        Some(self.variable_standing_for(self.symbol_of(name)?, environment, standard))
    }

    pub fn variable_standing_for(
        &mut self,
        name: Symbol,
        environment: Environment,
        standard: GlobalId,
    ) -> GlobalId {
        let awaited = self.namespace(environment).awaited.get(&name).copied();
        if let Some(own) = awaited.filter(|own| self.tables.stands_for.get(own) == Some(&standard))
        {
            return own;
        }
        let own = self.within(environment, |pass| pass.new_global(name));
        self.tables.stands_for.insert(own, standard);
        self.namespace_mut(environment).awaited.insert(name, own);
        own
    }
}
