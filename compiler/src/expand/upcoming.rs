//! The definitions further down a file that is run form by form.
//!
//! A procedure may mention them, as it could if the file were expanded whole. They are found from
//! the look of the forms, so one that a macro makes is left to `promises`.

use std::collections::hash_map::Entry;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Environment;
use super::body::{Initializer, Item};
use super::imports::ImportSet;
use super::keywords::Keyword;
use super::pass::{Pass, Step};
use super::scope::{Binding, Role, Scope, Variable};
use crate::ir::{Expr, GlobalId, GlobalKind, Symbol, Toplevel};
use crate::syntax::Datum;

/// For each name, its first definition and the index of the form that holds it.
pub type Definitions = FxHashMap<Symbol, (usize, Datum)>;

pub struct Upcoming {
    environment: Environment,
    definitions: Rc<Definitions>,
    /// The index of the form after the present one.
    next: usize,
    macros: FxHashMap<Symbol, Option<Binding>>,
}

impl Upcoming {
    pub fn new(environment: Environment, definitions: Rc<Definitions>, next: usize) -> Upcoming {
        Upcoming {
            environment,
            definitions,
            next,
            macros: FxHashMap::default(),
        }
    }
}

impl Pass<'_> {
    /// With `reads_files`, it looks into those that are included, or loaded by a literal name.
    pub fn survey(&mut self, forms: &[Datum], reads_files: bool) -> Definitions {
        let mut definitions = Definitions::default();
        for (index, &form) in forms.iter().enumerate() {
            for part in self.parts_of(form, reads_files) {
                for name in self.defined_names(part) {
                    definitions.entry(name).or_insert((index, part));
                }
            }
        }
        definitions
    }

    /// The top-level forms that this one stands for. Mistakes are left for its turn to report.
    pub fn parts_of(&mut self, form: Datum, reads_files: bool) -> Vec<Datum> {
        let errors = self.diagnostics.len();
        let mut read = FxHashSet::default();
        let mut parts = Vec::new();
        let mut pending = vec![form];
        while let Some(form) = pending.pop() {
            match self.inner_forms(form, reads_files.then_some(&mut read)) {
                Ok(Some(inner)) => pending.extend(inner.into_iter().rev()),
                _ => parts.push(form),
            }
        }
        self.diagnostics.truncate(errors);
        self.aborted = false;
        parts
    }

    pub fn inner_forms(
        &mut self,
        form: Datum,
        read: Option<&mut FxHashSet<String>>,
    ) -> Step<Option<Vec<Datum>>> {
        let keyword = match (self.head_name(form), read) {
            (Some("begin"), _) => Keyword::Begin,
            (Some("cond-expand"), _) => Keyword::CondExpand,
            (Some("include"), Some(_)) => Keyword::Include,
            (Some("include-ci"), Some(_)) => Keyword::IncludeCi,
            (Some("load"), Some(read)) => {
                let name = self
                    .data
                    .exactly(form)
                    .and_then(|[_, name]| self.string(name))
                    .map(str::to_owned);
                return name.map_or(Ok(None), |name| self.unread_forms(&name, form, read));
            }
            _ => return Ok(None),
        };
        let forms = self.spliced(form, keyword)?;
        Ok(self.data.items(forms))
    }

    /// The forms of the file that `load` would find, unless it is among those that were read.
    pub fn unread_forms(
        &mut self,
        name: &str,
        at: Datum,
        read: &mut FxHashSet<String>,
    ) -> Step<Option<Vec<Datum>>> {
        let file = self.find_loaded(name, at);
        file.filter(|(path, _)| read.insert(path.clone()))
            .map(|(path, bytes)| Ok(self.read_once(&path, &bytes)?.to_vec()))
            .transpose()
    }

    /// The name in a target such as `((name a) b)`.
    pub fn innermost(&self, target: Datum) -> Datum {
        let heads = std::iter::successors(Some(target), |&it| Some(self.data.pair(it)?.0));
        heads.last().unwrap_or(target)
    }

    /// Leaves out the names that a macro has inserted.
    pub fn defined_names(&mut self, form: Datum) -> Vec<Symbol> {
        if self.head_name(form) == Some("define-record-type") && self.has_record_clauses(form) {
            return self.names_of_record_clauses(form);
        }
        let operands = self.data.iter(form).skip(1);
        let innermost = |target| self.innermost(target);
        let names: Vec<_> = match self.head_name(form) {
            Some(
                "define"
                | "define-syntax"
                | "define-syntax-parameter"
                | "define-macro"
                | "define-integrable",
            ) => operands.take(1).map(innermost).collect(),
            Some("define-values") => operands
                .take(1)
                .flat_map(|formals| {
                    let (names, rest) = self.data.split(formals);
                    names.into_iter().chain([rest])
                })
                .collect(),
            Some("define-record-type") => {
                let procedures = self
                    .data
                    .iter(form)
                    .skip(4)
                    .flat_map(|field| self.data.iter(field).skip(1));
                operands.take(3).map(innermost).chain(procedures).collect()
            }
            _ => Vec::new(),
        };
        names
            .into_iter()
            .filter_map(|name| self.data.identifier(name)?.plain())
            .collect()
    }

    fn upcoming_form(&self, name: Symbol, environment: Environment) -> Option<Datum> {
        let upcoming = self
            .upcoming
            .as_ref()
            .filter(|upcoming| upcoming.environment == environment)?;
        let &(index, form) = upcoming.definitions.get(&name)?;
        (index >= upcoming.next).then_some(form)
    }

    /// The definition, in another file of the script, of a name that is the prelude's syntax for now.
    fn promised_form(
        &mut self,
        name: Symbol,
        environment: Environment,
        imported: Binding,
    ) -> Option<Datum> {
        let &(_, form) = self.promised.get(&name)?;
        let is_at_stake = imported.is_syntax() && self.interaction == Some(environment);
        (is_at_stake && self.through(&ImportSet::prelude(), name) == Some(imported)).then_some(form)
    }

    /// What a procedure means by a name that its file defines further down, as it would if the file
    /// were expanded whole. `imported` is what the name means for now.
    pub fn upcoming_definition(
        &mut self,
        name: Symbol,
        environment: Environment,
        imported: Option<Binding>,
    ) -> Option<Binding> {
        let form = self.upcoming_form(name, environment);
        let form = form.or_else(|| self.promised_form(name, environment, imported?))?;
        match (self.head_name(form)?, imported) {
            (_, Some(binding)) if self.is_built_in(name, binding) => None,
            ("define-syntax" | "define-syntax-parameter" | "define-macro", _) => {
                self.upcoming_macro(name, form, environment)
            }
            // The definition will take over the variable that stands in for this one.
            (_, Some(Binding::Variable(_) | Binding::Primitive(_)))
                if self.namespace(environment).role == Role::Interactive
                    && self.is_standard(imported?) =>
            {
                None
            }
            _ => Some(self.awaited_variable(name, environment, imported).into()),
        }
    }

    fn is_standard(&self, binding: Binding) -> bool {
        binding
            .global()
            .is_none_or(|global| self.tables.global(global).kind == GlobalKind::Standard)
    }

    /// The variable that a later definition will set. Until then it has the imported value, if any.
    fn awaited_variable(
        &mut self,
        name: Symbol,
        environment: Environment,
        imported: Option<Binding>,
    ) -> GlobalId {
        if let Some(&own) = self.namespace(environment).awaited.get(&name) {
            return own;
        }
        let own = self.within(environment, |pass| pass.new_global(name));
        self.namespace_mut(environment).awaited.insert(name, own);
        if let Some(Variable::Global(imported)) =
            imported.and_then(|binding| self.as_variable(binding))
        {
            let value = Expr::Global(imported, self.place(Datum::NULL));
            self.expansion.forms.push(Toplevel::Define(own, value));
        }
        own
    }

    /// A macro that only this expansion knows.
    fn upcoming_macro(
        &mut self,
        name: Symbol,
        form: Datum,
        environment: Environment,
    ) -> Option<Binding> {
        // The entry ends a circle of macros that are defined as each other.
        match self.upcoming.as_mut()?.macros.entry(name) {
            Entry::Occupied(known) => return *known.get(),
            Entry::Vacant(entry) => entry.insert(None),
        };
        let locals = std::mem::take(&mut self.locals);
        let scope = std::mem::replace(&mut self.scope, Scope::top(environment));
        let definition = match self
            .data
            .pair(form)
            .and_then(|(head, _)| self.binding_of(head))
        {
            Some(Binding::Keyword(Keyword::DefineSyntax)) => {
                self.nested(form, |pass| pass.keyword_definition(form)).ok()
            }
            Some(Binding::Keyword(Keyword::DefineSyntaxParameter)) => self
                .nested(form, |pass| pass.parameter_definition(form))
                .ok(),
            Some(Binding::Keyword(Keyword::DefineMacro)) => self.macro_definition(form).ok(),
            _ => None,
        };
        self.locals = locals;
        self.scope = scope;
        let binding = definition.map(|(_, binding)| binding);
        self.upcoming.as_mut()?.macros.insert(name, binding);
        binding
    }

    /// The definition further down of a procedure that a transformer needs now.
    pub fn upcoming_procedure(&mut self, global: GlobalId) -> Option<(Environment, Item)> {
        let environment = self.upcoming.as_ref()?.environment;
        let name = self.tables.global(global).name;
        let is_awaited = self.namespace(environment).awaited.get(&name) == Some(&global)
            && !self
                .namespace(environment)
                .definitions
                .contains_key(&name.into())
            && !self.tables.stands_for.contains_key(&global);
        let form = self
            .upcoming_form(name, environment)
            .filter(|&form| is_awaited && self.head_name(form) == Some("define"))?;
        let (_, value @ Initializer::Procedure { .. }) =
            self.definition_parts(form, Keyword::Define).ok()?
        else {
            return None;
        };
        let variable = Some(Variable::Global(global));
        Some((
            environment,
            Item {
                variable,
                value,
                form,
                position: u32::MAX,
                splice: None,
            },
        ))
    }
}
