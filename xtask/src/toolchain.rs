//! Finds a Rust toolchain that can build for wasm32.
//!
//! The default one serves if it has the target or rustup can add it. Otherwise Debian's
//! `rustc-web` builds the standard library from source.

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Result, bail};

use crate::process::succeeds;
use crate::setup;

const TARGET: &str = "wasm32-unknown-unknown";
const DEBIAN_PACKAGES: [&str; 4] = ["rustc-web", "cargo-web", "rust-web-src", "lld-22"];
const DEBIAN_FILES: [&str; 4] = [
    "/usr/bin/cargo",
    "/usr/bin/rustc",
    "/usr/bin/wasm-ld-22",
    "/usr/lib/rustlib/src/rust/library",
];

/// `cargo SUBCOMMAND --release` for wasm32, with or without `std`. Installs a toolchain if need be.
pub fn wasm_cargo(subcommand: &str, std: bool) -> Result<Command> {
    let from_source = builds_from_source()?;
    let mut command = Command::new(if from_source {
        "/usr/bin/cargo"
    } else {
        "cargo"
    });
    command.current_dir(crate::root());
    command
        .args([subcommand, "--release", "--target", TARGET, "--target-dir"])
        .arg(target_folder(std));
    if from_source {
        command
            .arg(if std {
                "-Zbuild-std=std,panic_abort"
            } else {
                "-Zbuild-std=core,alloc"
            })
            .env("RUSTC", "/usr/bin/rustc")
            .env("RUSTC_BOOTSTRAP", "1")
            .env("CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER", "wasm-ld-22")
            // Cargo points this at the libraries of the toolchain that is running the task.
            .env_remove("LD_LIBRARY_PATH");
    }
    Ok(command)
}

/// Where `wasm_cargo` leaves what it builds.
pub fn output_folder(std: bool) -> PathBuf {
    target_folder(std).join(TARGET).join("release")
}

/// Whether the toolchain is Debian's, which also accepts unstable options.
pub fn builds_from_source() -> Result<bool> {
    let has_debian = || DEBIAN_FILES.iter().all(|path| Path::new(path).exists());
    if default_has_target() {
        return Ok(false);
    }
    if has_debian() {
        return Ok(true);
    }
    if setup::is_installed("rustup") {
        setup::announce(&format!("Rust's {TARGET} target"), "with rustup");
        if succeeds(Command::new("rustup").args(["target", "add", TARGET])) {
            return Ok(false);
        }
    }
    setup::announce(&DEBIAN_PACKAGES.join(", "), "on this system, with apt-get");
    succeeds(Command::new("apt-get").arg("update"));
    let install = ["install", "-y", "--no-install-recommends", "--no-remove"];
    if succeeds(Command::new("apt-get").args(install).args(DEBIAN_PACKAGES)) && has_debian() {
        return Ok(true);
    }
    bail!(
        "no Rust toolchain for wasm32: run `rustup target add {TARGET}`, or on Debian install {}",
        DEBIAN_PACKAGES.join(", ")
    )
}

fn target_folder(std: bool) -> PathBuf {
    crate::root().join(if std { "target-wasm" } else { "target-runtime" })
}

fn default_has_target() -> bool {
    let output = Command::new("rustc")
        .args(["--print", "target-libdir", "--target", TARGET])
        .output();
    output.is_ok_and(|output| Path::new(String::from_utf8_lossy(&output.stdout).trim()).is_dir())
}
