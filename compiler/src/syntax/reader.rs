//! Builds data from tokens. It keeps its own stack, so depth costs no recursion.

mod mending;

use rustc_hash::FxHashMap;

use schwa_runtime::numeric::{Element, Scalar};

use super::lexer::{Lexer, Reading, Sequence, Token, Unclosed, incomplete, malformed};
use super::literal::number_constant;
use super::{Data, Datum, FileId, Kind, Span, decode};
use crate::diagnostic::Diagnostic;
use crate::ir::{Const, Object, Tables};

/// These keep the memory for the worst file that the size limit admits to a few hundred megabytes.
const MAX_DEPTH: usize = 1 << 20;
const MAX_DATA: usize = 8_000_000;

pub struct Reader<'a> {
    lexer: Lexer<'a>,
    data: &'a mut Data,
    /// The size of `data` when reading began.
    first_datum: usize,
    tables: &'a mut Tables,
    open: Vec<(Unfinished, Span)>,
    /// The elements so far of all open sequences.
    items: Vec<Datum>,
    labels: FxHashMap<u64, Datum>,
    /// The first list in this datum that starts a line, which suggests a missing `)` before it.
    unindented: Option<Span>,
}

/// How far a reader came in a text that will grow.
#[derive(Default)]
pub struct Progress {
    position: usize,
    fold_case: bool,
    open: Vec<(Unfinished, Span)>,
    items: Vec<Datum>,
    labels: FxHashMap<u64, Datum>,
}

enum Unfinished {
    /// `first` and `dot` are positions in `items`.
    Sequence {
        sequence: Sequence,
        first: usize,
        dot: Option<(usize, Span)>,
    },
    Abbreviation(&'static str),
    Comment,
    /// With the node that stands for the datum inside itself.
    Label(u64, Datum),
}

/// Whether `text` stops inside a datum or a comment, so that a REPL should ask for more.
pub fn is_incomplete(text: &str) -> bool {
    let text = decode(text.as_bytes()).unwrap_or_default();
    let mut data = Data::default();
    let mut tables = Tables::default();
    Reader::new(&text, FileId(0), 0, &mut data, &mut tables).wants_more()
}

impl<'a> Reader<'a> {
    pub fn new(
        text: &'a str,
        file: FileId,
        offset: u32,
        data: &'a mut Data,
        tables: &'a mut Tables,
    ) -> Self {
        let lexer = Lexer::new(text, file, offset as usize);
        Reader {
            lexer,
            first_datum: data.size(),
            data,
            tables,
            open: vec![],
            items: vec![],
            labels: FxHashMap::default(),
            unindented: None,
        }
    }

    pub fn read_all(mut self, fold_case: bool) -> Result<Vec<Datum>, Diagnostic> {
        self.lexer.fold_case = fold_case;
        std::iter::from_fn(|| self.read().transpose()).collect()
    }

    /// `None` at the end of the text.
    pub fn read(&mut self) -> Result<Option<Datum>, Diagnostic> {
        self.datum().map_err(|error| error.diagnostic)
    }

    /// Reads to the end, and says whether that is inside a datum or a comment.
    pub(super) fn wants_more(&mut self) -> bool {
        loop {
            match self.datum() {
                Ok(Some(_)) => {}
                Ok(None) => return false,
                Err(error) => return error.incomplete,
            }
        }
    }

    pub(super) fn unclosed(&self) -> Option<Unclosed> {
        self.lexer.unclosed
    }

    /// Stops before the latest token, which more text may lengthen.
    pub(super) fn suspend(self) -> Progress {
        Progress {
            position: self.lexer.span().start as usize,
            fold_case: self.lexer.fold_case,
            open: self.open,
            items: self.items,
            labels: self.labels,
        }
    }

    /// Goes on from `progress`, with data that holds only what was read of this text.
    pub(super) fn resume(&mut self, progress: Progress) {
        self.lexer.position = progress.position;
        self.lexer.fold_case = progress.fold_case;
        self.first_datum = 0;
        self.open = progress.open;
        self.items = progress.items;
        self.labels = progress.labels;
    }

    fn datum(&mut self) -> Reading<Option<Datum>> {
        if self.open.is_empty() {
            self.labels = FxHashMap::default();
            self.unindented = None;
        }
        loop {
            let token = self.lexer.token()?;
            if matches!(token, Token::End) {
                return self.end_of_text();
            }
            self.check_limits()?;
            if let Some(datum) = self.accept(token)?
                && let Some(outermost) = self.deliver(datum)?
            {
                return Ok(Some(outermost));
            }
        }
    }

