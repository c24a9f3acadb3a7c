//! The `let` family and `do`.

use super::keywords::Keyword;
use super::pass::{Pass, Step};
use super::scope::Variable;
use crate::ir::{Clause, Const, Expr, Stmt, Var};
use crate::motion::{Conduct, MAX_REENTERED};
use crate::primitives::inline::APPLY_VALUES;
use crate::syntax::Datum;

impl Pass<'_> {
    /// The `(name value)` pairs of a binding list.
    #[inline(never)]
    pub fn binding_list(&mut self, list: Datum, keyword: Keyword) -> Step<Vec<[Datum; 2]>> {
        let pair = |pass: &mut Self, binding| match pass.data.exactly(binding) {
            Some(pair) => Ok(pair),
            None => pass.misuse(
                binding,
                keyword,
                "each binding must be a list of a name and one value",
            ),
        };
        self.elements(list, keyword)?
            .into_iter()
            .map(|binding| pair(self, binding))
            .collect()
    }

    fn bound_value(&mut self, [name, value]: [Datum; 2]) -> Expr {
        self.named_expression(value, self.symbol_of(name))
    }

    fn bind_names(&mut self, bindings: &[[Datum; 2]]) -> Step<Vec<Var>> {
        self.open_scope();
        bindings
            .iter()
            .map(|&[name, _]| self.bind_var(name))
            .collect()
    }

    fn bound_values(&mut self, bindings: &[[Datum; 2]]) -> Vec<Expr> {
        bindings
            .iter()
            .map(|&binding| self.bound_value(binding))
            .collect()
    }

    #[inline(never)]
    pub fn let_form(&mut self, form: Datum) -> Step<Expr> {
        let ([bindings], body) = self.operands(form, Keyword::Let)?;
        if self.data.identifier(bindings).is_some() {
            return self.named_let(form);
        }
        let bindings = self.binding_list(bindings, Keyword::Let)?;
        let values = self.bound_values(&bindings);
        let vars = self.bind_names(&bindings)?;
        let body = self.body(body, form)?;
        Ok(Expr::block(self.simultaneously(vars, values), body))
    }

    /// Binds the variables of a `let`.
    #[inline(never)]
    fn simultaneously(&mut self, vars: Vec<Var>, values: Vec<Expr>) -> Vec<Stmt> {
        let bindings: Vec<_> = vars.into_iter().zip(values).collect();
        for (var, value) in &bindings {
            self.note_value(Variable::Local(*var), value);
        }
        let is_assigned = |var| self.usage.assigned.contains(&Variable::Local(var));
        Stmt::bind_all(self.tables.simultaneously(bindings, is_assigned))
    }

    /// The bindings of a `letrec` in which a continuation may re-enter an initializer. The variables
    /// must then stay the same ones, and all get their values again when the last initializer returns
    /// a second time.
    #[inline(never)]
    fn assigned_at_end(&mut self, vars: Vec<Var>, values: Vec<Expr>) -> Vec<(Option<Var>, Expr)> {
        let has_run = self.tables.temporary("has-run");
        let mut bindings = vec![(Some(has_run), Expr::boolean(false))];
        let mut initializers = Vec::new();
        let mut assignments = Vec::new();
        for (var, value) in vars.into_iter().zip(values) {
            let is_literal = value.is_literal();
            if is_literal && !self.usage.assigned.contains(&Variable::Local(var)) {
                bindings.push((Some(var), value));
                continue;
            }
            let temporary = self.tables.new_var(self.tables.var_name(var));
            let assignment = Stmt::assign(var, Expr::Local(temporary));
            bindings.push((Some(var), Expr::Const(Const::Unbound)));
            // Many programs use a variable in a later initializer, as `letrec*` allows, or a literal in any.
            let position = if is_literal { 0 } else { initializers.len() };
            initializers.splice(
                position..position,
                [Stmt::Bind(temporary, value), assignment.clone()],
            );
            assignments.push(assignment);
        }
        let first_time = Expr::SetLocal(has_run, Box::new(Expr::boolean(true)));
        let ending = Expr::branch(
            Expr::Local(has_run),
            Expr::block(assignments, Expr::VOID),
            first_time,
        );
        bindings.push((None, Expr::block(initializers, ending)));
        bindings
    }

    #[inline(never)]
    pub fn let_star(&mut self, form: Datum) -> Step<Expr> {
        let ([bindings], body) = self.operands(form, Keyword::LetStar)?;
        let mut stmts = Vec::new();
        for binding in self.binding_list(bindings, Keyword::LetStar)? {
            let value = self.bound_value(binding);
            self.open_scope();
            let var = self.bind_var(binding[0])?;
            self.note_value(Variable::Local(var), &value);
            stmts.push(Stmt::Bind(var, value));
        }
        Ok(Expr::block(stmts, self.body(body, form)?))
    }

    #[inline(never)]
    pub fn letrec(&mut self, form: Datum, keyword: Keyword) -> Step<Expr> {
        let ([bindings], body) = self.operands(form, keyword)?;
        let bindings = self.binding_list(bindings, keyword)?;
        let vars = self.bind_names(&bindings)?;
        let values = self.bound_values(&bindings);
        let body = self.body(body, form)?;
        let is_small = values.iter().filter(|value| !value.is_literal()).count() <= MAX_REENTERED;
        let may_be_reentered = |value: &Expr| !Conduct::Creates.may_cross(value.conduct());
        let bindings =
            if keyword == Keyword::Letrec && is_small && values.iter().any(may_be_reentered) {
                self.assigned_at_end(vars, values)
            } else {
                vars.into_iter().map(Some).zip(values).collect()
            };
        Ok(self.recursive_block(bindings, body, form))
    }

    pub fn recursive_block(
        &mut self,
        bindings: Vec<(Option<Var>, Expr)>,
        result: Expr,
        at: Datum,
    ) -> Expr {
        for (var, value) in &bindings {
            if let &Some(var) = var {
                self.note_value(Variable::Local(var), value);
            }
        }
        if bindings.is_empty() {
            result
        } else {
            Expr::block(vec![Stmt::Letrec(bindings, self.place(at))], result)
        }
    }

    #[inline(never)]
    fn named_let(&mut self, form: Datum) -> Step<Expr> {
        let ([name, bindings], body) = self.operands(form, Keyword::Let)?;
        let bindings = self.binding_list(bindings, Keyword::Let)?;
        let values = self.bound_values(&bindings);
        self.open_scope();
        let procedure = self.bind_var(name)?;
        // A loop is reported as part of the procedure that it is in.
        self.context.procedure = self.context.procedure.or(self.symbol_of(name));
        self.context.deferred = true;
        let params = self.bind_names(&bindings)?;
        let body = self.body(body, form)?;
        Ok(self.start_loop(
            procedure,
            Clause {
                params,
                rest: None,
                body,
            },
            values,
            form,
        ))
    }

    fn start_loop(&mut self, procedure: Var, clause: Clause, values: Vec<Expr>, at: Datum) -> Expr {
        let lambda = self.simple_procedure(Some(self.tables.var_name(procedure)), clause, at);
        let start = self.apply(Expr::Local(procedure), values, at);
        self.recursive_block(vec![(Some(procedure), lambda)], start, at)
    }

    #[inline(never)]
    pub fn do_loop(&mut self, form: Datum) -> Step<Expr> {
        let ([variables, ending], commands) = self.operands(form, Keyword::Do)?;
        let mut bindings = Vec::new();
        let mut steps = Vec::new();
        for variable in self.elements(variables, Keyword::Do)? {
            let parts = self
                .data
                .take(variable)
                .filter(|&(_, step)| self.data.length(step) <= Some(1));
            let Some((binding, step)) = parts else {
                let message =
                    "each variable of `do` needs a name, a first value and at most one step";
                return self.misuse(variable, Keyword::Do, message);
            };
            bindings.push(binding);
            steps.push(self.data.pair(step).map_or(binding[0], |(step, _)| step));
        }
        let Some(([test], results)) = self.data.take(ending) else {
            return self.misuse(
                ending,
                Keyword::Do,
                "`do` needs a list here that starts with the test",
            );
        };
        let values = self.bound_values(&bindings);
        self.context.deferred = true;
        let procedure = self.tables.temporary("do");
        let params = self.bind_names(&bindings)?;
        let test = self.expression(test);
        let results = self.sequence(results);
        let commands = self
            .expressions(commands)
            .into_iter()
            .map(Stmt::Effect)
            .collect();
        let steps = steps
            .into_iter()
            .map(|step| self.expression(step))
            .collect();
        let again = self.apply(Expr::Local(procedure), steps, form);
        let body = Expr::branch(test, results, Expr::block(commands, again));
        Ok(self.start_loop(
            procedure,
            Clause {
                params,
                rest: None,
                body,
            },
            values,
            form,
        ))
    }

    #[inline(never)]
    pub fn let_values(&mut self, form: Datum, keyword: Keyword) -> Step<Expr> {
        let ([bindings], body) = self.operands(form, keyword)?;
        let bindings = self.binding_list(bindings, keyword)?;
        self.check_depth(form, bindings.len())?;
        let mut producers = Vec::new();
        let mut consumers = Vec::new();
        if keyword == Keyword::LetValues {
            producers.extend(
                bindings
                    .iter()
                    .map(|&[_, producer]| self.expression(producer)),
            );
            self.open_scope();
        }
        for &[formals, producer] in &bindings {
            if keyword == Keyword::LetStarValues {
                producers.push(self.expression(producer));
                self.open_scope();
            }
            consumers.push(self.bind_formals(formals)?);
        }
        let mut body = self.body(body, form)?;
        for ((producer, (params, rest)), [_, at]) in
            producers.into_iter().zip(consumers).zip(bindings).rev()
        {
            body = self.receive(producer, Clause { params, rest, body }, at);
        }
        Ok(body)
    }

    /// Passes the values of `producer` to `consumer`.
    pub fn receive(&mut self, producer: Expr, consumer: Clause, at: Datum) -> Expr {
        let consumer = self.simple_procedure(None, consumer, at);
        self.apply_primitive(&APPLY_VALUES, vec![consumer, producer], at)
    }
}
