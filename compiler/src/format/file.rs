//! Formats a file as it is stored.

use super::{Edit, apply, edits};
use crate::diagnostic::{Diagnostic, SourceMap};
use crate::expand::Limits;
use crate::source::{Encoding, decode_exactly, unify_line_ends};

pub struct Formatted {
    pub edits: Vec<Edit>,
    /// In the file's own encoding.
    pub bytes: Vec<u8>,
}

/// Adds the text to `sources`, for a diagnostic to point into.
pub fn format_file(
    name: &str,
    bytes: &[u8],
    sources: &mut SourceMap,
) -> Result<Formatted, Diagnostic> {
    check_size(bytes, &format!("{name} is"))?;
    let text = decode_exactly(bytes).map_err(|bad| Diagnostic::undecodable(bad, name, sources))?;
    let edits = edits(&text, sources.add(name, unify_line_ends(&text)))?;
    let bytes = Encoding::of(bytes).encode(&apply(&edits, &text));
    check_size(&bytes, &format!("once indented, {name} would be"))?;
    Ok(Formatted { edits, bytes })
}

/// A host stops reading just past the limit, so more than that may be only the start of a file.
fn check_size(bytes: &[u8], subject: &str) -> Result<(), Diagnostic> {
    let limit = Limits::default().source_bytes;
    if bytes.len() > limit {
        let message = format!("{subject} larger than the limit of {} MB", limit >> 20);
        return Err(Diagnostic::error(message));
    }
    Ok(())
}
