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

use super::callbacks::Callbacks;
use super::template::Name;
use crate::graph;
use crate::ir::{Expr, GlobalId, StandardLibrary, Stmt, Tables, Toplevel, Var};
use crate::motion::{Conduct, MAX_REENTERED};
use crate::primitives::{Control, Op};

/// For each such body, known by its last variable, the index of the first binding that may capture.
pub type Reentered = FxHashMap<Var, usize>;

/// The library's other continuations, such as those of `guard`, are resumed at most once.
pub fn mentions_call_cc(
    tables: &mut Tables,
    library: &mut dyn StandardLibrary,
    forms: &[Toplevel],
) -> bool {
    let call_cc = library.lookup(tables, &["scheme", "base"], "call/cc");
    let mut globals = Vec::new();
    forms
        .iter()
        .for_each(|form| form.value().collect_globals(&mut globals));
    call_cc.is_some()
        && globals
            .into_iter()
            .any(|global| tables.standard_behind(global) == call_cc)
}

pub fn find(
    tables: &mut Tables,
    library: &mut dyn StandardLibrary,
    callbacks: &mut Callbacks,
    forms: &[Toplevel],
) -> Reentered {
    if !forms
        .iter()
        .any(|form| has_computed_definition(form.value()))
    {
        return Reentered::default();
    }
    let mut analysis = Analysis {
        tables,
        library,
        callbacks,
        nodes: Vec::new(),
        procedures: FxHashMap::default(),
        assigned: FxHashSet::default(),
        bodies: Vec::new(),
    };
    for form in forms {
        analysis.note_assignments(form.value());
    }
    for form in forms {
        match form {
            Toplevel::Define(global, value) if !analysis.tables.global(*global).open => {
                analysis.define_global(*global, value)
            }
            form => _ = analysis.node(form.value()),
        }
    }
    let bodies = std::mem::take(&mut analysis.bodies);
    let may_capture = analysis.may_capture();
    let first_capture = |(last, initializers): (Var, Vec<(usize, usize)>)| {
        let (index, _) = initializers
            .into_iter()
            .find(|&(_, node)| may_capture[node])?;
        Some((last, index))
    };
    bodies.into_iter().filter_map(first_capture).collect()
}

fn has_computed_definition(expr: &Expr) -> bool {
    let is_computed = |stmt: &Stmt| matches!(stmt, Stmt::Letrec(bindings, _) if bindings.iter().any(|(_, value)| !value.is_literal()));
    let mut found = false;
    expr.walk(&mut |expr| {
        found |= matches!(expr, Expr::Block(stmts, _) if stmts.iter().any(is_computed))
    });
    found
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

struct Analysis<'a> {
    tables: &'a mut Tables,
    library: &'a mut dyn StandardLibrary,
    callbacks: &'a mut Callbacks,
    nodes: Vec<Node>,
    procedures: FxHashMap<Name, usize>,
    assigned: FxHashSet<Name>,
    /// Each body's last variable, and the index and node of each initializer that is not a literal.
    bodies: Vec<(Var, Vec<(usize, usize)>)>,
}

impl Analysis<'_> {
    fn note_assignments(&mut self, expr: &Expr) {
        expr.walk(&mut |expr| match expr {
            Expr::SetLocal(var, _) => _ = self.assigned.insert(Name::Local(*var)),
            Expr::SetGlobal(global, ..) => _ = self.assigned.insert(Name::Global(*global)),
            _ => {}
        });
    }

    fn define_global(&mut self, global: GlobalId, value: &Expr) {
        let node = self.binding(Some(Name::Global(global)), value);
        if matches!(value, Expr::Global(..)) {
            let mut alias = Node::default();
            self.call(value, None, &mut alias);
            self.nodes[node] = alias;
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
            Expr::Call(operator, args, _) => self.call(operator, Some(args), node),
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

    fn call(&mut self, callee: &Expr, args: Option<&[Expr]>, node: &mut Node) {
        match *callee {
            Expr::Global(global, _) if let Some(standard) = self.tables.standard_behind(global) => {
                let call = (standard, args.map(<[Expr]>::len));
                let summary = self
                    .callbacks
                    .summary(self.tables, self.library, call)
                    .clone();
                node.calls_unknown |= summary.calls_unknown;
                for position in summary.called {
                    self.call(&args.unwrap_or_default()[position], None, node);
                }
            }
            Expr::Global(global, _) => node.calls.push(Name::Global(global)),
            Expr::Local(var) => node.calls.push(Name::Local(var)),
            Expr::Lambda(_) => {}
            // A named `let`.
            Expr::Block(_, ref result) => self.call(result, args, node),
            _ => node.calls_unknown = true,
        }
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

    fn may_capture(&self) -> Vec<bool> {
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
        graph::reachable(&users, capturing)
    }
}
