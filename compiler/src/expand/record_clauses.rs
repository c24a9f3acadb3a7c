//! Parses `define-record-type` as R6RS has it.
//!
//! The keyword serves both reports. R7RS's third operand is a name, and R6RS's operands after the
//! first are all clauses, so the shape tells which is meant.

use rustc_hash::FxHashSet;

use super::pass::{Pass, Step};
use crate::diagnostic::Diagnostic;
use crate::ir::{Const, Symbol};
use crate::syntax::{Datum, Kind};

/// Each clause, with its shape.
const CLAUSES: [(&str, &str); 7] = [
    (
        "fields",
        "(fields name (immutable name [accessor]) (mutable name [accessor modifier]) ...)",
    ),
    ("parent", "(parent record-name)"),
    (
        "parent-rtd",
        "(parent-rtd type-descriptor constructor-descriptor)",
    ),
    ("protocol", "(protocol expression)"),
    ("sealed", "(sealed #t)"),
    ("opaque", "(opaque #t)"),
    ("nongenerative", "(nongenerative [uid])"),
];

pub struct Field {
    pub name: Symbol,
    pub accessor: Datum,
    pub modifier: Option<Datum>,
}

#[derive(Clone, Copy)]
pub enum ParentClause {
    Named(Datum),
    Descriptors([Datum; 2]),
}

pub struct RecordClauses {
    pub name: Datum,
    pub symbol: Symbol,
    pub constructor: Datum,
    pub predicate: Datum,
    pub fields: Vec<Field>,
    pub parent: Option<ParentClause>,
    pub protocol: Option<Datum>,
    pub is_sealed: bool,
    pub is_opaque: bool,
    /// Only a type that is not generative has one.
    pub uid: Option<Symbol>,
}

