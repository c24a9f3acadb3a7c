//! Calls every exported procedure of every library with wrong types, counts and ranges. Each call
//! must give a value or a condition, never a trap or a hang. `tests/lib/misuse.sld` makes the calls.

use std::fmt::Write;
use std::fs;
use std::process::{Command, Output, Stdio};

use schwa_compiler::expand::{Expander, NoHost, Options, Purpose};
use schwa_compiler::ir::Tables;

/// These only export again what other libraries define.
const COLLECTIONS: [&str; 2] = ["(schwa prelude)", "(scheme r5rs)"];
const ENDS_THE_RUN: [&str; 2] = ["exit", "emergency-exit"];

fn is_variable(library: &str, name: &str) -> bool {
    let program = format!("(import {library}) |{name}|");
    let mut expander = Expander::new(Options::default());
    expander
        .expand_program(
            &mut Tables::default(),
            &mut NoHost,
            "probe.scm",
            program.as_bytes(),
            Purpose::Run,
        )
        .is_ok()
}

/// Options for the command, and the share of the calls to make: one in `stride`.
#[derive(Clone, Copy)]
struct Mode {
    options: &'static [&'static str],
    stride: u32,
}

/// With `tracing`, the program prints each call before it makes it.
fn run(mode: Mode, library: &str, names: &[&str], tracing: bool) -> Output {
    let mut program =
        format!("(import (only (scheme base) quote) (misuse) (prefix {library} the-))\n");
    for name in names {
        writeln!(
            program,
            "(misuse '|{name}| |the-{name}| {} {})",
            mode.stride,
            if tracing { "#t" } else { "#f" }
        )
        .unwrap();
    }
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("calls.scm"), program + "(misuse-report)").unwrap();
    Command::new(env!("CARGO_BIN_EXE_schwa"))
        .args([
            "run",
            "--no-cache",
            "--sandbox",
            "--max-heap",
            "256M",
            "--timeout",
            "200",
        ])
        .args(mode.options)
        .args([
            "-I",
            concat!(env!("CARGO_MANIFEST_DIR"), "/tests/lib"),
            "calls.scm",
        ])
        .current_dir(&folder)
        .stdin(Stdio::null())
        .output()
        .unwrap()
}

fn last_line(output: &Output) -> String {
    String::from_utf8_lossy(&output.stdout)
        .lines()
        .last()
        .unwrap_or_default()
        .to_owned()
}

/// The number of calls made, or the call that ended the run.
fn misuse(mode: Mode, library: &str, names: &[&str]) -> Result<u64, String> {
    let output = run(mode, library, names, false);
    let last = last_line(&output);
    let count = last
        .strip_prefix('(')
        .and_then(|report| report.split_once(" calls")?.0.parse().ok());
    count.filter(|_| output.status.success()).ok_or_else(|| {
        let call = last_line(&run(mode, library, &[last.trim_matches('|')], true));
        format!(
            "{library} {last}: {call}\n{}",
            String::from_utf8_lossy(&output.stderr)
        )
    })
}

#[test]
fn every_procedure_survives_any_arguments() {
    misuse_all(Mode {
        options: &[],
        stride: 1,
    });
}

/// Under stress, a module stops if a primitive leaves objects that its row does not admit to.
#[test]
fn no_procedure_allocates_unannounced() {
    misuse_all(Mode {
        options: &["--gc-stress"],
        stride: 7,
    });
}

fn misuse_all(mode: Mode) {
    let libraries = Expander::new(Options::default()).standard_exports(&mut Tables::default());
    let (mut variables, mut calls, mut faults) = (0, 0, Vec::new());
    for (library, exports) in libraries
        .iter()
        .filter(|(library, _)| !COLLECTIONS.contains(&library.as_str()))
    {
        let names = exports.iter().map(String::as_str);
        let names: Vec<_> = names
            .filter(|name| !ENDS_THE_RUN.contains(name) && is_variable(library, name))
            .collect();
        variables += names.len();
        if !names.is_empty() {
            misuse(mode, library, &names)
                .map_or_else(|fault| faults.push(fault), |count| calls += count);
        }
    }
    println!("{calls} calls of {variables} exports");
    assert!(faults.is_empty(), "{}", faults.join("\n"));
    assert!(variables > 500, "only {variables} exports were found");
}
