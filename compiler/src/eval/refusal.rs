//! Why a form was not compiled, and how the running program is told.

use crate::diagnostic::Diagnostic;
use crate::marshal::heap::Stopped;
use crate::platform::Halt;
use crate::source::SourceMap;

pub enum Refusal {
    Errors(Vec<Diagnostic>),
    Interrupted,
}

impl From<Diagnostic> for Refusal {
    fn from(error: Diagnostic) -> Refusal {
        Refusal::Errors(vec![error])
    }
}

impl From<Halt> for Refusal {
    fn from(halt: Halt) -> Refusal {
        Diagnostic::from(halt).into()
    }
}

impl From<Stopped> for Refusal {
    fn from(stopped: Stopped) -> Refusal {
        if let Stopped::Interrupted = stopped {
            Refusal::Interrupted
        } else {
            Halt::from(stopped).into()
        }
    }
}

/// The first error, on one line, as the message of a condition.
pub fn summarize(errors: &[Diagnostic], sources: &SourceMap) -> String {
    let Some(error) = errors.first() else {
        return String::new();
    };
    let mut summary = error.message.clone();
    if let Some(span) = error.span()
        && !sources.text(span.file).is_empty()
    {
        summary += &format!(" ({})", sources.describe(span));
    }
    for hint in &error.hints {
        summary += &format!(". {}", hint.trim_end_matches('.'));
    }
    summary
}
