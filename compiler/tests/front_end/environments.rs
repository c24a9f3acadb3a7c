//! What the later passes and the REPL rely on.

use schwa_compiler::expand::{Expander, NoHost, Options, Purpose};
use schwa_compiler::ir::{Expr, GlobalId, Tables, Toplevel};

use crate::{Files, expand, expand_with};

/// The top level in brief: `x=` defines, `x!` assigns, `_` is any other expression; `*` marks open.
fn outline(forms: &[Toplevel], tables: &Tables) -> String {
    let name = |&global: &GlobalId| {
        let global = tables.global(global);
        format!(
            "{}{}",
            tables.name(global.name),
            if global.open { "*" } else { "" }
        )
    };
    let brief = |form: &Toplevel| match form {
        Toplevel::Define(global, _) => name(global) + "=",
        Toplevel::Expr(Expr::SetGlobal(global, ..)) => name(global) + "!",
        Toplevel::Expr(_) => "_".to_owned(),
    };
    forms.iter().map(brief).collect::<Vec<_>>().join(" ")
}

fn program(source: &str) -> String {
    let expanded = expand(source);
    outline(&expanded.outcome.unwrap().forms, &expanded.tables)
}

#[test]
fn a_redefinition_is_an_assignment_only_if_the_old_value_may_be_used_through_it() {
    assert_eq!(
        program("(define (f) (reverse 1)) (define (reverse x) (reverse x)) (f)"),
        "f= reverse= _"
    );
    assert_eq!(
        program("(define old car) (define (car x) (old x))"),
        "old= car="
    );
    assert_eq!(
        program("(define (f) (car 1)) (f) (define (car x) x)"),
        "car= f= _ car!"
    );
    assert_eq!(
        program("(define (f) (car 1)) (set! car cdr)"),
        "car= f= car!"
    );
}

#[test]
fn a_script_that_calls_an_evaluator_at_its_top_level_must_be_live() {
    let must_be_live = |source| expand(source).outcome.unwrap().must_be_live;
    assert!(must_be_live("(define x 1) (load \"a\")"));
    assert!(must_be_live(
        "(define (f) (load \"a\")) (f) (its-macro (if))"
    ));
    assert!(expand("(if) (load \"a\")").outcome.is_err());
    assert!(!must_be_live("(define (eval x) x) (eval 1)"));
    assert_eq!(program("(define (eval x) x) (eval 1)"), "eval= _");
    assert_eq!(
        program("(import (scheme base) (scheme eval)) (define x eval)"),
        "x="
    );
}

#[test]
fn a_program_sees_the_macros_and_redefinitions_of_a_file_that_it_loads() {
    let files = [
        (
            "a.scm",
            "(load \"b.scm\") (define (square x) x) (define own 1)",
        ),
        (
            "b.scm",
            "(load \"a.scm\") (define-syntax make (syntax-rules () ((_ x) (define x (square own)))))",
        ),
        ("bad.scm", "(define"),
    ];
    let expanded = expand_with(
        Options::default(),
        "(import (scheme base) (scheme load)) (load \"bad.scm\") (load \"a.scm\") (make y)",
        &files,
    );
    assert_eq!(
        outline(&expanded.outcome.unwrap().forms, &expanded.tables),
        "square*= _ _ y*="
    );
}

#[test]
fn a_library_comes_once_and_before_its_users() {
    let files = [
        (
            "lib/a/b.sld",
            "(define-library (a b) (export x) (import (scheme base)) (include \"x.scm\"))",
        ),
        ("lib/a/x.scm", "(define x 1)"),
        (
            "c.sld",
            "(define-library (c) (export y) (import (scheme base) (a b)) (begin (define y x)))",
        ),
    ];
    let options = Options {
        library_paths: vec!["lib".into()],
        ..Options::default()
    };
    let expanded = expand_with(options, "(import (c) (a b)) x", &files);
    assert_eq!(
        outline(&expanded.outcome.unwrap().forms, &expanded.tables),
        "x= y= _"
    );
}

#[test]
fn a_library_file_gives_its_variables() {
    let source = "(define-library (a) (export (rename f g) car when) (import (scheme base)) (begin (define (f) 1)))";
    let exports = expand(source).outcome.unwrap().exports.unwrap();
    assert_eq!(
        exports
            .into_iter()
            .map(|(name, _)| name)
            .collect::<Vec<_>>(),
        ["car", "g"]
    );
}

#[test]
fn a_failed_entry_leaves_the_environment_as_it_was() {
    let (mut expander, mut tables) = (Expander::new(Options::default()), Tables::default());
    let environment = expander.interaction_environment(&mut tables);
    let mut files = Files(&[(
        "a.sld",
        "(define-library (a) (export z) (import (scheme base)) (begin (define z 1)))",
    )]);
    let mut enter = |source: &str| {
        let mut forms = expander
            .open_source(&mut tables, "repl", source.as_bytes())
            .unwrap();
        let outcome = expander
            .expand_next(&mut tables, &mut files, environment, &mut forms)
            .unwrap();
        outcome
            .ok()
            .map(|expansion| (outline(&expansion.forms, &tables), expansion.warnings.len()))
    };
    assert_eq!(
        enter("(define-syntax m (syntax-rules () ((_) (define x 1))))"),
        Some((String::new(), 0))
    );
    assert_eq!(
        enter("(begin (import (a)) (define m 1) (define y 2) (if))"),
        None
    );
    assert_eq!(enter("(m)"), Some(("x*=".into(), 0)));
    assert_eq!(enter("(list y z)"), Some(("_".into(), 0)));
    assert_eq!(enter("(import (a))"), Some(("z*=".into(), 0)));
    assert_eq!(enter("(define y z)"), Some(("y*=".into(), 0)));

    let names = expander.bound_names(&mut tables, environment);
    assert!(
        ["m", "y", "z", "vector-map"]
            .iter()
            .all(|name| names.iter().any(|bound| bound == name))
    );
    assert!(expander.open_source(&mut tables, "repl", b"(").is_err());
    assert!(
        expander
            .expand_program(
                &mut tables,
                &mut NoHost,
                "main.scm",
                b"(display y)",
                Purpose::Run
            )
            .unwrap()
            .warnings
            .is_empty()
    );
}
