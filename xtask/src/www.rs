//! Builds the playground into `www/dist`, and serves that folder on loopback.

use std::process::Command;

use anyhow::{Result, ensure};

use crate::process::run;
use crate::{root, setup, toolchain};

const MANIFEST: [&str; 2] = ["--manifest-path", "playground/Cargo.toml"];

pub fn build(arguments: &[String]) -> Result<()> {
    ensure!(arguments.is_empty(), "usage: cargo xtask www");
    prepare()?;
    run(&mut bundler())
}

pub fn serve(arguments: &[String]) -> Result<()> {
    let is_understood = match arguments {
        [] => true,
        [flag, port] => flag == "--port" && port.parse::<u16>().is_ok(),
        _ => false,
    };
    ensure!(is_understood, "usage: cargo xtask serve [--port NUMBER]");
    prepare()?;
    run(bundler().arg("--serve").args(arguments))
}

fn bundler() -> Command {
    let mut command = Command::new("node");
    command
        .arg("build-playground.mjs")
        .current_dir(root().join("www"));
    command
}

/// Installs the npm packages, and puts the Wasm modules and their glue in `www/generated`.
fn prepare() -> Result<()> {
    setup::node_modules()?;
    run(toolchain::wasm_cargo("build", true)?.args(MANIFEST))?;
    write_glue("schwa_playground.wasm", "compiler")?;
    write_glue("schwa_command.wasm", "command")?;
    write_glue("schwa_printer.wasm", "printer")?;
    run(Command::new("node")
        .arg("build/reference.mjs")
        .current_dir(root().join("www")))
}

fn write_glue(module: &str, name: &str) -> Result<()> {
    run(Command::new("cargo")
        .current_dir(root())
        .args([
            "run",
            "--package",
            "schwa-glue",
            "--target-dir",
            "target-glue",
        ])
        .args(MANIFEST)
        .arg("--")
        .arg(toolchain::output_folder(true).join(module))
        .args(["www/generated", name]))
}
