//! Additions to an environment whose code is already running: `eval`, `load` and the REPL.

use super::pass::{Pass, Step};
use super::resolve::Meaning;
use super::scope::{Binding, Role, Variable};
use super::{Environment, imports::LibraryName};
use crate::ir::{GlobalId, GlobalKind, Symbol};
use crate::syntax::{Datum, Site};

/// The forms of a REPL entry or a loaded file that are still to be expanded.
#[derive(Default)]
pub struct Forms {
    pub(super) remaining: std::vec::IntoIter<Datum>,
    /// The names that they define, until the first form is expanded.
    pub(super) defined: Vec<Symbol>,
}

impl Pass<'_> {
    pub fn open_source(&mut self, path: &str, source: &[u8]) -> Step<Forms> {
        let forms = self.read_source(path, source, false)?;
        self.keep_data();
        let defined_name = |&form: &Datum| {
            let target = self
                .data
                .iter(form)
                .nth(1)
                .filter(|_| self.head_name(form) == Some("define"))?;
            self.symbol_of(self.data.pair(target).map_or(target, |(name, _)| name))
        };
        let defined = forms.iter().skip(1).filter_map(defined_name).collect();
        Ok(Forms {
            remaining: forms.into_iter(),
            defined,
        })
    }

    /// Code in `forms` will see the definitions of the `upcoming` names, once those run.
    pub fn addition(
        &mut self,
        environment: Environment,
        forms: &[Datum],
        upcoming: &[Symbol],
    ) -> Step<()> {
        self.live = true;
        self.scope.environment = environment;
        self.here_mut().open = true;
        for &name in upcoming {
            if let Meaning::Imported(binding, _) = self.resolve(name.into())
                && let Some(Variable::Global(imported)) = self.as_variable(binding)
            {
                self.adopt(name, imported);
            }
        }
        self.top_level(forms).map(drop)
    }

    /// A file that a program loads at its top level is compiled only when the `load` runs, but the
    /// rest of the program must know its macros and the imported names that it redefines. So if the
    /// file is there now, it is scanned for those. Its mistakes are left for the `load` to report.
    #[inline(never)]
    pub fn preview_load(&mut self, operator: GlobalId, form: Datum) {
        let info = self.tables.global(operator);
        let is_load = info.kind == GlobalKind::Standard && self.tables.name(info.name) == "load";
        let Some([_, path]) = self.data.exactly(form).filter(|_| is_load && !self.live) else {
            return;
        };
        if !matches!(self.here().role, Role::Script | Role::Program) {
            return;
        }
        self.usage.loads_into_top_level = true;
        let Some(path) = self.string(path).map(str::to_owned) else {
            return;
        };
        if !self.usage.previewed.insert(path.clone()) {
            return;
        }
        let errors = self.diagnostics.len();
        let items = self.nested(form, |pass| {
            let forms = pass.read_first(&[path], false, form)?.unwrap_or_default();
            let forms = pass.data.list(&forms, Datum::NULL, Site::default());
            Ok(pass.scan(forms))
        });
        self.diagnostics.truncate(errors);
        self.aborted = false;
        for item in items.unwrap_or_default() {
            let Some(variable @ Variable::Global(own)) = item.variable else {
                continue;
            };
            self.usage.assigned.insert(variable);
            self.tables.global_mut(own).open = true;
            self.keep_import_until_defined(own);
        }
    }

    /// In the REPL, a procedure that mentions a name such as `filter` must see a later definition of
    /// it, so the name becomes a variable of the user's. R5RS's names are left alone, for speed.
    pub fn redefinable(&mut self, name: Datum, meaning: Meaning) -> Option<GlobalId> {
        let Meaning::Imported(Binding::Variable(Variable::Global(global)), environment) = meaning
        else {
            return None;
        };
        let applies = self.live && self.context.deferred && environment == self.scope.environment;
        let info = self.tables.global(global);
        if !applies
            || self.here().role != Role::Interactive
            || info.kind != GlobalKind::Standard
            || info.open
        {
            return None;
        }
        let name = self.symbol_of(name)?;
        let r5rs = self.standard_library(&LibraryName::new(&["scheme", "r5rs"]))?;
        (!self.namespace(r5rs).exports.contains_key(&name)).then(|| self.adopt(name, global))
    }
}
