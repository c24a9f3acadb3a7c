//! The ways to run generated programs.

use std::fs;
use std::path::Path;
use std::process::{Command, Output};

use crate::generate::Node;

const IMPORT: &str =
    "(import (scheme base) (scheme case-lambda) (scheme inexact) (scheme write) (srfi 151))\n";
const CHEZ_IMPORT: &str = concat!(
    include_str!("../../bench/peers/chez.scm"),
    "(define (arithmetic-shift i count) (ash i count))\n"
);
const NODE_SCRIPT: &str = "
    const wasi = new (require('node:wasi').WASI)({ version: 'preview1', returnOnExit: true });
    const code = new WebAssembly.Module(require('node:fs').readFileSync('programs.wasm'));
    process.exitCode = wasi.start(new WebAssembly.Instance(code, wasi.getImportObject()));";

#[derive(Clone, Copy, Debug)]
pub enum Engine {
    Unoptimized,
    Optimized,
    Stress,
    V8,
    Chez,
}

impl Engine {
    /// A line for each program. If the run fails, what it printed and then why.
    pub fn run(self, programs: &[Node], folder: &Path) -> Vec<String> {
        let import = if matches!(self, Engine::Chez) {
            CHEZ_IMPORT
        } else {
            IMPORT
        };
        let body: String = programs.iter().map(Node::to_string).collect();
        fs::write(
            folder.join("programs.scm"),
            [import, include_str!("prelude.scm"), &body].concat(),
        )
        .unwrap();
        let output = |program: &str, words: &[&str]| -> Output {
            let result = Command::new(program)
                .args(words)
                .current_dir(folder)
                .output();
            result.unwrap_or_else(|error| panic!("cannot start `{program}`: {error}"))
        };
        let schwa = |words: &[&str]| {
            output(
                env!("CARGO_BIN_EXE_schwa"),
                &[words, &["programs.scm"]].concat(),
            )
        };
        let run = |flag| schwa(&["run", flag, "--no-cache", "--timeout", "120"]);
        let outcome = match self {
            Engine::Unoptimized => run("-O0"),
            Engine::Optimized => run("-O1"),
            Engine::Stress => run("--gc-stress"),
            Engine::V8 => match schwa(&["build", "-o", "programs.wasm"]) {
                built if built.status.success() => {
                    output("node", &["--no-warnings", "-e", NODE_SCRIPT])
                }
                refused => refused,
            },
            Engine::Chez => output(
                "scheme",
                &["--optimize-level", "2", "--program", "programs.scm"],
            ),
        };
        let mut lines: Vec<_> = String::from_utf8_lossy(&outcome.stdout)
            .lines()
            .map(String::from)
            .collect();
        if !outcome.status.success() {
            lines.push(format!(
                "{}: {:.2000}",
                outcome.status,
                String::from_utf8_lossy(&outcome.stderr)
            ));
        }
        lines
    }
}
