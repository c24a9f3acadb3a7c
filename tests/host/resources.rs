//! The limits that `ulimit` sets.

use std::fs;

use crate::support::{Desk, Run};

fn limited(desk: &Desk, limit: &str, arguments: &str) -> Run {
    desk.shell(&format!("ulimit {limit}; exec \"$0\" {arguments}"))
}

#[test]
fn a_cap_on_file_size_is_an_ordinary_failure_to_write() {
    let desk = Desk::new(&[
        ("a.scm", "(write (read))"),
        ("a.wasm", "old"),
        (
            "big.scm",
            "(with-output-to-file \"big\" (lambda () (display (make-string 99999))))",
        ),
    ]);
    limited(&desk, "-f 8", "-e 1").prints("1\n");
    assert_eq!(
        fs::read_dir(desk.home().join(".cache/schwa"))
            .unwrap()
            .count(),
        0
    );
    limited(&desk, "-f 8", "build a.scm").ends(70, &["cannot write", "too large"]);
    assert_eq!(desk.read("a.wasm"), "old");
    assert_eq!(fs::read_dir(desk.path("")).unwrap().count(), 3);
    limited(&desk, "-f 8", "big.scm").ends(70, &["too large"]);
}

#[test]
#[cfg(target_os = "linux")]
fn a_cap_on_address_space_only_makes_the_heap_smaller() {
    let desk = Desk::new(&[]);
    for limit in ["-v 100000", "-v 200000"] {
        limited(&desk, limit, "-e 1").prints("1\n");
    }
    for limit in ["-v 400000", "-v 1500000"] {
        limited(
            &desk,
            limit,
            "-e '(define-macro (m) 1) (eval (m) (interaction-environment))'",
        )
        .prints("1\n");
        limited(
            &desk,
            limit,
            "-e '(map make-vector (make-list 1000000 1000))'",
        )
        .ends(70, &["memory"]);
    }
}

#[test]
#[cfg(target_os = "linux")]
fn too_little_address_space_is_a_plain_error() {
    let desk = Desk::new(&[("big.scm", &format!("'({})", "(1) ".repeat(2_000_000)))]);
    limited(&desk, "-v 50000", "-e 1").ends(70, &["out of memory", "ulimit -v"]);
    limited(&desk, "-v 100000", "-e \"(eval 1 (environment))\"").ends(70, &["out of memory"]);
    limited(&desk, "-v 100000", "big.scm").ends(70, &["out of memory"]);
}
