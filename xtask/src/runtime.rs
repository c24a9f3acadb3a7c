//! Builds the runtime and the kernel into the archive that the compiler embeds.
//! With `--check`, builds them and writes nothing.

mod archive;
mod branches;
#[path = "../../compiler/src/link/format.rs"]
mod format;
pub mod kernel;
mod split;

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Result, bail};

use crate::{process, root, toolchain};

const ARCHIVE: &str = "compiler/src/link/runtime.bin";

pub fn run(arguments: &[String]) -> Result<()> {
    let check_only = match arguments {
        [] => false,
        [flag] if flag == "--check" => true,
        _ => bail!("usage: cargo xtask runtime [--check]"),
    };
    let hash = source_hash()?;
    let mut archive = archive::Archive::default();
    split::add_module(&mut archive, &build_runtime()?, split::Origin::Rust)?;
    split::add_module(&mut archive, &kernel::assemble()?, split::Origin::Kernel)?;
    let bytes = archive.encode(&hash)?;
    let path = root().join(ARCHIVE);
    // Writing the same bytes again would make Cargo rebuild the compiler.
    if !check_only && fs::read(&path).ok().as_ref() != Some(&bytes) {
        fs::write(&path, &bytes)?;
    }
    println!("{ARCHIVE}: {} bytes", bytes.len());
    Ok(())
}

fn build_runtime() -> Result<Vec<u8>> {
    let mut cargo = toolchain::wasm_cargo("rustc", false)?;
    cargo.args([
        "--package",
        "schwa-runtime",
        "--features",
        "module",
        "--crate-type",
        "cdylib",
    ]);
    let small = ["schwa-runtime", "num-bigint"].map(|name| format!("package.{name}.opt-level='s'"));
    for setting in [
        "lto='fat'",
        "codegen-units=1",
        "panic='abort'",
        &small[0],
        &small[1],
    ] {
        cargo
            .arg("--config")
            .arg(format!("profile.release.{setting}"));
    }
    if toolchain::builds_from_source()? {
        cargo.env("RUSTFLAGS", "-Zunstable-options -Cpanic=immediate-abort");
    }
    let stack_size = format!("-zstack-size={}", kernel::layout::RUNTIME_DATA);
    let link_options = [
        "--emit-relocs",
        "--no-merge-data-segments",
        "--stack-first",
        &stack_size,
    ];
    cargo
        .arg("--")
        .args(link_options.map(|option| format!("-Clink-arg={option}")));
    process::run(&mut cargo)?;
    Ok(fs::read(
        toolchain::output_folder(false).join("schwa_runtime.wasm"),
    )?)
}

fn source_hash() -> Result<String> {
    let folder = root().join("runtime-wasm");
    let mut files = vec![folder.join("Cargo.toml")];
    list_files(&folder.join("src"), &mut files)?;
    files.sort();
    let mut hasher = blake3::Hasher::new();
    for file in files {
        hasher.update(blake3::hash(&fs::read(file)?).as_bytes());
    }
    Ok(hasher.finalize().to_hex().to_string())
}

fn list_files(folder: &Path, files: &mut Vec<PathBuf>) -> Result<()> {
    for entry in fs::read_dir(folder)? {
        let path = entry?.path();
        if path.is_dir() {
            list_files(&path, files)?;
        } else if path
            .extension()
            .is_some_and(|extension| extension == "rs" || extension == "wat")
        {
            files.push(path);
        }
    }
    Ok(())
}

#[test]
fn the_checked_in_runtime_was_built_from_these_sources() {
    let archive = fs::read(root().join(ARCHIVE)).unwrap();
    let recorded = wasmparser::BinaryReader::new(&archive, 0)
        .read_string()
        .unwrap();
    assert_eq!(
        recorded,
        source_hash().unwrap(),
        "run `cargo xtask runtime`"
    );
}
