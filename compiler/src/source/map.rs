//! The files of a compilation, and the lines and columns in them.

use std::borrow::Cow;
use std::cell::OnceCell;
use std::ops::Range;
use std::rc::Rc;

use super::{FileId, Span};

#[derive(Clone, Debug, Default)]
pub struct SourceMap {
    files: Vec<Rc<SourceFile>>,
}

#[derive(Debug)]
pub(crate) struct SourceFile {
    name: String,
    pub text: Cow<'static, str>,
    line_starts: OnceCell<Vec<u32>>,
}

/// Lines and columns count from 1, and columns count characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Location {
    pub line: u32,
    pub column: u32,
}

impl SourceMap {
    pub fn add(&mut self, name: &str, text: impl Into<Cow<'static, str>>) -> FileId {
        let file = SourceFile {
            name: name.to_owned(),
            text: text.into(),
            line_starts: OnceCell::new(),
        };
        self.files.push(Rc::new(file));
        FileId(self.files.len() as u32 - 1)
    }

    pub fn name(&self, file: FileId) -> &str {
        &self.files[file.0 as usize].name
    }

    /// In the order of the files' numbers.
    pub(crate) fn names(&self) -> impl Iterator<Item = &str> {
        self.files.iter().map(|file| file.name.as_str())
    }

    /// The decoded text, which spans index. Its lines end in `\n` alone.
    pub fn text(&self, file: FileId) -> &str {
        &self.files[file.0 as usize].text
    }

    pub fn start(&self, span: Span) -> Location {
        self.location(span.file, span.start)
    }

    pub fn end(&self, span: Span) -> Location {
        self.location(span.file, span.end)
    }

    /// The start of `span` as `file:line:column`.
    pub fn describe(&self, span: Span) -> String {
        let Location { line, column } = self.start(span);
        format!("{}:{line}:{column}", self.name(span.file))
    }

    pub(crate) fn files(&self) -> impl Iterator<Item = FileId> + use<> {
        (0..self.files.len() as u32).map(FileId)
    }

    pub(crate) fn contains(&self, span: Span) -> bool {
        let file = self.files.get(span.file.0 as usize);
        file.is_some_and(|file| {
            file.text
                .get(span.start as usize..span.end as usize)
                .is_some()
        })
    }

    pub(crate) fn share(&self, file: FileId) -> Rc<SourceFile> {
        self.files[file.0 as usize].clone()
    }

    pub(crate) fn line_index(&self, file: FileId, offset: u32) -> usize {
        self.line_starts(file)
            .partition_point(|&start| start <= offset)
            - 1
    }

    /// The bytes of a line, its newline included.
    pub(crate) fn line_range(&self, file: FileId, index: usize) -> Range<usize> {
        let starts = self.line_starts(file);
        let start_of = |index: usize| {
            starts
                .get(index)
                .map_or(self.text(file).len(), |&at| at as usize)
        };
        start_of(index)..start_of(index + 1)
    }

    fn location(&self, file: FileId, offset: u32) -> Location {
        let index = self.line_index(file, offset);
        let before = self
            .text(file)
            .get(self.line_range(file, index).start..offset as usize);
        Location {
            line: index as u32 + 1,
            column: before.map_or(0, |text| text.chars().count()) as u32 + 1,
        }
    }

    fn line_starts(&self, file: FileId) -> &[u32] {
        let file = &self.files[file.0 as usize];
        file.line_starts.get_or_init(|| {
            std::iter::once(0)
                .chain(file.text.match_indices('\n').map(|(at, _)| at as u32 + 1))
                .collect()
        })
    }
}
