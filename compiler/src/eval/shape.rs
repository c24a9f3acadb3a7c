//! What two evaluated forms must have in common to share their compiled code.

use rustc_hash::FxHashMap;

use crate::ir::{Const, Expr, Lambda, Stmt, Toplevel, Var};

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
        let defined = match form {
            Toplevel::Define(global, _) => Some(global.0),
            _ => None,
        };
        builder.optional(defined);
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
    /// Records a node without its children. The tokens tell how many children follow, so two
    /// different trees cannot give the same sequence.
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