    fn check_limits(&self) -> Reading<()> {
        if self.open.len() >= MAX_DEPTH {
            error(
                format!("this data nests more than {MAX_DEPTH} levels deep"),
                self.lexer.span(),
            )
        } else if self.data.size() - self.first_datum + self.items.len() > MAX_DATA {
            error(
                format!("this file holds more than {MAX_DATA} pairs and atoms"),
                self.lexer.span(),
            )
        } else {
            Ok(())
        }
    }

    /// The datum that this token ends, if any.
    fn accept(&mut self, token: Token) -> Reading<Option<Datum>> {
        let span = self.lexer.span();
        let mut begin = |unfinished| {
            self.open.push((unfinished, span));
            Ok(None)
        };
        let kind = match token {
            Token::Symbol(name) => Kind::Identifier(self.tables.intern(&name).into()),
            Token::Constant(constant) => Kind::Constant(constant),
            Token::String(text) => Kind::Constant(self.tables.new_object(Object::String(text))),
            Token::Number(number) => Kind::Constant(number_constant(number, self.tables)),
            Token::Open(sequence) => {
                let result = begin(Unfinished::Sequence {
                    sequence,
                    first: self.items.len(),
                    dot: None,
                });
                if self.open.len() > 1 && self.lexer.text[..span.start as usize].ends_with('\n') {
                    self.unindented.get_or_insert(span);
                }
                return result;
            }
            Token::Abbreviation(name) => return begin(Unfinished::Abbreviation(name)),
            Token::DatumComment => return begin(Unfinished::Comment),
            Token::Label(label) => {
                let reference = self.data.add(Kind::Cycle(Datum::NULL), span.into());
                self.labels.insert(label, reference);
                return begin(Unfinished::Label(label, reference));
            }
            Token::Reference(label) => {
                return match self.labels.get(&label) {
                    Some(&datum) => Ok(Some(datum)),
                    None => error(
                        format!("there is no `#{label}=` before this reference"),
                        span,
                    ),
                };
            }
            Token::Dot => return self.dot(span).map(|()| None),
            Token::Close(closer) => return self.close(closer, span).map(Some),
            Token::End => return Ok(None),
        };
        Ok(Some(self.data.add(kind, span.into())))
    }

    /// Hands a finished datum to what waits for it, and returns it if nothing does.
    fn deliver(&mut self, mut datum: Datum) -> Reading<Option<Datum>> {
        loop {
            match self.open.last() {
                None => return Ok(Some(datum)),
                Some((Unfinished::Sequence { .. }, _)) => {
                    self.items.push(datum);
                    return Ok(None);
                }
                Some((Unfinished::Comment, _)) => {
                    self.open.pop();
                    return Ok(None);
                }
                Some(&(Unfinished::Abbreviation(name), span)) => {
                    let keyword = self.data.add(
                        Kind::Identifier(self.tables.intern(name).into()),
                        span.into(),
                    );
                    let whole = Span {
                        end: self.lexer.span().end,
                        ..span
                    };
                    datum = self.data.list(&[keyword, datum], Datum::NULL, whole.into());
                }
                Some(&(Unfinished::Label(label, reference), span)) => {
                    if datum == reference {
                        return error("this label stands for nothing but itself", span);
                    }
                    self.data.close_cycle(reference, datum);
                    self.labels.insert(label, datum);
                }
            }
            self.open.pop();
        }
    }

    fn dot(&mut self, span: Span) -> Reading<()> {
        match self.open.last_mut() {
            Some((
                Unfinished::Sequence {
                    sequence: Sequence::List | Sequence::Brackets,
                    first,
                    dot,
                },
                _,
            )) if dot.is_none() && self.items.len() > *first => {
                *dot = Some((self.items.len(), span));
                Ok(())
            }
            _ => misplaced_dot(span),
        }
    }

