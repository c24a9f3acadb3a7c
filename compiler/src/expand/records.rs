//! `define-record-type` as R7RS has it, and the procedures that R6RS's form shares.
//!
//! A type is a constant vector, so a type test is one comparison. A definition that may run more
//! than once must make a new type each time: its records carry a token in an extra slot.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::body::{Initializer, Item};
use super::keywords::Keyword;
use super::pass::{Pass, Step};
use super::scope::Variable;
use crate::ir::{Clause, Const, Expr, Object, Symbol, Var};
use crate::primitives::inline::{
    IS_EQ, IS_RECORD_OF, MAKE_RECORD, MISMATCH, RAW_VECTOR_REF, RECORD_REF, RECORD_SET,
};
use crate::syntax::{Datum, Identifier};

const KEYWORD: Keyword = Keyword::DefineRecordType;
/// The code generator makes no larger object, and the type and a token count toward its 4,000.
pub const MAX_FIELDS: usize = 3_998;

pub struct RecordType {
    pub name: Symbol,
    pub descriptor: Const,
    /// The slots up to its own last field, which its token follows.
    pub fields: Vec<Symbol>,
    pub token: Option<Variable>,
}

#[derive(Clone)]
pub enum RecordProcedure {
    /// With the field that each parameter fills.
    Constructor(Rc<[usize]>),
    Predicate,
    Accessor(usize),
    Modifier(usize),
}

