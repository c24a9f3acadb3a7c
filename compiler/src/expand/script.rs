//! Expands a script whole, where it cannot tell that from running its forms one at a time.
//!
//! A script that reaches `eval` or `load` can tell, and the session then starts over with a live
//! one. So mistakes that those might have prevented are left for the run to find.

use rustc_hash::FxHashSet;

use super::Purpose;
use super::pass::{Pass, Step};
use super::scope::Role;
use super::script_state::Shared;
use crate::diagnostic::Diagnostic;
use crate::ir::{GlobalId, GlobalKind, Symbol};
use crate::syntax::{Datum, FileId, Span};

/// The standard procedures that can see and change a script's top level.
const EVALUATORS: [&str; 6] = [
    "eval",
    "load",
    "interaction-environment",
    "symbol-value",
    "set-symbol-value!",
    "symbol-bound?",
];
const ENVIRONMENT_MAKERS: [&str; 3] = [
    "environment",
    "scheme-report-environment",
    "null-environment",
];

#[derive(Default)]
pub struct Script {
    pub purpose: Purpose,
    forms: Vec<Datum>,
    /// Where its data starts in the arena.
    pub first_datum: usize,
    /// A top-level expression so far calls an evaluator.
    pub has_evaluated: bool,
    /// It has used syntax such as `time` or `match` as a procedure, which a later `load` may define.
    pub has_misused_keyword: bool,
    /// The operators of the loads whose files have been taken in.
    pub spliced: Vec<Datum>,
    /// The forms of those files.
    pub loaded_forms: FxHashSet<Datum>,
    /// For each file that has been taken in, the one that loads it.
    pub loaders: Vec<(FileId, FileId)>,
    /// The positions of the items that start a form, as the REPL would read them.
    pub form_starts: Vec<u32>,
    pub shared: Shared,
}

impl Pass<'_> {
    pub fn whole_script(&mut self, forms: &[Datum]) -> Step<()> {
        self.expansion.is_script = true;
        self.script.forms = forms.to_vec();
        let result = self.top_level_with_main(forms);
        let errors = self.diagnostics.iter().filter(|found| found.is_error());
        let first_error = errors
            .map(Diagnostic::span)
            .min_by_key(|span| span.map(|span| (span.file, span.start)));
        if let Some(error) = first_error
            && (self.expansion.must_be_live
                || self.may_have_lacked_state(forms)
                || self.may_evaluate_before(forms, error))
        {
            self.leave_to_live_run();
            return Ok(());
        }
        self.expansion.must_be_live = self.script.has_evaluated
            || (first_error.is_none() && self.shares_state_with_transformers());
        result
    }

    /// Drops all that was found, since the source is to be expanded again as it runs.
    pub fn leave_to_live_run(&mut self) {
        self.expansion.must_be_live = true;
        self.expansion.forms.clear();
        self.diagnostics.clear();
        self.aborted = true;
    }

    pub fn is_in_whole_script(&self) -> bool {
        !self.live && self.here().role == Role::Script
    }

    pub fn note_start_of_form(&mut self, form: Datum, is_outermost: bool) {
        if is_outermost || self.script.loaded_forms.contains(&form) {
            let position = self.here().count + 1;
            self.script.form_starts.push(position);
        }
    }

    /// A transformer of a live script must run once, and see what the script has done.
    pub fn give_up_before_transformer(&mut self, reached: &[GlobalId], form: Datum) -> Step<()> {
        let is_live = self.script.has_evaluated
            || self.script.purpose == Purpose::Interact
            || reached.iter().any(|&global| self.is_evaluator(global))
            || (self.script.purpose == Purpose::Run && self.seems_to_evaluate());
        // An editor runs no script, so it makes do with what the scratch instance has.
        if self.expansion.is_script && is_live && !self.keeps_index() {
            self.expansion.must_be_live = true;
            return self.abort(
                form,
                Diagnostic::error("this macro needs the running script"),
            );
        }
        Ok(())
    }

    /// Whether the script has an evaluator's name that it does not define. Only the first
    /// question gets a search.
    fn seems_to_evaluate(&mut self) -> bool {
        let forms = std::mem::take(&mut self.script.forms);
        if forms.is_empty() || !self.diagnostics.is_empty() {
            return false;
        }
        let own = self.survey(&forms, false);
        let file = self.span(forms[0]).file;
        let is_evaluator =
            |name| EVALUATORS.contains(&self.tables.name(name)) && !own.contains_key(&name);
        let in_script = self
            .data
            .since(self.script.first_datum)
            .filter(|&datum| self.span(datum).file == file);
        let mut heads = in_script.filter_map(|datum| self.symbol_of(self.data.pair(datum)?.0));
        heads.any(is_evaluator)
    }

    fn may_evaluate_before(&mut self, forms: &[Datum], error: Option<Span>) -> bool {
        let (Some(&first), Some(error)) = (forms.first(), error) else {
            return false;
        };
        let file = self.span(first).file;
        let is_loaded = |file| {
            self.script
                .loaders
                .iter()
                .any(|&(loaded, _)| loaded == file)
        };
        if error.file != file && !is_loaded(error.file) {
            return false;
        }
        self.data.since(self.script.first_datum).any(|datum| {
            let span = self.span(datum);
            let is_before = span.file != error.file
                || span.start < error.start
                || self.script.has_misused_keyword;
            let is_standard = |symbol: Symbol| {
                EVALUATORS.contains(&self.tables.name(symbol))
                    && !self.here().definitions.contains_key(&symbol.into())
            };
            (span.file == file || is_loaded(span.file))
                && is_before
                && self.symbol_of(datum).is_some_and(is_standard)
                && !self.script.spliced.contains(&datum)
        })
    }

    fn standard_name(&self, global: GlobalId) -> Option<&str> {
        let info = self.tables.global(global);
        (info.kind == GlobalKind::Standard).then(|| self.tables.name(info.name))
    }

    pub fn is_evaluator(&self, global: GlobalId) -> bool {
        self.standard_name(global)
            .is_some_and(|name| EVALUATORS.contains(&name))
    }

    /// Notes whether code that mentions these variables can evaluate more code.
    pub fn note_eval(&mut self, references: &[GlobalId]) {
        for &global in references {
            let is_evaluator = self.is_evaluator(global);
            self.usage.reaches_top_level |= is_evaluator;
            let makes_environment = self
                .standard_name(global)
                .is_some_and(|name| ENVIRONMENT_MAKERS.contains(&name));
            self.expansion.uses_eval |= is_evaluator || makes_environment;
        }
    }
}
