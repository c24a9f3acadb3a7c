//! Compiles and runs several programs as one, which spreads the cost of starting each engine.

use std::collections::HashMap;
use std::fs::{self, File};
use std::path::Path;
use std::process::Command;
use std::sync::LazyLock;
use std::time::{Duration, Instant};
use std::{env, thread};

use crate::engine::{Build, Engine};
use crate::generate::Node;
use crate::plain;

static SCHWA: LazyLock<String> =
    LazyLock::new(|| env::var("SCHWA").unwrap_or(env!("CARGO_BIN_EXE_schwa").into()));
const IMPORT: &str = "(import (scheme base) (scheme case-lambda) (scheme char) (scheme inexact)
    (scheme write) (srfi 4) (srfi 151) (schwa arithmetic))\n";
const CHEZ_IMPORT: &str = concat!(
    include_str!("../../bench/peers/chez.scm"),
    include_str!("chez.scm")
);
const PRELUDE: &str = include_str!("prelude.scm");
const NODE_SCRIPT: &str = "
    const wasi = new (require('node:wasi').WASI)({ version: 'preview1', returnOnExit: true });
    const code = new WebAssembly.Module(require('node:fs').readFileSync(process.argv[1]));
    process.exitCode = wasi.start(new WebAssembly.Instance(code, wasi.getImportObject()));";

/// Both limits only catch runaways: a program compiles in milliseconds.
const COMPILE_LIMIT_PER_PROGRAM: Duration = Duration::from_millis(500);
const COMPILE_LIMIT: Duration = Duration::from_secs(10);
const RUN_LIMIT: Duration = Duration::from_secs(300);

/// What a command printed, and why it failed if it did.
struct Outcome {
    printed: String,
    failure: Option<String>,
}

pub struct Batch<'a> {
    programs: &'a [Node],
    folder: &'a Path,
    sizes: HashMap<Build, Result<u64, String>>,
    lines: HashMap<Engine, Vec<String>>,
}

impl<'a> Batch<'a> {
    pub fn new(programs: &'a [Node], folder: &'a Path) -> Self {
        Batch {
            programs,
            folder,
            sizes: HashMap::new(),
            lines: HashMap::new(),
        }
    }

    pub fn count(&self) -> usize {
        self.programs.len()
    }

    /// The size of the module, or why there is none.
    pub fn build(&mut self, build: Build) -> Result<u64, String> {
        if !self.sizes.contains_key(&build) {
            let module = module_name(build);
            let size = match self.compile(build, &["-o", &module]).failure {
                Some(failure) => Err(format!("the {build:?} build failed: {failure}")),
                None => Ok(fs::metadata(self.folder.join(module)).unwrap().len()),
            };
            self.sizes.insert(build, size);
        }
        self.sizes[&build].clone()
    }

    /// What `--emit` prints for the optimized build.
    pub fn emit(&self, kind: &str) -> String {
        let outcome = self.compile(Build::Optimized, &["--emit", kind]);
        assert_eq!(outcome.failure, None);
        outcome.printed
    }

    /// A line for each program. If the run fails, what it printed and then why.
    pub fn run(&mut self, engine: Engine) -> Vec<String> {
        if !self.lines.contains_key(&engine) {
            let lines = match self.start(engine) {
                Ok(Outcome { printed, failure }) => {
                    printed.lines().map(String::from).chain(failure).collect()
                }
                Err(failure) => vec![failure],
            };
            self.lines.insert(engine, lines);
        }
        self.lines[&engine].clone()
    }

    fn start(&mut self, engine: Engine) -> Result<Outcome, String> {
        let run = |batch: &Self, words: &[&str]| Ok(batch.execute(words, RUN_LIMIT));
        match engine {
            Engine::Chez => {
                self.write(CHEZ_IMPORT, &plain::spell_out(&self.text()));
                run(self, &["scheme", "--script", "programs.scm"])
            }
            Engine::Node(build) => {
                self.build(build)?;
                let module = module_name(build);
                // Nothing runs for long enough to repay V8's optimizing tier.
                let node = ["node", "--no-warnings", "--liftoff-only"];
                run(self, &[&node[..], &["-e", NODE_SCRIPT, &module]].concat())
            }
            Engine::Wasmtime(build) => {
                self.build(build)?;
                run(self, &[&SCHWA, "run", "--no-cache", &module_name(build)])
            }
            Engine::Loaded(calls) => {
                self.write(IMPORT, &self.text());
                let setting = format!("SCHWA_PROMOTE_AFTER={calls}");
                let load = r#"(load "programs.scm")"#;
                run(self, &["env", &setting, &SCHWA, "--no-cache", "-e", load])
            }
        }
    }

    fn text(&self) -> String {
        self.programs.iter().map(Node::to_string).collect()
    }

    fn write(&self, import: &str, text: &str) {
        let source = [import, PRELUDE, text].concat();
        fs::write(self.folder.join("programs.scm"), source).unwrap();
    }

    fn compile(&self, build: Build, options: &[&str]) -> Outcome {
        let text = match build {
            Build::Plain => plain::spell_out(&self.text()),
            _ => self.text(),
        };
        self.write(IMPORT, &text);
        let flag = match build {
            Build::Plain | Build::Unoptimized => "-O0",
            Build::Optimized => "-O1",
            Build::Stress => "--gc-stress",
        };
        let words = [&[SCHWA.as_str(), "build", flag], options, &["programs.scm"]].concat();
        let limit = COMPILE_LIMIT + COMPILE_LIMIT_PER_PROGRAM * self.programs.len() as u32;
        self.execute(&words, limit)
    }

    fn execute(&self, words: &[&str], limit: Duration) -> Outcome {
        let create = |name| File::create(self.folder.join(name)).unwrap();
        let read =
            |name| String::from_utf8_lossy(&fs::read(self.folder.join(name)).unwrap()).into_owned();
        let mut child = Command::new(words[0])
            .args(&words[1..])
            .env("SCHWA_VERIFY", "1")
            .current_dir(self.folder)
            .stdout(create("stdout"))
            .stderr(create("stderr"))
            .spawn()
            .unwrap_or_else(|error| panic!("cannot start `{}`: {error}", words[0]));
        let deadline = Instant::now() + limit;
        while child.try_wait().unwrap().is_none() && Instant::now() < deadline {
            thread::sleep(Duration::from_millis(2));
        }
        let failure = match child.try_wait().unwrap() {
            Some(status) if status.success() => None,
            Some(status) => Some(format!("{status}: {:.2000}", read("stderr"))),
            None => {
                child.kill().unwrap();
                Some(format!("not finished after {limit:?}"))
            }
        };
        child.wait().unwrap();
        Outcome {
            printed: read("stdout"),
            failure,
        }
    }
}

fn module_name(build: Build) -> String {
    format!("{build:?}.wasm")
}
