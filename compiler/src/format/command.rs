//! `schwa fmt`, for any host that can read and replace files.

use std::path::{Path, PathBuf};

use schwa_runtime::protocol::{ERROR_EXIT_STATUS, SYNTAX_EXIT_STATUS};

use super::{Edit, apply, edits};
use crate::diagnostic::{Diagnostic, SourceMap};
use crate::expand::Limits;
use crate::source::{Encoding, decode_exactly, unify_line_ends};

const UNFORMATTED: i32 = 1;
const MALFORMED: i32 = SYNTAX_EXIT_STATUS as i32;
const UNREADABLE: i32 = 66;
const UNWRITABLE: i32 = ERROR_EXIT_STATUS as i32;

/// What the command needs of its host. An error is a few words, such as "permission denied".
pub trait Files {
    /// The path `-` is standard input. Reading may stop once it is past the limit on source.
    fn read(&mut self, path: &Path) -> Result<Vec<u8>, String>;
    /// If this fails, the file must be as it was.
    fn replace(&mut self, path: &Path, bytes: &[u8]) -> Result<(), String>;
    /// Writes to standard output.
    fn print(&mut self, bytes: &[u8]) -> Result<(), String>;
    /// Writes to standard error.
    fn report(&mut self, error: Diagnostic, sources: &SourceMap);
}

struct Failure {
    status: i32,
    error: Diagnostic,
}

/// Formats each file in place, or with `check` names those that would change. A file that fails
/// does not stop the rest. Gives the highest exit status of any.
pub fn run(paths: &[PathBuf], check: bool, files: &mut impl Files) -> i32 {
    let standard_input = [PathBuf::from("-")];
    let paths = if paths.is_empty() {
        &standard_input
    } else {
        paths
    };
    let statuses = paths.iter().map(|path| {
        let mut sources = SourceMap::default();
        run_one(path, check, files, &mut sources).unwrap_or_else(|failure| {
            files.report(failure.error, &sources);
            failure.status
        })
    });
    statuses.max().unwrap_or(0)
}

fn run_one(
    path: &Path,
    check: bool,
    files: &mut impl Files,
    sources: &mut SourceMap,
) -> Result<i32, Failure> {
    let name = path.to_string_lossy();
    let cannot_print = cannot("write to standard output".into(), UNWRITABLE);
    let bytes = files.read(path);
    let bytes = bytes.map_err(cannot(format!("read {name}"), UNREADABLE))?;
    let formatted = format_file(&name, &bytes, sources).map_err(|error| Failure {
        status: MALFORMED,
        error,
    })?;
    if check {
        let Some(finding) = finding(&formatted.edits) else {
            return Ok(0);
        };
        let line = format!("{name}:{finding}\n");
        files.print(line.as_bytes()).map_err(cannot_print)?;
        return Ok(UNFORMATTED);
    }
    if name == "-" {
        files.print(&formatted.bytes).map_err(cannot_print)?;
    } else if !formatted.edits.is_empty() {
        let replaced = files.replace(path, &formatted.bytes);
        replaced.map_err(cannot(format!("write {name}"), UNWRITABLE))?;
    }
    Ok(0)
}

fn cannot(deed: String, status: i32) -> impl FnOnce(String) -> Failure {
    move |reason| Failure {
        status,
        error: Diagnostic::error(format!("cannot {deed}: {reason}")),
    }
}

fn finding(edits: &[Edit]) -> Option<String> {
    let line = edits.first()?.line + 1;
    Some(match edits.len() - 1 {
        0 => format!("{line}: this line needs indenting"),
        more => format!("{line}: this line and {more} more need indenting"),
    })
}

struct Formatted {
    edits: Vec<Edit>,
    /// In the file's own encoding.
    bytes: Vec<u8>,
}

fn format_file(name: &str, bytes: &[u8], sources: &mut SourceMap) -> Result<Formatted, Diagnostic> {
    check_size(bytes, &format!("{name} is"))?;
    let text = decode_exactly(bytes).map_err(|bad| Diagnostic::undecodable(bad, name, sources))?;
    let edits = edits(&text, sources.add(name, unify_line_ends(&text)))?;
    let bytes = Encoding::of(bytes).encode(&apply(&edits, &text));
    check_size(&bytes, &format!("once indented, {name} would be"))?;
    Ok(Formatted { edits, bytes })
}

fn check_size(bytes: &[u8], subject: &str) -> Result<(), Diagnostic> {
    let limit = Limits::default().source_bytes;
    if bytes.len() > limit {
        let message = format!("{subject} larger than the limit of {} MB", limit >> 20);
        return Err(Diagnostic::error(message));
    }
    Ok(())
}