impl Pass<'_> {
    pub fn has_record_clauses(&self, form: Datum) -> bool {
        let clauses = || self.data.iter(form).skip(2);
        let is_known = |clause| self.clause_shape(clause).is_some();
        self.data.length(form) == Some(2)
            || (clauses().any(is_known) && clauses().all(|clause| self.data.pair(clause).is_some()))
    }

    fn clause_shape(&self, clause: Datum) -> Option<&'static str> {
        let head = self.head_name(clause)?;
        CLAUSES
            .iter()
            .find(|(name, _)| *name == head)
            .map(|&(_, shape)| shape)
    }

    /// The names that the form defines. Its mistakes are left for its turn to report.
    pub fn names_of_record_clauses(&mut self, form: Datum) -> Vec<Symbol> {
        let errors = self.diagnostics.len();
        let parsed = self.record_clauses(form);
        self.diagnostics.truncate(errors);
        let Ok(clauses) = parsed else {
            return Vec::new();
        };
        let of_field = |field: &Field| [Some(field.accessor), field.modifier];
        let procedures = clauses.fields.iter().flat_map(of_field).flatten();
        [clauses.constructor, clauses.predicate]
            .into_iter()
            .chain(procedures)
            .filter_map(|name| self.symbol_of(name))
            .collect()
    }

    pub fn record_clauses(&mut self, form: Datum) -> Step<RecordClauses> {
        let Some(([_, names], list)) = self.data.take(form) else {
            return self.fail(form, "this `define-record-type` has a dot in it");
        };
        let mut clauses = self.record_names(names)?;
        let mut seen = FxHashSet::default();
        for clause in self.data.items(list).unwrap_or_default() {
            let head = self.head_name(clause).unwrap_or_default().to_owned();
            let Some(shape) = self.clause_shape(clause) else {
                let names = CLAUSES.map(|(name, _)| format!("`{name}`")).join(", ");
                let error = Diagnostic::error("this is not a clause of `define-record-type`");
                return self.report(clause, error.hint(format!("The clauses are {names}.")));
            };
            let subject = head.trim_end_matches("-rtd").to_owned();
            if !seen.insert(subject.clone()) {
                return self.fail(
                    clause,
                    format!("this record has a second `{subject}` clause"),
                );
            }
            if let Err(part) = self.read_clause(&head, clause, &mut clauses) {
                let error =
                    Diagnostic::error(format!("this `{head}` does not have the right shape"));
                return self.report(part, error.hint(format!("The form is `{shape}`.")));
            }
        }
        Ok(clauses)
    }

    fn record_names(&mut self, names: Datum) -> Step<RecordClauses> {
        let [name, constructor, predicate] = match self.data.exactly(names) {
            Some(all) => all,
            None if self.data.identifier(names).is_some() => {
                let text = self.name_of(names).unwrap_or_default().to_owned();
                let constructor = self.derived_name(names, &format!("make-{text}"));
                let predicate = self.derived_name(names, &format!("{text}?"));
                [names, constructor, predicate]
            }
            None => {
                let error = Diagnostic::error("this record type lacks a name");
                let hint = "Write `name` or `(name constructor predicate)`.";
                return self.report(names, error.hint(hint));
            }
        };
        let identifier = self.name(name)?;
        Ok(RecordClauses {
            name,
            symbol: self.symbol(identifier),
            constructor,
            predicate,
            fields: Vec::new(),
            parent: None,
            protocol: None,
            is_sealed: false,
            is_opaque: false,
            uid: None,
        })
    }

    /// The error is the part that has the wrong shape.
    fn read_clause(
        &mut self,
        head: &str,
        clause: Datum,
        clauses: &mut RecordClauses,
    ) -> Result<(), Datum> {
        let items = self.data.items(clause).ok_or(clause)?;
        self.charge(items.len());
        match (head, &items[1..]) {
            ("fields", specs) => {
                for &spec in specs {
                    let field = self.record_field(clauses.name, spec).ok_or(spec)?;
                    clauses.fields.push(field);
                }
            }
            ("parent", &[name]) if self.data.identifier(name).is_some() => {
                clauses.parent = Some(ParentClause::Named(name));
            }
            ("parent-rtd", &[rtd, rcd]) => {
                clauses.parent = Some(ParentClause::Descriptors([rtd, rcd]));
            }
            ("protocol", &[protocol]) => clauses.protocol = Some(protocol),
            ("sealed", &[flag]) => clauses.is_sealed = self.flag(flag).ok_or(flag)?,
            ("opaque", &[flag]) => clauses.is_opaque = self.flag(flag).ok_or(flag)?,
            ("nongenerative", &[uid]) => clauses.uid = Some(self.symbol_of(uid).ok_or(uid)?),
            ("nongenerative", []) => {
                let number = self.record_names.count();
                let uid = format!("{} {number}", self.tables.name(clauses.symbol));
                clauses.uid = Some(self.tables.intern(&uid));
            }
            _ => return Err(clause),
        }
        Ok(())
    }

    fn flag(&self, datum: Datum) -> Option<bool> {
        match self.constant_of(datum)? {
            Const::Boolean(truth) => Some(truth),
            _ => None,
        }
    }

    fn record_field(&mut self, record: Datum, spec: Datum) -> Option<Field> {
        let (is_mutable, parts) = match self.head_name(spec) {
            Some("mutable") => (true, self.data.items(spec)?.split_off(1)),
            Some("immutable") => (false, self.data.items(spec)?.split_off(1)),
            _ => (false, vec![spec]),
        };
        let name = self.symbol_of(*parts.first()?)?;
        let stem = format!("{}-{}", self.name_of(record)?, self.tables.name(name));
        let (accessor, modifier) = match (&parts[1..], is_mutable) {
            ([], _) => (
                self.derived_name(record, &stem),
                is_mutable.then(|| self.derived_name(record, &format!("{stem}-set!"))),
            ),
            (&[accessor], false) => (accessor, None),
            (&[accessor, modifier], true) => (accessor, Some(modifier)),
            _ => return None,
        };
        Some(Field {
            name,
            accessor,
            modifier,
        })
    }

    /// An identifier as if it had been written where `model` was.
    fn derived_name(&mut self, model: Datum, text: &str) -> Datum {
        let symbol = self.tables.intern(text);
        let site = self.data.site(model);
        let identifier = self.data.identifier(model);
        let identifier = identifier.map_or(symbol.into(), |model| model.with_name(symbol));
        self.data.add(Kind::Identifier(identifier), site)
    }
}
