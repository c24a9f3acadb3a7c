//! Writes core IR into the heap for the interpreter.

use rustc_hash::{FxHashMap, FxHashSet};
use schwa_runtime::layout::{self, FALSE, Value, payload_of};
use schwa_runtime::protocol::{Node, lambda};

use super::{OWN_PRIMITIVES, patience, places};
use crate::expand::Expander;
use crate::ir::{
    Clause, Const, Expr, GlobalId, GlobalKind, Lambda, Place, Stmt, Tables, Toplevel, Var,
};
use crate::live::Live;
use crate::marshal::export::{Counterparts, Exporter};
use crate::marshal::heap::Heap;
use crate::platform::Halt;
use crate::primitives::{Op, Prim};

/// How many of the innermost locals a statement can let go.
const MASK_BITS: usize = 46;

/// The variables of the procedure being encoded.
#[derive(Default)]
struct Scope {
    /// For each local, how many were bound before it.
    positions: FxHashMap<Var, usize>,
    /// The locals, outermost first.
    locals: Vec<Var>,
    /// Those of them whose values have been let go.
    forgotten: Vec<Var>,
    free: Vec<Var>,
    free_indices: FxHashMap<Var, usize>,
}

pub struct Encoder<'a, 'h> {
    heap: &'a mut Heap<'h>,
    live: &'a mut Live,
    tables: &'a mut Tables,
    expander: &'a mut Expander,
    literals: Exporter,
    scope: Scope,
    assigned: FxHashSet<Var>,
    /// For each variable, how many of its uses are still to be encoded.
    uses_left: FxHashMap<Var, u32>,
    /// How many calls so far are of a procedure that may run for long.
    long_calls: usize,
    /// The nodes of the procedures that have names which never change.
    procedures: FxHashMap<Var, Value>,
    places: FxHashMap<Place, Value>,
}

type Encoded = Result<Value, Halt>;

impl<'a, 'h> Encoder<'a, 'h> {
    /// `originals` are the objects that literals are copies of, and must stay.
    pub fn new(
        heap: &'a mut Heap<'h>,
        live: &'a mut Live,
        tables: &'a mut Tables,
        expander: &'a mut Expander,
        originals: Counterparts,
    ) -> Self {
        Encoder {
            heap,
            live,
            tables,
            expander,
            literals: Exporter::of_literals(originals),
            scope: Scope::default(),
            assigned: FxHashSet::default(),
            uses_left: FxHashMap::default(),
            long_calls: 0,
            procedures: FxHashMap::default(),
            places: FxHashMap::default(),
        }
    }

    /// One node that runs the forms, whose `letrec`s must be resolved, and gives the last one's value.
    pub fn forms(&mut self, forms: &[Toplevel], ends_in_tail_call: bool) -> Encoded {
        for form in forms {
            self.survey(form.value())?;
        }
        let mut nodes = Vec::with_capacity(forms.len());
        for (index, form) in forms.iter().enumerate() {
            nodes.push(match form {
                Toplevel::Expr(expr) => {
                    self.expr(expr, ends_in_tail_call && index + 1 == forms.len())?
                }
                Toplevel::Define(global, value) => self.definition(*global, value)?,
            });
        }
        let mut rest = match nodes.pop() {
            Some(last) => last,
            None => self.constant(Const::Void)?,
        };
        for node in nodes.into_iter().rev() {
            rest = self.node(Node::Effect, &[node, rest, 0])?;
        }
        Ok(rest)
    }

