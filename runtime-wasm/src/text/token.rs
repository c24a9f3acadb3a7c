//! The tokens of `read`. They match those of the compiler's `syntax/lexer.rs`, but come from a
//! buffer that may stop short of the input's end: such a token is read again once there is more.

use alloc::string::String;

use super::bytes::bytevector_of;
use super::{unicode, utf8};
use crate::heap::{Str, cons};
use crate::number::{self, ParseError};
use crate::numeric::tag_named;
use crate::protocol::Token as Kind;
use crate::symbols::intern;
use crate::value::{EOF, FALSE, NULL, TRUE, UNWIND, Value, is_fixnum};

/// The names of R7RS, which the printer uses.
pub const CHARACTER_NAMES: [(&str, char); 9] = [
    ("alarm", '\x07'),
    ("backspace", '\x08'),
    ("delete", '\x7F'),
    ("escape", '\x1B'),
    ("newline", '\n'),
    ("null", '\0'),
    ("return", '\r'),
    ("space", ' '),
    ("tab", '\t'),
];
const OLDER_NAMES: [(&str, char); 7] = [
    ("rubout", '\x7F'),
    ("esc", '\x1B'),
    ("altmode", '\x1B'),
    ("linefeed", '\n'),
    ("nul", '\0'),
    ("page", '\x0C'),
    ("vtab", '\x0B'),
];
pub const ESCAPES: [(u8, u8); 5] = [
    (b'a', 7),
    (b'b', 8),
    (b't', b'\t'),
    (b'n', b'\n'),
    (b'r', b'\r'),
];

enum Stop {
    Incomplete,
    Malformed(&'static str),
    /// The message is about the token's text.
    BadToken(&'static str),
    OutOfMemory,
}

type Lexing<T> = Result<T, Stop>;
type Token = (Kind, Value);

pub struct Lexer<'a> {
    pub bytes: &'a [u8],
    pub position: usize,
    pub fold_case: bool,
    /// No bytes follow these.
    pub is_final: bool,
    pub start: usize,
}

/// Includes the invisible spaces that come with text copied from the web.
pub fn is_blank(character: char) -> bool {
    character.is_whitespace() || matches!(character, '\u{200B}' | '\u{2060}' | '\u{FEFF}')
}

/// Which bytes are ASCII characters that go on a word.
static IS_IN_WORD: [bool; 256] = {
    let mut table = [false; 256];
    let mut byte = b'!';
    while byte <= b'~' {
        table[byte as usize] = !matches!(
            byte,
            b'(' | b')' | b'[' | b']' | b'"' | b';' | b'|' | b',' | b'`'
        );
        byte += 1;
    }
    table
};

fn is_delimiter(character: char) -> bool {
    if character.is_ascii() {
        !IS_IN_WORD[character as usize]
    } else {
        is_blank(character) || character.is_control() || matches!(character, '“' | '”')
    }
}

/// Most tokens are a parenthesis, a plain ASCII symbol or a short number. This gives such a token
/// and the count of bytes up to its end, and leaves anything else to the `Lexer`.
#[inline(always)]
pub fn common_token(bytes: &[u8]) -> Option<(Token, usize)> {
    let mut start = 0;
    while matches!(*bytes.get(start)?, b' ' | b'\n' | b'\t') {
        start += 1;
    }
    let first = bytes[start];
    if first == b'(' || first == b')' {
        let kind = if first == b'(' {
            Kind::Open
        } else {
            Kind::Close
        };
        return Some(((kind, Value::from(')')), start + 1));
    }
    let mut end = start;
    while IS_IN_WORD[usize::from(*bytes.get(end)?)] {
        end += 1;
    }
    let word = &bytes[start..end];
    let value = match first {
        _ if word.is_empty() || !bytes[end].is_ascii() => return None,
        // An escape or a mantissa width may go on past these.
        _ if matches!(bytes[end], b';' | b'|') => return None,
        b'0'..=b'9' | b'-' | b'.' => number::read_plain(word, 10)?,
        b'+' | b'#' | b'\'' => return None,
        _ => intern(Str::narrow(bytevector_of(word)?)?)?,
    };
    Some(((Kind::Atom, value), end))
}

fn symbol(name: &[u8]) -> Lexing<Value> {
    utf8::decode(name).and_then(intern).ok_or(Stop::OutOfMemory)
}

fn abbreviation(name: &str) -> Lexing<Token> {
    Ok((Kind::Abbreviation, symbol(name.as_bytes())?))
}

/// What precedes a final `\x41`, and its digits.
fn split_escape(word: &[u8]) -> Option<(&[u8], &[u8])> {
    let backslash = word.iter().rposition(|&byte| byte == b'\\')?;
    let digits = word[backslash + 1..].strip_prefix(b"x")?;
    let is_hex = !digits.is_empty() && digits.iter().all(u8::is_ascii_hexdigit);
    is_hex.then_some((&word[..backslash], digits))
}

fn hex_character(digits: &[u8]) -> Option<char> {
    let add = |code: u32, &digit| Some(code.checked_mul(16)? + char::from(digit).to_digit(16)?);
    digits
        .iter()
        .try_fold(0, add)
        .filter(|_| !digits.is_empty())
        .and_then(char::from_u32)
}

fn read_number(word: &[u8]) -> Lexing<Option<Value>> {
    match number::read(word, 10) {
        Ok(UNWIND) => Err(Stop::OutOfMemory),
        Ok(number) => Ok(Some(number)),
        Err(ParseError::NotANumber) => Ok(None),
        Err(error) => Err(Stop::BadToken(error.message())),
    }
}

impl<'a> Lexer<'a> {
    /// `None` if out of memory.
    #[inline(never)]
    pub fn next_token(&mut self) -> Option<Token> {
        let (message, irritants) = match self.token() {
            Ok(token) => return Some(token),
            Err(Stop::OutOfMemory) => return None,
            Err(Stop::Incomplete) => {
                self.position = self.start;
                return Some((Kind::Incomplete, FALSE));
            }
            Err(Stop::Malformed(message)) => (message, NULL),
            Err(Stop::BadToken(message)) => {
                (message, cons(utf8::decode(self.taken())?.into(), NULL)?)
            }
        };
        Some((
            Kind::Malformed,
            cons(utf8::decode(message.as_bytes())?.into(), irritants)?,
        ))
    }

