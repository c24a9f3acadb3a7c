//! Fuses `(modulo (+ (* a b) c) m)` and its kin, the heart of hashes and random numbers. The
//! product outgrows the fixnums, but mostly fits a machine word, so no bignum need be made.
//!
//! ```text
//! r3 = Generic(Multiply) r0 r1
//! r4 = Generic(Add) r3 r2          =>    r5 = DivideProduct(Modulo) r0 r1 r2 97
//! r5 = Generic(Modulo) r4 97
//! ```

use cranelift_entity::SecondaryMap;

use crate::flow::{Function, Instr, Kind, Operand, Reg};
use crate::primitives::{Arithmetic, Op};

/// How far before its use a product is looked for.
const REACH: usize = 8;

/// The positions in a block of the instructions to fuse.
struct Chain {
    product: usize,
    sum: Option<usize>,
    division: usize,
    /// Zero if there is no sum.
    addend: Operand,
}

pub fn fuse(function: &mut Function) {
    let mut uses: SecondaryMap<Reg, u32> = SecondaryMap::new();
    for reg in function.instrs().flat_map(Instr::uses) {
        uses[reg] += 1;
    }
    for block in function.blocks.values_mut() {
        for index in 0..block.instrs.len() {
            if let Kind::Op(Op::Generic(op)) = block.instrs[index].kind
                && op.is_integer_division()
                && let Some(chain) = Chain::ending_at(index, &block.instrs, &uses)
                && chain.can_wait(&block.instrs)
            {
                chain.replace(op, &mut block.instrs);
            }
        }
    }
}

impl Chain {
    fn ending_at(
        division: usize,
        instrs: &[Instr],
        uses: &SecondaryMap<Reg, u32>,
    ) -> Option<Chain> {
        // The instruction that computes the operand, and serves nothing else.
        let source = |operand: Operand, wanted: Arithmetic| {
            let reg = operand.reg().filter(|&reg| uses[reg] == 1)?;
            let mut nearby = division.saturating_sub(REACH)..division;
            let position = nearby.rfind(|&at| instrs[at].dest == Some(reg))?;
            (instrs[position].kind == Kind::Op(Op::Generic(wanted))).then_some(position)
        };
        let dividend = instrs[division].args[0];
        let Some(sum) = source(dividend, Arithmetic::Add) else {
            let product = source(dividend, Arithmetic::Multiply)?;
            return Some(Chain {
                product,
                sum: None,
                division,
                addend: Operand::fixnum(0),
            });
        };
        let terms = &instrs[sum].args;
        let (product, addend) = match source(terms[0], Arithmetic::Multiply) {
            Some(product) => (product, terms[1]),
            None => (source(terms[1], Arithmetic::Multiply)?, terms[0]),
        };
        // A zero that the program adds would be taken for no addend.
        (addend != Operand::fixnum(0)).then_some(Chain {
            product,
            sum: Some(sum),
            division,
            addend,
        })
    }

    /// Whether the product and the sum can be put off until the division.
    fn can_wait(&self, instrs: &[Instr]) -> bool {
        let factors = &instrs[self.product].args;
        let changes_factor = |instr: &Instr| {
            instr
                .dest
                .is_some_and(|dest| factors.contains(&Operand::Reg(dest)))
        };
        let may_pass = |at: usize| {
            let instr = &instrs[at];
            let is_harmless = Some(at) == self.sum
                || instr.is_removable()
                || matches!(instr.kind, Kind::Guard(..));
            let follows_sum = self.sum.is_some_and(|sum| at > sum);
            let changes_addend = follows_sum && instr.dest.map(Operand::Reg) == Some(self.addend);
            is_harmless && !changes_factor(instr) && !changes_addend
        };
        !changes_factor(&instrs[self.product]) && (self.product + 1..self.division).all(may_pass)
    }

    fn replace(&self, op: Arithmetic, instrs: &mut [Instr]) {
        let factors = &instrs[self.product].args;
        let division = &instrs[self.division];
        let args = vec![factors[0], factors[1], self.addend, division.args[1]];
        instrs[self.division] =
            Instr::new(division.dest, Kind::DivideProduct(op), args, division.place);
        // Positions must stay as they are, so these become moves for `prune` to remove.
        for at in self.sum.into_iter().chain([self.product]) {
            instrs[at] = Instr::new(None, Kind::Move, vec![Operand::VOID], instrs[at].place);
        }
    }
}
