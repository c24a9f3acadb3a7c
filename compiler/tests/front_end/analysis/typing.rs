//! Hover, completion and signatures.

use schwa_compiler::analysis::{Description, Parameters};

use super::Project;

fn shown(description: Description) -> String {
    match description {
        Description::Own(_, doc) => format!("{} {}", doc.signatures.join(" "), doc.text),
        Description::Standard { library, name } => format!("{name} of {library}"),
    }
}

#[test]
fn hover_gives_the_comment_or_the_export() {
    let hover = |source| {
        let (analysis, cursor) = Project::of(source).analyze();
        analysis.hover(cursor).map(|(_, found)| shown(found))
    };
    assert_eq!(
        hover(";; Doubles.\n(define (f x) x) (‸f 1)").unwrap(),
        "(f x) Doubles."
    );
    assert_eq!(hover(";; Doubles.\n(define (f x) ‸x)").unwrap(), "x ");
    assert_eq!(hover("(‸car 1)").unwrap(), "car of (schwa prelude)");
    assert_eq!(
        hover("(import (prefix (rename (srfi :1) (fold f)) l:)) ‸l:f").unwrap(),
        "fold of (srfi 1)"
    );
    assert_eq!(hover("'‸car"), None);
    assert_eq!(hover("‸nothing-at-all"), None);
}

#[test]
fn completion_has_what_is_in_scope() {
    let names = |source: &str| {
        let (mut analysis, cursor) = Project::of(source).analyze();
        let (_, found) = analysis.completions(cursor)?;
        let names = found.into_iter().map(|it| it.name);
        Some(Vec::from_iter(names.filter(|it| it.starts_with("zq"))).join(" "))
    };
    for (source, expected) in [
        (
            "(define zq1 1) (define (f zq2) (let ((zq3 1)) zq‸))",
            "zq3 zq2 zq1",
        ),
        ("(define (f zq2) (let ((zq3 zq‸)) 1))", "zq2"),
        ("(define (f zq2) (let ((zq3 1)) ‸))", "zq3 zq2"),
        ("(define (f zq2) (let ((zq3 1)) 1)‸)", "zq2"),
        ("(define (f zq2) 1) ‸", ""),
        ("(define (f zq2) (g zq‸) (define zq3 1) 2)", "zq3 zq2"),
        (
            "(define (f zq2)\n  (let* ((zq3 1))\n    (car (‸\n(define zq1 1)",
            "zq3 zq2 zq1",
        ),
        ("(define (f zq2)\n  ‸\n\n(define zq1 1)", "zq2 zq1"),
        ("(do ((zq1 0)) (#t) (zq‸", "zq1"),
        (
            "(define-syntax m (syntax-rules () ((_ e) (let ((zq1 1)) e)))) (m zq‸)",
            "",
        ),
        ("(import (prefix (only (scheme base) car) zq)) zq‸", "zqcar"),
        (
            "(define-library (a) (import (scheme base)) (begin (define zq1 1) ‸)) (define zq2 1)",
            "zq1",
        ),
    ] {
        assert_eq!(names(source).as_deref(), Some(expected), "{source}");
    }
    for source in ["; zq‸", "\"zq‸\"", "#| zq‸ |#", "(display \"zq‸"] {
        assert_eq!(names(source), None, "{source}");
    }
}

#[test]
fn the_call_around_the_cursor_is_found() {
    let call = |source: &str| {
        let (mut analysis, cursor) =
            Project::of(&format!("(define (f a b) 1)\n{source}")).analyze();
        let call = analysis.call(cursor)?;
        Some(format!("{}{}", shown(call.operator), call.operand))
    };
    for (source, expected) in [
        ("(f ‸)", "(f a b) 0"),
        ("(f 1‸", "(f a b) 0"),
        ("(f '(1 2) #;x ‸", "(f a b) 1"),
        ("(f 1 (nothing ‸))", "(f a b) 1"),
        ("(f 1 (ca‸", "(f a b) 1"),
        ("(let ((x (f 1 ‸) oops)) x)", "(f a b) 1"),
        ("(f (cons 1 ‸", "cons of (schwa prelude)1"),
    ] {
        assert_eq!(call(source).as_deref(), Some(expected), "{source}");
    }
    assert_eq!(call("(f 1 2) ‸"), None);
}

#[test]
fn operands_are_matched_with_parameters() {
    let taken = |signature: &'static str| {
        let parameters = Parameters::of(signature);
        let taker = |operand| {
            let position = parameters.position_of(operand);
            position.map_or("-", |it| &signature[parameters.ranges[it].clone()])
        };
        Vec::from_iter((0..4).map(taker)).join(" ")
    };
    assert_eq!(taken("(f a [b [c]])"), "a b c -");
    assert_eq!(taken("(f a b ...)"), "a b b b");
    assert_eq!(taken("(f a . rest)"), "a rest rest rest");
    assert_eq!(taken("(f ((a b) ...) c)"), "((a b) ...) c - -");
    assert_eq!(taken("name"), "- - - -");
}
