//! The core IR: what the expander produces and the optimizer rewrites.
//!
//! Chains that programs make long (bodies, `let*`, `cond`) are vectors rather than nested nodes,
//! because the compiler also runs on a browser's small stack.

mod constant;
mod pool;
pub mod print;
mod program;
mod readiness;
mod record_types;
mod tables;
pub mod verify;
mod walk;

pub use constant::{Const, Object, ObjectId};
pub use program::Program;
pub use readiness::Readiness;
pub use record_types::Lineage;
pub use tables::{Global, GlobalId, GlobalKind, Place, PlaceInfo, Symbol, Tables, Var};

use crate::primitives::Prim;

#[derive(Clone, Debug)]
pub enum Expr {
    Const(Const),
    Local(Var),
    Global(GlobalId, Place),
    SetLocal(Var, Box<Expr>),
    SetGlobal(GlobalId, Box<Expr>, Place),
    /// The result of the first arm whose test is true, or else the last expression.
    If(Vec<(Expr, Expr)>, Box<Expr>),
    /// Statements in order, each binding in scope for all that follows, then the result.
    Block(Vec<Stmt>, Box<Expr>),
    Lambda(Box<Lambda>),
    Call(Box<Expr>, Vec<Expr>, Place),
    /// Always has an argument count that the primitive accepts.
    Prim(Prim, Vec<Expr>, Place),
}

#[derive(Clone, Debug)]
pub enum Stmt {
    Effect(Expr),
    Bind(Var, Expr),
    /// `letrec*`, as the expander leaves it; `None` marks an expression among the definitions.
    /// A variable bound to `Const::Unbound` gets its value from a later assignment.
    /// The place is that of the whole form. The first pass turns it into the other statements.
    Letrec(Vec<(Option<Var>, Expr)>, Place),
    /// Mutually recursive procedures whose variables are never assigned.
    Fix(Vec<(Var, Lambda)>),
}

/// A procedure: one clause for `lambda`, any number for `case-lambda`.
#[derive(Clone, Debug)]
pub struct Lambda {
    pub name: Option<Symbol>,
    pub place: Place,
    pub clauses: Vec<Clause>,
}

#[derive(Clone, Debug)]
pub struct Clause {
    pub params: Vec<Var>,
    pub rest: Option<Var>,
    pub body: Expr,
}

/// One form of a program or of a user's library, in the order of execution.
#[derive(Clone, Debug)]
pub enum Toplevel {
    /// The first definition of a variable. A later one is a `SetGlobal`.
    Define(GlobalId, Expr),
    Expr(Expr),
}

/// Gives the passes after expansion the standard library, which is expanded only where reached.
pub trait StandardLibrary {
    /// The initializer of a `GlobalKind::Standard` variable, with variables of its own each time.
    fn definition(&mut self, tables: &mut Tables, global: GlobalId) -> Expr;

    /// The variable `name` that the standard library `library`, such as `["scheme", "base"]`,
    /// exports.
    fn lookup(&mut self, tables: &mut Tables, library: &[&str], name: &str) -> Option<GlobalId>;

    /// Adds the basic libraries to `Tables::public_names`, which otherwise has only what was imported.
    fn list_public_names(&mut self, tables: &mut Tables);
}

impl Expr {
    pub const VOID: Expr = Expr::Const(Const::Void);

    pub fn boolean(truth: bool) -> Expr {
        Expr::Const(Const::Boolean(truth))
    }

    pub fn branch(test: Expr, then: Expr, otherwise: Expr) -> Expr {
        Expr::If(vec![(test, then)], Box::new(otherwise))
    }

    pub fn block(stmts: Vec<Stmt>, result: Expr) -> Expr {
        if stmts.is_empty() {
            result
        } else {
            Expr::Block(stmts, Box::new(result))
        }
    }
}

impl Stmt {
    pub fn bind_all(bindings: Vec<(Var, Expr)>) -> Vec<Stmt> {
        bindings
            .into_iter()
            .map(|(var, value)| Stmt::Bind(var, value))
            .collect()
    }

    pub fn assign(var: Var, value: Expr) -> Stmt {
        Stmt::Effect(Expr::SetLocal(var, Box::new(value)))
    }
}

impl Clause {
    pub fn accepts(&self, count: usize) -> bool {
        count == self.params.len() || (count > self.params.len() && self.rest.is_some())
    }

    pub fn variables(&self) -> impl Iterator<Item = Var> + '_ {
        self.params.iter().copied().chain(self.rest)
    }
}

impl Toplevel {
    pub fn value(&self) -> &Expr {
        let (Toplevel::Define(_, value) | Toplevel::Expr(value)) = self;
        value
    }

    pub fn value_mut(&mut self) -> &mut Expr {
        let (Toplevel::Define(_, value) | Toplevel::Expr(value)) = self;
        value
    }
}
