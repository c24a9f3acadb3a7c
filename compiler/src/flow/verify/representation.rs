//! Checks that each operand has the representation that its instruction needs.
//!
//! An operand that is read as an integer or as a double must be known to be a fixnum or a flonum.
//! Once conversions have been added, its register must also hold it in that form.

use super::{Fault, Stage};
use crate::flow::{BlockId, Form, Function, Instr, Kind, Reg};
use crate::types::FLONUM;

pub fn verify(function: &Function, stage: Stage) -> Result<(), Fault> {
    let is_converted = stage >= Stage::Converted;
    if is_converted
        && let Some(param) = function
            .params
            .iter()
            .find(|&&reg| function.holds_flonum(reg))
    {
        return Err((
            BlockId::ENTRY,
            format!("the parameter {param} is not boxed"),
        ));
    }
    for (id, block) in &function.blocks {
        for instr in &block.instrs {
            operand_types(function, instr).map_err(|problem| (id, problem))?;
            if is_converted {
                registers(function, instr).map_err(|problem| (id, problem))?;
            }
        }
    }
    Ok(())
}

fn operand_types(function: &Function, instr: &Instr) -> Result<(), String> {
    for (arg, known) in instr.args.iter().zip(instr.types) {
        let Some(reg) = arg.reg() else { continue };
        // Generic arithmetic picks its paths by these types.
        let is_taken_raw = instr.is_generic() && function.holds_flonum(reg);
        let needed = if is_taken_raw || instr.kind == Kind::Unbox {
            FLONUM
        } else {
            instr.operand_form().types()
        };
        if !known.within(needed) {
            return Err(format!("{reg} is not known to be {}", needed.describe()));
        }
    }
    Ok(())
}

fn registers(function: &Function, instr: &Instr) -> Result<(), String> {
    let check = |reg: Reg, form: Form| match form.representation() {
        Some(needed) if needed != function.registers[reg] => Err(format!(
            "{reg} is {:?} where {needed:?} is needed",
            function.registers[reg]
        )),
        _ => Ok(()),
    };
    let operand_form = match (&instr.kind, instr.dest) {
        (Kind::Move, Some(dest)) if function.holds_flonum(dest) => Form::RawFlonum,
        (Kind::Move, Some(_)) => Form::Boxed,
        _ => instr.operand_form(),
    };
    instr.uses().try_for_each(|reg| check(reg, operand_form))?;
    instr
        .dest
        .map_or(Ok(()), |dest| check(dest, instr.result_form()))
}