impl Pass<'_> {
    pub fn define_record_type(&mut self, form: Datum, items: &mut Vec<Item>) -> Step<()> {
        if self.has_record_clauses(form) {
            return self.define_extensible_type(form, items);
        }
        let ([name, constructor, predicate], specs) = self.operands(form, KEYWORD)?;
        let Some(type_name) = self.symbol_of(name) else {
            return self.misuse(
                name,
                KEYWORD,
                "a record type needs a plain name here, and has no parent type",
            );
        };
        let mut fields = Vec::new();
        let mut indices = FxHashMap::default();
        let mut procedures = Vec::new();
        for (index, spec) in self.elements(specs, KEYWORD)?.into_iter().enumerate() {
            let parts = self.data.items(spec).unwrap_or_else(|| vec![spec]);
            let (1..=3, Some(field)) = (
                parts.len(),
                parts.first().and_then(|&name| self.data.identifier(name)),
            ) else {
                return self.misuse(
                    spec,
                    KEYWORD,
                    "a field is a list of its name, an accessor and perhaps a modifier",
                );
            };
            if indices.insert(field, index).is_some() {
                return self.fail(
                    spec,
                    format!("there are two fields named `{}`", self.show(parts[0])),
                );
            }
            fields.push(self.symbol(field));
            let kinds = [
                RecordProcedure::Accessor(index),
                RecordProcedure::Modifier(index),
            ];
            procedures.extend(parts.into_iter().skip(1).zip(kinds));
        }
        if fields.len() > MAX_FIELDS {
            return self.fail(
                form,
                format!("a record can have at most {MAX_FIELDS} fields"),
            );
        }
        if !self.is_false(predicate) {
            procedures.insert(0, (predicate, RecordProcedure::Predicate));
        }
        if !self.is_false(constructor) {
            procedures.insert(0, self.constructor(constructor, indices)?);
        }

        let descriptor = self.plain_descriptor(type_name, &fields);
        let token = self.context.deferred.then(|| self.hidden_variable("type"));
        if token.is_some() {
            self.push_item(items, token, Initializer::Token, form);
        }
        // A constructor may share the type's name, as many implementations allow.
        if procedures
            .iter()
            .all(|&(other, _)| self.data.identifier(other) != self.data.identifier(name))
        {
            self.push_definition(items, name, Initializer::Constant(descriptor), form)?;
        }
        let record = Rc::new(RecordType {
            name: type_name,
            descriptor,
            fields,
            token,
        });
        for (name, procedure) in procedures {
            self.push_definition(
                items,
                name,
                Initializer::Record(record.clone(), procedure),
                name,
            )?;
        }
        self.name_record_type(name, &record);
        Ok(())
    }

    /// No program can inspect or forge a record that has a hidden field, or whose type ends in `#f`.
    /// One or the other protects each record of the standard library.
    fn plain_descriptor(&mut self, name: Symbol, fields: &[Symbol]) -> Const {
        let names = std::iter::once(name).chain(fields.iter().copied());
        let mut items: Vec<Const> = names.map(Const::Symbol).collect();
        let is_hidden = |&field: &Symbol| self.tables.name(field).starts_with('%');
        if self.in_standard_library() && !fields.iter().any(is_hidden) {
            items.push(Const::Boolean(false));
        }
        self.tables.new_object(Object::Vector(items))
    }

    fn is_false(&self, datum: Datum) -> bool {
        self.constant_of(datum) == Some(Const::Boolean(false))
    }

    /// A bare name takes every field.
    fn constructor(
        &mut self,
        spec: Datum,
        mut indices: FxHashMap<Identifier, usize>,
    ) -> Step<(Datum, RecordProcedure)> {
        let Some(([name], params)) = self.data.take(spec) else {
            return Ok((
                spec,
                RecordProcedure::Constructor((0..indices.len()).collect()),
            ));
        };
        let mut filled = Vec::new();
        for param in self.elements(params, KEYWORD)? {
            let Some(index) = indices.remove(&self.name(param)?) else {
                let message = format!(
                    "`{}` is not a field of this record, or is given twice",
                    self.show(param)
                );
                return self.misuse(param, KEYWORD, &message);
            };
            filled.push(index);
        }
        Ok((name, RecordProcedure::Constructor(filled.into())))
    }

    pub fn record_procedure(
        &mut self,
        record: &RecordType,
        procedure: &RecordProcedure,
        name: Option<Symbol>,
        at: Datum,
    ) -> Expr {
        self.context.procedure = name;
        let who = Expr::Const(name.map_or(Const::Boolean(false), Const::Symbol));
        let object = self.tables.new_var(record.name);
        let slot = |index| {
            vec![
                Expr::Local(object),
                Expr::Const(record.descriptor),
                fixnum(index),
                who.clone(),
            ]
        };
        let (params, mut body) = match *procedure {
            RecordProcedure::Constructor(ref filled) => self.construction(record, filled, at),
            RecordProcedure::Predicate => (vec![object], self.type_test(record, object, at)),
            RecordProcedure::Accessor(index) => (
                vec![object],
                self.apply_primitive(&RECORD_REF, slot(index), at),
            ),
            RecordProcedure::Modifier(index) => {
                let value = self.tables.new_var(record.fields[index]);
                let operands = slot(index)
                    .into_iter()
                    .chain([Expr::Local(value)])
                    .collect();
                (
                    vec![object, value],
                    self.apply_primitive(&RECORD_SET, operands, at),
                )
            }
        };
        if record.token.is_some()
            && matches!(
                procedure,
                RecordProcedure::Accessor(_) | RecordProcedure::Modifier(_)
            )
        {
            let message = format!(
                "expected a record of type {}",
                self.tables.name(record.name)
            );
            let message = Expr::Const(self.tables.new_object(Object::String(message)));
            let failure =
                self.apply_primitive(&MISMATCH, vec![who, message, Expr::Local(object)], at);
            body = Expr::branch(self.type_test(record, object, at), body, failure);
        }
        self.simple_procedure(
            name,
            Clause {
                params,
                rest: None,
                body,
            },
            at,
        )
    }

    fn construction(
        &mut self,
        record: &RecordType,
        filled: &[usize],
        at: Datum,
    ) -> (Vec<Var>, Expr) {
        let params: Vec<Var> = filled
            .iter()
            .map(|&index| self.tables.new_var(record.fields[index]))
            .collect();
        let mut operands = vec![Expr::boolean(false); record.fields.len() + 1];
        operands[0] = Expr::Const(record.descriptor);
        for (&index, &param) in filled.iter().zip(&params) {
            operands[index + 1] = Expr::Local(param);
        }
        operands.extend(record.token.map(|token| self.read_variable(token, at)));
        (params, self.apply_primitive(&MAKE_RECORD, operands, at))
    }

    fn type_test(&mut self, record: &RecordType, object: Var, at: Datum) -> Expr {
        let test = self.apply_primitive(
            &IS_RECORD_OF,
            vec![Expr::Local(object), Expr::Const(record.descriptor)],
            at,
        );
        let Some(token) = record.token else {
            return test;
        };
        let carried = self.apply_primitive(
            &RAW_VECTOR_REF,
            vec![Expr::Local(object), fixnum(record.fields.len())],
            at,
        );
        let operands = vec![carried, self.read_variable(token, at)];
        Expr::branch(
            test,
            self.apply_primitive(&IS_EQ, operands, at),
            Expr::boolean(false),
        )
    }
}

fn fixnum(index: usize) -> Expr {
    Expr::Const(Const::Fixnum(index as i64))
}

impl RecordProcedure {
    pub fn parameter_count(&self) -> usize {
        match self {
            RecordProcedure::Constructor(filled) => filled.len(),
            RecordProcedure::Predicate | RecordProcedure::Accessor(_) => 1,
            RecordProcedure::Modifier(_) => 2,
        }
    }
}
