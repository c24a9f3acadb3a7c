//! `write` and `display`. The printer keeps its own stack, and needs no Unicode table but the
//! one for white space, since every program that can fail links it.

use super::address_map::AddressMap;
use super::labels::{self, FIRST_LABEL, WANTED, part};
use super::procedure_names::{self, Name};
use super::token::{CHARACTER_NAMES, ESCAPES, is_blank};
use super::{chars, to_char, unbox_char, utf8};
use crate::heap::{Bytevector, NumericVector, Pair, Record, Scratch, Str, Symbol, Text, attempt};
use crate::numeric::Element;
use crate::protocol::Sharing;
use crate::value::*;
use crate::{number, symbols};

/// Takes the text so far, and says whether to go on.
pub type Drain = fn(Value, &[u8]) -> bool;

const DRAIN_BYTES: usize = 4000;

#[derive(Default)]
pub struct Printer {
    pub text: Scratch<u8>,
    /// When the text is longer than this, it is drained or else the printer stops.
    limit: usize,
    drain: Option<(Drain, Value)>,
    stopped: bool,
    quote: bool,
    hides_names: bool,
}

#[derive(Default)]
struct Labels {
    states: AddressMap,
    /// How many have been printed.
    count: u32,
}

impl Labels {
    /// `WANTED`, a label from `FIRST_LABEL` up, or something lower for no label.
    fn state(&mut self, object: Value) -> u32 {
        if self.states.is_empty() || !is_pointer(object) {
            0
        } else {
            *self.states.entry(payload_of(object))
        }
    }
}

/// An object whose opening is printed. For a list, it is the pair that has been reached.
#[derive(Clone, Copy)]
struct Open {
    object: Value,
    /// How many of its parts are printed.
    printed: usize,
}

impl Open {
    /// Lists and vectors are; records and multiple values stand in angle brackets.
    fn is_parenthesized(&self) -> bool {
        tag_of(self.object) <= tag::CONSTANT_VECTOR
    }
}

impl Printer {
    /// Prints with datum labels, handing the text to `drain` along with `port`.
    #[inline(never)]
    pub fn stream(value: Value, quote: bool, sharing: Sharing, drain: Drain, port: Value) -> bool {
        let drain = Some((drain, port));
        let mut printer = Printer {
            limit: DRAIN_BYTES,
            drain,
            quote,
            hides_names: !procedure_names::are_wanted(),
            ..Printer::default()
        };
        printer.datum(value, sharing);
        printer.limit = 0;
        printer.goes_on()
    }

    /// Adds a value, cut short after about `room` bytes.
    pub fn bounded(&mut self, value: Value, quote: bool, room: usize) {
        self.abridged(value, quote, room, Sharing::Cycles);
    }

    #[inline(always)]
    fn abridged(&mut self, value: Value, quote: bool, room: usize, sharing: Sharing) {
        self.limit = self.text.len() + room;
        self.quote = quote;
        self.stopped = false;
        self.datum(value, sharing);
        if self.text.len() > self.limit {
            let is_boundary = |&index: &usize| self.text[index] & 0xC0 != 0x80;
            self.text
                .truncate((0..=self.limit).rfind(is_boundary).unwrap_or(0));
            self.put("...");
        }
    }

    #[inline(always)]
    pub fn put_bytes(&mut self, bytes: &[u8]) {
        self.text.append(bytes);
    }

    pub fn put(&mut self, text: &str) {
        self.put_bytes(text.as_bytes());
    }

    #[inline(never)]
    fn put_char(&mut self, character: char) {
        self.put_bytes(utf8::encode_char(character, &mut [0; 4]));
    }

    #[inline(never)]
    pub fn put_unsigned(&mut self, number: u32, radix: u32) {
        number::write(number.into(), radix, &mut self.text);
    }

    fn goes_on(&mut self) -> bool {
        if self.text.len() > self.limit {
            self.stopped |= !self
                .drain
                .is_some_and(|(drain, port)| drain(port, &self.text));
            if self.drain.is_some() {
                self.text.truncate(0);
            }
        }
        !self.stopped
    }

    /// Prints the object's label, if it has one, and says whether that stands for it.
    fn label(&mut self, object: Value, labels: &mut Labels) -> bool {
        let state = labels.state(object);
        if state >= WANTED {
            self.put("#");
            self.put_unsigned(state.checked_sub(FIRST_LABEL).unwrap_or(labels.count), 10);
            self.put(if state == WANTED { "=" } else { "#" });
        }
        if state == WANTED {
            *labels.states.entry(payload_of(object)) = FIRST_LABEL + labels.count;
            labels.count += 1;
        }
        state > WANTED
    }

