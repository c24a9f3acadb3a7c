//! Prints the core IR as Scheme-like text.

use std::fmt::Write;

use rustc_hash::FxHashMap;

use super::{Clause, Const, Expr, GlobalId, Lambda, Object, Stmt, Symbol, Tables, Toplevel, Var};

const LINE_WIDTH: usize = 90;
/// How many objects of a literal are shown, which also bounds circular ones.
const LITERAL_OBJECTS: usize = 24;

enum Doc {
    Text(String),
    /// The items, their width on one line, and how many stay on the first line if it must break.
    List(Vec<Doc>, usize, usize),
}

impl Doc {
    fn list(items: Vec<Doc>, head: usize) -> Doc {
        let width = items.iter().map(|item| item.width() + 1).sum::<usize>() + 1;
        Doc::List(items, width, head)
    }

    fn form(keyword: &str, head: usize, items: impl IntoIterator<Item = Doc>) -> Doc {
        Doc::list(
            std::iter::once(Doc::Text(keyword.into()))
                .chain(items)
                .collect(),
            head + 1,
        )
    }

    fn width(&self) -> usize {
        match self {
            Doc::Text(text) => text.len(),
            Doc::List(_, width, _) => *width,
        }
    }

    fn write(&self, indent: usize, out: &mut String) {
        match self {
            Doc::Text(text) => out.push_str(text),
            Doc::List(items, width, head) => {
                let fits = indent + width <= LINE_WIDTH || *width < 20;
                out.push('(');
                for (index, item) in items.iter().enumerate() {
                    if index >= *head && !fits {
                        out.push('\n');
                        out.extend(std::iter::repeat_n(' ', (indent + 2).min(LINE_WIDTH)));
                    } else if index > 0 {
                        out.push(' ');
                    }
                    item.write(indent + 2, out);
                }
                out.push(')');
            }
        }
    }
}

/// Collects top-level forms as text.
pub struct Printer<'a> {
    tables: &'a Tables,
    names: FxHashMap<Var, String>,
    namesakes: FxHashMap<Symbol, usize>,
    pub text: String,
}

