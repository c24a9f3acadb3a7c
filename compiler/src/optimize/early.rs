//! Settles which top-level variables a procedure may use before their definitions have run.
//!
//! Procedures and literals exist from the start. So does a variable whose initializer comes down to
//! one of those, and this pass moves its definition to the front. It asks the simplifier, at every
//! level of optimization. Any other early use must fail, so no later pass folds such a variable.
//!
//! ```text
//! (define (area) (* side side))          (define side (+ 1 2))
//! (display (area))                 =>    (define (area) (* side side))
//! (define side (+ 1 2))                  (display (area))
//! ```

use rustc_hash::FxHashMap;

use super::census::Census;
use super::round::{self, Round};
use super::{Budget, Options, initializers};
use crate::ir::{Expr, GlobalId, Program, Readiness, StandardLibrary, Tables, Toplevel};

pub fn hoist_constants(
    tables: &mut Tables,
    library: &mut dyn StandardLibrary,
    program: &mut Program,
    options: &Options,
) {
    let readiness = Readiness::of(program);
    let census = Census::of(tables, program, options);
    let mut wanted = Vec::new();
    for form in &program.forms {
        if let Toplevel::Define(global, value) = form
            && !value.is_literal()
            && census.is_fixed(*global)
            && readiness.may_be_used_early(*global)
        {
            wanted.push(*global);
        }
    }
    if wanted.is_empty() {
        return;
    }
    let options = Options {
        enabled: true,
        roots: &[],
        folds_early_uses: true,
        ..*options
    };
    let definitions = needed_by(wanted, program, &census);
    let constants = foldable(tables, library, definitions, &options);
    hoist(program, &constants);
}

/// Copies of the definitions that never change and that the variables depend on.
fn needed_by(mut pending: Vec<GlobalId>, program: &Program, census: &Census) -> Vec<Toplevel> {
    let mut unseen = FxHashMap::default();
    for (index, form) in program.forms.iter().enumerate() {
        if let Toplevel::Define(global, _) = form
            && census.is_fixed(*global)
        {
            unseen.insert(*global, index);
        }
    }
    let mut needed = Vec::new();
    while let Some(global) = pending.pop() {
        if let Some(index) = unseen.remove(&global) {
            needed.push(index);
            program.forms[index].value().collect_globals(&mut pending);
        }
    }
    needed.sort_unstable();
    needed
        .into_iter()
        .map(|index| program.forms[index].clone())
        .collect()
}

/// The variables whose initializers the simplifier leaves nothing of to run, each with the number
/// of rounds that this takes.
fn foldable(
    tables: &mut Tables,
    library: &mut dyn StandardLibrary,
    forms: Vec<Toplevel>,
    options: &Options,
) -> FxHashMap<GlobalId, usize> {
    let defined = |form: &Toplevel| match form {
        Toplevel::Define(global, _) => Some(*global),
        Toplevel::Expr(_) => None,
    };
    let globals = forms.iter().filter_map(defined);
    let mut folded: FxHashMap<_, _> = globals.map(|global| (global, 1)).collect();
    let mut program = Program {
        forms,
        ..Program::default()
    };
    let mut budget = Budget::default();
    for round in [Round::First, Round::Last { reentrant: true }] {
        program = round::simplify(tables, library, program, options, round, &mut budget);
        for global in program.forms.iter().filter_map(defined) {
            folded.entry(global).and_modify(|rounds| *rounds += 1);
        }
    }
    for global in program.forms.iter().filter_map(defined) {
        folded.remove(&global);
    }
    folded
}

fn hoist(program: &mut Program, constants: &FxHashMap<GlobalId, usize>) {
    // The program's value must stay that of its last form.
    if let Some(Toplevel::Define(..)) = program.forms.last() {
        program.forms.push(Toplevel::Expr(Expr::VOID));
    }
    let mut hoisted = Vec::new();
    let mut others = Vec::new();
    for form in std::mem::take(&mut program.forms) {
        match form {
            Toplevel::Define(global, value) if constants.contains_key(&global) => match value {
                Expr::Lambda(lambda) => program.procedures.push((global, *lambda)),
                Expr::Const(constant) => program.constants.push((global, constant)),
                value => hoisted.push((global, value)),
            },
            form => others.push(form),
        }
    }
    // Where they mention each other in a circle, the order in which they folded is one that works.
    hoisted.sort_by_key(|(global, _)| constants[global]);
    program.forms = initializers::order(hoisted, program);
    program.forms.extend(others);
}
