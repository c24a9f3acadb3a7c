//! States what every pass over flow graphs must keep true, and checks it.
//!
//! | Invariant | From | In |
//! |---|---|---|
//! | Blocks are well formed and in order, and calls match their callees | lowering | `shape` |
//! | Each register is defined on every path to a use | lowering | here |
//! | Each operand has the representation that its instruction needs | lowering, and in full from conversions | `representation` |
//! | Allocation between polls is bounded | safe points | `allocation` |
//! | Live values are saved across safe points, and loaded before use | frames | `frames` |
//!
//! The checks share no analysis with the passes but liveness, so that they can disagree.

mod allocation;
mod frames;
mod representation;
mod shape;
#[cfg(test)]
mod tests;

use super::liveness::{self, LiveIn};
use super::{BlockId, Function, Module};
use crate::ir::Tables;

/// How far the passes have come.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Stage {
    Lowered,
    Converted,
    SafePointsPlaced,
    FramesAssigned,
}

/// A broken invariant, and the block that shows it.
type Fault = (BlockId, String);

/// The error says which invariant is broken, and where.
pub fn verify(tables: &Tables, module: &Module, stage: Stage) -> Result<(), String> {
    let mut allocation = allocation::Verifier::default();
    for (id, _) in module.call_graph().callees_first() {
        let function = &module.functions[id];
        let mut check = || {
            shape::verify(module, function)?;
            let live_in = liveness::live_in(function);
            defined_before_use(function, &live_in)?;
            representation::verify(function, stage)?;
            if stage >= Stage::SafePointsPlaced {
                allocation.verify(module, id)?;
            }
            if stage >= Stage::FramesAssigned {
                frames::verify(module, function, &live_in)?;
            }
            Ok(())
        };
        if let Err((block, problem)) = check() {
            return Err(format!(
                "in {block} of {}, {problem}",
                module.name_of(tables, id)
            ));
        }
    }
    Ok(())
}

fn defined_before_use(function: &Function, live_in: &LiveIn) -> Result<(), Fault> {
    match live_in[BlockId::ENTRY]
        .iter()
        .find(|reg| !function.params.contains(reg))
    {
        Some(reg) => Err((
            BlockId::ENTRY,
            format!("{reg} may be used before it is defined"),
        )),
        None => Ok(()),
    }
}
