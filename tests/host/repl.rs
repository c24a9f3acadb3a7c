//! The REPL on piped input.

use crate::support::{Desk, Run};

fn session(input: &str) -> Run {
    Desk::new(&[]).run_with_input(&[], input)
}

#[test]
fn prints_each_value_and_nothing_else() {
    session("1 \"two\"\n(define x\n  ; a comment )\n  3)\n(values x 'y)\n(values)\n(display x)")
        .prints("1\n\"two\"\n3\ny\n3");
}

#[test]
fn earlier_procedures_see_redefinitions() {
    session(
        "(define (f) (g))\n(define (g) 1)\n(f)\n(define (g) 2)\n(f)\n(set! g (lambda () 3))\n(f)\n",
    )
    .prints("1\n2\n3\n");
}

#[test]
fn has_imports_libraries_and_both_kinds_of_macro() {
    session(
        "(import (prefix (srfi 1) s:))
         (s:iota 3)
         (define-library (counter) (export next!) (import (scheme base))
           (begin (define n 0) (define (next!) (set! n (+ n 1)) n)))
         (import (counter))
         (define-syntax twice (syntax-rules () ((_ e) (begin e e))))
         (twice (next!))
         (define-macro (now) (next!))
         (list (now) (next!))
         (define-record-type point (point x) point? (x point-x))
         (point-x (eval '(point 5) (interaction-environment)))",
    )
    .prints("(0 1 2)\n2\n(3 4)\n5\n");
}

#[test]
fn outlives_every_error() {
    let input = "(define x 1)\n(car x) x\n(if) x\n)\n(raise 'thing)\n(nowhere)\n(import (no such))
                 (define (grow) (+ 1 (grow)))\n(grow)
                 (parameterize ((current-output-port (open-output-string))) (grow))\n(+ x 1)\n(unfinished";
    let run = Desk::new(&[]).run_with_input(&["repl", "--max-heap", "16M"], input);
    assert_eq!(
        run.ends(
            0,
            &["car", "`if`", "thing", "nowhere", "(no such)", "memory"]
        )
        .stdout,
        "1\n1\n2\n"
    );
}

#[test]
fn a_continuation_reenters_an_earlier_entry() {
    session("(define k #f)\n(+ 1 (call/cc (lambda (c) (set! k c) 1)))\n(k 10)\n'after\n")
        .prints("2\n11\nafter\n");
}

#[test]
fn the_program_reads_the_lines_that_follow() {
    session("(read-line)\nsome text\n(+ 1 2)\n").prints("\"some text\"\n3\n");
}

#[test]
fn exit_ends_it() {
    assert_eq!(
        session("(display 1)\n(exit 3)\n(display 2)\n")
            .ends(3, &[])
            .stdout,
        "1"
    );
}

#[test]
fn the_timeout_applies_to_each_form() {
    let run = Desk::new(&[]).run_with_input(
        &["--timeout", "2"],
        "(define x 1)\n(let spin () (spin))\nx\n",
    );
    assert_eq!(run.ends(0, &["time limit"]).stdout, "1\n");
}
