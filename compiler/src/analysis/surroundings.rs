//! What the tokens before a cursor show, whether or not the lists around it are closed.

use super::Cursor;
use crate::source::Span;
use crate::syntax::{Lexer, Token};

pub struct Surroundings {
    /// Where the name that is being typed starts; `None` in a comment or a literal.
    pub word_start: Option<u32>,
    /// The innermost is last.
    pub lists: Vec<OpenList>,
}

pub struct OpenList {
    /// Its first element, if that is a name.
    pub head: Option<Span>,
    /// How many of its elements end before the one at the cursor.
    pub finished: usize,
    /// How many of the elements to come `#;` has made comments of.
    commented: usize,
}

impl Surroundings {
    pub fn of(text: &str, cursor: Cursor) -> Surroundings {
        let mut lexer = Lexer::new(text, cursor.file, 0);
        let mut lists: Vec<OpenList> = Vec::new();
        loop {
            let previous_end = lexer.position;
            let token = lexer.sensible_token();
            let span = lexer.span();
            if span.start >= cursor.offset || matches!(token, Token::End) {
                let gap = text.get(previous_end..cursor.offset as usize);
                let word_start = gap.filter(|gap| !ends_in_comment(gap));
                let word_start = word_start.map(|_| cursor.offset);
                return Surroundings { word_start, lists };
            }
            match token {
                Token::Open(_) => {
                    // Whatever is still open at the next top-level form lacks its `)`.
                    if text[..span.start as usize].ends_with('\n') {
                        lists.clear();
                    }
                    lists.push(OpenList {
                        head: None,
                        finished: 0,
                        commented: 0,
                    });
                }
                Token::Close(_) => {
                    lists.pop();
                    finish_element(&mut lists);
                }
                Token::DatumComment => {
                    if let Some(list) = lists.last_mut() {
                        list.commented += 1;
                    }
                }
                Token::Abbreviation(_) | Token::Label(_) => continue,
                _ => {
                    let is_name = matches!(token, Token::Symbol(_));
                    if let Some(list) = lists.last_mut().filter(|list| list.finished == 0) {
                        list.head = is_name.then_some(span);
                    }
                    if span.end >= cursor.offset {
                        let word_start = is_name.then_some(span.start);
                        return Surroundings { word_start, lists };
                    }
                    finish_element(&mut lists);
                }
            }
        }
    }
}

fn finish_element(lists: &mut [OpenList]) {
    match lists.last_mut() {
        Some(list) if list.commented > 0 => list.commented -= 1,
        Some(list) => list.finished += 1,
        None => {}
    }
}

/// `gap` holds only blanks and comments.
fn ends_in_comment(gap: &str) -> bool {
    let last_line = gap.rsplit('\n').next().unwrap_or(gap);
    last_line.contains(';') || gap.matches("#|").count() > gap.matches("|#").count()
}
