//! The formatter: indents Scheme as Emacs's scheme-mode does.
//!
//! It changes only the blanks that start a line outside any token or comment, so the data stay the
//! same. A line's new place depends on the new places above it, so one pass settles.

mod file;
mod rules;
mod style;
mod walk;

pub(crate) use file::format_file;

use crate::diagnostic::{Diagnostic, FileId};
use crate::ir::Tables;
use crate::source::unify_line_ends;
use crate::syntax::{Data, Reader};

/// New indentation for one line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Edit {
    /// From 0. A line ends in `\n`, `\r\n` or `\r`.
    pub line: usize,
    /// How many bytes to take from the start of the line.
    pub blanks: usize,
    /// How many spaces to put there.
    pub indentation: usize,
}

/// The lines to change, in order, or why `text` cannot be read. As everywhere, the spans of a
/// diagnostic count each line end as one byte.
pub fn edits(text: &str, file: FileId) -> Result<Vec<Edit>, Diagnostic> {
    let unified = unify_line_ends(text);
    let mut data = Data::default();
    let mut tables = Tables::default();
    Reader::new(&unified, file, 0, &mut data, &mut tables).read_all(false)?;
    let mut edits = walk::edits(&unified, file)?;
    let lines: Vec<&str> = lines(text).collect();
    // Without the blanks between them, `\r` and `\n` would be one line end.
    edits.retain(|edit| {
        let follows_return = edit.line > 0 && lines[edit.line - 1].ends_with('\r');
        !follows_return || &lines[edit.line][edit.blanks..] != "\n"
    });
    Ok(edits)
}

/// `text` indented, with the line ends that it had.
pub fn format_text(text: &str, file: FileId) -> Result<String, Diagnostic> {
    Ok(apply(&edits(text, file)?, text))
}

fn apply(edits: &[Edit], text: &str) -> String {
    let mut result = String::with_capacity(text.len());
    let mut edits = edits.iter().peekable();
    for (index, mut line) in lines(text).enumerate() {
        if let Some(edit) = edits.next_if(|edit| edit.line == index) {
            result.extend(std::iter::repeat_n(' ', edit.indentation));
            line = &line[edit.blanks..];
        }
        result += line;
    }
    result
}

/// Each with its end.
fn lines(mut rest: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let length = match rest.find(['\n', '\r']) {
            Some(end) if rest[end..].starts_with("\r\n") => end + 2,
            Some(end) => end + 1,
            None => rest.len(),
        };
        let line = &rest[..length];
        rest = &rest[length..];
        (length > 0).then_some(line)
    })
}
