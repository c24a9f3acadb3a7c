//! Blocks that are entered with arguments.

use super::{BlockId, Function, Instr, Kind, Operand, Reg};
use crate::ir::Place;

#[derive(Clone)]
pub struct Label {
    pub block: BlockId,
    pub params: Vec<Reg>,
}

impl Label {
    /// The moves that assign the parameters all at once.
    pub fn entering(
        &self,
        function: &mut Function,
        mut values: Vec<Operand>,
        place: Place,
    ) -> Vec<Instr> {
        let moving = |dest, value| Instr::new(Some(dest), Kind::Move, vec![value], place);
        let mut instrs = Vec::new();
        for (index, value) in values.iter_mut().enumerate() {
            if value
                .reg()
                .is_some_and(|reg| self.params[..index].contains(&reg))
            {
                let copy = function.new_register();
                instrs.push(moving(copy, *value));
                *value = Operand::Reg(copy);
            }
        }
        for (&param, value) in self.params.iter().zip(values) {
            if value != Operand::Reg(param) {
                instrs.push(moving(param, value));
            }
        }
        instrs
    }
}
