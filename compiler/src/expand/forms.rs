//! The forms of a file or a REPL entry, which are expanded one at a time as they run.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::Environment;
use super::keywords::Keyword;
use super::main_procedure::Main;
use super::pass::{Pass, Step};
use super::scope::{Binding, Role, Scope, Variable};
use crate::ir::{Expr, GlobalId, GlobalKind, Symbol, Toplevel};
use crate::syntax::Datum;

#[derive(Clone, Default)]
pub struct Forms {
    forms: Rc<[Datum]>,
    /// For each name that they define, the index of the first form that does.
    definitions: Rc<FxHashMap<Symbol, usize>>,
    next: usize,
    /// A script's libraries and imports, which come first wherever they stand.
    header: Vec<Datum>,
    /// For a script that is to end by calling `main`.
    main: Option<Main>,
    /// They are not going to run, so their definitions must not count.
    pub is_trial: bool,
}

pub struct Loaded {
    source: Vec<u8>,
    forms: Forms,
}

/// The file that the present form is from, for the definitions further down.
#[derive(Default)]
pub struct Upcoming {
    file: Option<(Environment, Forms)>,
    macros: FxHashMap<Symbol, Binding>,
}

impl Forms {
    pub fn is_finished(&self) -> bool {
        self.next == self.forms.len() && self.header.is_empty() && self.main.is_none()
    }
}

impl Pass<'_> {
    pub fn open_source(&mut self, path: &str, source: &[u8]) -> Step<Forms> {
        if let Some(loaded) = self
            .loaded
            .get(path)
            .filter(|loaded| loaded.source == source)
        {
            return Ok(loaded.forms.clone());
        }
        let forms = self.read_source(path, source, false)?;
        self.keep_data();
        let forms = self.list_forms(forms);
        let loaded = Loaded {
            source: source.to_vec(),
            forms: forms.clone(),
        };
        self.loaded.insert(path.to_owned(), loaded);
        Ok(forms)
    }

    fn list_forms(&self, forms: Vec<Datum>) -> Forms {
        let mut definitions = FxHashMap::default();
        for (index, &form) in forms.iter().enumerate().rev() {
            definitions.extend(
                self.defined_names(form)
                    .into_iter()
                    .map(|name| (name, index)),
            );
        }
        Forms {
            forms: forms.into(),
            definitions: Rc::new(definitions),
            ..Forms::default()
        }
    }

    fn defined_names(&self, form: Datum) -> Vec<Symbol> {
        let operands = self.data.iter(form).skip(1);
        let innermost =
            |target| std::iter::successors(Some(target), |&it| Some(self.data.pair(it)?.0)).last();
        let names: Vec<_> = match self.head_name(form) {
            Some("define" | "define-syntax" | "define-macro") => {
                operands.take(1).filter_map(innermost).collect()
            }
            Some("define-values") => operands
                .take(1)
                .flat_map(|formals| self.data.iter(formals))
                .collect(),
            Some("define-record-type") => {
                let procedures = self
                    .data
                    .iter(form)
                    .skip(4)
                    .flat_map(|field| self.data.iter(field).skip(1));
                operands
                    .take(3)
                    .filter_map(innermost)
                    .chain(procedures)
                    .collect()
            }
            _ => Vec::new(),
        };
        names
            .into_iter()
            .filter_map(|name| self.symbol_of(name))
            .collect()
    }

    pub fn treat_as_script(&mut self, script: &mut Forms) {
        let is_declaration = |&form: &Datum| match self.head_name(form) {
            Some(name @ ("import" | "define-library" | "require-extension")) => !script
                .definitions
                .keys()
                .any(|&defined| self.tables.name(defined) == name),
            _ => false,
        };
        let (header, others) = script.forms.iter().copied().partition(is_declaration);
        let others = self.list_forms(others);
        self.script_names = others.definitions.keys().copied().collect();
        let calls_main = others
            .forms
            .first()
            .is_some_and(|&first| self.follows_interpreter_line(first));
        *script = Forms {
            header,
            main: calls_main.then(Main::default),
            ..others
        };
    }

    pub fn next_form(&mut self, environment: Environment, forms: &mut Forms) -> Step<()> {
        if !forms.header.is_empty() {
            // The imports take the precedence that they would have if the script were compiled whole.
            let role = std::mem::replace(&mut self.namespace_mut(environment).role, Role::Script);
            let result = self.addition(environment, &std::mem::take(&mut forms.header));
            self.namespace_mut(environment).role = role;
            return result.map(drop);
        }
        let Some(&form) = forms.forms.get(forms.next) else {
            self.addition(environment, &[])?;
            return self.call_main(forms.main.take().unwrap_or_default(), forms.forms[0]);
        };
        forms.next += 1;
        self.is_trial = forms.is_trial;
        self.upcoming.file = Some((environment, forms.clone()));
        let mentioned = self.addition(environment, &[form])?;
        if let Some(main) = &mut forms.main {
            self.note_main(main, &mentioned);
        }
        Ok(())
    }

    /// What a procedure means by a name that its file defines further down, as it would if the file
    /// were expanded whole. `imported` is what the name means for now.
    pub fn upcoming_definition(
        &mut self,
        name: Symbol,
        environment: Environment,
        imported: Option<Binding>,
    ) -> Option<Binding> {
        let (_, file) = self
            .upcoming
            .file
            .as_ref()
            .filter(|(own, _)| *own == environment)?;
        let form = file.forms[*file
            .definitions
            .get(&name)
            .filter(|&&index| index >= file.next)?];
        match (self.head_name(form)?, imported) {
            (_, Some(Binding::Keyword(keyword))) if !keyword.gives_way() => None,
            ("define-syntax" | "define-macro", _) => self.upcoming_macro(name, form, environment),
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
        if let Some(&binding) = self.upcoming.macros.get(&name) {
            return Some(binding);
        }
        let locals = std::mem::take(&mut self.locals);
        let scope = std::mem::replace(
            &mut self.scope,
            Scope {
                environment,
                depth: 0,
            },
        );
        let context = std::mem::take(&mut self.context);
        let binding = match self
            .data
            .pair(form)
            .and_then(|(head, _)| self.binding_of(head))
        {
            Some(Binding::Keyword(Keyword::DefineSyntax)) => self.keyword_definition(form).ok(),
            Some(Binding::Keyword(Keyword::DefineMacro)) => self.macro_definition(form).ok(),
            _ => None,
        };
        (self.locals, self.scope, self.context) = (locals, scope, context);
        let (_, binding) = binding?;
        self.upcoming.macros.insert(name, binding);
        Some(binding)
    }
}
