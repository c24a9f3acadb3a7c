//! Fuses `(modulo (+ (* a b) c) m)` and its kin, the heart of hashes and random numbers. The
//! product outgrows the fixnums, but mostly fits a machine word, so no bignum need be made.
//!
//! ```text
//! r3 = Generic(Multiply) r0 r1
//! r4 = Generic(Add) r3 r2          =>    r5 = DivideProduct(Modulo) r0 r1 r2 97
//! r5 = Generic(Modulo) r4 97
//! ```

use std::rc::Rc;

use cranelift_entity::SecondaryMap;
use schwa_runtime::layout::Phrasing;

use crate::flow::{Failure, Function, Instr, Kind, Operand, Reg};
use crate::motion::Conduct;
use crate::primitives::{Arithmetic, Op};
use crate::types::NUMBER;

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
        // A chain ends at the last instruction so far, so rewriting it shifts only a few.
        let mut instrs = Vec::with_capacity(block.instrs.len());
        for instr in block.instrs.drain(..) {
            let kind = instr.kind.clone();
            instrs.push(instr);
            if let Kind::Op(Op::Generic(op)) = kind
                && op.is_integer_division()
                && let Some(chain) = Chain::ending_at(instrs.len() - 1, &instrs, &uses)
                && chain.can_wait(&instrs)
            {
                chain.replace(op, &mut instrs);
            }
        }
        block.instrs = instrs;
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

    /// Whether the operands of the product and the sum are still at hand at the division.
    fn can_wait(&self, instrs: &[Instr]) -> bool {
        let factors = &instrs[self.product].args;
        let changes_factor = |instr: &Instr| {
            instr
                .dest
                .is_some_and(|dest| factors.contains(&Operand::Reg(dest)))
        };
        let may_pass = |at: usize| {
            let instr = &instrs[at];

            let follows_sum = self.sum.is_some_and(|sum| at > sum);
            let changes_addend = follows_sum && instr.dest.map(Operand::Reg) == Some(self.addend);
            instr.conduct() < Conduct::Captures && !changes_factor(instr) && !changes_addend
        };
        !changes_factor(&instrs[self.product]) && (self.product + 1..self.division).all(may_pass)
    }

    fn replace(&self, op: Arithmetic, instrs: &mut Vec<Instr>) {
        let product = &instrs[self.product];
        let division = &instrs[self.division];
        let args = vec![
            product.args[0],
            product.args[1],
            self.addend,
            division.args[1],
        ];
        instrs[self.division] =
            Instr::new(division.dest, Kind::DivideProduct(op), args, division.place);
        if let Some(sum) = self.sum {
            put_off(instrs, sum, "+");
        }
        put_off(instrs, self.product, "*");
    }
}

/// Removes an operation that the last instruction now does. On numbers it is inert, so it may cross
/// anything; if it may not cross what lies between as it is, its checks stay behind.
fn put_off(instrs: &mut Vec<Instr>, at: usize, who: &str) {
    let operation = instrs.remove(at);
    let between = &instrs[at..instrs.len() - 1];
    if between
        .iter()
        .all(|instr| operation.conduct().may_cross(instr.conduct()))
    {
        return;
    }
    let failure = Rc::new(Failure::Error {
        who: Some(who).into(),
        message: "expected a number".into(),
        phrasing: Phrasing::Mismatch,
    });
    let mut guards = Vec::new();
    for (&operand, known) in operation.args.iter().zip(operation.types) {
        if !known.within(NUMBER) {
            let guard = Kind::Guard(Op::Is(NUMBER), failure.clone());
            guards.push(Instr::new(
                None,
                guard,
                vec![operand, operand],
                operation.place,
            ));
        }
    }
    instrs.splice(at..at, guards);
}
