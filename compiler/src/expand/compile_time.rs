//! Gives the host the code that transformers need, and no other.
//!
//! Phasing is implicit. A transformer may use any top-level variable, and the host is given the
//! definition of each one that it reaches. A library that it reaches is run whole, as R6RS has it.
//! The rest of the program has no effect at compile time, and the transformer none on the program.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Environment;
use super::body::Item;
use super::pass::{Context, FORM_COST, Failed, Pass, Step};
use super::scope::{Role, Scope, Variable};
use crate::diagnostic::Diagnostic;
use crate::ir::{Expr, GlobalId, Symbol, Toplevel, Var};
use crate::syntax::Datum;

/// Having the host take in code takes about as long as expanding this many forms.
const HOST_COST: usize = 256 * FORM_COST;

/// Says that the code being expanded is to run while compiling.
#[derive(Clone, Copy)]
pub struct Phase {
    /// That of the scope in which the transformer is defined.
    pub depth: u32,
    /// Earlier variables belong to code that runs later.
    first_var: Var,
}

/// Code for the host, and the top-level variables that it uses.
#[derive(Clone)]
pub struct Code {
    pub value: Expr,
    pub uses: Vec<GlobalId>,
}

/// How much of a library is run for the sake of one of its variables.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reach {
    Definitions,
    Libraries,
}

/// Which finished top level a form is from, and its position there.
type Order = (usize, u32);

#[derive(Default)]
pub struct CompileTime {
    /// The top-level definitions of this expansion that the host has not been given.
    available: FxHashMap<GlobalId, (Environment, Item)>,
    /// Where the forms are of the finished libraries that it has not been given.
    libraries: FxHashMap<Environment, Range<usize>>,
    /// The variables that the code which it was given refers to.
    reached: FxHashSet<GlobalId>,
    /// Those of them that have been defined since.
    stale: Vec<GlobalId>,
    /// The macros whose transformers have not been searched for mistakes.
    pub unchecked: Vec<u32>,
    /// The top levels that this expansion has finished, in order.
    pub finished: Vec<Environment>,
}

impl CompileTime {
    pub fn is_offered(&self, global: GlobalId) -> bool {
        self.available.contains_key(&global)
    }

    pub fn offer(&mut self, environment: Environment, item: &Item) {
        if let Some(Variable::Global(global)) = item.variable {
            self.available.insert(global, (environment, item.clone()));
            if self.reached.contains(&global) {
                self.stale.push(global);
            }
        }
    }

    /// A library is finished, and so runs, before whatever imports it.
    fn order(&self, environment: Environment, position: u32) -> Order {
        let finished = self.finished.iter().position(|&other| other == environment);
        (finished.unwrap_or(usize::MAX), position)
    }
}

