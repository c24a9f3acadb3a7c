//! `define-macro`: macros whose transformer is a procedure, which the host runs while compiling.
//!
//! The host is given only the top-level definitions that a transformer reaches, so the rest of the
//! program has no effect at compile time. They are expanded afresh for it.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Environment;
use super::body::{Initializer, Item};
use super::keywords::Keyword;
use super::macros::Transformer;
use super::pass::{Context, FORM_COST, Failed, Pass, Step};
use super::scope::{Binding, Variable};
use crate::diagnostic::Diagnostic;
use crate::ir::{Const, Expr, Global, GlobalId, GlobalKind, Symbol, Toplevel};
use crate::syntax::{Datum, Kind, Site};

/// A call of the host takes about as long as expanding this many forms.
const CALL_COST: usize = 64 * FORM_COST;
/// Having it compile takes far longer.
const DEFINITION_COST: usize = 32 * CALL_COST;

#[derive(Clone)]
pub struct Procedural {
    name: Symbol,
    value: Initializer,
    form: Datum,
    position: u32,
    /// The variable that holds the procedure, and whether it is in the live instance.
    defined: Option<(GlobalId, bool)>,
}

#[derive(Default)]
pub struct CompileTime {
    /// The top-level definitions of this expansion that the host has not been given.
    available: FxHashMap<GlobalId, (Environment, Item)>,
    /// The variables that the code which it was given refers to.
    reached: FxHashSet<GlobalId>,
    /// Those of them that have been defined since.
    stale: Vec<GlobalId>,
    /// Transformers that have not been searched for mistakes.
    unchecked: Vec<(Environment, Item)>,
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
}

