//! Text with the protocol's positions: lines that end in `\n`, `\r\n` or `\r`, and columns in the
//! units that the client has chosen.

use lsp_types::{Position, Range};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Encoding {
    Utf8,
    Utf16,
    Utf32,
}

impl Encoding {
    pub const ALL: [Encoding; 3] = [Encoding::Utf8, Encoding::Utf16, Encoding::Utf32];

    pub fn name(self) -> &'static str {
        match self {
            Encoding::Utf8 => "utf-8",
            Encoding::Utf16 => "utf-16",
            Encoding::Utf32 => "utf-32",
        }
    }

    pub fn length(self, text: &str) -> u32 {
        (match self {
            Encoding::Utf8 => text.len(),
            Encoding::Utf16 => text.encode_utf16().count(),
            Encoding::Utf32 => text.chars().count(),
        }) as u32
    }
}

pub struct Text {
    content: String,
    line_starts: Vec<usize>,
    encoding: Encoding,
    /// The columns of a byte-order mark that the client counts, and that `content` lacks.
    margin: u32,
}

impl Text {
    pub fn new(content: String, encoding: Encoding) -> Text {
        let bytes = content.as_bytes();
        let ends_line = |&at: &usize| match bytes[at] {
            b'\r' => bytes.get(at + 1) != Some(&b'\n'),
            byte => byte == b'\n',
        };
        let later_starts = (0..bytes.len()).filter(ends_line).map(|at| at + 1);
        Text {
            line_starts: std::iter::once(0).chain(later_starts).collect(),
            // Every encoding counts ASCII alike, and this one does so at once.
            encoding: if content.is_ascii() {
                Encoding::Utf8
            } else {
                encoding
            },
            content,
            margin: 0,
        }
    }

    pub fn content(&self) -> &str {
        &self.content
    }

    /// The same positions, with the offsets that the compiler's spans have.
    pub fn decoded(&self) -> Text {
        let unmarked = self.content.strip_prefix('\u{FEFF}');
        let content = unmarked.unwrap_or(&self.content);
        let content = content.replace("\r\n", "\n").replace('\r', "\n");
        Text {
            margin: unmarked.map_or(0, |_| self.encoding.length("\u{FEFF}")),
            ..Text::new(content, self.encoding)
        }
    }

    /// That of the first line.
    pub fn line_end(&self) -> &str {
        match self.line_starts.get(1) {
            Some(&next) => &self.content[self.line(0).len()..next],
            None => "\n",
        }
    }

    pub fn line_start(&self, line: usize) -> usize {
        let start = self.line_starts.get(line);
        start.copied().unwrap_or(self.content.len())
    }

    fn line(&self, line: usize) -> &str {
        let whole = &self.content[self.line_start(line)..self.line_start(line + 1)];
        whole.trim_end_matches(['\r', '\n'])
    }

    fn margin_of(&self, line: usize) -> u32 {
        if line == 0 { self.margin } else { 0 }
    }

    /// A position past the end of its line, or of the text, means that end.
    pub fn offset(&self, position: Position) -> usize {
        let line = position.line as usize;
        let mut columns = position.character.saturating_sub(self.margin_of(line));
        let mut offset = self.line_start(line);
        for character in self.line(line).chars() {
            let width = self.encoding.length(character.encode_utf8(&mut [0; 4]));
            let Some(rest) = columns.checked_sub(width) else {
                break;
            };
            columns = rest;
            offset += character.len_utf8();
        }
        offset
    }

    pub fn position(&self, offset: usize) -> Position {
        let offset = self.content.floor_char_boundary(offset);
        let line = self.line_starts.partition_point(|&start| start <= offset) - 1;
        let before = &self.content[self.line_starts[line]..offset];
        Position::new(
            line as u32,
            self.margin_of(line) + self.encoding.length(before),
        )
    }

    pub fn range(&self, start: u32, end: u32) -> Range {
        Range::new(self.position(start as usize), self.position(end as usize))
    }

    /// The content with a part replaced.
    pub fn replaced(&self, range: Range, new: &str) -> String {
        let start = self.offset(range.start);
        let end = self.offset(range.end).max(start);
        [&self.content[..start], new, &self.content[end..]].concat()
    }
}
