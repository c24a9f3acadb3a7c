//! Formatting, lints and types, for all Rust and all JavaScript. Every check runs, and any
//! warning fails the task.

use std::path::Path;
use std::process::Command;

use anyhow::{Result, ensure};

use crate::{process, root, setup, toolchain, www};

const PLAYGROUND: [&str; 2] = ["--manifest-path", "playground/Cargo.toml"];
const FUZZ: [&str; 2] = ["--manifest-path", "fuzz/Cargo.toml"];
const DENY_WARNINGS: [&str; 3] = ["--", "-D", "warnings"];

pub fn run(_arguments: &[String]) -> Result<()> {
    let checks = [
        cargo(&["fmt", "--all", "--check"]),
        cargo(&["fmt", "--all", "--check", PLAYGROUND[0], PLAYGROUND[1]]),
        cargo(&["fmt", "--check", FUZZ[0], FUZZ[1]]),
        clippy(&["--workspace", "--exclude", "xtask"]),
        clippy(&["--package", "xtask"]),
        clippy(&[
            "--package",
            "schwa-glue",
            "--target-dir",
            "target-glue",
            PLAYGROUND[0],
            PLAYGROUND[1],
        ]),
        cargo(
            &[
                &["clippy", "--release", "--target-dir", "target"],
                &FUZZ[..],
                &DENY_WARNINGS,
            ]
            .concat(),
        ),
        wasm_clippy(
            false,
            &["--package", "schwa-runtime", "--features", "module"],
        ),
        wasm_clippy(true, &PLAYGROUND),
        setup::npm_script("lint"),
        // tsc needs the declarations that the playground's build generates.
        www::build(&[]).and_then(|()| setup::npm_script("typecheck")),
    ];
    let faults: Vec<String> = checks
        .iter()
        .filter_map(|check| Some(format!("{:#}", check.as_ref().err()?)))
        .collect();
    ensure!(faults.is_empty(), "{}", faults.join("\nerror: "));
    Ok(())
}

fn cargo(arguments: &[&str]) -> Result<()> {
    process::run(Command::new("cargo").args(arguments).current_dir(root()))
}

fn clippy(packages: &[&str]) -> Result<()> {
    cargo(
        &[
            &["clippy", "--release", "--locked", "--all-targets"],
            packages,
            &DENY_WARNINGS,
        ]
        .concat(),
    )
}

/// Clippy has to come from the toolchain that has the wasm32 target. Cargo would find the default
/// toolchain's first, so this runs `cargo check` with the right driver as its wrapper.
fn wasm_clippy(std: bool, arguments: &[&str]) -> Result<()> {
    if !toolchain::builds_from_source()? {
        return process::run(
            toolchain::wasm_cargo("clippy", std)?
                .args(arguments)
                .args(DENY_WARNINGS),
        );
    }
    let driver = "/usr/bin/clippy-driver";
    if !Path::new(driver).exists() {
        setup::install_packages(&["rust-web-clippy"])?;
    }
    process::run(
        toolchain::wasm_cargo("check", std)?
            .args(arguments)
            .env("RUSTC_WORKSPACE_WRAPPER", driver)
            .env("SYSROOT", "/usr")
            .env("CLIPPY_ARGS", "-Dwarnings"),
    )
}
