//! Embeds the Scheme libraries under `lib/` as a sorted table of paths and texts, and their
//! documentation as another, which only a program that uses `reference` links.

#[path = "build/squeeze.rs"]
mod squeeze;

use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::{env, fs, io};

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed=lib");
    let mut paths = Vec::new();
    collect(Path::new("lib"), "", &mut paths)?;
    paths.sort();
    write_documentation(&paths)?;
    let mut table = String::from("&[\n");
    for path in paths {
        let text = embedded_text(&path)?;
        _ = writeln!(table, "    ({path:?}, {text}),");
    }
    let out = PathBuf::from(env::var_os("OUT_DIR").expect("Cargo sets OUT_DIR"));
    fs::write(out.join("library.rs"), table + "]\n")
}

/// An expression for a library's text. Pages download the compiler, so it leaves out comments and layout
/// for them. No message and no module shows a place in a standard library.
fn embedded_text(path: &str) -> io::Result<String> {
    if env::var("CARGO_CFG_TARGET_ARCH").is_ok_and(|arch| arch == "wasm32") {
        let text = fs::read_to_string(Path::new("lib").join(path))?;
        return Ok(format!("{:?}", squeeze::squeeze(&text)));
    }
    Ok(format!(
        r#"include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/lib/", {path:?}))"#
    ))
}

/// The Rust files that define names of the standard library, with the library that exports them.
const BUILT_IN: [(&str, &str); 3] = [
    ("schwa/keywords.sld", "src/expand/keywords.rs"),
    ("schwa/primitives.sld", "src/primitives/inline.rs"),
    ("schwa/primitives.sld", "src/primitives/numbers.rs"),
];

fn write_documentation(paths: &[String]) -> io::Result<()> {
    let mut table = String::from("&[\n");
    for path in paths {
        let text = fs::read_to_string(Path::new("lib").join(path))?;
        _ = writeln!(table, "    ({path:?}, {:?}),", documentation(&text));
    }
    for (library, path) in BUILT_IN {
        println!("cargo::rerun-if-changed={path}");
        let text = fs::read_to_string(path)?.replace("//>", ";;>");
        _ = writeln!(table, "    ({library:?}, {:?}),", documentation(&text));
    }
    let out = PathBuf::from(env::var_os("OUT_DIR").expect("Cargo sets OUT_DIR"));
    fs::write(out.join("documentation.rs"), table + "]\n")
}

/// The comment that opens the text, and its `;;>` lines. An empty line stands for any others.
fn documentation(text: &str) -> String {
    let header = text.lines().take_while(|line| line.starts_with(";;"));
    let mut lines: Vec<&str> = header.collect();
    for line in text.lines().skip(lines.len()).map(str::trim_start) {
        if line.starts_with(";;>") {
            lines.push(line);
        } else if lines.last() != Some(&"") {
            lines.push("");
        }
    }
    lines.join("\n")
}

fn collect(folder: &Path, prefix: &str, paths: &mut Vec<String>) -> io::Result<()> {
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        let path = format!("{prefix}{}", entry.file_name().to_string_lossy());
        if entry.file_type()?.is_dir() {
            collect(&entry.path(), &format!("{path}/"), paths)?;
        } else if path.ends_with(".sld") || path.ends_with(".scm") {
            paths.push(path);
        }
    }
    Ok(())
}
