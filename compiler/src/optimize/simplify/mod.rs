//! Inlining, constant folding and dead-code removal in one walk.
//!
//! The walk is in the spirit of Waddell and Dybvig, "Fast and Effective Procedure Inlining". Each
//! expression is simplified for a context. A call is inlined by binding the parameters to the
//! arguments and simplifying that block. A procedure with one reference waits, unsimplified, until
//! the walk reaches that reference; others are simplified first and copied if small.
//!
//! ```text
//! (let ((scale (lambda (x k) (if (= k 1) x (* x k)))))    =>    (* y 4)
//!   (scale y (+ 2 2)))
//! ```

mod block;
mod branch;
mod call;
mod fold;
mod globals;
mod known;
mod values;

use std::rc::Rc;

use rustc_hash::FxHashMap;

pub use globals::Definition;

use super::Budget;
use super::round::Round;
use super::template::{Name, Template};
use crate::ir::{Const, Expr, GlobalId, Lambda, StandardLibrary, Tables, Var};
use crate::motion::Conduct;
use crate::types::{self, Type};

/// Procedures stop moving into each other at this depth, to spare the compiler's stack.
const MAX_NESTING: u32 = 40;
const MAX_INLINE_DEPTH: usize = 6;

/// What the surrounding code wants of an expression.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Context {
    Value,
    /// Only whether it is false.
    Test,
    Effect,
}

#[derive(Default)]
struct Variable {
    /// References in the input.
    references: u32,
    assigned: bool,
    /// References in the output; never an underestimate.
    uses: u32,
    binding: Binding,
}

#[derive(Default)]
enum Binding {
    #[default]
    Unknown,
    Typed(Type),
    /// An atom or constant global that stands in for the variable.
    Substitute(Expr),
    /// An unsimplified procedure, and where it was bound.
    Waiting(Box<Lambda>, Position),
    /// A waiting procedure that has to be bound after all. The end of its block simplifies it, so
    /// that a chain of them takes no recursion.
    Needed(Box<Lambda>),
    Procedure(Rc<Template>),
}

/// Where the walk is; set aside while another top-level definition is simplified.
#[derive(Clone, Copy, Default)]
struct Position {
    lambda_depth: u32,
    copies: Copies,
    /// How much has been inlined into the current procedure.
    growth: usize,
    in_loop: bool,
    /// How many steps of the current procedure so far may capture a continuation.
    captures: u32,
}

/// The procedures whose copies the code is within, outermost first.
#[derive(Clone, Copy, Default)]
struct Copies([Option<Name>; MAX_INLINE_DEPTH]);

impl Copies {
    fn is_empty(self) -> bool {
        self.0[0].is_none()
    }

    /// `None` if a copy would be too deep, or within a copy of the same procedure.
    fn and(mut self, name: Name) -> Option<Copies> {
        if self.0.contains(&Some(name)) {
            return None;
        }
        *self.0.iter_mut().find(|slot| slot.is_none())? = Some(name);
        Some(self)
    }
}

pub struct Simplifier<'a> {
    pub tables: &'a mut Tables,
    library: &'a mut dyn StandardLibrary,
    options: &'a super::Options<'a>,
    round: Round,
    budget: &'a mut Budget,
    globals: FxHashMap<GlobalId, Definition>,
    /// Procedures that may move to their only call.
    movable: rustc_hash::FxHashSet<GlobalId>,
    group_sizes: FxHashMap<GlobalId, usize>,
    variables: FxHashMap<Var, Variable>,
    known: FxHashMap<GlobalId, Option<known::Known>>,
    position: Position,
    /// How many definitions are being simplified for the sake of a caller.
    demand_depth: u32,
    /// How many bodies are being simplified within each other, other than as they were written.
    nesting: u32,
}

