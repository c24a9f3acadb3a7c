//! Environment specifiers, and evaluating data in them.
//!
//! A program may call `environment` for each `eval`. So the specifiers of equal import sets form a
//! family, which shares one environment until an `eval` changes it and so takes it for its own.

use schwa_runtime::layout::{Value, payload_of};

use super::{Evaluator, Refusal};
use crate::expand::Environment;
use crate::ir::Toplevel;
use crate::marshal::export::Counterparts;
use crate::marshal::import::{Imported, Importer};

/// A specifier's one field is the number of an environment, or -1 less the index of a family.
pub type Families = Vec<Environment>;

impl<'h> Evaluator<'_, 'h> {
    /// Pairs a specifier's number with a node that runs the libraries which are new.
    pub(super) fn new_environment(&mut self, import_sets: Value) -> Result<Value, Refusal> {
        let sets = self.importer().import(import_sets)?.root;
        let (environment, expansion) =
            self.expand(|expander, tables, host| expander.environment(tables, host, sets))?;
        let families = &mut self.state.families;
        let known = families
            .iter()
            .position(|&shared| self.expander.discard_duplicate(environment, shared));
        let index = known.unwrap_or(families.len());
        families.extend(known.is_none().then_some(environment));
        let forms = self.prepare(expansion.forms)?;
        let node = self.encode(&forms, Counterparts::default())?;
        Ok(self.heap.cons(-1 - index as Value, node)?)
    }

    /// Gives the specifier an environment of its own, if it has none.
    pub(super) fn own_environment(&mut self, specifier: Value) -> Environment {
        let number = self.heap.slot(specifier, 0);
        if number >= 0 {
            return Environment(number as u32);
        }
        let shared = &mut self.state.families[(-1 - number) as usize];
        let own = *shared;
        *shared = self.expander.unchanged_copy(own);
        self.heap.fill(payload_of(specifier) + 8, &[own.0.into()]);
        own
    }

    pub(super) fn eval(&mut self, datum: Value, specifier: Value) -> Result<Value, Refusal> {
        let number = self.heap.slot(specifier, 0);
        let environment = match u32::try_from(number) {
            Ok(number) => Environment(number),
            Err(_) => self.state.families[(-1 - number) as usize],
        };
        // A transformer may run, and move any value.
        let held = self.heap.hold(specifier)?;
        let expanded = self.expand_datum(datum, environment);
        let specifier = self.heap.take(held)?;
        if number < 0 && self.expander.has_changed(environment) {
            self.own_environment(specifier);
        }
        let (forms, originals) = expanded?;
        self.encode(&forms, originals)
    }

    /// Quoted data is often large, and only a macro can look into it. So it is first left in the heap.
    fn expand_datum(
        &mut self,
        datum: Value,
        environment: Environment,
    ) -> Result<(Vec<Toplevel>, Counterparts), Refusal> {
        let mut importer = self.importer();
        importer.withholds_quoted = true;
        let imported = importer.import(datum)?;
        let is_whole = imported.withheld.is_empty();
        match self.expand_imported(imported, environment) {
            // No transformer has run, so the datum has not moved.
            Err(Refusal::Errors(_)) if !is_whole => {
                let imported = self.importer().import(datum)?;
                self.expand_imported(imported, environment)
            }
            outcome => outcome,
        }
    }

    fn expand_imported(
        &mut self,
        imported: Imported,
        environment: Environment,
    ) -> Result<(Vec<Toplevel>, Counterparts), Refusal> {
        let (ids, originals): (Vec<_>, Vec<_>) = imported.originals.into_iter().unzip();
        let held = self.heap.hold_all(&originals)?;
        let forms = self
            .expand(|expander, tables, host| {
                expander.expand_value(tables, host, environment, imported.root, &imported.withheld)
            })
            .and_then(|expansion| self.prepare(expansion.forms));
        let originals = ids.into_iter().zip(self.heap.take_all(held)?).collect();
        Ok((forms?, originals))
    }

    pub(super) fn importer(&mut self) -> Importer<'_, 'h> {
        Importer::new(self.heap, &mut self.state.live.symbols, self.tables)
    }
}