    fn close(&mut self, closer: char, span: Span) -> Reading<Datum> {
        let (sequence, first, dot, opening) = match self.open.pop() {
            Some((
                Unfinished::Sequence {
                    sequence,
                    first,
                    dot,
                },
                opening,
            )) => (sequence, first, dot, opening),
            Some((_, prefix)) => return malformed(self.nothing_after(prefix)),
            None => {
                let error =
                    Diagnostic::error(format!("this `{closer}` has nothing to close")).at(span);
                return malformed(
                    error.hint("Remove it, or look for an earlier one that closes too soon."),
                );
            }
        };
        let expected = if sequence == Sequence::Brackets {
            ']'
        } else {
            ')'
        };
        if closer != expected {
            let error =
                Diagnostic::error(format!("expected `{expected}` here, but found `{closer}`"));
            return malformed(error.at(span).label(opening, "to close this"));
        }
        let tail = match dot {
            None => Datum::NULL,
            Some((position, _)) if position + 1 == self.items.len() => self.items.remove(position),
            Some((_, dot)) => return misplaced_dot(dot),
        };
        let site = Span {
            end: span.end,
            ..opening
        }
        .into();
        let datum = if sequence == Sequence::Bytevector {
            let bytes = self.items[first..]
                .iter()
                .map(|&item| self.byte(item))
                .collect::<Reading<_>>()?;
            self.data.add(
                Kind::Constant(self.tables.new_object(Object::Bytevector(bytes))),
                site,
            )
        } else if let Sequence::NumericVector(tag) = sequence {
            let vector = self.numeric_vector(tag, &self.items[first..])?;
            self.data
                .add(Kind::Constant(self.tables.new_object(vector)), site)
        } else {
            self.data.list(&self.items[first..], tail, site)
        };
        self.items.truncate(first);
        Ok(if sequence == Sequence::Vector {
            self.data.add(Kind::Vector(datum), site)
        } else {
            datum
        })
    }

    fn byte(&self, item: Datum) -> Reading<u8> {
        match self.data.kind(item) {
            Kind::Constant(Const::Fixnum(byte @ 0..=255)) => Ok(byte as u8),
            _ => error(
                "a bytevector holds only exact integers from 0 to 255",
                self.data.site(item).span,
            ),
        }
    }

    fn numeric_vector(&self, tag: u32, items: &[Datum]) -> Reading<Object> {
        let element = Element::of_tag(tag).expect("the lexer gives the tag of a numeric vector");
        let mut bytes = vec![0; items.len() * element.bytes()];
        for (&item, out) in items.iter().zip(bytes.chunks_mut(element.bytes())) {
            let scalar = match self.data.kind(item) {
                Kind::Constant(constant) => self.scalar(constant),
                _ => None,
            };
            if scalar
                .and_then(|scalar| element.encode(scalar, out))
                .is_none()
            {
                let name = format!("#{}{}(...)", char::from(element.letter), element.bits);
                return error(
                    format!("this cannot be an element of `{name}`"),
                    self.data.site(item).span,
                );
            }
        }
        Ok(Object::NumericVector(tag, bytes))
    }

    fn scalar(&self, constant: Const) -> Option<Scalar> {
        let part = |part| match part {
            Const::Fixnum(number) => Some(number as f64),
            Const::Flonum(bits) => Some(f64::from_bits(bits)),
            _ => None,
        };
        match constant {
            _ if let Some(integer) = self.tables.integer(constant) => {
                Some(Scalar::Integer(integer))
            }
            Const::Object(id) if let Object::Compnum(real, imaginary) = *self.tables.object(id) => {
                Some(Scalar::Complex(part(real)?, part(imaginary)?))
            }
            _ => part(constant).map(Scalar::Real),
        }
    }

    fn end_of_text(&self) -> Reading<Option<Datum>> {
        let (sequence, opening) = match self.open.last() {
            None => return Ok(None),
            Some(&(Unfinished::Sequence { sequence, .. }, opening)) => (sequence, opening),
            Some(&(_, prefix)) => return incomplete(self.nothing_after(prefix)),
        };
        let what = if sequence == Sequence::Brackets {
            "bracket"
        } else {
            "parenthesis"
        };
        let mut error = Diagnostic::error(format!("this {what} is never closed")).at(opening);
        if let [(Unfinished::Sequence { .. }, outermost), _, ..] = self.open[..] {
            error = error.label(outermost, "nor is this one");
        }
        if let Some(next) = self.unindented.filter(|&next| next != opening) {
            error = error.label(
                next,
                "this looks like the next form, so a `)` may be missing before it",
            );
        }
        incomplete(error)
    }

    fn nothing_after(&self, prefix: Span) -> Diagnostic {
        let text = &self.lexer.text[prefix.start as usize..prefix.end as usize];
        Diagnostic::error(format!("expected a datum after this `{text}`")).at(prefix)
    }
}

fn error<T>(message: impl Into<String>, span: Span) -> Reading<T> {
    malformed(Diagnostic::error(message).at(span))
}

fn misplaced_dot<T>(span: Span) -> Reading<T> {
    error(
        "a dot belongs just before the last element of a list, as in `(a b . c)`",
        span,
    )
}
