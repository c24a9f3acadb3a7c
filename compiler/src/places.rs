//! From the places that compiled code carries back to the user's source.

use crate::backend::{Location, Rejection};
use crate::diagnostic::Diagnostic;
use crate::ir::Tables;
use crate::source::{SourceMap, Span};

pub fn locate(sources: &SourceMap, span: Span) -> Location<'_> {
    let start = sources.start(span);
    Location {
        file: sources.name(span.file),
        line: start.line,
        column: start.column,
    }
}

/// The backend's refusal as an error, at its place in the source if it has one.
pub fn rejection(tables: &Tables, error: Rejection) -> Diagnostic {
    let diagnostic = Diagnostic::error(error.message);
    match error.place.and_then(|place| tables.source_of(place)) {
        Some(span) => diagnostic.at(span),
        None => diagnostic,
    }
}
