//! What the simplifier knows of top-level variables, fetching standard ones as it meets them.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::super::round::Round;
use super::super::template::{self, Name, Template};
use super::super::{Budget, Options, census, letrec};
use super::call::MAX_MOVED_SIZE;
use super::{Context, Position, Simplifier, constant_for};
use crate::ir::{
    Clause, Const, Expr, GlobalId, GlobalKind, Lambda, Place, StandardLibrary, Tables,
};
use crate::target::Home;

/// How deeply simplifying one procedure may lead to simplifying its callees first.
const MAX_DEMAND_DEPTH: u32 = 12;

pub enum Definition {
    /// A procedure that this round has not touched yet.
    Procedure(Lambda),
    /// A procedure that is being simplified, or has moved to its only call.
    Busy,
    Simplified(Lambda, Option<Rc<Template>>),
    Constant(Const),
    /// Another name for a procedure.
    Alias(GlobalId),
    /// A standard variable with its initializer, or a user's, whose initializer is among the forms.
    Variable(Option<Expr>),
}

impl<'a> Simplifier<'a> {
    pub fn new(
        tables: &'a mut Tables,
        library: &'a mut dyn StandardLibrary,
        globals: FxHashMap<GlobalId, Definition>,
        movable: FxHashSet<GlobalId>,
        options: &'a Options<'a>,
        round: Round,
        budget: &'a mut Budget,
    ) -> Simplifier<'a> {
        let procedures = globals
            .iter()
            .filter_map(|(&global, definition)| match definition {
                Definition::Procedure(lambda) => Some((global, lambda)),
                _ => None,
            });
        let group_sizes = census::group_sizes(&procedures.collect::<Vec<_>>());
        Simplifier {
            group_sizes,
            tables,
            library,
            options,
            round,
            budget,
            globals,
            movable,
            variables: FxHashMap::default(),
            known: FxHashMap::default(),
            position: Position::default(),
            demand_depth: 0,
            nesting: 0,
        }
    }

    pub fn define(&mut self, global: GlobalId, definition: Definition) {
        self.globals.insert(global, definition);
    }

    /// What a simplified initializer makes of a variable that is never assigned.
    pub fn classify(&mut self, global: GlobalId, value: Expr) -> Definition {
        match value {
            Expr::Const(constant) => Definition::Constant(constant),
            Expr::Global(other, _) if other != global && self.is_procedure(other) => {
                Definition::Alias(other)
            }
            Expr::Lambda(lambda) => self.simplified(global, *lambda),
            value => Definition::Variable(Some(value)),
        }
    }

    /// The definition of a variable that the program reaches, simplified.
    pub fn reach(&mut self, global: GlobalId) -> &Definition {
        self.fetch(global);
        self.simplify_procedure(global);
        &self.globals[&global]
    }

    pub fn into_definitions(self) -> FxHashMap<GlobalId, Definition> {
        self.globals
    }

    fn fetch(&mut self, global: GlobalId) {
        if self.globals.contains_key(&global) {
            return;
        }
        self.define(global, Definition::Variable(None));
        let installed = self.options.installed.get(&global);
        if let Some(&Home::Constant(constant)) = installed {
            return self.define(global, Definition::Constant(constant));
        }
        if self.tables.global(global).kind != GlobalKind::Standard {
            return;
        }
        let mut value = self.library.definition(self.tables, global);
        letrec::resolve(self.tables, &mut value);
        let assigned = self.tables.global(global).open;
        let definition = match value {
            Expr::Lambda(lambda) if !assigned => Definition::Procedure(*lambda),
            _ if installed.is_some() => return,
            value => match self.toplevel(value, Context::Value) {
                value if assigned => Definition::Variable(Some(value)),
                value => self.classify(global, value),
            },
        };
        self.define(global, definition);
    }

    fn take_procedure(&mut self, global: GlobalId) -> Option<Lambda> {
        let definition = self.globals.get_mut(&global)?;
        match std::mem::replace(definition, Definition::Busy) {
            Definition::Procedure(lambda) => Some(lambda),
            other => {
                *definition = other;
                None
            }
        }
    }

    fn simplify_procedure(&mut self, global: GlobalId) {
        let Some(lambda) = self.take_procedure(global) else {
            return;
        };
        let mut is_recursive = false;
        lambda.walk(&mut |expr| is_recursive |= Name::Global(global).is(expr));
        if let Expr::Lambda(lambda) =
            self.on_its_own(Expr::Lambda(Box::new(lambda)), Context::Value, is_recursive)
        {
            let definition = self.simplified(global, *lambda);
            self.define(global, definition);
        }
    }

    fn simplified(&mut self, global: GlobalId, lambda: Lambda) -> Definition {
        let group_size = self.group_sizes.get(&global).copied().unwrap_or(1);
        let template = template::may_copy(&lambda, group_size).then(|| {
            Rc::new(Template::new(
                self.tables,
                Name::Global(global),
                &lambda,
                true,
            ))
        });
        Definition::Simplified(lambda, template)
    }

    pub(super) fn is_procedure(&self, global: GlobalId) -> bool {
        use Definition::*;
        matches!(
            self.globals.get(&global),
            Some(Procedure(_) | Busy | Simplified(..) | Alias(_))
        )
    }

    pub(super) fn substitute_for(&mut self, global: GlobalId, place: Place) -> Option<Expr> {
        self.fetch(global);
        match self.globals[&global] {
            Definition::Constant(constant) => Some(Expr::Const(constant)),
            Definition::Alias(other) => Some(Expr::Global(other, place)),
            _ => None,
        }
    }

    pub(super) fn global(&mut self, global: GlobalId, place: Place, context: Context) -> Expr {
        if let Some(substitute) = self.substitute_for(global, place) {
            return self.expr(substitute, context);
        }
        if context != Context::Value && self.is_procedure(global) {
            return constant_for(Const::Boolean(true), context);
        }
        // This reference may be copied, so it is no longer the only one.
        self.movable.remove(&global);
        Expr::Global(global, place)
    }

    /// The clause of a procedure that has no other call, if it is not too large to move there.
    pub(super) fn take_movable(
        &mut self,
        global: GlobalId,
        count: usize,
        room: usize,
    ) -> Option<Clause> {
        let Some(Definition::Procedure(lambda)) = self.globals.get(&global) else {
            return None;
        };
        let index = lambda
            .select(count)
            .filter(|_| self.movable.contains(&global))?;
        self.claim_room(lambda.clauses[index].body.size(MAX_MOVED_SIZE), room)?;
        let clause = self.take_procedure(global)?.clauses.swap_remove(index);
        self.count(&clause.body);
        Some(clause)
    }

    pub(super) fn template(&mut self, global: GlobalId) -> Option<Rc<Template>> {
        const WORTH_A_LOOK: usize = 2 * template::HIGHER_ORDER;
        if let Some(Definition::Procedure(lambda)) = self.globals.get(&global)
            && self.demand_depth < MAX_DEMAND_DEPTH
            && lambda
                .clauses
                .iter()
                .any(|clause| clause.body.size(WORTH_A_LOOK) <= WORTH_A_LOOK)
        {
            self.demand_depth += 1;
            self.simplify_procedure(global);
            self.demand_depth -= 1;
        }
        match self.globals.get(&global)? {
            Definition::Simplified(_, template) => template.clone(),
            _ => None,
        }
    }
}
