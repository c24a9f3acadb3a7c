//! Splits text into the tokens of R7RS section 7.1.1, and those that R6RS adds.

use std::borrow::Cow;

use schwa_runtime::number::Number;
use schwa_runtime::numeric::tag_named;

use super::literal::{hex_character, named_character, parse_number};
use super::{FileId, Span};
use crate::diagnostic::Diagnostic;
use crate::ir::Const;

/// What a `#lang` line may name.
const LANGUAGES: [&str; 4] = ["sicp", "planet neil/sicp", "r5rs", "r7rs"];

pub enum Token<'a> {
    Open(Sequence),
    /// `)` or `]`.
    Close(char),
    Dot,
    /// `'` and its like, by the name of the form that they stand for.
    Abbreviation(&'static str),
    DatumComment,
    Label(u64),
    Reference(u64),
    Symbol(Cow<'a, str>),
    Constant(Const),
    String(String),
    Number(Number),
    End,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Sequence {
    List,
    Brackets,
    Vector,
    Bytevector,
    /// With this tag.
    NumericVector(u32),
}

pub struct ReadError {
    pub diagnostic: Diagnostic,
    /// More text could mend it.
    pub incomplete: bool,
}

pub type Reading<T> = Result<T, Box<ReadError>>;

pub fn malformed<T>(diagnostic: Diagnostic) -> Reading<T> {
    Err(Box::new(ReadError {
        diagnostic,
        incomplete: false,
    }))
}

pub fn incomplete<T>(diagnostic: Diagnostic) -> Reading<T> {
    Err(Box::new(ReadError {
        diagnostic,
        incomplete: true,
    }))
}

/// A token or comment that the end of the text cut short.
#[derive(Clone, Copy)]
pub enum Unclosed {
    /// By its quote.
    Quoted(char),
    /// By its depth.
    Comment(usize),
}

pub struct Lexer<'a> {
    pub text: &'a str,
    pub position: usize,
    pub fold_case: bool,
    pub unclosed: Option<Unclosed>,
    file: FileId,
    start: usize,
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str, file: FileId, position: usize) -> Lexer<'a> {
        Lexer {
            text,
            position,
            fold_case: false,
            unclosed: None,
            file,
            start: position,
        }
    }

    /// The span of the latest token.
    pub fn span(&self) -> Span {
        self.span_of(self.start, self.position)
    }

    pub fn token(&mut self) -> Reading<Token<'a>> {
        loop {
            if let Some(token) = self.token_or_gap()? {
                return Ok(token);
            }
        }
    }

    /// `None` for one comment, one directive, or a blank and the spaces after it.
    #[inline]
    pub fn token_or_gap(&mut self) -> Reading<Option<Token<'a>>> {
        self.start = self.position;
        let Some(character) = self.advance() else {
            return Ok(Some(Token::End));
        };
        Ok(Some(match character {
            _ if is_blank(character) => {
                self.position += self.rest().bytes().take_while(|&byte| byte == b' ').count();
                return Ok(None);
            }
            ';' => {
                self.skip_line();
                return Ok(None);
            }
            '(' => Token::Open(Sequence::List),
            '[' => Token::Open(Sequence::Brackets),
            ')' | ']' => Token::Close(character),
            '\'' => Token::Abbreviation("quote"),
            '`' => Token::Abbreviation("quasiquote"),
            ',' => Token::Abbreviation(if self.accept("@") {
                "unquote-splicing"
            } else {
                "unquote"
            }),
            '"' => Token::String(self.quoted('"', "string")?),
            '|' => Token::Symbol(self.quoted('|', "symbol")?.into()),
            '#' => return self.hash(),
            '“' | '”' | '„' | '‘' | '’' | '´' => return self.curly_quote(character),
            _ if character.is_control() => {
                let code = character as u32;
                return self.fail(format!("there is a control character here, U+{code:04X}"));
            }
            _ => self.atom(character)?,
        }))
    }

    pub fn skip_line(&mut self) {
        self.position += self.rest().find('\n').unwrap_or(self.rest().len());
    }

    /// Goes on inside what an earlier line left open, and gives what is still open at the end.
    pub fn go_on_in(mut self, unclosed: Unclosed) -> Option<Unclosed> {
        match unclosed {
            Unclosed::Quoted(quote) => _ = self.quoted(quote, "text"),
            Unclosed::Comment(depth) => _ = self.nested_comments(depth),
        }
        self.unclosed
    }

    /// Skips the rest of a comment whose `#|` has been read.
    pub fn block_comment(&mut self) -> Reading<()> {
        self.nested_comments(1)
    }

    fn nested_comments(&mut self, mut depth: usize) -> Reading<()> {
        let opening = self.span_of(self.position - 2, self.position);
        while depth > 0 {
            if self.accept("|#") {
                depth -= 1;
            } else if self.accept("#|") {
                depth += 1;
            } else if self.advance().is_none() {
                self.unclosed = Some(Unclosed::Comment(depth));
                let error = Diagnostic::error("this comment is never closed");
                return incomplete(error.at(opening).hint("End it with `|#`."));
            }
        }
        Ok(())
    }

    fn span_of(&self, start: usize, end: usize) -> Span {
        Span {
            file: self.file,
            start: start as u32,
            end: end as u32,
        }
    }

    fn error(&self, message: impl Into<String>) -> Diagnostic {
        Diagnostic::error(message).at(self.span())
    }

    fn fail<T>(&self, message: impl Into<String>) -> Reading<T> {
        malformed(self.error(message))
    }

    fn rest(&self) -> &'a str {
        &self.text[self.position..]
    }

    fn advance(&mut self) -> Option<char> {
        let character = self.rest().chars().next()?;
        self.position += character.len_utf8();
        Some(character)
    }

    fn accept(&mut self, prefix: &str) -> bool {
        let found = self.rest().starts_with(prefix);
        self.position += if found { prefix.len() } else { 0 };
        found
    }

    /// Extends the token up to the next delimiter.
    fn word(&mut self) -> &'a str {
        self.position += self.rest().find(is_delimiter).unwrap_or(self.rest().len());
        &self.text[self.start..self.position]
    }

    /// The same, where R6RS's `#` is a delimiter too.
    fn word_before_hash(&mut self) -> &'a str {
        let ends = |character| character == '#' || is_delimiter(character);
        self.position += self.rest().find(ends).unwrap_or(self.rest().len());
        &self.text[self.start..self.position]
    }

    fn atom(&mut self, first: char) -> Reading<Token<'a>> {
        let word = self.word();
        if word == "." {
            return Ok(Token::Dot);
        }
        if (first.is_ascii_digit() || (matches!(first, '+' | '-' | '.') && word.len() > 1))
            && let Some(number) = self.number()?
        {
            return Ok(number);
        }
        if self.rest().starts_with(';') && split_escape(word).is_some() {
            return Ok(Token::Symbol(self.escaped_symbol(word)?.into()));
        }
        Ok(Token::Symbol(self.folded(word)))
    }

    fn folded(&self, word: &'a str) -> Cow<'a, str> {
        if self.fold_case {
            fold(word).into()
        } else {
            word.into()
        }
    }

    /// The name of a symbol with R6RS's escapes, such as `a\x20;b`, which starts with `piece`.
    fn escaped_symbol(&mut self, mut piece: &'a str) -> Reading<String> {
        let mut name = String::new();
        while let Some((before, digits)) = split_escape(piece)
            && self.accept(";")
        {
            let Some(character) = hex_character(digits) else {
                return self.fail(format!("no character has the code {}", shorten(digits)));
            };
            name += &self.folded(before);
            name.push(character);
            let done = self.position - self.start;
            piece = &self.word()[done..];
        }
        Ok(name + &self.folded(piece))
    }

    /// The word so far as a number, with any mantissa widths that follow it, as in `1.1|53`.
    fn number(&mut self) -> Reading<Option<Token<'a>>> {
        let end_of_word = self.position;
        while matches!(self.rest().as_bytes(), [b'|', b'0'..=b'9', ..]) {
            self.position += 1;
            self.word();
        }
        // In `1|2|` the bars enclose a symbol.
        if self.rest().starts_with('|') {
            self.position = end_of_word;
        }
        let number = parse_number(&self.text[self.start..self.position]);
        let number = number.or_else(|message| self.fail(message))?;
        if number.is_none() {
            self.position = end_of_word;
        }
        Ok(number.map(Token::Number))
    }

    fn curly_quote<T>(&self, character: char) -> Reading<T> {
        let plain = if matches!(character, '“' | '”' | '„') {
            '"'
        } else {
            '\''
        };
        let error = self.error(format!(
            "`{character}` is a curly quote, which Scheme does not use"
        ));
        malformed(error.hint(format!(
            "Type a plain `{plain}` instead; word processors often replace it."
        )))
    }

    /// What follows a `#`; `None` for a comment or a directive.
    fn hash(&mut self) -> Reading<Option<Token<'a>>> {
        if self.accept("|") {
            return self.block_comment().map(|()| None);
        }
        if self.accept("!") {
            return self.directive();
        }
        if self.language_line() {
            return Ok(None);
        }
        let digits = self.rest().bytes().take_while(u8::is_ascii_digit).count();
        Ok(Some(if self.accept("(") {
            Token::Open(Sequence::Vector)
        } else if self.accept(";") {
            Token::DatumComment
        } else if self.accept("'") {
            Token::Abbreviation("syntax")
        } else if self.accept("`") {
            Token::Abbreviation("quasisyntax")
        } else if self.accept(",@") {
            Token::Abbreviation("unsyntax-splicing")
        } else if self.accept(",") {
            Token::Abbreviation("unsyntax")
        } else if self.accept("\\") {
            Token::Constant(Const::Char(self.character()?))
        } else if self.accept("u8(") || self.accept("U8(") || self.accept("vu8(") {
            Token::Open(Sequence::Bytevector)
        } else if let Ok(label) = self.rest()[..digits].parse() {
            self.position += digits;
            match self.advance() {
                Some('=') => Token::Label(label),
                Some('#') => Token::Reference(label),
                _ => {
                    return self
                        .fail("a datum label is written `#0=`, and a reference to it `#0#`");
                }
            }
        } else {
            self.hash_word()?
        }))
    }

    /// Skips the rest of a `#lang` and the name after it, if that is a kind of standard Scheme.
    fn language_line(&mut self) -> bool {
        let Some(line) = self.rest().strip_prefix("lang ") else {
            return false;
        };
        let line = line.trim_start_matches(' ');
        let after = |name| {
            let after = line.strip_prefix(name)?;
            after
                .chars()
                .next()
                .is_none_or(is_delimiter)
                .then_some(after)
        };
        let Some(after) = LANGUAGES.into_iter().find_map(after) else {
            return false;
        };
        self.fold_case |= line.starts_with("r5rs");
        self.position = self.text.len() - after.len();
        true
    }

    fn hash_word(&mut self) -> Reading<Token<'a>> {
        match self.word_before_hash().to_ascii_lowercase().as_str() {
            "#t" | "#true" => return Ok(Token::Constant(Const::Boolean(true))),
            "#f" | "#false" => return Ok(Token::Constant(Const::Boolean(false))),
            _ => {}
        }
        let word = self.word();
        let lower = word.to_ascii_lowercase();
        let unknown = self.error(format!("`{}` is not Scheme syntax", shorten(word)));
        match lower.as_bytes()[1..] {
            _ if let Some(tag) = tag_named(&lower.as_bytes()[1..])
                && self.accept("(") =>
            {
                Ok(Token::Open(Sequence::NumericVector(tag)))
            }
            _ if lower == "#lang" || lower == "#reader" => malformed(
                self.error(format!(
                    "a `{word}` line belongs to Racket, and Schwa compiles R7RS Scheme"
                ))
                .hint("Remove the line. A file with no `import` sees all of R7RS-small."),
            ),
            [b'b' | b'o' | b'd' | b'x' | b'e' | b'i', ..] => match self.number()? {
                Some(number) => Ok(number),
                None => self.fail(format!("`{}` is not a number", shorten(word))),
            },
            [b'%', _, ..] => Ok(Token::Symbol(word.into())),
            [b':', ..] => {
                malformed(unknown.hint("R7RS has no keyword objects; use a quoted symbol."))
            }
            [] => malformed(unknown.hint("A comment starts with `;`.")),
            _ => malformed(unknown),
        }
    }

    fn directive(&mut self) -> Reading<Option<Token<'a>>> {
        if self.start == 0 && self.rest().starts_with(['/', ' ', '\t']) {
            self.skip_line();
            // Guile scripts close the line like a block comment.
            self.accept("\n!#");
            return Ok(None);
        }
        let word = self.word();
        match word.to_ascii_lowercase().as_str() {
            "#!fold-case" => self.fold_case = true,
            "#!no-fold-case" => self.fold_case = false,
            "#!r6rs" | "#!r7rs" => {}
            "#!optional" | "#!rest" | "#!default" | "#!unspecific" => {
                return Ok(Some(Token::Symbol(word.into())));
            }
            "#!eof" => return Ok(Some(Token::Constant(Const::Eof))),
            _ => {
                return self.fail(format!(
                    "`{}` is not a directive of R7RS Scheme",
                    shorten(word)
                ));
            }
        }
        Ok(None)
    }

    fn character(&mut self) -> Reading<char> {
        let Some(first) = self.advance() else {
            return incomplete(self.error("there is no character after this `#\\`"));
        };
        if !first.is_alphanumeric() {
            return Ok(first);
        }
        let name = &self.word_before_hash()[2..];
        if name.len() == first.len_utf8() {
            return Ok(first);
        }
        named_character(name).map_or_else(
            || {
                let error = self.error(format!("there is no character `#\\{}`", shorten(name)));
                malformed(
                    error.hint("Characters are written like `#\\a`, `#\\space` or `#\\x3BB`."),
                )
            },
            Ok,
        )
    }

    /// The rest of a string or a `|symbol|`.
    fn quoted(&mut self, quote: char, what: &str) -> Reading<String> {
        let mut content = String::new();
        while let Some(length) = self.rest().find([quote, '\\']) {
            content.push_str(&self.rest()[..length]);
            self.position += length;
            if self.advance() == Some(quote) {
                return Ok(content);
            }
            content.extend(self.escape()?);
        }
        self.unclosed = Some(Unclosed::Quoted(quote));
        let mut error = Diagnostic::error(format!("this {what} is never closed"));
        error = error.at(self.span_of(self.start, self.start + 1));
        if self.text[self.start..]
            .lines()
            .next()
            .is_some_and(|line| line.contains(['“', '”']))
        {
            error = error.hint("There is a curly quote on this line; type a plain `\"` instead.");
        }
        incomplete(error)
    }

    /// What follows a backslash; `None` for a line continuation or the end of the text.
    fn escape(&mut self) -> Reading<Option<char>> {
        let start = self.position - 1;
        let hint =
            "The escapes are \\a \\b \\t \\n \\r \\\" \\\\ \\| and \\x41; with its semicolon.";
        let after_blanks = self.rest().trim_start_matches([' ', '\t']);
        if after_blanks.is_empty() || after_blanks.starts_with('\n') {
            let next_line = after_blanks
                .get(1..)
                .unwrap_or_default()
                .trim_start_matches([' ', '\t']);
            self.position = self.text.len() - next_line.len();
            return Ok(None);
        }
        let character = match self.advance() {
            Some('a') => Some('\x07'),
            Some('b') => Some('\x08'),
            Some('t') => Some('\t'),
            Some('n') => Some('\n'),
            Some('v') => Some('\x0B'),
            Some('f') => Some('\x0C'),
            Some('r') => Some('\r'),
            Some('x' | 'X') => {
                let digits = &self.rest()[..self
                    .rest()
                    .bytes()
                    .take_while(u8::is_ascii_hexdigit)
                    .count()];
                self.position += digits.len();
                if self.accept(";") {
                    hex_character(digits)
                } else {
                    None
                }
            }
            other => other.filter(|character| matches!(character, '"' | '\\' | '|' | '\'')),
        };
        if character.is_none() {
            let message = format!(
                "`{}` is not an escape",
                shorten(&self.text[start..self.position])
            );
            return malformed(
                Diagnostic::error(message)
                    .at(self.span_of(start, self.position))
                    .hint(hint),
            );
        }
        Ok(character)
    }
}

/// Includes the invisible spaces that come with text copied from the web.
fn is_blank(character: char) -> bool {
    character.is_whitespace() || matches!(character, '\u{200B}' | '\u{2060}' | '\u{FEFF}')
}

fn is_delimiter(character: char) -> bool {
    match character {
        '(' | ')' | '[' | ']' | '"' | ';' | '|' | ',' | '`' | '\0'..=' ' | '\x7F' => true,
        '!'..='~' => false,
        _ => is_blank(character) || character.is_control() || matches!(character, '“' | '”'),
    }
}

/// What precedes a final `\x41`, and its digits.
fn split_escape(word: &str) -> Option<(&str, &str)> {
    let (before, digits) = word.rsplit_once("\\x")?;
    let is_hex = !digits.is_empty() && digits.bytes().all(|digit| digit.is_ascii_hexdigit());
    is_hex.then_some((before, digits))
}

fn fold(word: &str) -> String {
    word.chars()
        .flat_map(char::to_uppercase)
        .flat_map(char::to_lowercase)
        .collect()
}

fn shorten(word: &str) -> Cow<'_, str> {
    word.char_indices().nth(40).map_or(word.into(), |(end, _)| {
        format!("{}...", &word[..end]).into()
    })
}
