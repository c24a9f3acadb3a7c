//! Runs every whole-program test at -O0, at -O1, under collector stress and through `load`.
//!
//! A file in `tests/cases` holds several programs, each under a heading. A file in
//! `tests/programs` is one program that ends by calling `check-report`.
//!
//! ```text
//! ;;; name of the case
//! (display (+ 1 2))
//! ;;> 3                  a line of the expected standard output
//! ;;! 70 car pair        the exit status, then words that standard error must hold
//! ;;@ --max-heap 64M     options for the command
//! ;;- stress: reason     leave it out under collector stress
//! ;;- load: reason       do not run it through `load`
//! ;;- browser: reason    leave it out in the browser (`tests/browser/programs.test.mjs`)
//! ```

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode, Stdio};
use std::sync::{Arc, LazyLock};
use std::time::{Duration, Instant};

use libtest_mimic::{Arguments, Failed, Trial};
use wasmtime::{Config, Engine, Module, WasmFeatures};

/// Only there to end a program that hangs.
const PATIENCE: Duration = Duration::from_secs(300);
const CRASH_WORDS: [&str; 3] = ["panicked", "wasm trap", "wasm backtrace"];
const NOT_COMPILED: i32 = 65;

struct Mode {
    name: &'static str,
    flags: &'static [&'static str],
    /// If the program is to be loaded, after how many calls a procedure of it is compiled.
    loads: Option<&'static str>,
}

#[rustfmt::skip]
const MODES: [Mode; 4] = [
    Mode { name: "O0", flags: &["-O0"], loads: None },
    Mode { name: "O1", flags: &["-O1"], loads: None },
    Mode { name: "stress", flags: &["-O1", "--gc-stress"], loads: None },
    Mode { name: "load", flags: &[], loads: Some("200") },
];

enum Source {
    /// A case's text, which runs as `case.scm`.
    Text(String),
    File(PathBuf),
}

struct Program {
    name: String,
    source: Source,
    /// `None` when a report from `(check)` is expected.
    output: Option<String>,
    status: i32,
    error_words: Vec<String>,
    options: Vec<String>,
    /// The modes that leave it out.
    skips: Vec<String>,
}

struct Outcome {
    status: Option<i32>,
    stdout: String,
    stderr: String,
}

fn tests_folder() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests")
}

fn marked<'a>(text: &'a str, mark: &str) -> Vec<&'a str> {
    let rests = text
        .lines()
        .filter_map(|line| line.strip_prefix(";;")?.strip_prefix(mark));
    rests
        .map(|rest| rest.strip_prefix(' ').unwrap_or(rest))
        .collect()
}

fn marked_words(text: &str, mark: &str) -> Vec<String> {
    marked(text, mark)
        .iter()
        .flat_map(|line| line.split_whitespace())
        .map(String::from)
        .collect()
}

impl Program {
    fn new(name: String, text: &str, source: Source) -> Program {
        let mut error_words = marked_words(text, "!");
        let status = match error_words.is_empty() {
            true => 0,
            false => error_words
                .remove(0)
                .parse()
                .unwrap_or_else(|_| panic!("{name}: `;;!` needs a status")),
        };
        // `load` reports a mistake in the source as an error of the program that calls it.
        let mut skips = Vec::from_iter((status == NOT_COMPILED).then(|| "load".to_owned()));
        for line in marked(text, "- ") {
            match line.split_once(": ") {
                Some((mode @ ("stress" | "load" | "browser"), _reason)) => {
                    skips.push(mode.to_owned())
                }
                _ => panic!("{name}: expected `;;- MODE: REASON`, for stress, load or browser"),
            }
        }
        let lines = marked(text, ">");
        let reports = matches!(source, Source::File(_)) && lines.is_empty();
        let output = (!reports).then(|| lines.join("\n"));
        Program {
            name,
            source,
            output,
            status,
            error_words,
            options: marked_words(text, "@"),
            skips,
        }
    }

    /// The options that change how the source is read, which `build` needs too.
    fn source_options(&self) -> Vec<&str> {
        let follows_include = |index: usize| index > 0 && self.options[index - 1] == "-I";
        let options = self.options.iter().map(String::as_str).enumerate();
        let kept = options.filter(|&(index, word)| {
            matches!(word, "-I" | "--fold-case") || follows_include(index)
        });
        kept.map(|(_, word)| word).collect()
    }

    fn test(&self, mode: &Mode) -> Result<(), Failed> {
        let scratch = tempfile::tempdir()?;
        let folder = scratch.path();
        let path = match &self.source {
            Source::File(path) => path.as_path(),
            Source::Text(text) => {
                fs::write(folder.join("case.scm"), text)?;
                Path::new("case.scm")
            }
        };
        let schwa = |verb: &str| {
            let mut command = Command::new(env!("CARGO_BIN_EXE_schwa"));
            command.env("SCHWA_VERIFY", "1");
            command
                .current_dir(folder)
                .arg(verb)
                .args(mode.flags)
                .arg("-I")
                .arg(tests_folder().join("lib"));
            command
        };
        if let Some(calls) = mode.loads {
            fs::write(folder.join("loader.scm"), format!("(load {path:?})"))?;
            let mut command = schwa("run");
            command.env("SCHWA_PROMOTE_AFTER", calls);
            // All of these runs start from the same module.
            command.env("XDG_CACHE_HOME", env!("CARGO_TARGET_TMPDIR"));
            command.arg("-I").arg(folder.join(path).with_file_name(""));
            return self.judge(&run(command.args(&self.options).arg("loader.scm"))?);
        }
        self.judge(&run(schwa("run")
            .arg("--no-cache")
            .args(&self.options)
            .arg(path))?)?;
        // A stressed module is not for other engines.
        if mode.name == "stress" {
            return Ok(());
        }

        let built = run(schwa("build")
            .args(self.source_options())
            .arg(path)
            .args(["-o", "built.wasm"]))?;
        match built.status {
            Some(0) => validate(&fs::read(folder.join("built.wasm"))?),
            // The run has shown that this is the expected refusal.
            status if status == Some(self.status) => Ok(()),
            _ => Err(format!("it runs, but does not build:\n{}", built.stderr).into()),
        }
    }

