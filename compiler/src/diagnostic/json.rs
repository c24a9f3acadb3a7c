//! Diagnostics as JSON, for editors.

use std::fmt::Write;

use super::{Diagnostic, Label};
use crate::source::{Location, SourceMap};

/// An array of `{severity, message, labels: [{file, start, end, message}], hints}`, where `start`
/// and `end` are `{line, column}`, counted from 1 in characters, and `end` is exclusive.
pub fn to_json(diagnostics: &[Diagnostic], sources: &SourceMap) -> String {
    array(diagnostics, |diagnostic| {
        format!(
            r#"{{"severity":"{}","message":{},"labels":{},"hints":{}}}"#,
            diagnostic.severity.name(),
            string(&diagnostic.message),
            array(&diagnostic.labels, |item| label(item, sources)),
            array(&diagnostic.hints, |hint| string(hint)),
        )
    })
}

fn label(label: &Label, sources: &SourceMap) -> String {
    let location = |Location { line, column }| format!(r#"{{"line":{line},"column":{column}}}"#);
    format!(
        r#"{{"file":{},"start":{},"end":{},"message":{}}}"#,
        string(sources.name(label.span.file)),
        location(sources.start(label.span)),
        location(sources.end(label.span)),
        string(&label.message),
    )
}

fn array<T>(items: &[T], element: impl Fn(&T) -> String) -> String {
    format!(
        "[{}]",
        items.iter().map(element).collect::<Vec<_>>().join(",")
    )
}

fn string(text: &str) -> String {
    let mut quoted = String::from('"');
    for character in text.chars() {
        match character {
            '"' | '\\' => quoted.extend(['\\', character]),
            '\0'..' ' => _ = write!(quoted, "\\u{:04x}", character as u32),
            _ => quoted.push(character),
        }
    }
    quoted + "\""
}