impl Pass<'_> {
    /// Notes that the expansion's forms from `first` on are the present top level's.
    pub fn offer_library(&mut self, first: usize) {
        if self.here().role == Role::Library {
            let forms = first..self.expansion.forms.len();
            let library = self.scope.environment;
            self.compile_time.libraries.insert(library, forms);
        }
    }

    /// Expands an item here, as code that runs while compiling.
    pub fn expand_for_host(&mut self, item: &Item, name: Symbol) -> Step<Code> {
        let phase = Phase {
            depth: self.scope.depth,
            first_var: self.tables.new_var(name),
        };
        let outer = self.phase.replace(phase);
        let quoted = std::mem::take(&mut self.literals.constants);
        let first = self.usage.references.len();
        let value = self.nested(item.form, |pass| {
            pass.context = Context::default();
            Ok(pass.named_value(item, Some(name)))
        });
        let uses = self.usage.references.split_off(first);
        self.literals.constants = quoted;
        self.phase = outer;
        Ok(Code {
            value: value?,
            uses,
        })
    }

    /// The same for a top-level item, in the middle of something else.
    pub fn expand_apart(
        &mut self,
        environment: Environment,
        item: &Item,
        name: Symbol,
    ) -> Step<Code> {
        let locals = std::mem::take(&mut self.locals);
        let scope = std::mem::replace(&mut self.scope, Scope::top(environment));
        let position = std::mem::replace(&mut self.here_mut().position, item.position);
        let code = self.expand_for_host(item, name);
        self.here_mut().position = position;
        self.scope = scope;
        self.locals = locals;
        code
    }

    /// Fails if a transformer uses a local variable of the code around it.
    pub fn check_phase(&mut self, var: Var, at: Datum) -> Step<()> {
        if self.phase.is_none_or(|phase| var > phase.first_var) {
            return Ok(());
        }
        let name = self
            .name_of(at)
            .unwrap_or(self.tables.name(self.tables.var_name(var)));
        let error = Diagnostic::error(format!(
            "`{name}` has no value yet when this transformer runs"
        ));
        let hint = "A transformer can use its own variables and those of the top level.";
        self.report(at, error.hint(hint))
    }

    /// The forms that the host must run, in order, before code that uses these variables.
    pub fn prerequisites(
        &mut self,
        uses: &[GlobalId],
        reach: Reach,
        at: Datum,
    ) -> Step<Vec<Toplevel>> {
        let mut wanted = std::mem::take(&mut self.compile_time.stale);
        wanted.extend(uses);
        let mut forms = Vec::new();
        let mut reached = Vec::new();
        while let Some(global) = wanted.pop() {
            reached.push(global);
            for library in self.libraries_to_run(global, reach) {
                self.take_library(library, &mut forms, &mut wanted);
            }
            let is_new = self.compile_time.reached.insert(global);
            let available = self.compile_time.available.remove(&global);
            if let Some((environment, item)) =
                available.or_else(|| is_new.then(|| self.upcoming_procedure(global))?)
            {
                let code =
                    self.expand_apart(environment, &item, self.tables.global(global).name)?;
                if reach == Reach::Libraries && self.namespace(environment).role == Role::Script {
                    self.script.shared.note(global, &item, &code.value);
                }
                let order = self.compile_time.order(environment, item.position);
                forms.push((order, Toplevel::Define(global, code.value)));
                wanted.extend(code.uses);
            }
        }
        self.give_up_before_transformer(&reached, at)?;
        forms.sort_by_key(|&(order, _)| order);
        Ok(forms.into_iter().map(|(_, form)| form).collect())
    }

    fn libraries_to_run(&self, global: GlobalId, reach: Reach) -> Vec<Environment> {
        let CompileTime {
            available,
            libraries,
            ..
        } = &self.compile_time;
        match available.get(&global) {
            Some((home, _)) if reach == Reach::Libraries && libraries.contains_key(home) => {
                // A live instance runs each library once, so they must keep their order.
                let is_due = |library: &Environment| library == home || self.live;
                libraries.keys().copied().filter(is_due).collect()
            }
            _ => Vec::new(),
        }
    }

    fn take_library(
        &mut self,
        library: Environment,
        forms: &mut Vec<(Order, Toplevel)>,
        wanted: &mut Vec<GlobalId>,
    ) {
        let range = self
            .compile_time
            .libraries
            .remove(&library)
            .unwrap_or_default();
        let state = &mut self.compile_time;
        let own = self.expansion.forms.get_mut(range).unwrap_or_default();
        for (form, position) in own.iter_mut().zip(1..) {
            let form = if self.live {
                std::mem::replace(form, Toplevel::Expr(Expr::VOID))
            } else {
                form.clone()
            };
            if let Toplevel::Define(global, _) = form {
                let is_new = state.reached.insert(global);
                if state.available.remove(&global).is_none() && !is_new {
                    continue;
                }
            }
            form.value().collect_globals(wanted);
            // A library's procedures exist from its start.
            let is_ready = matches!(&form, Toplevel::Define(_, value) if value.is_literal());
            forms.push((
                state.order(library, if is_ready { 0 } else { position }),
                form,
            ));
        }
    }

    /// Fails unless it makes sense to run anything now.
    pub fn prepare_to_run(&mut self, at: Datum) -> Step<()> {
        self.check_nothing_withheld(at)?;
        if self.diagnostics.iter().any(Diagnostic::is_error) {
            return Err(Failed);
        }
        self.spend(HOST_COST, at)
    }
}
