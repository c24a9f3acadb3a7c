//! Traversals of the core IR.

use super::{Expr, GlobalId, GlobalKind, Lambda, Place, PlaceInfo, Stmt, Symbol, Tables, Var};
use crate::motion::Conduct;
use crate::primitives::Op;

/// Variables and constants make next to no code, but they count a little, so that size bounds the
/// work of copying.
const PARTS_PER_UNIT: usize = 12;

macro_rules! children {
    ($expr:expr, $visit:ident $(, $mutable:tt)?) => {
        match $expr {
            Expr::Const(_) | Expr::Local(_) | Expr::Global(..) => {}
            Expr::SetLocal(_, value) | Expr::SetGlobal(_, value, _) => $visit(value),
            Expr::If(arms, otherwise) => {
                for (test, result) in arms {
                    $visit(test);
                    $visit(result);
                }
                $visit(otherwise);
            }
            Expr::Block(stmts, result) => {
                for stmt in stmts {
                    match stmt {
                        Stmt::Effect(value) | Stmt::Bind(_, value) => $visit(value),
                        Stmt::Letrec(bindings, _) => {
                            for (_, value) in bindings {
                                $visit(value);
                            }
                        }
                        Stmt::Fix(group) => {
                            for (_, lambda) in group {
                                for clause in &$($mutable)? lambda.clauses {
                                    $visit(&$($mutable)? clause.body);
                                }
                            }
                        }
                    }
                }
                $visit(result);
            }
            Expr::Lambda(lambda) => {
                for clause in &$($mutable)? lambda.clauses {
                    $visit(&$($mutable)? clause.body);
                }
            }
            Expr::Call(operator, args, _) => {
                $visit(operator);
                for arg in args {
                    $visit(arg);
                }
            }
            Expr::Prim(_, args, _) => {
                for arg in args {
                    $visit(arg);
                }
            }
        }
    };
}

impl Expr {
    pub fn for_each_child<'a>(&'a self, mut visit: impl FnMut(&'a Expr)) {
        children!(self, visit)
    }

    pub fn for_each_child_mut(&mut self, mut visit: impl FnMut(&mut Expr)) {
        children!(self, visit, mut)
    }

    /// Visits this expression and all within it, parents first.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Expr)) {
        visit(self);
        self.for_each_child(|child| child.walk(visit));
    }

    /// Visits this expression and all within it, children first.
    pub fn rewrite(&mut self, visit: &mut impl FnMut(&mut Expr)) {
        self.for_each_child_mut(|child| child.rewrite(visit));
        visit(self);
    }

    /// Whether it calls anything other than a top-level variable.
    pub fn calls_closure(&self) -> bool {
        let mut calls = false;
        self.walk(&mut |expr| {
            calls |=
                matches!(expr, Expr::Call(operator, ..) if !matches!(**operator, Expr::Global(..)))
        });
        calls
    }

    /// Visits the parts that are outside any procedure, parents first.
    pub fn walk_evaluated<'a>(&'a self, visit: &mut impl FnMut(&'a Expr)) {
        visit(self);
        match self {
            Expr::Lambda(_) => {}
            Expr::Block(stmts, result) => {
                for stmt in stmts {
                    match stmt {
                        Stmt::Effect(value) | Stmt::Bind(_, value) => value.walk_evaluated(visit),
                        Stmt::Letrec(bindings, _) => bindings
                            .iter()
                            .for_each(|(_, value)| value.walk_evaluated(visit)),
                        Stmt::Fix(_) => {}
                    }
                }
                result.walk_evaluated(visit);
            }
            _ => self.for_each_child(|child| child.walk_evaluated(visit)),
        }
    }

    /// The most that evaluating it can do, if nothing is known of its variables.
    pub fn conduct(&self) -> Conduct {
        let mut conduct = Conduct::Inert;
        self.walk_evaluated(&mut |expr| conduct = conduct.max(expr.own_conduct()));
        conduct
    }

    fn own_conduct(&self) -> Conduct {
        match self {
            Expr::Const(_) | Expr::If(..) => Conduct::Inert,
            Expr::Lambda(_) | Expr::Block(..) => Conduct::Creates,
            Expr::Local(_) => Conduct::Reads,
            Expr::Global(..) => Conduct::Fails,
            Expr::SetLocal(..) | Expr::SetGlobal(..) => Conduct::Writes,
            Expr::Call(..) => Conduct::Captures,
            Expr::Prim(prim, ..) if prim.checked => Conduct::of_primitive(prim).max(Conduct::Fails),
            Expr::Prim(prim, ..) => Conduct::of_primitive(prim),
        }
    }

    pub fn assigns(&self, var: Var) -> bool {
        let mut found = false;
        self.walk(&mut |expr| {
            found |= matches!(expr, Expr::SetLocal(assigned, _) if *assigned == var)
        });
        found
    }

    /// Adds the top-level variables that it reads or assigns.
    pub fn collect_globals(&self, globals: &mut Vec<GlobalId>) {
        self.walk(&mut |expr| {
            if let Expr::Global(global, _) | Expr::SetGlobal(global, ..) = expr {
                globals.push(*global);
            }
        });
    }

    /// Visits the expressions whose value is this one's.
    pub fn for_each_tail_mut(&mut self, visit: &mut impl FnMut(&mut Expr)) {
        match self {
            Expr::If(arms, otherwise) => {
                arms.iter_mut()
                    .for_each(|(_, result)| result.for_each_tail_mut(visit));
                otherwise.for_each_tail_mut(visit);
            }
            Expr::Block(_, result) => result.for_each_tail_mut(visit),
            _ => visit(self),
        }
    }

    /// Roughly how much code this makes. Counting stops soon after `limit`.
    pub fn size(&self, limit: usize) -> usize {
        let mut size = 0;
        self.add_size(&mut size, limit);
        size
    }

    fn add_size(&self, size: &mut usize, limit: usize) {
        *size += match self {
            Expr::Const(_) | Expr::Local(_) | Expr::Block(..) => 0,
            Expr::Prim(prim, ..) if prim.op == Op::Runtime => 5,
            Expr::Global(..) | Expr::SetLocal(..) | Expr::SetGlobal(..) | Expr::Prim(..) => 1,
            Expr::If(arms, _) => arms.len(),
            Expr::Call(..) => 2,
            Expr::Lambda(_) => 4,
        };
        *size += self.width() / PARTS_PER_UNIT;
        if *size <= limit {
            self.for_each_child(|child| child.add_size(size, limit));
        }
    }

    /// How many operands, statements or parameters it has.
    fn width(&self) -> usize {
        let of_stmt = |stmt: &Stmt| match stmt {
            Stmt::Fix(group) => group.iter().map(|(_, lambda)| lambda.width()).sum(),
            Stmt::Letrec(bindings, _) => bindings.len(),
            Stmt::Effect(_) | Stmt::Bind(..) => 1,
        };
        match self {
            Expr::Call(_, args, _) | Expr::Prim(_, args, _) => args.len(),
            Expr::Block(stmts, _) => stmts.iter().map(of_stmt).sum(),
            Expr::Lambda(lambda) => lambda.width(),
            _ => 0,
        }
    }

    pub fn take(&mut self) -> Expr {
        std::mem::replace(self, Expr::VOID)
    }

    /// Whether it is a constant or a procedure, as written.
    pub fn is_literal(&self) -> bool {
        matches!(self, Expr::Const(_) | Expr::Lambda(_))
    }

    /// Whether it can be evaluated any number of times, or not at all, for nothing.
    pub fn is_atom(&self) -> bool {
        matches!(self, Expr::Const(_) | Expr::Local(_))
    }
}

