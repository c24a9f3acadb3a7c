//! `--sandbox`, `--timeout` and `--max-heap`, at run time and at compile time.

use std::os::unix::fs::symlink;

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
fn the_sandbox_tells_a_missing_include_from_a_forbidden_one() {
    let desk = Desk::new(&[
        ("app/a.scm", "(include \"part.scm\")"),
        ("app/b.scm", "(include \"../absent.scm\")"),
        ("libs/part.scm", "(display 1)"),
    ]);
    let run = desk.run(&["--sandbox", "app/a.scm"]);
    assert!(
        !run.ends(65, &["no file app/part.scm"])
            .stderr
            .contains("sandbox")
    );
    desk.run(&["--sandbox", "-I", "libs", "app/a.scm"])
        .prints("1");
    // Elsewhere it does not even tell which files exist.
    desk.run(&["--sandbox", "app/b.scm"])
        .ends(65, &["outside the sandbox"]);
    desk.write("app/part.scm", "2");
    desk.run(&["--sandbox", "app/a.scm"])
        .ends(65, &["outside the sandbox"]);
}

#[test]
fn a_folder_without_the_sandbox_confines_nothing_and_warns() {
    let desk = Desk::new(&[("open/a", ""), ("outside", "")]);
    let run = desk.run(&["--dir", "open", "-e", "(file-exists? \"outside\")"]);
    assert_eq!(
        run.ends(0, &["warning", "--dir", "--sandbox"]).stdout,
        "#t\n"
    );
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
