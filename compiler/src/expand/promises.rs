//! The definitions that a script may come to make in less plain ways: by a macro of its own, by
//! `eval` of a quoted form, or in a file that a procedure loads.
//!
//! They count only against the syntax that the prelude has gained, which a procedure above them
//! would otherwise be expanded with.

use rustc_hash::{FxHashMap, FxHashSet};

use super::macros::{Transformer, Use};
use super::pass::Pass;
use super::scope::Binding;
use super::upcoming::Definitions;
use crate::ir::Symbol;
use crate::syntax::Datum;

/// A macro that never stops is reported when its turn comes.
const MOST_EXPANSIONS: usize = 1000;

#[derive(Default)]
struct Foresight {
    pending: Vec<Datum>,
    seen: FxHashSet<Datum>,
    files: FxHashSet<String>,
    /// The definitions of the macros that have a definition in them.
    definers: FxHashMap<Symbol, Datum>,
    expansions: usize,
    has_own_eval: bool,
}

impl Pass<'_> {
    /// Adds to `promised` whatever these forms may define. Mistakes are left for their turn.
    pub fn promise(&mut self, forms: &[Datum], plain: &Definitions) {
        let errors = self.diagnostics.len();
        let mut sight = Foresight {
            pending: forms.iter().rev().copied().collect(),
            has_own_eval: plain.keys().any(|&name| self.tables.name(name) == "eval"),
            ..Foresight::default()
        };
        while let Some(form) = sight.pending.pop() {
            match self.inner_forms(form, Some(&mut sight.files)) {
                Ok(Some(inner)) => sight.pending.extend(inner.into_iter().rev()),
                _ => self.foresee(form, &mut sight),
            }
        }
        self.promised.extend(plain);
        self.diagnostics.truncate(errors);
        self.aborted = false;
        self.keep_data();
    }

    fn foresee(&mut self, form: Datum, sight: &mut Foresight) {
        let head = self.data.iter(form).next();
        let definer = head.and_then(|head| sight.definers.get(&self.symbol_of(head)?));
        if let Some(&definer) = definer {
            sight.expansions += 1;
            if sight.expansions <= MOST_EXPANSIONS {
                sight.pending.extend(self.foresee_use(form, definer));
            }
            return;
        }
        let lists = self.lists_in(form, &mut sight.seen);
        let is_macro = matches!(self.head_name(form), Some("define-syntax" | "define-macro"));
        let is_definer = is_macro && lists.iter().skip(1).any(|it| self.defines(it, sight));
        for name in self.defined_names(form) {
            self.promised.entry(name).or_insert((0, form));
            if is_definer {
                sight.definers.insert(name, form);
            }
        }
        for list in lists {
            self.foresee_call(&list, sight);
        }
    }

    fn defines(&self, list: &[Datum], sight: &Foresight) -> bool {
        let name = list.first().and_then(|&head| self.symbol_of(head));
        name.is_some_and(|name| {
            self.tables.name(name).starts_with("define") || sight.definers.contains_key(&name)
        })
    }

    /// A procedural macro cannot be run yet, so it is taken to define its first operand.
    fn foresee_use(&mut self, form: Datum, definer: Datum) -> Option<Datum> {
        let spec = self.data.iter(definer).nth(2)?;
        if self.head_name(spec) != Some("syntax-rules") {
            let name = self.innermost(self.data.iter(form).nth(1)?);
            let name = self.symbol_of(name)?;
            self.promised.entry(name).or_insert((0, form));
            return None;
        }
        let rules: Transformer = self.syntax_rules(spec).ok()?;
        let Binding::Macro(index) = self.new_macro(rules, self.scope) else {
            return None;
        };
        self.expand_macro(index, form, Use::Ordinary).ok()
    }

    /// The elements of each list in a form, outermost first, other than those that were seen.
    fn lists_in(&self, form: Datum, seen: &mut FxHashSet<Datum>) -> Vec<Vec<Datum>> {
        let mut lists = Vec::new();
        let mut pending = vec![form];
        while let Some(mut rest) = pending.pop() {
            let mut elements = Vec::new();
            while let Some((first, others)) = self.data.pair(rest).filter(|_| seen.insert(rest)) {
                elements.push(first);
                rest = others;
            }
            pending.extend(&elements);
            lists.extend((!elements.is_empty()).then_some(elements));
        }
        lists
    }

    fn foresee_call(&mut self, call: &[Datum], sight: &mut Foresight) {
        let names = match (self.name_of(call[0]), &call[1..]) {
            (Some("eval"), &[form, ..]) if !sight.has_own_eval => {
                return sight.pending.extend(self.quoted_part(form));
            }
            (Some("load"), &[name, ..]) => vec![name],
            (Some("for-each" | "map"), &[load, names]) if self.name_of(load) == Some("load") => {
                let names = self.quoted_part(names).unwrap_or(names);
                self.data.items(names).unwrap_or_default()
            }
            _ => return,
        };
        for name in names {
            // An absolute path may be a device, which must not be read before its time.
            let text = self.string(name).filter(|text| !text.starts_with('/'));
            if let Some(text) = text.map(str::to_owned)
                && let Ok(Some(forms)) = self.unread_forms(&text, name, &mut sight.files)
            {
                sight.pending.extend(forms.into_iter().rev());
            }
        }
    }

    fn quoted_part(&self, form: Datum) -> Option<Datum> {
        let [_, part] = self.data.exactly(form)?;
        matches!(self.head_name(form), Some("quote" | "quasiquote")).then_some(part)
    }
}