impl Pass<'_> {
    /// The name that a `define-macro` defines, and its meaning.
    pub fn macro_definition(&mut self, form: Datum) -> Step<(Datum, Binding)> {
        let (name, value) = self.definition_parts(form, Keyword::DefineMacro)?;
        let identifier = self.name(name)?;
        if matches!(value, Initializer::Expression(value) if self.constant_of(value).is_some()) {
            return self.misuse(
                form,
                Keyword::DefineMacro,
                "a macro's transformer must be a procedure",
            );
        }
        let position = self.here().position.min(self.here().count + 1);
        let item = Item {
            variable: None,
            value: value.clone(),
            form,
            position,
            splice: None,
        };
        self.compile_time
            .unchecked
            .push((self.scope.environment, item));
        let procedural = Procedural {
            name: self.symbol(identifier),
            value,
            form,
            position,
            defined: None,
        };
        Ok((
            name,
            self.new_macro(Transformer::Procedure(procedural), self.scope),
        ))
    }

    /// Reports the mistakes in this top level's transformers, even in those that are never used.
    pub fn check_transformers(&mut self) {
        let environment = self.scope.environment;
        let own: Vec<_> = self
            .compile_time
            .unchecked
            .extract_if(.., |(other, _)| *other == environment)
            .collect();
        for (_, item) in own {
            _ = self.expand_apart(environment, &item, &mut Vec::new());
        }
    }

    pub fn call_transformer(
        &mut self,
        index: u32,
        mut procedural: Procedural,
        form: Datum,
    ) -> Step<Datum> {
        let Some(([_], operands)) = self.data.take(form) else {
            return self.fail(form, "a use of this macro cannot have a dot in it");
        };
        self.spend(CALL_COST, form)?;
        let name = self.tables.name(procedural.name).to_owned();
        let mut wanted = std::mem::take(&mut self.compile_time.stale);
        let global = match procedural.defined {
            Some((global, live)) if live == self.live => global,
            _ => {
                let global = self.tables.new_global(Global {
                    name: procedural.name,
                    kind: GlobalKind::User,
                    open: true,
                });
                let Procedural {
                    ref value,
                    form,
                    position,
                    ..
                } = procedural;
                let item = Item {
                    variable: Some(Variable::Global(global)),
                    value: value.clone(),
                    form,
                    position,
                    splice: None,
                };
                self.compile_time.offer(
                    self.expander.macros[index as usize].scope.environment,
                    &item,
                );
                wanted.push(global);
                global
            }
        };
        // Until it is defined, a use inside its own transformer is an error rather than a loop.
        self.macros[index as usize].transformer = Transformer::Broken;
        let defined = self.give_to_host(wanted, &name, form);
        procedural.defined = defined.is_ok().then_some((global, self.live));
        if defined.is_ok() || self.live {
            self.macros[index as usize].transformer = Transformer::Procedure(procedural);
        }
        defined?;

        let site = Site {
            span: self.span(form),
            macro_use: form,
        };
        let (arguments, known) = self.arguments(operands, site);
        match self
            .host
            .call_macro(self.tables, self.expander, global, arguments)
        {
            Ok(value) => Ok(self.datum_of_value(value, site, &known).0),
            Err(message) => self.transformer_failed(&name, &message, form),
        }
    }

    fn transformer_failed<T>(&mut self, name: &str, message: &str, form: Datum) -> Step<T> {
        let error = Diagnostic::error(format!("the macro `{name}` failed: {}", message.trim_end()));
        // It may have run out of time, which a second use would only do again.
        self.abort(form, error)
    }

    /// The operands as a constant, and the data that its parts came from.
    ///
    /// Symbols lose their hygiene, but an alias that means something else than its name would here
    /// travels as an uninterned symbol.
    fn arguments(&mut self, operands: Datum, site: Site) -> (Const, FxHashMap<Const, Datum>) {
        let mut stand_ins = FxHashMap::default();
        let mut objects = FxHashMap::default();
        let arguments = self.constant_with(operands, &mut objects, &mut |pass, identifier| {
            let symbol = pass.symbol(identifier);
            if identifier == symbol.into()
                || pass.resolve(identifier).binding() == pass.resolve(symbol.into()).binding()
            {
                return Const::Symbol(symbol);
            }
            let name = pass.tables.name(symbol).to_owned();
            *stand_ins
                .entry(identifier)
                .or_insert_with(|| Const::Symbol(pass.tables.uninterned(&name)))
        });
        let atoms = stand_ins
            .into_iter()
            .map(|(alias, symbol)| (self.data.add(Kind::Identifier(alias), site), symbol));
        (
            arguments,
            objects
                .into_iter()
                .chain(atoms)
                .map(|(datum, constant)| (constant, datum))
                .collect(),
        )
    }

    /// Runs the definitions of `wanted`, and of all that they reach, in the program's order.
    fn give_to_host(&mut self, mut wanted: Vec<GlobalId>, name: &str, form: Datum) -> Step<()> {
        let mut definitions = Vec::new();
        let mut reached = Vec::new();
        while let Some(global) = wanted.pop() {
            reached.push(global);
            let is_new = self.compile_time.reached.insert(global);
            let available = self.compile_time.available.remove(&global);
            if let Some((environment, item)) =
                available.or_else(|| is_new.then(|| self.upcoming_procedure(global))?)
            {
                let value = self.expand_apart(environment, &item, &mut wanted)?;
                // A library is finished, and so runs, before whatever imports it.
                let finished = self
                    .compile_time
                    .finished
                    .iter()
                    .position(|&other| other == environment);
                definitions.push((
                    (finished.unwrap_or(usize::MAX), item.position),
                    Toplevel::Define(global, value),
                ));
            }
        }
        self.give_up_before_transformer(&reached, form)?;
        if definitions.is_empty() {
            return Ok(());
        }
        if self.diagnostics.iter().any(Diagnostic::is_error) {
            return Err(Failed);
        }
        self.spend(DEFINITION_COST, form)?;
        definitions.sort_by_key(|&(order, _)| order);
        let forms = definitions
            .into_iter()
            .map(|(_, definition)| definition)
            .collect();
        let result = self
            .host
            .define_for_macros(self.tables, self.expander, forms);
        result.or_else(|message| self.transformer_failed(name, &message, form))
    }

    /// Expands a top-level item in the middle of something else, noting the variables that it uses.
    fn expand_apart(
        &mut self,
        environment: Environment,
        item: &Item,
        uses: &mut Vec<GlobalId>,
    ) -> Step<Expr> {
        let locals = std::mem::take(&mut self.locals);
        let first = self.usage.references.len();
        let position =
            std::mem::replace(&mut self.namespace_mut(environment).position, item.position);
        let value = self.within(environment, |pass| {
            pass.nested(item.form, |pass| {
                pass.context = Context::default();
                Ok(pass.item_value(item))
            })
        });
        self.namespace_mut(environment).position = position;
        self.locals = locals;
        uses.extend(self.usage.references.drain(first..));
        value
    }
}
