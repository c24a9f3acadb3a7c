//! Times start-up, the REPL's answers and many small evaluations.

use std::io::{BufReader, Bytes, Read, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, ChildStdin, ChildStdout, Command, Stdio};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};

const EVALUATIONS: u32 = 20_000;

/// What each loop evaluates, given its counter `i`.
const FORMS: [(&str, &str); 4] = [
    ("arithmetic", "`(+ ,i 1)"),
    (
        "a procedure, called",
        "`((lambda (x) (let ((y (* x 2))) (list y ,i \"text\"))) 3)",
    ),
    ("a procedure as operator", "(list + i 1)"),
    (
        "a new definition",
        "`(define (,(string->symbol (format \"f~a\" i)) x) (+ x ,i))",
    ),
];

/// The first argument, or else this checkout's command, newly built.
pub fn command_to_time(args: &[String]) -> Result<PathBuf> {
    if let Some(given) = args.first() {
        return Ok(given.into());
    }
    crate::process::run(
        Command::new("cargo")
            .args(["build", "--release", "--quiet"])
            .current_dir(crate::root()),
    )?;
    Ok(crate::root().join("target/release/schwa"))
}

pub fn run(args: &[String]) -> Result<()> {
    let schwa = &*command_to_time(args)?;
    for (label, options) in [("uncached", "--no-cache"), ("cached", "")] {
        let hello = median(15, || {
            let mut command = Command::new(schwa);
            command
                .args(options.split_whitespace())
                .args(["-e", "(display \"hello\") (exit)"]);
            crate::process::run(command.stdout(Stdio::null()))
        })?;
        println!("{:<44}{hello:>10.1?}", format!("hello, {label}"));
        time_repl(schwa, label, options)?;
    }
    FORMS
        .iter()
        .try_for_each(|(label, form)| time_evaluations(schwa, label, form))
}

fn median(runs: usize, mut work: impl FnMut() -> Result<()>) -> Result<Duration> {
    let timed = |_| {
        let start = Instant::now();
        work().map(|()| start.elapsed())
    };
    let mut times = (0..runs).map(timed).collect::<Result<Vec<_>>>()?;
    times.sort();
    Ok(times[runs / 2])
}

fn time_repl(schwa: &Path, label: &str, options: &str) -> Result<()> {
    // Fills the cache, if one is used.
    crate::process::run(
        Command::new(schwa)
            .args(options.split_whitespace())
            .stdin(Stdio::null()),
    )?;
    let start = Instant::now();
    let mut terminal = Terminal::open(schwa, options)?;
    terminal.enter("")?;
    println!(
        "{:<44}{:>10.1?}",
        format!("first prompt, {label}"),
        start.elapsed()
    );
    terminal.enter("(+ 1 2)\r")?;
    println!(
        "{:<44}{:>10.1?}",
        format!("first answer, from the start, {label}"),
        start.elapsed()
    );
    for entry in [
        "(define (f n) (if (< n 2) 1 (* n (f (- n 1)))))",
        "(map f '(1 2 3))",
    ] {
        let time = median(21, || terminal.enter(&format!("{entry}\r")))?;
        println!("  {entry:<42.40}{time:>10.1?}");
    }
    terminal.close()
}

/// The REPL on a pseudo-terminal, which util-linux's `script` provides.
struct Terminal {
    child: Child,
    keyboard: ChildStdin,
    screen: Bytes<BufReader<ChildStdout>>,
}

impl Terminal {
    fn open(schwa: &Path, options: &str) -> Result<Terminal> {
        let mut child = Command::new("script")
            .args(["-qfc", &format!("\"$SCHWA\" {options}"), "/dev/null"])
            .env("SCHWA", schwa)
            .env("TERM", "xterm")
            .env("XDG_STATE_HOME", crate::root().join("target"))
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()?;
        Ok(Terminal {
            keyboard: child.stdin.take().context("no input")?,
            screen: BufReader::new(child.stdout.take().context("no output")?).bytes(),
            child,
        })
    }

    /// Types the keys, and waits for the next prompt.
    fn enter(&mut self, keys: &str) -> Result<()> {
        self.keyboard.write_all(keys.as_bytes())?;
        // The editor switches bracketed paste on when it shows a prompt.
        let mut shown = Vec::new();
        while !shown.ends_with(b"\x1b[?2004h") {
            shown.push(self.screen.next().context("the REPL ended")??);
        }
        let shown = String::from_utf8_lossy(&shown);
        ensure!(!shown.contains("error"), "{shown}");
        Ok(())
    }

    fn close(mut self) -> Result<()> {
        self.keyboard.write_all(b"\x04")?;
        drop(self.keyboard);
        Ok(self.child.wait().map(drop)?)
    }
}

fn time_evaluations(schwa: &Path, label: &str, form: &str) -> Result<()> {
    let program = format!(
        "(do ((i 0 (+ i 1))) ((= i {EVALUATIONS})) (eval {form} (interaction-environment)))
         (with-input-from-file \"/proc/self/status\"
           (lambda () (let find () (if (eq? (read) 'VmHWM:) (quotient (read) 1024) (begin (read-line) (find))))))"
    );
    let start = Instant::now();
    let output = Command::new(schwa)
        .args(["-e", &program])
        .stderr(Stdio::inherit())
        .output()?;
    ensure!(output.status.success(), "evaluating {label} failed");
    let megabytes = String::from_utf8_lossy(&output.stdout);
    println!(
        "{:<44}{:>10.1?}{:>6} MB",
        format!("{EVALUATIONS} evals of {label}"),
        start.elapsed(),
        megabytes.trim()
    );
    Ok(())
}
