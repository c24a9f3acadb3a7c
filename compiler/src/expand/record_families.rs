//! The record types of R6RS, which have parents and protocols.
//!
//! Where the parents are known here, a type is a constant and its procedures are those of an R7RS
//! record, so they cost the same. With any other parent, the definition becomes calls of
//! `(schwa core records)`.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::body::{Initializer, Item};
use super::keywords::Keyword;
use super::pass::{Pass, Step};
use super::record_clauses::{ParentClause, RecordClauses};
use super::record_recipes::{FALSE, KnownType, Recipe};
use super::records::{MAX_FIELDS, RecordProcedure, RecordType};
use super::scope::{Binding, Variable};
use crate::diagnostic::Diagnostic;
use crate::ir::{Const, Expr, Lineage, ObjectId, Symbol};
use crate::syntax::Datum;

/// The name of the slot that holds the token of a type that a procedure defines.
pub const TOKEN_SLOT: &str = "%type";
/// A constructor nests this deep at most.
const MAX_PARENTS: usize = 100;

#[derive(Default)]
pub struct RecordNames {
    names: Vec<RecordName>,
    by_uid: FxHashMap<Symbol, Rc<KnownType>>,
}

#[derive(Clone)]
enum RecordName {
    Known(Rc<KnownType>),
    /// How to get its type descriptor and its constructor descriptor.
    Computed(Recipe, Recipe),
}

impl RecordNames {
    pub fn count(&self) -> usize {
        self.names.len()
    }
}

impl RecordName {
    fn descriptors(&self) -> [Recipe; 2] {
        match self {
            RecordName::Known(known) => [known.descriptor(), known.constructor_descriptor()],
            RecordName::Computed(rtd, rcd) => [rtd.clone(), rcd.clone()],
        }
    }
}

