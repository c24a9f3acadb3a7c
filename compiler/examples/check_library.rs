//! Reports the mistakes in a copy of the standard library: `check_library compiler/lib`.

use std::path::Path;
use std::process::ExitCode;
use std::{env, fs, io};

use schwa_compiler::diagnostic::render;
use schwa_compiler::expand::{Expander, Options};
use schwa_compiler::ir::Tables;

fn main() -> io::Result<ExitCode> {
    let folder = env::args()
        .nth(1)
        .unwrap_or_else(|| "compiler/lib".to_owned());
    let mut files = Vec::new();
    collect(Path::new(&folder), "", &mut files)?;
    let mut expander = Expander::new(Options {
        standard_library: Some(files),
        ..Options::default()
    });
    let faults = expander.check_standard_library(&mut Tables::default());
    print!("{}", render(&faults, expander.sources(), false));
    Ok(if faults.is_empty() {
        ExitCode::SUCCESS
    } else {
        ExitCode::FAILURE
    })
}

fn collect(folder: &Path, prefix: &str, files: &mut Vec<(String, String)>) -> io::Result<()> {
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        let path = format!("{prefix}{}", entry.file_name().to_string_lossy());
        if entry.file_type()?.is_dir() {
            collect(&entry.path(), &format!("{path}/"), files)?;
        } else {
            files.push((path, fs::read_to_string(entry.path())?));
        }
    }
    Ok(())
}
