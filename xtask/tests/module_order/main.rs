//! Holds each crate's modules to one-way dependencies.
//!
//! Each list names every top-level module of a crate, from the top down. A module may name only
//! those after it, in its code, its macros and its unit tests alike.

mod check;
mod scan;

use std::fs;
use std::path::Path;

#[rustfmt::skip]
const COMPILER: &[&str] = &[
    "command",
    "web",
    "session",
    "analysis",
    "macro_host",
    "eval",
    "watch",
    "promote",
    "interpret",
    "live",
    "carried",
    "options",
    "places",
    "marshal",
    "hooks",
    "platform",
    "backend",
    "emit",
    "link",
    "passes",
    "infer",
    "lower",
    "flow",
    "optimize",
    "target",
    "format",
    "reference",
    "expand",
    "syntax",
    "ir",
    "diagnostic",
    "source",
    "motion",
    "primitives",
    "types",
    "graph",
    "script_names",
    "json",
];

#[rustfmt::skip]
const COMMAND: &[&str] = &[
    "command",
    "lsp",
    "repl",
    "report",
    "embed",
    "host",
    "cache",
    "files",
];

#[rustfmt::skip]
const RUNTIME: &[&str] = &[
    "report",
    "system",
    "host",
    "collections",
    "text",
    "number",
    "symbols",
    "hashing",
    "arguments",
    "collector",
    "heap",
    "wasi",
    "value",
    "memory",
    "protocol",
    "kinds",
    "numeric",
    "layout",
];

#[test]
fn the_compiler_depends_one_way() {
    assert_order("compiler/src", COMPILER);
}

#[test]
fn the_command_depends_one_way() {
    assert_order("src", COMMAND);
}

#[test]
fn the_runtime_depends_one_way() {
    assert_order("runtime-wasm/src", RUNTIME);
}

#[test]
fn a_cycle_added_to_a_real_crate_is_found() {
    let mut files = read_crate("src");
    let (_, text) = files
        .iter_mut()
        .find(|(path, _)| path == "repl/mod.rs")
        .unwrap();
    text.insert_str(0, "use crate::command::main;\n");
    assert_eq!(
        check::faults(&files, COMMAND),
        ["repl/mod.rs:1: `repl` names `command`, which is above it"]
    );
}

fn assert_order(folder: &str, order: &[&str]) {
    let faults = check::faults(&read_crate(folder), order);
    assert!(faults.is_empty(), "in {folder}:\n{}", faults.join("\n"));
}

/// The Rust files under a folder of the checkout, by their paths within it.
fn read_crate(folder: &str) -> Vec<(String, String)> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("..")
        .join(folder);
    let mut files = Vec::new();
    let mut pending = vec![folder.clone()];
    while let Some(path) = pending.pop() {
        if path.is_dir() {
            pending.extend(
                fs::read_dir(path)
                    .unwrap()
                    .map(|entry| entry.unwrap().path()),
            );
        } else if path.extension().is_some_and(|extension| extension == "rs") {
            let name = path.strip_prefix(&folder).unwrap().display().to_string();
            files.push((name, fs::read_to_string(&path).unwrap()));
        }
    }
    files.sort();
    files
}
