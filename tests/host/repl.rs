//! The REPL on piped input.

use std::fs::{self, File};

use nix::sys::signal::Signal;
use schwa_compiler::session::{EntryLines, is_complete};

use crate::support::{Desk, Run, Running, full_pipe, wait_until};

/// Forms that wait for another process.
const WAITS: [&str; 5] = [
    "(read-line)",
    "(read-line (open-input-file \"fifo\"))",
    "(open-output-file \"fifo\")",
    "(load \"fifo\")",
    "(eval '(include \"fifo\") (interaction-environment))",
];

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

/// Sends each of `WAITS`, stops it with `stop`, and sees that the REPL says `word` and lives on.
fn stop_each_wait(arguments: &[&str], word: &str, stop: impl Fn(&Desk, &Running)) {
    let desk = Desk::new(&[]);
    desk.make_fifo("fifo");
    let mut child = Running::start(&mut desk.recorded(arguments));
    for (earlier, form) in WAITS.into_iter().enumerate() {
        child.send(&format!(
            "(begin (display 1) (open-output-file \"ready\") {form})\n"
        ));
        stop(&desk, &child);
        wait_until(|| desk.read("stderr").matches(word).count() > earlier);
    }
    child.send("(exit 3)\n");
    assert_eq!(child.wait().code(), Some(3));
    assert_eq!(desk.read("stdout"), "11111");
}

#[test]
fn the_timeout_stops_every_wait() {
    stop_each_wait(&["--timeout", "3"], "time limit", |_, _| {});
}

#[test]
fn an_interrupt_stops_every_wait() {
    stop_each_wait(&[], "interrupted", |desk, child| {
        wait_until(|| fs::remove_file(desk.path("ready")).is_ok());
        child.signal(Signal::SIGINT);
    });
}

#[test]
fn the_timeout_stops_a_write_to_a_stalled_reader() {
    let desk = Desk::new(&[]);
    let (_reader, writer) = full_pipe();
    let mut child = Running::start(desk.recorded(&["--timeout", "2"]).stdout(writer));
    child.send("(display 1)\n(let flood () (display 1) (flood))\n(exit 3)\n");
    assert_eq!(child.wait().code(), Some(3));
    assert_eq!(desk.read("stderr").matches("time limit").count(), 2);
}

#[test]
fn a_fifo_carries_data_in_both_directions() {
    let desk = Desk::new(&[]);
    desk.make_fifo("in");
    desk.make_fifo("out");
    let mut child = Running::start(&mut desk.recorded(&[]));
    child.send("(let ((x (call-with-input-file \"in\" read))) (with-output-to-file \"out\" (lambda () (write x))))\n");
    desk.write("in", "(1 2)");
    assert_eq!(desk.read("out"), "(1 2)");
}

#[test]
fn an_entry_of_very_many_lines_is_read_once() {
    const LINES: usize = 300_000;
    let list = format!("(length '({}))", "0\n".repeat(LINES));
    let string = format!("(string-length \"{}\")", ")\\\"\n".repeat(LINES));
    let comment = format!("{}{} 1", "#|\n".repeat(LINES), "|#\n".repeat(LINES));
    let desk = Desk::new(&[("input", &[list, string, comment].join("\n"))]);
    let input = File::open(desk.path("input")).unwrap();
    assert!(
        Running::start(desk.recorded(&[]).stdin(input))
            .wait()
            .success()
    );
    assert_eq!(desk.read("stdout"), format!("{LINES}\n{}\n1\n", 3 * LINES));
}

#[test]
fn an_entry_ends_at_the_same_line_however_it_is_read() {
    const LINES: [&str; 16] = [
        "(a", ")", "]", "\"", "\\", "\\q", "#|", "|#", "|", "'", "#;", ". b", "#0=(", "#0#",
        "#\\(", "; )\r",
    ];
    for number in 0..LINES.len().pow(4) {
        let mut entry = EntryLines::default();
        let mut text = String::new();
        for place in 0..4 {
            let line = format!("{}\n", LINES[number / LINES.len().pow(place) % LINES.len()]);
            text += &line;
            let ended = entry.add(&line);
            assert_eq!(ended, is_complete(&text), "{text:?}");
            if ended {
                break;
            }
        }
    }
}

#[test]
fn shows_procedures_with_their_names() {
    session("(define (own) 1)\n(list own car (lambda () 1))\n(display own)")
        .prints("(#<procedure own> #<procedure car> #<procedure>)\n#<procedure>");
}

#[test]
fn has_commands() {
    let desk = Desk::new(&[("a file.scm", "(define loaded 5)")]);
    let run = |input| desk.run_with_input(&[], input);
    run(",load a file\nloaded\n,load \"a file.scm\"\n").prints("5\n");
    run("(define-syntax one (syntax-rules () ((_) 1)))\n,expand (when a (one))\n,expand (define one 2)\n(one)\n")
        .prints("(if a 1 #<void>)\n(define one 2)\n1\n");
    assert_eq!(run(",time (+ 1\n 2)\n").ends(0, &[" ms"]).stdout, "3\n");
    assert!(run(",help\n").stdout.contains(",expand FORM"));
    run(",tiem 1\n").ends(0, &["no command `,tiem`", ",help"]);
}