impl Simplifier<'_> {
    /// Simplifies a top-level expression.
    pub fn toplevel(&mut self, expr: Expr, context: Context) -> Expr {
        self.on_its_own(expr, context, false)
    }

    fn on_its_own(&mut self, expr: Expr, context: Context, in_loop: bool) -> Expr {
        if !self.options.enabled {
            return expr;
        }
        let outer = std::mem::replace(
            &mut self.position,
            Position {
                in_loop,
                ..Position::default()
            },
        );
        if self.round == Round::First {
            self.budget.earn(expr.size(usize::MAX));
        }
        self.count(&expr);
        let mut result = self.expr(expr, context);
        super::letrec::resolve(self.tables, &mut result);
        self.position = outer;
        result
    }

    fn variable(&mut self, var: Var) -> &mut Variable {
        self.variables.entry(var).or_default()
    }

    /// Adds the references in code that is about to be simplified.
    fn count(&mut self, expr: &Expr) {
        expr.walk(&mut |expr| match expr {
            Expr::Local(var) => self.variable(*var).references += 1,
            Expr::SetLocal(var, _) => self.variable(*var).assigned = true,
            _ => {}
        });
    }

    /// Forgets the references in simplified code that is being dropped.
    fn discard(&mut self, expr: &Expr) {
        expr.walk(&mut |expr| {
            if let Expr::Local(var) | Expr::SetLocal(var, _) = expr {
                self.variable(*var).uses -= 1;
            }
        });
    }

    fn temporary(&mut self, references: u32) -> Var {
        let var = self.tables.temporary("t");
        self.variable(var).references = references;
        var
    }

    fn expr(&mut self, expr: Expr, context: Context) -> Expr {
        match expr {
            Expr::Const(constant) => constant_for(constant, context),
            Expr::Local(var) => self.local(var, context),
            Expr::Global(global, place) => self.global(global, place, context),
            Expr::SetLocal(var, value) if self.variable(var).references == 0 => {
                let effect = self.expr(*value, Context::Effect);
                self.sequence(effect, constant_for(Const::Void, context))
            }
            Expr::SetLocal(var, value) => {
                self.variable(var).uses += 1;
                Expr::SetLocal(var, Box::new(self.expr(*value, Context::Value)))
            }
            Expr::SetGlobal(global, value, place) => {
                Expr::SetGlobal(global, Box::new(self.expr(*value, Context::Value)), place)
            }
            Expr::If(arms, otherwise) => self.branch(arms, *otherwise, context),
            Expr::Block(stmts, result) => self.block(stmts, *result, context),
            Expr::Lambda(_) if context != Context::Value => {
                constant_for(Const::Boolean(true), context)
            }
            Expr::Lambda(mut lambda) => {
                self.lambda(&mut lambda);
                Expr::Lambda(lambda)
            }
            Expr::Call(operator, args, place) => self.call(*operator, args, place, context),
            Expr::Prim(prim, args, place) => self.primitive(prim, args, place, context),
        }
    }

    fn exprs(&mut self, exprs: &mut [Expr]) {
        for expr in exprs {
            *expr = self.expr(expr.take(), Context::Value);
        }
    }

    fn lambda(&mut self, lambda: &mut Lambda) {
        let outer = self.position;
        for clause in &mut lambda.clauses {
            self.position = Position {
                lambda_depth: outer.lambda_depth + 1,
                growth: 0,
                ..outer
            };
            clause.body = self.expr(clause.body.take(), Context::Value);
        }
        self.position = outer;
    }

    fn local(&mut self, var: Var, context: Context) -> Expr {
        if context == Context::Effect {
            return Expr::VOID;
        }
        if context == Context::Test && !self.type_of(&Expr::Local(var)).overlaps(types::FALSE) {
            return Expr::boolean(true);
        }
        if let Binding::Substitute(substitute) = &self.variable(var).binding {
            let substitute = substitute.clone();
            return self.expr(substitute, context);
        }
        if let Some((mut lambda, bound_at)) = self.take_waiting(var) {
            if self.may_create_here(bound_at) && self.nesting < MAX_NESTING {
                let copies = std::mem::replace(&mut self.position.copies, bound_at.copies);
                self.nesting += 1;
                self.lambda(&mut lambda);
                self.nesting -= 1;
                self.position.copies = copies;
                return Expr::Lambda(lambda);
            }
            self.variable(var).binding = Binding::Needed(lambda);
        }
        self.variable(var).uses += 1;
        Expr::Local(var)
    }

    /// Whether a closure that the program makes at `bound_at` can be made here instead.
    fn may_create_here(&self, bound_at: Position) -> bool {
        // Within another procedure it would be made anew at each call.
        if bound_at.lambda_depth != self.position.lambda_depth {
            return false;
        }
        let may_return_twice = self.round != Round::Last { reentrant: false };
        let crosses_capture = may_return_twice && bound_at.captures != self.position.captures;
        Conduct::Creates.may_cross(if crosses_capture {
            Conduct::Captures
        } else {
            Conduct::Writes
        })
    }

    fn take_waiting(&mut self, var: Var) -> Option<(Box<Lambda>, Position)> {
        let binding = &mut self.variable(var).binding;
        match std::mem::take(binding) {
            Binding::Waiting(lambda, bound_at) => Some((lambda, bound_at)),
            other => {
                *binding = other;
                None
            }
        }
    }

    /// What is evident about the expression's value without following control flow.
    fn type_of(&self, expr: &Expr) -> Type {
        match expr {
            Expr::Const(constant) => self.tables.type_of(*constant),
            Expr::Local(var) => match self.variables.get(var).map(|variable| &variable.binding) {
                None | Some(Binding::Unknown) => types::ANY,
                Some(Binding::Typed(known)) => *known,
                Some(Binding::Substitute(substitute)) => self.type_of(substitute),
                Some(Binding::Waiting(..) | Binding::Needed(_) | Binding::Procedure(_)) => {
                    types::PROCEDURE
                }
            },
            Expr::Global(global, _) if self.is_procedure(*global) => types::PROCEDURE,
            Expr::Lambda(_) => types::PROCEDURE,
            Expr::Prim(prim, ..) if prim.result != types::NEVER => prim.result,
            Expr::Block(_, result) => self.type_of(result),
            Expr::SetLocal(..) | Expr::SetGlobal(..) => types::VOID,
            _ => types::ANY,
        }
    }
}

fn constant_for(constant: Const, context: Context) -> Expr {
    match context {
        Context::Value => Expr::Const(constant),
        Context::Test => Expr::boolean(constant != Const::Boolean(false)),
        Context::Effect => Expr::VOID,
    }
}
