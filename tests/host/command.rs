//! Usage, exit statuses, `build` and `check`.

use std::fs::{self, File};
use std::io::{Read, Write};
use std::os::unix::fs::symlink;
use std::process::Stdio;

use crate::support::{Desk, Run, Running, full_pipe, read_to_end, set_blocking};

const HELLO: (&str, &str) = ("hello.scm", "(display \"hello\")");

#[test]
fn runs_a_file_in_every_spelling() {
    let desk = Desk::new(&[HELLO, ("çà et là/mon été.scm", HELLO.1)]);
    desk.run(&["run", "hello.scm"]).prints("hello");
    desk.run(&["hello.scm"]).prints("hello");
    desk.run(&["-O0", "run", "--no-cache", "--", "hello.scm"])
        .prints("hello");
    desk.run(&["çà et là/mon été.scm"]).prints("hello");
    desk.run_with_input(&["-"], HELLO.1).prints("hello");
}

#[test]
fn arguments_after_the_file_are_the_programs() {
    let desk = Desk::new(&[("a.scm", "(write (command-line))")]);
    desk.run(&["a.scm", "--help", "é b", "-e", "--"])
        .prints(r#"("a.scm" "--help" "é b" "-e" "--")"#);
    desk.run(&["-e", "(cdr (command-line))", "run", "-I"])
        .prints("(\"run\" \"-I\")\n");
}

#[test]
fn a_negative_number_after_an_expression_is_an_argument() {
    let desk = Desk::new(&[]);
    for number in ["-5", "-.5", "-1/2", "-inf.0"] {
        desk.run(&["-e", "(cdr (command-line))", "-O0", number, "-x"])
            .prints(&format!("(\"{number}\" \"-x\")\n"));
    }
    desk.run(&["-e", "-5"]).prints("-5\n");
    desk.run(&["-e", "1", "-x"]).ends(2, &["-x"]);
    desk.run(&["-5"]).ends(2, &["-5"]);
}

#[test]
fn a_script_behind_links_finds_what_lies_beside_it() {
    let library = |x| {
        format!("(define-library (l) (export x) (import (scheme base)) (begin (define x {x})))")
    };
    let desk = Desk::new(&[
        ("app/a.scm", "(import (scheme write) (l)) (display x)"),
        ("app/b.scm", "(include \"part.scm\")"),
        ("app/part.scm", "(display 3)"),
        ("app/l.sld", &library(1)),
        ("bin/other", ""),
    ]);
    symlink("../app/a.scm", desk.path("bin/a")).unwrap();
    symlink(desk.path("bin/a"), desk.path("a")).unwrap();
    symlink("app/b.scm", desk.path("b")).unwrap();
    for link in ["bin/a", "a"] {
        desk.run(&[link]).prints("1");
        desk.run(&["--sandbox", link]).prints("1");
        desk.run(&["check", link]).prints("");
    }
    desk.run(&["b"]).prints("3");
    desk.run(&["--sandbox", "b"]).ends(65, &["sandbox"]);
    desk.write("bin/l.sld", library(2));
    desk.run(&["bin/a"]).prints("2");
}

#[test]
fn a_full_pipe_that_does_not_block_loses_nothing() {
    let desk = Desk::new(&[("a.scm", "(display (make-string 300000 #\\a))")]);
    for arguments in [
        &["a.scm"][..],
        &["build", "a.scm", "--emit", "wat"],
        &["check", "none"],
    ] {
        let (reader, writer) = full_pipe();
        set_blocking(&writer, false);
        let mut child = Running::start(
            desk.command(arguments)
                .stdout(writer.try_clone().unwrap())
                .stderr(writer),
        );
        let expected = desk.run(arguments);
        let text = read_to_end(reader);
        assert_eq!(child.wait().code(), expected.status);
        assert!(text.trim_start_matches('\0') == expected.stdout + &expected.stderr);
    }
}

#[test]
fn an_expression_prints_its_values() {
    let desk = Desk::new(&[]);
    desk.run(&["-e", "(define x 2) (values (* x 3) \"a\")"])
        .prints("6\n\"a\"\n");
    desk.run(&["-e", "(display 1)"]).prints("1");
    desk.run(&["-e", ""]).prints("");
}

#[test]
fn wrong_usage_is_status_2() {
    let desk = Desk::new(&[HELLO]);
    for (arguments, word) in [
        (&["--frobnicate"][..], "--frobnicate"),
        (&["run"], "needs a file"),
        (&["-O3", "hello.scm"], "0, 1"),
        (&["--max-heap", "lots", "hello.scm"], "64M"),
        (&["--timeout", "-1", "hello.scm"], "positive"),
        (&["run", "--strip", "hello.scm"], "schwa build"),
        (&["build", "hello.scm", "--emit", "pdf"], "wat"),
        (&["build", "hello.scm", "extra.scm"], "extra.scm"),
        (&["--sandbox", "--dir", "nowhere", "hello.scm"], "nowhere"),
    ] {
        desk.run(arguments).ends(2, &[word, "--help"]);
    }
    assert!(
        desk.run(&["--help"])
            .ends(0, &[])
            .stdout
            .contains("schwa build")
    );
    desk.run(&["--version"])
        .prints(concat!("schwa ", env!("CARGO_PKG_VERSION"), "\n"));
}

#[test]
fn each_way_to_fail_has_its_status() {
    let desk = Desk::new(&[("folder/x", "")]);
    desk.run(&["missing.scm"])
        .ends(66, &["missing.scm", "no such file"]);
    desk.run(&["folder"]).ends(66, &["folder"]);
    desk.run(&["/dev/zero"]).ends(65, &[]);
    desk.run(&["-e", "(if)"]).ends(65, &["if"]);
    assert_eq!(
        desk.run(&["-e", "(display 1) (car 0)"])
            .ends(70, &["car"])
            .stdout,
        "1"
    );
    assert_eq!(
        desk.run(&["-e", "(display 1) (exit 200)"])
            .ends(200, &[])
            .stdout,
        "1"
    );
}

#[test]
fn check_fails_on_a_warning_and_runs_nothing() {
    let desk = Desk::new(&[HELLO, ("typo.scm", "(display 1)\n(lenght '())")]);
    desk.run(&["check", "hello.scm"]).prints("");
    desk.run(&["check", "hello.scm", "--format", "json"])
        .prints("[]\n");
    let text = desk.run(&["check", "typo.scm"]);
    assert!(
        !text
            .ends(65, &["warning", "typo.scm:2:2", "length"])
            .stderr
            .contains('\x1b')
    );
    let json = desk.run(&["check", "--format", "json", "typo.scm"]);
    assert!(
        json.ends(65, &[])
            .stdout
            .starts_with(r#"[{"severity":"warning""#)
    );
}

#[test]
fn what_a_macro_prints_stays_out_of_json() {
    let desk = Desk::new(&[("a.scm", "(define-macro (m) (display \"noise\") 1) (m)")]);
    assert_eq!(
        desk.run(&["check", "--format", "json", "a.scm"])
            .ends(0, &["noise"])
            .stdout,
        "[]\n"
    );
}

#[test]
fn finds_libraries_and_folds_case() {
    let library =
        "(define-library (my lib) (export x) (import (scheme base)) (begin (define x 7)))";
    let program = "(IMPORT (SCHEME WRITE) (MY LIB)) (DISPLAY X)";
    let desk = Desk::new(&[("libs/my/lib.sld", library), ("a.scm", program)]);
    desk.run(&["-I", "libs", "--fold-case", "a.scm"])
        .prints("7");
    desk.run(&["--fold-case", "a.scm"]).ends(65, &["(my lib)"]);
}

#[test]
fn a_built_module_runs() {
    let desk = Desk::new(&[("source/hello.scm", HELLO.1)]);
    desk.run(&["build", "source/hello.scm"]).prints("");
    desk.run(&["hello.wasm"]).prints("hello");
    desk.run(&["build", "source/hello.scm", "--strip", "-o", "small.wasm"])
        .prints("");
    desk.run(&["run", "small.wasm"]).prints("hello");
    let whole = fs::read(desk.path("hello.wasm")).unwrap();
    assert!(fs::read(desk.path("small.wasm")).unwrap().len() < whole.len());
    desk.write("cut.wasm", &whole[..whole.len() / 2]);
    desk.run(&["cut.wasm"]).ends(65, &["cut.wasm"]);
    desk.write("foreign.wasm", b"\0asm\x01\0\0\0");
    desk.run(&["foreign.wasm"]).ends(65, &["did not build it"]);
}

#[test]
fn a_module_that_uses_eval_carries_its_sources() {
    let library = "(define-library (helper) (export seven) (import (scheme base)) (begin (define (seven) 7)))";
    let program = "(import (scheme base) (scheme write) (scheme eval) (helper))
                   (display (eval '(* 6 (seven)) (environment '(scheme base) '(helper))))";
    let desk = Desk::new(&[("source/helper.sld", library), ("source/a.scm", program)]);
    desk.run(&["build", "source/a.scm"])
        .ends(0, &["eval", "schwa run"]);
    fs::remove_dir_all(desk.path("source")).unwrap();
    desk.run(&["a.wasm"]).prints("42");
}

#[test]
fn eval_that_is_never_reached_costs_nothing() {
    let desk = Desk::new(&[(
        "a.scm",
        "(import (scheme base) (scheme eval)) (define (unused x) (eval x (environment)))",
    )]);
    desk.run(&["build", "a.scm"]).prints("");
}

#[test]
fn build_prints_every_stage() {
    let desk = Desk::new(&[(
        "a.scm",
        "(define (spin n) (if (> n 0) (spin (- n 1)))) (spin (read)) (write spin)",
    )]);
    for kind in ["wat", "expanded", "optimized", "flow"] {
        assert!(
            desk.run(&["build", "a.scm", "--emit", kind])
                .ends(0, &[])
                .stdout
                .contains("spin"),
            "{kind}"
        );
    }
    assert!(!desk.path("a.wasm").exists());
}

#[test]
fn a_closed_pipe_ends_the_program_quietly() {
    let mut command =
        Desk::new(&[]).command(&["--no-cache", "-e", "(let loop () (display \"yes\") (loop))"]);
    let mut child = command
        .current_dir("/")
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    child
        .stdout
        .take()
        .unwrap()
        .read_exact(&mut [0; 3])
        .unwrap();
    let run = Run::from(child.wait_with_output().unwrap());
    assert!(run.status.is_some() && run.stderr.is_empty(), "{run:?}");
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_an_error() {
    let desk = Desk::new(&[HELLO]);
    let full = || File::options().write(true).open("/dev/full").unwrap();
    Run::of(desk.command(&["hello.scm"]).stdout(full())).ends(70, &["space"]);
    Run::of(
        desk.command(&["build", "hello.scm", "--emit", "wat"])
            .stdout(full()),
    )
    .ends(70, &["space"]);
    desk.run(&["build", "hello.scm", "-o", "/dev/full"])
        .ends(70, &["space"]);
    desk.run(&[
        "-e",
        "(with-output-to-file \"/dev/full\" (lambda () (display 1)))",
    ])
    .ends(70, &["space"]);
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_blamed_on_the_call_that_prints() {
    for (who, datum) in [
        ("display", "n"),
        ("display", "(car (command-line))"),
        ("write", "n"),
        ("write-shared", "n"),
    ] {
        let program = format!("(define (f n)\n({who} {datum}) (f (+ n 1))) (f 0)");
        let desk = Desk::new(&[("main.scm", &program)]);
        let message = format!("error: {who}: there is no space left on the device\n");
        let run = |file| {
            let full = File::options().write(true).open("/dev/full").unwrap();
            Run::of(desk.command(&[file]).stdout(full))
        };
        run("main.scm").ends(70, &[&message, "main.scm:2:1 in f"]);
        desk.run(&["build", "--strip", "main.scm"]).prints("");
        run("main.wasm").ends(70, &[&message]);
    }
}

#[test]
fn a_script_has_ordinary_file_access() {
    let desk = Desk::new(&[("../above.txt", "above"), ("real/é.txt", "linked")]);
    symlink(desk.path("real"), desk.path("absolute-link")).unwrap();
    let program = "(define (line path) (call-with-input-file path read-line))
                   (with-output-to-file \"out put.txt\" (lambda () (display 1)))
                   (map line '(\"../above.txt\" \"absolute-link/é.txt\" \"/dev/stdin\"))";
    let mut command = desk.command(&["-e", program]);
    command
        .env("PWD", "/stale")
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    child.stdin.take().unwrap().write_all(b"piped\n").unwrap();
    Run::from(child.wait_with_output().unwrap()).prints("(\"above\" \"linked\" \"piped\")\n");
    assert_eq!(desk.read("out put.txt"), "1");
}
