//! Emits tests, as branches or as booleans.

use schwa_runtime::layout::{FALSE, TRUE};

use super::code::{Label, Odds, half_word, word};
use super::function::Writer;
use super::type_tests;
use crate::flow::{Instr, Operand};
use crate::ir::Const;
use crate::primitives::{Comparison, Op};
use crate::target::Mode;
use crate::types::{self, Type};

impl Writer<'_, '_, '_> {
    /// Pushes whether the value's being of a wanted type is `truth`.
    pub fn type_condition(&mut self, value: Operand, wanted: Type, possible: Type, truth: bool) {
        let (probes, positive) = type_tests::plan(wanted, possible);
        if let [probe] = probes[..] {
            return probe.emit(self.push(value), truth == positive);
        }
        self.code.op().i32_const(0);
        for probe in probes {
            probe.emit(self.push(value), true);
            self.code.op().i32_or();
        }
        if truth != positive {
            self.code.op().i32_eqz();
        }
    }

    /// How many conditions must hold, in order, for a test that never calls the runtime.
    pub fn test_parts(&self, test: Op, instr: &Instr) -> usize {
        if test == Op::IsRecordOf && self.type_of(instr, 0) != types::RECORD {
            2
        } else {
            1
        }
    }

    /// Pushes whether a record is of the type. `ir/record_types.rs` has the layout.
    fn record_type_condition(&mut self, record: Operand, wanted: Operand) {
        self.push_low(record).i32_load(half_word(0));
        let Some(depth) = self.depth_if_extended(wanted) else {
            if let Operand::Const(record_type) = wanted {
                let address = self.unit.image.record_type(record_type);
                self.code.op().i32_const(address as i32).i32_eq();
            } else {
                self.push_low(wanted).i32_eq();
            }
            return;
        };
        let address = self.storage.address;
        let mut op = self.code.op();
        op.local_tee(address).local_get(address);
        op.i32_load(half_word(0)).i32_const(depth).i32_sub();
        op.i32_const(3).i32_shl().i32_add().i64_load(word(0));
        self.push(wanted).i64_eq();
        // A shorter type has no such element, and the word that was read is other static data.
        if depth > 1 {
            let mut op = self.code.get(address);
            op.i32_load(half_word(0)).i32_const(depth).i32_gt_u();
            op.i32_and();
        }
    }

    /// How many parents a record type has, if it has subtypes or later code may give it some.
    fn depth_if_extended(&self, record_type: Operand) -> Option<i32> {
        let Operand::Const(Const::Object(id)) = record_type else {
            return None;
        };
        let tables = self.unit.tables;
        let depth = tables.ancestors(id).len().checked_sub(1)?;
        let is_live = self.unit.settings.mode == Mode::Live;
        (is_live || tables.extended_types.contains(&id)).then_some(depth as i32)
    }

    /// Pushes whether that part of the test is `truth`.
    pub fn condition(&mut self, test: Op, instr: &Instr, part: usize, truth: bool) {
        let args = &instr.args[..];
        match test {
            Op::Is(wanted) => {
                return self.type_condition(args[0], wanted, self.type_of(instr, 0), truth);
            }
            Op::IsRecordOf if part + 1 < self.test_parts(test, instr) => {
                return self.type_condition(args[0], types::RECORD, self.type_of(instr, 0), truth);
            }
            Op::IsRecordOf => self.record_type_condition(args[0], args[1]),
            Op::FlonumCompare(comparison) => {
                args.iter().for_each(|&arg| self.push_flonum(arg));
                self.compare_flonums(comparison);
            }
            _ => {
                self.push(args[0]);
                let mut op = self.push(args[1]);
                match test {
                    Op::IsIndex => op.i64_lt_u(),
                    Op::FixnumCompare(Comparison::Less) => op.i64_lt_s(),
                    Op::FixnumCompare(Comparison::LessOrEqual) => op.i64_le_s(),
                    Op::FixnumCompare(Comparison::Greater) => op.i64_gt_s(),
                    Op::FixnumCompare(Comparison::GreaterOrEqual) => op.i64_ge_s(),
                    _ => op.i64_eq(),
                };
            }
        }
        if !truth {
            self.code.op().i32_eqz();
        }
    }

    /// Compares the operands that have been pushed.
    pub fn compare_flonums(&mut self, comparison: Comparison) {
        let mut op = self.code.op();
        match comparison {
            Comparison::Equal => op.f64_eq(),
            Comparison::Less => op.f64_lt(),
            Comparison::LessOrEqual => op.f64_le(),
            Comparison::Greater => op.f64_gt(),
            Comparison::GreaterOrEqual => op.f64_ge(),
        };
    }

    /// Jumps to the label if the test is `truth`.
    pub fn branch(&mut self, test: Op, instr: &Instr, truth: bool, label: Label, odds: Odds) {
        match test {
            Op::GenericCompare(comparison) => {
                self.generic_comparison(comparison, instr, truth, label)
            }
            Op::Eqv => self.eqv(instr, truth, label),
            Op::Is(wanted)
                if let (probes, positive) = type_tests::plan(wanted, self.type_of(instr, 0))
                    && probes.len() > 1 =>
            {
                let skip = self.code.block();
                for probe in probes {
                    probe.emit(self.push(instr.args[0]), true);
                    self.code
                        .br_if(if truth == positive { label } else { skip }, Odds::Unknown);
                }
                if truth != positive {
                    self.code.br(label);
                }
                self.code.end();
            }
            _ if self.test_parts(test, instr) == 2 => {
                let skip = self.code.block();
                self.condition(test, instr, 0, false);
                self.code
                    .br_if(if truth { skip } else { label }, Odds::Unknown);
                self.condition(test, instr, 1, truth);
                self.code.br_if(label, odds);
                self.code.end();
            }
            _ => {
                self.condition(test, instr, 0, truth);
                self.code.br_if(label, odds);
            }
        }
    }

    fn eqv(&mut self, instr: &Instr, truth: bool, label: Label) {
        let skip = self.code.block();
        let (same, different) = if truth { (label, skip) } else { (skip, label) };
        self.condition(Op::Eq, instr, 0, true);
        self.code.br_if(same, Odds::Unknown);
        self.type_condition(
            instr.args[0],
            types::EQV_BEYOND_EQ,
            self.type_of(instr, 0),
            false,
        );
        self.code.br_if(different, Odds::Likely);
        instr.args.iter().for_each(|&arg| _ = self.push(arg));
        self.call_runtime("number_eqv", instr);
        self.code
            .op()
            .i64_const(if truth { TRUE } else { FALSE })
            .i64_eq();
        self.code.br_if(label, Odds::Unknown);
        self.code.end();
    }

    pub fn test_value(&mut self, test: Op, instr: &Instr) {
        if !matches!(test, Op::GenericCompare(_) | Op::Eqv | Op::IsRecordOf) {
            self.condition(test, instr, 0, true);
            self.code.op().i64_extend_i32_u().i64_const(FALSE).i64_add();
            return self.set(instr.dest);
        }
        let done = self.code.block();
        let no = self.code.block();
        self.branch(test, instr, false, no, Odds::Unknown);
        self.code.op().i64_const(TRUE);
        self.set(instr.dest);
        self.code.br(done);
        self.code.end();
        self.code.op().i64_const(FALSE);
        self.set(instr.dest);
        self.code.end();
    }
}
