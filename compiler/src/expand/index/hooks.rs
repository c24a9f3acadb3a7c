//! What the expander tells the index as it goes. Each hook is for an expander that keeps one.

use rustc_hash::FxHashSet;

use super::{Definition, Kind, Library, Referent, Region, Route, Use};
use crate::diagnostic::Diagnostic;
use crate::expand::NOWHERE;
use crate::expand::body::Initializer;
use crate::expand::pass::Pass;
use crate::expand::resolve::Meaning;
use crate::expand::scope::{Binding, Role};
use crate::syntax::{Datum, FileId, Reader, Span};

impl Pass<'_> {
    /// A use of a name that is not traced yet, unless it has no place in the user's source.
    pub(super) fn new_use(&self, datum: Datum) -> Option<Use> {
        let name = self.symbol_of(datum)?;
        let at = self.span(datum);
        if at.file == NOWHERE || self.in_standard_library() {
            return None;
        }
        let text = self.sources.text(at.file);
        let text = text.get(at.start as usize..at.end as usize)?;
        let unbarred = text.strip_prefix('|').and_then(|it| it.strip_suffix('|'));
        let spelling = unbarred.unwrap_or(text);
        Some(Use {
            name,
            at,
            route: Referent::Unbound.into(),
            is_written: spelling.eq_ignore_ascii_case(self.tables.name(name)),
            is_definition: false,
        })
    }

    pub(super) fn add_use(&mut self, found: Use, route: Route) {
        self.tables.keep_symbols();
        // What standard macros insert is of no interest.
        if found.is_written || !matches!(route.referent, Referent::Standard(..)) {
            self.index_mut().uses.push(Use { route, ..found });
        }
    }

    /// The name is used with the meaning that it has here.
    #[inline(always)]
    pub fn index_use(&mut self, name: Datum) {
        if self.keeps_index() {
            self.note_use(name);
        }
    }

    #[inline(never)]
    fn note_use(&mut self, name: Datum) {
        let Some((found, identifier)) = self.new_use(name).zip(self.data.identifier(name)) else {
            return;
        };
        self.tables.keep_symbols();
        let meaning = self.resolve(identifier);
        match (meaning, self.own_definition(meaning, found.name)) {
            (_, Some(own)) => self.add_use(found, Referent::Own(own).into()),
            (Meaning::Imported(_, environment), _)
                if self.namespace(environment).role == Role::Standard => {}
            _ => self.index_mut().waiting.push((found, meaning)),
        }
    }

    /// The name has just been bound, at the top level or as the innermost local.
    #[inline(always)]
    pub fn index_binding(&mut self, name: Datum, binding: Binding) {
        if self.keeps_index() {
            self.note_binding(name, binding, self.locals.all().len());
        }
    }

    /// `locals` counts the local bindings up to this one.
    #[inline(never)]
    pub(super) fn note_binding(&mut self, name: Datum, binding: Binding, locals: usize) {
        if self.in_standard_library() {
            return self.index_standard(binding, self.span(name));
        }
        let Some(mut found) = self.new_use(name) else {
            return;
        };
        let key = (binding, found.name);
        let earlier = binding.global().and(self.index().by_binding.get(&key));
        let position = earlier.copied().unwrap_or(self.index().definitions.len());
        if earlier.is_none() {
            let mut definition = self.new_definition(name, &found);
            definition.outer = self.local_definition(locals.saturating_sub(1));
            definition.kind = match binding {
                Binding::RecordName(_) => Kind::Record,
                _ if binding.is_syntax() => Kind::Syntax,
                _ => Kind::Parameter,
            };
            self.index_mut().definitions.push(definition);
            self.index_mut().by_binding.insert(key, position);
        }
        found.is_definition = true;
        self.add_use(found, Referent::Own(position).into());
        self.note_region(self.form);
    }

    pub(super) fn new_definition(&self, name: Datum, found: &Use) -> Definition {
        let is_in_template = found.is_written && self.data.site(name).macro_use != Datum::NULL;
        let macro_use = (!is_in_template).then(|| self.macro_uses(self.form).take(256).last());
        let identifier = self.data.identifier(name);
        Definition {
            name: found.name,
            at: found.at,
            form: self.span(macro_use.flatten().unwrap_or(self.form)),
            kind: Kind::Parameter,
            is_local: self.scope.depth > 0,
            is_written: found.is_written,
            is_visible: identifier.is_some_and(|it| it.plain().is_some()),
            outer: None,
        }
    }

    /// The definition of the last of the first `count` local bindings.
    fn local_definition(&self, count: usize) -> Option<usize> {
        let local = self.locals.all()[..count].last()?;
        let key = (local.binding, local.identifier.name());
        self.index().by_binding.get(&key).copied()
    }

    /// A definition gives this value to the variable that it has just bound.
    pub fn index_value(&mut self, name: Datum, binding: Binding, value: &Initializer) {
        if !self.keeps_index() {
            return;
        }
        let is_lambda = |form| matches!(self.head_name(form), Some("lambda" | "case-lambda"));
        let kind = match *value {
            Initializer::Procedure { .. } | Initializer::Record(..) | Initializer::Recipe(_) => {
                Kind::Procedure
            }
            Initializer::Expression(form) if is_lambda(form) => Kind::Procedure,
            _ if self.head_name(self.form) == Some("define-record-type") => Kind::Record,
            _ => Kind::Variable,
        };
        let own = self
            .symbol_of(name)
            .and_then(|name| self.own_definition(Meaning::Own(binding), name));
        if let Some(own) = own {
            self.index_mut().definitions[own].kind = kind;
        }
    }

    pub fn index_standard(&mut self, binding: Binding, source: Span) {
        if let Some(index) = &mut self.index {
            index.standard_sources.entry(binding).or_insert(source);
        }
    }

    /// The present scope holds inside this form.
    #[inline(always)]
    pub fn index_region(&mut self, form: Datum) {
        if self.keeps_index() && self.data.site(form).macro_use == Datum::NULL {
            self.note_region(form);
        }
    }

    #[inline(never)]
    fn note_region(&mut self, form: Datum) {
        let region = Region {
            span: self.span(form),
            environment: self.scope.environment,
            innermost: self.local_definition(self.locals.all().len()),
        };
        if region.span.file != NOWHERE && !self.in_standard_library() {
            self.index_mut().regions.push(region);
        }
    }

    /// The present top level is that of this `define-library` or `library`.
    pub fn index_library(&mut self, form: Datum, name: Datum) {
        if !self.keeps_index() {
            return;
        }
        self.note_region(form);
        let library = Library {
            name: self.show(name),
            at: self.span(name),
            form: self.span(form),
        };
        self.indexed_top_level().library = Some(library);
    }

    pub(super) fn indexed_top_level(&mut self) -> &mut super::TopLevel {
        let environment = self.scope.environment;
        self.index_mut().top_levels.entry(environment).or_default()
    }

    pub fn index_include(&mut self, name: Datum, first_form: Datum) {
        if self.keeps_index() && !self.in_standard_library() {
            let link = (self.span(name), self.span(first_form));
            self.index_mut().links.push(link);
            self.index_mut().included.insert(link.1.file);
        }
    }

    /// An import set has been tried. If it has failed, the expansion goes on without it.
    pub fn index_import(&mut self, set: Datum, has_failed: bool) {
        if !self.keeps_index() {
            return;
        }
        let first_word = self.new_use(self.innermost(set));
        if first_word.is_some_and(|word| word.is_written) {
            self.indexed_top_level().last_import = Some(self.span(set));
        }
        if has_failed {
            let count = self.diagnostics.len();
            self.index_mut().trusted.get_or_insert(count);
            self.aborted = false;
        }
    }

    /// The forms that a file which the reader refuses seems to be meant to have.
    pub fn mended_forms(&mut self, file: FileId, fold_case: bool, error: Diagnostic) -> Vec<Datum> {
        self.index_mut().read_errors.push(error);
        let source = self.sources.share(file);
        Reader::new(&source.text, file, 0, &mut self.expander.data, self.tables)
            .read_mending(fold_case)
    }

    /// Those of the source itself, which is the first file after `NOWHERE`.
    fn expand_unimported_libraries(&mut self) {
        let mut declared = Vec::from_iter(self.declared.clone());
        declared.retain(|&(_, form)| self.span(form).file.0 == NOWHERE.0 + 1);
        declared.sort();
        for (name, form) in declared {
            _ = self.user_library(&name, form);
        }
    }

    /// Settles the uses that have waited for the end of the source.
    pub fn finish_index(&mut self) {
        if !self.keeps_index() {
            return;
        }
        self.indexed_top_level().is_script = self.here().role == Role::Script;
        self.expand_unimported_libraries();
        if let Some(count) = self.index().trusted {
            self.diagnostics.truncate(count);
            self.aborted = true;
        }
        self.index_mut().is_partial = self.aborted
            || self.diagnostics.iter().any(|found| found.is_error())
            || !self.index().read_errors.is_empty();
        let waiting = std::mem::take(&mut self.index_mut().waiting);
        self.settle(waiting);
        let mut guesses = std::mem::take(&mut self.index_mut().guesses);
        if !guesses.is_empty() {
            let known: FxHashSet<Span> = self.index().uses.iter().map(|found| found.at).collect();
            guesses.retain(|(found, _)| !known.contains(&found.at));
            let first = self.index().uses.len();
            self.settle(guesses);
            // A template may well bind the name itself.
            let is_unbound = |found: &mut Use| found.route.referent == Referent::Unbound;
            let uses = &mut self.index_mut().uses;
            uses.extract_if(first.., is_unbound).for_each(drop);
        }
    }
}
