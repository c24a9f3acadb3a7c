//! Turns a chain of comparisons of one register with constants, as `case` makes, into one jump.
//!
//! ```text
//! b0: Branch Eq r0 'a -> b7 -> b1
//! b1: Branch Eq r0 'b -> b8 -> b2    =>    b0: Switch r0 'a 'b ... -> b7 -> b8 ... -> b6
//! ...
//! ```

use cranelift_entity::EntitySet;

use crate::flow::{Block, Function, Kind, Operand, Reg};
use crate::primitives::{Comparison, Op};

/// Fewer comparisons are quicker than an indirect jump.
const MIN_CASES: usize = 6;

pub fn find(function: &mut Function) {
    let predecessors = function.predecessors();
    let mut absorbed = EntitySet::new();
    for id in function.blocks.keys() {
        if absorbed.contains(id) {
            continue;
        }
        let Some((reg, first)) = comparison(&function.blocks[id]) else {
            continue;
        };
        let mut args = vec![Operand::Reg(reg), first];
        let mut successors = function.blocks[id].successors.clone();
        while let Some(&next) = successors.last()
            && predecessors[next].len() == 1
            && function.blocks[next].instrs.len() == 1
            && let Some((compared, constant)) = comparison(&function.blocks[next])
            && compared == reg
        {
            absorbed.insert(next);
            successors.pop();
            successors.extend_from_slice(&function.blocks[next].successors);
            args.push(constant);
        }
        if args.len() > MIN_CASES {
            let block = &mut function.blocks[id];
            block.exit_mut().kind = Kind::Switch;
            block.exit_mut().args = args;
            block.successors = successors;
        }
    }
    function.reorder();
}

fn comparison(block: &Block) -> Option<(Reg, Operand)> {
    let exit = block.exit();
    if !matches!(
        exit.kind,
        Kind::Branch(Op::Eq | Op::FixnumCompare(Comparison::Equal))
    ) {
        return None;
    }
    match exit.args[..] {
        [Operand::Reg(reg), constant @ Operand::Const(_)]
        | [constant @ Operand::Const(_), Operand::Reg(reg)] => Some((reg, constant)),
        _ => None,
    }
}
