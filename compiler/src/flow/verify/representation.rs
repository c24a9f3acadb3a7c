//! Checks that each operand has the representation that its instruction needs.
//!
//! Emission boxes and unboxes by a register's representation and an instruction's `types`, so
//! those must leave no doubt about how to read an operand.

use super::Fault;
use crate::flow::{Function, Instr, Kind};
use crate::primitives::Op;
use crate::types::{FIXNUM, FLONUM};

enum Need {
    Boxed,
    Fixnum,
    RawFlonum,
}

fn need(instr: &Instr) -> Need {
    match instr.kind {
        Kind::Op(op) | Kind::Branch(op) => match op {
            Op::Fixnum(_) | Op::FixnumCompare(_) | Op::FixnumToFlonum | Op::IntegerToChar => {
                Need::Fixnum
            }
            Op::Flonum(_) | Op::FlonumCompare(_) => Need::RawFlonum,
            _ => Need::Boxed,
        },
        _ => Need::Boxed,
    }
}

pub fn verify(function: &Function) -> Result<(), Fault> {
    for (id, block) in &function.blocks {
        for instr in &block.instrs {
            operands(function, instr).map_err(|problem| (id, problem))?;
        }
    }
    Ok(())
}

fn operands(function: &Function, instr: &Instr) -> Result<(), String> {
    for (arg, known) in instr.args.iter().zip(instr.types) {
        let Some(reg) = arg.reg() else { continue };
        let is_raw = function.holds_flonum(reg);
        match need(instr) {
            Need::Fixnum if is_raw || !known.overlaps(FIXNUM) => {
                return Err(format!(
                    "{reg} cannot be the fixnum that {:?} needs",
                    instr.kind
                ));
            }
            Need::RawFlonum if !is_raw && known != FLONUM && known != FIXNUM => {
                return Err(format!(
                    "{reg} cannot be read as the flonum that {:?} needs",
                    instr.kind
                ));
            }
            _ => {}
        }
    }
    Ok(())
}
