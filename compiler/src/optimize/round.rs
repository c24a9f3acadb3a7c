//! Simplifies all that a program reaches, standard library included, and leaves the rest behind.
//!
//! A top-level variable that never changes becomes a procedure, a constant or an alias of the
//! `Program`. With optimization off that sorting is all that a round does.
//!
//! ```text
//! (define size 3)
//! (define (unused) 0)                =>    6
//! (define (double x) (* x 2))
//! (double size)
//! ```

use rustc_hash::{FxHashMap, FxHashSet};

use super::census::Census;
use super::simplify::{Context, Definition, Simplifier};
use super::{Budget, Options, initializers, unread};
use crate::ir::{Expr, GlobalId, GlobalKind, Program, StandardLibrary, Tables, Toplevel};
use crate::primitives::inline::RESUME;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Round {
    /// Finds what is reached.
    First,
    /// Knows every reference to each procedure, and whether a frame may be resumed twice.
    Last { reentrant: bool },
}

type Definitions = FxHashMap<GlobalId, Definition>;

pub fn simplify(
    tables: &mut Tables,
    library: &mut dyn StandardLibrary,
    mut program: Program,
    options: &Options,
    round: Round,
    budget: &mut Budget,
) -> Program {
    if round != Round::First && !options.live {
        unread::drop_assignments(tables, &mut program);
    }
    let mut census = Census::of(tables, &program, options);
    if !options.folds_early_uses {
        census.keep_early_uses(&program, round);
    }
    let (definitions, forms) = separate(program, &census);
    let mut roots = options.roots.to_vec();
    if options.live {
        roots.extend(definitions.keys());
        roots.sort_unstable();
    }
    let movable = match round {
        Round::First => FxHashSet::default(),
        Round::Last { .. } => census.movable(tables, &roots),
    };
    let mut simplifier = Simplifier::new(
        tables,
        library,
        definitions,
        movable,
        options,
        round,
        budget,
    );
    let forms = simplify_forms(&mut simplifier, forms, &census);
    let reached = reach(&mut simplifier, &forms, roots, options);
    let mut program = assemble(simplifier.into_definitions(), reached, forms);
    program.reentrant = options.live || resumes_continuations(&program);
    program
}

/// Parts the definitions that need not run from the forms that must. The last form is then an
/// expression, whose value is the program's.
fn separate(program: Program, census: &Census) -> (Definitions, Vec<Toplevel>) {
    let mut definitions = Definitions::default();
    for (global, value) in program.constants {
        definitions.insert(global, Definition::Constant(value));
    }
    for (global, other) in program.aliases {
        definitions.insert(global, Definition::Alias(other));
    }
    for (global, lambda) in program.procedures {
        definitions.insert(global, Definition::Procedure(lambda));
    }

    let has_value = matches!(program.forms.last(), Some(Toplevel::Expr(_)));
    let mut forms = Vec::new();
    for form in program.forms {
        match form {
            Toplevel::Define(global, Expr::Lambda(lambda)) if census.is_fixed(global) => {
                definitions.insert(global, Definition::Procedure(*lambda));
            }
            Toplevel::Define(global, Expr::Const(value)) if census.is_fixed(global) => {
                definitions.insert(global, Definition::Constant(value));
            }
            Toplevel::Define(global, _) => {
                definitions.insert(global, Definition::Variable(None));
                forms.push(form);
            }
            Toplevel::Expr(_) => forms.push(form),
        }
    }
    if !has_value {
        forms.push(Toplevel::Expr(Expr::VOID));
    }
    (definitions, forms)
}

/// Gives the user's forms that are still needed.
fn simplify_forms(
    simplifier: &mut Simplifier,
    forms: Vec<Toplevel>,
    census: &Census,
) -> Vec<Toplevel> {
    let last = forms.len() - 1;
    let mut kept = Vec::new();
    for (index, form) in forms.into_iter().enumerate() {
        match form {
            Toplevel::Expr(expr) => {
                let context = if index == last {
                    Context::Value
                } else {
                    Context::Effect
                };
                kept.push(Toplevel::Expr(simplifier.toplevel(expr, context)));
            }
            Toplevel::Define(global, value) => {
                let value = simplifier.toplevel(value, Context::Value);
                let definition = if census.is_fixed(global) {
                    simplifier.classify(global, value)
                } else {
                    Definition::Variable(Some(value))
                };
                // A standard variable is initialized only if it is still reached.
                let is_standard = simplifier.tables.global(global).kind == GlobalKind::Standard;
                match definition {
                    Definition::Variable(Some(value)) if !is_standard => {
                        kept.push(Toplevel::Define(global, value))
                    }
                    definition => simplifier.define(global, definition),
                }
            }
        }
    }
    kept
}

/// Simplifies each definition that the forms and roots reach, and gives their names, sorted.
fn reach(
    simplifier: &mut Simplifier,
    forms: &[Toplevel],
    roots: Vec<GlobalId>,
    options: &Options,
) -> Vec<GlobalId> {
    let mut pending = roots;
    forms
        .iter()
        .for_each(|form| form.value().collect_globals(&mut pending));
    let mut seen = FxHashSet::default();
    while let Some(global) = pending.pop() {
        if options.installed.contains_key(&global) || !seen.insert(global) {
            continue;
        }
        match simplifier.reach(global) {
            Definition::Simplified(lambda, _) => lambda.collect_globals(&mut pending),
            Definition::Variable(Some(value)) => value.collect_globals(&mut pending),
            Definition::Alias(other) => pending.push(*other),
            _ => {}
        }
    }
    let mut reached = Vec::from_iter(seen);
    reached.sort_unstable();
    reached
}

fn assemble(mut definitions: Definitions, reached: Vec<GlobalId>, forms: Vec<Toplevel>) -> Program {
    let mut program = Program::default();
    let mut variables = Vec::new();
    for global in reached {
        match definitions.remove(&global) {
            Some(Definition::Simplified(lambda, _)) => program.procedures.push((global, lambda)),
            Some(Definition::Constant(value)) => program.constants.push((global, value)),
            Some(Definition::Alias(other)) => program.aliases.push((global, other)),
            Some(Definition::Variable(Some(value))) => variables.push((global, value)),
            _ => {}
        }
    }
    program.forms = initializers::order(variables, &program);
    program.forms.extend(forms);
    program
}

fn resumes_continuations(program: &Program) -> bool {
    let mut found = false;
    program.walk(&mut |expr| {
        found |= matches!(expr, Expr::Prim(prim, ..) if std::ptr::eq(*prim, &RESUME))
    });
    found
}
