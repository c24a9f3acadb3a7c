//! Passing the literals of an evaluated form in at run time.
//!
//! A quoted object must stay the object that the program gave to `eval`, so the compiled unit gets
//! it from a vector of arguments instead of holding a copy. With numbers and symbols passed too,
//! forms that differ only in their literals have one [`Shape`] and can share their code.

use rustc_hash::FxHashMap;

use super::copy::Imported;
use super::core;
use super::live::Compiler;
use crate::expand;
use crate::ir::{Const, Expr, Global, GlobalId, GlobalKind, Lambda, Stmt, Tables, Toplevel, Var};
use crate::primitives::Op;
use crate::primitives::inline::RAW_VECTOR_REF;

/// A top-level variable that no source can name.
pub fn new_variable(tables: &mut Tables) -> GlobalId {
    let name = tables.intern("evaluated");
    tables.new_global(Global {
        name,
        kind: GlobalKind::User,
        open: true,
    })
}

/// Collects the constants that one unit is passed.
pub struct Arguments<'a> {
    imported: &'a Imported,
    opaque: Vec<(Const, GlobalId)>,
    constants: Vec<Const>,
    /// Pass immediate values too.
    pub generic: bool,
}

impl<'a> Arguments<'a> {
    pub fn new(tables: &mut Tables, imported: &'a Imported) -> Arguments<'a> {
        let opaque = imported
            .opaque
            .iter()
            .map(|&stand_in| (stand_in, new_variable(tables)))
            .collect();
        Arguments {
            imported,
            opaque,
            constants: Vec::new(),
            generic: false,
        }
    }

    /// The datum, for the expander.
    pub fn value(&self) -> expand::Value {
        expand::Value {
            root: self.imported.root,
            opaque: self.opaque.clone(),
        }
    }

    /// What the vector of arguments must hold.
    pub fn constants(&self) -> &[Const] {
        &self.constants
    }

    /// Whether the forms can run again, with other arguments, even while they are running.
    pub fn is_reusable(&self, forms: &[Toplevel]) -> bool {
        forms.len() == 1 && self.opaque.is_empty()
    }

    /// Makes `forms` take their literals from the arguments.
    pub fn pass_to(&mut self, compiler: &mut Compiler, mut forms: Vec<Toplevel>) -> Vec<Toplevel> {
        self.constants.clear();
        let mut source = core::variable(
            compiler.tables,
            compiler.library,
            core::EVAL,
            "unit-arguments",
        );
        let mut opening = Vec::new();
        if !self.is_reusable(&forms) {
            // An earlier form may call eval, which sets the shared variable anew.
            let own = new_variable(compiler.tables);
            let reference = Expr::Global(own, core::nowhere(compiler.tables));
            opening.push(Toplevel::Define(
                own,
                std::mem::replace(&mut source, reference),
            ));
        }
        for (stand_in, global) in self.opaque.clone() {
            opening.push(Toplevel::Define(
                global,
                self.argument(compiler.tables, source.clone(), stand_in),
            ));
        }
        for expr in forms.iter_mut().map(Toplevel::value_mut) {
            let name = compiler.tables.intern("literals");
            let (vector, before) = (compiler.tables.new_var(name), self.constants.len());
            self.replace(compiler.tables, expr, vector);
            if self.constants.len() > before {
                *expr = Expr::block(vec![Stmt::Bind(vector, source.clone())], expr.take());
            }
        }
        if !self.constants.is_empty() {
            forms.splice(..0, opening);
        }
        forms
    }

    fn replace(&mut self, tables: &mut Tables, expr: &mut Expr, vector: Var) {
        match expr {
            &mut Expr::Const(constant) if self.passes(constant) => {
                *expr = self.argument(tables, Expr::Local(vector), constant);
            }
            Expr::Prim(prim, operands, _) if needs_literals(prim.op) => {
                for operand in operands
                    .iter_mut()
                    .filter(|operand| !matches!(operand, Expr::Const(_)))
                {
                    self.replace(tables, operand, vector);
                }
            }
            _ => expr.for_each_child_mut(|child| self.replace(tables, child, vector)),
        }
    }

    fn passes(&self, constant: Const) -> bool {
        match constant {
            Const::Object(_) => self.imported.indices.contains_key(&constant),
            Const::Fixnum(_) | Const::Flonum(_) | Const::Char(_) | Const::Symbol(_) => self.generic,
            _ => false,
        }
    }

    fn argument(&mut self, tables: &mut Tables, vector: Expr, constant: Const) -> Expr {
        let index = Expr::Const(Const::Fixnum(self.constants.len() as i64));
        self.constants.push(constant);
        Expr::Prim(&RAW_VECTOR_REF, vec![vector, index], core::nowhere(tables))
    }
}

fn needs_literals(op: Op) -> bool {
    matches!(
        op,
        Op::Fail(_) | Op::Defined | Op::MakeRecord | Op::IsRecordOf | Op::RecordRef | Op::RecordSet
    )
}

/// A form, up to the naming of its local variables.
#[derive(PartialEq, Eq, Hash)]
pub struct Shape(Vec<Token>);

#[derive(PartialEq, Eq, Hash)]
enum Token {
    Node(std::mem::Discriminant<Expr>),
    Statement(std::mem::Discriminant<Stmt>),
    Const(Const),
    Number(u32),
    Absent,
}

impl Shape {
    pub fn of(form: &Toplevel) -> Shape {
        let mut builder = ShapeBuilder::default();
        builder.optional(if let Toplevel::Define(global, _) = form {
            Some(global.0)
        } else {
            None
        });
        form.value().walk(&mut |expr| builder.node(expr));
        Shape(builder.tokens)
    }
}

#[derive(Default)]
struct ShapeBuilder {
    tokens: Vec<Token>,
    variables: FxHashMap<Var, u32>,
}

impl ShapeBuilder {
    /// Records all that a node holds but its children, whose number that fixes.
    fn node(&mut self, expr: &Expr) {
        self.tokens.push(Token::Node(std::mem::discriminant(expr)));
        match expr {
            &Expr::Const(constant) => self.tokens.push(Token::Const(constant)),
            &Expr::Local(var) | &Expr::SetLocal(var, _) => self.variable(Some(var)),
            Expr::Global(global, place) | Expr::SetGlobal(global, _, place) => {
                self.numbers([global.0, place.0])
            }
            Expr::If(arms, _) => self.numbers([arms.len() as u32]),
            Expr::Lambda(lambda) => self.lambda(lambda),
            Expr::Call(_, operands, place) => self.numbers([operands.len() as u32, place.0]),
            Expr::Prim(prim, operands, place) => {
                self.numbers([operands.len() as u32, place.0, prim.name.len() as u32]);
                self.numbers(prim.name.bytes().map(u32::from));
            }
            Expr::Block(statements, _) => statements
                .iter()
                .for_each(|statement| self.statement(statement)),
        }
    }

