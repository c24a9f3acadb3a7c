//! How the program uses its top-level variables.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Options;
use super::round::Round;
use crate::graph;
use crate::ir::{Expr, GlobalId, GlobalKind, Lambda, Program, Readiness, Tables, Toplevel};

#[derive(Default)]
pub struct Census {
    references: FxHashMap<GlobalId, u32>,
    /// Variables that are assigned, or that a form reads before their definition.
    changing: FxHashSet<GlobalId>,
}

impl Census {
    pub fn of(tables: &Tables, program: &Program, options: &Options) -> Census {
        let mut census = Census::default();
        program.walk(&mut |expr| match expr {
            Expr::Global(global, _) => *census.references.entry(*global).or_default() += 1,
            Expr::SetGlobal(global, ..) => _ = census.changing.insert(*global),
            _ => {}
        });
        // An alias stands for any number of references.
        for (_, other) in &program.aliases {
            *census.references.entry(*other).or_default() += 2;
        }

        let mut read = FxHashSet::default();
        for form in &program.forms {
            form.value().walk_evaluated(&mut |expr| {
                if let Expr::Global(global, _) = expr {
                    read.insert(*global);
                }
            });
            let Toplevel::Define(global, _) = *form else {
                continue;
            };
            let is_shared = options.installed.contains_key(&global)
                || (options.live && tables.global(global).open);
            if is_shared || read.contains(&global) {
                census.changing.insert(global);
            }
        }
        census
    }

    /// Keeps the checks of variables that may be used before their definitions have run. Only in the
    /// first round is a literal initializer one that the program wrote, and so exempt.
    pub fn keep_early_uses(&mut self, program: &Program, round: Round) {
        let readiness = Readiness::of(program);
        for form in &program.forms {
            if let Toplevel::Define(global, value) = form
                && !(value.is_literal() && round == Round::First)
                && readiness.may_be_used_early(*global)
            {
                self.changing.insert(*global);
            }
        }
    }

    pub fn is_fixed(&self, global: GlobalId) -> bool {
        !self.changing.contains(&global)
    }

    /// The user's procedures with one reference. A standard one that was not inlined is a slow
    /// path or a large loop, and is better left where it is.
    pub fn movable(&self, tables: &Tables, roots: &[GlobalId]) -> FxHashSet<GlobalId> {
        let mut movable = FxHashSet::default();
        for (&global, &count) in &self.references {
            if count == 1 && tables.global(global).kind == GlobalKind::User {
                movable.insert(global);
            }
        }
        for root in roots {
            movable.remove(root);
        }
        movable
    }
}

/// For each procedure, how many call each other with it, itself included.
pub fn group_sizes(procedures: &[(GlobalId, &Lambda)]) -> FxHashMap<GlobalId, usize> {
    let nodes: FxHashMap<_, _> = procedures
        .iter()
        .map(|&(global, _)| global)
        .zip(0..)
        .collect();
    let mentions = |&(_, lambda): &(GlobalId, &Lambda)| {
        let mut globals = Vec::new();
        lambda.collect_globals(&mut globals);
        globals
            .iter()
            .filter_map(|global| nodes.get(global).copied())
            .collect()
    };
    let edges: Vec<_> = procedures.iter().map(mentions).collect();
    let mut sizes = FxHashMap::default();
    for component in graph::components(&edges) {
        sizes.extend(
            component
                .iter()
                .map(|&node| (procedures[node].0, component.len())),
        );
    }
    sizes
}
