//! Reads the interpreter's nodes back into core IR, for compiling them.

use rustc_hash::FxHashSet;
use schwa_runtime::layout::{self, FALSE, Value};
use schwa_runtime::protocol::{Node, lambda, unit};

use super::{OWN_PRIMITIVES, places};
use crate::ir::{Clause, Const, Expr, GlobalId, Lambda, Place, Stmt, Tables, Var};
use crate::live::Live;
use crate::marshal::heap::{Heap, View};
use crate::marshal::import::Importer;
use crate::platform::Halt;
use crate::primitives::inline::{RAW_CAR, RAW_VECTOR_REF, SET_BOX};
use crate::primitives::{Op, Prim};

/// A procedure's node, read from the heap.
pub struct Code(Vec<Value>);

impl Code {
    pub fn of(heap: &mut Heap, node: Value) -> Code {
        Code(heap.elements(node))
    }

    pub fn field(&self, index: u32) -> Value {
        self.0[index as usize]
    }

    /// For each clause, how many arguments it needs and whether it takes more.
    pub fn arities(&self) -> impl Iterator<Item = (usize, bool)> {
        self.clauses()
            .map(|[required, has_rest, _]| (required as usize, has_rest != FALSE))
    }

    fn clauses(&self) -> impl Iterator<Item = [Value; 3]> {
        self.0[lambda::CLAUSES as usize..]
            .as_chunks()
            .0
            .iter()
            .copied()
    }
}

/// The variables that a procedure's nodes refer to by position.
struct Scope {
    locals: Vec<Var>,
    free: Vec<Var>,
}

pub struct Decoder<'a, 'h> {
    pub heap: &'a mut Heap<'h>,
    pub live: &'a mut Live,
    pub tables: &'a mut Tables,
    /// The variable that holds the unit's vector, from which compiled code takes its literals.
    pub unit: Var,
    pub literals: Vec<Value>,
    /// How many nodes have been read.
    pub size: usize,
    /// The assigned variables that are bound within the decoded code. A box from outside stays a box.
    assigned: FxHashSet<Var>,
    nowhere: Place,
}

type Decoded<T = Expr> = Result<T, Halt>;

impl<'a, 'h> Decoder<'a, 'h> {
    pub fn new(heap: &'a mut Heap<'h>, live: &'a mut Live, tables: &'a mut Tables) -> Self {
        let unit = tables.temporary("unit");
        let nowhere = places::decode(heap, tables, FALSE);
        Decoder {
            heap,
            live,
            tables,
            unit,
            literals: Vec::new(),
            size: 0,
            assigned: FxHashSet::default(),
            nowhere,
        }
    }

    /// `free` has a variable for each that the procedure captures.
    pub fn lambda(&mut self, code: &Code, free: Vec<Var>) -> Decoded<Lambda> {
        let mut scope = Scope {
            locals: Vec::new(),
            free,
        };
        let mut clauses = Vec::new();
        for [required, has_rest, body] in code.clauses() {
            let params: Vec<_> = (0..required).map(|_| self.tables.temporary("x")).collect();
            let rest = (has_rest != FALSE).then(|| self.tables.temporary("rest"));
            scope.locals = params.iter().copied().chain(rest).rev().collect();
            clauses.push(Clause {
                params,
                rest,
                body: self.expr(body, &mut scope)?,
            });
        }
        let name = match self.immediate(code.field(lambda::NAME))? {
            Some(Const::Symbol(name)) => Some(name),
            _ => None,
        };
        Ok(Lambda {
            name,
            place: self.place(code.field(lambda::PLACE)),
            clauses,
        })
    }

    /// The value as a constant, unless it is an object.
    pub fn immediate(&mut self, value: Value) -> Decoded<Option<Const>> {
        if value == layout::UNBOUND {
            return Ok(Some(Const::Unbound));
        }
        if layout::is_pointer(value) {
            return Ok(self.live.record_type_at(value).map(Const::Object));
        }
        self.copy(value).map(Some)
    }

    fn copy(&mut self, value: Value) -> Decoded<Const> {
        Ok(
            Importer::new(self.heap, &mut self.live.symbols, self.tables)
                .import(value)?
                .root,
        )
    }

    fn place(&mut self, value: Value) -> Place {
        places::decode(self.heap, self.tables, value)
    }

    fn literal(&mut self, value: Value) -> Decoded {
        if let Some(constant) = self.immediate(value)? {
            return Ok(Expr::Const(constant));
        }
        let index = unit::LITERALS as usize + self.literals.len();
        self.literals.push(value);
        Ok(self.element(self.unit, index))
    }

    /// Code for a slot of an object that is known to have it.
    pub fn element(&self, object: Var, index: usize) -> Expr {
        Expr::Prim(
            &RAW_VECTOR_REF,
            vec![
                Expr::Local(object),
                Expr::Const(Const::Fixnum(index as i64)),
            ],
            self.nowhere,
        )
    }

