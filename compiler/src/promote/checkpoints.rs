//! Tests that a unit is not stale wherever a redefinition may just have happened.
//!
//! That is at the start of each procedure that is used as a value, and after each step that may run
//! unknown code. A checkpoint guards the rest of its block, and only if that relies on an assumption.
//! Steps are first moved out of operands and tests, to statements of their own.
//!
//! ```text
//! (+ (f) (abs x))    =>    (let* ((add +) (t (f)))
//!                            (if (stale?) (resume-interpreted unit 0 add t x) (add t (abs x))))
//! ```

use rustc_hash::{FxHashMap, FxHashSet};

use super::assumptions::Assumptions;
use super::redefinitions::{Analysis, Procedures, named_procedures};
use super::resume::{self, free_variables};
use crate::hooks;
use crate::ir::{Clause, Const, Expr, Lambda, Place, Stmt, Tables, Var};
use crate::optimize::callbacks::Callbacks;
use crate::primitives::inline::{BOX, PEEK_U32, RAW_CAR, RAW_EQUAL, SET_BOX};

/// Each checkpoint nests the code that it guards, and every pass recurses on that.
const MAX_DEPTH: usize = 150;

pub struct Checkpoints {
    pub unit: Var,
    /// The address of the unit's mark.
    pub staleness: u32,
    /// `resume-interpreted`
    pub resume: Expr,
    /// `demote!`
    pub demote: Expr,
}

struct Inserter<'a> {
    checkpoints: &'a Checkpoints,
    tables: &'a mut Tables,
    assumptions: &'a mut Assumptions,
    callbacks: &'a Callbacks,
    procedures: Procedures,
    /// The free variables of each known procedure, which the interpreter would make anew.
    remade: FxHashMap<Var, Vec<Var>>,
    /// The variables that some checkpoint hands over.
    handed_over: FxHashSet<Var>,
    count: i64,
    nowhere: Place,
}

impl Checkpoints {
    /// Gives the procedures that can redefine nothing; `None` if the code has become too deep.
    pub fn insert(
        &self,
        tables: &mut Tables,
        code: &mut Expr,
        assumptions: &mut Assumptions,
        callbacks: &Callbacks,
    ) -> Option<FxHashSet<Var>> {
        let procedures = Procedures::of(tables, code, assumptions, callbacks);
        let known = named_procedures(code)
            .into_iter()
            .filter(|&(var, _)| procedures.is_known(var));
        let remade = known
            .map(|(var, lambda)| (var, resume::free_in_lambda(lambda)))
            .collect();
        let nowhere = hooks::nowhere(tables);
        let mut inserter = Inserter {
            checkpoints: self,
            tables,
            assumptions,
            callbacks,
            procedures,
            remade,
            handed_over: FxHashSet::default(),
            count: 0,
            nowhere,
        };
        let (procedure, slot) = entrance_of(code);
        let mut entrance = slot.take();
        inserter.expr(code, 0)?;
        inserter.box_shared_variables(code);
        self.guard_entrance(&mut entrance, procedure, nowhere);
        *entrance_of(code).1 = entrance;
        Some(inserter.procedures.harmless())
    }

    fn is_fresh(&self, place: Place) -> Expr {
        let fixnum = |number: i64| Expr::Const(Const::Fixnum(number));
        let mark = Expr::Prim(&PEEK_U32, vec![fixnum(self.staleness.into())], place);
        Expr::Prim(&RAW_EQUAL, vec![mark, fixnum(0)], place)
    }

    /// A stale entrance gives the procedure back to the interpreter, which will have it compiled anew.
    fn guard_entrance(&self, entrance: &mut Expr, procedure: Var, place: Place) {
        let Expr::Lambda(entrance) = entrance else {
            unreachable!("a maker gives a procedure")
        };
        let demoted = Expr::Call(
            Box::new(self.demote.clone()),
            vec![Expr::Local(procedure)],
            place,
        );
        for clause in &mut entrance.clauses {
            let mut again = clause.body.clone();
            match &mut again {
                Expr::Call(operator, ..) => **operator = demoted.clone(),
                Expr::Prim(_, operands, _) => operands[0] = demoted.clone(),
                _ => unreachable!("an entrance only calls or applies its copy"),
            }
            clause.body = Expr::branch(self.is_fresh(place), clause.body.take(), again);
        }
    }
}