    fn statement(&mut self, statement: &Stmt) {
        self.tokens
            .push(Token::Statement(std::mem::discriminant(statement)));
        match statement {
            Stmt::Effect(_) => {}
            &Stmt::Bind(var, _) => self.variable(Some(var)),
            Stmt::Letrec(bindings, _) => bindings.iter().for_each(|&(var, _)| self.variable(var)),
            Stmt::Fix(bindings) => {
                for (var, lambda) in bindings {
                    self.variable(Some(*var));
                    self.lambda(lambda);
                }
            }
        }
    }

    fn lambda(&mut self, lambda: &Lambda) {
        self.optional(lambda.name.map(|name| name.0));
        self.numbers([lambda.clauses.len() as u32]);
        for clause in &lambda.clauses {
            self.numbers([clause.params.len() as u32]);
            clause
                .params
                .iter()
                .for_each(|&param| self.variable(Some(param)));
            self.variable(clause.rest);
        }
    }

    fn variable(&mut self, var: Option<Var>) {
        let next = self.variables.len() as u32;
        let number = var.map(|var| *self.variables.entry(var).or_insert(next));
        self.optional(number);
    }

    fn optional(&mut self, number: Option<u32>) {
        self.tokens
            .push(number.map_or(Token::Absent, Token::Number));
    }

    fn numbers(&mut self, numbers: impl IntoIterator<Item = u32>) {
        self.tokens.extend(numbers.into_iter().map(Token::Number));
    }
}
