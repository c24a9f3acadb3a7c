//! Signals and the timeout end a run whatever it is doing, and its buffered output is written.

use std::os::unix::process::ExitStatusExt;
use std::process::Command;

use nix::sys::signal::Signal;

use crate::support::{Desk, PATIENCE, Running, full_pipe, wait_until};

const SPIN: &str = "(let spin () (spin))";
const FLOOD: &str = "(let flood () (display \"more\") (flood))";

const ENDLESS: [&str; 7] = [
    SPIN,
    "(let churn ((x '())) (churn (list (length x))))",
    "(expt 7 1000000000)",
    "(read-line)",
    "(open-input-file \"fifo\")",
    "(open-output-file \"fifo\")",
    "(eval '(include \"fifo\") (interaction-environment))",
];

/// Leaves 1 in the buffer of `out` and 2 in that of standard output, and makes the file `ready`.
fn buffering_then(endless: &str) -> String {
    format!(
        "(let ((port (open-output-file \"out\"))) (write 1 port) (display 2) (open-output-file \"ready\") {endless})"
    )
}

fn desk_with(program: &str) -> Desk {
    let desk = Desk::new(&[("a.scm", program)]);
    desk.make_fifo("fifo");
    desk
}

fn start_until_ready(desk: &Desk, command: &mut Command) -> Running {
    let child = Running::start(command);
    wait_until(|| desk.path("ready").exists());
    child
}

#[track_caller]
fn assert_saved(desk: &Desk) {
    assert_eq!(
        [desk.read("out"), desk.read("stdout")],
        ["1", "2"],
        "{}",
        desk.read("a.scm")
    );
}

/// Runs `a.scm` with a longer timeout each time, until it gets as far as `ready`.
fn time_out(desk: &Desk, prepare: impl Fn(&mut Command)) {
    let mut seconds = 1;
    while !desk.path("ready").exists() {
        assert!(seconds < PATIENCE.as_secs());
        let mut command = desk.recorded(&["--timeout", &seconds.to_string(), "a.scm"]);
        prepare(&mut command);
        assert_eq!(Running::start(&mut command).wait().code(), Some(70));
        seconds *= 2;
    }
}

#[test]
fn a_signal_ends_anything_and_output_survives() {
    let in_macro = format!("(define-macro (m) {}) (m)", buffering_then(SPIN));
    for program in ENDLESS.map(buffering_then).into_iter().chain([in_macro]) {
        let desk = desk_with(&program);
        let mut child = start_until_ready(&desk, &mut desk.recorded(&["a.scm"]));
        child.signal(Signal::SIGINT);
        assert_eq!(child.wait().signal(), Some(libc::SIGINT));
        assert_saved(&desk);
    }
}

#[test]
fn every_ending_signal_does_so_for_a_built_module() {
    use Signal::{SIGALRM, SIGHUP, SIGQUIT, SIGTERM, SIGUSR1, SIGUSR2, SIGVTALRM, SIGXCPU};
    let desk = desk_with(&buffering_then(SPIN));
    desk.run(&["build", "a.scm"]).prints("");
    for signal in [
        SIGHUP, SIGQUIT, SIGTERM, SIGALRM, SIGVTALRM, SIGXCPU, SIGUSR1, SIGUSR2,
    ] {
        let script = "ulimit -c 0; exec \"$0\" a.wasm > stdout";
        let mut command = desk.program("sh");
        command.args(["-c", script, env!("CARGO_BIN_EXE_schwa")]);
        let mut child = start_until_ready(&desk, &mut command);
        child.signal(signal);
        assert_eq!(child.wait().signal(), Some(signal as i32));
        assert_saved(&desk);
        std::fs::remove_file(desk.path("ready")).unwrap();
    }
}

#[test]
fn output_survives_the_end_of_a_repl() {
    let desk = desk_with("");
    let mut child = Running::start(&mut desk.recorded(&[]));
    child.send(&(buffering_then(SPIN) + "\n"));
    wait_until(|| desk.path("ready").exists());
    child.signal(Signal::SIGTERM);
    assert_eq!(child.wait().signal(), Some(libc::SIGTERM));
    assert_saved(&desk);
}

#[test]
fn a_signal_amid_output_neither_repeats_nor_skips_any() {
    let desk = desk_with("(let count ((n 0)) (write n) (newline) (count (+ n 1)))");
    let mut child = Running::start(&mut desk.recorded(&["a.scm"]));
    wait_until(|| desk.path("stdout").metadata().unwrap().len() > 0);
    child.signal(Signal::SIGTERM);
    assert_eq!(child.wait().signal(), Some(libc::SIGTERM));
    let text = desk.read("stdout");
    let (whole_lines, _) = text.rsplit_once('\n').unwrap();
    assert!(
        whole_lines
            .lines()
            .zip(0..)
            .all(|(line, n)| line.parse() == Ok(n))
    );
}

#[test]
fn an_ignored_signal_stays_ignored() {
    let desk = desk_with(&buffering_then(SPIN));
    let mut command = desk.program("sh");
    command.args([
        "-c",
        "trap '' HUP; exec \"$0\" a.scm > stdout",
        env!("CARGO_BIN_EXE_schwa"),
    ]);
    let mut child = start_until_ready(&desk, &mut command);
    child.signal(Signal::SIGHUP);
    child.signal(Signal::SIGTERM);
    assert_eq!(child.wait().signal(), Some(libc::SIGTERM));
}

#[test]
fn the_timeout_ends_anything_and_output_survives() {
    for endless in ENDLESS {
        let desk = desk_with(&buffering_then(endless));
        time_out(&desk, |_| {});
        assert!(desk.read("stderr").contains("time limit"));
        assert_saved(&desk);
    }
}

#[test]
fn the_timeout_covers_reading_the_source() {
    let desk = desk_with("(include \"fifo\")");
    for file in ["fifo", "-", "a.scm"] {
        let mut child = Running::start(&mut desk.recorded(&["check", "--timeout", "0.2", file]));
        assert_eq!(child.wait().code(), Some(70));
        assert!(desk.read("stderr").contains("time limit"));
    }
}

#[test]
fn a_stalled_reader_delays_neither_the_end_nor_other_files() {
    let (_reader, writer) = full_pipe();
    let stall = |command: &mut Command| {
        command.stdout(writer.try_clone().unwrap());
        command.stderr(writer.try_clone().unwrap());
    };
    for endless in [SPIN, FLOOD, "(car 0)"] {
        let desk = desk_with(&buffering_then(endless));
        time_out(&desk, stall);
        assert_eq!(desk.read("out"), "1");

        let desk = desk_with(&buffering_then(endless));
        let mut command = desk.command(&["a.scm"]);
        stall(&mut command);
        let mut child = start_until_ready(&desk, &mut command);
        child.signal(Signal::SIGTERM);
        assert_eq!(child.wait().signal(), Some(libc::SIGTERM));
        assert_eq!(desk.read("out"), "1");
    }
}
