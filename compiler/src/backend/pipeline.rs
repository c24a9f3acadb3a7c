//! Every pass from the expander's output to flow graphs that are ready to emit, in order.

use super::checkpoint::Checkpoint;
use crate::flow::verify::Stage::{Converted, FramesAssigned, Lowered, SafePointsPlaced};
use crate::flow::{Function, Module};
use crate::infer::{self, Knowledge};
use crate::ir::verify::Stage::{Expanded, LetrecResolved};
use crate::ir::{Program, StandardLibrary, Tables};
use crate::lower;
use crate::optimize::round::{self, Round};
use crate::optimize::{self, Budget, early, letrec, recursion, redefinable, reentry, spread};
use crate::passes::{
    conversions, frames, inline, products, prune, reuse, safe_points, scalars, speculate, spill,
    switches, tail_cycles, twins, values,
};
use crate::target::{Rejection, Settings};

/// The passes over the core IR.
pub fn optimize(
    tables: &mut Tables,
    library: &mut dyn StandardLibrary,
    mut program: Program,
    options: &optimize::Options,
    after: &mut Checkpoint,
) -> Result<Program, Rejection> {
    after.core("expand", tables, &program, Expanded)?;

    if options.enabled && options.live {
        redefinable::guard_calls(tables, &mut program.forms);
        after.core("guard-redefinable-calls", tables, &program, Expanded)?;
    }

    let reentered = if options.live || reentry::mentions_call_cc(tables, library, &program.forms) {
        reentry::find(tables, library, &mut Default::default(), &program.forms)
    } else {
        Default::default()
    };
    for form in &mut program.forms {
        letrec::resolve_reentered(tables, form.value_mut(), &reentered);
    }
    after.core("resolve-letrec", tables, &program, LetrecResolved)?;

    early::hoist_constants(tables, library, &mut program, options);
    after.core("hoist-early-constants", tables, &program, LetrecResolved)?;

    let budget = &mut Budget::default();
    if options.enabled {
        spread::add_clauses(tables, library, &mut program.forms, budget);
        after.core("spread-rest-lists", tables, &program, LetrecResolved)?;
    }

    program = round::simplify(tables, library, program, options, Round::First, budget);
    after.core("simplify-reachable", tables, &program, LetrecResolved)?;

    if options.enabled {
        let round = Round::Last {
            reentrant: program.reentrant,
        };
        program = round::simplify(tables, library, program, options, round, budget);
        after.core("simplify-again", tables, &program, LetrecResolved)?;

        recursion::shorten(tables, &mut program, budget);
        after.core("shorten-recursion", tables, &program, LetrecResolved)?;
    }
    Ok(program)
}

/// Lowering, and the passes over flow graphs.
pub fn lower(
    tables: &mut Tables,
    program: &Program,
    options: &lower::Options,
    settings: Settings,
    after: &mut Checkpoint,
) -> Result<lower::Lowered, Rejection> {
    let mut lowered = lower::lower(tables, program, options)?;
    let module = &mut lowered.module;
    after.flow("lower", tables, module, Lowered)?;

    if settings.optimize {
        inline::inline(tables, module);
        after.flow("inline-dispatch", tables, module, Lowered)?;

        each_function(module, reuse::reuse);
        after.flow("reuse-loads", tables, module, Lowered)?;

        let mut knowledge = infer::infer(tables, module);
        after.flow("infer-types", tables, module, Lowered)?;
        if let Some(exports) = &mut after.exports {
            *exports = infer::exports(tables, module, &mut knowledge);
        }

        each_function(module, prune::prune);
        after.flow("prune", tables, module, Lowered)?;

        replace_objects(tables, module, &mut knowledge, program.reentrant);
        after.flow("replace-objects", tables, module, Lowered)?;

        each_function(module, products::fuse);
        after.flow("fuse-products", tables, module, Lowered)?;

        tail_cycles::merge(module);
        after.flow("merge-tail-cycles", tables, module, Lowered)?;

        speculate::add_fast_versions(tables, module, &mut knowledge);
        after.flow("add-fast-versions", tables, module, Lowered)?;
    }

    each_function(module, prune::prune);
    each_function(module, Function::tidy);
    after.flow("prune-and-tidy", tables, module, Lowered)?;

    if settings.optimize {
        each_function(module, switches::find);
        after.flow("find-switches", tables, module, Lowered)?;

        values::pass_in_place(module);
        after.flow("pass-values-in-place", tables, module, Lowered)?;
    }

    each_function(module, conversions::add);
    after.flow("add-conversions", tables, module, Converted)?;

    safe_points::place(module, settings);
    after.flow("place-safe-points", tables, module, SafePointsPlaced)?;

    spill::spill_params_of_tail_calls(module);
    after.flow("spill-params", tables, module, SafePointsPlaced)?;

    frames::assign(module);
    after.flow("assign-frames", tables, module, FramesAssigned)?;

    // Compile time matters more in a live instance, where the program waits for it.
    if settings.optimize && !settings.is_live() {
        twins::choose(module);
        after.flow("choose-twins", tables, module, FramesAssigned)?;
    }
    Ok(lowered)
}

/// The fields get types of their own, which may let another object go.
fn replace_objects(
    tables: &Tables,
    module: &mut Module,
    knowledge: &mut Knowledge,
    reentrant: bool,
) {
    const MAX_NESTING: usize = 3;
    for (id, function) in &mut module.functions {
        for _ in 0..MAX_NESTING {
            if !scalars::replace(function, reentrant) {
                break;
            }
            reuse::reuse(function);
            knowledge.apply_to_version(tables, id, function);
            prune::prune(function);
        }
    }
}

fn each_function(module: &mut Module, pass: fn(&mut Function)) {
    module.functions.values_mut().for_each(pass);
}
