//! The expressions that R6RS's record definitions stand for.
//!
//! A protocol is given a plain `lambda`, so the optimizer can reduce a constructor to one allocation:
//!
//! ```scheme
//! (define-record-type disc (parent shape) (fields r) (protocol P))
//! ;; make-disc is
//! (P (lambda (name) (lambda (r) (%record disc name r))))
//! ```

use std::rc::Rc;

use super::pass::{FORM_COST, Pass, Step};
use super::records::RecordType;
use super::scope::Variable;
use crate::ir::{Clause, Const, Expr, Lineage, ObjectId, Symbol, Var};
use crate::primitives::inline::{APPLY, MAKE_RECORD, RECORD_TYPE};
use crate::syntax::Datum;

const LIBRARY: [&str; 3] = ["schwa", "core", "records"];

/// A type whose ancestors are all known while expanding.
pub struct KnownType {
    pub id: ObjectId,
    pub record: Rc<RecordType>,
    pub parent: Option<Rc<KnownType>>,
    pub lineage: Lineage,
    pub protocol: Option<Variable>,
    /// How many arguments its constructor takes, if its definition shows that.
    pub arity: Option<usize>,
}

/// An expression that is built once its turn has come.
#[derive(Clone)]
pub enum Recipe {
    Constant(Const),
    Variable(Variable),
    Expression(Datum),
    /// The vector that stands for a type.
    Layout(Const),
    /// Of a procedure of `LIBRARY`.
    Call(&'static str, Vec<Recipe>),
    Constructor(Rc<KnownType>),
}

pub const FALSE: Recipe = Recipe::Constant(Const::Boolean(false));

impl KnownType {
    /// Itself first.
    pub fn family(&self) -> impl Iterator<Item = &KnownType> {
        std::iter::successors(Some(self), |known| known.parent.as_deref())
    }

    fn own_fields(&self) -> &[Symbol] {
        &self.record.fields[self.record.fields.len() - self.lineage.mutability.len()..]
    }

    pub fn descriptor(&self) -> Recipe {
        match self.record.token {
            Some(token) => Recipe::Call("token->type", vec![Recipe::Variable(token)]),
            None => Recipe::Call("layout->type", vec![Recipe::Layout(self.record.descriptor)]),
        }
    }

    pub fn constructor_descriptor(&self) -> Recipe {
        let parent = self.parent.as_ref().filter(|_| self.protocol.is_some());
        let operands = vec![
            self.descriptor(),
            parent.map_or(FALSE, |parent| parent.constructor_descriptor()),
            self.protocol.map_or(FALSE, Recipe::Variable),
        ];
        Recipe::Call("make-record-constructor-descriptor", operands)
    }
}

impl Pass<'_> {
    pub fn follow_recipe(
        &mut self,
        recipe: &Recipe,
        name: Option<Symbol>,
        at: Datum,
    ) -> Step<Expr> {
        self.spend(FORM_COST, at)?;
        Ok(match *recipe {
            Recipe::Constant(constant) => Expr::Const(constant),
            Recipe::Variable(variable) => self.read_variable(variable, at),
            Recipe::Expression(expression) => self.expression(expression),
            Recipe::Layout(layout) => {
                self.apply_primitive(&RECORD_TYPE, vec![Expr::Const(layout)], at)
            }
            Recipe::Call(procedure, ref operands) => {
                let operands = operands
                    .iter()
                    .map(|operand| self.follow_recipe(operand, None, at))
                    .collect::<Step<_>>()?;
                self.apply_standard(&LIBRARY, procedure, operands, at)?
            }
            Recipe::Constructor(ref known) => {
                self.context.procedure = name;
                self.family_constructor(known, known, Vec::new(), at)
            }
        })
    }

    /// The constructor of `level`, made to give a record of its subtype `target`. The fields that
    /// lie between the two are in `later`.
    fn family_constructor(
        &mut self,
        level: &KnownType,
        target: &KnownType,
        later: Vec<Var>,
        at: Datum,
    ) -> Expr {
        let Some(protocol) = level.protocol else {
            let mut levels: Vec<&KnownType> = level.family().collect();
            levels.reverse();
            let names = levels.into_iter().flat_map(KnownType::own_fields);
            let params: Vec<Var> = names.map(|&name| self.tables.new_var(name)).collect();
            let body = self.family_record(target, [&params[..], &later].concat(), at);
            return self.plain_lambda(params, None, body, at);
        };
        let names = level.own_fields().iter();
        let own: Vec<Var> = names.map(|&name| self.tables.new_var(name)).collect();
        let fields = [&own[..], &later].concat();
        let new = match &level.parent {
            Some(parent) => self.curried_constructor(parent, target, own, fields, at),
            None => {
                let body = self.family_record(target, fields, at);
                self.plain_lambda(own, None, body, at)
            }
        };
        let protocol = self.read_variable(protocol, at);
        self.apply(protocol, vec![new], at)
    }

    /// Takes the arguments of the parent's constructor, and then the fields `own`.
    fn curried_constructor(
        &mut self,
        parent: &KnownType,
        target: &KnownType,
        own: Vec<Var>,
        later: Vec<Var>,
        at: Datum,
    ) -> Expr {
        let constructor = self.family_constructor(parent, target, later, at);
        let count = parent.arity.unwrap_or(0);
        let params: Vec<Var> = (0..count)
            .map(|_| self.tables.temporary("argument"))
            .collect();
        let rest = parent
            .arity
            .is_none()
            .then(|| self.tables.temporary("arguments"));
        let call = match rest {
            Some(rest) => self.apply_primitive(&APPLY, vec![constructor, Expr::Local(rest)], at),
            None => self.apply(
                constructor,
                params.iter().copied().map(Expr::Local).collect(),
                at,
            ),
        };
        let filler = self.plain_lambda(own, None, call, at);
        self.plain_lambda(params, rest, filler, at)
    }

    fn plain_lambda(&mut self, params: Vec<Var>, rest: Option<Var>, body: Expr, at: Datum) -> Expr {
        self.simple_procedure(self.context.procedure, Clause { params, rest, body }, at)
    }

    /// Makes the record from all its fields, each type's own being followed by its token.
    fn family_record(&mut self, target: &KnownType, mut fields: Vec<Var>, at: Datum) -> Expr {
        let mut operands = Vec::new();
        for level in target.family() {
            let own = fields.split_off(fields.len() - level.own_fields().len());
            operands.extend(
                level
                    .record
                    .token
                    .map(|token| self.read_variable(token, at)),
            );
            operands.extend(own.into_iter().rev().map(Expr::Local));
        }
        operands.push(Expr::Const(target.record.descriptor));
        operands.reverse();
        self.apply_primitive(&MAKE_RECORD, operands, at)
    }
}
