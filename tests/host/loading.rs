//! Where `load` finds its files, and what `build` makes of it.

use crate::support::Desk;

const FILES: [(&str, &str); 3] = [
    (
        "app/main.scm",
        "(load \"lib/shapes\") (write (list (area 3) (twice 4) (last '(1 2))))",
    ),
    (
        "app/lib/shapes.scm",
        "(load \"tools.scm\") (define (area side) (twice (* side side)))",
    ),
    (
        "app/lib/tools.scm",
        "(define-syntax twice (syntax-rules () ((_ x) (* 2 x)))) (define (last items) 'own)",
    ),
];

#[test]
fn a_file_is_found_beside_the_one_that_loads_it() {
    Desk::new(&FILES)
        .run(&["app/main.scm"])
        .prints("(18 8 own)");
}

#[test]
fn the_current_folder_comes_first() {
    let desk = Desk::new(&FILES);
    desk.write("tools.scm", "(define (twice x) x)");
    desk.run(&["app/main.scm"]).prints("(9 4 2)");
}

#[test]
fn a_build_takes_in_literal_loads_and_needs_no_compiler() {
    let desk = Desk::new(&FILES);
    desk.run(&["build", "app/main.scm", "-o", "main.wasm"])
        .prints("");
    std::fs::remove_dir_all(desk.path("app")).unwrap();
    desk.run(&["main.wasm"]).prints("(18 8 own)");
    let module = std::fs::read(desk.path("main.wasm")).unwrap();
    let module = wasmtime::Module::new(&wasmtime::Engine::default(), module).unwrap();
    assert!(
        module
            .imports()
            .all(|import| import.module() == "wasi_snapshot_preview1")
    );
}

#[test]
fn a_build_leaves_a_missing_file_for_the_run() {
    let desk = Desk::new(&[("main.scm", "(load \"later.scm\") (write (twice 4))")]);
    desk.run(&["build", "main.scm", "-o", "main.wasm"])
        .ends(0, &["needs the compiler"]);
    desk.run(&["main.wasm"]).ends(70, &["load", "later.scm"]);
    desk.write("later.scm", FILES[2].1);
    desk.run(&["main.wasm"]).prints("8");
}

#[test]
fn a_file_that_loads_itself_builds_and_runs() {
    let desk = Desk::new(&[
        ("main.scm", "(define n 0) (load \"again.scm\")"),
        (
            "again.scm",
            "(set! n (+ n 1)) (when (= n 3) (display n) (exit)) (load \"again.scm\")",
        ),
    ]);
    desk.run(&["build", "main.scm", "-o", "main.wasm"])
        .ends(0, &["needs the compiler"]);
    desk.run(&["main.wasm"]).prints("3");
}

#[test]
fn a_live_script_has_its_main_called() {
    let source =
        "#!/usr/bin/env schwa\n(eval '(define status 3))\n(define (main arguments) status)";
    Desk::new(&[("main.scm", source)])
        .run(&["main.scm"])
        .ends(3, &[]);
}

#[test]
fn a_script_may_load_its_main_and_the_macros_of_its_procedures() {
    let desk = Desk::new(&[
        (
            "main.scm",
            "#!/usr/bin/env schwa\n(define (status) (twice 2))\n(load \"rest\")",
        ),
        (
            "rest.scm",
            &format!("{} (define (main arguments) (status))", FILES[2].1),
        ),
    ]);
    desk.run(&["main.scm"]).ends(4, &[]);
}

#[test]
fn a_load_that_fails_leaves_the_search_as_it_was() {
    let desk = Desk::new(&[
        (
            "app/main.scm",
            "(begin (guard (e (#t 0)) (load \"sub/bad\")) (load \"which\"))",
        ),
        ("app/sub/bad.scm", "(car 0)"),
        ("app/sub/which.scm", "(display 'inner)"),
        ("app/which.scm", "(display 'outer)"),
    ]);
    desk.run(&["app/main.scm"]).prints("outer");
}
