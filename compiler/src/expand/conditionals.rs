//! `if`, `cond`, `case`, `and`, `or`, `when` and `unless`. However long, they come out shallow.

use super::keywords::Keyword;
use super::pass::{Pass, Step};
use super::scope::Binding;
use crate::ir::{Expr, Stmt, Var};
use crate::primitives::inline::{IS_EQV, NOT};
use crate::syntax::Datum;

/// How many links of a chain may each add a level of nesting.
const SHORT_CHAIN: usize = 8;

/// A test and its consequent, with the variable through which that sees the test's value.
struct Arm {
    test: Expr,
    value: Option<Var>,
    then: Expr,
}

impl Pass<'_> {
    /// Follows the alternatives in a loop, since macros make long chains of them.
    #[inline(never)]
    pub fn if_chain(&mut self, mut form: Datum) -> Step<Expr> {
        let mut arms = Vec::with_capacity(1);
        loop {
            let ([test, then], rest) = self.operands(form, Keyword::If)?;
            if self.data.length(rest) > Some(1) {
                let message =
                    "this `if` has too many parts; group several expressions with `begin`";
                return self.misuse(form, Keyword::If, message);
            }
            arms.push((self.expression(test), self.expression(then)));
            let Some([alternative]) = self.data.exactly(rest) else {
                return Ok(Expr::If(arms, Box::new(Expr::VOID)));
            };
            match self.expand_head(alternative)? {
                (next, Some(Binding::Keyword(Keyword::If))) => form = next,
                (last, _) => return Ok(Expr::If(arms, Box::new(self.expression(last)))),
            }
        }
    }

    #[inline(never)]
    pub fn when(&mut self, form: Datum, keyword: Keyword) -> Step<Expr> {
        let ([test], body) = self.operands(form, keyword)?;
        let test = self.expression(test);
        let body = self.sequence(body);
        let (then, otherwise) = if keyword == Keyword::When {
            (body, Expr::VOID)
        } else {
            (Expr::VOID, body)
        };
        Ok(Expr::branch(test, then, otherwise))
    }

    #[inline(never)]
    pub fn and(&mut self, form: Datum) -> Step<Expr> {
        let ([], tests) = self.operands(form, Keyword::And)?;
        let mut tests = self.expressions(tests);
        let last = tests.pop().unwrap_or(Expr::boolean(true));
        if tests.len() <= SHORT_CHAIN {
            return Ok(tests.into_iter().rfold(last, |rest, test| {
                Expr::branch(test, rest, Expr::boolean(false))
            }));
        }
        let arm = |test| {
            (
                self.apply_primitive(&NOT, vec![test], form),
                Expr::boolean(false),
            )
        };
        Ok(Expr::If(
            tests.into_iter().map(arm).collect(),
            Box::new(last),
        ))
    }

    #[inline(never)]
    pub fn or(&mut self, form: Datum) -> Step<Expr> {
        let ([], tests) = self.operands(form, Keyword::Or)?;
        let mut tests = self.expressions(tests);
        let last = tests.pop().unwrap_or(Expr::boolean(false));
        Ok(self.first_true(tests, last))
    }

    /// A balanced tree when there are many tests.
    fn first_true(&mut self, mut tests: Vec<Expr>, last: Expr) -> Expr {
        if tests.len() > SHORT_CHAIN {
            let later = tests.split_off(tests.len() / 2);
            let middle = tests.pop().unwrap_or(Expr::boolean(false));
            let earlier = self.first_true(tests, middle);
            let later = self.first_true(later, last);
            return self.first_true(vec![earlier], later);
        }
        let arms = tests
            .into_iter()
            .map(|test| self.returning_arm(test))
            .collect();
        self.chain(arms, last)
    }

    /// An arm whose result is its test's value.
    fn returning_arm(&mut self, test: Expr) -> Arm {
        if matches!(test, Expr::Prim(primitive, ..) if primitive.result == crate::types::BOOLEAN) {
            return Arm {
                test,
                value: None,
                then: Expr::boolean(true),
            };
        }
        let value = self.tables.temporary("test");
        Arm {
            test,
            value: Some(value),
            then: Expr::Local(value),
        }
    }

    #[inline(never)]
    fn chain(&mut self, arms: Vec<Arm>, mut rest: Expr) -> Expr {
        if arms.iter().filter(|arm| arm.value.is_some()).count() > SHORT_CHAIN {
            return self.flat_chain(arms, rest);
        }
        // These are the arms before `rest`, last first.
        let mut pending = Vec::new();
        let join = |mut pending: Vec<(Expr, Expr)>, rest| {
            pending.reverse();
            if pending.is_empty() {
                rest
            } else {
                Expr::If(pending, Box::new(rest))
            }
        };
        for Arm { test, value, then } in arms.into_iter().rev() {
            let Some(value) = value else {
                pending.push((test, then));
                continue;
            };
            pending.push((Expr::Local(value), then));
            rest = Expr::block(
                vec![Stmt::Bind(value, test)],
                join(std::mem::take(&mut pending), rest),
            );
        }
        join(pending, rest)
    }

    /// Passes the tests' values through one assigned variable, so that no arm nests in another.
    fn flat_chain(&mut self, arms: Vec<Arm>, last: Expr) -> Expr {
        let shared = self.tables.temporary("test");
        let flatten = |Arm { test, value, then }| match value {
            None => (test, then),
            Some(value) => (
                Expr::block(
                    vec![Stmt::Effect(Expr::SetLocal(shared, Box::new(test)))],
                    Expr::Local(shared),
                ),
                Expr::block(vec![Stmt::Bind(value, Expr::Local(shared))], then),
            ),
        };
        let choice = Expr::If(arms.into_iter().map(flatten).collect(), Box::new(last));
        Expr::block(vec![Stmt::Bind(shared, Expr::boolean(false))], choice)
    }

    #[inline(never)]
    pub fn cond(&mut self, form: Datum) -> Step<Expr> {
        let ([], mut clauses) = self.operands(form, Keyword::Cond)?;
        let mut arms = Vec::new();
        let mut last = Expr::VOID;
        while let Some((clause, others)) = self.data.pair(clauses) {
            clauses = others;
            let (test, body) = self.clause(clause, others, Keyword::Cond)?;
            let Some(test) = test else {
                last = self.sequence(body);
                break;
            };
            let test = self.expression(test);
            arms.push(if self.data.is_null(body) {
                self.returning_arm(test)
            } else if let Some(receiver) = self.receiver(body, Keyword::Cond)? {
                let value = self.tables.temporary("test");
                Arm {
                    test,
                    value: Some(value),
                    then: self.send(receiver, value),
                }
            } else {
                Arm {
                    test,
                    value: None,
                    then: self.sequence(body),
                }
            });
        }
        Ok(self.chain(arms, last))
    }

    #[inline(never)]
    pub fn case(&mut self, form: Datum) -> Step<Expr> {
        let ([key], mut clauses) = self.operands(form, Keyword::Case)?;
        let value = self.tables.temporary("key");
        let binding = vec![Stmt::Bind(value, self.expression(key))];
        let mut arms = Vec::new();
        let mut last = Expr::VOID;
        while let Some((clause, others)) = self.data.pair(clauses) {
            clauses = others;
            let (data, body) = self.clause(clause, others, Keyword::Case)?;
            let test = data.map(|data| self.membership(value, data)).transpose()?;
            let then = match self.receiver(body, Keyword::Case)? {
                Some(receiver) => self.send(receiver, value),
                None => self.sequence(body),
            };
            match test {
                Some(test) => arms.push(Arm {
                    test,
                    value: None,
                    then,
                }),
                None => last = then,
            }
        }
        Ok(Expr::block(binding, self.chain(arms, last)))
    }

    #[inline(never)]
    fn membership(&mut self, key: Var, data: Datum) -> Step<Expr> {
        let mut arms = Vec::new();
        for datum in self.elements(data, Keyword::Case)? {
            let operands = vec![
                Expr::Local(key),
                self.nested(datum, |pass| pass.literal(datum))?,
            ];
            let test = self.apply_primitive(&IS_EQV, operands, data);
            arms.push(Arm {
                test,
                value: None,
                then: Expr::boolean(true),
            });
        }
        let last = arms.pop().map_or(Expr::boolean(false), |arm| arm.test);
        Ok(self.chain(arms, last))
    }

    /// A clause's head, or `None` for `else`, and its body.
    #[inline(never)]
    fn clause(
        &mut self,
        clause: Datum,
        others: Datum,
        keyword: Keyword,
    ) -> Step<(Option<Datum>, Datum)> {
        let Some(([head], body)) = self.data.take(clause) else {
            let message = format!(
                "each clause of `{}` must be a list, in parentheses",
                keyword.name()
            );
            return self.misuse(clause, keyword, &message);
        };
        if !self.is_keyword(head, Keyword::Else) {
            Ok((Some(head), body))
        } else if self.data.is_null(others) {
            Ok((None, body))
        } else {
            self.misuse(clause, keyword, "`else` must be the last clause")
        }
    }

    /// The procedure of a clause whose body is `=> procedure`.
    #[inline(never)]
    fn receiver(&mut self, body: Datum, keyword: Keyword) -> Step<Option<Datum>> {
        match self.data.pair(body) {
            Some((arrow, rest)) if self.is_keyword(arrow, Keyword::Arrow) => {
                match self.data.exactly(rest) {
                    Some([receiver]) => Ok(Some(receiver)),
                    None => self.misuse(
                        arrow,
                        keyword,
                        "`=>` must be followed by one expression, a procedure",
                    ),
                }
            }
            _ => Ok(None),
        }
    }

    fn send(&mut self, receiver: Datum, value: Var) -> Expr {
        let callee = self.expression(receiver);
        self.apply(callee, vec![Expr::Local(value)], receiver)
    }
}
