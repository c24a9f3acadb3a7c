//! Fuses `(modulo (+ (* a b) c) m)` and its kin, the heart of hashes and random numbers. The
//! product outgrows the fixnums, but mostly fits a machine word, so no bignum need be made.

use super::{Function, Instr, Kind, Operand, prune};
use crate::primitives::{Arithmetic, Op};

/// How far before its use a product is looked for.
const REACH: usize = 8;

pub fn fuse(function: &mut Function) {
    let mut uses = vec![0; function.registers as usize];
    function
        .instrs()
        .flat_map(Instr::uses)
        .for_each(|reg| uses[reg as usize] += 1);
    for instrs in function.blocks.iter_mut().map(|block| &mut block.instrs) {
        for index in 0..instrs.len() {
            let Kind::Op(Op::Generic(division)) = instrs[index].kind else {
                continue;
            };
            // The instruction that computes the operand, and serves nothing else.
            let source = |operand: Operand, wanted: Arithmetic| {
                let reg = operand.reg().filter(|&reg| uses[reg as usize] == 1)?;
                let position = (index.saturating_sub(REACH)..index)
                    .rfind(|&at| instrs[at].dest == Some(reg))?;
                (instrs[position].kind == Kind::Op(Op::Generic(wanted))).then_some(position)
            };
            let dividend = instrs[index].args[0];
            let sum = source(dividend, Arithmetic::Add);
            let terms = sum.map_or([dividend, Operand::fixnum(0)], |at| {
                [instrs[at].args[0], instrs[at].args[1]]
            });
            let product = (0..2).find_map(|side| {
                Some((source(terms[side], Arithmetic::Multiply)?, terms[1 - side]))
            });
            let is_plain =
                |&(_, addend): &(usize, Operand)| sum.is_some() != (addend == Operand::fixnum(0));
            let Some((product, addend)) =
                product.filter(|found| division.on_flonums().is_none() && is_plain(found))
            else {
                continue;
            };
            let args = vec![
                instrs[product].args[0],
                instrs[product].args[1],
                addend,
                instrs[index].args[1],
            ];
            let may_pass = |at: usize| {
                let instr = &instrs[at];
                let changes = |operands: &[Operand]| {
                    instr
                        .dest
                        .is_some_and(|dest| operands.contains(&Operand::Reg(dest)))
                };
                let is_harmless = Some(at) == sum
                    || prune::is_removable(instr)
                    || matches!(instr.kind, Kind::Guard(..));
                is_harmless
                    && !changes(&args[..2])
                    && !(sum.is_some_and(|sum| at > sum) && changes(&[addend]))
            };
            if (product + 1..index).all(may_pass)
                && !args[..2]
                    .iter()
                    .any(|arg| arg.reg() == instrs[product].dest)
            {
                instrs[index] = Instr::new(
                    instrs[index].dest,
                    Kind::DivideProduct(division),
                    args,
                    instrs[index].place,
                );
                for at in sum.into_iter().chain([product]) {
                    instrs[at] =
                        Instr::new(None, Kind::Move, vec![Operand::VOID], instrs[at].place);
                }
            }
        }
    }
}