    fn datum(&mut self, root: Value, sharing: Sharing) {
        if !labels::parts_exist() {
            return self.atom(root);
        }
        let labels = &mut Labels {
            states: labels::find(root, sharing),
            count: 0,
        };
        let mut opened = Scratch::default();
        let mut next = Some(root);
        while self.goes_on() {
            if let Some(object) = next
                && !self.label(object, labels)
                && self.begin(object)
            {
                opened.push(Open { object, printed: 0 });
            }
            let Some(open) = opened.last_mut() else {
                return;
            };
            next = match Pair::of(open.object) {
                Some(pair) => self.next_in_list(pair, open, labels),
                None => self.next_part(open),
            };
            if next.is_none() {
                self.put(if open.is_parenthesized() { ")" } else { ">" });
                opened.pop();
            }
        }
    }

    fn next_in_list(
        &mut self,
        mut pair: Pair,
        open: &mut Open,
        labels: &mut Labels,
    ) -> Option<Value> {
        let rest = pair.cdr();
        if open.printed == 0 {
            open.printed = 1;
        } else if open.printed == 2 || rest == NULL {
            return None;
        } else if let Some(next) = Pair::of(rest)
            && labels.state(rest) < WANTED
        {
            self.put(" ");
            open.object = rest;
            pair = next;
        } else {
            self.put(" . ");
            open.printed = 2;
            return Some(rest);
        }
        Some(pair.car())
    }

    fn next_part(&mut self, open: &mut Open) -> Option<Value> {
        let value = part(open.object, open.printed)?;
        if open.printed > 0 || !open.is_parenthesized() {
            self.put(" ");
        }
        open.printed += 1;
        if let Some(record) = Record::of(open.object) {
            self.name(record, open.printed);
            self.put(": ");
        }
        Some(value)
    }

    /// The name of a record's type, for index 0, or of a field, without angle brackets.
    fn name(&mut self, record: Record, index: usize) {
        let name = record.record_type().elements().get(index).copied();
        if let Some(symbol) = name.and_then(Symbol::of) {
            let name = symbols::name(symbol);
            let code = |index| name.text().get(index);
            let last = name.length().wrapping_sub(1);
            let is_bracketed =
                last > 1 && code(0) == Some('<'.into()) && code(last) == Some('>'.into());
            let skipped = usize::from(is_bracketed);
            for code in (skipped..name.length() - skipped).filter_map(code) {
                self.put_char(to_char(code));
            }
        }
    }

    /// Prints all of an atom, or the opening of an object with parts, which gives `true`.
    fn begin(&mut self, value: Value) -> bool {
        match tag_of(value) {
            tag::PAIR | tag::CONSTANT_PAIR => self.put("("),
            tag::VECTOR | tag::CONSTANT_VECTOR => self.put("#("),
            tag::VALUES => self.put("#<values"),
            _ if let Some(record) = Record::of(value) => {
                self.put("#<");
                self.name(record, 0);
            }
            _ => {
                self.atom(value);
                return false;
            }
        }
        true
    }

    #[inline(never)]
    fn atom(&mut self, value: Value) {
        if number::is_number(value) {
            number::write(value, 10, &mut self.text);
        } else if Kind::Bytes.exists()
            && let Some(string) = Str::of(value)
        {
            self.string(string.text(), self.quote.then_some('"'));
        } else if Kind::Symbol.exists()
            && let Some(symbol) = Symbol::of(value)
        {
            let name = symbols::name(symbol);
            let needs_bars = self.quote && !is_plain_symbol(name.text());
            self.string(name.text(), needs_bars.then_some('|'));
        } else if Kind::Char.exists() && tag_of(value) == tag::CHAR {
            self.character(unbox_char(value));
        } else if Kind::Bytes.exists()
            && let Some(bytevector) = Bytevector::of(value)
        {
            self.bytevector(bytevector.bytes());
        } else if let Some(vector) = NumericVector::of(value) {
            self.numeric_vector(vector);
        } else if tag_of(value) == tag::PROCEDURE {
            self.procedure(value);
        } else {
            self.put(match value {
                TRUE => "#t",
                FALSE => "#f",
                NULL => "()",
                EOF => "#<eof>",
                _ => "#<void>",
            });
        }
    }

    fn procedure(&mut self, procedure: Value) {
        self.put("#<procedure");
        if Kind::Place.exists()
            && !self.hides_names
            && let Some(name) = procedure_names::of(procedure)
        {
            self.put(" ");
            match name {
                Name::Text(text) => self.put_bytes(text),
                Name::Symbol(symbol) => self.string(symbols::name(symbol).text(), None),
            }
        }
        self.put(">");
    }

