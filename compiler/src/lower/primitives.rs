//! Lowers primitives to guards and unchecked operations.

use std::rc::Rc;

use schwa_runtime::layout::Phrasing;

use super::builder::Builder;
use super::variables::{MAX_INLINE_SLOTS, early_use};
use crate::flow::{Cell, Failure, Instr, Kind, Operand, Row, Who};
use crate::ir::{Const, Expr, Object, Place};
use crate::primitives::{Arithmetic, FixnumOp, Op, Prim, Sequence};
use crate::types;

impl<'a> Builder<'a, '_> {
    /// Evaluates the arguments and checks them against the primitive's signature.
    pub fn checked_arguments(
        &mut self,
        prim: Prim,
        args: &'a [Expr],
        place: Place,
    ) -> Vec<Operand> {
        let values = self.values(args);
        self.set_place(place);
        for (&wanted, &value) in prim.params.iter().zip(&values) {
            if prim.checked && wanted != types::ANY {
                let message = format!("expected {}", wanted.describe());
                self.guard(
                    Op::Is(wanted),
                    vec![value, value],
                    Some(prim.public_name()),
                    message,
                    Phrasing::Mismatch,
                );
            }
        }
        values
    }

    pub fn primitive(&mut self, prim: Prim, args: &'a [Expr], place: Place) -> Operand {
        if prim.op == Op::Known {
            return Operand::Const(Const::Boolean(false));
        }
        let mut args = self.checked_arguments(prim, args, place);
        let who = Some(prim.public_name());
        if args.len() > MAX_INLINE_SLOTS {
            self.unit.refuse(
                format!("a record can have at most {MAX_INLINE_SLOTS} fields"),
                place,
            );
        }
        match prim.op {
            Op::Runtime => return self.compute(Kind::Runtime(Row(prim)), args),
            Op::Ref(_) | Op::Set(_) if prim.checked => {
                let length = self.compute(Kind::Op(Op::Length), vec![args[0]]);
                self.guard(
                    Op::IsIndex,
                    vec![args[1], length, args[1], args[0]],
                    who,
                    "index out of range".into(),
                    Phrasing::Index,
                );
                if prim.op == Op::Set(Sequence::Bytevector) {
                    self.guard(
                        Op::IsIndex,
                        vec![args[2], Operand::fixnum(256), args[2]],
                        who,
                        "expected a byte".into(),
                        Phrasing::Mismatch,
                    );
                }
            }
            Op::Fixnum(op) if prim.checked => return self.checked_fixnum(op, args, who),
            Op::MakeRecord => {
                for (index, &value) in args[1..].iter().enumerate() {
                    if let Some(cell) = self.field_cell(args[0], index as u32) {
                        self.perform(Kind::Publish(cell), vec![value]);
                    }
                }
            }
            Op::MakeForwarder => {
                let forwarder = self.unit.forwarder();
                return self.compute(Kind::MakeClosure(Some(forwarder)), args);
            }
            Op::RecordRef | Op::RecordSet => return self.record_field(&args),
            Op::Checked => return args[0],
            Op::Defined => {
                let message = early_use(&self.text(args[1]).unwrap_or_default());
                self.guard(
                    Op::Is(!types::UNBOUND),
                    vec![args[0]],
                    None,
                    message,
                    Phrasing::Detail,
                );
                return args[0];
            }
            Op::Fail(phrasing) => {
                let irritants = args.split_off(2).into_iter().take(2).collect();
                let who = match args[0] {
                    Operand::Const(Const::Boolean(true)) => Who::FirstIrritant,
                    name => self.text(name).as_deref().into(),
                };
                let message = self.text(args[1]).unwrap_or_default();
                self.fail(who, message, phrasing, irritants);
                return Operand::VOID;
            }
            Op::Raise => {
                self.exit(Kind::Fail(Rc::new(Failure::Raise)), args, &[]);
                return Operand::VOID;
            }
            _ => {}
        }
        self.operation(prim, args)
    }

    /// The guards, or for an unchecked primitive its caller, have proved the arguments' types.
    pub fn typed(&self, prim: Prim, kind: Kind, args: Vec<Operand>) -> Instr {
        let mut instr = Instr::new(None, kind, args, self.place);
        for (known, &param) in instr.types.iter_mut().zip(prim.params) {
            *known = param;
        }
        instr
    }

    fn operation(&mut self, prim: Prim, args: Vec<Operand>) -> Operand {
        let dest = (prim.result != types::VOID).then(|| self.function.new_register());
        self.push(Instr {
            dest,
            ..self.typed(prim, Kind::Op(prim.op), args)
        });
        dest.map_or(Operand::VOID, Operand::Reg)
    }

    fn checked_fixnum(&mut self, op: FixnumOp, args: Vec<Operand>, who: Option<&str>) -> Operand {
        let generic = match op {
            FixnumOp::Add => Arithmetic::Add,
            FixnumOp::Subtract => Arithmetic::Subtract,
            _ => Arithmetic::Multiply,
        };
        let result = self.compute(Kind::Op(Op::Generic(generic)), args);
        self.guard(
            Op::Is(types::FIXNUM),
            vec![result, result],
            who,
            "the result is not a fixnum".into(),
            Phrasing::Detail,
        );
        result
    }

    /// `[record, type, index, who]`, and then the new value for a store.
    fn record_field(&mut self, args: &[Operand]) -> Operand {
        let &[
            record,
            record_type,
            Operand::Const(Const::Fixnum(index)),
            who,
            ref stored @ ..,
        ] = args
        else {
            unreachable!("the expander gives a field's index as a constant")
        };
        let name = match record_type {
            Operand::Const(Const::Object(id))
                if let Object::Vector(items) = self.unit.tables.object(id) =>
            {
                items
                    .first()
                    .and_then(|&name| self.text(Operand::Const(name)))
            }
            _ => None,
        };
        let message = format!("expected a record of type {}", name.unwrap_or_default());
        self.guard(
            Op::IsRecordOf,
            vec![record, record_type, record],
            self.text(who).as_deref(),
            message,
            Phrasing::Mismatch,
        );
        let offset = 8 + 8 * index as u32;
        let cell = self.field_cell(record_type, index as u32);
        let &[value] = stored else {
            return self.read(Kind::Op(Op::Field(offset)), vec![record], cell);
        };
        if let Some(cell) = cell {
            self.perform(Kind::Publish(cell), vec![value]);
        }
        self.perform(Kind::Op(Op::SetField(offset)), vec![record, value]);
        Operand::VOID
    }

    /// Inference follows the fields of the program's own records; the runtime may write the library's.
    fn field_cell(&self, record_type: Operand, index: u32) -> Option<Cell> {
        let Operand::Const(Const::Object(id)) = record_type else {
            return None;
        };
        let tables = &self.unit.tables;
        (self.unit.sees_all_fields && tables.place(self.place).span.is_some())
            .then(|| Cell::Field(tables.slot_owner(id, index), index))
    }

    /// The text of a literal symbol or string.
    fn text(&self, operand: Operand) -> Option<String> {
        let tables = &self.unit.tables;
        match operand {
            Operand::Const(Const::Symbol(symbol)) => Some(tables.name(symbol).into()),
            Operand::Const(Const::Object(id)) if let Object::String(text) = tables.object(id) => {
                Some(text.clone())
            }
            _ => None,
        }
    }
}
