//! A program's own definitions and libraries win over what the prelude and the library have gained.

use std::collections::BTreeMap;

use schwa_compiler::expand::{Expander, Options};
use schwa_compiler::ir::Tables;

use crate::support::Desk;

/// Each use would also be a right use of the prelude's name.
const USES: &str = "(define (use) (list (match 1 (list 2)) (cons-stream 1 2) (λ (+ 1) 2) (time 3)
                                        (stream-car 4) (map try '(5))))";
const DEFINITIONS: &str =
    "(define (match a b) 'm) (define (cons-stream a b) 'c) (define (λ a b) 'l)
                           (define (time a) 't) (define (stream-car a) 's) (define (try a) 'y)";
const RESULT: &str = "(m c l t s (y))";

fn run(files: &[(&str, &str)]) -> crate::support::Run {
    Desk::new(files).run(&[files[0].0])
}

#[test]
fn a_definition_below_its_use_wins_in_closed_and_live_scripts() {
    for call in ["(use)", "(eval '(use) (interaction-environment))"] {
        run(&[("a.scm", &format!("{USES} {DEFINITIONS} (write {call})"))]).prints(RESULT);
    }
}

#[test]
fn a_definition_wins_in_whichever_loaded_file_it_stands() {
    for script in [
        "(load \"uses\") (load \"definitions\")".to_owned(),
        format!("(load \"uses\") {DEFINITIONS}"),
        format!("{USES} (load \"definitions\")"),
        "(load (string-copy \"both\"))".to_owned(),
    ] {
        run(&[
            ("a.scm", &format!("{script} (write (use))")),
            ("uses.scm", USES),
            ("definitions.scm", DEFINITIONS),
            ("both.scm", "(load \"uses\") (load \"definitions\")"),
        ])
        .prints(RESULT);
    }
}

#[test]
fn a_definition_wins_however_a_live_script_makes_it() {
    let by_macro = DEFINITIONS.replace("(define ", "(def ");
    let rules = "(define-syntax def (syntax-rules () ((_ head value) (define head value))))";
    let procedural = "(define-macro (def head value) `(define ,head ,value))";
    for definitions in [
        format!("{rules} {by_macro}"),
        format!("{procedural} {by_macro}"),
        format!("(eval '(begin {DEFINITIONS}) (interaction-environment))"),
        "(define (start) (load \"definitions\")) (start)".to_owned(),
        "(for-each load '(\"definitions\"))".to_owned(),
    ] {
        let script = format!("(eval 1) {USES} {definitions} (write (use))");
        run(&[("a.scm", &script), ("definitions.scm", DEFINITIONS)]).prints(RESULT);
    }
    let dotted = "(eval 1) (define (use) (while #f))
                  (define-values (a . while) 1) (set! while list) (write (use))";
    run(&[("a.scm", dotted)]).prints("(#f)");
}

#[test]
fn a_name_that_a_macro_inserts_leaves_the_prelude_alone() {
    let script = "(eval 1) (define (use) (while #f))
                  (define-syntax def (syntax-rules () ((_) (define (while x) 'hidden))))
                  (def) (write (use))";
    run(&[("a.scm", script)]).prints("#f");
}

#[test]
fn a_call_that_cannot_be_the_macro_waits_for_a_definition() {
    let early = "(define (use a) (match a a)) (eval 1 (interaction-environment))";
    let late = "(eval '(define (match a b) 'own) (interaction-environment))";
    run(&[("a.scm", &format!("(eval 1) {early} {late} (write (use 1))"))]).prints("own");
    run(&[("a.scm", &format!("(eval 1) {early} (use 1)"))]).ends(70, &["`match`", "misused"]);
}

#[test]
fn a_program_that_imports_the_prelude_keeps_its_own_names() {
    let library = "(define-library (l) (export print) (import (scheme base))
                     (begin (define (print x) 'library)))";
    let program = "(import (scheme base) (l) (schwa prelude))
                   (define (use) (list (inc 1) (while 1)))
                   (define old-car car)
                   (write (list (use) (print 1) (old-car '(1))))
                   (define (inc x) 'own)
                   (define (car x) 'own)
                   (define-syntax while (syntax-rules () ((_ x) 'macro)))";
    run(&[("a.scm", program), ("l.sld", library)]).prints("((own macro) library 1)");
    let script = "(require-extension (l)) (load \"b.scm\") (write (print 1))";
    let loaded = ("b.scm", "(import (schwa prelude))");
    run(&[("a.scm", script), ("l.sld", library), loaded]).prints("library");
}

#[test]
fn a_library_file_wins_over_a_newer_bundled_one_for_its_user_alone() {
    let own = |number| {
        format!(
            "(define-library (srfi {number}) (export make-default-comparator) (import (scheme base))
               (begin (define (make-default-comparator) 'own)))"
        )
    };
    let program = "(import (scheme base) (scheme write) (srfi 128) (srfi 125) (srfi 1)
                           (prefix (scheme comparator) bundled-))
                   (define table (hash-table (bundled-make-default-comparator) 'key 1))
                   (write (list (make-default-comparator) (hash-table-size table) (iota 1)))";
    run(&[
        ("a.scm", program),
        ("srfi/128.sld", &own(128)),
        ("srfi/1.sld", &own(1)),
    ])
    .prints("(own 1 (0))");
}

#[test]
fn the_libraries_of_the_first_release_export_no_more_than_they_did() {
    let exports = Expander::new(Options::default()).standard_exports(&mut Tables::default());
    let exports = BTreeMap::from_iter(exports);
    for line in include_str!("../released/aca9177/export-counts.txt").lines() {
        let (library, count) = line.rsplit_once(' ').unwrap();
        // The next test covers what these have gained.
        if !matches!(library, "(schwa js)" | "(schwa canvas)") {
            assert_eq!(exports[library].len().to_string(), count, "{library}");
        }
    }
}

#[test]
fn what_the_web_libraries_have_gained_gives_way_to_a_programs_own_names() {
    let library = "(define-library (l) (export key-down? js->data) (import (scheme base))
                     (begin (define (key-down?) 'key) (define (js->data) 'data)))";
    let program = "(import (scheme base) (scheme write) (schwa canvas) (l) (schwa js))
                   (define (size) (list canvas-width (js-lend)))
                   (define canvas-width 640)
                   (define (js-lend) 'lend)
                   (write (list (size) (key-down?) (js->data) (procedure? pointer-x) (rgb 0 0 1)))";
    run(&[("a.scm", program), ("l.sld", library)]).prints("((640 lend) key data #t 1)");
}
