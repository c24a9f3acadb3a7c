//! A module has code only for the kinds of object that it can make, however it comes to make them.

use std::fs;

use crate::support::Desk;

/// Whether the program's module names each of these functions of the runtime.
fn links<const N: usize>(program: &str, functions: [&str; N]) -> [bool; N] {
    let desk = Desk::new(&[("main.scm", program)]);
    desk.run(&["build", "main.scm"]).prints("");
    let wasm = fs::read(desk.path("main.wasm")).unwrap();
    functions.map(|name| wasm.windows(name.len()).any(|part| part == name.as_bytes()))
}

const SUM: &str = "(define (sum n total) (if (= n 0) total (sum (- n 1) (+ total total))))";

#[test]
fn arithmetic_and_printing_follow_the_numbers_that_can_exist() {
    let parts = [
        "number_add",
        "powers::leading_bits",
        "integer_gcd",
        "make_rectangular",
    ];
    for (start, expected) in [
        ("1", [true, false, false, false]),
        ("1/3", [true, false, true, false]),
        ("(string->number (car (command-line)))", [true; 4]),
    ] {
        let program = format!("{SUM} (display (sum 100 {start}))");
        assert_eq!(links(&program, parts), expected, "{start}");
    }
}

#[test]
fn only_a_program_with_a_handler_makes_conditions() {
    let failing = "(car (command-line))";
    assert_eq!(
        links(&format!("(display {failing})"), ["failure_condition"]),
        [false]
    );
    let guarded = format!("(display (guard (e (#t 0)) {failing}))");
    assert_eq!(links(&guarded, ["failure_condition"]), [true]);
}

#[test]
fn the_parser_has_its_own_sine_only_where_there_is_no_other() {
    let read = "(display (string->number (string-copy \"2@1\")))";
    assert_eq!(links(read, ["polar::product", "fpmath"]), [true, false]);
    let desk = Desk::new(&[("main.scm", read)]);
    desk.run(&["main.scm"])
        .prints("1.0806046117362795+1.682941969615793i");
    let with_sine = format!("{read} (display (sin (length (command-line))))");
    assert_eq!(links(&with_sine, ["polar::product"]), [false]);
}

#[test]
fn only_a_program_with_ephemerons_traces_them() {
    let program = format!("{SUM} (display (sum 100 1))");
    let parts = ["collect::major", "ephemerons::trace"];
    assert_eq!(links(&program, parts), [true, false]);
}

/// `opaque` hides a value from the optimizer, and makes no object of its own.
#[test]
fn each_kind_is_reported_when_it_is_the_only_one() {
    let opaque = "(define last 0) (define (opaque x) (set! last x) last)";
    for (expression, written) in [
        ("(inexact (opaque 1))", "1.0"),
        (
            "(* (opaque 99999999999) 99999999999)",
            "9999999999800000000001",
        ),
        ("(/ (opaque 1) 3)", "1/3"),
        ("(make-rectangular (opaque 1) 2)", "1+2i"),
        ("(cons (opaque 1) 2)", "(1 . 2)"),
        ("((opaque (lambda rest rest)) 1 2)", "(1 2)"),
        ("(make-vector (opaque 2) 0)", "#(0 0)"),
        ("(values (opaque 1) 2)", "#<values 1 2>"),
        (
            "(let () (define-record-type box (box x) box? (x unbox)) (box 1))",
            "#<box x: 1>",
        ),
        ("(number->string (opaque 1))", "\"1\""),
        ("(make-bytevector (opaque 1) 7)", "#u8(7)"),
        ("(integer->char (opaque 97))", "#\\a"),
        (
            "'#((1.5 . a) #\\b \"c\" 1/2 +i)",
            "#((1.5 . a) #\\b \"c\" 1/2 +i)",
        ),
    ] {
        let program = format!("{opaque} ((opaque {expression}))");
        let desk = Desk::new(&[("main.scm", &program)]);
        desk.run(&["build", "--strip", "main.scm"]);
        desk.run(&["main.wasm"])
            .ends(70, &[&format!("but got {written}\n")]);
    }
}

#[test]
fn a_failure_reads_the_same_with_and_without_handlers() {
    for failure in [
        "(vector-ref (vector 1 2) (length (list 1 2 (command-line))))",
        "(list-tail (command-line) 5)",
        "(+ 1 (list \"λ\"))",
        "(error 'who \"what:\" \"this\" 2)",
        "(raise (list 1 2))",
    ] {
        let [plain, handled] = ["", "(guard (e (#f 0)) (car (command-line)))"].map(|handler| {
            let program = format!("{handler}\n(define (f) {failure})\n(display (f))");
            let run = Desk::new(&[("main.scm", &program)]).run(&["main.scm"]);
            run.ends(70, &["error: ", "main.scm:2:"]);
            run.stderr
        });
        assert_eq!(plain, handled);
    }
}
