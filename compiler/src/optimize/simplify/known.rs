//! Rewrites calls of standard procedures that inlining alone cannot improve. The operands are still
//! all evaluated first, in order, and all checked.
//!
//! ```text
//! (+ a b (f))        =>    (let ((t (f))) (+ (+ a b) t))
//! (memq x '(a b))    =>    (cond ((eq? x 'a) '(a b)) ((eq? x 'b) '(b)) (else #f))
//! ```

use super::Simplifier;
use crate::ir::{Const, Expr, GlobalId, GlobalKind, Place, Stmt};
use crate::primitives::Prim;
use crate::primitives::inline::*;
use crate::types;

/// Longer calls and lists are left to the procedure.
const MAX_UNROLLED: usize = 24;

#[derive(Clone, Copy)]
pub enum Known {
    FoldLeft,
    FoldRight,
    Comparison,
    Vector,
    Values,
    CallWithValues,
    Equal,
    Member(Prim),
}

impl Simplifier<'_> {
    fn known(&mut self, global: GlobalId) -> Option<Known> {
        if let Some(&known) = self.known.get(&global) {
            return known;
        }
        let info = self.tables.global(global);
        let name = self.tables.name(info.name).to_owned();
        let known = match name.as_str() {
            _ if info.kind != GlobalKind::Standard => None,
            "+" | "-" | "*" => Some(Known::FoldLeft),
            "append" => Some(Known::FoldRight),
            "=" | "<" | ">" | "<=" | ">=" => Some(Known::Comparison),
            "vector" => Some(Known::Vector),
            "values" => Some(Known::Values),
            "call-with-values" => Some(Known::CallWithValues),
            "equal?" => Some(Known::Equal),
            "memq" => Some(Known::Member(&IS_EQ)),
            "memv" => Some(Known::Member(&IS_EQV)),
            _ => None,
        };
        // Another library may use the name for something else.
        let known = known.filter(|_| {
            self.library.lookup(self.tables, &["scheme", "base"], &name) == Some(global)
        });
        self.known.insert(global, known);
        known
    }

    /// An unsimplified expression to replace the call; if there is one, it has taken the arguments.
    pub(super) fn rewrite_known(
        &mut self,
        global: GlobalId,
        args: &mut Vec<Expr>,
        place: Place,
    ) -> Option<Expr> {
        let binary = |a, b| Expr::Call(Box::new(Expr::Global(global, place)), vec![a, b], place);
        let prim =
            |prim: Prim, args: &mut Vec<Expr>| Some(Expr::Prim(prim, std::mem::take(args), place));
        let mut stmts = Vec::new();
        let result = match (self.known(global)?, args.len()) {
            (Known::FoldLeft, 3..=MAX_UNROLLED) => self
                .name_values(args, 1, &mut stmts)
                .into_iter()
                .reduce(binary)?,
            (Known::FoldRight, 3..=MAX_UNROLLED) => {
                args.drain(..).rev().reduce(|b, a| binary(a, b))?
            }
            (Known::Comparison, 3..=MAX_UNROLLED) => {
                let values = self.name_values(args, 4, &mut stmts);
                let tests = values
                    .windows(2)
                    .map(|pair| binary(pair[0].clone(), pair[1].clone()));
                tests.reduce(|earlier, test| {
                    let only_checks =
                        Expr::block(vec![Stmt::Effect(test.clone())], Expr::boolean(false));
                    Expr::branch(earlier, test, only_checks)
                })?
            }
            (Known::Vector, ..=256) => prim(&MAKE_VECTOR, args)?,
            (Known::Values, 1) => args.pop()?,
            (Known::Values, ..=256) => prim(&MAKE_VALUES, args)?,
            (Known::CallWithValues, 2) => {
                let [producer, consumer] = self.name_values(args, 1, &mut stmts).try_into().ok()?;
                Expr::Prim(
                    &APPLY_VALUES,
                    vec![consumer, Expr::Call(Box::new(producer), Vec::new(), place)],
                    place,
                )
            }
            (Known::Equal, 2)
                if args
                    .iter()
                    .any(|arg| self.type_of(arg).within(types::IMMEDIATE | types::NUMBER)) =>
            {
                prim(&IS_EQV, args)?
            }
            (Known::Member(test), 2) => self.unroll_member(test, args, place, &mut stmts)?,
            _ => return None,
        };
        Some(Expr::block(stmts, result))
    }

    fn name_values(
        &mut self,
        args: &mut Vec<Expr>,
        references: u32,
        stmts: &mut Vec<Stmt>,
    ) -> Vec<Expr> {
        args.drain(..)
            .map(|arg| self.name_value(arg, references, stmts))
            .collect()
    }

    fn unroll_member(
        &mut self,
        test: Prim,
        args: &mut Vec<Expr>,
        place: Place,
        stmts: &mut Vec<Stmt>,
    ) -> Option<Expr> {
        args[1] = self.resolve(args[1].take());
        let Expr::Const(mut list) = args[1] else {
            return None;
        };
        if self.tables.list_items(list, MAX_UNROLLED).1 != Const::Null {
            return None;
        }
        let key = self.name_value(args.swap_remove(0), MAX_UNROLLED as u32, stmts);
        let mut arms = Vec::new();
        while let Some((item, rest)) = self.tables.pair(list) {
            arms.push((
                Expr::Prim(test, vec![key.clone(), Expr::Const(item)], place),
                Expr::Const(list),
            ));
            list = rest;
        }
        Some(Expr::If(arms, Box::new(Expr::boolean(false))))
    }
}
