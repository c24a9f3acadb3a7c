//! Each snapshot shows a source and what Schwa says about it.

use schwa_compiler::diagnostic::{render, to_json};
use schwa_compiler::expand::Options;

use crate::{expand, expand_with};

macro_rules! reports {
    ($($name:ident: $source:expr $(, $path:literal => $text:literal)*;)*) => {$(
        #[test]
        fn $name() {
            let report = expand_with(Options::default(), $source, &[$(($path, $text)),*]).report();
            let source = String::from_utf8_lossy($source.as_ref());
            insta::with_settings!({ omit_expression => true, prepend_module_to_snapshot => false }, {
                insta::assert_snapshot!(format!("{source}\n\n----\n\n{report}"));
            });
        }
    )*};
}

reports! {
    unclosed_parenthesis: "(define (f x)\n  (+ x 1)\n(display (f 2))";
    extra_parenthesis: "(display 1))";
    mismatched_bracket: "(let ([x 1)) x)";
    unclosed_string: "(display \"hello)\n(newline)";
    bad_escape: r#"(display "C:\users")"#;
    curly_quotes: "(display “hello”)";
    latin_1: b"(display \"caf\xE9\")";
    lang_line: "#lang racket\n(display 1)";
    misspelt_names: "(define (area radius) (* 3 raduis radius))\n(display (lenght '(1 2)))";
    upper_case: "(DISPLAY 1)";
    library_to_import: "(import (scheme base))\n(display (fold + 0 '(1 2)))";
    wrong_counts: "(define (f a b) a)\n(f 1)\n(car 1 2)\n(number->string)\n(let loop ((i 0)) (loop))\n(-)";
    several_errors: "(let ((x)) x)\n(if 1 2 3 4)\n(lambda (a a) a)\n(define (f) (define x 1))\n(display if)\n(list 1, 2)";
    misplaced_definition: "(if #t (define x 1))";
    no_rule_matches: "(define-syntax swap!\n  (syntax-rules ()\n    ((_ a b) (let ((t a)) (set! a b) (set! b t)))))\n(swap! x)";
    bad_expansion: "(define-syntax bind\n  (syntax-rules ()\n    ((_ a) (let ((a)) a))))\n(bind x)";
    bad_standard_macro_use: "(parameterize (1) 2)\n(guard)";
    bad_rules: "(define-syntax a (syntax-rules () ((_ x ...) (f x))))\n(define-syntax b (syntax-rules () ((_ x) (f x ...))))\n(a 1)";
    syntax_error_form: "(define-syntax m (syntax-rules () ((_ x) (syntax-error \"expected a pair, not\" x))))\n(m 5)";
    endless_macro: "(define-syntax spin (syntax-rules () ((_ x) (spin (x)))))\n(spin 1)";
    assigned_import: "(import (scheme base))\n(set! car cdr)";
    missing_library: "(import (scheme bsae))";
    internal_library: "(import (schwa primitives))";
    missing_import: "(import (only (scheme base) car lenght))";
    missing_export: "(import (a))", "a.sld" => "(define-library (a)\n  (export tow)\n  (import (scheme base))\n  (begin (define two 2)))";
    import_cycle: "(import (a))", "a.sld" => "(define-library (a) (import (b)))", "b.sld" => "(define-library (b) (import (a)))";
    clashing_imports: "(import (a) (b))",
        "a.sld" => "(define-library (a) (export (rename car x)) (import (scheme base)))",
        "b.sld" => "(define-library (b) (export (rename cdr x)) (import (scheme base)))";
    include_cycle: "(include \"a.scm\")", "a.scm" => "(include \"a.scm\")";
    unused_transformers: "(define-macro a #f)\n(define-macro b and)\n(define-macro (c x) (lenght x))";
    circular_code: "#0=(display #0#)";
}

#[test]
fn json_gives_lines_and_columns_in_characters() {
    let expanded = expand("(display \"é\") (|q\"z|)");
    assert_eq!(
        to_json(
            &expanded.outcome.unwrap().warnings,
            expanded.expander.sources()
        ),
        r#"[{"severity":"warning","message":"`q\"z` is not defined","labels":[{"file":"main.scm","start":{"line":1,"column":16},"end":{"line":1,"column":21},"message":""}],"hints":[]}]"#
    );
}

#[test]
fn escapes_appear_only_for_colour() {
    let expanded = expand("(if \"\x1b[2J\")");
    assert!(!expanded.report().contains('\x1b'));
    assert!(
        render(
            &expanded.outcome.unwrap_err(),
            expanded.expander.sources(),
            true
        )
        .contains('\x1b')
    );
}

#[test]
fn a_huge_line_is_not_quoted() {
    let report = expand(format!("(list {}(if))", "1 ".repeat(5000))).report();
    assert!(
        report.contains("main.scm:1:10007") && report.len() < 300,
        "{report}"
    );
}
