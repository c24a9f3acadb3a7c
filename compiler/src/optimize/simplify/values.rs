//! Passes multiple values straight to a receiver that is written out at the call.
//!
//! ```text
//! (call-with-values (lambda () (values a b))    =>    (let ((receive (lambda (x y) ...)))
//!                   (lambda (x y) ...))                 (receive a b))
//! ```

use super::Simplifier;
use crate::ir::{Const, Expr, Lambda, Object, Place, Stmt, Var};
use crate::primitives::inline::*;
use crate::primitives::{Op, Prim};

impl Simplifier<'_> {
    /// Simplified code for `(%apply-values consumer producer)`, both simplified. The consumer has
    /// one clause and no rest parameter; it becomes a local procedure that each way out of the
    /// producer calls, and so in the end a plain jump.
    pub(super) fn receive(
        &mut self,
        mut consumer: Lambda,
        mut producer: Expr,
        place: Place,
    ) -> Expr {
        let count = consumer.clauses[0].params.len();
        let is_direct = |tail: &Expr| matches!(tail, Expr::Prim(prim, args, _) if prim.op == Op::MakeValues && args.len() == count);
        let mut any_direct = false;
        producer.for_each_tail_mut(&mut |tail| any_direct |= is_direct(tail));
        if !any_direct {
            let clause = consumer.clauses.swap_remove(0);
            let (mut stmts, values) = self.unpack(producer, count, place);
            stmts.extend(
                clause
                    .params
                    .into_iter()
                    .zip(values)
                    .map(|(param, value)| Stmt::Bind(param, value)),
            );
            return Expr::block(stmts, clause.body);
        }
        let receiver = self.temporary(0);
        producer.for_each_tail_mut(&mut |tail| {
            let direct = is_direct(tail);
            let (stmts, values) = match tail.take() {
                Expr::Prim(_, values, _) if direct => (Vec::new(), values),
                other => self.unpack(other, count, place),
            };
            *tail = Expr::block(
                stmts,
                Expr::Call(Box::new(self.refer(receiver)), values, place),
            );
        });
        Expr::block(
            vec![Stmt::Bind(receiver, Expr::Lambda(Box::new(consumer)))],
            producer,
        )
    }

    fn refer(&mut self, var: Var) -> Expr {
        self.variable(var).uses += 1;
        Expr::Local(var)
    }

    /// Statements that check that `producer` gives `count` values, and expressions for those.
    fn unpack(&mut self, producer: Expr, count: usize, place: Place) -> (Vec<Stmt>, Vec<Expr>) {
        let prim = |prim: Prim, args| Expr::Prim(prim, args, place);
        let fixnum = |number: usize| Expr::Const(Const::Fixnum(number as i64));
        let result = self.temporary(0);
        let received = |this: &mut Self| {
            let length = prim(&RAW_LENGTH, vec![this.refer(result)]);
            Expr::branch(
                prim(&IS_VALUES, vec![this.refer(result)]),
                length,
                fixnum(1),
            )
        };
        let plural = if count == 1 { "" } else { "s" };
        let message = self.tables.new_object(Object::String(format!(
            "expected {count} value{plural}, but got"
        )));
        let failure = prim(
            &WRONG_COUNT,
            vec![Expr::boolean(false), Expr::Const(message), received(self)],
        );
        let is_values = prim(&IS_VALUES, vec![self.refer(result)]);
        let (matches, values) = if count == 1 {
            (prim(&NOT, vec![is_values]), vec![self.refer(result)])
        } else {
            let has_count = prim(
                &RAW_EQUAL,
                vec![prim(&RAW_LENGTH, vec![self.refer(result)]), fixnum(count)],
            );
            let values = (0..count)
                .map(|index| prim(&RAW_VECTOR_REF, vec![self.refer(result), fixnum(index)]));
            (
                Expr::branch(is_values, has_count, Expr::boolean(false)),
                values.collect(),
            )
        };
        (
            vec![
                Stmt::Bind(result, producer),
                Stmt::Effect(Expr::branch(matches, Expr::VOID, failure)),
            ],
            values,
        )
    }
}