    /// Finds the assigned variables, and gives record types the fixed addresses that they need.
    fn survey(&mut self, expr: &Expr) -> Result<(), Halt> {
        let mut record_types = Vec::new();
        expr.walk(&mut |expr| match expr {
            Expr::Local(var) | Expr::SetLocal(var, _) => {
                *self.uses_left.entry(*var).or_default() += 1;
                self.assigned
                    .extend(matches!(expr, Expr::SetLocal(..)).then_some(*var));
            }
            Expr::Prim(prim, args, _) => {
                record_types.extend(prim.op.record_type_operand().map(|index| &args[index]))
            }
            _ => {}
        });
        for record_type in record_types {
            if let Expr::Const(Const::Object(id)) = *record_type {
                let value = self.live.record_type(self.heap, self.tables, id)?;
                self.literals.counterparts.insert(id, value);
            }
        }
        Ok(())
    }

    fn node(&mut self, kind: Node, parts: &[Value]) -> Encoded {
        self.heap.vector(&[&[kind as Value], parts].concat())
    }

    fn place(&mut self, place: Place) -> Encoded {
        if let Some(&value) = self.places.get(&place) {
            return Ok(value);
        }
        let value = if self.live.keeps_places() {
            places::encode(
                self.heap,
                self.live,
                self.tables,
                self.expander.sources(),
                place,
            )?
        } else {
            FALSE
        };
        self.places.insert(place, value);
        Ok(value)
    }

    fn value(&mut self, constant: Const) -> Encoded {
        self.literals
            .export(self.heap, &mut self.live.symbols, self.tables, constant)
    }

    fn constant(&mut self, constant: Const) -> Encoded {
        let value = self.value(constant)?;
        self.heap.cons(value, FALSE)
    }

    fn definition(&mut self, global: GlobalId, value: &Expr) -> Encoded {
        let (word, is_assumed) = self.live.word_to_define(self.heap, self.tables, global)?;
        let value = self.expr(value, false)?;
        self.node(Node::Define, &[word.into(), is_assumed.into(), value])
    }

    fn global(&mut self, global: GlobalId, place: Place) -> Encoded {
        let word = self.live.word(self.heap, self.tables, global)?;
        let place = self.place(place)?;
        self.node(Node::Global, &[word.into(), place])
    }

    fn assignment(&mut self, global: GlobalId, value: &Expr, place: Place) -> Encoded {
        let word = self.live.word_to_assign(self.heap, self.tables, global)?;
        let place = self.place(place)?;
        let value = self.expr(value, false)?;
        let must_be_bound = layout::boolean(matches!(
            self.tables.global(global).kind,
            GlobalKind::Unbound(_)
        ));
        self.node(Node::SetGlobal, &[word.into(), place, value, must_be_bound])
    }

    fn expr(&mut self, expr: &Expr, is_tail: bool) -> Encoded {
        match expr {
            Expr::Const(constant) => self.constant(*constant),
            Expr::Local(var) => {
                let index = self.use_of(*var);
                if self.assigned.contains(var) {
                    self.node(Node::Unbox, &[index])
                } else {
                    Ok(index)
                }
            }
            Expr::Global(global, place) => self.global(*global, *place),
            Expr::SetLocal(var, value) => {
                let index = self.scope.index_of(*var);
                let value = self.expr(value, false)?;
                self.use_of(*var);
                self.node(Node::SetBox, &[index, value])
            }
            Expr::SetGlobal(global, value, place) => self.assignment(*global, value, *place),
            Expr::If(arms, otherwise) => self.conditional(arms, otherwise, is_tail),
            Expr::Block(stmts, result) => self.block(stmts, result, is_tail),
            Expr::Lambda(lambda) => {
                let node = self.blank_lambda(lambda)?;
                self.fill_lambda(node, lambda)
            }
            Expr::Call(operator, args, place) => self.call(operator, args, *place, is_tail),
            Expr::Prim(prim, args, place) => self.primitive(prim, args, *place, is_tail),
        }
    }

    fn use_of(&mut self, var: Var) -> Value {
        self.uses_left.entry(var).and_modify(|count| *count -= 1);
        self.scope.index_of(var)
    }

