//! Diagnostics as JSON, for editors.

use super::{Diagnostic, Label};
use crate::json::quote;
use crate::source::{Location, SourceMap};

/// An array of `{severity, message, labels: [{file, start, end, message}], hints}`, where `start`
/// and `end` are `{line, column}`, counted from 1 in characters, and `end` is exclusive.
pub fn to_json(diagnostics: &[Diagnostic], sources: &SourceMap) -> String {
    array(diagnostics, |diagnostic| {
        format!(
            r#"{{"severity":"{}","message":{},"labels":{},"hints":{}}}"#,
            diagnostic.severity.name(),
            quote(&diagnostic.message),
            array(&diagnostic.labels, |item| label(item, sources)),
            array(&diagnostic.hints, |hint| quote(hint)),
        )
    })
}

fn label(label: &Label, sources: &SourceMap) -> String {
    let location = |Location { line, column }| format!(r#"{{"line":{line},"column":{column}}}"#);
    format!(
        r#"{{"file":{},"start":{},"end":{},"message":{}}}"#,
        quote(sources.name(label.span.file)),
        location(sources.start(label.span)),
        location(sources.end(label.span)),
        quote(&label.message),
    )
}

fn array<T>(items: &[T], element: impl Fn(&T) -> String) -> String {
    format!(
        "[{}]",
        items.iter().map(element).collect::<Vec<_>>().join(",")
    )
}
