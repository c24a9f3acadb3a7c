//! Simplifies bindings and sequences.

use std::rc::Rc;

use super::super::template::{self, Name, Template};
use super::{Binding, Context, Copies, Position, Simplifier};
use crate::ir::{Expr, Lambda, Stmt, Var};
use crate::motion::Conduct;
use crate::primitives::Prim;
use crate::primitives::inline::NOT;
use crate::types;

/// A statement of the output, or the spot for procedures that may yet move to their one call.
enum Slot {
    Stmt(Stmt),
    Waiting(Var),
    Group(Vec<(Var, Lambda)>, Vec<Var>),
}

impl Simplifier<'_> {
    pub(super) fn block(&mut self, stmts: Vec<Stmt>, result: Expr, context: Context) -> Expr {
        self.block_around_copy(stmts, result, None, context)
    }

    /// The result is an inlined body, within these copies; the statements bind the caller's arguments.
    pub(super) fn block_around_copy(
        &mut self,
        stmts: Vec<Stmt>,
        result: Expr,
        copies: Option<Copies>,
        context: Context,
    ) -> Expr {
        let is_copy = copies.is_some();
        let copies = copies.unwrap_or(self.position.copies);
        let mut slots = Vec::with_capacity(stmts.len());
        for stmt in stmts {
            match stmt {
                Stmt::Effect(value) => self.effect(value, &mut slots),
                Stmt::Bind(var, value) => self.bind(var, value, &mut slots),
                Stmt::Fix(group) => slots.push(self.group(group)),
                Stmt::Letrec(..) => unreachable!("letrec is resolved before simplifying"),
            }
        }
        let outer = std::mem::replace(&mut self.position.copies, copies);
        self.nesting += u32::from(is_copy);
        let result = self.expr(result, context);
        self.nesting -= u32::from(is_copy);
        self.position.copies = outer;
        let result = flatten(result, &mut slots);
        self.finish(slots, result)
    }

    /// Joins two simplified expressions.
    pub(super) fn sequence(&mut self, effect: Expr, result: Expr) -> Expr {
        let mut slots = Vec::new();
        self.keep_effects(effect, &mut slots);
        let result = flatten(result, &mut slots);
        self.finish(slots, result)
    }

    fn effect(&mut self, value: Expr, slots: &mut Vec<Slot>) {
        let value = self.expr(value, Context::Effect);
        self.keep_effects(value, slots);
    }

    /// Keeps what a simplified expression does, without its value.
    fn keep_effects(&mut self, value: Expr, slots: &mut Vec<Slot>) {
        match flatten(value, slots) {
            value @ (Expr::Const(_) | Expr::Local(_) | Expr::Lambda(_)) => self.discard(&value),
            Expr::Global(global, _) if self.is_procedure(global) => {}
            Expr::Prim(prim, args, _) if self.is_removable(prim, &args) => {
                args.into_iter()
                    .for_each(|arg| self.keep_effects(arg, slots));
            }
            value => slots.push(Slot::Stmt(Stmt::Effect(value))),
        }
    }

    fn is_removable(&self, prim: Prim, args: &[Expr]) -> bool {
        let types_hold = || {
            prim.params
                .iter()
                .zip(args)
                .all(|(&param, arg)| self.type_of(arg).within(param))
        };
        Conduct::of_primitive(prim).may_drop() && (!prim.checked || types_hold())
    }

    fn bind(&mut self, var: Var, value: Expr, slots: &mut Vec<Slot>) {
        let references = self.variable(var).references;
        let assigned = self.variable(var).assigned;
        if references == 0 {
            return self.effect(value, slots);
        }
        if references == 1 && !assigned {
            match value {
                Expr::Lambda(lambda) => {
                    self.variable(var).binding = Binding::Waiting(lambda, self.position);
                    return slots.push(Slot::Waiting(var));
                }
                // The one reference to a waiting procedure passes on to the new name.
                Expr::Local(other) if self.is_waiting(other) => {
                    self.variable(var).binding = Binding::Substitute(value);
                    return;
                }
                _ => {}
            }
        }
        let value = self.expr(value, Context::Value);
        let value = flatten(value, slots);
        if !assigned {
            let substitutes = match &value {
                Expr::Const(_) => true,
                Expr::Local(other) => !self.variable(*other).assigned,
                Expr::Global(global, _) => self.is_procedure(*global),
                _ => false,
            };
            if substitutes {
                self.discard(&value);
                self.variable(var).binding = Binding::Substitute(value);
                return;
            }
            self.variable(var).binding = match &value {
                Expr::Lambda(lambda) => self.procedure(var, lambda, false),
                _ => Binding::Typed(self.type_of(&value)),
            };
        }
        slots.push(Slot::Stmt(Stmt::Bind(var, value)));
    }

    fn is_waiting(&self, var: Var) -> bool {
        match self.variables.get(&var).map(|variable| &variable.binding) {
            Some(Binding::Substitute(Expr::Local(other))) => self.is_waiting(*other),
            binding => matches!(binding, Some(Binding::Waiting(..))),
        }
    }

    fn procedure(&mut self, var: Var, lambda: &Lambda, copy_loops: bool) -> Binding {
        Binding::Procedure(Rc::new(Template::new(
            self.tables,
            Name::Local(var),
            lambda,
            copy_loops,
        )))
    }

    fn group(&mut self, group: Vec<(Var, Lambda)>) -> Slot {
        let mut members = Vec::new();
        let mut waiting = Vec::new();
        for (var, lambda) in group {
            self.variable(var).binding = if self.variable(var).references == 1 {
                waiting.push(var);
                // No reference is at this depth, so it moves only by being inlined.
                Binding::Waiting(
                    Box::new(lambda),
                    Position {
                        lambda_depth: u32::MAX,
                        ..self.position
                    },
                )
            } else {
                members.push((var, lambda));
                Binding::Typed(types::PROCEDURE)
            };
        }
        // The small ones go first, so that the others can inline them.
        members.sort_by_cached_key(|(_, lambda)| lambda.size(200));
        let group_size = members.len() + waiting.len();
        for (var, lambda) in &mut members {
            let in_loop = std::mem::replace(&mut self.position.in_loop, true);
            self.lambda(lambda);
            self.position.in_loop = in_loop;
            if template::may_copy(lambda, group_size) {
                let variable = self.variable(*var);
                let has_several_callers = variable.references > variable.uses + 1;
                self.variable(*var).binding = self.procedure(*var, lambda, has_several_callers);
            }
        }
        Slot::Group(members, waiting)
    }

    /// The procedure, simplified, if it was waiting and did not move.
    fn take_needed(&mut self, var: Var) -> Option<Box<Lambda>> {
        let binding = &mut self.variable(var).binding;
        if !matches!(binding, Binding::Needed(_)) {
            return None;
        }
        let Binding::Needed(mut lambda) =
            std::mem::replace(binding, Binding::Typed(types::PROCEDURE))
        else {
            return None;
        };
        self.lambda(&mut lambda);
        Some(lambda)
    }

    /// Builds the block, last statement first, so that dropping one can free those before it.
    fn finish(&mut self, mut slots: Vec<Slot>, mut result: Expr) -> Expr {
        let mut reversed = Vec::with_capacity(slots.len());
        while let Some(slot) = slots.pop() {
            let stmt = match slot {
                Slot::Stmt(stmt) => stmt,
                Slot::Waiting(var) => match self.take_needed(var) {
                    Some(lambda) => Stmt::Bind(var, Expr::Lambda(lambda)),
                    None => continue,
                },
                Slot::Group(mut members, waiting) => {
                    // Simplifying one may make another needed.
                    loop {
                        let before = members.len();
                        for &var in waiting.iter().rev().chain(&waiting) {
                            members.extend(self.take_needed(var).map(|lambda| (var, *lambda)));
                        }
                        if members.len() == before {
                            break;
                        }
                    }
                    Stmt::Fix(members)
                }
            };
            match stmt {
                Stmt::Bind(var, value) if self.variable(var).uses == 0 => {
                    self.keep_effects(value, &mut slots)
                }
                Stmt::Bind(var, value)
                    if reversed.is_empty()
                        && self.variable(var).uses == 1
                        && let Some(spot) = first_evaluated(&mut result, var) =>
                {
                    self.variable(var).uses = 0;
                    *spot = value;
                }
                Stmt::Fix(group) if group.is_empty() => {}
                stmt => reversed.push(stmt),
            }
        }
        reversed.reverse();
        Expr::block(reversed, result)
    }
}

/// The reference to `var` if it is the block's result or first test, where its initializer can
/// stand instead: that keeps a call in tail position and a comparison next to its branch.
fn first_evaluated(expr: &mut Expr, var: Var) -> Option<&mut Expr> {
    match expr {
        Expr::Local(other) if *other == var => Some(expr),
        Expr::If(arms, _) => first_evaluated(&mut arms.first_mut()?.0, var),
        Expr::Prim(prim, args, _) if std::ptr::eq(*prim, &NOT) => {
            first_evaluated(&mut args[0], var)
        }
        _ => None,
    }
}

/// Moves a block's statements into the enclosing one and gives its result.
fn flatten(mut expr: Expr, slots: &mut Vec<Slot>) -> Expr {
    while let Expr::Block(stmts, result) = expr {
        slots.extend(stmts.into_iter().map(Slot::Stmt));
        expr = *result;
    }
    expr
}