    /// The node of a statement's value, and the mask of the locals to let go while it runs.
    fn step(&mut self, value: &Expr) -> Result<Vec<Value>, Halt> {
        let long_calls = self.long_calls;
        let node = self.expr(value, false)?;
        let mut mask = 0;
        if self.long_calls > long_calls {
            let Scope {
                locals, forgotten, ..
            } = &mut self.scope;
            for (depth, var) in locals.iter().rev().take(MASK_BITS).enumerate() {
                let is_dead = self.uses_left.get(var).is_none_or(|&count| count == 0);
                if is_dead
                    && !forgotten
                        .iter()
                        .rev()
                        .take(MASK_BITS)
                        .any(|other| other == var)
                {
                    forgotten.push(*var);
                    mask |= 1 << depth;
                }
            }
        }
        Ok(vec![node, mask])
    }

    fn conditional(&mut self, arms: &[(Expr, Expr)], otherwise: &Expr, is_tail: bool) -> Encoded {
        let mut parts = Vec::with_capacity(2 * arms.len() + 1);
        for (test, result) in arms {
            parts.push(self.expr(test, false)?);
            parts.push(self.expr(result, is_tail)?);
        }
        parts.push(self.expr(otherwise, is_tail)?);
        self.node(Node::If, &parts)
    }

    fn with_operands(&mut self, kind: Node, place: Place, first: Value, args: &[Expr]) -> Encoded {
        let mut parts = vec![self.place(place)?, first];
        for arg in args {
            parts.push(self.expr(arg, false)?);
        }
        self.node(kind, &parts)
    }

    fn call(&mut self, operator: &Expr, args: &[Expr], place: Place, is_tail: bool) -> Encoded {
        let kind = match *operator {
            _ if !is_tail => Node::Call,
            Expr::Global(global, _) if self.tables.returns_to_its_caller(global) => {
                Node::LibraryTailCall
            }
            _ => Node::TailCall,
        };
        let is_standard = matches!(*operator, Expr::Global(global, _) if self.tables.standard_behind(global).is_some());
        let has_callback = args.iter().any(|arg| matches!(arg, Expr::Lambda(_)));
        self.long_calls += usize::from(!is_standard || has_callback);
        let operator = self.expr(operator, false)?;
        self.with_operands(kind, place, operator, args)
    }

    fn primitive(&mut self, prim: Prim, args: &[Expr], place: Place, is_tail: bool) -> Encoded {
        if let Some(which) = OWN_PRIMITIVES
            .iter()
            .position(|&own| std::ptr::eq(own, prim))
        {
            return self.with_operands(Node::Primitive, place, which as Value, args);
        }
        if prim.op == Op::Known {
            return self.constant(Const::Boolean(false));
        }
        let procedure = self.expander.procedure_of(self.tables, prim);
        let operator = self.global(procedure, place)?;
        let kind = if is_tail && matches!(prim.op, Op::Control(_)) {
            Node::TailCall
        } else {
            Node::Call
        };
        self.with_operands(kind, place, operator, args)
    }

    /// Each statement's node holds the next, so they are made last to first.
    fn block(&mut self, stmts: &[Stmt], result: &Expr, is_tail: bool) -> Encoded {
        let outer = self.scope.locals.len();
        let forgotten = self.scope.forgotten.len();
        let mut steps = Vec::with_capacity(stmts.len());
        for stmt in stmts {
            steps.push(self.stmt(stmt)?);
        }
        let mut rest = self.expr(result, is_tail)?;
        self.scope.locals.truncate(outer);
        self.scope.forgotten.truncate(forgotten);
        for (kind, mut parts) in steps.into_iter().rev() {
            parts.insert(if kind == Node::Fix { 0 } else { 1 }, rest);
            rest = self.node(kind, &parts)?;
        }
        Ok(rest)
    }

