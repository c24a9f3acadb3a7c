//! Finds the bodies whose definitions a continuation may run a second time.
//!
//! A body makes its variables when it is entered, and a definition only assigns one. Binding each
//! at its definition is quicker, and nothing can tell until a continuation re-enters an initializer.
//! From the first initializer that may capture one, `letrec` therefore makes them beforehand.
//!
//! ```text
//! (define a (vector 1))          (let* ((a (vector 1)) (b #<unbound>) (c #<unbound>))
//! (define b (choose))      =>      (set! b (choose))
//! (define c (+ b 1))               (set! c (+ b 1))
//! ```
//!
//! Code may capture if it, or a procedure that it calls or holds, calls an unknown procedure.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Options;
use super::template::Name;
use crate::graph;
use crate::ir::{
    Expr, GlobalId, GlobalKind, Program, StandardLibrary, Stmt, Tables, Toplevel, Var,
};
use crate::motion::{Conduct, MAX_REENTERED};
use crate::primitives::{Control, Op};

/// For each such body, known by its last variable, the index of the first binding that may capture.
pub type Reentered = FxHashMap<Var, usize>;

pub fn find(
    tables: &mut Tables,
    library: &mut dyn StandardLibrary,
    program: &Program,
    options: &Options,
) -> Reentered {
    // The library's other continuations, such as those of `guard`, are resumed at most once.
    let call_cc = library.lookup(tables, &["scheme", "base"], "call/cc");
    let mut has_call_cc = options.live;
    program.walk(&mut |expr| {
        has_call_cc |= call_cc.is_some_and(|global| Name::Global(global).is(expr))
    });
    if !has_call_cc {
        return Reentered::default();
    }

    let mut analysis = Analysis::default();
    for form in &program.forms {
        analysis.note_assignments(form.value());
    }
    for form in &program.forms {
        match form {
            Toplevel::Define(global, value) if !tables.global(*global).open => {
                analysis.define_global(*global, value)
            }
            form => _ = analysis.node(form.value()),
        }
    }
    analysis.add_standard_procedures(tables, library);
    analysis.reentered_bodies()
}

/// A node of the graph is a named procedure or an initializer.
#[derive(Default)]
struct Node {
    calls_unknown: bool,
    /// These are harmless if they turn out to be known procedures that do not capture.
    calls: Vec<Name>,
    /// The procedures and initializers written within it.
    parts: Vec<usize>,
}

#[derive(Default)]
struct Analysis {
    nodes: Vec<Node>,
    procedures: FxHashMap<Name, usize>,
    assigned: FxHashSet<Name>,
    /// Each body's last variable, and the index and node of each initializer that is not a literal.
    bodies: Vec<(Var, Vec<(usize, usize)>)>,
}

impl Analysis {
    fn note_assignments(&mut self, expr: &Expr) {
        expr.walk(&mut |expr| match expr {
            Expr::SetLocal(var, _) => _ = self.assigned.insert(Name::Local(*var)),
            Expr::SetGlobal(global, ..) => _ = self.assigned.insert(Name::Global(*global)),
            _ => {}
        });
    }

    fn define_global(&mut self, global: GlobalId, value: &Expr) {
        let node = self.binding(Some(Name::Global(global)), value);
        if let Expr::Global(other, _) = value {
            self.nodes[node].calls.push(Name::Global(*other));
            self.procedures.insert(Name::Global(global), node);
        }
    }

    fn binding(&mut self, name: Option<Name>, value: &Expr) -> usize {
        let node = self.node(value);
        if let Some(name) = name
            && matches!(value, Expr::Lambda(_))
        {
            self.procedures.insert(name, node);
        }
        node
    }

    fn node(&mut self, expr: &Expr) -> usize {
        let mut node = Node::default();
        self.walk(expr, &mut node);
        self.nodes.push(node);
        self.nodes.len() - 1
    }

