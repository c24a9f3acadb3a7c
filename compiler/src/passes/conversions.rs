//! Spells out each change between boxed values and raw flonums as an instruction.
//!
//! Inference has marked the registers that only ever hold flonums. After this pass every operand
//! and result has the representation that its instruction needs, so emission decides nothing.
//!
//! ```text
//!                                               r2:flonum = Unbox r0
//! r1:flonum = Flonum(Multiply) r0 0.5    =>     r1:flonum = Flonum(Multiply) r2 0.5
//! Return r1                                     r3 = Box r1
//!                                               Return r3
//! ```

use cranelift_entity::PrimaryMap;

use crate::flow::Representation::{self, Boxed, RawFlonum};
use crate::flow::{BlockId, Function, Instr, Kind, Operand, Reg};
use crate::ir::Place;
use crate::types::FLONUM;

struct Converter<'a> {
    registers: &'a mut PrimaryMap<Reg, Representation>,
    out: Vec<Instr>,
}

pub fn add(function: &mut Function) {
    for block in function.blocks.values_mut() {
        let mut converter = Converter {
            registers: &mut function.registers,
            out: Vec::with_capacity(block.instrs.len()),
        };
        for instr in block.instrs.drain(..) {
            converter.instruction(instr);
        }
        block.instrs = converter.out;
    }
    unbox_params(function);
}

/// Arguments are always passed boxed.
fn unbox_params(function: &mut Function) {
    let entry = &mut function.blocks[BlockId::ENTRY].instrs;
    // The opening poll must stay first, where it also serves to resume the function.
    let start =
        usize::from(matches!(entry[0].kind, Kind::Poll { .. }) && entry[0].landing().is_none());
    for param in &mut function.params {
        if function.registers[*param] == RawFlonum {
            let raw = std::mem::replace(param, function.registers.push(Boxed));
            entry.insert(start, conversion(RawFlonum, raw, *param, entry[0].place));
        }
    }
}

fn conversion(wanted: Representation, dest: Reg, source: Reg, place: Place) -> Instr {
    let kind = match wanted {
        Boxed => Kind::Box,
        RawFlonum => Kind::Unbox,
        Representation::RawWord => unreachable!("only instructions on words take words"),
    };
    let mut instr = Instr::new(Some(dest), kind, vec![Operand::Reg(source)], place);
    instr.types[0] = FLONUM;
    instr
}

impl Converter<'_> {
    fn instruction(&mut self, mut instr: Instr) {
        if instr.kind == Kind::Move
            && let Some(dest) = instr.dest
            && let Some(source) = instr.args[0].reg()
            && self.registers[dest] != self.registers[source]
        {
            return self
                .out
                .push(conversion(self.registers[dest], dest, source, instr.place));
        }
        if let Some(wanted) = instr.operand_form().representation() {
            for arg in &mut instr.args {
                *arg = self.operand(*arg, wanted, instr.place);
            }
        }
        let after = self.result(&mut instr);
        self.out.push(instr);
        self.out.extend(after);
    }

    fn operand(&mut self, operand: Operand, wanted: Representation, place: Place) -> Operand {
        match operand {
            Operand::Reg(reg) if self.registers[reg] != wanted => {
                let converted = self.registers.push(wanted);
                self.out.push(conversion(wanted, converted, reg, place));
                Operand::Reg(converted)
            }
            _ => operand,
        }
    }

    /// Sends the result to a register of its own kind, and gives the conversion that must follow.
    fn result(&mut self, instr: &mut Instr) -> Option<Instr> {
        let dest = instr.dest?;
        let given = instr.result_form().representation()?;
        if given == self.registers[dest] {
            return None;
        }
        let result = self.registers.push(given);
        instr.dest = Some(result);
        Some(conversion(self.registers[dest], dest, result, instr.place))
    }
}
