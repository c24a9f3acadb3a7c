//! Finds the scripts that can tell that their transformers ran in an instance of their own.
//!
//! ```text
//! (define names '())
//! (set! names '(a b))
//! (define-syntax count (lambda (form) (length names)))
//! (count)                                               ; 2, as in the REPL
//! ```
//!
//! Such a script is run live. One whose transformers keep their state to themselves is not.

use rustc_hash::{FxHashMap, FxHashSet};

use super::body::{Initializer, Item};
use super::pass::Pass;
use super::scope::Variable;
use crate::ir::{Const, Expr, GlobalId, Object, Symbol, Toplevel};
use crate::syntax::Datum;

/// The script's variables that transformers of syntax objects have reached.
#[derive(Default)]
pub struct Shared {
    variables: FxHashMap<GlobalId, Start>,
    /// One of those transformers has failed.
    pub has_failed: bool,
}

/// What a variable's definition gives it.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Start {
    /// A procedure, or a part of a record type.
    Code,
    Constant,
    Computed,
}

impl Shared {
    pub fn note(&mut self, global: GlobalId, item: &Item, value: &Expr) {
        let start = match (value, &item.value) {
            (Expr::Lambda(_), _) => Start::Code,
            (Expr::Const(_), _) => Start::Constant,
            (_, Initializer::Expression(_) | Initializer::Element(..)) => Start::Computed,
            _ => Start::Code,
        };
        self.variables.insert(global, start);
    }
}

impl Pass<'_> {
    /// Whether a transformer may have failed for want of what the script was to store. The script
    /// has not all been expanded, so this goes by names.
    pub fn may_have_lacked_state(&self, forms: &[Datum]) -> bool {
        if !self.script.shared.has_failed {
            return false;
        }
        let names = self.names_reached_by_expressions(forms);
        let assigns = names.iter().any(|&name| self.tables.name(name) == "set!");
        let mut variables = self.script.shared.variables.iter();
        variables.any(|(&global, &start)| {
            let may_change = start == Start::Computed || (start == Start::Constant && assigns);
            may_change && names.contains(&self.tables.global(global).name)
        })
    }

    fn names_reached_by_expressions(&self, forms: &[Datum]) -> FxHashSet<Symbol> {
        let mut definitions = FxHashMap::default();
        let mut waiting = Vec::new();
        for &form in forms {
            match (self.head_name(form), self.data.take(form)) {
                (Some("define"), Some(([_, target], _))) => {
                    let name = self.data.pair(target).map_or(target, |(name, _)| name);
                    definitions.extend(self.symbol_of(name).map(|name| (name, form)));
                }
                (Some("define-syntax"), _) => continue,
                _ => waiting.push(form),
            }
        }
        let mut seen = FxHashSet::default();
        let mut names = FxHashSet::default();
        while let Some(datum) = waiting.pop() {
            if let Some(name) = self.symbol_of(datum) {
                names.insert(name);
                waiting.extend(definitions.remove(&name));
            } else if let Some((car, cdr)) = self.data.pair(datum)
                && seen.insert(datum)
            {
                waiting.extend([car, cdr]);
            }
        }
        names
    }

    /// Whether both the script's own code and a transformer reach something that can change.
    pub fn shares_state_with_transformers(&mut self) -> bool {
        let shared = std::mem::take(&mut self.script.shared);
        if shared.variables.is_empty() {
            return false;
        }
        let reached = self.reached_by_script(&shared);
        shared
            .variables
            .iter()
            .any(|(&global, &start)| reached.contains(&global) && self.can_change(global, start))
    }

    fn reached_by_script(&self, shared: &Shared) -> FxHashSet<GlobalId> {
        let mut dormant = FxHashMap::default();
        let mut waiting = Vec::new();
        for form in &self.expansion.forms {
            match form {
                Toplevel::Define(global, value)
                    if value.is_literal() || shared.variables.contains_key(global) =>
                {
                    dormant.insert(*global, value);
                }
                _ => form.value().collect_globals(&mut waiting),
            }
        }
        let mut reached = FxHashSet::default();
        while let Some(global) = waiting.pop() {
            reached.insert(global);
            if let Some(value) = dormant.remove(&global) {
                value.collect_globals(&mut waiting);
            }
        }
        reached
    }

    fn can_change(&mut self, global: GlobalId, start: Start) -> bool {
        self.usage.assigned.contains(&Variable::Global(global))
            || (start == Start::Computed && self.holds_mutable_object(global))
    }

    fn holds_mutable_object(&mut self, global: GlobalId) -> bool {
        let read = Toplevel::Expr(Expr::Global(global, self.place(Datum::NULL)));
        match self.host.evaluate(self.tables, self.expander, vec![read]) {
            Ok(Const::Object(id)) => !matches!(
                self.tables.object(id),
                Object::Bignum { .. } | Object::Ratnum(..) | Object::Compnum(..)
            ),
            _ => false,
        }
    }
}
