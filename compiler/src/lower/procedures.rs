//! What lowering knows about each procedure of the program.

use std::ops::{Index, IndexMut};

use cranelift_entity::{PrimaryMap, entity_impl};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::flow::FunctionId;
use crate::ir::{Expr, GlobalId, Lambda, Stmt, Var};

/// A clause with more parameters takes its arguments through memory, like an unknown call.
pub const MAX_DIRECT_PARAMS: usize = 32;

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct ProcedureId(u32);
entity_impl!(ProcedureId);

/// How a procedure gets at its free variables.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Shape {
    /// It has none, so its closure, if it needs one, is static data.
    Static,
    /// It is blocks within the function that calls it.
    Label,
    /// Its callers pass them as further arguments.
    Lifted,
    /// From a flat closure.
    Closure,
}

pub struct Procedure<'a> {
    pub lambda: &'a Lambda,
    /// The variable that holds its closure, which may be that of another in its group.
    pub var: Option<Var>,
    pub shape: Shape,
    pub free: Vec<Var>,
    /// Whether it is used as a value, and whether it has a direct call.
    pub escapes: bool,
    pub called: bool,
    /// It is written out as the operand of `%capture`, and its one call passes no frames.
    pub is_receiver: bool,
    /// Whether a call through the table can reach it.
    pub is_exposed: bool,
    /// For each clause, whether a dispatcher calls it directly.
    pub dispatched: Vec<bool>,
    /// The functions made so far: the one for the table, and one for each clause.
    pub entry: Option<FunctionId>,
    pub clauses: Vec<Option<FunctionId>>,
}

#[derive(Default)]
pub struct Procedures<'a> {
    all: PrimaryMap<ProcedureId, Procedure<'a>>,
    by_address: FxHashMap<*const Lambda, ProcedureId>,
    pub named: FxHashMap<Var, ProcedureId>,
    pub globals: FxHashMap<GlobalId, ProcedureId>,
    pub assigned: FxHashSet<Var>,
    /// The assigned variables that closures or continuations share.
    pub boxed: FxHashSet<Var>,
}

impl<'a> Procedures<'a> {
    pub fn add(&mut self, lambda: &'a Lambda, var: Option<Var>) -> ProcedureId {
        let id = self.all.push(Procedure {
            lambda,
            var,
            shape: Shape::Static,
            free: Vec::new(),
            escapes: false,
            called: false,
            is_receiver: false,
            is_exposed: false,
            dispatched: vec![false; lambda.clauses.len()],
            entry: None,
            clauses: vec![None; lambda.clauses.len()],
        });
        self.by_address.insert(lambda, id);
        self.named.extend(var.map(|var| (var, id)));
        id
    }

    pub fn ids(&self) -> impl Iterator<Item = ProcedureId> + use<> {
        self.all.keys()
    }

    pub fn of(&self, lambda: &Lambda) -> ProcedureId {
        self.by_address[&std::ptr::from_ref(lambda)]
    }

    pub fn note_escape(&mut self, var: Var) {
        if let Some(&id) = self.named.get(&var) {
            self[id].escapes = true;
        }
    }

    pub fn note_global_escape(&mut self, global: GlobalId) {
        if let Some(&id) = self.globals.get(&global) {
            self[id].escapes = true;
        }
    }

    /// The procedure and clause that a call goes straight to.
    pub fn callee(&self, operator: &Expr, count: usize) -> Option<(ProcedureId, usize)> {
        let id = *match operator {
            Expr::Local(var) => self.named.get(var)?,
            Expr::Global(global, _) => self.globals.get(global)?,
            _ => return None,
        };
        let lambda = self[id].lambda;
        lambda
            .select(count)
            .filter(|&index| is_direct(lambda, index))
            .map(|index| (id, index))
    }
}

pub fn is_direct(lambda: &Lambda, clause: usize) -> bool {
    lambda.clauses[clause].params.len() <= MAX_DIRECT_PARAMS
}

/// The procedures that a statement binds to variables that never change.
pub fn bound_procedures<'a>(stmt: &'a Stmt, assigned: &FxHashSet<Var>) -> Vec<(Var, &'a Lambda)> {
    match stmt {
        Stmt::Bind(var, Expr::Lambda(lambda)) if !assigned.contains(var) => vec![(*var, lambda)],
        Stmt::Fix(group) => group.iter().map(|(var, lambda)| (*var, lambda)).collect(),
        _ => Vec::new(),
    }
}

impl<'a> Index<ProcedureId> for Procedures<'a> {
    type Output = Procedure<'a>;

    fn index(&self, id: ProcedureId) -> &Procedure<'a> {
        &self.all[id]
    }
}

impl<'a> IndexMut<ProcedureId> for Procedures<'a> {
    fn index_mut(&mut self, id: ProcedureId) -> &mut Procedure<'a> {
        &mut self.all[id]
    }
}
