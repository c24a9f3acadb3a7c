//! Describes the control flow of a function that asks which kinds of object exist, so that the
//! linker can leave out the code that its answers cut off.

use anyhow::{Result, bail};
use wasmparser::{Operator, OperatorsReader};

use super::archive::{Item, Target};
use super::format::{KIND_BITS, edge};

/// Adds the edge for a question about a kind, and takes the branch on its answer if one follows.
pub fn add_question(item: &mut Item, kind: u32, reader: &mut OperatorsReader) -> Result<()> {
    let mut ahead = reader.clone();
    let mut next = ahead.read()?;
    let mut branch = edge::BRANCH_IF_EXISTS;
    if matches!(next, Operator::I32Eqz) {
        next = ahead.read()?;
        branch = edge::BRANCH_UNLESS_EXISTS;
    }
    if let Operator::BrIf { relative_depth } = next {
        item.add_edge(branch, Target::Index(relative_depth << KIND_BITS | kind));
        *reader = ahead;
    } else {
        item.add_edge(edge::EXISTS, Target::Index(kind));
    }
    Ok(())
}

/// Copies the instruction with its edges if it directs control, and says whether it does.
pub fn copy_control(
    item: &mut Item,
    operator: &Operator,
    bytes: &[u8],
    is_last: bool,
) -> Result<bool> {
    let mark = |item: &mut Item, kind| item.add_edge(kind, Target::Index(0));
    let (depths, goes_on) = match operator {
        Operator::Block { .. } | Operator::Loop { .. } => {
            mark(item, edge::OPEN);
            (vec![], true)
        }
        // The linker always copies what follows the last edge.
        Operator::End if is_last => {
            mark(item, edge::STOP);
            (vec![], true)
        }
        Operator::End => {
            mark(item, edge::CLOSE);
            return Ok(true);
        }
        Operator::Br { relative_depth } => (vec![*relative_depth], false),
        Operator::BrIf { relative_depth } => (vec![*relative_depth], true),
        Operator::BrTable { targets } => {
            let depths = targets.targets().chain([Ok(targets.default())]);
            (depths.collect::<Result<_, _>>()?, false)
        }
        Operator::Return | Operator::Unreachable => (vec![], false),
        Operator::If { .. } => bail!("`{}` asks about kinds and has an `if`", item.name),
        _ => return Ok(false),
    };
    item.bytes.extend(bytes);
    for depth in depths {
        item.add_edge(edge::JUMP, Target::Index(depth));
    }
    if !goes_on {
        mark(item, edge::STOP);
    }
    Ok(true)
}