/// The maker's parameter for the interpreted procedure, and the `lambda` that it gives.
fn entrance_of(maker: &mut Expr) -> (Var, &mut Expr) {
    if let Expr::Lambda(maker) = maker
        && let [
            Clause {
                params,
                body: Expr::Block(_, entrance),
                ..
            },
        ] = &mut maker.clauses[..]
    {
        return (params[1], entrance);
    }
    unreachable!("a maker has one clause, which ends in the entrance")
}

impl Inserter<'_> {
    fn analysis(&self) -> Analysis<'_> {
        Analysis {
            tables: self.tables,
            assumptions: self.assumptions,
            callbacks: self.callbacks,
            procedures: &self.procedures,
        }
    }

    /// The assumptions must hold where the expression starts, if it relies on them. `depth` counts
    /// the checkpoints around it.
    fn expr(&mut self, expr: &mut Expr, depth: usize) -> Option<()> {
        match expr {
            Expr::If(..) => self.name_test(expr),
            Expr::Call(..) | Expr::Prim(..) => self.name_operands(expr),
            _ => {}
        }
        let prompt = self.analysis().prompt_callbacks(expr);
        match expr {
            Expr::Lambda(lambda) => self.lambda(lambda, true, depth),
            Expr::Block(..) => self.block(expr, depth),
            Expr::Call(operator, args, _) => {
                self.expr(operator, depth)?;
                self.operands(args, &prompt, depth)
            }
            Expr::Prim(_, args, _) => self.operands(args, &prompt, depth),
            _ => {
                let mut fits = Some(());
                expr.for_each_child_mut(|child| fits = fits.and_then(|()| self.expr(child, depth)));
                fits
            }
        }
    }

    fn operands(&mut self, args: &mut [Expr], prompt: &[usize], depth: usize) -> Option<()> {
        for (position, arg) in args.iter_mut().enumerate() {
            match arg {
                Expr::Lambda(lambda) if prompt.contains(&position) => {
                    self.lambda(lambda, false, depth)?
                }
                _ => self.expr(arg, depth)?,
            }
        }
        Some(())
    }

    fn lambda(&mut self, lambda: &mut Lambda, escapes: bool, depth: usize) -> Option<()> {
        for clause in &mut lambda.clauses {
            if escapes && self.analysis().relies(&clause.body) {
                self.guard(&mut clause.body, depth)?;
            } else {
                self.expr(&mut clause.body, depth)?;
            }
        }
        Some(())
    }

    /// Gives the first test that may redefine something a statement of its own.
    fn name_test(&mut self, expr: &mut Expr) {
        let Expr::If(arms, otherwise) = expr else {
            return;
        };
        let Some(index) = arms
            .iter()
            .position(|(test, _)| self.analysis().may_redefine(test))
        else {
            return;
        };
        let mut later = arms.split_off(index);
        let var = self.tables.temporary("test");
        let test = std::mem::replace(&mut later[0].0, Expr::Local(var));
        let rest = Expr::block(
            vec![Stmt::Bind(var, test)],
            Expr::If(later, Box::new(otherwise.take())),
        );
        if arms.is_empty() {
            *expr = rest;
        } else {
            **otherwise = rest;
        }
    }

    /// Does the same for the operator and operands, up to the last that may redefine something.
    fn name_operands(&mut self, expr: &mut Expr) {
        let mut redefines = Vec::new();
        expr.for_each_child(|part| redefines.push(self.analysis().may_redefine(part)));
        let Some(last) = redefines.iter().rposition(|&redefines| redefines) else {
            return;
        };
        // The operands of `%apply-values` and its like may stay, since nothing sees their identity.
        let offset = usize::from(matches!(expr, Expr::Call(..)));
        let staying: Vec<_> = self
            .analysis()
            .prompt_callbacks(expr)
            .iter()
            .map(|position| position + offset)
            .collect();
        let mut stmts = Vec::new();
        let mut index = 0;
        expr.for_each_child_mut(|part| {
            if index <= last && !staying.contains(&index) && !matches!(part, Expr::Const(_)) {
                let var = self.tables.temporary("t");
                if let Some(assumption) = self.assumptions.of(self.tables, part) {
                    self.assumptions.add_operator(var, assumption);
                }
                // A known procedure's variable never changes, and must not become a value.
                if !matches!(part, Expr::Local(var) if self.remade.contains_key(var)) {
                    stmts.push(Stmt::Bind(var, std::mem::replace(part, Expr::Local(var))));
                }
            }
            index += 1;
        });
        *expr = Expr::block(stmts, expr.take());
    }

    fn block(&mut self, expr: &mut Expr, depth: usize) -> Option<()> {
        let Expr::Block(stmts, result) = expr else {
            return Some(());
        };
        let redefines = |stmt: &Stmt| matches!(stmt, Stmt::Effect(value) | Stmt::Bind(_, value) if self.analysis().may_redefine(value));
        let first_step = stmts.iter().position(redefines);
        if let Some(index) = first_step {
            **result = Expr::block(stmts.split_off(index + 1), result.take());
        }
        for stmt in stmts {
            self.stmt(stmt, depth)?;
        }
        if first_step.is_none() {
            return self.expr(result, depth);
        }
        if self.analysis().relies(result) {
            return self.guard(result, depth);
        }
        (depth < MAX_DEPTH).then_some(())?;
        self.expr(result, depth + 1)
    }

    fn stmt(&mut self, stmt: &mut Stmt, depth: usize) -> Option<()> {
        match stmt {
            Stmt::Bind(var, Expr::Lambda(lambda)) => {
                self.lambda(lambda, !self.procedures.is_known(*var), depth)
            }
            Stmt::Effect(value) | Stmt::Bind(_, value) => self.expr(value, depth),
            Stmt::Fix(group) => group.iter_mut().try_for_each(|(var, lambda)| {
                self.lambda(lambda, !self.procedures.is_known(*var), depth)
            }),
            Stmt::Letrec(..) => unreachable!("the interpreter's code has no letrec"),
        }
    }

    fn guard(&mut self, rest: &mut Expr, depth: usize) -> Option<()> {
        (depth < MAX_DEPTH).then_some(())?;
        let variables = self.variables_for(rest);
        self.expr(rest, depth + 1)?;

        let is_fresh = self.checkpoints.is_fresh(self.nowhere);
        let mut args = vec![
            Expr::Local(self.checkpoints.unit),
            Expr::Const(Const::Fixnum(self.count)),
        ];
        args.extend(variables.iter().copied().map(Expr::Local));
        let resume = Expr::Call(
            Box::new(self.checkpoints.resume.clone()),
            args,
            self.nowhere,
        );
        *rest = Expr::branch(is_fresh, rest.take(), resume);
        self.handed_over.extend(variables);
        self.count += 1;
        Some(())
    }

    /// The free variables of the code, with those of a known procedure in place of its own.
    fn variables_for(&self, rest: &Expr) -> Vec<Var> {
        let mut pending = free_variables(rest);
        let mut seen = FxHashSet::default();
        let mut variables = Vec::new();
        while let Some(var) = pending.pop() {
            match self.remade.get(&var) {
                _ if !seen.insert(var) => continue,
                Some(its_own) => pending.extend(its_own),
                None => variables.push(var),
            }
        }
        variables.sort_unstable();
        variables
    }

    /// An assigned variable is handed over as its box, so that both tiers see each assignment.
    fn box_shared_variables(&self, code: &mut Expr) {
        let mut shared = FxHashSet::default();
        code.walk(&mut |expr| {
            if let Expr::SetLocal(var, _) = expr
                && self.handed_over.contains(var)
            {
                shared.insert(*var);
            }
        });
        self.use_boxes(code, &shared);
    }

    fn use_boxes(&self, expr: &mut Expr, shared: &FxHashSet<Var>) {
        if let Some(rest) = resume::guarded_mut(expr) {
            return self.use_boxes(rest, shared);
        }
        expr.for_each_child_mut(|child| self.use_boxes(child, shared));
        match expr {
            Expr::Local(var) if shared.contains(var) => {
                *expr = Expr::Prim(&RAW_CAR, vec![expr.take()], self.nowhere)
            }
            Expr::SetLocal(var, value) if shared.contains(var) => {
                *expr = Expr::Prim(
                    &SET_BOX,
                    vec![Expr::Local(*var), value.take()],
                    self.nowhere,
                );
            }
            Expr::Block(stmts, _) => {
                for stmt in stmts {
                    if let Stmt::Bind(var, value) = stmt
                        && shared.contains(var)
                    {
                        *value = Expr::Prim(&BOX, vec![value.take()], self.nowhere);
                    }
                }
            }
            _ => {}
        }
    }
}
