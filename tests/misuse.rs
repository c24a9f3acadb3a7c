//! Calls every exported procedure of every library with wrong types, counts and ranges. Each call
//! must give a value or a condition, never a trap or a hang. `tests/lib/misuse.sld` makes the calls.
//!
//! `SCHWA_MISUSE='srfi 1,scheme base'` tries only those libraries, and so tries them harder.

use std::collections::HashSet;
use std::fmt::Write;
use std::fs;
use std::path::Path;
use std::process::{Command, Output, Stdio};

use schwa_compiler::expand::{Expander, Options};
use schwa_compiler::ir::{StandardLibrary, Tables};

const TEST_LIBRARIES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/lib");

/// Good arguments make these end the run, or wait for as long as they are told.
const NEVER_CALLED: &[&str] = &[
    "exit",
    "emergency-exit",
    "thread-sleep!",
    "thread-terminate!",
    "set-current-directory!",
];

/// With more exports than this, each gets a share of the calls with several arguments.
const FULLY_TRIED: usize = 1000;

/// Each program has a fixed cost, so libraries share them.
const EXPORTS_PER_PROGRAM: usize = 250;

#[derive(Clone)]
struct Export {
    /// Without the parentheses.
    library: String,
    name: String,
}

/// What one program tries.
struct Batch {
    exports: Vec<Export>,
    /// The library of further arguments for them.
    samples: Option<String>,
}

/// Options for the command, and the share of the calls to make: one in `stride`.
#[derive(Clone, Copy)]
struct Mode {
    options: &'static [&'static str],
    stride: usize,
}

/// `(samples srfi 41)` makes the streams that the procedures of `(srfi 41)` need to get past their checks.
fn samples_for(library: &str) -> Option<String> {
    let file = format!("samples/{}.sld", library.replace(' ', "/"));
    let exists = Path::new(TEST_LIBRARIES).join(file).exists();
    exists.then(|| format!("(samples {library})"))
}

/// Each variable once, under a library that has samples if there is one, and else under the smallest.
fn distinct_exports() -> Vec<Export> {
    let mut tables = Tables::default();
    let mut expander = Expander::new(Options::default());
    let mut libraries = expander.standard_exports(&mut tables);
    for (library, _) in &mut libraries {
        library.retain(|character| !"()".contains(character));
    }
    if let Ok(chosen) = std::env::var("SCHWA_MISUSE") {
        let chosen: Vec<_> = chosen.split(',').map(str::trim).collect();
        libraries.retain(|(library, _)| chosen.contains(&library.as_str()));
        assert_eq!(libraries.len(), chosen.len(), "not all of {chosen:?} exist");
    }
    libraries.sort_by_cached_key(|(library, names)| (samples_for(library).is_none(), names.len()));

    let mut seen = HashSet::new();
    let mut exports = Vec::new();
    for (library, names) in libraries {
        let parts: Vec<_> = library.split(' ').collect();
        for name in names {
            let variable = expander.lookup(&mut tables, &parts, &name);
            let is_new = variable.is_some_and(|variable| seen.insert(variable));
            if is_new && !NEVER_CALLED.contains(&name.as_str()) {
                let library = library.clone();
                exports.push(Export { library, name });
            }
        }
    }
    exports
}

fn batches(exports: &[Export]) -> Vec<Batch> {
    let with_same_samples =
        |a: &Export, b: &Export| samples_for(&a.library) == samples_for(&b.library);
    let groups = exports.chunk_by(with_same_samples);
    let chunks = groups.flat_map(|group| group.chunks(EXPORTS_PER_PROGRAM));
    let batch = |exports: &[Export]| Batch {
        exports: exports.to_vec(),
        samples: samples_for(&exports[0].library),
    };
    chunks.map(batch).collect()
}

/// It prints the index of each export that it comes to, and with `tracing` each call.
fn program(mode: Mode, batch: &Batch, tracing: bool) -> String {
    let mut imports = String::from("(import (only (scheme base) quote) (misuse)");
    let mut body = String::new();
    if let Some(samples) = &batch.samples {
        imports += samples;
        body += "(add-samples! samples)\n";
    }
    let tracing = if tracing { "#t" } else { "#f" };
    for (index, Export { library, name }) in batch.exports.iter().enumerate() {
        let stride = mode.stride;
        _ = writeln!(
            imports,
            "(rename (only ({library}) |{name}|) (|{name}| export-{index}))"
        );
        _ = writeln!(
            body,
            "(misuse {index} '|{name}| export-{index} {stride} {tracing})"
        );
    }
    format!("{imports})\n{body}(misuse-report)")
}

fn run(mode: Mode, batch: &Batch, tracing: bool) -> Output {
    let folder = tempfile::tempdir().unwrap();
    fs::write(
        folder.path().join("calls.scm"),
        program(mode, batch, tracing),
    )
    .unwrap();
    Command::new(env!("CARGO_BIN_EXE_schwa"))
        .args(["run", "--no-cache", "--sandbox"])
        .args(["--max-heap", "256M", "--timeout", "200"])
        .args(mode.options)
        .args(["-I", TEST_LIBRARIES, "calls.scm"])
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
fn misuse(mode: Mode, batch: &Batch) -> Result<u64, String> {
    let output = run(mode, batch, false);
    let last = last_line(&output);
    let count = last
        .strip_prefix('(')
        .and_then(|report| report.split_once(" calls")?.0.parse().ok());
    count.filter(|_| output.status.success()).ok_or_else(|| {
        let errors = String::from_utf8_lossy(&output.stderr).into_owned();
        let Ok(index) = last.parse::<usize>() else {
            return errors;
        };
        let Export { library, name } = &batch.exports[index];
        let culprit = Batch {
            exports: vec![batch.exports[index].clone()],
            samples: batch.samples.clone(),
        };
        let call = last_line(&run(mode, &culprit, true));
        format!("({library}) {name}: {call}\n{errors}")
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

fn misuse_all(mut mode: Mode) {
    let exports = distinct_exports();
    assert!(!exports.is_empty(), "no exports were found");
    mode.stride *= exports.len().div_ceil(FULLY_TRIED);
    let mut calls = 0;
    let mut faults = Vec::new();
    for batch in batches(&exports) {
        misuse(mode, &batch).map_or_else(|fault| faults.push(fault), |count| calls += count);
    }
    println!("{calls} calls of {} exports", exports.len());
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}
