//! `write` and `display`. The printer keeps its own stack, and needs no Unicode table but the
//! one for white space, since every program that can fail links it.

use alloc::vec::Vec;

use super::address_map::AddressMap;
use super::labels::{self, FIRST_LABEL, Sharing, WANTED, part, record_type};
use super::token::{CHARACTER_NAMES, ESCAPES, is_blank};
use super::{chars, unbox_char};
use crate::heap::{self, Text, car, cdr, slot, symbol_name};
use crate::layout::*;
use crate::number;

/// Takes the text so far, and says whether to go on.
pub type Drain = fn(Value, &[u8]) -> bool;

const DRAIN_BYTES: usize = 4000;

#[derive(Default)]
pub struct Printer {
    pub text: Vec<u8>,
    /// When the text is longer than this, it is drained or else the printer stops.
    limit: usize,
    drain: Option<(Drain, Value)>,
    stopped: bool,
    quote: bool,
    labels: AddressMap,
    next_label: u32,
}

fn is_pair(value: Value) -> bool {
    tag_of(value) & !1 == tag::PAIR
}

impl Printer {
    /// Prints with datum labels, handing the text to `drain` along with `port`.
    pub fn stream(value: Value, quote: bool, sharing: Sharing, drain: Drain, port: Value) -> bool {
        let labels = labels::find(value, sharing);
        let drain = Some((drain, port));
        let mut printer = Printer {
            limit: DRAIN_BYTES,
            drain,
            quote,
            labels,
            ..Printer::default()
        };
        printer.datum(value);
        printer.limit = 0;
        printer.goes_on()
    }

    /// Adds a value, cut short after about `room` bytes.
    pub fn bounded(&mut self, value: Value, quote: bool, room: usize) {
        (self.limit, self.quote, self.stopped) = (self.text.len() + room, quote, false);
        self.labels = labels::find(value, Sharing::Cycles);
        self.datum(value);
        if self.text.len() > self.limit {
            let is_boundary = |&index: &usize| self.text[index] & 0xC0 != 0x80;
            self.text
                .truncate((0..=self.limit).rfind(is_boundary).unwrap_or(0));
            self.put("...");
        }
    }

    #[inline(never)]
    pub fn put_bytes(&mut self, bytes: &[u8]) {
        bytes.iter().for_each(|&byte| self.text.push(byte));
    }

    pub fn put(&mut self, text: &str) {
        self.put_bytes(text.as_bytes());
    }

    #[inline(never)]
    fn put_char(&mut self, character: char) {
        self.put(character.encode_utf8(&mut [0; 4]));
    }

    #[inline(never)]
    pub fn put_unsigned(&mut self, number: u32, radix: u32) {
        if number >= radix {
            self.put_unsigned(number / radix, radix);
        }
        self.put_bytes(&[b"0123456789abcdef"[(number % radix) as usize & 15]]);
    }

    fn goes_on(&mut self) -> bool {
        if self.text.len() > self.limit {
            self.stopped |= !self
                .drain
                .is_some_and(|(drain, port)| drain(port, &self.text));
            if self.drain.is_some() {
                self.text.clear();
            }
        }
        !self.stopped
    }

    /// `WANTED`, a label from `FIRST_LABEL` up, or something lower for no label.
    fn label_state(&mut self, object: Value) -> u32 {
        if self.labels.is_empty() || !is_pointer(object) {
            0
        } else {
            *self.labels.entry(payload_of(object))
        }
    }

    /// Prints the object's label, if it has one, and says whether that stands for it.
    fn label(&mut self, object: Value) -> bool {
        let state = self.label_state(object);
        if state >= WANTED {
            self.put("#");
            self.put_unsigned(
                state.checked_sub(FIRST_LABEL).unwrap_or(self.next_label),
                10,
            );
            self.put(if state == WANTED { "=" } else { "#" });
        }
        if state == WANTED {
            *self.labels.entry(payload_of(object)) = FIRST_LABEL + self.next_label;
            self.next_label += 1;
        }
        state > WANTED
    }

    fn datum(&mut self, root: Value) {
        // Each open object, with how many of its parts are printed.
        let mut open: Vec<(Value, usize)> = Vec::new();
        let mut next = Some(root);
        while self.goes_on() {
            if let Some(value) = next
                && !self.label(value)
                && self.begin(value)
            {
                open.push((value, 0));
            }
            let Some((object, printed)) = open.last_mut() else {
                return;
            };
            next = if is_pair(*object) {
                self.next_in_list(object, printed)
            } else {
                self.next_part(*object, printed)
            };
            if next.is_none() {
                self.put(if tag_of(*object) <= tag::CONSTANT_VECTOR {
                    ")"
                } else {
                    ">"
                });
                open.pop();
            }
        }
    }

    fn next_in_list(&mut self, pair: &mut Value, printed: &mut usize) -> Option<Value> {
        let rest = cdr(*pair);
        if *printed == 0 {
            *printed = 1;
        } else if *printed == 2 || rest == NULL {
            return None;
        } else if is_pair(rest) && self.label_state(rest) < WANTED {
            self.put(" ");
            *pair = rest;
        } else {
            self.put(" . ");
            *printed = 2;
            return Some(rest);
        }
        Some(car(*pair))
    }

    fn next_part(&mut self, object: Value, printed: &mut usize) -> Option<Value> {
        let value = part(object, *printed)?;
        if *printed > 0 || tag_of(object) > tag::CONSTANT_VECTOR {
            self.put(" ");
        }
        *printed += 1;
        if tag_of(object) == tag::RECORD {
            self.name(slot(record_type(object), *printed));
            self.put(": ");
        }
        Some(value)
    }

    /// The name of a record type or field, without the customary angle brackets.
    fn name(&mut self, name: Value) {
        if tag_of(name) == tag::SYMBOL {
            let start = self.text.len();
            chars(Text::of(symbol_name(name))).for_each(|character| self.put_char(character));
            if let [b'<', _, .., b'>'] = self.text[start..] {
                self.text.pop();
                self.text.remove(start);
            }
        }
    }

    /// Prints all of an atom, or the opening of an object with parts, which gives `true`.
    fn begin(&mut self, value: Value) -> bool {
        match tag_of(value) {
            tag::PAIR | tag::CONSTANT_PAIR => self.put("("),
            tag::VECTOR | tag::CONSTANT_VECTOR => self.put("#("),
            tag::VALUES => self.put("#<values"),
            tag::RECORD => {
                self.put("#<");
                self.name(slot(record_type(value), 0));
            }
            _ => {
                self.atom(value);
                return false;
            }
        }
        true
    }

    fn atom(&mut self, value: Value) {
        match tag_of(value) {
            _ if number::is_number(value) => number::write(value, 10, &mut self.text),
            tag::STRING | tag::CONSTANT_STRING => {
                self.string(Text::of(value), self.quote.then_some('"'))
            }
            tag::SYMBOL => {
                let name = Text::of(symbol_name(value));
                self.string(name, (self.quote && !is_plain_symbol(name)).then_some('|'));
            }
            tag::CHAR => self.character(unbox_char(value)),
            tag::BYTEVECTOR | tag::CONSTANT_BYTEVECTOR => self.bytevector(heap::bytes(value)),
            tag::PROCEDURE => self.put("#<procedure>"),
            _ => self.put(match value {
                TRUE => "#t",
                FALSE => "#f",
                NULL => "()",
                EOF => "#<eof>",
                _ => "#<void>",
            }),
        }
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