    fn bytevector(&mut self, bytes: &[u8]) {
        self.put("#u8(");
        for (index, &byte) in bytes.iter().enumerate() {
            if !self.goes_on() {
                return;
            }
            self.put(if index > 0 { " " } else { "" });
            self.put_unsigned(byte.into(), 10);
        }
        self.put(")");
    }

    #[inline(never)]
    fn numeric_vector(&mut self, vector: NumericVector) {
        let Some(element) = Element::of_tag(tag_of(vector.into())) else {
            return;
        };
        self.put_bytes(&[b'#', element.letter]);
        self.put_unsigned(element.bits.into(), 10);
        self.put("(");
        for (index, bytes) in vector.storage().bytes().chunks(element.bytes()).enumerate() {
            let number = number::from_scalar(element.decode(bytes));
            if !self.goes_on() || number == UNWIND {
                return;
            }
            self.put(if index > 0 { " " } else { "" });
            self.atom(number);
        }
        self.put(")");
    }

    fn character(&mut self, character: char) {
        if !self.quote {
            return self.put_char(character);
        }
        self.put("#\\");
        if let Some((name, _)) = CHARACTER_NAMES
            .iter()
            .find(|&&(_, named)| named == character)
        {
            self.put(name);
        } else if is_invisible(character) {
            self.put("x");
            self.put_unsigned(character.into(), 16);
        } else {
            self.put_char(character);
        }
    }

    fn string(&mut self, text: Text, quote: Option<char>) {
        quote.into_iter().for_each(|quote| self.put_char(quote));
        for character in chars(text) {
            if !self.goes_on() {
                return;
            }
            if quote.is_some() && (Some(character) == quote || character == '\\') {
                self.put("\\");
            } else if quote.is_some() && character != ' ' && is_invisible(character) {
                self.escape(character);
                continue;
            }
            self.put_char(character);
        }
        quote.into_iter().for_each(|quote| self.put_char(quote));
    }

    fn escape(&mut self, character: char) {
        if let Some(&(letter, _)) = ESCAPES
            .iter()
            .find(|&&(_, escaped)| char::from(escaped) == character)
        {
            self.put_bytes(&[b'\\', letter]);
        } else {
            self.put("\\x");
            self.put_unsigned(character.into(), 16);
            self.put(";");
        }
    }
}

#[inline(never)]
fn is_invisible(character: char) -> bool {
    !character.is_ascii_graphic() && (character.is_control() || is_blank(character))
}

/// Whether any R7RS reader takes this name, as it stands, for a symbol.
fn is_plain_symbol(name: Text) -> bool {
    let is_constituent = |character| match character {
        '"' | '#' | '\'' | '(' | ')' | ',' | ';' | '[' | '\\' | ']' | '`' | '{' | '|' | '}' => {
            false
        }
        '“' | '”' | '„' | '‘' | '’' | '´' => false,
        _ => !is_invisible(character),
    };
    let mut head = [0; 6];
    for (byte, code) in head.iter_mut().zip(name.codes()) {
        *byte = (code.min(0xFF) as u8).to_ascii_lowercase();
    }
    let starts_like_a_number = match head {
        [b'+' | b'-', b'i', 0, ..] => true,
        [b'+' | b'-', b'i', b'n', b'f', b'.', b'0']
        | [b'+' | b'-', b'n', b'a', b'n', b'.', b'0'] => true,
        [b'+' | b'-', b'.', next, ..] | [b'.', next, ..] => next == 0 || next.is_ascii_digit(),
        [b'+' | b'-', next, ..] => next.is_ascii_digit(),
        [first, ..] => first == 0 || first.is_ascii_digit(),
    };
    !starts_like_a_number && chars(name).all(is_constituent)
}

/// What `write` would print.
#[unsafe(no_mangle)]
extern "C" fn written_form(value: Value) -> Value {
    let mut printer = Printer {
        limit: usize::MAX,
        quote: true,
        hides_names: !procedure_names::are_wanted(),
        ..Printer::default()
    };
    printer.datum(value, Sharing::Cycles);
    attempt(|| utf8::decode(&printer.text))
}

/// For a host: what the REPL would print, cut short after about `room` bytes. Finding cycles takes
/// a walk over the whole value, and without it they unroll.
#[unsafe(no_mangle)]
extern "C" fn abridged_form(value: Value, room: usize, finds_cycles: bool) -> Value {
    let sharing = if finds_cycles {
        Sharing::Cycles
    } else {
        Sharing::Nothing
    };
    let mut printer = Printer::default();
    printer.abridged(value, true, room, sharing);
    attempt(|| utf8::decode(&printer.text))
}
