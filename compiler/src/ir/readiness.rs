//! Finds the reads of top-level variables that cannot come before the definition.

use rustc_hash::FxHashMap;

use super::{Expr, GlobalId, Program, Toplevel};

/// Forms are given by their positions in the program.
#[derive(Default)]
pub struct Readiness {
    defined_by: FxHashMap<GlobalId, usize>,
    /// For each variable, the first form that could lead to a use of it.
    first_reached_by: FxHashMap<GlobalId, usize>,
}

impl Readiness {
    pub fn of(program: &Program) -> Readiness {
        let mut bodies: FxHashMap<_, _> = program
            .procedures
            .iter()
            .map(|(global, lambda)| (*global, lambda))
            .collect();
        for form in &program.forms {
            if let Toplevel::Define(global, Expr::Lambda(lambda)) = form {
                bodies.insert(*global, lambda);
            }
        }
        let aliases: FxHashMap<_, _> = program.aliases.iter().copied().collect();
        let mut readiness = Readiness::default();
        for (index, form) in program.forms.iter().enumerate() {
            if let Toplevel::Define(global, _) = form {
                readiness.defined_by.insert(*global, index);
            }
            // Defining a procedure runs none of it.
            if matches!(form, Toplevel::Define(_, Expr::Lambda(_))) {
                continue;
            }
            let mut pending = Vec::new();
            form.value().collect_globals(&mut pending);
            while let Some(global) = pending.pop() {
                readiness.first_reached_by.entry(global).or_insert(index);
                pending.extend(aliases.get(&global));
                if let Some(lambda) = bodies.remove(&global) {
                    lambda.collect_globals(&mut pending);
                }
            }
        }
        readiness
    }

    /// The earliest form during which the procedure's code can run.
    pub fn earliest(&self, procedure: GlobalId) -> usize {
        self.first_use(procedure).unwrap_or(0)
    }

    /// The first form that could lead to a use of the variable.
    pub fn first_use(&self, global: GlobalId) -> Option<usize> {
        self.first_reached_by.get(&global).copied()
    }

    pub fn is_defined_before(&self, global: GlobalId, form: usize) -> bool {
        self.defined_by
            .get(&global)
            .is_some_and(|&definition| definition < form)
    }

    /// Whether a form before the variable's definition could lead to a use of it.
    pub fn may_be_used_early(&self, global: GlobalId) -> bool {
        let first_use = self.first_reached_by.get(&global);
        first_use
            .zip(self.defined_by.get(&global))
            .is_some_and(|(first_use, definition)| first_use < definition)
    }
}
