//! Finds which procedures can reach each call whose operator is not a procedure's own name.
//!
//! This is 0-CFA (Shivers, 1991), with one unknown value. What goes into the heap or to the host is
//! *exposed*: anything may call it, and what comes back from there may be any exposed procedure. A set
//! that grows past a limit is exposed too, which keeps the work linear in the program.
//!
//! ```text
//! (define (twice f x) (f (f x)))    =>    `f` is `halve` or the `lambda`, and neither is exposed
//! (twice halve 8)
//! (twice (lambda (x) (* x x)) 3)
//! ```

use std::mem::replace;

use cranelift_entity::{PrimaryMap, entity_impl};
use rustc_hash::{FxHashMap, FxHashSet};

use super::procedures::{MAX_DIRECT_PARAMS, ProcedureId, Procedures, bound_procedures};
use super::{Options, escapes};
use crate::ir::{Clause, Const, Expr, GlobalId, ObjectId, Program, Stmt, Tables, Toplevel, Var};
use crate::primitives::{Op, Prim};
use crate::types;

const MAX_SET: usize = 48;
const MAX_REST_LENGTH: usize = 4;

/// What the operator of a call can be, if it is a procedure at all.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Callees {
    Only(Vec<ProcedureId>),
    /// These are the ones that the program is seen to put there.
    Mostly(Vec<ProcedureId>),
    Exposed,
}

pub struct Site<'a> {
    pub call: &'a Expr,
    pub count: usize,
    pub callees: Callees,
}

#[derive(Clone, Copy, PartialEq, Eq)]
struct NodeId(u32);
entity_impl!(NodeId);

/// All that the analysis cannot follow comes from this node and goes to it.
const WORLD: NodeId = NodeId(0);

#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
enum Others {
    #[default]
    None,
    Unlikely,
    Any,
}

/// A variable or some other spot that holds values.
#[derive(Default)]
struct Node {
    /// Empty once `others` is `Any`.
    procedures: Vec<ProcedureId>,
    others: Others,
    flows_to: Vec<NodeId>,
    /// The calls of which it is the operator.
    calls: Vec<usize>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Spot {
    Variable(Var),
    Global(GlobalId),
    Procedure(ProcedureId),
    Result(ProcedureId, usize),
    Field(ObjectId, i64),
}

struct Call<'a> {
    expr: &'a Expr,
    operator: NodeId,
    /// `None` for an argument that is no procedure.
    args: Vec<Option<NodeId>>,
    result: Option<NodeId>,
}

enum Arrival {
    Procedure(ProcedureId),
    Others(Others),
}

struct Analysis<'a, 'p> {
    tables: &'p Tables,
    procedures: &'p mut Procedures<'a>,
    is_live: bool,
    nodes: PrimaryMap<NodeId, Node>,
    spots: FxHashMap<Spot, NodeId>,
    calls: Vec<Call<'a>>,
    not_procedures: FxHashSet<Var>,
    pending: Vec<(NodeId, Arrival)>,
}

/// Gives each such call, and sets `is_exposed` on the procedures.
pub fn find<'a>(
    tables: &Tables,
    program: &'a Program,
    options: &Options,
    procedures: &mut Procedures<'a>,
) -> Vec<Site<'a>> {
    let world = Node {
        others: Others::Any,
        ..Node::default()
    };
    let mut analysis = Analysis {
        tables,
        procedures,
        is_live: options.live,
        nodes: PrimaryMap::from_iter([world]),
        spots: FxHashMap::default(),
        calls: Vec::new(),
        not_procedures: FxHashSet::default(),
        pending: Vec::new(),
    };
    for (global, _) in &program.procedures {
        let id = analysis.procedures.globals[global];
        analysis.procedure(id);
        if options.live || options.exported.contains(global) {
            analysis.expose(id);
        }
    }
    for &(global, constant) in &program.constants {
        if analysis.constant(constant).is_some() {
            let node = analysis.global(global);
            analysis.flow(WORLD, node);
        }
    }
    for form in &program.forms {
        let target = match form {
            Toplevel::Define(global, _) => analysis.global(*global),
            Toplevel::Expr(_) => WORLD,
        };
        analysis.expr(form.value(), Some(target));
    }
    analysis.solve();
    analysis.sites()
}

