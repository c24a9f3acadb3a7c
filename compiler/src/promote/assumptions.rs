//! What a unit takes its top-level variables to hold.

use rustc_hash::{FxHashMap, FxHashSet};

use super::redefinitions::callback_positions;
use crate::expand::Expander;
use crate::ir::{Const, Expr, GlobalId, GlobalKind, Tables, Var};
use crate::optimize::callbacks::Call;

#[derive(Clone, Copy)]
pub enum Assumption {
    Standard(GlobalId),
    /// A procedure that the unit has a copy of, in this variable.
    Procedure(Var),
    Constant(Const),
}

#[derive(Default)]
pub struct Assumptions {
    globals: FxHashMap<GlobalId, Assumption>,
    /// Temporaries that hold an operator, which was read before a checkpoint.
    operators: FxHashMap<Var, Assumption>,
}

impl Assumptions {
    pub fn add(&mut self, global: GlobalId, assumption: Assumption) {
        self.globals.insert(global, assumption);
    }

    pub fn add_operator(&mut self, temporary: Var, assumption: Assumption) {
        self.operators.insert(temporary, assumption);
    }

    pub fn variables(&self) -> impl Iterator<Item = GlobalId> {
        self.globals.keys().copied()
    }

    pub fn is_made_of(&self, global: GlobalId) -> bool {
        self.globals.contains_key(&global)
    }

    /// What the expression is known to be. A standard variable needs no assumption for that.
    pub fn of(&self, tables: &Tables, expr: &Expr) -> Option<Assumption> {
        match *expr {
            Expr::Local(var) => self.operators.get(&var).copied(),
            Expr::Global(global, _) if tables.global(global).kind == GlobalKind::Standard => {
                (!tables.global(global).open).then_some(Assumption::Standard(global))
            }
            Expr::Global(global, _) => self.globals.get(&global).copied(),
            _ => None,
        }
    }

    /// Each call of a standard procedure, and a call with unknown operands for each that is an operand.
    pub fn standard_calls(&self, tables: &Tables, code: &Expr) -> Vec<Call> {
        let standard = |expr: &Expr| match self.of(tables, expr) {
            Some(Assumption::Standard(global)) => Some(global),
            _ => None,
        };
        let mut calls = Vec::new();
        code.walk(&mut |expr| {
            if let Expr::Call(operator, args, _) = expr {
                calls.extend(standard(operator).map(|global| (global, Some(args.len()))));
            }
            if let Expr::Call(_, args, _) | Expr::Prim(_, args, _) = expr {
                calls.extend(
                    args.iter()
                        .filter_map(standard)
                        .map(|global| (global, None)),
                );
            }
        });
        calls
    }

    /// The `harmless` copies can redefine nothing, so a standard procedure may be given them to call.
    pub fn build_in(
        &self,
        tables: &Tables,
        expander: &Expander,
        code: &mut Expr,
        harmless: &FxHashSet<Var>,
    ) {
        if let Expr::Call(operator, args, place) = code {
            match self.of(tables, operator) {
                Some(Assumption::Procedure(copy)) => **operator = Expr::Local(copy),
                Some(Assumption::Standard(standard))
                    if let Some(primitive) = expander.primitive_of(standard)
                        && primitive.accepts(args.len()) =>
                {
                    *code = Expr::Prim(primitive, std::mem::take(args), *place);
                }
                Some(Assumption::Standard(standard))
                    if let &[position] = callback_positions(tables, standard, args.len())
                        && let Some(Assumption::Procedure(copy)) =
                            self.of(tables, &args[position])
                        && harmless.contains(&copy) =>
                {
                    args[position] = Expr::Local(copy);
                }
                _ => {}
            }
        }
        // The simplifier carries these on into a temporary that is bound to them.
        if let Expr::Global(global, place) = *code {
            match self.globals.get(&global) {
                Some(&Assumption::Standard(standard)) => *code = Expr::Global(standard, place),
                Some(&Assumption::Constant(constant)) => *code = Expr::Const(constant),
                _ => {}
            }
        }
        code.for_each_child_mut(|child| self.build_in(tables, expander, child, harmless));
    }
}
