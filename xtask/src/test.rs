//! Runs all tests: `cargo xtask test [rust|web]`.

use std::fs;
use std::process::Command;

use anyhow::{Result, bail, ensure};

use crate::{package, process, root, setup, toolchain};

pub fn run(arguments: &[String]) -> Result<()> {
    match arguments {
        [] => {
            install_for_web()?;
            setup::neovim()?;
            side_by_side(build_tests, || package::run(&[]))?;
            // The second half runs even if the first fails, so that one run shows every fault.
            let rust = rust_tests();
            web_tests().and(rust)
        }
        [half] if half == "rust" => {
            setup::neovim()?;
            rust_tests()
        }
        [half] if half == "web" => {
            install_for_web()?;
            side_by_side(build_tests, || package::run(&[]))?;
            web_tests()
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

/// Neither build keeps every core busy.
fn side_by_side(first: fn() -> Result<()>, second: fn() -> Result<()>) -> Result<()> {
    let second = std::thread::spawn(second);
    let first = first();
    let second = second
        .join()
        .unwrap_or_else(|panic| std::panic::resume_unwind(panic));
    first.and(second)
}

fn build_tests() -> Result<()> {
    process::run(cargo_test().arg("--no-run"))
}

fn rust_tests() -> Result<()> {
    let product = process::run(cargo_test().arg("--no-fail-fast"));
    let tasks = ["test", "--profile=tasks", "--locked", "--package=xtask"];
    process::run(Command::new("cargo").args(tasks).current_dir(root())).and(product)
}

/// The system's package manager takes one caller at a time, so all of this comes first.
fn install_for_web() -> Result<()> {
    setup::chromium()?;
    setup::firefox()?;
    setup::test_tools()?;
    toolchain::builds_from_source()?;
    setup::stock_wasmtime().map(drop)
}

fn web_tests() -> Result<()> {
    let wasmtime = setup::stock_wasmtime()?;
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
