//! Spells out what Schwa promises about order and locations, in Scheme that leaves no choice. A peer
//! can then be the reference, and so can Schwa itself, whose passes find nothing left to arrange.
//!
//! ```text
//! (f (g) x)                  =>    (let* ((t.0 f) (t.1 (g)) (t.2 x)) (t.0 t.1 t.2))
//! (let () (define x e) b)    =>    (let () (let ((x #f)) (set! x e) b))
//! ```

use crate::form::{self, Form, Form::Atom, Form::List};

pub fn spell_out(source: &str) -> String {
    let top_level = |form: &Form| match form.items() {
        [Atom("define"), Atom(name), value] => format!("(define {name} {})\n", expression(value)),
        [Atom("define"), head, forms @ ..] => format!("(define {head} {})\n", body(forms)),
        _ => expression(form) + "\n",
    };
    form::read(source).iter().map(top_level).collect()
}

fn expression(form: &Form) -> String {
    match form.items() {
        [] => form.to_string(),
        [Atom("lambda"), formals, forms @ ..] => format!("(lambda {formals} {})", body(forms)),
        [Atom("case-lambda"), clauses @ ..] => format!("(case-lambda {})", labelled(clauses)),
        [Atom("case"), key, clauses @ ..] => {
            format!("(case {} {})", expression(key), labelled(clauses))
        }
        [Atom("cond"), clauses @ ..] => format!("(cond {})", tested(clauses)),
        [Atom("guard"), List(head), forms @ ..] => {
            let clauses = tested(&head[1..]);
            format!("(guard ({} {clauses}) {})", head[0], body(forms))
        }
        [Atom("let"), Atom(name), List(bindings), forms @ ..] => {
            named_let(name, bindings, &body(forms))
        }
        [Atom("do"), List(bindings), List(exit), forms @ ..] => do_loop(bindings, exit, forms),
        [Atom("letrec"), List(bindings), forms @ ..] => letrec(bindings, forms),
        [Atom("letrec*"), List(bindings), forms @ ..] => {
            let values: Vec<_> = column(bindings, 1).iter().map(expression).collect();
            assign_in_turn(&column(bindings, 0), &values, &body(forms))
        }
        [Atom("let"), List(bindings), forms @ ..] => named_let("", bindings, &body(forms)),
        [Atom("let*"), List(bindings), forms @ ..] => {
            format!("(let* ({}) {})", labelled(bindings), body(forms))
        }
        [
            Atom(keyword @ ("let-values" | "parameterize")),
            List(bindings),
            forms @ ..,
        ] => format!("({keyword} ({}) {})", labelled(bindings), body(forms)),
        items @ [
            Atom("if" | "and" | "or" | "when" | "unless" | "begin" | "set!"),
            ..,
        ] => format!("({})", sequence(items)),
        items => call(items),
    }
}

fn each<T>(items: impl IntoIterator<Item = T>, render: impl FnMut(T) -> String) -> String {
    items.into_iter().map(render).collect::<Vec<_>>().join(" ")
}

fn sequence(forms: &[Form]) -> String {
    each(forms, expression)
}

/// Clauses or bindings whose first item is not an expression.
fn labelled(clauses: &[Form]) -> String {
    each(clauses.iter().map(Form::items), |items| {
        format!("({} {})", items[0], sequence(&items[1..]))
    })
}

fn tested(clauses: &[Form]) -> String {
    each(clauses, |clause| format!("({})", sequence(clause.items())))
}

fn column<'a>(bindings: &[Form<'a>], index: usize) -> Vec<Form<'a>> {
    let item = |binding: &Form<'a>| binding.items()[index].clone();
    bindings.iter().map(item).collect()
}

fn temporary(index: usize) -> String {
    format!("t.{index}")
}

/// A program never mentions a temporary, so nested uses of the same one do no harm.
fn with_temporaries(values: &[Form], inside: &str) -> String {
    let bindings = each(values.iter().enumerate(), |(index, value)| {
        format!("({} {})", temporary(index), expression(value))
    });
    format!("(let* ({bindings}) {inside})")
}

fn call(items: &[Form]) -> String {
    if items.iter().all(|item| item.items().is_empty()) {
        return format!("({})", sequence(items));
    }
    with_temporaries(items, &format!("({})", each(0..items.len(), temporary)))
}

/// Without a name, a plain `let`.
fn named_let(name: &str, bindings: &[Form], inside: &str) -> String {
    let starts = each(column(bindings, 0).iter().enumerate(), |(index, name)| {
        format!("({name} {})", temporary(index))
    });
    let the_loop = format!("(let {name} ({starts}) {inside})");
    with_temporaries(&column(bindings, 1), &the_loop)
}

fn do_loop(bindings: &[Form], exit: &[Form], forms: &[Form]) -> String {
    let test = expression(&exit[0]);
    let result = sequence(&exit[1..]);
    let again = call(&[vec![Atom("t.loop")], column(bindings, 2)].concat());
    let statements = sequence(forms);
    let inside = format!("(if {test} (begin #f {result}) (begin {statements} {again}))");
    named_let("t.loop", bindings, &inside)
}

/// As in section 7.3 of R7RS, every value is computed before any is assigned.
fn letrec(bindings: &[Form], forms: &[Form]) -> String {
    let names = column(bindings, 0);
    let temporaries: Vec<_> = (0..names.len()).map(temporary).collect();
    let assigned = with_temporaries(&column(bindings, 1), &assignments(&names, &temporaries));
    format!("(let ({}) {assigned} {})", locations(&names), body(forms))
}

fn body(forms: &[Form]) -> String {
    let (names, values): (Vec<_>, Vec<_>) = forms.iter().map_while(definition).unzip();
    let rest = sequence(&forms[names.len()..]);
    if names.is_empty() {
        return rest;
    }
    assign_in_turn(&names, &values, &rest)
}

fn definition<'a>(form: &Form<'a>) -> Option<(Form<'a>, String)> {
    match form.items() {
        [Atom("define"), List(head), forms @ ..] => {
            let formals = List(head[1..].to_vec());
            let procedure = format!("(lambda {formals} {})", body(forms));
            Some((head[0].clone(), procedure))
        }
        [Atom("define"), name, value] => Some((name.clone(), expression(value))),
        _ => None,
    }
}

fn assign_in_turn(names: &[Form], values: &[String], inside: &str) -> String {
    let assigned = assignments(names, values);
    format!("(let ({}) {assigned} {inside})", locations(names))
}

fn locations(names: &[Form]) -> String {
    each(names, |name| format!("({name} #f)"))
}

fn assignments(names: &[Form], values: &[String]) -> String {
    each(names.iter().zip(values), |(name, value)| {
        format!("(set! {name} {value})")
    })
}
