//! Lowers expressions, each straight to where its value is wanted.

use super::builder::{Builder, Continuation};
use super::procedures::bound_procedures;
use crate::flow::{Kind, Operand};
use crate::ir::{Const, Expr, Stmt};
use crate::primitives::Op;
use crate::types;

impl<'a> Builder<'a, '_> {
    pub fn value(&mut self, expr: &'a Expr) -> Operand {
        match expr {
            Expr::Const(constant) => Operand::Const(*constant),
            Expr::Local(var) => self.local(*var),
            Expr::Global(global, place) => {
                self.set_place(*place);
                self.global(*global)
            }
            Expr::SetLocal(var, value) => {
                let value = self.value(value);
                self.set_local(*var, value);
                Operand::VOID
            }
            Expr::SetGlobal(global, value, place) => {
                let value = self.value(value);
                self.set_place(*place);
                self.set_global(*global, value);
                Operand::VOID
            }
            Expr::Lambda(lambda) => self.procedure(self.unit.procedures.of(lambda)),
            Expr::Block(stmts, result) => {
                self.stmts(stmts);
                self.value(result)
            }
            Expr::Prim(prim, args, place) if !matches!(prim.op, Op::Control(_)) => {
                self.primitive(prim, args, *place)
            }
            Expr::Call(..) | Expr::Prim(..) if !self.is_jump(expr) => self.call(expr, false),
            _ => {
                let result = self.function.new_register();
                let join = self.new_block();
                self.tail(expr, Continuation::Join(Some(result), join));
                self.current = Some(join);
                Operand::Reg(result)
            }
        }
    }

    pub fn effect(&mut self, expr: &'a Expr) {
        let join = self.new_block();
        self.tail(expr, Continuation::Join(None, join));
        self.current = Some(join);
    }

    /// Evaluates left to right. A variable's register is copied if a later operand could assign it.
    pub fn values(&mut self, exprs: impl IntoIterator<Item = &'a Expr>) -> Vec<Operand> {
        let exprs: Vec<_> = exprs.into_iter().collect();
        let last_complex = exprs.iter().rposition(|expr| !expr.is_atom()).unwrap_or(0);
        let value = |(index, expr)| {
            if index < last_complex {
                self.snapshot(expr)
            } else {
                self.value(expr)
            }
        };
        exprs.into_iter().enumerate().map(value).collect()
    }

    /// The value, in a register that no assignment will change.
    pub fn snapshot(&mut self, expr: &'a Expr) -> Operand {
        let value = self.value(expr);
        let mut result = expr;
        while let Expr::Block(_, inner) = result {
            result = inner;
        }
        match result {
            Expr::Local(var) if self.is_in_mutable_register(*var) => {
                self.compute(Kind::Move, vec![value])
            }
            Expr::Prim(prim, ..) if prim.op == Op::Defined => self.compute(Kind::Move, vec![value]),
            _ => value,
        }
    }

    fn stmts(&mut self, stmts: &'a [Stmt]) {
        for stmt in stmts {
            let group = bound_procedures(stmt, &self.unit.procedures.assigned);
            match stmt {
                _ if !group.is_empty() => self.bind_procedures(group.iter().map(|(var, _)| *var)),
                Stmt::Effect(value) => self.effect(value),
                Stmt::Bind(var, value) => {
                    let value = self.snapshot(value);
                    self.bind(*var, value);
                }
                Stmt::Fix(_) => {}
                Stmt::Letrec(..) => unreachable!("letrec is resolved before lowering"),
            }
        }
    }

    /// Lowers the expression and ends the block.
    pub fn tail(&mut self, expr: &'a Expr, continuation: Continuation) {
        match (expr, continuation) {
            (Expr::Block(stmts, result), _) => {
                self.stmts(stmts);
                self.tail(result, continuation);
            }
            (Expr::If(arms, otherwise), _) => {
                for (test, result) in arms {
                    let then = self.new_block();
                    let next = self.new_block();
                    self.tail(test, Continuation::Branch(then, next));
                    self.current = Some(then);
                    self.tail(result, continuation);
                    self.current = Some(next);
                }
                self.tail(otherwise, continuation);
            }
            (Expr::Call(operator, args, place), _) if self.is_jump(expr) => {
                self.jump_to_label(operator, args, *place, continuation);
            }
            (Expr::Prim(..), _) if let Some(clause) = self.escape_receiver(expr) => {
                self.escapes.insert(clause.params[0], continuation);
                self.tail(&clause.body, continuation);
            }
            (Expr::Call(operator, _, place), Continuation::Return)
                if !self.needs_frame(operator, *place) =>
            {
                _ = self.call(expr, true)
            }
            (Expr::Prim(prim, ..), Continuation::Return) if matches!(prim.op, Op::Control(_)) => {
                self.call(expr, true);
            }
            (Expr::Prim(prim, args, _), Continuation::Branch(then, otherwise))
                if prim.op == Op::Is(types::FALSE) =>
            {
                self.tail(&args[0], Continuation::Branch(otherwise, then));
            }
            (Expr::Prim(prim, args, place), Continuation::Branch(then, otherwise))
                if prim.op.is_test() =>
            {
                let args = self.checked_arguments(prim, args, *place);
                self.end_with(
                    self.typed(prim, Kind::Branch(prim.op), args),
                    &[then, otherwise],
                );
            }
            _ => {
                let value = self.value(expr);
                self.deliver(value, continuation);
            }
        }
    }

    fn deliver(&mut self, value: Operand, continuation: Continuation) {
        match (continuation, value) {
            (Continuation::Return, _) => self.exit(Kind::Return, vec![value], &[]),
            (Continuation::Join(result, join), _) => {
                if let Some(result) = result {
                    self.assign(result, value);
                }
                self.jump(join);
            }
            (Continuation::Branch(then, otherwise), Operand::Reg(_)) => {
                self.exit(
                    Kind::Branch(Op::Is(types::FALSE)),
                    vec![value],
                    &[otherwise, then],
                );
            }
            (Continuation::Branch(_, otherwise), Operand::Const(Const::Boolean(false))) => {
                self.jump(otherwise)
            }
            (Continuation::Branch(then, _), _) => self.jump(then),
        }
    }
}
