//! Finds forms without reading them: a program uses few of a standard library's, and a user's text
//! may be unfinished.

use std::ops::Range;

use super::lexer::{Lexer, Token};
use super::{FileId, Span};

/// The lists that are directly inside the first list at or after `offset`.
pub fn inner_lists(text: &str, file: FileId, offset: u32) -> Option<Vec<Span>> {
    let mut lexer = Lexer::new(text, file, offset as usize);
    let Token::Open(_) = lexer.token().ok()? else {
        return None;
    };
    let mut lists = Vec::new();
    let mut commented = false;
    loop {
        match lexer.token().ok()? {
            Token::Open(_) => {
                skip_list(&mut lexer)?;
                if !std::mem::take(&mut commented) {
                    lists.push(lexer.span());
                }
            }
            Token::DatumComment => commented = true,
            Token::Close(_) => return Some(lists),
            Token::End => return None,
            _ => commented = false,
        }
    }
}

/// The first two symbols of a form such as `(define name` or `(define (name`, and the symbol that
/// heads a list right after a name with no parenthesis. Missing ones are empty.
pub fn leading_symbols(text: &str, form: Span) -> [&str; 3] {
    let mut lexer = Lexer::new(text, form.file, form.start as usize + 1);
    let mut symbols = [""; 3];
    let mut opened = false;
    for (index, symbol) in symbols.iter_mut().enumerate() {
        let mut token = lexer.token();
        if index > 0 && !opened && matches!(token, Ok(Token::Open(_))) {
            opened = true;
            token = lexer.token();
        } else if index == 2 {
            break;
        }
        match token {
            Ok(Token::Symbol(std::borrow::Cow::Borrowed(name))) => *symbol = name,
            _ => break,
        }
    }
    symbols
}

/// Where each datum is, from `offset` to the end of the list that holds it or to the first mistake.
/// A dot counts as a datum, and a list that is never closed takes the rest of the text.
pub fn data_from(text: &str, offset: usize) -> Vec<Range<usize>> {
    let mut lexer = Lexer::new(text, FileId(0), offset);
    let mut data = Vec::new();
    let mut prefix = None;
    let mut commented = 0;
    while let Ok(token) = lexer.token() {
        let start = lexer.span().start as usize;
        match token {
            Token::Close(_) | Token::End => break,
            Token::DatumComment => commented += 1,
            Token::Abbreviation(_) | Token::Label(_) => prefix = prefix.or(Some(start)),
            _ => {
                if matches!(token, Token::Open(_)) && skip_list(&mut lexer).is_none() {
                    lexer.position = text.len();
                }
                let start = prefix.take().unwrap_or(start);
                match commented {
                    0 => data.push(start..lexer.position),
                    _ => commented -= 1,
                }
            }
        }
    }
    data
}

/// The characters of the string literal at `offset`.
pub fn string_at(text: &str, offset: usize) -> Option<String> {
    match Lexer::new(text, FileId(0), offset).token() {
        Ok(Token::String(string)) => Some(string),
        _ => None,
    }
}

fn skip_list(lexer: &mut Lexer) -> Option<()> {
    let bytes = lexer.text.as_bytes();
    let mut depth = 1;
    while depth > 0 {
        lexer.position += bytes
            .get(lexer.position..)?
            .iter()
            .position(|&byte| MATTERS[byte as usize])?
            + 1;
        match bytes[lexer.position - 1] {
            b'(' | b'[' => depth += 1,
            b')' | b']' => depth -= 1,
            b';' => lexer.skip_line(),
            b'#' => match bytes.get(lexer.position)? {
                b'\\' => lexer.position += 2,
                b';' => lexer.position += 1,
                b'|' => {
                    lexer.position += 1;
                    lexer.block_comment().ok()?;
                }
                _ => {}
            },
            quote => {
                while *bytes.get(lexer.position)? != quote {
                    lexer.position += if bytes[lexer.position] == b'\\' { 2 } else { 1 };
                }
                lexer.position += 1;
            }
        }
    }
    Some(())
}

static MATTERS: [bool; 256] = {
    let mut table = [false; 256];
    let mut bytes: &[u8] = b"()[];#\"|";
    while let [byte, rest @ ..] = bytes {
        table[*byte as usize] = true;
        bytes = rest;
    }
    table
};