impl<'a> Printer<'a> {
    pub fn new(tables: &'a Tables) -> Printer<'a> {
        Printer {
            tables,
            names: Default::default(),
            namesakes: Default::default(),
            text: String::new(),
        }
    }

    pub fn form(&mut self, form: &Toplevel) {
        let doc = match form {
            Toplevel::Define(global, value) => {
                Doc::form("define", 1, [self.global(*global), self.expr(value)])
            }
            Toplevel::Expr(value) => self.expr(value),
        };
        self.finish(doc);
    }

    pub fn procedure(&mut self, global: GlobalId, lambda: &Lambda) {
        let doc = Doc::form("define", 1, [self.global(global), self.lambda(lambda)]);
        self.finish(doc);
    }

    fn finish(&mut self, doc: Doc) {
        doc.write(0, &mut self.text);
        self.text.push_str("\n\n");
        self.names.clear();
        self.namesakes.clear();
    }

    fn global(&self, global: GlobalId) -> Doc {
        Doc::Text(self.tables.name(self.tables.global(global).name).into())
    }

    /// Distinct variables of one name get a suffix.
    fn var(&mut self, var: Var) -> Doc {
        let name = self.names.entry(var).or_insert_with(|| {
            let symbol = self.tables.var_name(var);
            let earlier = self.namesakes.entry(symbol).or_default();
            *earlier += 1;
            let name = self.tables.name(symbol);
            if *earlier == 1 {
                name.into()
            } else {
                format!("{name}.{earlier}")
            }
        });
        Doc::Text(name.clone())
    }

    fn exprs(&mut self, exprs: &[Expr]) -> Vec<Doc> {
        exprs.iter().map(|expr| self.expr(expr)).collect()
    }

    fn expr(&mut self, expr: &Expr) -> Doc {
        match expr {
            Expr::Const(constant) => Doc::Text(literal(self.tables, *constant)),
            Expr::Local(var) => self.var(*var),
            Expr::Global(global, _) => self.global(*global),
            Expr::SetLocal(var, value) => Doc::form("set!", 1, [self.var(*var), self.expr(value)]),
            Expr::SetGlobal(global, value, _) => {
                Doc::form("set!", 1, [self.global(*global), self.expr(value)])
            }
            Expr::If(arms, otherwise) if arms.len() == 1 => Doc::form(
                "if",
                1,
                [
                    self.expr(&arms[0].0),
                    self.expr(&arms[0].1),
                    self.expr(otherwise),
                ],
            ),
            Expr::If(arms, otherwise) => {
                let mut docs: Vec<_> = arms
                    .iter()
                    .map(|(test, then)| Doc::list(vec![self.expr(test), self.expr(then)], 1))
                    .collect();
                docs.push(Doc::form("else", 0, [self.expr(otherwise)]));
                Doc::form("cond", 0, docs)
            }
            Expr::Block(stmts, result) => {
                let mut docs: Vec<_> = stmts.iter().flat_map(|stmt| self.stmt(stmt)).collect();
                docs.push(self.expr(result));
                Doc::form("begin", 0, docs)
            }
            Expr::Lambda(lambda) => self.lambda(lambda),
            Expr::Call(operator, args, _) => {
                let mut docs = vec![self.expr(operator)];
                docs.extend(self.exprs(args));
                Doc::list(docs, 1)
            }
            Expr::Prim(prim, args, _) => Doc::form(prim.name, 0, self.exprs(args)),
        }
    }

    fn stmt(&mut self, stmt: &Stmt) -> Vec<Doc> {
        match stmt {
            Stmt::Effect(value) => vec![self.expr(value)],
            Stmt::Bind(var, value) => vec![self.binding(Some(*var), value)],
            Stmt::Letrec(bindings, _) => bindings
                .iter()
                .map(|(var, value)| self.binding(*var, value))
                .collect(),
            Stmt::Fix(group) => group
                .iter()
                .map(|(var, lambda)| Doc::form("define", 1, [self.var(*var), self.lambda(lambda)]))
                .collect(),
        }
    }

    fn binding(&mut self, var: Option<Var>, value: &Expr) -> Doc {
        match var {
            Some(var) => Doc::form("define", 1, [self.var(var), self.expr(value)]),
            None => self.expr(value),
        }
    }

    fn lambda(&mut self, lambda: &Lambda) -> Doc {
        match &lambda.clauses[..] {
            [clause] => Doc::form("lambda", 1, self.clause(clause)),
            clauses => {
                let docs: Vec<_> = clauses
                    .iter()
                    .map(|clause| Doc::list(self.clause(clause).into(), 1))
                    .collect();
                Doc::form("case-lambda", 0, docs)
            }
        }
    }

    fn clause(&mut self, clause: &Clause) -> [Doc; 2] {
        let mut params: Vec<_> = clause.params.iter().map(|&param| self.var(param)).collect();
        let formals = match clause.rest {
            Some(rest) if params.is_empty() => self.var(rest),
            Some(rest) => {
                params.extend([Doc::Text(".".into()), self.var(rest)]);
                Doc::list(params, usize::MAX)
            }
            None => Doc::list(params, usize::MAX),
        };
        [formals, self.expr(&clause.body)]
    }
}

/// A constant as an expression, abridged if it is large.
pub fn literal(tables: &Tables, constant: Const) -> String {
    let quoted = match constant {
        Const::Symbol(_) | Const::Null => true,
        Const::Object(id) => matches!(tables.object(id), Object::Pair(..)),
        _ => false,
    };
    let mut out = String::from(if quoted { "'" } else { "" });
    let mut budget = LITERAL_OBJECTS;
    // Writing to a string cannot fail.
    let _ = datum(tables, constant, &mut budget, &mut out);
    out
}

fn datum(
    tables: &Tables,
    constant: Const,
    budget: &mut usize,
    out: &mut String,
) -> std::fmt::Result {
    let id = match constant {
        Const::Fixnum(number) => return write!(out, "{number}"),
        Const::Flonum(bits) => return write!(out, "{:?}", f64::from_bits(bits)),
        Const::Boolean(truth) => return out.write_str(if truth { "#t" } else { "#f" }),
        Const::Char(char) if char.is_ascii_graphic() => return write!(out, "#\\{char}"),
        Const::Char(char) => return write!(out, "#\\x{:x}", char as u32),
        Const::Symbol(symbol) => return out.write_str(tables.name(symbol)),
        Const::Null => return out.write_str("()"),
        Const::Void => return out.write_str("#<void>"),
        Const::Eof => return out.write_str("#<eof>"),
        Const::Unbound => return out.write_str("#<unbound>"),
        Const::Object(_) if *budget == 0 => return out.write_str("..."),
        Const::Object(id) => id,
    };
    *budget -= 1;
    let mut sequence = |open: &str, items: &[Const], separator: &str, close: &str| {
        out.write_str(open)?;
        for (index, &item) in items.iter().take(LITERAL_OBJECTS).enumerate() {
            out.write_str(if index > 0 { separator } else { "" })?;
            datum(tables, item, budget, out)?;
        }
        out.write_str(if items.len() > LITERAL_OBJECTS {
            " ..."
        } else {
            ""
        })?;
        out.write_str(close)
    };
    match tables.object(id) {
        Object::Pair(..) => {
            let (mut items, tail) = tables.list_items(constant, LITERAL_OBJECTS + 1);
            if tail != Const::Null {
                items.push(tail);
                if items.len() == 2 {
                    return sequence("(", &items, " . ", ")");
                }
                return sequence("#<improper ", &items, " ", ">");
            }
            sequence("(", &items, " ", ")")
        }
        Object::Vector(items) if tables.is_extensible_type(id) => {
            sequence("#<type ", &items[..1], "", ">")
        }
        Object::Vector(items) => sequence("#(", items, " ", ")"),
        Object::Ratnum(numerator, denominator) => {
            sequence("", &[*numerator, *denominator], "/", "")
        }
        Object::Opaque(_) => out.write_str("#<object>"),
        Object::Compnum(real, imaginary) => sequence("#<complex ", &[*real, *imaginary], " ", ">"),
        Object::String(text) => write!(out, "{text:?}"),
        Object::Bytevector(bytes) | Object::NumericVector(_, bytes) => {
            write!(out, "#<{} bytes>", bytes.len())
        }
        Object::Bignum { limbs, .. } => write!(out, "#<bignum of {} limbs>", limbs.len()),
    }
}
