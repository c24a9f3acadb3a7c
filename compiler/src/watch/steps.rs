//! Makes code report each step, by calls of `(schwa core stepper)`.
//!
//! This is the annotation of Clements, Flatt and Felleisen, "Modeling an Algebraic Stepper" (2001),
//! with a variable in place of continuation marks. Each call has a *frame*, which its body keeps in a
//! local variable, so a continuation comes back to the right one. A *position* is a vector of a
//! site, that frame and the values of the variables in sight. Tail calls stay tail calls, so only
//! the expression that ends a chain of them reports a value.
//!
//! ```text
//! (lambda (n)            (lambda (n)
//!   (f (g n)))     =>      (let ((frame (enter #(site₀ n))))
//!                            (before #(site₁ frame n))
//!                            (before #(site₂ frame n))
//!                            (let ((x (after #(site₂ frame n) (begin (calling ...) (g n)))))
//!                              (if (leaving? #(site₁ frame n) f)
//!                                  (f x)
//!                                  (finish #(site₁ frame n) (f x))))))
//! ```

use rustc_hash::FxHashSet;

use super::sites::{self, Site, SiteId, Sites};
use crate::expand::{Expander, Mark, Marks};
use crate::hooks;
use crate::ir::{Clause, Expr, GlobalKind, Lambda, Place, Stmt, Tables, Toplevel, Var};
use crate::primitives::inline::{APPLY_VALUES, MAKE_VECTOR};
use crate::source::Span;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    /// Its value is plain to see in what uses it, so a variable or a constant is no step.
    Operand,
    Inner,
    Tail,
}

/// The marked expression that the walk is in, or else the procedure or the top-level form.
#[derive(Clone)]
struct Context {
    site: SiteId,
    span: Span,
    /// That of the expressions within it.
    nesting: u32,
    variables: Vec<Var>,
    frame: Option<Var>,
}

struct Annotator<'a> {
    tables: &'a mut Tables,
    expander: &'a mut Expander,
    sites: &'a mut Sites,
    marks: Marks,
    context: Context,
    /// The variables that have been bound so far, but not to a `lambda`.
    bound: FxHashSet<Var>,
    /// The uses of macros that the walk is in.
    entered: Vec<Span>,
    /// The last line whose breakpoint has been given a site.
    line: u32,
}

pub fn add(
    tables: &mut Tables,
    expander: &mut Expander,
    sites: &mut Sites,
    marks: Marks,
    forms: &mut [Toplevel],
    span: Span,
) {
    let context = Context {
        site: sites.add(Site::at(span)),
        span,
        nesting: 0,
        variables: Vec::new(),
        frame: None,
    };
    let mut annotator = Annotator {
        line: expander.sources().start(span).line - 1,
        tables,
        expander,
        sites,
        marks,
        context,
        bound: FxHashSet::default(),
        entered: Vec::new(),
    };
    for form in forms {
        annotator.expr(form.value_mut(), Role::Inner);
    }
}