    fn taken(&self) -> &'a [u8] {
        &self.bytes[self.start..self.position]
    }

    /// The next character and its length; `None` at the end of the input.
    #[inline(always)]
    fn peek(&self) -> Lexing<Option<(char, usize)>> {
        match self.bytes.get(self.position) {
            Some(&byte) if byte.is_ascii() => Ok(Some((byte.into(), 1))),
            _ => self.peek_slowly(),
        }
    }

    #[inline(never)]
    fn peek_slowly(&self) -> Lexing<Option<(char, usize)>> {
        match utf8::first_char(&self.bytes[self.position..], self.is_final) {
            None if !self.is_final => Err(Stop::Incomplete),
            next => Ok(next),
        }
    }

    #[inline(always)]
    fn take_if(&mut self, test: impl FnOnce(char) -> bool) -> Lexing<Option<char>> {
        let next = self.peek()?.filter(|&(character, _)| test(character));
        self.position += next.map_or(0, |(_, length)| length);
        Ok(next.map(|(character, _)| character))
    }

    #[inline(never)]
    fn advance(&mut self) -> Lexing<Option<char>> {
        self.take_if(|_| true)
    }

    #[inline(never)]
    fn accept(&mut self, wanted: char) -> Lexing<bool> {
        Ok(self.take_if(|character| character == wanted)?.is_some())
    }

