//! Runs all tests: `cargo xtask test [rust|web]`.

use std::fs;
use std::process::Command;

use anyhow::{Result, bail, ensure};

use crate::{package, process, root, setup};

pub fn run(arguments: &[String]) -> Result<()> {
    match arguments {
        [] => {
            // The second half runs even if the first fails, so that one run shows every fault.
            let rust = rust_tests();
            web_tests().and(rust)
        }
        [half] if half == "rust" => rust_tests(),
        [half] if half == "web" => {
            process::run(cargo_test().arg("--no-run")).and_then(|()| web_tests())
        }
        _ => bail!("usage: cargo xtask test [rust|web]"),
    }
}

/// Every task builds wasmtime through this one command line, since any other profile or set of
/// features would build it again. That is also why xtask is tested apart.
fn cargo_test() -> Command {
    let mut command = Command::new("cargo");
    command.env("SCHWA_VERIFY", "1");
    command
        .args([
            "test",
            "--release",
            "--locked",
            "--workspace",
            "--exclude",
            "xtask",
        ])
        .current_dir(root());
    command
}

fn rust_tests() -> Result<()> {
    setup::neovim()?;
    let product = process::run(cargo_test().arg("--no-fail-fast"));
    let tasks = ["test", "--release", "--locked", "--package", "xtask"];
    process::run(Command::new("cargo").args(tasks).current_dir(root())).and(product)
}

fn web_tests() -> Result<()> {
    setup::chromium()?;
    setup::firefox()?;
    setup::test_tools()?;
    let wasmtime = setup::stock_wasmtime()?;
    package::run(&[])?;

    let mut files = Vec::new();
    for entry in fs::read_dir(root().join("tests/browser"))? {
        let path = entry?.path();
        if path.to_string_lossy().ends_with(".test.mjs") {
            files.push(path);
        }
    }
    ensure!(!files.is_empty(), "tests/browser holds no tests");
    files.sort();
    process::run(
        Command::new("node")
            .args(["--test", "--test-reporter=spec", "--test-concurrency=1"])
            .args(files)
            .env("WASMTIME", wasmtime)
            .env("SCHWA_VERIFY", "1")
            .current_dir(root()),
    )
}
