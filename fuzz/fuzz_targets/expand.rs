//! Any program either expands to well-scoped IR, or is refused with an error. So does the code of its
//! transformers, whose results a host with no engine makes up.
#![no_main]

use std::collections::HashSet;

use schwa_compiler::diagnostic::{Diagnostic, render};
use schwa_compiler::expand::{
    Expander, Host, Limits, Node, Options, PackedWrap, Purpose, Question, Reply, Syntax,
};
use schwa_compiler::ir::{Const, Expr, Stmt, Tables, Toplevel, Var};

libfuzzer_sys::fuzz_target!(|source: &[u8]| {
    let limits = Limits {
        nesting: 200,
        expansion: 20_000,
        ..Limits::default()
    };
    let mut expander = Expander::new(Options {
        limits,
        ..Options::default()
    });
    let diagnostics = match expander.expand_program(
        &mut Tables::default(),
        &mut Shuffler::default(),
        "fuzz.scm",
        source,
        Purpose::Run,
    ) {
        Ok(expansion) => {
            check_scopes(&expansion.forms);
            expansion.warnings
        }
        Err(diagnostics) => {
            assert!(diagnostics.iter().any(Diagnostic::is_error));
            diagnostics
        }
    };
    render(&diagnostics, expander.sources(), false);
});

fn check_scopes(forms: &[Toplevel]) {
    let mut scopes = Scopes::default();
    for form in forms {
        scopes.check(form.value());
    }
}

/// Stands in for every transformer. It asks about the keyword, and then returns the operands of the use as
/// a form, with some identifiers given the wraps of others, from this use or an earlier one.
#[derive(Default)]
struct Shuffler {
    wraps: Vec<Vec<u8>>,
    results: Vec<Syntax>,
}

impl Shuffler {
    fn packed_wraps(&self) -> Vec<PackedWrap> {
        let packed = |steps: &Vec<u8>| PackedWrap {
            marks: Vec::new(),
            steps: steps.clone(),
        };
        self.wraps.iter().map(packed).collect()
    }
}

impl Host for Shuffler {
    fn evaluate(
        &mut self,
        _: &mut Tables,
        _: &mut Expander,
        forms: Vec<Toplevel>,
    ) -> Result<Const, String> {
        check_scopes(&forms);
        Ok(Const::Void)
    }

    fn call_macro(
        &mut self,
        _: &mut Tables,
        _: &mut Expander,
        _: Const,
        operands: Const,
    ) -> Result<Const, String> {
        Ok(operands)
    }

    fn call_transformer(
        &mut self,
        _: &mut Tables,
        _: &mut Expander,
        _: Const,
        input: &Syntax,
    ) -> Result<Reply, String> {
        const KEPT_WRAPS: usize = 16;
        self.wraps
            .splice(..0, input.wraps.iter().map(|wrap| wrap.steps.clone()));
        self.wraps.truncate(input.wraps.len() + KEPT_WRAPS);
        let copy = |(index, node): (usize, &Node)| match *node {
            Node::Identifier { name, wrap, span } => {
                let wrap = if index % 3 == 0 {
                    index / 3 % self.wraps.len()
                } else {
                    wrap
                };
                Node::Identifier { name, wrap, span }
            }
            Node::Atom(constant) => Node::Atom(constant),
            _ if index % 5 == 0 => Node::Given(index),
            Node::Pair(car, cdr) => Node::Pair(car, cdr),
            Node::Vector(ref items) => Node::Vector(items.clone()),
            Node::Given(index) => Node::Given(index),
        };
        let mut nodes: Vec<_> = input.nodes.iter().enumerate().map(copy).collect();
        let Node::Vector(parts) = &input.nodes[0] else {
            panic!("a transformer's input is a vector that starts with the form");
        };
        let Node::Pair(keyword, operands) = input.nodes[parts[0]] else {
            return Err("it is not called".to_owned());
        };
        nodes[0] = Node::Pair(operands, nodes.len());
        nodes.push(Node::Atom(Const::Null));
        self.results.push(Syntax {
            nodes,
            wraps: self.packed_wraps(),
        });
        let subject = Syntax {
            nodes: vec![copy((keyword, &input.nodes[keyword]))],
            wraps: self.packed_wraps(),
        };
        let questions = [Question::Meaning, Question::Transformer, Question::Source];
        Ok(Reply::Asks(
            questions[input.nodes.len() % questions.len()],
            subject,
        ))
    }

    fn answer_transformer(
        &mut self,
        _: &mut Tables,
        _: &mut Expander,
        _: Const,
    ) -> Result<Reply, String> {
        Ok(Reply::Returns(
            self.results.pop().expect("a transformer has asked"),
        ))
    }
}

#[derive(Default)]
struct Scopes {
    visible: Vec<Var>,
    bound: HashSet<Var>,
}

impl Scopes {
    fn bind(&mut self, var: Var) {
        assert!(self.bound.insert(var), "a variable is bound twice");
        self.visible.push(var);
    }

    fn check(&mut self, expr: &Expr) {
        let outer = self.visible.len();
        if let Expr::Local(var) | Expr::SetLocal(var, _) = expr {
            assert!(self.visible.contains(var), "a variable is out of scope");
        }
        match expr {
            Expr::SetLocal(_, value) | Expr::SetGlobal(_, value, _) => self.check(value),
            Expr::If(arms, last) => {
                arms.iter()
                    .flat_map(|(test, then)| [test, then])
                    .chain([&**last])
                    .for_each(|expr| self.check(expr));
            }
            Expr::Block(stmts, result) => {
                stmts.iter().for_each(|stmt| self.check_statement(stmt));
                self.check(result);
            }
            Expr::Lambda(lambda) => {
                for clause in &lambda.clauses {
                    clause.variables().for_each(|var| self.bind(var));
                    self.check(&clause.body);
                    self.visible.truncate(outer);
                }
            }
            Expr::Call(callee, operands, _) => operands
                .iter()
                .chain([&**callee])
                .for_each(|expr| self.check(expr)),
            Expr::Prim(primitive, operands, _) => {
                assert!(primitive.accepts(operands.len()));
                operands.iter().for_each(|expr| self.check(expr));
            }
            _ => {}
        }
        self.visible.truncate(outer);
    }

    fn check_statement(&mut self, stmt: &Stmt) {
        match stmt {
            Stmt::Effect(expr) => self.check(expr),
            Stmt::Bind(var, value) => {
                self.check(value);
                self.bind(*var);
            }
            Stmt::Letrec(bindings, _) => {
                bindings
                    .iter()
                    .filter_map(|(var, _)| *var)
                    .for_each(|var| self.bind(var));
                bindings.iter().for_each(|(_, value)| self.check(value));
            }
            Stmt::Fix(_) => panic!("only the optimizer makes `Fix`"),
        }
    }
}
