//! Reads a text that is being edited, and so has mistakes, as it seems to be meant.
//!
//! Tokens that make no sense are left out. Missing `)` are supplied where the indentation shows that
//! a list has ended:
//!
//! ```text
//! (define (f x)              (define (f x)
//!   (g (h x           =>       (g (h x)))
//! (define y 1)               (define y 1)
//! ```

use super::{Reader, Unfinished};
use crate::syntax::lexer::{Lexer, Sequence, Token};
use crate::syntax::{Datum, Span};

impl<'a> Lexer<'a> {
    /// The next token that makes sense. A string that is never closed, or that runs into what looks
    /// like a top-level form, ends with its first line.
    pub fn sensible_token(&mut self) -> Token<'a> {
        loop {
            let token = self.token();
            let start = self.span().start as usize;
            let text = &self.text[start..self.position];
            let is_quoted = text.starts_with(['"', '|']);
            match token {
                Ok(token) if !(is_quoted && text.contains("\n(")) => return token,
                _ if is_quoted => {
                    self.position = start;
                    self.skip_line();
                    return Token::String(String::new());
                }
                _ => {}
            }
        }
    }
}

/// How the parentheses of a whole text add up.
struct Balance {
    missing: usize,
    surplus: usize,
    /// Where the first list that is never closed starts.
    first_unclosed: u32,
}

impl Balance {
    fn of(mut lexer: Lexer) -> Balance {
        let mut balance = Balance {
            missing: 0,
            surplus: 0,
            first_unclosed: 0,
        };
        loop {
            match lexer.sensible_token() {
                Token::Open(_) if balance.missing == 0 => {
                    balance.first_unclosed = lexer.span().start;
                    balance.missing = 1;
                }
                Token::Open(_) => balance.missing += 1,
                Token::Close(_) if balance.missing == 0 => balance.surplus += 1,
                Token::Close(_) => balance.missing -= 1,
                Token::End => return balance,
                _ => {}
            }
        }
    }
}

impl Reader<'_> {
    pub fn read_mending(mut self, fold_case: bool) -> Vec<Datum> {
        let text = self.lexer.text;
        let file = self.lexer.span().file;
        let mut balance = Balance::of(Lexer::new(text, file, 0));
        let mut forms = Vec::new();
        self.lexer.fold_case = fold_case;
        while self.check_limits().is_ok() {
            let previous = self.lexer.position;
            let token = self.lexer.sensible_token();
            let span = self.lexer.span();
            let before = Span {
                end: span.start,
                ..span
            };
            let starts_line = text[previous..span.start as usize].contains('\n');
            while starts_line
                && !matches!(token, Token::Close(_))
                && balance.missing > 0
                && span.start > balance.first_unclosed
                && self.is_left_behind(span.start)
            {
                balance.missing -= 1;
                forms.extend(self.close_innermost(before));
            }
            match token {
                Token::End => {
                    while !self.open.is_empty() {
                        forms.extend(self.close_innermost(span));
                    }
                    break;
                }
                Token::Close(_) if balance.surplus > 0 && self.closes_too_soon() => {
                    balance.surplus -= 1
                }
                Token::Close(_) => forms.extend(self.close_innermost(span)),
                _ => {
                    let datum = self.accept(token).ok().flatten();
                    forms.extend(datum.and_then(|datum| self.deliver(datum).ok()?));
                }
            }
        }
        forms
    }

    /// Whether a line whose first token is at `offset` is not indented as part of the innermost list.
    fn is_left_behind(&self, offset: u32) -> bool {
        let text = self.lexer.text;
        let Some(&(_, innermost)) = self.open.last() else {
            return false;
        };
        let column = column_of(text, offset);
        let starts = |offset: u32, head: &str| text[offset as usize..].starts_with(head);
        let is_library = |offset| starts(offset, "(library") || starts(offset, "(define-library");
        let outermost = self.open[0].1.start;
        // Many authors do not indent the body of a library.
        let holds_body = self.open.len() == 1 || starts(innermost.start, "(begin");
        if column == 0 && is_library(outermost) && self.open.len() <= 2 && holds_body {
            let is_program = starts(outermost, "(define-") && starts(offset, "(import");
            return is_program || is_library(offset);
        }
        column <= column_of(text, innermost.start)
    }

    /// Whether the latest `)` ends a top-level form though the next line is indented.
    fn closes_too_soon(&self) -> bool {
        let text = self.lexer.text;
        let mut ahead = Lexer::new(text, self.lexer.span().file, self.lexer.position);
        self.open.len() == 1
            && !matches!(ahead.sensible_token(), Token::End)
            && column_of(text, ahead.span().start) > 0
    }

    /// Ends the innermost list at `closer`, and gives the top-level form that this completes.
    fn close_innermost(&mut self, closer: Span) -> Option<Datum> {
        let is_prefix = |(open, _): &mut (_, _)| !matches!(open, Unfinished::Sequence { .. });
        while self.open.pop_if(is_prefix).is_some() {}
        let (
            Unfinished::Sequence {
                sequence,
                first,
                dot,
            },
            _,
        ) = self.open.last_mut()?
        else {
            return None;
        };
        dot.take_if(|(position, _)| *position + 1 != self.items.len());
        let first = *first;
        let character = match sequence {
            Sequence::Brackets => ']',
            _ => ')',
        };
        let datum = self.close(character, closer).unwrap_or(Datum::NULL);
        self.items.truncate(first);
        self.deliver(datum).ok()?
    }
}

/// A tab reaches the next multiple of eight. Any column far to the right is as good as another.
fn column_of(text: &str, offset: u32) -> usize {
    const FAR: usize = 400;
    let line = text[..offset as usize].chars().rev().take(FAR);
    let line: Vec<char> = line.take_while(|&it| it != '\n').collect();
    line.iter().rfold(0, |column, &character| match character {
        '\t' => column / 8 * 8 + 8,
        _ => column + 1,
    })
}
