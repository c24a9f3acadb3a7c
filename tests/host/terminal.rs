//! The REPL and colours, through a pseudo-terminal.

use std::fs::File;
use std::io::{Read, Write};
use std::os::fd::FromRawFd;
use std::os::unix::process::CommandExt;
use std::process::{Child, Command};
use std::ptr::null_mut;
use std::sync::mpsc::{self, Receiver};

use crate::support::{Desk, PATIENCE};

/// The editor switches bracketed paste on once it has the terminal.
const READY: &str = "\x1b[?2004h";

struct Terminal {
    keyboard: File,
    screen: Receiver<Vec<u8>>,
    unread: String,
    child: Child,
}

impl Terminal {
    fn start(mut command: Command) -> Terminal {
        let (mut master, mut slave) = (0, 0);
        // SAFETY: `openpty` fills in two new descriptors, which the files then own.
        let (keyboard, device) = unsafe {
            assert_eq!(
                libc::openpty(&mut master, &mut slave, null_mut(), null_mut(), null_mut()),
                0
            );
            (File::from_raw_fd(master), File::from_raw_fd(slave))
        };
        // Copies close on exec, so other tests' children do not hold the terminal open.
        let copy = |file: &File| file.try_clone().unwrap();
        let (keyboard, mut output) = (copy(&keyboard), copy(&keyboard));
        command
            .env("TERM", "xterm")
            .stdin(copy(&device))
            .stdout(copy(&device))
            .stderr(copy(&device));
        // SAFETY: both calls are safe after a fork. They make Ctrl-C reach the child as a signal.
        unsafe {
            command.pre_exec(|| {
                libc::setsid();
                libc::ioctl(0, libc::TIOCSCTTY as _, 0);
                Ok(())
            });
        }
        let (sender, screen) = mpsc::channel();
        std::thread::spawn(move || {
            let mut buffer = [0; 4096];
            while let Ok(count @ 1..) = output.read(&mut buffer) {
                _ = sender.send(buffer[..count].to_vec());
            }
        });
        Terminal {
            keyboard,
            screen,
            unread: String::new(),
            child: command.spawn().unwrap(),
        }
    }

    fn repl(desk: &Desk) -> Terminal {
        let mut terminal = Terminal::start(desk.command(&[]));
        terminal.expect(READY);
        terminal
    }

    fn press(&mut self, keys: &str) -> &mut Terminal {
        self.keyboard.write_all(keys.as_bytes()).unwrap();
        self
    }

    /// Gives all that was shown up to `text`.
    #[track_caller]
    fn expect(&mut self, text: &str) -> String {
        loop {
            if let Some(index) = self.unread.find(text) {
                return self.unread.drain(..index + text.len()).collect();
            }
            match self.screen.recv_timeout(PATIENCE) {
                Ok(bytes) => self.unread += &String::from_utf8_lossy(&bytes),
                Err(_) => panic!("wanted {text:?}, saw {:?}", self.unread),
            }
        }
    }

    /// Types keys that finish an entry, and asserts what is shown before the next prompt.
    #[track_caller]
    fn answers(&mut self, keys: &str, answer: &str) {
        let shown = self.press(keys).expect(READY);
        assert!(shown.contains(answer), "wanted {answer:?}, saw {shown:?}");
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        _ = self.child.kill();
        _ = self.child.wait();
    }
}

#[test]
fn edits_completes_and_matches_brackets() {
    let desk = Desk::new(&[]);
    let mut terminal = Terminal::repl(&desk);
    terminal.answers("(define (quadruple x)\r(* 4 x))\r", "");
    terminal.answers("(quadr\t 111)\r", "444\r\n");
    terminal.answers("(string-upc\t \"abc\")\r", "\"ABC\"\r\n");
    terminal.press("(+ 500 55)").expect("\x1b[1;34m(");
    terminal.answers("\r", "555\r\n");
    terminal.answers("(display (* 11 11))\r", "121\r\n");
    terminal.answers("(car 5)\r", "error");
    terminal.press("\x04");
    assert!(terminal.child.wait().unwrap().success());
}

#[test]
fn an_error_does_not_run_on_after_an_unfinished_line() {
    let desk = Desk::new(&[(
        "open.scm",
        r#"(display "a") (car (read (open-input-string "5")))"#,
    )]);
    Terminal::start(desk.command(&["run", "open.scm"])).expect("a\r\nerror: car");
}

#[test]
fn history_outlives_the_process() {
    let desk = Desk::new(&[]);
    Terminal::repl(&desk).answers("(* 12\r12)\r", "144\r\n");
    Terminal::repl(&desk).answers("\x1b[A\r", "144\r\n");
}

#[test]
fn control_c_stops_a_computation_and_keeps_the_definitions() {
    let desk = Desk::new(&[]);
    desk.make_fifo("fifo");
    let mut terminal = Terminal::repl(&desk);
    terminal.answers("(define kept 4321)\r", "");
    terminal.answers(
        "(define-macro (stuck) (display (* 7 111)) (newline) (let spin () (spin)))\r",
        "",
    );
    terminal.answers("(dropped line\x03", "");
    for endless in [
        "(let spin () (spin))",
        "(read-line)",
        "(open-output-file \"fifo\")",
        "(eval '(let spin () (spin)))",
        "(expt 7 200000000)",
    ] {
        terminal
            .press(&format!(
                "(begin (display (* 7 111)) (newline) {endless})\r"
            ))
            .expect("777");
        terminal.answers("\x03", "interrupted");
        terminal.answers("(+ kept 1)\r", "4322\r\n");
    }
    terminal.press("(stuck)\r").expect("777");
    terminal.answers("\x03", "interrupted");
    terminal.answers("(+ kept 2)\r", "4323\r\n");
}

#[test]
fn colour_follows_the_terminal_and_no_color() {
    let desk = Desk::new(&[]);
    assert!(
        Terminal::start(desk.command(&["-e", "(if)"]))
            .expect("-e:1")
            .contains('\x1b')
    );
    let mut plain = desk.command(&["-e", "(if)"]);
    plain.env("NO_COLOR", "1");
    assert!(!Terminal::start(plain).expect("-e:1").contains('\x1b'));
}
