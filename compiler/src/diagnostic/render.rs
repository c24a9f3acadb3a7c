//! Diagnostics as text with source excerpts.

use std::ops::Range;

use codespan_reporting::diagnostic as report;
use codespan_reporting::files::{Error, Files};
use codespan_reporting::term::{self, termcolor::Buffer};

use super::{Diagnostic, Severity};
use crate::source::{FileId, SourceMap, Span};

/// A line longer than this many bytes is generated, and quoting it would bury the message.
const LONGEST_EXCERPT: usize = 400;

/// `colour` asks for ANSI escapes.
pub fn render(diagnostics: &[Diagnostic], sources: &SourceMap, colour: bool) -> String {
    let mut buffer = if colour {
        Buffer::ansi()
    } else {
        Buffer::no_color()
    };
    let config = term::Config::default();
    for diagnostic in diagnostics {
        // Writing to memory cannot fail, and every span lies in its file.
        _ = term::emit_to_write_style(
            &mut buffer,
            &config,
            &Excerpts(sources),
            &convert(diagnostic, sources),
        );
    }
    String::from_utf8_lossy(buffer.as_slice()).into_owned()
}

fn convert(diagnostic: &Diagnostic, sources: &SourceMap) -> report::Diagnostic<FileId> {
    let mut result = match diagnostic.severity {
        Severity::Warning => report::Diagnostic::warning(),
        Severity::Error => report::Diagnostic::error(),
    };
    result.message = printable(&diagnostic.message);
    for (index, label) in diagnostic.labels.iter().enumerate() {
        let Span { file, start, end } = label.span;
        let line = sources.line_range(file, sources.line_index(file, start));
        let text = &sources.text(file)[line.clone()];
        if text.len() > LONGEST_EXCERPT || text.contains(is_unprintable) {
            let note = format!(
                "at {} {}",
                sources.describe(label.span),
                printable(&label.message)
            );
            result.notes.push(note.trim_end().to_owned());
            continue;
        }
        // The first line of a long form identifies it.
        let end = (end as usize)
            .min(line.start + text.trim_end().len())
            .max(start as usize);
        let style = if index == 0 {
            report::LabelStyle::Primary
        } else {
            report::LabelStyle::Secondary
        };
        let excerpt = report::Label::new(style, file, start as usize..end);
        result
            .labels
            .push(excerpt.with_message(printable(&label.message)));
    }
    result
        .notes
        .extend(diagnostic.hints.iter().map(|hint| printable(hint)));
    result
}

/// Source text must not reach a terminal as control sequences.
fn is_unprintable(character: char) -> bool {
    character.is_control() && !matches!(character, '\n' | '\t')
}

fn printable(text: &str) -> String {
    text.replace(is_unprintable, "\u{FFFD}")
}

struct Excerpts<'a>(&'a SourceMap);

impl<'a> Files<'a> for Excerpts<'a> {
    type FileId = FileId;
    type Name = &'a str;
    type Source = &'a str;

    fn name(&'a self, file: FileId) -> Result<&'a str, Error> {
        Ok(self.0.name(file))
    }

    fn source(&'a self, file: FileId) -> Result<&'a str, Error> {
        Ok(self.0.text(file))
    }

    fn line_index(&'a self, file: FileId, offset: usize) -> Result<usize, Error> {
        Ok(self.0.line_index(file, offset as u32))
    }

    fn line_range(&'a self, file: FileId, index: usize) -> Result<Range<usize>, Error> {
        Ok(self.0.line_range(file, index))
    }
}
