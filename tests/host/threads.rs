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

#[test]
fn loops_of_threads_waits_and_shifts_need_no_more_and_more_space() {
    let program = "(import (srfi 18) (schwa control))
        (define (spawn thunk) (thread-start! (make-thread thunk)))
        (define m (make-mutex))
        (define c (make-condition-variable))
        (define (relay n) (if (= n 0) (condition-variable-signal! c) (spawn (lambda () (relay (- n 1))))))
        (relay 200000)
        (mutex-unlock! m c)
        (spawn (lambda () (thread-sleep! 5000)))
        (spawn (lambda () (do () (#f) (condition-variable-signal! c) (thread-yield!))))
        (do ((i 0 (+ i 1))) ((= i 300000)) (mutex-unlock! m c 10000))
        (define never (make-condition-variable))
        (do ((i 0 (+ i 1))) ((= i 300000))
          (let ((waiter (spawn (lambda () (mutex-unlock! m never)))))
            (thread-yield!)
            (thread-terminate! waiter)))
        (write (reset (do ((i 0 (+ i (shift k (k 1))))) ((= i 300000) i))))";
    let desk = Desk::new(&[("a.scm", program)]);
    desk.run(&["--max-heap", "16M", "a.scm"]).prints("300000");
}

#[test]
fn a_deadlock_shows_what_ended_a_thread() {
    let program = "(import (srfi 18))
        (thread-start! (make-thread (lambda () (error \"no fuel\"))))
        (mutex-unlock! (make-mutex) (make-condition-variable))";
    let desk = Desk::new(&[("a.scm", program)]);
    desk.run(&["a.scm"]).ends(70, &["deadlock", "no fuel"]);
}