    fn judge(
        &self,
        Outcome {
            status,
            stdout,
            stderr,
        }: &Outcome,
    ) -> Result<(), Failed> {
        let printed = stdout.trim_end_matches('\n');
        let printed_well = match &self.output {
            Some(output) => printed == output,
            None => printed.ends_with(" passed, 0 failed"),
        };
        let fault = if *status != Some(self.status) {
            format!("expected exit status {}, not {status:?}", self.status)
        } else if !printed_well {
            format!(
                "expected this output:\n{}",
                self.output.as_deref().unwrap_or("N passed, 0 failed")
            )
        } else if let Some(word) = self.error_words.iter().find(|word| !stderr.contains(*word)) {
            format!("expected `{word}` in standard error")
        } else if let Some(word) = CRASH_WORDS.iter().find(|word| stderr.contains(*word)) {
            format!("standard error says `{word}`")
        } else {
            return Ok(());
        };
        Err(format!("{fault}\n--- stdout\n{stdout:.4000}\n--- stderr\n{stderr:.4000}").into())
    }
}

/// Output goes to files, so that a program never waits on a full pipe.
fn run(command: &mut Command) -> Result<Outcome, Failed> {
    let folder = tempfile::tempdir()?;
    let (stdout, stderr) = (folder.path().join("stdout"), folder.path().join("stderr"));
    command
        .stdin(Stdio::null())
        .stdout(File::create(&stdout)?)
        .stderr(File::create(&stderr)?);
    let mut child = command.spawn()?;
    let start = Instant::now();
    let status = loop {
        if let Some(status) = child.try_wait()? {
            break status.code();
        }
        if start.elapsed() > PATIENCE {
            child.kill()?;
            child.wait()?;
            return Err(format!("no answer in {PATIENCE:?}").into());
        }
        std::thread::sleep(Duration::from_millis(5));
    };
    let text = |path| fs::read(path).map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
    Ok(Outcome {
        status,
        stdout: text(stdout)?,
        stderr: text(stderr)?,
    })
}

/// A module may need Wasm 2.0 and tail calls, and nothing else.
fn validate(wasm: &[u8]) -> Result<(), Failed> {
    static ENGINE: LazyLock<Engine> = LazyLock::new(|| {
        let mut config = Config::new();
        config.wasm_features(!(WasmFeatures::WASM2 | WasmFeatures::TAIL_CALL), false);
        Engine::new(&config).expect("the engine supports Wasm 2.0 and tail calls")
    });
    Module::validate(&ENGINE, wasm)
        .map_err(|error| format!("the module is not valid: {error:#}").into())
}

fn files_under(folder: &Path, extension: &str) -> Vec<PathBuf> {
    let entries =
        fs::read_dir(folder).unwrap_or_else(|error| panic!("{}: {error}", folder.display()));
    let mut files = Vec::new();
    for path in entries.map(|entry| entry.expect("a readable folder").path()) {
        if path.is_dir() {
            files.extend(files_under(&path, extension));
        } else if path.extension().is_some_and(|found| found == extension) {
            files.push(path);
        }
    }
    files.sort();
    files
}

fn programs() -> Vec<Program> {
    let read = |path: &Path| {
        let name = path
            .strip_prefix(tests_folder())
            .expect("found there")
            .with_extension("");
        let text =
            fs::read_to_string(path).unwrap_or_else(|error| panic!("{}: {error}", path.display()));
        (name.display().to_string(), text)
    };
    let is_expectation = |line: &&str| {
        [";;>", ";;!", ";;@"]
            .iter()
            .any(|mark| line.starts_with(mark))
    };
    let mut programs = Vec::new();
    for path in files_under(&tests_folder().join("cases"), "cases") {
        let (file, text) = read(&path);
        for case in format!("\n{text}").split("\n;;; ").skip(1) {
            let (name, text) = case.split_once('\n').unwrap_or((case, ""));
            let source = text
                .lines()
                .filter(|line| !is_expectation(line))
                .flat_map(|line| [line, "\n"]);
            programs.push(Program::new(
                format!("{file}: {name}"),
                text,
                Source::Text(source.collect()),
            ));
        }
    }
    for path in files_under(&tests_folder().join("programs"), "scm") {
        let (name, text) = read(&path);
        programs.push(Program::new(name, &text, Source::File(path)));
    }
    programs
}

fn main() -> ExitCode {
    let mut trials = Vec::new();
    for program in programs().into_iter().map(Arc::new) {
        for mode in &MODES {
            let program = Arc::clone(&program);
            let left_out = program.skips.iter().any(|name| name == mode.name);
            let name = format!("{} [{}]", program.name, mode.name);
            trials.push(Trial::test(name, move || program.test(mode)).with_ignored_flag(left_out));
        }
    }
    libtest_mimic::run(&Arguments::from_args(), trials).exit_code()
}
