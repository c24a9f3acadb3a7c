//! Goes through the tokens once, and chooses each line's indentation from the new columns above it.

use unicode_width::UnicodeWidthChar;

use super::Edit;
use super::rules::{Bodies, Item, List, Start};
use super::style::{COMMENT_COLUMN, TAB_WIDTH};
use crate::diagnostic::{Diagnostic, FileId};
use crate::syntax::{Lexer, Token};

/// Indentation grows with the square of the depth, so a small file can ask for any amount.
const MAX_SPACES: usize = 16 << 20;

/// The top level, or a list with the state of its next item.
#[derive(Default)]
struct Level<'a> {
    list: Option<List<'a>>,
    /// The place of the quotation mark or label that the next datum follows.
    prefix: Option<Start>,
    /// How many of the next data `#;` takes away.
    commented: usize,
}

/// A column as it was written, and as it is once its line is indented.
#[derive(Clone, Copy, Default)]
struct Column {
    old: usize,
    new: usize,
}

struct Walk<'a> {
    bodies: Bodies<'a>,
    level: Level<'a>,
    outer: Vec<Level<'a>>,
    line: usize,
    /// Leaves out the line ends inside strings and comments.
    code_line: usize,
    indentation: usize,
    column: Column,
    first_column: Option<usize>,
    /// The comment that ends this line, if it follows code or continues one that does.
    margin_comment: Option<Column>,
    edits: Vec<Edit>,
    spaces: usize,
}

/// The lines of `text` end in `\n`, and the reader accepts it.
pub fn edits(text: &str, file: FileId) -> Result<Vec<Edit>, Diagnostic> {
    let mut lexer = Lexer::new(text, file, 0);
    let mut walk = Walk {
        bodies: Bodies::of(text),
        level: Level::default(),
        outer: vec![],
        line: 0,
        code_line: 0,
        indentation: 0,
        column: Column::default(),
        first_column: None,
        margin_comment: None,
        edits: vec![],
        spaces: 0,
    };
    lexer.position += walk.indent(text);
    loop {
        let start = lexer.position;
        if text[start..].starts_with('\n') {
            walk.line += 1;
            walk.code_line += 1;
            lexer.position += 1 + walk.indent(&text[start + 1..]);
            continue;
        }
        let token = lexer.token_or_gap().map_err(|error| error.diagnostic)?;
        if walk.spaces > MAX_SPACES {
            let size = MAX_SPACES >> 20;
            let message = format!("this nests so deeply that its indentation would pass {size} MB");
            return Err(Diagnostic::error(message).at(lexer.span()));
        }
        if let Some(Token::End) = token {
            return Ok(walk.edits);
        }
        walk.take(token, &text[start..lexer.position]);
    }
}

impl<'a> Walk<'a> {
    /// Indents the line at the start of `rest`, and gives the length of its old indentation.
    fn indent(&mut self, rest: &str) -> usize {
        let content = rest.trim_start_matches(is_indentation);
        let blanks = &rest[..rest.len() - content.len()];
        let old = blanks.chars().fold(0, column_after);
        let above = self.margin_comment.take();
        let is_margin_comment = content.starts_with(';') && !content.starts_with(";;");
        self.margin_comment = above.filter(|above| is_margin_comment && above.old == old);
        let new = match content.chars().next() {
            None | Some('\n') => 0,
            // A page break or a byte-order mark.
            Some(first) if first.is_whitespace() || first == '\u{FEFF}' => old,
            _ if let Some(above) = self.margin_comment => above.new,
            _ if is_margin_comment && old == COMMENT_COLUMN => old,
            _ if content.starts_with(";;;") => old,
            _ => (self.level.list.as_ref()).map_or(0, |list| list.indentation(&self.bodies)),
        };
        if blanks.len() != new || blanks.bytes().any(|byte| byte != b' ') {
            self.spaces += new;
            self.edits.push(Edit {
                line: self.line,
                blanks: blanks.len(),
                indentation: new,
            });
        }
        self.indentation = new;
        self.column = Column { old, new };
        self.first_column = None;
        blanks.len()
    }

    fn take(&mut self, token: Option<Token>, text: &'a str) {
        let column = self.column;
        self.pass(text);
        match token {
            None if text.starts_with(';') && column.new > self.indentation => {
                self.margin_comment = Some(column);
            }
            None | Some(Token::End) => (),
            Some(Token::Close(_)) => self.level = self.outer.pop().unwrap_or_default(),
            Some(Token::DatumComment) => {
                self.first_column.get_or_insert(column.new);
                self.level.commented += 1;
            }
            Some(Token::Abbreviation(_) | Token::Label(_)) => {
                let start = self.start_at(column.new);
                self.level.prefix.get_or_insert(start);
            }
            Some(Token::Open(_)) => {
                self.add(Item::Other, column.new);
                let inner = Level {
                    list: Some(List::new(self.code_line, self.column.new - 1)),
                    ..Level::default()
                };
                self.outer.push(std::mem::replace(&mut self.level, inner));
            }
            _ if text.starts_with(['"', '|']) || text.starts_with("#\\") => {
                self.add(Item::Other, column.new);
            }
            Some(Token::Symbol(_)) if self.level.prefix.is_none() => {
                self.add(Item::Name(text), column.new);
            }
            _ => self.add(Item::Word, column.new),
        }
    }

    fn start_at(&mut self, column: usize) -> Start {
        Start {
            line: self.code_line,
            column,
            first_column: *self.first_column.get_or_insert(column),
        }
    }

    fn add(&mut self, item: Item<'a>, column: usize) {
        let start = self.start_at(column);
        let start = self.level.prefix.take().unwrap_or(start);
        if self.level.commented > 0 {
            self.level.commented -= 1;
        } else if let Some(list) = &mut self.level.list {
            list.add(item, start);
        }
    }

    fn pass(&mut self, text: &str) {
        for character in text.chars() {
            self.line += usize::from(character == '\n');
            self.column.old = column_after(self.column.old, character);
            self.column.new = column_after(self.column.new, character);
        }
    }
}

fn column_after(column: usize, character: char) -> usize {
    match character {
        '\n' => 0,
        '\t' => (column / TAB_WIDTH + 1) * TAB_WIDTH,
        _ => column + character.width().unwrap_or(1),
    }
}

/// Includes the odd spaces that come with text copied from the web, but nothing that breaks a line.
fn is_indentation(character: char) -> bool {
    matches!(
        character,
        ' ' | '\t' | '\u{A0}' | '\u{2000}'..='\u{200B}' | '\u{202F}' | '\u{2060}' | '\u{3000}'
    )
}
