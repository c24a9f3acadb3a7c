//! Evaluates primitives whose result is evident.

use schwa_runtime::layout::is_fixnum;

use super::super::round::Round;
use super::{Context, Simplifier, constant_for};
use crate::ir::{Const, Expr, Object, Place};
use crate::motion::Conduct;
use crate::primitives::inline::IS_EQ;
use crate::primitives::{Arithmetic, Control, FixnumOp, Op, Prim, Sequence};
use crate::types;

impl Simplifier<'_> {
    pub(super) fn primitive(
        &mut self,
        mut prim: Prim,
        mut args: Vec<Expr>,
        place: Place,
        context: Context,
    ) -> Expr {
        let is_test = matches!(prim.op, Op::Is(types::FALSE) | Op::Known);
        for arg in &mut args {
            *arg = self.expr(
                arg.take(),
                if is_test {
                    Context::Test
                } else {
                    Context::Value
                },
            );
        }
        if Conduct::of_primitive(prim) == Conduct::Captures {
            self.position.captures += 1;
        }
        if prim.op == Op::Eqv
            && args
                .iter()
                .any(|arg| !self.type_of(arg).overlaps(types::EQV_BEYOND_EQ))
        {
            prim = &IS_EQ;
        }
        if prim.op == Op::Control(Control::CallWithValues)
            && matches!(&args[0], Expr::Lambda(lambda) if lambda.clauses.len() == 1 && lambda.clauses[0].rest.is_none())
            && let (Some(producer), Some(Expr::Lambda(consumer))) = (args.pop(), args.pop())
        {
            return self.receive(*consumer, producer, place);
        }
        if let Some(constant) = self.fold(prim, &args) {
            return args
                .into_iter()
                .rfold(constant_for(constant, context), |result, arg| {
                    self.sequence(arg, result)
                });
        }
        let call = Expr::Prim(prim, args, place);
        match context {
            Context::Effect => self.sequence(call, Expr::VOID),
            _ => call,
        }
    }

    fn fold(&mut self, prim: Prim, args: &[Expr]) -> Option<Const> {
        use Const::{Boolean, Fixnum, Flonum};
        match (prim.op, args) {
            (Op::Is(wanted), [value]) => {
                let actual = self.type_of(value);
                return (actual.within(wanted) || !actual.overlaps(wanted))
                    .then_some(Boolean(actual.overlaps(wanted)));
            }
            (Op::Generic(op), [Expr::Const(a), Expr::Const(b)])
                if let Some(a) = self.tables.integer(*a)
                    && let Some(b) = self.tables.integer(*b) =>
            {
                return Some(self.tables.new_integer(integers(op, a, b)?));
            }
            (Op::Known, [test]) => {
                return {
                    let is_final = self.round != Round::First;
                    let truth = self.truth(test).or(is_final.then_some(false));
                    truth.map(Boolean)
                };
            }
            (Op::Eq, [a, b]) if !self.type_of(a).overlaps(self.type_of(b)) => {
                return Some(Boolean(false));
            }
            _ => {}
        }
        let constant = |index: usize| match args.get(index) {
            Some(Expr::Const(constant)) => Some(*constant),
            _ => None,
        };
        let first = constant(0).filter(|&first| {
            prim.params
                .first()
                .is_some_and(|&p| self.tables.type_of(first).within(p))
        })?;
        let object = match first {
            Const::Object(id) => Some(self.tables.object(id)),
            _ => None,
        };
        Some(match (prim.op, first, constant(1)) {
            (Op::Eq, a, Some(b)) => Boolean(a == b),
            (Op::Payload, Const::Char(char), _) => Fixnum(char as i64),
            (Op::Field(0), ..) => self.tables.pair(first)?.0,
            (Op::Field(8), ..) => self.tables.pair(first)?.1,
            (Op::Length, ..) => Fixnum(match object? {
                Object::Vector(items) => items.len(),
                Object::String(text) => text.chars().count(),
                Object::Bytevector(bytes) => bytes.len(),
                _ => return None,
            } as i64),
            (Op::Ref(Sequence::Vector), _, Some(Fixnum(index)))
                if let Some(Object::Vector(items)) = object =>
            {
                *items.get(usize::try_from(index).ok()?)?
            }
            (Op::FixnumToFlonum, Fixnum(a), _) => Const::flonum(a as f64),
            (
                Op::GenericCompare(comparison) | Op::FixnumCompare(comparison),
                Fixnum(a),
                Some(Fixnum(b)),
            ) => Boolean(comparison.holds(a, b)),
            (Op::IsIndex, Fixnum(a), Some(Fixnum(b))) => Boolean((0..b).contains(&a)),
            (Op::Fixnum(op), Fixnum(a), Some(Fixnum(b))) => {
                Fixnum(fixnums(op, a, b).filter(|&n| is_fixnum(n))?)
            }
            (Op::Generic(op), Flonum(a), Some(Flonum(b))) => {
                Const::flonum(flonums(op, f64::from_bits(a), f64::from_bits(b))?)
            }
            _ => return None,
        })
    }
}

fn integers(op: Arithmetic, a: i128, b: i128) -> Option<i128> {
    match op {
        Arithmetic::Add => a.checked_add(b),
        Arithmetic::Subtract => a.checked_sub(b),
        Arithmetic::Multiply => a.checked_mul(b),
        Arithmetic::Divide => (a.checked_rem(b)? == 0).then(|| a / b),
        Arithmetic::Quotient => a.checked_div(b),
        Arithmetic::Remainder => a.checked_rem(b),
        Arithmetic::Modulo => a.checked_rem(b)?.checked_add(b)?.checked_rem(b),
        Arithmetic::And => Some(a & b),
        Arithmetic::Or => Some(a | b),
        Arithmetic::Xor => Some(a ^ b),
        Arithmetic::Shift if b < 0 => Some(a >> (-b).min(127)),
        Arithmetic::Shift => (b < 127).then(|| a.checked_mul(1 << b))?,
    }
}

fn fixnums(op: FixnumOp, a: i64, b: i64) -> Option<i64> {
    match op {
        FixnumOp::Add => Some(a + b),
        FixnumOp::Subtract => Some(a - b),
        FixnumOp::Multiply => a.checked_mul(b),
        FixnumOp::Quotient => a.checked_div(b),
        FixnumOp::Remainder => a.checked_rem(b),
        FixnumOp::And => Some(a & b),
        FixnumOp::Or => Some(a | b),
        FixnumOp::Xor => Some(a ^ b),
        FixnumOp::ShiftLeft => (0..48).contains(&b).then(|| a.checked_mul(1 << b))?,
        FixnumOp::ShiftRight => (0..64).contains(&b).then(|| a >> b),
    }
}

fn flonums(op: Arithmetic, a: f64, b: f64) -> Option<f64> {
    match op {
        Arithmetic::Add => Some(a + b),
        Arithmetic::Subtract => Some(a - b),
        Arithmetic::Multiply => Some(a * b),
        Arithmetic::Divide => Some(a / b),
        _ => None,
    }
}