    fn walk(&mut self, expr: &Expr, node: &mut Node) {
        match expr {
            Expr::Call(operator, ..) => match **operator {
                Expr::Local(var) => node.calls.push(Name::Local(var)),
                Expr::Global(global, _) => node.calls.push(Name::Global(global)),
                Expr::Lambda(_) => {}
                _ => node.calls_unknown = true,
            },
            Expr::Prim(prim, args, _) if prim.op == Op::Control(Control::CallWithValues) => {
                node.calls_unknown |= !matches!(args[0], Expr::Lambda(_));
            }
            Expr::Prim(prim, ..) => {
                node.calls_unknown |= Conduct::of_primitive(prim) == Conduct::Captures
            }
            Expr::Block(stmts, result) => {
                stmts.iter().for_each(|stmt| self.stmt(stmt, node));
                return self.walk(result, node);
            }
            _ => {}
        }
        expr.for_each_child(|child| self.walk(child, node));
    }

    fn stmt(&mut self, stmt: &Stmt, node: &mut Node) {
        match stmt {
            Stmt::Effect(value) => self.walk(value, node),
            Stmt::Bind(var, value) => node
                .parts
                .push(self.binding(Some(Name::Local(*var)), value)),
            Stmt::Letrec(bindings, _) => {
                let mut initializers = Vec::new();
                for (index, (var, value)) in bindings.iter().enumerate() {
                    let part = self.binding(var.map(Name::Local), value);
                    node.parts.push(part);
                    if !value.is_literal() {
                        initializers.push((index, part));
                    }
                }
                let last = bindings.iter().rev().find_map(|(var, _)| *var);
                let last = last.filter(|_| initializers.len() <= MAX_REENTERED);
                self.bodies.extend(last.map(|last| (last, initializers)));
            }
            // The expander makes none; to be safe, one counts as capturing.
            Stmt::Fix(_) => node.calls_unknown = true,
        }
    }

    /// Adds the standard procedures that the program's initializers can reach.
    fn add_standard_procedures(&mut self, tables: &mut Tables, library: &mut dyn StandardLibrary) {
        let own_bodies = self.bodies.len();
        let initializers = self
            .bodies
            .iter()
            .flat_map(|(_, initializers)| initializers);
        let mut pending: Vec<_> = initializers.map(|&(_, node)| node).collect();
        let mut seen = FxHashSet::default();
        let mut fetched = FxHashSet::default();
        while let Some(node) = pending.pop() {
            if !seen.insert(node) || self.nodes[node].calls_unknown {
                continue;
            }
            pending.extend(&self.nodes[node].parts);
            for name in self.nodes[node].calls.clone() {
                if let Name::Global(global) = name
                    && tables.global(global).kind == GlobalKind::Standard
                    && fetched.insert(global)
                {
                    let value = library.definition(tables, global);
                    self.note_assignments(&value);
                    if !tables.global(global).open {
                        self.define_global(global, &value);
                    }
                }
                pending.extend(self.procedures.get(&name));
            }
        }
        self.bodies.truncate(own_bodies);
    }

    fn reentered_bodies(&self) -> Reentered {
        let mut users = vec![Vec::new(); self.nodes.len()];
        let mut capturing = Vec::new();
        for (index, node) in self.nodes.iter().enumerate() {
            let known = |name| {
                self.procedures
                    .get(name)
                    .filter(|_| !self.assigned.contains(name))
            };
            if node.calls_unknown || node.calls.iter().any(|name| known(name).is_none()) {
                capturing.push(index);
            }
            for &used in node.calls.iter().filter_map(known).chain(&node.parts) {
                users[used].push(index);
            }
        }
        let may_capture = graph::reachable(&users, capturing);
        let first_capture = |(last, initializers): &(Var, Vec<(usize, usize)>)| {
            let &(index, _) = initializers.iter().find(|&&(_, node)| may_capture[node])?;
            Some((*last, index))
        };
        self.bodies.iter().filter_map(first_capture).collect()
    }
}
