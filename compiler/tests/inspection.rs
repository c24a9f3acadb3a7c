//! `Session::inspect`, which the playground's stages come from.

use std::rc::Rc;

use schwa_compiler::session::{Compiled, NoPlatform, Options, Session};

const FIB: &str = "(define (fib n) (if (< n 2) n (+ (fib (- n 1)) (fib (- n 2)))))";

fn session() -> Session {
    let options = Options {
        dumps: true,
        ..Options::default()
    };
    Session::new(options, Rc::new(NoPlatform))
}

fn built_and_inspected(source: &str) -> [Compiled; 2] {
    [Session::build, Session::inspect]
        .map(|compile| compile(&mut session(), "main.scm", source.as_bytes()).unwrap())
}

#[test]
fn a_procedure_that_nothing_calls_is_compiled() {
    for start in ["", "(import (scheme base))"] {
        let [built, inspected] = built_and_inspected(&format!("{start} {FIB}"));
        let built = built.dumps.unwrap();
        let inspected = inspected.dumps.unwrap();
        assert!(!built.flow.contains("fib"));
        assert!(inspected.flow.contains("fib"));
        assert_eq!(inspected.expanded, built.expanded);
    }
}

#[test]
fn a_program_that_uses_all_its_procedures_is_as_it_is_built() {
    let [built, inspected] = built_and_inspected(&format!("{FIB} (display (fib 20))"));
    assert!(built.wasm == inspected.wasm);
}