impl Annotator<'_> {
    fn hook(&mut self, name: &str, arguments: Vec<Expr>) -> Expr {
        hooks::call(self.tables, self.expander, hooks::STEPPER, name, arguments)
    }

    fn vector(&mut self, site: SiteId, rest: impl Iterator<Item = Expr>) -> Expr {
        let elements = [sites::constant(site)].into_iter().chain(rest).collect();
        Expr::Prim(&MAKE_VECTOR, elements, hooks::nowhere(self.tables))
    }

    fn position(&mut self) -> Expr {
        let Context {
            site,
            variables,
            frame,
            ..
        } = self.context.clone();
        let frame = frame.map_or(Expr::boolean(false), Expr::Local);
        let values = variables.into_iter().map(Expr::Local);
        self.vector(site, [frame].into_iter().chain(values))
    }

    /// Hands a hook the present position.
    fn announce(&mut self, name: &str) -> Stmt {
        let position = self.position();
        Stmt::Effect(self.hook(name, vec![position]))
    }

    /// Passes a value through a hook, with the position as it is afterwards.
    fn report(&mut self, name: &str, expr: &mut Expr) {
        let value = self.tables.temporary("value");
        let position = self.position();
        let report = self.hook(name, vec![position, Expr::Local(value)]);
        *expr = Expr::block(vec![Stmt::Bind(value, expr.take())], report);
    }

    fn expr(&mut self, expr: &mut Expr, role: Role) {
        if let Some(mark) = self.marks.take(expr) {
            return self.marked(mark, expr, role);
        }
        let part_role = if role == Role::Tail {
            Role::Tail
        } else {
            Role::Inner
        };
        match expr {
            Expr::If(arms, otherwise) => {
                for (test, result) in arms {
                    self.expr(test, Role::Inner);
                    self.expr(result, part_role);
                }
                return self.expr(otherwise, part_role);
            }
            Expr::Block(stmts, result) => {
                *stmts = self.stmts(std::mem::take(stmts));
                return self.expr(result, part_role);
            }
            Expr::Call(operator, arguments, place) => {
                *expr = self.call(operator.take(), std::mem::take(arguments), *place, role);
                return;
            }
            Expr::Prim(prim, arguments, _) if std::ptr::eq(*prim, &APPLY_VALUES) => {
                return self.receive(arguments, part_role);
            }
            Expr::Lambda(lambda) => {
                if self.lambda(lambda) {
                    *expr = self.hook("stepped", vec![expr.take()]);
                }
            }
            _ => expr.for_each_child_mut(|child| self.expr(child, Role::Operand)),
        }
        if role == Role::Tail {
            self.report("finish", expr);
        }
    }

    /// The body of a `let-values` is no procedure of its own.
    fn receive(&mut self, consumer_and_producer: &mut [Expr], role: Role) {
        for part in consumer_and_producer.iter_mut().rev() {
            let Expr::Lambda(consumer) = part else {
                self.expr(part, Role::Operand);
                continue;
            };
            for clause in &mut consumer.clauses {
                self.bound.extend(clause.variables());
                self.expr(&mut clause.body, role);
            }
        }
    }

    fn marked(&mut self, mark: Mark, expr: &mut Expr, role: Role) {
        let is_atom = match *expr {
            Expr::Const(_) | Expr::Local(_) | Expr::Lambda(_) => true,
            // One that is about to fail needs a step to fail at.
            Expr::Global(global, _) => {
                role == Role::Operand
                    || !matches!(self.tables.global(global).kind, GlobalKind::Unbound(_))
            }
            _ => false,
        };
        // A macro's result is shown at the use, and its parts where the macro has them.
        let new_use = mark.macro_use.filter(|used| !self.entered.contains(used));
        let span = new_use.unwrap_or(mark.span);
        let is_repeat = self.entered.contains(&span);
        if is_repeat || (is_atom && role == Role::Operand) {
            return self.expr(expr, role);
        }
        let is_written_here = mark.macro_use.is_none() || new_use.is_some();
        let site = Site {
            is_atom,
            lines: self.breakpoint_lines(span, is_written_here),
            ..Site::at(span)
        };
        let context = self.new_context(site, mark.variables);
        let outer = std::mem::replace(&mut self.context, context);
        self.entered.push(span);
        if role == Role::Tail {
            self.expr(expr, Role::Tail);
        } else {
            self.expr(expr, Role::Inner);
            self.report("after", expr);
        }
        if !is_atom {
            *expr = Expr::block(vec![self.announce("before")], expr.take());
        }
        self.entered.pop();
        self.context = outer;
    }

    fn new_context(&mut self, site: Site, mut variables: Vec<Var>) -> Context {
        let span = site.span;
        variables.retain(|var| self.bound.contains(var));
        // A procedure's parameters come first, and in their order.
        variables.reverse();
        let name = |&var: &Var| self.tables.name(self.tables.var_name(var)).to_owned();
        let names = variables.iter().map(name).collect();
        let site = Site {
            parent: Some(self.context.site),
            nesting: self.context.nesting,
            names,
            ..site
        };
        Context {
            site: self.sites.add(site),
            span,
            nesting: self.context.nesting + 1,
            variables,
            frame: self.context.frame,
        }
    }

    /// A breakpoint stops at the first step on its line, or after it. Templates, and the steps of a
    /// `do`, come out of order and have only their own line.
    fn breakpoint_lines(&mut self, span: Span, is_in_order: bool) -> [u32; 2] {
        let line = self.expander.sources().start(span).line;
        if is_in_order && line > self.line {
            return [std::mem::replace(&mut self.line, line) + 1, line];
        }
        let opens_line = line != self.expander.sources().start(self.context.span).line;
        if opens_line && line != self.line {
            [line, line]
        } else {
            [0; 2]
        }
    }

    fn stmts(&mut self, stmts: Vec<Stmt>) -> Vec<Stmt> {
        let mut annotated = Vec::with_capacity(stmts.len());
        for mut stmt in stmts {
            let mut stepped = Vec::new();
            match &mut stmt {
                Stmt::Effect(value) => self.expr(value, Role::Inner),
                Stmt::Bind(var, value) => {
                    let is_procedure = matches!(value, Expr::Lambda(_));
                    self.expr(value, Role::Operand);
                    if !is_procedure {
                        self.bound.insert(*var);
                    }
                }
                Stmt::Fix(group) => {
                    for (var, lambda) in group {
                        if self.lambda(lambda) {
                            stepped.push(self.hook("stepped", vec![Expr::Local(*var)]));
                        }
                    }
                }
                Stmt::Letrec(..) => unreachable!("letrec is resolved before steps are added"),
            }
            annotated.push(stmt);
            annotated.extend(stepped.into_iter().map(Stmt::Effect));
        }
        annotated
    }

    /// Tells whether it has steps. One without, such as a record's accessor, is left as it is.
    fn lambda(&mut self, lambda: &mut Lambda) -> bool {
        let mut has_marks = false;
        lambda.walk(&mut |expr| has_marks |= self.marks.is_mark(expr));
        if !has_marks {
            return false;
        }
        let written = self.tables.source_of(lambda.place);
        let span = written.filter(|span| span.file == self.context.span.file);
        let span = span.unwrap_or(self.context.span);
        let name = match lambda.name {
            Some(name) => self.tables.name(name),
            None => keyword_at(self.expander.sources().text(span.file), span),
        };
        let name = name.to_owned();
        // A procedure that starts on the latest line has a first step there too.
        let outer_line = self.line;
        if outer_line == self.expander.sources().start(span).line {
            self.line -= 1;
        }
        for clause in &mut lambda.clauses {
            let site = self.sites.add(Site {
                names: vec![name.clone()],
                has_rest: clause.rest.is_some(),
                ..Site::at(span)
            });
            self.clause(clause, site, span);
        }
        self.line = self.line.max(outer_line);
        true
    }

    fn clause(&mut self, clause: &mut Clause, site: SiteId, span: Span) {
        let frame = self.tables.temporary("frame");
        let context = Context {
            site,
            span,
            nesting: 0,
            variables: Vec::new(),
            frame: Some(frame),
        };
        let outer = std::mem::replace(&mut self.context, context);
        self.bound.extend(clause.variables());
        self.expr(&mut clause.body, Role::Tail);
        self.context = outer;
        let call = self.vector(site, clause.variables().map(Expr::Local));
        let entrance = Stmt::Bind(frame, self.hook("enter", vec![call]));
        clause.body = Expr::block(vec![entrance], clause.body.take());
    }

    fn call(&mut self, operator: Expr, arguments: Vec<Expr>, place: Place, role: Role) -> Expr {
        let passes_on = matches!(operator, Expr::Global(global, _)
            if self.tables.standard_behind(global).is_some() && !self.tables.returns_to_its_caller(global));
        let mut stmts = Vec::new();
        let mut parts = Vec::new();
        for mut part in [operator].into_iter().chain(arguments) {
            self.expr(&mut part, Role::Operand);
            let var = self.tables.temporary("operand");
            stmts.push(Stmt::Bind(var, part));
            parts.push(Expr::Local(var));
        }
        let operator = parts.remove(0);
        let call = Expr::Call(Box::new(operator.clone()), parts, place);
        if role != Role::Tail {
            stmts.push(self.announce("calling"));
            return Expr::block(stmts, call);
        }
        if passes_on {
            stmts.push(self.announce("leave"));
            return Expr::block(stmts, call);
        }
        let position = self.position();
        let is_leaving = self.hook("leaving?", vec![position, operator]);
        let mut returning = call.clone();
        self.report("finish", &mut returning);
        Expr::block(stmts, Expr::branch(is_leaving, call, returning))
    }
}

/// What to call a procedure that has no name: the keyword of the form that makes it, such as `delay`.
fn keyword_at(source: &str, span: Span) -> &str {
    let form = source.get(span.start as usize + 1..span.end as usize);
    let is_delimiter = |character: char| character.is_whitespace() || "()[]".contains(character);
    match form.and_then(|form| form.split(is_delimiter).next()) {
        None | Some("" | "lambda" | "define") => "λ",
        Some(keyword) => keyword,
    }
}