impl Lambda {
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Expr)) {
        self.clauses
            .iter()
            .for_each(|clause| clause.body.walk(visit));
    }

    pub fn collect_globals(&self, globals: &mut Vec<GlobalId>) {
        self.clauses
            .iter()
            .for_each(|clause| clause.body.collect_globals(globals));
    }

    pub fn size(&self, limit: usize) -> usize {
        self.clauses
            .iter()
            .map(|clause| clause.body.size(limit))
            .sum()
    }

    fn width(&self) -> usize {
        self.clauses
            .iter()
            .map(|clause| 1 + clause.params.len())
            .sum()
    }

    /// The index of the clause that a call with `count` arguments runs.
    pub fn select(&self, count: usize) -> Option<usize> {
        self.clauses.iter().position(|clause| clause.accepts(count))
    }
}

impl Tables {
    /// Orders bindings as `let` means them: every value is computed before any variable is made.
    /// That shows only in an assigned variable, so only such a one waits, behind a temporary.
    pub fn simultaneously(
        &mut self,
        bindings: Vec<(Var, Expr)>,
        is_assigned: impl Fn(Var) -> bool,
    ) -> Vec<(Var, Expr)> {
        let Some(first_assigned) = bindings.iter().position(|&(var, _)| is_assigned(var)) else {
            return bindings;
        };
        let is_barrier = |(_, value): &(Var, Expr)| !Conduct::Creates.may_cross(value.conduct());
        let last_barrier = first_assigned
            + bindings[first_assigned..]
                .iter()
                .rposition(is_barrier)
                .unwrap_or(0);
        let mut ordered = Vec::with_capacity(bindings.len());
        let mut waiting = Vec::new();
        for (index, (var, value)) in bindings.into_iter().enumerate() {
            if index < last_barrier && is_assigned(var) {
                let temporary = self.new_var(self.var_name(var));
                ordered.push((temporary, value));
                waiting.push((var, Expr::Local(temporary)));
            } else {
                ordered.push((var, value));
            }
        }
        ordered.extend(waiting);
        ordered
    }

    /// The place within the standard procedure `name` when it is entered by the call at `call`.
    pub fn entry_place(&mut self, name: Option<Symbol>, call: Place) -> Place {
        self.new_place(PlaceInfo {
            span: None,
            procedure: name,
            caller: Some(call),
        })
    }

    /// The place for a call of `operator`. Where the library calls a standard procedure that the
    /// program gave it, that one is entered anew, and keeps its name if it is inlined.
    pub fn call_place(&mut self, operator: &Expr, call: Place) -> Place {
        let Expr::Global(global, mention) = *operator else {
            return call;
        };
        let name = Some(self.global(global).name);
        let here = self.place(call);
        let is_given = self.place(mention).span.is_some() && here.span.is_none();
        let is_entered = here.is_library_entry() && here.procedure == name;
        if is_given && !is_entered && self.global(global).kind == GlobalKind::Standard {
            self.entry_place(name, call)
        } else {
            call
        }
    }

    /// What `place` becomes when the code that holds it is inlined at `call`.
    pub fn inlined_place(&mut self, place: Place, call: Place, is_recursion: bool) -> Place {
        let inner = self.place(place);
        let outer = self.place(call);
        let caller = match inner.caller {
            Some(caller) => Some(self.inlined_place(caller, call, is_recursion)),
            // Within the standard library, the outermost procedure takes the blame.
            None if inner.span.is_none() && outer.span.is_none() => return call,
            // A `let`, a loop or an anonymous procedure is no new line in a backtrace.
            None if !is_recursion
                && inner.procedure == outer.procedure
                && inner.span.is_some() == outer.span.is_some() =>
            {
                outer.caller
            }
            None => Some(call),
        };
        self.new_place(PlaceInfo { caller, ..inner })
    }
}
