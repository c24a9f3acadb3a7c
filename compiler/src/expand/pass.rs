//! The state of one expansion: where it is, what it has found, and what it may still spend.

use std::ops::{Deref, DerefMut};

use super::compile_time::{CompileTime, Phase};
use super::keywords::Keyword;
use super::own_names::Doubts;
use super::program::Undo;
use super::quote::Literals;
use super::record_patterns::RecordTypes;
use super::scope::{Locals, Namespace, Role, Scope};
use super::script::Script;
use super::syntax_case::PatternVariable;
use super::top_level::Shadowing;
use super::upcoming::Upcoming;
use super::warnings::Usage;
use super::{Environment, Expander, Expansion, Host, NOWHERE};
use crate::diagnostic::Diagnostic;
use crate::ir::{Place, PlaceInfo, Symbol, Tables};
use crate::syntax::{Datum, Span};

/// An error that has been recorded in the pass's diagnostics.
pub struct Failed;

pub type Step<T> = Result<T, Failed>;

/// Later errors than these are usually consequences of the first ones.
const MAX_ERRORS: usize = 25;
/// An editor needs the meanings of the names after them all the same.
const MAX_ERRORS_INDEXING: usize = 250;
/// The fuel for expanding one form. A step of pattern matching takes one unit.
pub const FORM_COST: usize = 16;

pub struct Pass<'a> {
    pub expander: &'a mut Expander,
    pub tables: &'a mut Tables,
    pub host: &'a mut dyn Host,
    pub scope: Scope,
    pub locals: Locals,
    pub local_records: RecordTypes,
    pub context: Context,
    /// The innermost form being expanded, for errors in data that has no place of its own.
    pub form: Datum,
    pub expansion: Expansion,
    pub diagnostics: Vec<Diagnostic>,
    /// A limit was passed, so nothing more is expanded.
    pub aborted: bool,
    /// The code is for an instance that is already running.
    pub live: bool,
    /// The expansion is only to be looked at, so it must leave the environment as it was.
    pub is_trial: bool,
    /// The code is from a file that is being loaded.
    pub is_loading: bool,
    pub source_bytes: usize,
    pub usage: Usage,
    pub literals: Literals,
    pub shadowing: Shadowing,
    pub compile_time: CompileTime,
    pub phase: Option<Phase>,
    pub pattern_variables: Vec<PatternVariable>,
    pub undo: Vec<Undo>,
    pub script: Script,
    pub doubts: Doubts,
    pub upcoming: Option<Upcoming>,
    nesting: u32,
    fuel: usize,
    data_limit: usize,
}

#[derive(Clone, Copy, Default)]
pub struct Context {
    /// The procedure that places are said to be in.
    pub procedure: Option<Symbol>,
    /// The code is in a `lambda`, so it may run later, and more than once.
    pub deferred: bool,
}

impl Deref for Pass<'_> {
    type Target = Expander;

    fn deref(&self) -> &Expander {
        self.expander
    }
}

impl DerefMut for Pass<'_> {
    fn deref_mut(&mut self) -> &mut Expander {
        self.expander
    }
}

