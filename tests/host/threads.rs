//! What threads do about the world outside.

use std::process::Stdio;

use crate::support::{Desk, Running, read_to_end, wait_until};

#[test]
fn a_thread_that_waits_for_input_lets_the_others_run() {
    let program = "(import (srfi 18))
        (thread-start! (make-thread (lambda () (close-port (open-output-file \"ran\")))))
        (display (read-line))";
    let desk = Desk::new(&[("a.scm", program)]);
    let mut command = desk.command(&["a.scm"]);
    let mut running = Running::start(command.stdin(Stdio::piped()).stdout(Stdio::piped()));
    wait_until(|| desk.path("ran").exists());
    running.send("line\n");
    assert!(running.wait().success());
    assert_eq!(read_to_end(running.0.stdout.take().unwrap()), "line");
}

#[test]
fn a_sleep_ends_at_the_time_limit() {
    let desk = Desk::new(&[("a.scm", "(import (srfi 18)) (thread-sleep! +inf.0)")]);
    desk.run(&["--timeout", "0.5", "a.scm"])
        .ends(70, &["time limit"]);
}
