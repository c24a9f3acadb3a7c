//! Procedural macros and R6RS's library files, as the command meets them.

use std::fs;

use crate::support::Desk;

const LIBRARY: &str =
    "(library (tools (1)) (export shout) (import (scheme base) (scheme char) (schwa syntax))
  (define (upcased id) (string-upcase (symbol->string (syntax->datum id))))
  (define-syntax shout (lambda (form) (syntax-case form () ((_ id) (upcased #'id))))))";

#[test]
fn a_module_holds_nothing_that_only_macros_use() {
    let program = |text| format!("(import (scheme base) (scheme write) (tools)) (display {text})");
    let desk = Desk::new(&[
        ("tools.sls", LIBRARY),
        ("a.sps", &program("(shout hello)")),
        ("b.sps", &program("\"HELLO\"")),
    ]);
    for name in ["a.sps", "b.sps"] {
        desk.run(&["build", "--strip", name]).prints("");
    }
    desk.run(&["a.wasm"]).prints("HELLO");
    let [a, b] = ["a.wasm", "b.wasm"].map(|name| fs::read(desk.path(name)).unwrap());
    assert!(a == b);
}

#[test]
fn a_program_is_cached_unless_its_macros_look_outside() {
    let desk = Desk::new(&[
        ("tools.sls", LIBRARY),
        (
            "pure.scm",
            "(import (scheme write) (tools)) (display (shout a))",
        ),
        (
            "loud.scm",
            "(define-syntax m (lambda (form) (display 'expanding) 1)) (display (m))",
        ),
    ]);
    desk.run(&["pure.scm"]).prints("A");
    // Expanding again would have to put back the machine code of the macros' instance.
    let entries = || {
        fs::read_dir(desk.home().join(".cache/schwa"))
            .unwrap()
            .map(|entry| entry.unwrap().path())
    };
    let names_library = |path: &_| {
        fs::read(path)
            .unwrap()
            .windows(9)
            .any(|bytes| bytes == b"tools.sld")
    };
    for path in entries().filter(|path| !names_library(path)) {
        fs::remove_file(path).unwrap();
    }
    desk.run(&["pure.scm"]).prints("A");
    assert_eq!(entries().count(), 1);
    for _ in 0..2 {
        desk.run(&["loud.scm"]).prints("expanding1");
    }
}

#[test]
fn limits_and_the_sandbox_bind_transformers() {
    let desk = Desk::new(&[("data", "1")]);
    let using = |body| format!("(define-syntax m (lambda (form) {body})) (m)");
    desk.run(&[
        "--sandbox",
        "-e",
        &using("(call-with-input-file \"data\" read)"),
    ])
    .ends(65, &["`m`", "data"]);
    desk.run(&["--timeout", "0.5", "-e", &using("(let spin () (spin))")])
        .ends(70, &["time limit"]);
    desk.run(&[
        "--max-heap",
        "16M",
        "-e",
        &using("(length (iota 100000000))"),
    ])
    .ends(65, &["`m`", "memory"]);
}

#[test]
fn endless_expansion_ends_in_an_error_at_the_use() {
    let desk = Desk::new(&[]);
    for (body, words) in [
        ("form", "keeps expanding"),
        ("#`(m 1 #,@(cdr form))", "keeps expanding"),
        ("#`(m #,(make-bytevector 4000000 0))", "keeps expanding"),
        ("(let ask () (syntax-source form) (ask))", "keeps expanding"),
        ("(eval '(m) (interaction-environment))", "levels deep"),
    ] {
        let script = format!("(define-syntax m (lambda (form) {body}))\n(m)");
        desk.write("endless.scm", script);
        desk.run(&["endless.scm"])
            .ends(65, &["`m`", words, "endless.scm:2:1"]);
    }
}

#[test]
fn a_script_whose_macros_keep_their_state_needs_no_compiler() {
    let script =
        "(define size (* 2 3)) (define uses 0) (define (next!) (set! uses (+ uses 1)) uses)
      (define-syntax m (lambda (form) (* size (next!))))";
    let desk = Desk::new(&[
        ("a.scm", &format!("{script} (display (+ size (m) (m)))")),
        ("b.scm", &format!("{script} (display (+ uses (m) (m)))")),
    ]);
    for (name, output, is_live) in [("a", "24", false), ("b", "20", true)] {
        desk.run(&["build", &format!("{name}.scm")]).ends(0, &[]);
        let module = format!("{name}.wasm");
        desk.run(&[&module]).prints(output);
        let bytes = fs::read(desk.path(&module)).unwrap();
        let carries_source = bytes.windows(13).any(|text| text == b"(define uses ");
        assert_eq!(carries_source, is_live);
    }
}

#[test]
fn a_live_instance_runs_a_library_once_for_macros_and_code() {
    let library = "(library (noisy) (export next!) (import (scheme base) (scheme write))
      (define count 0) (define (next!) (set! count (+ count 1)) count) (display \"loaded \"))";
    let user = "(library (user) (export first) (import (scheme base) (noisy))
      (define-syntax m (lambda (form) (next!))) (define first (m)))";
    let desk = Desk::new(&[("noisy.sls", library), ("user.sls", user)]);
    let program =
        "(display (eval '(list first (next!)) (environment '(scheme base) '(user) '(noisy))))";
    desk.run(&["-e", program]).prints("loaded (1 2)");
}

#[test]
fn library_files_are_found_in_order() {
    let library =
        |name, x| format!("(library {name} (export x) (import (scheme base)) (define x {x}))");
    let desk = Desk::new(&[("l.ss", &library("(l)", 1))]);
    let run = |name| desk.run(&["-e", &format!("(import {name}) (display x)")]);
    let program = "(import (scheme write) (l)) (display x)";
    for (file, x) in [("l.ss", 1), ("l.sls", 2), ("l.schwa.sls", 3), ("l.sld", 4)] {
        desk.write(file, library("(l)", x));
        desk.run(&["-e", program]).prints(&x.to_string());
    }
    desk.write("lib/tool.sld", library("(tool)", 8));
    desk.write("tool.ss", "(import (scheme write) (tool)) (display x)");
    desk.run(&["-I", "lib", "tool.ss"]).prints("8");
    desk.write("srfi/%3a8/receive.sls", library("(srfi :8 receive)", 5));
    run("(srfi :8 receive)").prints("5");
    desk.write("srfi/139.sls", library("(srfi 139)", 6));
    run("(srfi 139)").prints("6");
    desk.write("srfi/8.sls", library("(srfi 8)", 7));
    run("(srfi 8)").ends(70, &["`x` is not defined"]);
}