/// Whether a dispatcher can call the clause with so many arguments. Each arm builds its own rest list.
pub fn may_dispatch(clause: &Clause, count: usize) -> bool {
    count <= MAX_DIRECT_PARAMS.min(clause.params.len() + MAX_REST_LENGTH)
}

impl<'a> Analysis<'a, '_> {
    fn node(&mut self, spot: Spot) -> NodeId {
        let fresh = || self.nodes.push(Node::default());
        *self.spots.entry(spot).or_insert_with(fresh)
    }

    fn global(&mut self, global: GlobalId) -> NodeId {
        match self.procedures.globals.get(&global) {
            Some(&id) => self.value_of(id),
            None if self.is_live => WORLD,
            None => self.node(Spot::Global(global)),
        }
    }

    fn value_of(&mut self, id: ProcedureId) -> NodeId {
        let node = self.node(Spot::Procedure(id));
        self.pending.push((node, Arrival::Procedure(id)));
        node
    }

    fn constant(&self, constant: Const) -> Option<NodeId> {
        let possible = self.tables.type_of(constant);
        possible.overlaps(types::PROCEDURE).then_some(WORLD)
    }

    fn procedure(&mut self, id: ProcedureId) {
        for (index, clause) in self.procedures[id].lambda.clauses.iter().enumerate() {
            let result = self.node(Spot::Result(id, index));
            self.expr(&clause.body, Some(result));
        }
    }

    /// Visits the expression, and gives a node that holds its value unless that is no procedure.
    fn operand(&mut self, expr: &'a Expr) -> Option<NodeId> {
        match expr {
            Expr::Const(constant) => self.constant(*constant),
            Expr::Local(var) if self.not_procedures.contains(var) => None,
            Expr::Local(var) => Some(match self.procedures.named.get(var) {
                Some(&id) => self.value_of(id),
                None => self.node(Spot::Variable(*var)),
            }),
            Expr::Global(global, _) => Some(self.global(*global)),
            Expr::Lambda(lambda) => {
                let id = self.procedures.of(lambda);
                self.procedure(id);
                Some(self.value_of(id))
            }
            Expr::Prim(..) if let Some((id, _)) = escapes::receiver(self.procedures, expr) => {
                // Frames can be given other frames to return to.
                self.procedure(id);
                let result = self.node(Spot::Result(id, 0));
                self.flow(result, WORLD);
                Some(WORLD)
            }
            Expr::Prim(prim, args, _) => self.primitive(prim, args),
            Expr::SetLocal(var, value) => {
                let target = self.node(Spot::Variable(*var));
                self.expr(value, Some(target));
                None
            }
            Expr::SetGlobal(global, value, _) => {
                let target = self.global(*global);
                self.expr(value, Some(target));
                None
            }
            Expr::If(..) | Expr::Block(..) | Expr::Call(..) => {
                let node = self.nodes.push(Node::default());
                self.expr(expr, Some(node));
                Some(node)
            }
        }
    }

    /// Visits an expression whose value goes to the target, if there is one.
    fn expr(&mut self, expr: &'a Expr, target: Option<NodeId>) {
        match expr {
            Expr::If(arms, otherwise) => {
                let mut ruled_out = Vec::new();
                for (test, result) in arms {
                    self.expr(test, None);
                    let if_true = self.rule_out(test, true);
                    self.expr(result, target);
                    if let Some(var) = if_true {
                        self.not_procedures.remove(&var);
                    }
                    ruled_out.extend(self.rule_out(test, false));
                }
                self.expr(otherwise, target);
                for var in ruled_out {
                    self.not_procedures.remove(&var);
                }
            }
            Expr::Block(stmts, result) => {
                stmts.iter().for_each(|stmt| self.stmt(stmt));
                self.expr(result, target);
            }
            Expr::Call(operator, args, _) => self.call(expr, operator, args, target),
            _ => {
                if let Some((source, target)) = self.operand(expr).zip(target) {
                    self.flow(source, target);
                }
            }
        }
    }

    /// The variable that this outcome of the test newly shows to be no procedure. Without this, a
    /// check of an argument would expose it.
    fn rule_out(&mut self, test: &Expr, outcome: bool) -> Option<Var> {
        let Expr::Prim(prim, args, _) = test else {
            return None;
        };
        match (prim.op, &args[..]) {
            (Op::Is(wanted), &[Expr::Local(var)]) => {
                let is_shown = wanted.overlaps(types::PROCEDURE) != outcome;
                let is_lasting = !self.procedures.assigned.contains(&var);
                (is_shown && is_lasting && self.not_procedures.insert(var)).then_some(var)
            }
            (Op::Is(types::FALSE), [inner]) => self.rule_out(inner, !outcome),
            _ => None,
        }
    }

    fn stmt(&mut self, stmt: &'a Stmt) {
        let group = bound_procedures(stmt, &self.procedures.assigned);
        match stmt {
            Stmt::Effect(value) => self.expr(value, None),
            Stmt::Bind(var, value) if group.is_empty() => {
                let target = self.node(Spot::Variable(*var));
                self.expr(value, Some(target));
            }
            _ => {
                for (_, lambda) in group {
                    self.procedure(self.procedures.of(lambda));
                }
            }
        }
    }

    fn call(
        &mut self,
        expr: &'a Expr,
        operator: &'a Expr,
        args: &'a [Expr],
        result: Option<NodeId>,
    ) {
        let args: Vec<_> = args.iter().map(|arg| self.operand(arg)).collect();
        if let Some((id, clause)) = self.procedures.callee(operator, args.len()) {
            return self.enter(id, clause, &args, result);
        }
        let Some(operator) = self.operand(operator) else {
            return;
        };
        let index = self.calls.len();
        self.calls.push(Call {
            expr,
            operator,
            args,
            result,
        });
        if operator == WORLD {
            self.call_unknown(index);
        } else {
            self.nodes[operator].calls.push(index);
        }
    }

    fn primitive(&mut self, prim: Prim, args: &'a [Expr]) -> Option<NodeId> {
        let values: Vec<_> = args.iter().map(|arg| self.operand(arg)).collect();
        match prim.op {
            Op::Is(_) | Op::Eq | Op::Eqv | Op::IsRecordOf | Op::Known => return None,
            Op::Defined => return values[0],
            _ => {}
        }
        // Even one that keeps no operand may fail, and hand it to a handler.
        for &value in values.iter().flatten() {
            self.flow(value, WORLD);
        }
        match (prim.op, args) {
            (Op::MakeRecord, &[Expr::Const(Const::Object(record)), ..]) => {
                for (index, &value) in (0..).zip(&values[1..]) {
                    let owner = self.tables.slot_owner(record, index as u32);
                    self.store(Spot::Field(owner, index), value);
                }
            }
            (
                _,
                &[
                    _,
                    Expr::Const(Const::Object(record)),
                    Expr::Const(Const::Fixnum(index)),
                    ..,
                ],
            ) => {
                let field = Spot::Field(record, index);
                if prim.op == Op::RecordSet {
                    self.store(field, values[values.len() - 1]);
                } else if prim.op == Op::RecordRef {
                    let node = self.node(field);
                    self.pending.push((node, Arrival::Others(Others::Unlikely)));
                    return Some(node);
                }
            }
            _ => {}
        }
        prim.result.overlaps(types::PROCEDURE).then_some(WORLD)
    }

    fn store(&mut self, field: Spot, value: Option<NodeId>) {
        if let Some(value) = value {
            let target = self.node(field);
            self.flow(value, target);
        }
    }

    fn flow(&mut self, source: NodeId, target: NodeId) {
        let node = &mut self.nodes[source];
        if node.others != Others::Any {
            node.flows_to.push(target);
        }
        if node.others != Others::None {
            self.pending.push((target, Arrival::Others(node.others)));
        }
        let arrivals = node.procedures.iter().map(|&id| Arrival::Procedure(id));
        self.pending
            .extend(arrivals.map(|arrival| (target, arrival)));
    }

    fn enter(
        &mut self,
        id: ProcedureId,
        index: usize,
        args: &[Option<NodeId>],
        result: Option<NodeId>,
    ) {
        let params = &self.procedures[id].lambda.clauses[index].params;
        for (position, &arg) in args.iter().enumerate() {
            let Some(arg) = arg else { continue };
            // The others go into a rest list.
            let param = params.get(position);
            let target = param.map_or(WORLD, |&var| self.node(Spot::Variable(var)));
            self.flow(arg, target);
        }
        if let Some(result) = result {
            let returned = self.node(Spot::Result(id, index));
            self.flow(returned, result);
        }
    }

    fn expose(&mut self, id: ProcedureId) {
        if replace(&mut self.procedures[id].is_exposed, true) {
            return;
        }
        for (index, clause) in self.procedures[id].lambda.clauses.iter().enumerate() {
            let args = vec![Some(WORLD); clause.params.len()];
            self.enter(id, index, &args, Some(WORLD));
        }
    }

    fn call_unknown(&mut self, index: usize) {
        self.flow(self.calls[index].operator, WORLD);
        for arg in self.calls[index].args.clone().into_iter().flatten() {
            self.flow(arg, WORLD);
        }
        if let Some(result) = self.calls[index].result {
            self.flow(WORLD, result);
        }
    }

    fn call_procedure(&mut self, index: usize, id: ProcedureId) {
        let lambda = self.procedures[id].lambda;
        let call = &self.calls[index];
        match lambda.select(call.args.len()) {
            Some(clause) if may_dispatch(&lambda.clauses[clause], call.args.len()) => {
                self.enter(id, clause, &call.args.clone(), call.result)
            }
            Some(_) => {
                self.expose(id);
                self.call_unknown(index);
            }
            // Its table function reports the wrong count.
            None => self.expose(id),
        }
    }

    fn solve(&mut self) {
        while let Some((node, arrival)) = self.pending.pop() {
            match arrival {
                Arrival::Procedure(id) => self.add_procedure(node, id),
                Arrival::Others(others) => self.add_others(node, others),
            }
        }
    }

    fn add_procedure(&mut self, target: NodeId, id: ProcedureId) {
        if self.nodes[target].procedures.contains(&id) {
            return;
        }
        if self.nodes[target].procedures.len() == MAX_SET {
            self.add_others(target, Others::Any);
        }
        let node = &mut self.nodes[target];
        if node.others == Others::Any {
            return self.expose(id);
        }
        node.procedures.push(id);
        let onward = node.flows_to.iter();
        self.pending
            .extend(onward.map(|&next| (next, Arrival::Procedure(id))));
        for call in node.calls.clone() {
            self.call_procedure(call, id);
        }
    }

    fn add_others(&mut self, target: NodeId, others: Others) {
        let node = &mut self.nodes[target];
        if others <= node.others {
            return;
        }
        let before = replace(&mut node.others, others);
        let onward = node.flows_to.iter();
        self.pending
            .extend(onward.map(|&next| (next, Arrival::Others(others))));
        if before == Others::None {
            for call in node.calls.clone() {
                self.call_unknown(call);
            }
        }
        if others == Others::Any {
            for id in std::mem::take(&mut self.nodes[target].procedures) {
                self.expose(id);
            }
        }
    }

    fn sites(&self) -> Vec<Site<'a>> {
        let site = |call: &Call<'a>| {
            let node = &self.nodes[call.operator];
            let mut procedures = node.procedures.clone();
            procedures.sort_unstable();
            Site {
                call: call.expr,
                count: call.args.len(),
                callees: match node.others {
                    Others::None => Callees::Only(procedures),
                    Others::Unlikely => Callees::Mostly(procedures),
                    Others::Any => Callees::Exposed,
                },
            }
        };
        self.calls.iter().map(site).collect()
    }
}
