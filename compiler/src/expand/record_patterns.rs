//! `%record-procedure`, through which `match` takes records apart.
//!
//! The type is found while expanding, so a pattern compiles as the type's own accessors do, and a
//! wrong field is an error before the program runs.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::keywords::Keyword;
use super::pass::{Pass, Step};
use super::record_families::TOKEN_SLOT;
use super::records::{RecordProcedure, RecordType};
use super::scope::{Binding, Variable};
use crate::ir::Expr;
use crate::syntax::Datum;

/// The record types that variables name.
pub type RecordTypes = FxHashMap<Variable, Rc<RecordType>>;

impl Pass<'_> {
    /// Local variables are forgotten with their expansion.
    pub fn record_types(&mut self, variable: Variable) -> &mut RecordTypes {
        match variable {
            Variable::Local(_) => &mut self.local_records,
            Variable::Global(_) => &mut self.expander.global_records,
        }
    }

    pub fn name_record_type(&mut self, name: Datum, record: &Rc<RecordType>) {
        if let Some(Binding::Variable(variable)) = self.binding_of(name) {
            self.record_types(variable).insert(variable, record.clone());
        }
    }

    /// The predicate of a type, the accessor of a field, or with a third operand its modifier.
    #[inline(never)]
    pub fn procedure_of_record(&mut self, form: Datum) -> Step<Expr> {
        let ([name], rest) = self.operands(form, Keyword::RecordProcedure)?;
        let record = self.record_type_named(name)?;
        let procedure = match self.elements(rest, Keyword::RecordProcedure)?[..] {
            [] => RecordProcedure::Predicate,
            [field] => RecordProcedure::Accessor(self.field_index(&record, field, name)?),
            [field, ..] => RecordProcedure::Modifier(self.field_index(&record, field, name)?),
        };
        let around = self.context;
        let procedure = self.record_procedure(&record, &procedure, around.procedure, form);
        self.context = around;
        Ok(procedure)
    }

    fn record_type_named(&mut self, name: Datum) -> Step<Rc<RecordType>> {
        self.index_use(name);
        if let Some(record) = self.binding_of(name).and_then(|it| self.known_record(it)) {
            return Ok(record);
        }
        if let Some(binding) = self.binding_of(name)
            && let Some(variable) = self.as_variable(binding)
            && let Some(record) = self.record_types(variable).get(&variable)
        {
            return Ok(record.clone());
        }
        let message = format!(
            "`{}` is not the name of a type from `define-record-type`",
            self.show(name)
        );
        self.fail(name, message)
    }

    /// A field is given by its name, or by a list with an element for each earlier field.
    fn field_index(&mut self, record: &RecordType, field: Datum, name: Datum) -> Step<usize> {
        let fields = &record.fields;
        let name_shown = self.show(name);
        if let Some(index) = self.data.length(field) {
            let is_field = |&slot: &usize| self.tables.name(fields[slot]) != TOKEN_SLOT;
            if let Some(slot) = (0..fields.len()).filter(is_field).nth(index) {
                return Ok(slot);
            }
            let message = format!("this pattern has more fields than `{name_shown}` has");
            return self.fail(name, message);
        }
        let symbol = self.symbol_of(field);
        match fields.iter().position(|&other| Some(other) == symbol) {
            Some(index) => Ok(index),
            None => {
                let message = format!("`{name_shown}` has no field `{}`", self.show(field));
                self.fail(field, message)
            }
        }
    }
}