impl<'a> Pass<'a> {
    pub fn new(
        expander: &'a mut Expander,
        tables: &'a mut Tables,
        host: &'a mut dyn Host,
    ) -> Pass<'a> {
        let budget = expander.options.limits.expansion;
        Pass {
            fuel: budget.saturating_mul(FORM_COST),
            data_limit: budget.saturating_add(expander.data.size()),
            expander,
            tables,
            host,
            scope: Scope::top(Environment(0)),
            locals: Locals::default(),
            local_records: RecordTypes::default(),
            context: Context::default(),
            form: Datum::NULL,
            expansion: Expansion::default(),
            diagnostics: Vec::new(),
            aborted: false,
            live: false,
            is_trial: false,
            is_loading: false,
            source_bytes: 0,
            usage: Usage::default(),
            literals: Literals::default(),
            shadowing: Shadowing::default(),
            compile_time: CompileTime::default(),
            phase: None,
            pattern_variables: Vec::new(),
            undo: Vec::new(),
            script: Script::default(),
            doubts: Doubts::default(),
            upcoming: None,
            nesting: 0,
        }
    }

    pub fn here(&self) -> &Namespace {
        self.namespace(self.scope.environment)
    }

    pub fn here_mut(&mut self) -> &mut Namespace {
        self.expander.namespace_mut(self.scope.environment)
    }

    pub fn in_standard_library(&self) -> bool {
        self.here().role == Role::Standard
    }

    pub fn within<T>(
        &mut self,
        environment: Environment,
        expand: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let outer = self.scope;
        self.scope.environment = environment;
        self.scope.splice = None;
        let result = expand(self);
        self.scope = outer;
        result
    }

    /// Opens a scope that lasts until the enclosing `nested` returns.
    pub fn open_scope(&mut self) {
        self.scope.depth += 1;
        let now = self.wraps.tick();
        self.locals.open(self.scope.depth, now);
    }

    /// Every recursion of the expander goes through here, so that the nesting limit bounds it.
    #[inline(always)]
    pub fn nested<T>(&mut self, form: Datum, expand: impl FnOnce(&mut Self) -> Step<T>) -> Step<T> {
        self.descend(form)?;
        let outer = (
            self.scope.depth,
            self.context,
            std::mem::replace(&mut self.form, form),
        );
        let result = expand(self);
        self.ascend(outer);
        result
    }

    #[inline(never)]
    fn descend(&mut self, form: Datum) -> Step<()> {
        self.spend(FORM_COST, form)?;
        if self.nesting >= self.options.limits.nesting {
            return self.too_deep(form);
        }
        self.nesting += 1;
        Ok(())
    }

    #[inline(never)]
    fn ascend(&mut self, outer: (u32, Context, Datum)) {
        (self.scope.depth, self.context, self.form) = outer;
        self.locals.pop_deeper_than(self.scope.depth);
        self.nesting -= 1;
    }

    /// Fails if `form` would nest `levels` deeper than it may.
    pub fn check_depth(&mut self, form: Datum, levels: usize) -> Step<()> {
        if levels > (self.options.limits.nesting - self.nesting) as usize {
            self.too_deep(form)
        } else {
            Ok(())
        }
    }

    #[cold]
    fn too_deep(&mut self, form: Datum) -> Step<()> {
        let limit = self.options.limits.nesting;
        let error = match self.recent_macro(form) {
            Some(name) => Diagnostic::error(format!(
                "the macro `{name}` nests code more than {limit} levels deep"
            ))
            .hint("Check that its recursion has a case that ends it."),
            None => Diagnostic::error(format!("this code nests more than {limit} levels deep"))
                .hint("Move some of the inner parts to definitions of their own."),
        };
        self.abort(form, error)
    }

    /// Makes room in the budgets for data that was read rather than made by macros.
    pub fn allow(&mut self, data: usize) {
        self.data_limit = self.data_limit.saturating_add(4 * data);
        self.fuel = self.fuel.saturating_add(4 * data * FORM_COST);
    }

    /// Uses fuel, leaving it to the next `spend` to notice that there is none.
    pub fn charge(&mut self, fuel: usize) {
        self.fuel = self.fuel.saturating_sub(fuel);
    }

    pub fn spend(&mut self, fuel: usize, form: Datum) -> Step<()> {
        self.charge(fuel);
        if self.aborted {
            Err(Failed)
        } else if self.fuel == 0 || self.data.size() > self.data_limit {
            self.exhausted(form)
        } else {
            Ok(())
        }
    }

    #[cold]
    fn exhausted(&mut self, form: Datum) -> Step<()> {
        let error = match self.recent_macro(form) {
            Some(name) => Diagnostic::error(format!(
                "the macro `{name}` keeps expanding, past the limit"
            ))
            .hint("Check that its recursion has a case that ends it."),
            None => Diagnostic::error("this code is too large once it is expanded"),
        };
        self.abort(form, error)
    }

    /// The macro to blame for a limit: the user's one that is most often behind `form`.
    fn recent_macro(&self, form: Datum) -> Option<String> {
        let start = [form, self.form, self.usage.latest_macro_use]
            .into_iter()
            .find(|&form| self.data.site(form).macro_use != Datum::NULL);
        let uses = self.macro_uses(start.unwrap_or(form)).take(64);
        let names: Vec<&str> = uses.filter_map(|form| self.macro_name(form)).collect();
        // A transformer may give back what it was given, which then has no history.
        let latest = (form == self.usage.latest_macro_use).then(|| self.macro_name(form));
        let frequency = |name: &&&str| names.iter().filter(|other| other == name).count();
        names
            .iter()
            .max_by_key(frequency)
            .copied()
            .or(latest.flatten())
            .map(str::to_owned)
    }

    /// The macro uses that led to a datum, the latest first.
    pub fn macro_uses(&self, datum: Datum) -> impl Iterator<Item = Datum> {
        let earlier = |&datum: &Datum| {
            Some(self.data.site(datum).macro_use).filter(|&form| form != Datum::NULL)
        };
        std::iter::successors(earlier(&datum), earlier)
    }

    pub fn name_of(&self, datum: Datum) -> Option<&str> {
        self.symbol_of(datum).map(|symbol| self.tables.name(symbol))
    }

    pub fn head_name(&self, form: Datum) -> Option<&str> {
        self.name_of(self.data.pair(form)?.0)
    }

    /// The keyword in a use of a macro.
    pub fn macro_name(&self, form: Datum) -> Option<&str> {
        self.head_name(form).or(self.name_of(form))
    }

    pub fn span(&self, datum: Datum) -> Span {
        self.data.site(datum).span
    }

    pub fn place(&mut self, datum: Datum) -> Place {
        let span = (!self.in_standard_library()).then(|| self.span(datum));
        self.tables.new_place(PlaceInfo {
            span,
            procedure: self.context.procedure,
            caller: None,
        })
    }

    /// Points a diagnostic at a datum, or at the macro use that produced it.
    pub fn locate(&self, datum: Datum, mut diagnostic: Diagnostic) -> Diagnostic {
        let datum = if self.span(datum).file == NOWHERE {
            self.form
        } else {
            datum
        };
        let related = std::mem::take(&mut diagnostic.labels);
        let span = self.span(datum);
        diagnostic = match self.macro_uses(datum).last() {
            Some(form) => {
                let name = self.macro_name(form).unwrap_or_default();
                let located = diagnostic.label(self.span(form), format!("in this use of `{name}`"));
                if span == self.span(form) {
                    located
                } else {
                    located.label(span, "this part of the macro")
                }
            }
            None => diagnostic.at(span),
        };
        diagnostic.labels.extend(related);
        diagnostic.labels.retain(|label| label.span.file != NOWHERE);
        diagnostic
    }

    #[cold]
    pub fn report<T>(&mut self, datum: Datum, diagnostic: Diagnostic) -> Step<T> {
        if !self.aborted {
            let located = self.locate(datum, diagnostic);
            self.diagnostics.push(located);
            let most = if self.keeps_index() {
                MAX_ERRORS_INDEXING
            } else {
                MAX_ERRORS
            };
            self.aborted = self.diagnostics.len() >= most;
        }
        Err(Failed)
    }

    /// Reports an error after which the rest of the source would only give misleading ones.
    pub fn abort<T>(&mut self, datum: Datum, diagnostic: Diagnostic) -> Step<T> {
        let result = self.report(datum, diagnostic);
        self.aborted = true;
        result
    }

    #[cold]
    #[inline(never)]
    pub fn fail<T>(&mut self, datum: Datum, message: impl Into<String>) -> Step<T> {
        self.report(datum, Diagnostic::error(message))
    }

    /// Reports that `part` of a use of `keyword` is not as it should be.
    #[cold]
    #[inline(never)]
    pub fn misuse<T>(&mut self, part: Datum, keyword: Keyword, message: &str) -> Step<T> {
        self.report(
            part,
            Diagnostic::error(message).hint(format!("The form is `{}`.", keyword.usage())),
        )
    }

    #[cold]
    #[inline(never)]
    pub fn malformed<T>(&mut self, form: Datum, keyword: Keyword) -> Step<T> {
        self.misuse(
            form,
            keyword,
            &format!("this `{}` does not have the right shape", keyword.name()),
        )
    }

    /// The first `N` operands of a form, and the list of the others.
    pub fn operands<const N: usize>(
        &mut self,
        form: Datum,
        keyword: Keyword,
    ) -> Step<([Datum; N], Datum)> {
        match self
            .data
            .pair(form)
            .and_then(|(_, operands)| self.data.take(operands))
        {
            Some(parts) => Ok(parts),
            None => self.malformed(form, keyword),
        }
    }

    pub fn exact_operands<const N: usize>(
        &mut self,
        form: Datum,
        keyword: Keyword,
    ) -> Step<[Datum; N]> {
        let (operands, rest) = self.operands(form, keyword)?;
        if self.data.is_null(rest) {
            Ok(operands)
        } else {
            self.malformed(form, keyword)
        }
    }

    /// The elements of a part of a `keyword` form that must be a list.
    pub fn elements(&mut self, list: Datum, keyword: Keyword) -> Step<Vec<Datum>> {
        match self.data.items(list) {
            Some(items) => {
                self.charge(items.len());
                Ok(items)
            }
            None => self.misuse(
                list,
                keyword,
                &format!("`{}` needs a list here", keyword.name()),
            ),
        }
    }
}
