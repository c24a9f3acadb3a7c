//! From the places that compiled code carries back to the user's source.

use crate::backend::{Location, Rejection};
use crate::diagnostic::Diagnostic;
use crate::ir::{Place, Tables};
use crate::source::{SourceMap, Span};

pub fn locate(sources: &SourceMap, span: Span) -> Location<'_> {
    let start = sources.start(span);
    Location {
        file: sources.name(span.file),
        line: start.line,
        column: start.column,
    }
}

/// Where code comes from, or for inlined code of the standard library, where its call was.
pub fn source_of(tables: &Tables, place: Place) -> Option<Span> {
    std::iter::successors(Some(tables.place(place)), |info| {
        info.caller.map(|caller| tables.place(caller))
    })
    .find_map(|info| info.span)
}

/// The backend's refusal as an error, at its place in the source if it has one.
pub fn rejection(tables: &Tables, error: Rejection) -> Diagnostic {
    let diagnostic = Diagnostic::error(error.message);
    match error.place.and_then(|place| source_of(tables, place)) {
        Some(span) => diagnostic.at(span),
        None => diagnostic,
    }
}
