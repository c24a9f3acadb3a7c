//! Emits arithmetic. A generic operation tries fixnums and then flonums inline, and leaves all
//! other cases to the runtime.

use schwa_runtime::layout::{FIXNUM_MAX, FIXNUM_MIN, boolean};

use super::code::{Label, Odds};
use super::function::Writer;
use super::type_tests::Probe;
use crate::flow::{Function, Instr, Kind, Operand};
use crate::ir::Const;
use crate::primitives::{Arithmetic, Comparison, FixnumOp, FlonumOp, Op};
use crate::types::{FIXNUM, FLONUM, Type};

/// Whether there is a sign that the function's generic arithmetic will meet flonums.
pub fn mentions_flonums(function: &Function) -> bool {
    function
        .registers
        .keys()
        .any(|reg| function.holds_flonum(reg))
        || function
            .instrs()
            .any(|instr| instr.args.iter().any(Operand::is_flonum))
}

/// Which inline paths a generic operation gets.
struct Paths {
    types: [Type; 2],
    fixnum: bool,
    flonum: bool,
    /// That the fixnum path does not apply.
    not_fixnums: Odds,
}

impl Writer<'_, '_, '_> {
    pub fn fixnum_arithmetic(&mut self, op: FixnumOp, args: &[Operand]) {
        self.push(args[0]);
        let mut sink = self.push(args[1]);
        match op {
            FixnumOp::Add => sink.i64_add(),
            FixnumOp::Subtract => sink.i64_sub(),
            FixnumOp::Multiply => sink.i64_mul(),
            FixnumOp::Quotient => sink.i64_div_s(),
            FixnumOp::Remainder => sink.i64_rem_s(),
            FixnumOp::And => sink.i64_and(),
            FixnumOp::Or => sink.i64_or(),
            FixnumOp::Xor => sink.i64_xor(),
            FixnumOp::ShiftLeft => sink.i64_shl(),
            FixnumOp::ShiftRight => sink.i64_shr_s(),
        };
    }

    /// Works on the operands that have been pushed.
    pub fn flonum_arithmetic(&mut self, op: FlonumOp) {
        let mut sink = self.code.op();
        match op {
            FlonumOp::Add => sink.f64_add(),
            FlonumOp::Subtract => sink.f64_sub(),
            FlonumOp::Multiply => sink.f64_mul(),
            FlonumOp::Divide => sink.f64_div(),
            FlonumOp::Negate => sink.f64_neg(),
            FlonumOp::Abs => sink.f64_abs(),
            FlonumOp::Sqrt => sink.f64_sqrt(),
            FlonumOp::Floor => sink.f64_floor(),
            FlonumOp::Ceiling => sink.f64_ceil(),
            FlonumOp::Truncate => sink.f64_trunc(),
            FlonumOp::Round => sink.f64_nearest(),
        };
    }

    fn paths(&self, instr: &Instr) -> Paths {
        let types = [0, 1].map(|index| self.type_of(instr, index));
        let op = match instr.kind {
            Kind::Op(Op::Generic(op)) => Some(op),
            _ => None,
        };
        let fixnum = types.iter().all(|types| types.overlaps(FIXNUM));
        let scales = matches!(op, Some(Arithmetic::Multiply | Arithmetic::Divide));
        // Adding or comparing a known integer is counting, and dividing by one may be by zero.
        let takes_fixnum = |index: usize| match instr.args[index] {
            _ if op == Some(Arithmetic::Divide) && index == 1 => {
                matches!(instr.args[1], Operand::Const(Const::Fixnum(n)) if n != 0)
            }
            _ => scales || !fixnum,
        };
        let converts = |index: usize| {
            types[index].overlaps(FLONUM) || (types[index] == FIXNUM && takes_fixnum(index))
        };
        let has_flonum_form = op.is_none_or(|op| op.on_flonums().is_some());
        let may_be_flonums = converts(0) && converts(1) && types != [FIXNUM; 2];
        let is_plausible = self.uses_flonums || self.unit.uses_flonums || !fixnum;
        let flonum =
            self.unit.settings.optimize && has_flonum_form && may_be_flonums && is_plausible;
        let expects_flonums = flonum && (self.uses_flonums || (scales && !types.contains(&FIXNUM)));
        Paths {
            types,
            fixnum,
            flonum,
            not_fixnums: if expects_flonums {
                Odds::Unknown
            } else {
                Odds::Unlikely
            },
        }
    }

    fn require(
        &mut self,
        value: Operand,
        wanted: Type,
        possible: Type,
        otherwise: Label,
        odds: Odds,
    ) {
        if !possible.within(wanted) {
            self.type_condition(value, wanted, possible, false);
            self.code.br_if(otherwise, odds);
        }
    }

    /// Pushes an operand of generic arithmetic that is known to be a fixnum, or has been found to be a flonum.
    pub fn push_as_double(&mut self, operand: Operand, types: Type) {
        if types == FIXNUM {
            self.push(operand).f64_convert_i64_s();
        } else if self.is_raw(operand) || operand.is_flonum() {
            self.push_flonum(operand);
        } else {
            self.push(operand);
            self.unbox_flonum();
        }
    }

    /// Emits the inline paths, each of which ends by leaving through `done`.
    fn inline_paths(
        &mut self,
        instr: &Instr,
        done: Label,
        on_fixnums: impl FnOnce(&mut Self, &Paths, Label),
        on_flonums: impl FnOnce(&mut Self),
    ) {
        let paths = self.paths(instr);
        if paths.fixnum {
            let otherwise = self.code.block();
            on_fixnums(self, &paths, otherwise);
            self.code.br(done);
            self.code.end();
        }
        if paths.flonum {
            let otherwise = self.code.block();
            for index in (0..2).filter(|&index| paths.types[index] != FIXNUM) {
                self.require(
                    instr.args[index],
                    FLONUM,
                    paths.types[index],
                    otherwise,
                    Odds::Unlikely,
                );
            }
            for (&arg, types) in instr.args.iter().zip(paths.types) {
                self.push_as_double(arg, types);
            }
            on_flonums(self);
            self.code.br(done);
            self.code.end();
        }
    }

    /// Calls the runtime and opens the `else` in which its result is the scratch value. The hint
    /// is backwards on purpose: it keeps that part, which rejoins the fast path, out of line.
    fn slow_path(&mut self, instr: &Instr, function: &'static str, who: &str, swapped: bool) {
        self.push_either(instr.args[usize::from(swapped)]);
        self.push_either(instr.args[usize::from(!swapped)]);
        self.call_runtime(function, instr);
        self.if_runtime_failed(instr, who, Odds::Likely);
        self.code.op().else_().local_get(self.storage.value);
    }

    pub fn generic_arithmetic(&mut self, op: Arithmetic, instr: &Instr) {
        let (function, who) = runtime_function(op);
        let done = self.code.block();
        self.inline_paths(
            instr,
            done,
            |this, paths, otherwise| this.try_fixnums(op, instr, otherwise, paths.not_fixnums),
            |this| {
                this.flonum_arithmetic(
                    op.on_flonums().expect("only these have a path for flonums"),
                );
                if !instr
                    .dest
                    .is_some_and(|dest| this.function.holds_flonum(dest))
                {
                    this.box_flonum();
                }
                this.set(instr.dest);
            },
        );
        self.slow_path(instr, function, who, false);
        self.set_either(instr.dest);
        self.code.br(done);
        self.code.end();
        self.code.op().unreachable();
        self.code.end();
    }

    /// Pops a number, leaves through `otherwise` unless it passes the probe, and pushes it again.
    fn require_result(&mut self, probe: Probe, otherwise: Label, odds: Odds) {
        self.code.op().local_tee(self.storage.value);
        probe.emit(self.code.op(), false);
        self.code.br_if(otherwise, odds);
        self.code.get(self.storage.value);
    }

    /// Sets the result, or leaves through `otherwise` if it or an operand is not a fixnum.
    pub fn try_fixnums(&mut self, op: Arithmetic, instr: &Instr, otherwise: Label, odds: Odds) {
        let types = [0, 1].map(|index| self.type_of(instr, index));
        match op.on_fixnums() {
            Some(op @ (FixnumOp::Add | FixnumOp::Subtract)) => {
                self.checked_sum(op, instr, types, otherwise, odds)
            }
            Some(FixnumOp::Multiply) => self.checked_product(instr, otherwise, odds),
            Some(op @ (FixnumOp::And | FixnumOp::Or | FixnumOp::Xor)) => {
                self.require_fixnums(instr, otherwise, odds);
                self.fixnum_arithmetic(op, &instr.args);
            }
            _ if op == Arithmetic::Shift => {
                self.require(instr.args[0], FIXNUM, types[0], otherwise, odds);
                self.checked_shift(instr.args[0], instr.args[1], otherwise, odds);
            }
            _ => {
                self.require(instr.args[0], FIXNUM, types[0], otherwise, odds);
                self.push(instr.args[0]);
                self.checked_division(op, instr.args[1], otherwise, odds);
            }
        }
        self.set_either(instr.dest);
    }

    /// With one fixnum operand, the result is a fixnum only if the other is too. So one check of
    /// the result covers that operand's type and the overflow.
    fn checked_sum(
        &mut self,
        op: FixnumOp,
        instr: &Instr,
        types: [Type; 2],
        otherwise: Label,
        odds: Odds,
    ) {
        let [a, b] = types;
        // As an integer, a flonum can be far below the fixnums. All other values are above them.
        let is_no_flonum = |types: Type| !types.overlaps(FLONUM);
        let has_fixnum = a == FIXNUM || b == FIXNUM;
        let cannot_cancel = op == FixnumOp::Add && (is_no_flonum(a) || is_no_flonum(b));
        if !has_fixnum && !cannot_cancel {
            let index = usize::from(is_no_flonum(b));
            self.require(instr.args[index], FIXNUM, types[index], otherwise, odds);
        }
        self.fixnum_arithmetic(op, &instr.args);
        let step = match (op, instr.args[0], instr.args[1]) {
            (FixnumOp::Add, Operand::Const(Const::Fixnum(step)), _) => Some((step, b)),
            (FixnumOp::Add, _, Operand::Const(Const::Fixnum(step))) => Some((step, a)),
            (_, _, Operand::Const(Const::Fixnum(step))) => Some((-step, a)),
            _ => None,
        };
        let probe = match step {
            Some((0.., other)) if is_no_flonum(other) => Probe::AtMost(FIXNUM_MAX),
            Some((..0, FIXNUM)) => Probe::AtLeast(FIXNUM_MIN),
            _ => Probe::Between(FIXNUM_MIN, FIXNUM_MAX),
        };
        self.require_result(probe, otherwise, odds);
    }

    /// A constant factor bounds the other one. Else the product is estimated, unless one test of each
    /// factor can show both that it is a fixnum and that it is small.
    fn checked_product(&mut self, instr: &Instr, otherwise: Label, odds: Odds) {
        if let [Operand::Const(Const::Fixnum(factor)), other]
        | [other, Operand::Const(Const::Fixnum(factor))] = instr.args[..]
        {
            let bound = FIXNUM_MAX / factor.abs().max(1);
            Probe::Between(-bound, bound).emit(self.push(other), false);
            self.code.br_if(otherwise, odds);
            return self.fixnum_arithmetic(FixnumOp::Multiply, &instr.args);
        }
        if (0..2).any(|index| self.type_of(instr, index) == FIXNUM) {
            self.require_fixnums(instr, otherwise, odds);
            self.require_product_within(FIXNUM_MAX, &instr.args, otherwise);
            return self.fixnum_arithmetic(FixnumOp::Multiply, &instr.args);
        }
        let fits = self.code.block();
        let large = self.code.block();
        for &arg in &instr.args {
            self.push(arg).i64_extend32_s();
            self.push(arg).i64_ne();
            self.code.br_if(large, odds);
        }
        self.code.br(fits);
        self.code.end();
        self.require_fixnums(instr, otherwise, Odds::Unknown);
        self.require_product_within(FIXNUM_MAX, &instr.args, otherwise);
        self.code.end();
        self.fixnum_arithmetic(FixnumOp::Multiply, &instr.args);
        self.require_result(Probe::Between(FIXNUM_MIN, FIXNUM_MAX), otherwise, odds);
    }

    fn require_fixnums(&mut self, instr: &Instr, otherwise: Label, odds: Odds) {
        for (index, &arg) in instr.args.iter().enumerate().take(instr.types.len()) {
            self.require(arg, FIXNUM, self.type_of(instr, index), otherwise, odds);
        }
    }

    /// Leaves through `otherwise` unless the product of two fixnums is at most this large. The
    /// estimate is exact up to 2^53.
    fn require_product_within(&mut self, bound: i64, args: &[Operand], otherwise: Label) {
        for &factor in &args[..2] {
            self.push(factor).f64_convert_i64_s();
        }
        self.code.op().f64_mul().f64_abs();
        self.code.op().f64_const((bound as f64).into()).f64_gt();
        self.code.br_if(otherwise, Odds::Unlikely);
    }

    fn checked_shift(&mut self, fixnum: Operand, count: Operand, otherwise: Label, odds: Odds) {
        match count.as_fixnum() {
            Some(count @ ..=0) => _ = self.push(fixnum).i64_const((-count).min(63)).i64_shr_s(),
            Some(count @ 1..48) => {
                let range = Probe::Between(FIXNUM_MIN >> count, FIXNUM_MAX >> count);
                range.emit(self.push(fixnum), false);
                self.code.br_if(otherwise, odds);
                self.push(fixnum).i64_const(count).i64_shl();
            }
            _ => {
                Probe::Between(-63, 63).emit(self.push(count), false);
                self.code.br_if(otherwise, odds);
                // Shift left by the count or by zero, and then right by the rest.
                let left = self.storage.second_value;
                self.push(count).i64_const(0);
                self.push(count)
                    .i64_const(0)
                    .i64_gt_s()
                    .select()
                    .local_set(left);
                self.push(fixnum)
                    .local_get(left)
                    .i64_shl()
                    .local_get(left)
                    .i64_shr_s();
                self.push(fixnum).i64_ne();
                self.code.br_if(otherwise, odds);
                self.push(fixnum).local_get(left).i64_shl().local_get(left);
                self.push(count).i64_sub().i64_shr_s();
                self.require_result(Probe::Between(FIXNUM_MIN, FIXNUM_MAX), otherwise, odds);
            }
        }
    }

    /// Pops a dividend.
    fn checked_division(&mut self, op: Arithmetic, divisor: Operand, otherwise: Label, odds: Odds) {
        let is_positive = matches!(divisor, Operand::Const(Const::Fixnum(1..)));
        if !is_positive {
            let dividend = self.storage.value;
            self.code.op().local_set(dividend);
            let fits = self.code.block();
            Probe::Between(1, FIXNUM_MAX).emit(self.push(divisor), true);
            self.code.br_if(fits, Odds::Likely);
            Probe::Between(FIXNUM_MIN, -1).emit(self.push(divisor), false);
            self.code.br_if(otherwise, odds);
            if matches!(op, Arithmetic::Quotient | Arithmetic::Divide) {
                // The one dividend whose negation is no fixnum.
                self.code.get(dividend).i64_const(FIXNUM_MIN).i64_eq();
                self.code.br_if(otherwise, odds);
            }
            self.code.end();
            self.code.get(dividend);
        }
        match (op, divisor) {
            (Arithmetic::Divide, _) => {
                let dividend = self.storage.value;
                self.code.op().local_tee(dividend);
                self.push(divisor).i64_rem_s().i64_const(0).i64_ne();
                self.code.br_if(otherwise, odds);
                self.code.get(dividend);
                self.push(divisor).i64_div_s();
            }
            (Arithmetic::Quotient, _) => _ = self.push(divisor).i64_div_s(),
            (Arithmetic::Modulo, Operand::Const(Const::Fixnum(power @ 1..)))
                if power.count_ones() == 1 =>
            {
                self.code.op().i64_const(power - 1).i64_and();
            }
            (Arithmetic::Modulo, _) if !is_positive => {
                // Add the divisor to a remainder of the other sign.
                let remainder = self.storage.value;
                self.push(divisor).i64_rem_s().local_set(remainder);
                let done = self.code.block();
                self.push(divisor)
                    .local_get(remainder)
                    .i64_xor()
                    .i64_const(0)
                    .i64_ge_s();
                self.code.br_if(done, Odds::Likely);
                self.push(divisor)
                    .local_get(remainder)
                    .i64_add()
                    .i64_const(0);
                self.code
                    .get(remainder)
                    .i64_const(0)
                    .i64_ne()
                    .select()
                    .local_set(remainder);
                self.code.end();
                self.code.get(remainder);
            }
            (Arithmetic::Modulo, _) => {
                // Add the divisor to a negative remainder.
                let remainder = self.storage.value;
                self.push(divisor)
                    .i64_rem_s()
                    .local_tee(remainder)
                    .local_get(remainder)
                    .i64_const(63)
                    .i64_shr_s();
                self.push(divisor).i64_and().i64_add();
            }
            _ => _ = self.push(divisor).i64_rem_s(),
        }
    }

    pub fn divide_product(&mut self, division: Arithmetic, instr: &Instr) {
        let args = &instr.args[..];
        let done = self.code.block();
        let otherwise = self.code.block();
        self.require_fixnums(instr, otherwise, Odds::Unlikely);
        // This leaves room for the addend, and for rounding in the estimate.
        self.require_product_within(1 << 62, args, otherwise);
        self.fixnum_arithmetic(FixnumOp::Multiply, args);
        self.push(args[2]).i64_add();
        self.checked_division(division, args[3], otherwise, Odds::Unlikely);
        if division == Arithmetic::Quotient {
            self.require_result(
                Probe::Between(FIXNUM_MIN, FIXNUM_MAX),
                otherwise,
                Odds::Unlikely,
            );
        }
        self.set(instr.dest);
        self.code.br(done);
        self.code.end();
        self.push(args[0]);
        for (op, &operand) in [Arithmetic::Multiply, Arithmetic::Add, division]
            .into_iter()
            .zip(&args[1..])
        {
            // The zero stands for no addend; adding it would lose the sign of -0.0.
            if (op, operand) != (Arithmetic::Add, Operand::fixnum(0)) {
                let (function, who) = runtime_function(op);
                self.push(operand);
                self.call_runtime(function, instr);
                self.if_runtime_failed(instr, who, Odds::Unlikely);
                self.code.end();
                self.code.go_cold();
                self.code.get(self.storage.value);
            }
        }
        self.set(instr.dest);
        self.code.end();
    }

    /// Jumps to the label if the comparison is `truth`.
    pub fn generic_comparison(
        &mut self,
        comparison: Comparison,
        instr: &Instr,
        truth: bool,
        label: Label,
    ) {
        let (function, who, swapped) = match comparison {
            Comparison::Equal => ("number_equal", "=", false),
            Comparison::Less => ("number_less", "<", false),
            Comparison::LessOrEqual => ("number_less_or_equal", "<=", false),
            Comparison::Greater => ("number_less", ">", true),
            Comparison::GreaterOrEqual => ("number_less_or_equal", ">=", true),
        };
        let done = self.code.block();
        self.inline_paths(
            instr,
            done,
            |this, paths, otherwise| {
                (0..2).for_each(|i| {
                    this.require(
                        instr.args[i],
                        FIXNUM,
                        paths.types[i],
                        otherwise,
                        paths.not_fixnums,
                    )
                });
                this.branch(
                    Op::FixnumCompare(comparison),
                    instr,
                    truth,
                    label,
                    Odds::Unknown,
                );
            },
            |this| {
                this.compare_flonums(comparison);
                if !truth {
                    this.code.op().i32_eqz();
                }
                this.code.br_if(label, Odds::Unknown);
            },
        );
        self.slow_path(instr, function, who, swapped);
        self.code.op().i64_const(boolean(truth)).i64_eq();
        self.code.br_if(label, Odds::Likely);
        self.code.br(done);
        self.code.end();
        self.code.op().unreachable();
        self.code.end();
    }
}

/// The runtime's function for the operation, and the name under which it fails.
fn runtime_function(op: Arithmetic) -> (&'static str, &'static str) {
    match op {
        Arithmetic::Add => ("number_add", "+"),
        Arithmetic::Subtract => ("number_subtract", "-"),
        Arithmetic::Multiply => ("number_multiply", "*"),
        Arithmetic::Divide => ("number_divide", "/"),
        Arithmetic::Quotient => ("number_quotient", "quotient"),
        Arithmetic::Remainder => ("number_remainder", "remainder"),
        Arithmetic::Modulo => ("number_modulo", "modulo"),
        Arithmetic::And => ("number_and", "bitwise-and"),
        Arithmetic::Or => ("number_ior", "bitwise-ior"),
        Arithmetic::Xor => ("number_xor", "bitwise-xor"),
        Arithmetic::Shift => ("number_shift", "arithmetic-shift"),
    }
}
