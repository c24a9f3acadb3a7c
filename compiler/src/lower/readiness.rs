//! Finds the reads of top-level variables that cannot come before the definition.

use rustc_hash::FxHashMap;

use crate::ir::{GlobalId, Program, Toplevel};

pub struct Readiness {
    defined_by: FxHashMap<GlobalId, usize>,
    /// For each top-level procedure, the first form that could lead to a call of it.
    first_reached_by: FxHashMap<GlobalId, usize>,
}

impl Readiness {
    pub fn of(program: &Program) -> Readiness {
        let mut bodies: FxHashMap<_, _> = program
            .procedures
            .iter()
            .map(|(global, lambda)| (*global, lambda))
            .collect();
        let aliases: FxHashMap<_, _> = program.aliases.iter().copied().collect();
        let mut defined_by = FxHashMap::default();
        let mut first_reached_by = FxHashMap::default();
        for (index, form) in program.forms.iter().enumerate() {
            if let Toplevel::Define(global, _) = form {
                defined_by.insert(*global, index);
            }
            let mut pending = Vec::new();
            form.value().collect_globals(&mut pending);
            while let Some(global) = pending.pop() {
                pending.extend(aliases.get(&global));
                if let Some(lambda) = bodies.remove(&global) {
                    first_reached_by.insert(global, index);
                    lambda.collect_globals(&mut pending);
                }
            }
        }
        Readiness {
            defined_by,
            first_reached_by,
        }
    }

    /// The earliest form during which the procedure's code can run.
    pub fn earliest(&self, procedure: GlobalId) -> usize {
        self.first_reached_by.get(&procedure).copied().unwrap_or(0)
    }

    pub fn is_defined_before(&self, global: GlobalId, form: usize) -> bool {
        self.defined_by
            .get(&global)
            .is_some_and(|&definition| definition < form)
    }
}
