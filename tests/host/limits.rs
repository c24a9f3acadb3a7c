//! `--sandbox`, `--timeout` and `--max-heap`, at run time and at compile time.

use std::os::unix::fs::symlink;
use std::process::Stdio;

use crate::support::{Desk, Run};

#[test]
fn the_sandbox_leaves_only_the_given_folders() {
    let desk = Desk::new(&[
        ("open/a.txt", "open"),
        ("closed.txt", "closed"),
        ("opener/a.txt", "closed"),
    ]);
    symlink("../closed.txt", desk.path("open/relative")).unwrap();
    symlink(desk.path("closed.txt"), desk.path("open/absolute")).unwrap();
    desk.write(
        "a.scm",
        "(define (attempt thunk) (display (guard (e ((file-error? e) '-)) (thunk))))
         (for-each (lambda (path) (attempt (lambda () (call-with-input-file path read)))) (cdr (command-line)))
         (attempt (lambda () (delete-file \"closed.txt\")))
         (attempt (lambda () (open-output-file \"new.txt\")))
         (attempt (lambda () (call-with-output-file \"open/new.txt\" (lambda (port) (write 1 port) '+))))
         (write (list (file-exists? \"closed.txt\") (get-environment-variables)))",
    );
    let (inside, outside) = (desk.path("open/a.txt"), desk.path("closed.txt"));
    let mut command = desk.command(&["--sandbox", "--dir", "open", "a.scm", "open/a.txt"]);
    command.args([inside, outside]);
    command.args([
        "closed.txt",
        "open/../closed.txt",
        "opener/a.txt",
        "open/relative",
        "open/absolute",
    ]);
    Run::of(&mut command).prints("openopen--------+(#f ())");
    assert_eq!(desk.read("open/new.txt"), "1");
    desk.run(&["--sandbox", "a.scm", "open/a.txt"])
        .prints("----(#f ())");
}

#[test]
fn the_sandbox_holds_for_the_compiler() {
    let library = "(define-library (l) (export x) (import (scheme base)) (begin (define x 1)))";
    let desk = Desk::new(&[("closed.scm", "'hidden"), ("l.sld", library)]);
    for (program, status) in [
        ("(include \"closed.scm\")", 65),
        (
            "(define-macro (m) (call-with-input-file \"closed.scm\" read)) (m)",
            65,
        ),
        (
            "(eval '(include \"closed.scm\") (interaction-environment))",
            70,
        ),
        ("(load \"closed.scm\")", 70),
    ] {
        let run = desk.run(&["--sandbox", "-e", program]);
        assert!(!run.ends(status, &["closed.scm"]).stdout.contains("hidden"));
    }
    desk.run(&["--sandbox", "--dir", ".", "-e", "(include \"closed.scm\")"])
        .prints("hidden\n");
    desk.run(&["--sandbox", "-e", "(import (l)) x"])
        .prints("1\n");
}

#[test]
fn the_timeout_stops_anything() {
    let desk = Desk::new(&[(
        "loop.scm",
        "(let loop () (guard (e (#t (loop))) (let spin () (spin))))",
    )]);
    desk.run(&["build", "loop.scm"]).prints("");
    for arguments in [
        &["loop.scm"][..],
        &["loop.wasm"],
        &["-e", "(define-macro (m) (let spin () (spin))) (m)"],
        &["-e", "(exact-integer-sqrt (expt 7 100000000))"],
    ] {
        Run::of(desk.command(&["--timeout", "0.5"]).args(arguments)).ends(70, &["time limit"]);
    }
}

#[test]
fn output_survives_a_timeout() {
    let desk = Desk::new(&[]);
    for ending in ["(let spin () (spin))", "(read-line)"] {
        let printing = "(define port (open-output-file \"out\")) (write 1 port) (display 2)";
        desk.write(
            "a.scm",
            format!("(when (null? (cdr (command-line))) (exit)) {printing} {ending}"),
        );
        // Fills the cache, so that compiling takes none of the time.
        desk.run(&["--timeout", "1000", "a.scm"]).prints("");
        let mut command = desk.command(&["--timeout", "2", "a.scm", "go"]);
        let mut child = command
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();
        let _open_input = child.stdin.take();
        assert_eq!(
            Run::from(child.wait_with_output().unwrap())
                .ends(70, &["time limit"])
                .stdout,
            "2"
        );
        assert_eq!(desk.read("out"), "1");
    }
}

#[test]
fn the_heap_limit_holds_for_modules_and_macros() {
    let desk = Desk::new(&[(
        "a.scm",
        "(display (vector-length (list->vector (make-list 3000000 (read)))))",
    )]);
    desk.run(&["build", "a.scm"]).prints("");
    desk.run(&["a.wasm"]).prints("3000000");
    desk.run(&["--max-heap", "16M", "a.wasm"])
        .ends(70, &["memory"]);
    desk.run(&["build", "--max-heap", "16M", "a.scm"])
        .prints("");
    desk.run(&["a.wasm"]).ends(70, &["memory"]);
    let greedy = "(define-macro (m) (length (iota 100000000))) (m)";
    desk.run(&["--max-heap", "16M", "-e", greedy])
        .ends(65, &["memory"]);
}

#[test]
#[cfg(target_os = "linux")]
fn a_cap_on_address_space_only_makes_the_heap_smaller() {
    let desk = Desk::new(&[]);
    let capped = |program| {
        let script = "ulimit -v 1500000; exec \"$0\" -e \"$1\"";
        Run::of(
            desk.program("sh")
                .args(["-c", script, env!("CARGO_BIN_EXE_schwa"), program]),
        )
    };
    capped("(define-macro (m) 1) (eval (m) (interaction-environment))").prints("1\n");
    capped("(map make-vector (make-list 1000000 1000))").ends(70, &["memory"]);
}
