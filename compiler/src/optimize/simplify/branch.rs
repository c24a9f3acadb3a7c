//! Simplifies conditionals.

use super::{Context, Simplifier};
use crate::ir::{Const, Expr};
use crate::types;

impl Simplifier<'_> {
    pub(super) fn branch(
        &mut self,
        arms: Vec<(Expr, Expr)>,
        mut otherwise: Expr,
        context: Context,
    ) -> Expr {
        let mut kept = Vec::with_capacity(arms.len());
        let mut last_test = Expr::VOID;
        for (test, mut result) in arms {
            // What `or` expands to: here the variable is known to be true.
            if let (Expr::Local(tested), Expr::Local(returned)) = (&test, &result)
                && tested == returned
                && context != Context::Value
            {
                result = Expr::boolean(true);
            }
            let test = self.expr(test, Context::Test);
            match self.truth(&test) {
                Some(true) => {
                    last_test = test;
                    otherwise = result;
                    break;
                }
                Some(false) if test.is_atom() => self.discard(&test),
                Some(false) => kept.push((test, Expr::VOID)),
                None => kept.push((test, self.expr(result, context))),
            }
        }
        let otherwise = self.expr(otherwise, context);
        let mut otherwise = self.sequence(last_test, otherwise);
        // A last arm that is never taken, or that changes nothing, leaves only its test's effects.
        while let Some((test, result)) = kept.last()
            && (self.truth(test) == Some(false)
                || matches!((result, &otherwise), (Expr::Const(a), Expr::Const(b)) if a == b))
            && let Some((test, _)) = kept.pop()
        {
            otherwise = self.sequence(test, otherwise);
        }
        if let Expr::If(more, last) = otherwise {
            kept.extend(more);
            otherwise = *last;
        }
        match (&mut kept[..], &otherwise) {
            ([], _) => otherwise,
            ([(test, Expr::Const(Const::Boolean(true)))], Expr::Const(Const::Boolean(false)))
                if context == Context::Test =>
            {
                test.take()
            }
            _ => Expr::If(kept, Box::new(otherwise)),
        }
    }

    pub(super) fn truth(&self, test: &Expr) -> Option<bool> {
        match self.type_of(test) {
            types::FALSE => Some(false),
            other => (!other.overlaps(types::FALSE)).then_some(true),
        }
    }
}
