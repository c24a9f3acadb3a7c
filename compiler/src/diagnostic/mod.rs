//! Errors and warnings, and how they are shown.

mod json;
mod render;

pub use json::to_json;
pub use render::render;

use crate::source::Undecodable;
#[doc(inline)]
pub use crate::source::{FileId, Location, SourceMap, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    Warning,
    Error,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub severity: Severity,
    /// One plain sentence, with no capital and no full stop.
    pub message: String,
    /// The first is where the fault is; the others are related places.
    pub labels: Vec<Label>,
    /// Whole sentences that say what to do.
    pub hints: Vec<String>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Label {
    pub span: Span,
    pub message: String,
}

impl Diagnostic {
    pub fn error(message: impl Into<String>) -> Diagnostic {
        Diagnostic {
            severity: Severity::Error,
            message: message.into(),
            labels: vec![],
            hints: vec![],
        }
    }

    pub fn warning(message: impl Into<String>) -> Diagnostic {
        Diagnostic {
            severity: Severity::Warning,
            ..Diagnostic::error(message)
        }
    }

    /// Adds what could be decoded of the file `name` to `sources`, to point into it.
    pub(crate) fn undecodable(bad: Undecodable, name: &str, sources: &mut SourceMap) -> Diagnostic {
        let first = bad.text[bad.offset..].chars().next();
        let span = Span {
            file: sources.add(name, bad.text),
            start: bad.offset as u32,
            end: (bad.offset + first.map_or(0, char::len_utf8)) as u32,
        };
        Diagnostic::error(bad.message)
            .at(span)
            .hint("Save the source as UTF-8.")
    }

    pub fn at(self, span: Span) -> Diagnostic {
        self.label(span, "")
    }

    pub fn label(mut self, span: Span, message: impl Into<String>) -> Diagnostic {
        self.labels.push(Label {
            span,
            message: message.into(),
        });
        self
    }

    pub fn hint(mut self, hint: impl Into<String>) -> Diagnostic {
        self.hints.push(hint.into());
        self
    }

    pub fn span(&self) -> Option<Span> {
        self.labels.first().map(|label| label.span)
    }

    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }
}

impl Severity {
    pub fn name(self) -> &'static str {
        match self {
            Severity::Warning => "warning",
            Severity::Error => "error",
        }
    }
}
