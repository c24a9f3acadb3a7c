//! The forms of a file or a REPL entry, which are expanded one at a time as they run.

use std::rc::Rc;

use super::main_procedure::Main;
use super::pass::{Pass, Step};
use super::scope::Role;
use super::upcoming::{Definitions, Upcoming};
use super::{Environment, Expander};
use crate::syntax::{Datum, Span};

#[derive(Clone, Default)]
pub struct Forms {
    forms: Rc<[Datum]>,
    /// Found when they are first needed.
    definitions: Option<Rc<Definitions>>,
    next: usize,
    /// A script's libraries and imports, which come first wherever they stand.
    header: Vec<Datum>,
    /// They are a script that is to end by calling `main`.
    calls_main: bool,
    /// They are a file's, whose standard imports leave the script's own definitions alone.
    pub are_loaded: bool,
    /// They are not going to run, so their definitions must not count.
    pub is_trial: bool,
}

pub struct Loaded {
    source: Vec<u8>,
    forms: Rc<[Datum]>,
}

impl Forms {
    pub fn is_finished(&self) -> bool {
        self.next == self.forms.len() && self.header.is_empty() && !self.calls_main
    }

    /// Whether a script's libraries and imports are next.
    pub fn is_at_header(&self) -> bool {
        !self.header.is_empty()
    }

    /// Where the next form is written.
    pub fn next_span(&self, expander: &Expander) -> Option<Span> {
        let form = self.header.first().or(self.forms.get(self.next))?;
        Some(expander.data.site(*form).span)
    }
}

impl Pass<'_> {
    pub fn open_source(&mut self, path: &str, source: &[u8]) -> Step<Forms> {
        Ok(Forms {
            forms: self.read_once(path, source)?,
            ..Forms::default()
        })
    }

    pub fn read_once(&mut self, path: &str, source: &[u8]) -> Step<Rc<[Datum]>> {
        if let Some(loaded) = self
            .loaded
            .get(path)
            .filter(|loaded| loaded.source == source)
        {
            return Ok(loaded.forms.clone());
        }
        let forms: Rc<[Datum]> = self.read_source(path, source, false)?.into();
        self.keep_data();
        let loaded = Loaded {
            source: source.to_vec(),
            forms: forms.clone(),
        };
        self.loaded.insert(path.to_owned(), loaded);
        Ok(forms)
    }

    pub fn open_script(&mut self, path: &str, source: &[u8]) -> Step<Forms> {
        let all = self.read_once(path, source)?;
        let own_names = self.survey(&all, false);
        let (header, forms): (Vec<_>, Vec<_>) = all
            .iter()
            .partition(|&&form| self.only_declares(form, &own_names));
        let definitions = self.survey(&forms, true);
        self.promised.clear();
        self.promise(&forms, &definitions);
        let calls_main = all
            .first()
            .is_some_and(|&first| self.follows_interpreter_line(first))
            && !forms.is_empty();
        self.main = calls_main.then(Main::default);
        Ok(Forms {
            forms: forms.into(),
            definitions: Some(Rc::new(definitions)),
            header,
            calls_main,
            are_loaded: true,
            ..Forms::default()
        })
    }

    fn only_declares(&mut self, form: Datum, own_names: &Definitions) -> bool {
        let parts = self.parts_of(form, false);
        let is_declaration = |&part: &Datum| {
            let head = self
                .data
                .pair(part)
                .and_then(|(head, _)| self.symbol_of(head));
            let imports = matches!(
                self.head_name(part),
                Some("import" | "require-extension" | "use-modules")
            );
            (imports || self.is_library_form(part))
                && head.is_some_and(|head| !own_names.contains_key(&head))
        };
        !parts.is_empty() && parts.iter().all(is_declaration)
    }

    pub fn next_form(&mut self, environment: Environment, forms: &mut Forms) -> Step<()> {
        self.is_trial = forms.is_trial;
        self.is_loading = forms.are_loaded;
        if !forms.header.is_empty() {
            // The imports take the precedence that they would have if the script were compiled whole.
            let role = std::mem::replace(&mut self.namespace_mut(environment).role, Role::Script);
            let result = self.addition(environment, &std::mem::take(&mut forms.header));
            self.namespace_mut(environment).role = role;
            return result;
        }
        let Some(&form) = forms.forms.get(forms.next) else {
            forms.calls_main = false;
            let main = self.main.take().unwrap_or_default();
            self.addition(environment, &[])?;
            return self.call_main(main, forms.forms[0]);
        };
        forms.next += 1;
        let definitions = forms.definitions.get_or_insert_with(|| {
            let promises = forms.are_loaded && self.interaction == Some(environment);
            let definitions = self.survey(&forms.forms, promises);
            if promises {
                self.promise(&forms.forms, &definitions);
            }
            Rc::new(definitions)
        });
        self.upcoming = Some(Upcoming::new(environment, definitions.clone(), forms.next));
        self.addition(environment, &[form])
    }
}