impl Pass<'_> {
    /// The type that a binding names, if its parents are known here.
    pub fn known_record(&self, binding: Binding) -> Option<Rc<RecordType>> {
        match binding {
            Binding::RecordName(index)
                if let RecordName::Known(known) = &self.record_names.names[index as usize] =>
            {
                Some(known.record.clone())
            }
            _ => None,
        }
    }

    pub fn define_extensible_type(&mut self, form: Datum, items: &mut Vec<Item>) -> Step<()> {
        let clauses = self.record_clauses(form)?;
        let parent = match clauses.parent {
            Some(ParentClause::Named(name)) => Some(self.record_name(name)?),
            Some(ParentClause::Descriptors([rtd, rcd])) => Some(RecordName::Computed(
                Recipe::Expression(rtd),
                Recipe::Expression(rcd),
            )),
            None => None,
        };
        let (name, procedures) = match parent {
            Some(RecordName::Computed(rtd, rcd)) => self.computed_type(&clauses, [rtd, rcd], items),
            Some(RecordName::Known(parent)) => self.known_type(&clauses, Some(parent), items)?,
            None => self.known_type(&clauses, None, items)?,
        };
        self.tables.keep_constants();
        self.record_names.names.push(name);
        let binding = Binding::RecordName(self.record_names.names.len() as u32 - 1);
        // A constructor may share the type's name, as it may in R7RS's form.
        if self.data.identifier(clauses.name) != self.data.identifier(clauses.constructor) {
            self.define_syntax(clauses.name, binding)?;
        }
        for (name, value) in procedures {
            self.push_definition(items, name, value, name)?;
        }
        Ok(())
    }

    /// Any variable may hold a type that the procedural layer made.
    fn record_name(&mut self, name: Datum) -> Step<RecordName> {
        self.name(name)?;
        self.index_use(name);
        let rtd = match self.binding_of(name) {
            Some(Binding::RecordName(index)) => {
                return Ok(self.record_names.names[index as usize].clone());
            }
            Some(Binding::Variable(variable))
                if let Some(plain) = self.record_types(variable).get(&variable).cloned() =>
            {
                if plain.token.is_some() {
                    let message =
                        "this R7RS record type is defined in a procedure, so it has no descriptor";
                    let hint = "Define it at the top level, or with a `fields` clause.";
                    return self.report(name, Diagnostic::error(message).hint(hint));
                }
                Recipe::Call("layout->type", vec![Recipe::Layout(plain.descriptor)])
            }
            Some(Binding::Variable(variable)) => {
                Recipe::Call("as-record-type", vec![Recipe::Variable(variable)])
            }
            _ => {
                let message = format!("`{}` is not the name of a record type", self.show(name));
                let hint = "A record type must be defined before it is mentioned.";
                return self.report(name, Diagnostic::error(message).hint(hint));
            }
        };
        let operands = vec![rtd.clone(), FALSE, FALSE];
        let rcd = Recipe::Call("make-record-constructor-descriptor", operands);
        Ok(RecordName::Computed(rtd, rcd))
    }

    /// Defines a variable that no name refers to. Reports call it by the name of the constructor.
    fn push_hidden(
        &mut self,
        clauses: &RecordClauses,
        recipe: Recipe,
        items: &mut Vec<Item>,
    ) -> Variable {
        let name = self
            .name_of(clauses.constructor)
            .unwrap_or("type")
            .to_owned();
        let variable = self.hidden_variable(&name);
        let value = match recipe {
            Recipe::Expression(expression) => Initializer::Expression(expression),
            recipe => Initializer::Recipe(recipe.into()),
        };
        self.push_item(items, Some(variable), value, clauses.name);
        variable
    }

    fn known_type(
        &mut self,
        clauses: &RecordClauses,
        parent: Option<Rc<KnownType>>,
        items: &mut Vec<Item>,
    ) -> Step<(RecordName, Vec<(Datum, Initializer)>)> {
        self.check_parent(clauses, parent.as_deref())?;
        let token_slot = self.tables.intern(TOKEN_SLOT);
        let parent_token = parent.as_ref().and_then(|parent| parent.record.token);
        let mut fields = Vec::new();
        fields.extend(parent.iter().flat_map(|parent| &parent.record.fields));
        fields.extend(parent_token.map(|_| token_slot));
        let first = fields.len();
        fields.extend(clauses.fields.iter().map(|field| field.name));
        self.spend(fields.len(), clauses.name)?;
        if fields.len() > MAX_FIELDS {
            let message = format!("a record can have at most {MAX_FIELDS} fields");
            return self.fail(clauses.name, message);
        }

        let is_fresh_each_time = self.context.deferred && clauses.uid.is_none();
        let has_token = is_fresh_each_time || parent_token.is_some();
        let lineage = Lineage {
            parent: parent.as_ref().map(|parent| parent.id),
            is_sealed: clauses.is_sealed,
            is_opaque: clauses.is_opaque || parent.iter().any(|parent| parent.lineage.is_opaque),
            uid: clauses.uid,
            mutability: clauses
                .fields
                .iter()
                .map(|field| field.modifier.is_some())
                .collect(),
        };
        let id = match self.type_with_same_uid(clauses, &fields, &lineage)? {
            Some(id) => id,
            None => {
                let slots = [&fields[..], has_token.then_some(token_slot).as_slice()].concat();
                self.tables
                    .new_extensible_type(clauses.symbol, &slots, &lineage)
            }
        };
        let token = has_token.then(|| {
            let layout = Recipe::Layout(Const::Object(id));
            let operands = vec![layout, parent_token.map_or(FALSE, Recipe::Variable)];
            self.push_hidden(clauses, Recipe::Call("new-token", operands), items)
        });
        let record = Rc::new(RecordType {
            name: clauses.symbol,
            descriptor: Const::Object(id),
            fields,
            token,
        });
        let (protocol, arity) = self.protocol(clauses, parent.as_deref(), items);
        let known = Rc::new(KnownType {
            id,
            record: record.clone(),
            parent,
            lineage,
            protocol,
            arity,
        });
        if let Some(uid) = clauses.uid {
            self.record_names.by_uid.insert(uid, known.clone());
        }

        let constructor = Initializer::Recipe(Recipe::Constructor(known.clone()).into());
        let procedure = |kind| Initializer::Record(record.clone(), kind);
        let mut procedures = vec![(clauses.predicate, procedure(RecordProcedure::Predicate))];
        for (index, field) in (first..).zip(&clauses.fields) {
            procedures.push((field.accessor, procedure(RecordProcedure::Accessor(index))));
            let modifier = procedure(RecordProcedure::Modifier(index));
            procedures.extend(field.modifier.map(|name| (name, modifier)));
        }
        procedures.push((clauses.constructor, constructor));
        Ok((RecordName::Known(known), procedures))
    }

    fn check_parent(&mut self, clauses: &RecordClauses, parent: Option<&KnownType>) -> Step<()> {
        let (Some(parent), Some(ParentClause::Named(name))) = (parent, clauses.parent) else {
            return Ok(());
        };
        if parent.lineage.is_sealed {
            let message = format!("`{}` is sealed, so it cannot be a parent", self.show(name));
            return self.fail(name, message);
        }
        if parent.family().count() > MAX_PARENTS {
            return self.fail(
                name,
                format!("a record type can have at most {MAX_PARENTS} ancestors"),
            );
        }
        Ok(())
    }

    fn type_with_same_uid(
        &mut self,
        clauses: &RecordClauses,
        fields: &[Symbol],
        lineage: &Lineage,
    ) -> Step<Option<ObjectId>> {
        let Some(earlier) = clauses
            .uid
            .and_then(|uid| self.record_names.by_uid.get(&uid))
        else {
            return Ok(None);
        };
        if earlier.record.fields == fields && earlier.lineage == *lineage {
            return Ok(Some(earlier.id));
        }
        let error =
            Diagnostic::error("another record type has this uid, and differs from this one");
        self.report(clauses.name, error.hint("Give each type a uid of its own."))
    }

    /// The variable that holds the type's protocol, and its constructor's count of arguments.
    fn protocol(
        &mut self,
        clauses: &RecordClauses,
        parent: Option<&KnownType>,
        items: &mut Vec<Item>,
    ) -> (Option<Variable>, Option<usize>) {
        if let Some(protocol) = clauses.protocol {
            let variable = self.push_hidden(clauses, Recipe::Expression(protocol), items);
            return (Some(variable), self.protocol_arity(protocol));
        }
        let count = clauses.fields.len();
        let arity = parent.map_or(Some(0), |parent| parent.arity);
        let variable = parent.and_then(|parent| parent.protocol).map(|_| {
            let operands = vec![Recipe::Constant(Const::Fixnum(count as i64))];
            self.push_hidden(clauses, Recipe::Call("default-protocol", operands), items)
        });
        (variable, arity.map(|inherited| inherited + count))
    }

    /// Sees it in the usual `(lambda (new) (lambda (parameter ...) body ...))`.
    fn protocol_arity(&mut self, protocol: Datum) -> Option<usize> {
        let [outer, _, constructor] = self.data.exactly(protocol)?;
        let ([inner, formals], _) = self.data.take(constructor)?;
        let lambda = Some(Binding::Keyword(Keyword::Lambda));
        let are_lambdas = self.binding_of(outer) == lambda && self.binding_of(inner) == lambda;
        let is_plain = self
            .data
            .iter(formals)
            .all(|name| self.data.identifier(name).is_some());
        self.data
            .length(formals)
            .filter(|_| are_lambdas && is_plain)
    }

    fn computed_type(
        &mut self,
        clauses: &RecordClauses,
        [parent_rtd, parent_rcd]: [Recipe; 2],
        items: &mut Vec<Item>,
    ) -> (RecordName, Vec<(Datum, Initializer)>) {
        let symbol = |symbol| Recipe::Constant(Const::Symbol(symbol));
        let boolean = |truth| Recipe::Constant(Const::Boolean(truth));
        let mut operands = vec![
            symbol(clauses.symbol),
            parent_rtd,
            clauses.uid.map_or(FALSE, symbol),
            boolean(clauses.is_sealed),
            boolean(clauses.is_opaque),
        ];
        for field in &clauses.fields {
            operands.extend([symbol(field.name), boolean(field.modifier.is_some())]);
        }
        let rtd = self.push_hidden(
            clauses,
            Recipe::Call("declare-record-type", operands),
            items,
        );
        let rtd = Recipe::Variable(rtd);
        let protocol = clauses.protocol.map_or(FALSE, Recipe::Expression);
        let operands = vec![rtd.clone(), parent_rcd, protocol];
        let rcd = Recipe::Call("make-record-constructor-descriptor", operands);
        let rcd = Recipe::Variable(self.push_hidden(clauses, rcd, items));

        let call = |name, operands| Initializer::Recipe(Recipe::Call(name, operands).into());
        let mut procedures = vec![(
            clauses.predicate,
            call("record-predicate", vec![rtd.clone()]),
        )];
        for (index, field) in (0..).zip(&clauses.fields) {
            let uses = [
                (Some(field.accessor), "field-accessor"),
                (field.modifier, "field-mutator"),
            ];
            for (name, maker) in uses {
                let Some(name) = name else { continue };
                let who = self.symbol_of(name).map_or(FALSE, symbol);
                let operands = vec![who, rtd.clone(), Recipe::Constant(Const::Fixnum(index))];
                procedures.push((name, call(maker, operands)));
            }
        }
        procedures.push((
            clauses.constructor,
            call("record-constructor", vec![rcd.clone()]),
        ));
        (RecordName::Computed(rtd, rcd), procedures)
    }

    /// As an expression, a record name is its type descriptor.
    pub fn record_name_value(&mut self, index: u32, at: Datum) -> Step<Expr> {
        let [rtd, _] = self.record_names.names[index as usize].descriptors();
        self.follow_recipe(&rtd, None, at)
    }

    #[inline(never)]
    pub fn record_descriptor(&mut self, form: Datum, keyword: Keyword) -> Step<Expr> {
        let [name] = self.exact_operands(form, keyword)?;
        let [rtd, rcd] = self.record_name(name)?.descriptors();
        match keyword {
            Keyword::RecordTypeDescriptor => self.follow_recipe(&rtd, None, form),
            _ => self.follow_recipe(&rcd, None, form),
        }
    }
}
