//! Expands the forms of a program, a library or an addition to an environment.
//!
//! A name may be used before the top level defines it. If it is also imported, the code sees the
//! imported value until the definition runs. That needs an assignment, which is slower than a plain
//! definition, so it is only arranged where a use might run that early.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Environment;
use super::body::{Initializer, Item};
use super::pass::{Failed, Pass, Step};
use super::scope::{Binding, Role, Variable};
use crate::ir::{Expr, GlobalId, Symbol, Toplevel};
use crate::syntax::{Datum, Identifier, Site};

#[derive(Default)]
pub struct Shadowing {
    /// Variables that a procedure mentions before their definition, with the import that they hide.
    hidden: FxHashMap<GlobalId, Binding>,
    /// Variables that start with the value of an import.
    adopted: Vec<(GlobalId, GlobalId)>,
    /// The names whose earlier history has been saved in `Pass::undo`.
    pub edited: FxHashSet<(Environment, Identifier)>,
    /// The variables whose names meant something else before this expansion.
    pub newly_defined: FxHashSet<GlobalId>,
}

impl Shadowing {
    pub fn note(&mut self, global: GlobalId, imported: Binding) {
        self.hidden.insert(global, imported);
    }
}

struct Expanded {
    item: Item,
    value: Expr,
    /// The top-level variables that it mentions.
    references: Vec<GlobalId>,
}

impl Pass<'_> {
    /// Appends the forms' code to the expansion, and gives the variables that expressions mention.
    pub fn top_level(&mut self, forms: &[Datum]) -> Step<Vec<GlobalId>> {
        let forms = self.data.list(forms, Datum::NULL, Site::default());
        // What has been adopted so far belongs to the program that imports this library.
        let is_library = self.here().role == Role::Library;
        let importer = if is_library {
            std::mem::take(&mut self.shadowing.adopted)
        } else {
            Vec::new()
        };
        let items = self.scan(forms);
        let expanded = self.expand_items(items);
        self.check_transformers();
        self.here_mut().position = u32::MAX;
        self.compile_time.finished.push(self.scope.environment);
        if self.aborted {
            return Err(Failed);
        }
        self.adopt_if_used_early(&expanded);
        let first_form = self.expansion.forms.len();
        let mut defined = FxHashSet::default();
        for (own, imported) in std::mem::replace(&mut self.shadowing.adopted, importer) {
            if defined.insert(own) {
                let value = Expr::Global(imported, self.place(Datum::NULL));
                self.expansion.forms.push(Toplevel::Define(own, value));
            }
        }
        let mut mentioned = Vec::new();
        let mut forms = Vec::new();
        for Expanded {
            item,
            value,
            references,
        } in expanded
        {
            let form = match item.variable {
                Some(variable @ Variable::Global(global)) if defined.insert(global) => {
                    self.note_value(variable, &value);
                    Toplevel::Define(global, value)
                }
                Some(variable @ Variable::Global(global)) => {
                    self.usage.assigned.insert(variable);
                    let assignment =
                        Expr::SetGlobal(global, Box::new(value), self.place(item.form));
                    Toplevel::Expr(assignment)
                }
                _ => {
                    mentioned.extend(&references);
                    Toplevel::Expr(self.printed_if_asked(value, item.form))
                }
            };
            self.note_eval(&references);
            forms.push((item.position, form));
        }
        if self.is_in_whole_script() {
            self.push_in_script_order(forms);
        } else {
            // The interpreter takes a library's forms as they come, but its procedures exist from the start.
            if is_library && self.live {
                forms.sort_by_key(
                    |(_, form)| !matches!(form, Toplevel::Define(_, value) if value.is_literal()),
                );
            }
            self.expansion
                .forms
                .extend(forms.into_iter().map(|(_, form)| form));
            self.offer_library(first_form);
        }
        Ok(mentioned)
    }

    fn expand_items(&mut self, items: Vec<Item>) -> Vec<Expanded> {
        loop {
            let adopted = self.shadowing.adopted.len();
            let mut expanded = Vec::with_capacity(items.len());
            for item in &items {
                self.here_mut().position = item.position;
                self.usage.references.clear();
                let value = self.item_value_or_calls(item);
                expanded.push(Expanded {
                    item: item.clone(),
                    value,
                    references: self.usage.references.clone(),
                });
            }
            // The code before an assignment to a standard name must see the new variable too.
            if self.shadowing.adopted.len() == adopted || !self.diagnostics.is_empty() {
                return expanded;
            }
        }
    }

    /// Gives a script a variable of its own in place of a standard one, starting with its value.
    pub fn adopt(&mut self, name: Symbol, standard: GlobalId) -> GlobalId {
        let own = self.own_global(name.into());
        self.edit_history(name.into()).insert(0, (0, own.into()));
        self.shadowing.adopted.push((own, standard));
        if !self.compile_time.is_offered(own) {
            let variable = Some(Variable::Global(own));
            let value = Initializer::Copy(standard);
            self.compile_time.offer(
                self.scope.environment,
                &Item {
                    variable,
                    value,
                    form: self.form,
                    position: 0,
                    splice: None,
                },
            );
        }
        own
    }

    /// Starts a variable with the value of the import that it hides, if there is one.
    pub fn keep_import_until_defined(&mut self, own: GlobalId) {
        let imported = self.imported(self.tables.global(own).name, self.scope.environment);
        if let Some(Variable::Global(imported)) =
            imported.and_then(|binding| self.as_variable(binding))
        {
            self.shadowing.adopted.push((own, imported));
        }
    }

    /// Follows the top level in order, marking every variable that could have been read so far.
    fn adopt_if_used_early(&mut self, expanded: &[Expanded]) {
        let mut hidden = std::mem::take(&mut self.shadowing.hidden);
        let mut reachable = FxHashSet::default();
        let mut dormant: FxHashMap<GlobalId, Vec<GlobalId>> = FxHashMap::default();
        for Expanded {
            item,
            value,
            references,
        } in expanded
        {
            if hidden.is_empty() {
                return;
            }
            let global = item
                .variable
                .and_then(|variable| Binding::Variable(variable).global());
            let mut waiting = Vec::new();
            match global {
                Some(global)
                    if matches!(value, Expr::Lambda(_)) && !reachable.contains(&global) =>
                {
                    dormant.entry(global).or_default().extend(references);
                }
                _ => waiting.extend(references),
            }
            while let Some(global) = waiting.pop() {
                if reachable.insert(global) {
                    waiting.extend(dormant.remove(&global).unwrap_or_default());
                }
            }
            if let Some((own, imported)) = global.and_then(|global| hidden.remove_entry(&global))
                && reachable.contains(&own)
                && let Some(Variable::Global(imported)) = self.as_variable(imported)
            {
                self.shadowing.adopted.push((own, imported));
            }
        }
    }
}
