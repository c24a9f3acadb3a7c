//! Gives hot functions a fast version that assumes the guessed types of its arithmetic.
//!
//! Where a guess is wrong or a fixnum overflows, the fast version leaves for good: it hands its
//! registers to the general version, which carries on from a landing at or before that spot. No
//! slow path ever rejoins, so a passed check proves a type for all that follows, flonums stay
//! unboxed, and the engine sees loops without calls.
//!
//! ```text
//!                                   fast:     r1 = Try(Add) r0 1 -> b1 -> b2
//! r1 = Generic(Add) r0 1    =>            b2: Leave for the general version at landing 0 with r0
//!                                   general:  Landing 0
//!                                             r1 = Generic(Add) r0 1
//! ```

mod guesses;
mod plan;
mod split;
mod wide;

use rustc_hash::FxHashSet;

use crate::flow::{Function, FunctionId, Instr, Kind, Module, Operand, Target};
use crate::infer::Knowledge;
use crate::ir::Tables;
use plan::{Context, Plan};

/// A fast version takes over the identity of its function, so callers need not change.
pub fn add_fast_versions(tables: &Tables, module: &mut Module, knowledge: &mut Knowledge) {
    let own_instrs = module
        .instrs()
        .filter(|instr| tables.place(instr.place).span.is_some());
    let program_has_flonums = own_instrs
        .flat_map(|instr| &instr.args)
        .any(Operand::is_flonum);
    let functions = module.with_recursion();
    let program_has_wide_integers = functions.iter().any(|&(id, is_recursive)| {
        let function = &module.functions[id];
        !function.is_standard && wide::shows_wide_integers(tables, function, is_recursive)
    });
    let program_size = module.instrs().count();
    for (id, is_recursive) in functions {
        if !knowledge.reaches(id) {
            continue;
        }
        let context = Context {
            is_recursive,
            program_has_flonums,
            program_has_wide_integers,
            program_size,
        };
        let Some(plan) = Plan::of(tables, &module.functions[id], context) else {
            continue;
        };
        let general_id = module.functions.next_key();
        let (mut fast, mut general) = split::split(&module.functions[id], &plan, general_id);
        knowledge.apply_to_version(tables, id, &mut fast);
        drop_unused_landings(&mut general, &fast);
        // A recursion that has once left the fast version stays out of it.
        redirect_calls(&mut general, id, general_id);
        module.functions[id] = fast;
        module.functions.push(general);
    }
}

/// Inference may have proved a guess, and so removed the way to a landing.
fn drop_unused_landings(general: &mut Function, fast: &Function) {
    let destination = |instr: &Instr| match instr.kind {
        Kind::Leave { landing, .. } => Some(landing),
        _ => None,
    };
    let used: FxHashSet<_> = fast.instrs().filter_map(destination).collect();
    for block in general.blocks.values_mut() {
        block.instrs.retain(|instr| {
            instr
                .landing()
                .is_none_or(|landing| used.contains(&landing))
        });
    }
}

fn redirect_calls(function: &mut Function, from: FunctionId, to: FunctionId) {
    for instr in function
        .blocks
        .values_mut()
        .flat_map(|block| &mut block.instrs)
    {
        if let Kind::Call { target, .. } = &mut instr.kind
            && *target == Target::Known(from)
        {
            *target = Target::Known(to);
        }
    }
}
