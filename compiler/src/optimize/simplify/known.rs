//! Rewrites calls of standard procedures that inlining alone cannot improve. The operands are still
//! all evaluated first, in order, and all checked.
//!
//! ```text
//! (+ a b (f))        =>    (let ((t (f))) (+ (+ a b) t))
//! (memq x '(a b))    =>    (cond ((eq? x 'a) '(a b)) ((eq? x 'b) '(b)) (else #f))
//! ```

use super::Simplifier;
use crate::ir::{Const, Expr, GlobalId, GlobalKind, Object, Place, Stmt};
use crate::primitives::inline::*;
use crate::primitives::{Op, Prim};
use crate::types;

/// Longer calls and lists are left to the procedure.
const MAX_UNROLLED: usize = 24;

#[derive(Clone, Copy)]
pub enum Known {
    FoldLeft,
    FoldRight,
    Apply,
    Comparison,
    List,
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
            "apply" => Some(Known::Apply),
            "append" => Some(Known::FoldRight),
            "=" | "<" | ">" | "<=" | ">=" => Some(Known::Comparison),
            "char=?" | "char<?" | "char>?" | "char<=?" | "char>=?" => Some(Known::Comparison),
            "list" => Some(Known::List),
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
            (Known::Apply, 2..) => self.spread(global, args, place, &mut stmts)?,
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

    /// A plain call for an `apply` whose list is written out.
    fn spread(
        &mut self,
        apply: GlobalId,
        args: &mut Vec<Expr>,
        place: Place,
        stmts: &mut Vec<Stmt>,
    ) -> Option<Expr> {
        let items = self.take_items(args.last_mut()?, MAX_UNROLLED)?;
        args.pop();
        args.extend(items);
        let operator = self.name_value(args.remove(0), 3, stmts);
        let operands = self.name_values(args, 1, stmts);
        let name = self.tables.global(apply).name;
        let message = self
            .tables
            .new_object(Object::String("expected a procedure".into()));
        let complaint = vec![
            Expr::Const(Const::Symbol(name)),
            Expr::Const(message),
            operator.clone(),
        ];
        Some(Expr::branch(
            Expr::Prim(&IS_PROCEDURE, vec![operator.clone()], place),
            Expr::Call(Box::new(operator), operands, place),
            Expr::Prim(&MISMATCH, complaint, place),
        ))
    }

    /// The elements of a short list that is a literal, or a call of `list`, or pairs that are made here.
    fn take_items(&mut self, list: &mut Expr, most: usize) -> Option<Vec<Expr>> {
        match list {
            Expr::Const(constant) => {
                let (items, end) = self.tables.list_items(*constant, most);
                (end == Const::Null).then(|| items.into_iter().map(Expr::Const).collect())
            }
            Expr::Call(operator, items, _) if let Expr::Global(global, _) = **operator => {
                let is_list = matches!(self.known(global), Some(Known::List));
                (is_list && items.len() <= most).then(|| std::mem::take(items))
            }
            Expr::Prim(prim, args, _) if prim.op == Op::Cons => {
                let mut items = self.take_items(&mut args[1], most.checked_sub(1)?)?;
                items.insert(0, args[0].take());
                Some(items)
            }
            _ => None,
        }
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