    fn stmt(&mut self, stmt: &Stmt) -> Result<(Node, Vec<Value>), Halt> {
        match stmt {
            Stmt::Effect(value) => Ok((Node::Effect, self.step(value)?)),
            Stmt::Bind(var, value) => {
                let parts = self.step(value)?;
                self.scope.bind(*var);
                if self.assigned.contains(var) {
                    return Ok((Node::BindBox, parts));
                }
                if matches!(value, Expr::Lambda(_)) {
                    self.procedures.insert(*var, parts[0]);
                }
                Ok((Node::Bind, parts))
            }
            Stmt::Fix(group) => {
                for (var, lambda) in group {
                    let node = self.blank_lambda(lambda)?;
                    self.procedures.insert(*var, node);
                    self.scope.bind(*var);
                }
                let nodes = group
                    .iter()
                    .map(|(var, lambda)| self.fill_lambda(self.procedures[var], lambda));
                Ok((Node::Fix, nodes.collect::<Result<_, _>>()?))
            }
            Stmt::Letrec(..) => unreachable!("letrec is resolved before encoding"),
        }
    }

    /// Procedures that call each other refer to each other's nodes, so all are made before any is filled.
    fn blank_lambda(&mut self, procedure: &Lambda) -> Encoded {
        self.heap.vector(&vec![
            0;
            lambda::CLAUSES as usize + 3 * procedure.clauses.len()
        ])
    }

    fn fill_lambda(&mut self, node: Value, procedure: &Lambda) -> Encoded {
        let outer = std::mem::take(&mut self.scope);
        let mut parts = vec![0; lambda::CLAUSES as usize];
        for clause in &procedure.clauses {
            let body = self.clause(clause)?;
            parts.extend([
                clause.params.len() as Value,
                layout::boolean(clause.rest.is_some()),
                body,
            ]);
        }
        let free = std::mem::replace(&mut self.scope, outer).free;
        let captures: Vec<_> = free.iter().map(|&var| self.scope.index_of(var)).collect();
        // A variable is known by its procedure's node if it has one, and else by its number.
        let identity = |var: &Var| self.procedures.get(var).copied().unwrap_or(var.0.into());
        let identities: Vec<_> = free.iter().map(identity).collect();

        parts[0] = Node::Lambda as Value;
        parts[lambda::NAME as usize] =
            self.value(procedure.name.map_or(Const::Boolean(false), Const::Symbol))?;
        parts[lambda::PLACE as usize] = self.place(procedure.place)?;
        parts[lambda::CAPTURES as usize] = self.heap.vector(&captures)?;
        parts[lambda::IDENTITIES as usize] = self.heap.vector(&identities)?;
        parts[lambda::PATIENCE as usize] = patience().into();
        parts[lambda::UNIT as usize] = FALSE;
        self.heap.fill(payload_of(node) + 8, &parts);
        Ok(node)
    }

    /// The list of arguments serves as the locals, so the first parameter is the innermost.
    fn clause(&mut self, clause: &Clause) -> Encoded {
        let params: Vec<_> = clause.variables().collect();
        self.scope.locals.clear();
        params
            .iter()
            .rev()
            .for_each(|&param| self.scope.bind(param));
        let mut to_box = Vec::new();
        for param in params
            .into_iter()
            .filter(|param| self.assigned.contains(param))
        {
            to_box.push(self.scope.index_of(param));
            self.scope.bind(param);
        }
        let mut body = self.expr(&clause.body, true)?;
        for index in to_box.into_iter().rev() {
            body = self.node(Node::BindBox, &[index, body, 0])?;
        }
        Ok(body)
    }
}

impl Scope {
    fn bind(&mut self, var: Var) {
        self.positions.insert(var, self.locals.len());
        self.locals.push(var);
    }

    /// How far down the list of locals it is, or for a free variable, -1 less its index.
    fn index_of(&mut self, var: Var) -> Value {
        if let Some(position) = self.positions.get(&var) {
            return (self.locals.len() - 1 - position) as Value;
        }
        let index = *self.free_indices.entry(var).or_insert_with(|| {
            self.free.push(var);
            self.free.len() - 1
        });
        -1 - index as Value
    }
}
