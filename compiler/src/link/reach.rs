//! Decides which items a module needs, and which of their code.
//!
//! The runtime asks whether a kind of object exists before it handles one, and says where it makes
//! one. Starting from the kinds that compiled code makes, the linker follows only the branches that
//! those allow, adds the kinds that it finds made there, and repeats until it finds no more. So
//! `number_add` makes a ratio only in a module that has some other way to get one.

use schwa_runtime::kinds::Kinds;
use wasm_encoder::InstructionSink;

use super::archive::{Archive, Edge, Item};
use super::format::{KIND_BITS, edge};

pub struct Reached {
    /// Ascending.
    pub items: Vec<u32>,
    pub kinds: Kinds,
}

/// What the roots need, themselves included, where objects of these kinds exist to begin with.
pub fn reach(roots: &[u32], mut kinds: Kinds) -> Reached {
    loop {
        let reached = reach_assuming(roots, kinds);
        if reached.kinds == kinds {
            return reached;
        }
        kinds = reached.kinds;
    }
}

fn reach_assuming(roots: &[u32], assumed: Kinds) -> Reached {
    let archive = Archive::get();
    let mut is_reached = vec![false; archive.items.len()];
    let mut kinds = assumed;
    let mut pending = roots.to_vec();
    let mut unused_code = Vec::new();
    while let Some(index) = pending.pop() {
        if std::mem::replace(&mut is_reached[index as usize], true) {
            continue;
        }
        let follow = |edge: Edge, _: &mut Vec<u8>| match edge.kind {
            edge::MAKES => kinds = kinds.with(Kinds(1 << edge.target)),
            edge::TYPE | edge::CALL_IF_LINKED => {}
            _ => pending.push(edge.target),
        };
        copy_live_code(archive.item(index), assumed, &mut unused_code, follow);
        unused_code.clear();
    }
    let items = (0..archive.items.len() as u32).filter(|&index| is_reached[index as usize]);
    Reached {
        items: items.collect(),
        kinds,
    }
}

/// A block that the code is inside.
struct Block {
    is_entered: bool,
    is_branched_to: bool,
}

/// Appends the item's code that can run where only these kinds exist. `resolve` gets the edges of
/// that code, other than those that describe its control flow.
pub fn copy_live_code(
    item: &Item,
    kinds: Kinds,
    out: &mut Vec<u8>,
    mut resolve: impl FnMut(Edge, &mut Vec<u8>),
) {
    let exists = |target: u32| kinds.0 >> (target % (1 << KIND_BITS)) & 1 != 0;
    let mut blocks: Vec<Block> = Vec::new();
    let mut is_live = true;
    let mut rest = item.bytes;
    for edge in item.edges() {
        let (before, after) = rest.split_at(edge.distance);
        rest = after;
        if is_live {
            out.extend(before);
        }
        match edge.kind {
            edge::OPEN => blocks.push(Block {
                is_entered: is_live,
                is_branched_to: false,
            }),
            edge::CLOSE => {
                let block = blocks.pop().expect("blocks nest");
                is_live |= block.is_branched_to;
                if block.is_entered {
                    InstructionSink::new(out).end();
                }
                if block.is_entered && !is_live {
                    InstructionSink::new(out).unreachable();
                }
            }
            _ if !is_live => {}
            edge::JUMP => mark_branch(&mut blocks, edge.target),
            edge::STOP => is_live = false,
            edge::EXISTS => _ = InstructionSink::new(out).i32_const(exists(edge.target).into()),
            edge::BRANCH_IF_EXISTS | edge::BRANCH_UNLESS_EXISTS => {
                if exists(edge.target) == (edge.kind == edge::BRANCH_IF_EXISTS) {
                    let depth = edge.target >> KIND_BITS;
                    InstructionSink::new(out).br(depth);
                    mark_branch(&mut blocks, depth);
                    is_live = false;
                }
            }
            _ => resolve(edge, out),
        }
    }
    out.extend(rest);
}

/// A branch to a loop counts as one to its end too, which at worst keeps some dead code.
fn mark_branch(blocks: &mut [Block], depth: u32) {
    if let Some(block) = blocks.iter_mut().rev().nth(depth as usize) {
        block.is_branched_to = true;
    }
}