    fn expr(&mut self, mut node: Value, scope: &mut Scope) -> Decoded {
        let outer = scope.locals.len();
        let mut stmts = Vec::new();
        let result = loop {
            self.size += 1;
            let parts = match self.heap.view(node) {
                View::Vector(parts) => parts,
                View::Pair(value, _) => break self.literal(value)?,
                _ => break Expr::Local(scope.variable(node)),
            };
            match Node::ALL[parts[0] as usize] {
                Node::Effect => stmts.push(Stmt::Effect(self.expr(parts[1], scope)?)),
                kind @ (Node::Bind | Node::BindBox) => {
                    stmts.push(self.binding(kind, parts[1], scope)?)
                }
                Node::Fix => {
                    stmts.push(self.group(&parts[2..], scope)?);
                    node = parts[1];
                    continue;
                }
                kind => break self.operation(kind, node, &parts, scope)?,
            }
            node = parts[2];
        };
        scope.locals.truncate(outer);
        Ok(Expr::block(stmts, result))
    }

    fn exprs(&mut self, nodes: &[Value], scope: &mut Scope) -> Decoded<Vec<Expr>> {
        nodes.iter().map(|&node| self.expr(node, scope)).collect()
    }

    fn binding(&mut self, kind: Node, value: Value, scope: &mut Scope) -> Decoded<Stmt> {
        let value = self.expr(value, scope)?;
        let var = self.tables.temporary("x");
        scope.locals.push(var);
        if kind == Node::BindBox {
            self.assigned.insert(var);
        }
        Ok(Stmt::Bind(var, value))
    }

    fn group(&mut self, nodes: &[Value], scope: &mut Scope) -> Decoded<Stmt> {
        let vars: Vec<_> = nodes.iter().map(|_| self.tables.temporary("f")).collect();
        scope.locals.extend(&vars);
        let lambdas: Decoded<Vec<_>> = nodes
            .iter()
            .map(|&node| self.closure(node, scope))
            .collect();
        Ok(Stmt::Fix(vars.into_iter().zip(lambdas?).collect()))
    }

    fn closure(&mut self, node: Value, scope: &Scope) -> Decoded<Lambda> {
        let code = Code::of(self.heap, node);
        let captures = self.heap.elements(code.field(lambda::CAPTURES));
        self.lambda(
            &code,
            captures
                .into_iter()
                .map(|index| scope.variable(index))
                .collect(),
        )
    }

    fn operation(
        &mut self,
        kind: Node,
        node: Value,
        parts: &[Value],
        scope: &mut Scope,
    ) -> Decoded {
        Ok(match kind {
            Node::Global => Expr::Global(self.global(parts[1]), self.place(parts[2])),
            Node::SetGlobal => {
                let value = Box::new(self.expr(parts[3], scope)?);
                Expr::SetGlobal(self.global(parts[1]), value, self.place(parts[2]))
            }
            Node::Unbox => match scope.variable(parts[1]) {
                var if self.assigned.contains(&var) => Expr::Local(var),
                var => Expr::Prim(&RAW_CAR, vec![Expr::Local(var)], self.nowhere),
            },
            Node::SetBox => {
                let value = self.expr(parts[2], scope)?;
                match scope.variable(parts[1]) {
                    var if self.assigned.contains(&var) => Expr::SetLocal(var, Box::new(value)),
                    var => Expr::Prim(&SET_BOX, vec![Expr::Local(var), value], self.nowhere),
                }
            }
            Node::If => {
                let mut exprs = self.exprs(&parts[1..], scope)?.into_iter();
                let otherwise = exprs.next_back().unwrap_or(Expr::VOID);
                let arms = std::iter::from_fn(|| exprs.next().zip(exprs.next())).collect();
                Expr::If(arms, Box::new(otherwise))
            }
            Node::Lambda => Expr::Lambda(Box::new(self.closure(node, scope)?)),
            Node::Call | Node::TailCall | Node::LibraryTailCall => {
                let operator = Box::new(self.expr(parts[2], scope)?);
                Expr::Call(
                    operator,
                    self.exprs(&parts[3..], scope)?,
                    self.place(parts[1]),
                )
            }
            Node::Primitive => self.primitive(OWN_PRIMITIVES[parts[2] as usize], parts, scope)?,
            Node::Define | Node::Effect | Node::Bind | Node::BindBox | Node::Fix => {
                unreachable!("a procedure defines no variable, and statements are read in a loop")
            }
        })
    }

    fn primitive(&mut self, prim: Prim, parts: &[Value], scope: &mut Scope) -> Decoded {
        let mut args = self.exprs(&parts[3..], scope)?;
        // Lowering reads a failure's message itself.
        if matches!(prim.op, Op::Fail(_))
            && let View::Pair(message, _) = self.heap.view(parts[4])
        {
            args[1] = Expr::Const(self.copy(message)?);
        }
        Ok(Expr::Prim(prim, args, self.place(parts[1])))
    }

    fn global(&self, word: Value) -> GlobalId {
        self.live.variable_at(word as u32)
    }
}

impl Scope {
    fn variable(&self, index: Value) -> Var {
        match usize::try_from(index) {
            Ok(depth) => self.locals[self.locals.len() - 1 - depth],
            Err(_) => self.free[(-1 - index) as usize],
        }
    }
}
