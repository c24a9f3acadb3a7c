//! Turns a chain of comparisons of one register with constants, as `case` makes, into one jump.

use super::{Block, BlockId, Function, Kind, Operand, Reg};
use crate::primitives::{Comparison, Op};

/// Fewer comparisons are quicker than an indirect jump.
const MIN_CASES: usize = 6;

pub fn find(function: &mut Function) {
    let predecessors = function.predecessors();
    let mut absorbed = vec![false; function.blocks.len()];
    for id in 0..function.blocks.len() {
        let Some((reg, first)) = comparison(&function.blocks[id]).filter(|_| !absorbed[id]) else {
            continue;
        };
        let (mut args, mut successors) = (
            vec![Operand::Reg(reg), first],
            function.blocks[id].successors.clone(),
        );
        while let Some(&next) = successors.last()
            && predecessors[next].len() == 1
            && function.blocks[next].instrs.len() == 1
            && let Some((_, constant)) =
                comparison(&function.blocks[next]).filter(|&(other, _)| other == reg)
        {
            absorbed[next] = true;
            successors.pop();
            successors.extend::<&[BlockId]>(&function.blocks[next].successors);
            args.push(constant);
        }
        let block = &mut function.blocks[id];
        if args.len() > MIN_CASES
            && let Some(exit) = block.instrs.last_mut()
        {
            (exit.kind, exit.args, block.successors) = (Kind::Switch, args, successors);
        }
    }
    function.reorder();
}

fn comparison(block: &Block) -> Option<(Reg, Operand)> {
    match (&block.exit().kind, &block.exit().args[..]) {
        (
            Kind::Branch(Op::Eq | Op::FixnumCompare(Comparison::Equal)),
            &[Operand::Reg(reg), constant @ Operand::Const(_)]
            | &[constant @ Operand::Const(_), Operand::Reg(reg)],
        ) => Some((reg, constant)),
        _ => None,
    }
}