    fn take_while(&mut self, test: impl Fn(char) -> bool) -> Lexing<&'a [u8]> {
        let from = self.position;
        while self.take_if(&test)?.is_some() {}
        Ok(&self.bytes[from..self.position])
    }

    /// Extends the token up to the next delimiter.
    fn word(&mut self) -> Lexing<&'a [u8]> {
        self.position += self.bytes[self.position..]
            .iter()
            .take_while(|&&byte| IS_IN_WORD[usize::from(byte)])
            .count();
        self.take_while(|character| !is_delimiter(character))?;
        Ok(self.taken())
    }

    /// Takes the rest of a word in which R6RS's `#` is a delimiter too.
    fn take_before_hash(&mut self) -> Lexing<&'a [u8]> {
        self.take_while(|character| character != '#' && !is_delimiter(character))
    }

    fn token(&mut self) -> Lexing<Token> {
        loop {
            self.start = self.position;
            let Some(character) = self.take_if(|_| true)? else {
                return Ok((Kind::End, EOF));
            };
            match character {
                '(' => return Ok((Kind::Open, Value::from(')'))),
                '[' => return Ok((Kind::Open, Value::from(']'))),
                ')' | ']' => return Ok((Kind::Close, Value::from(character))),
                '\'' => return abbreviation("quote"),
                '`' => return abbreviation("quasiquote"),
                ',' => {
                    return abbreviation(if self.accept('@')? {
                        "unquote-splicing"
                    } else {
                        "unquote"
                    });
                }
                '"' => {
                    let string = utf8::decode(self.quoted('"')?.as_bytes());
                    return Ok((Kind::Atom, string.ok_or(Stop::OutOfMemory)?.into()));
                }
                '|' => return Ok((Kind::Atom, symbol(self.quoted('|')?.as_bytes())?)),
                ';' => _ = self.take_while(|character| !matches!(character, '\n' | '\r'))?,
                '#' => {
                    if let Some(token) = self.hash()? {
                        return Ok(token);
                    }
                }
                '“' | '”' | '„' | '‘' | '’' | '´' => {
                    return Err(Stop::BadToken("Scheme has no curly quotes"));
                }
                _ if is_blank(character) => {}
                _ if character.is_control() => {
                    return Err(Stop::BadToken("a control character is out of place"));
                }
                _ => return self.atom(),
            }
        }
    }

    fn atom(&mut self) -> Lexing<Token> {
        let word = self.word()?;
        if word == b"." {
            return Ok((Kind::Dot, FALSE));
        }
        if matches!(word, [b'0'..=b'9', ..] | [b'+' | b'-' | b'.', _, ..])
            && let Some(number) = self.number()?
        {
            return Ok((Kind::Atom, number));
        }
        let mut name = String::new();
        let mut piece = word;
        // R6RS writes any character in a symbol as `\x41;`.
        while let Some((before, digits)) = split_escape(piece)
            && self.accept(';')?
        {
            self.push_folded(&mut name, before);
            name.push(hex_character(digits).ok_or(Stop::BadToken("no character has this code"))?);
            let done = self.position - self.start;
            piece = &self.word()?[done..];
        }
        self.push_folded(&mut name, piece);
        Ok((Kind::Atom, symbol(name.as_bytes())?))
    }

    fn push_folded(&self, name: &mut String, piece: &[u8]) {
        let text = String::from_utf8_lossy(piece);
        if self.fold_case {
            name.push_str(&unicode::fold(text.chars()));
        } else {
            name.push_str(&text);
        }
    }

    /// The word so far as a number, with any mantissa widths that follow it, as in `1.1|53`.
    fn number(&mut self) -> Lexing<Option<Value>> {
        let end_of_word = self.position;
        let mut end = self.position;
        while self.accept('|')? && self.take_if(|next| next.is_ascii_digit())?.is_some() {
            self.word()?;
            end = self.position;
        }
        // In `1|2|` the bars enclose a symbol.
        self.position = if self.position == end {
            end
        } else {
            end_of_word
        };
        let number = read_number(self.taken())?;
        if number.is_none() {
            self.position = end_of_word;
        }
        Ok(number)
    }

    /// What follows a `#`; `None` for a comment or a directive.
    fn hash(&mut self) -> Lexing<Option<Token>> {
        if self.accept('|')? {
            return self.block_comment().map(|()| None);
        }
        Ok(Some(if self.accept('(')? {
            (Kind::OpenVector, FALSE)
        } else if self.accept(';')? {
            (Kind::DatumComment, FALSE)
        } else if self.accept('\'')? {
            abbreviation("syntax")?
        } else if self.accept('`')? {
            abbreviation("quasisyntax")?
        } else if self.accept(',')? {
            let splices = self.accept('@')?;
            abbreviation(if splices {
                "unsyntax-splicing"
            } else {
                "unsyntax"
            })?
        } else if self.accept('\\')? {
            (Kind::Atom, Value::from(self.character()?))
        } else if let digits @ [_, ..] = self.take_while(|character| character.is_ascii_digit())? {
            self.label(digits)?
        } else {
            return self.hash_word();
        }))
    }

    fn label(&mut self, digits: &[u8]) -> Lexing<Token> {
        let number = read_number(digits)?.filter(|&number| is_fixnum(number));
        match (self.advance()?, number) {
            (Some('='), Some(number)) => Ok((Kind::Label, number)),
            (Some('#'), Some(number)) => Ok((Kind::Reference, number)),
            _ => Err(Stop::BadToken("this is not a datum label")),
        }
    }

    fn hash_word(&mut self) -> Lexing<Option<Token>> {
        match &self.take_before_hash()?.to_ascii_lowercase()[..] {
            b"t" | b"true" => return Ok(Some((Kind::Atom, TRUE))),
            b"f" | b"false" => return Ok(Some((Kind::Atom, FALSE))),
            _ => {}
        }
        let word = self.word()?;
        let atom = match &word.to_ascii_lowercase()[1..] {
            b"!eof" => EOF,
            b"!optional" | b"!rest" | b"!default" | b"!unspecific" | [b'%', _, ..] => symbol(word)?,
            b"u8" | b"vu8" if self.accept('(')? => return Ok(Some((Kind::OpenBytevector, FALSE))),
            name if let Some(tag) = tag_named(name)
                && self.accept('(')? =>
            {
                return Ok(Some((Kind::OpenBytevector, tag.into())));
            }
            directive @ (b"!fold-case" | b"!no-fold-case") => {
                self.fold_case = directive == b"!fold-case";
                return Ok(None);
            }
            b"!r6rs" | b"!r7rs" => return Ok(None),
            // The first line of a script.
            [b'!'] | [b'!', b'/', ..] if self.start == 0 => {
                return self.take_while(|character| character != '\n').map(|_| None);
            }
            _ => self
                .number()?
                .ok_or(Stop::BadToken("this is not Scheme syntax"))?,
        };
        Ok(Some((Kind::Atom, atom)))
    }

    fn block_comment(&mut self) -> Lexing<()> {
        let mut depth = 1;
        while depth > 0 {
            match self.advance()? {
                Some('|') if self.accept('#')? => depth -= 1,
                Some('#') if self.accept('|')? => depth += 1,
                Some(_) => {}
                None => return Err(Stop::Malformed("the input ends inside a comment")),
            }
        }
        Ok(())
    }

    fn character(&mut self) -> Lexing<char> {
        let first = self
            .advance()?
            .ok_or(Stop::Malformed("the input ends inside a character"))?;
        if !first.is_alphanumeric() || self.take_before_hash()?.is_empty() {
            return Ok(first);
        }
        let name = &self.taken()[2..];
        let is_named = |(known, _): &&(&str, char)| known.as_bytes().eq_ignore_ascii_case(name);
        let named = CHARACTER_NAMES
            .iter()
            .chain(&OLDER_NAMES)
            .find(is_named)
            .map(|&(_, character)| character);
        named
            .or_else(|| matches!(first, 'x' | 'X').then(|| hex_character(&name[1..]))?)
            .ok_or(Stop::BadToken("there is no such character"))
    }

    /// The rest of a string or a `|symbol|`.
    fn quoted(&mut self, quote: char) -> Lexing<String> {
        let mut content = String::new();
        loop {
            match self.take_if(|_| true)? {
                Some('\\') => content.extend(self.escape()?),
                // In a string, every line ending stands for a line feed.
                Some('\r') if quote == '"' => {
                    content.extend((!matches!(self.peek()?, Some(('\n', _)))).then_some('\n'))
                }
                Some(character) if character == quote => return Ok(content),
                Some(character) => content.push(character),
                None if quote == '"' => {
                    return Err(Stop::Malformed("the input ends inside a string"));
                }
                None => return Err(Stop::Malformed("the input ends inside a symbol")),
            }
        }
    }

    /// What follows a backslash; `None` for a line continuation.
    fn escape(&mut self) -> Lexing<Option<char>> {
        let backslash = self.position - 1;
        let is_space = |character| matches!(character, ' ' | '\t');
        let spaces = self.take_while(is_space)?;
        if self.accept('\r')? | self.accept('\n')? {
            return self.take_while(is_space).map(|_| None);
        }
        let character = match self.advance()?.filter(|_| spaces.is_empty()) {
            Some('x' | 'X') => {
                let digits = self.take_while(|character| character.is_ascii_hexdigit())?;
                if self.accept(';')? {
                    hex_character(digits)
                } else {
                    None
                }
            }
            Some('v') => Some('\x0B'),
            Some('f') => Some('\x0C'),
            literal @ Some('"' | '\\' | '|' | '\'') => literal,
            other => ESCAPES
                .iter()
                .find(|&&(letter, _)| Some(letter.into()) == other)
                .map(|pair| pair.1.into()),
        };
        if character.is_none() {
            self.start = backslash;
            return Err(Stop::BadToken("this is not an escape"));
        }
        Ok(character)
    }
}
