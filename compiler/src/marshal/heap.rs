//! Reading and making an instance's values from outside it.
//!
//! Only running Scheme code collects, so a value stays valid until the next [`Heap::call`]. To
//! keep one longer, [`Heap::hold`] it.

use schwa_runtime::layout::{self, Value, cell, header, payload_of, tag, tag_of, tagged};
use schwa_runtime::protocol::{private, status};

use crate::platform::{Halt, Instance};

/// Where values travel to and from the module's exports.
const VALUE_CELL: u32 = cell::RESUME_VALUE;

pub struct Heap<'a>(pub &'a mut dyn Instance);

/// The outermost layer of a value.
pub enum View {
    Fixnum(i64),
    Flonum(f64),
    Boolean(bool),
    Char(char),
    Symbol,
    Null,
    Void,
    Eof,
    Pair(Value, Value),
    Vector(Vec<Value>),
    String(String),
    Bytevector(Vec<u8>),

    Bignum {
        negative: bool,
        limbs: Vec<u64>,
    },
    Ratnum(Value, Value),
    Compnum(Value, Value),
    /// The result of a call that returned no value, or several.
    Values(Vec<Value>),
    /// A procedure, a record or anything else with no written form.
    Opaque,
}

/// The result of a call that ended in an uncaught error.
pub struct Failure {
    pub message: String,
    /// The message with its place and a backtrace.
    pub report: String,
}

/// A call that did not return.
pub enum Stopped {
    OutOfMemory,
    Interrupted,
    Halted(Halt),
}

impl From<Halt> for Stopped {
    fn from(halt: Halt) -> Stopped {
        Stopped::Halted(halt)
    }
}

impl From<Stopped> for Halt {
    fn from(stopped: Stopped) -> Halt {
        match stopped {
            Stopped::OutOfMemory => Halt::out_of_memory(),
            Stopped::Interrupted => Halt("interrupted".to_owned()),
            Stopped::Halted(halt) => halt,
        }
    }
}

impl Heap<'_> {
    /// The tag and the bytes of a numeric vector. Its view is opaque, since hosts match on all the views.
    pub(crate) fn numeric_vector(&mut self, value: Value) -> Option<(u32, Vec<u8>)> {
        let tag = tag_of(value);
        let is_numeric = (tag::NUMERIC_VECTOR..=tag::LAST_NUMERIC_VECTOR).contains(&tag);
        is_numeric.then(|| (tag, self.contents(value, 1)))
    }

    pub fn view(&mut self, value: Value) -> View {
        let address = payload_of(value);
        match tag_of(value) {
            _ if layout::is_fixnum(value) => View::Fixnum(value),
            _ if layout::is_flonum(value) => View::Flonum(layout::flonum_value(value)),
            _ if value == layout::NULL => View::Null,
            _ if value == layout::EOF => View::Eof,
            tag::SPECIAL => View::Void,
            tag::BOOLEAN => View::Boolean(value == layout::TRUE),
            tag::CHAR => View::Char(character(address)),
            tag::SYMBOL => View::Symbol,
            tag::PAIR | tag::CONSTANT_PAIR => {
                View::Pair(self.word(address), self.word(address + 8))
            }
            tag::RATNUM => View::Ratnum(self.word(address), self.word(address + 8)),
            tag::COMPNUM => View::Compnum(self.word(address), self.word(address + 8)),
            tag::VECTOR | tag::CONSTANT_VECTOR => View::Vector(self.elements(value)),
            tag::VALUES => View::Values(self.elements(value)),
            tag::STRING | tag::CONSTANT_STRING => View::String(self.text(value)),
            tag::BYTEVECTOR | tag::CONSTANT_BYTEVECTOR => View::Bytevector(self.contents(value, 1)),
            tag::BIGNUM => {
                let bytes = self.contents(value, 1);
                let mut words = bytes
                    .as_chunks()
                    .0
                    .iter()
                    .map(|&word| u64::from_le_bytes(word));
                View::Bignum {
                    negative: words.next() == Some(1),
                    limbs: words.collect(),
                }
            }
            _ => View::Opaque,
        }
    }

    /// The uncaught error that a call's result stands for, if any. `(schwa core embedding)` returns
    /// one as a box, which no program can return, around a pair of the message and the report.
    pub fn failure(&mut self, result: Value) -> Option<Failure> {
        if tag_of(result) != tag::BOX {
            return None;
        }
        let pair = payload_of(self.word(payload_of(result)));
        let message = self.word(pair);
        let report = self.word(pair + 8);
        Some(Failure {
            message: self.text(message),
            report: self.text(report),
        })
    }

    /// The elements of a vector or of multiple values.
    pub fn elements(&mut self, vector: Value) -> Vec<Value> {
        self.contents(vector, 8)
            .as_chunks()
            .0
            .iter()
            .map(|&word| i64::from_le_bytes(word))
            .collect()
    }

    /// The characters of a string.
    pub fn text(&mut self, string: Value) -> String {
        let length = payload_of(self.word(payload_of(string))) as usize;
        let body = self.word(payload_of(string) + 8);
        let bytes = self.contents(body, 1);
        match tag_of(body) {
            tag::WIDE_TEXT => bytes
                .as_chunks()
                .0
                .iter()
                .take(length)
                .map(|&code| character(u32::from_le_bytes(code)))
                .collect(),
            _ => bytes.into_iter().take(length).map(char::from).collect(),
        }
    }

    /// The bytes after an object's header, whose length counts elements of `unit` bytes each.
    pub fn contents(&mut self, object: Value, unit: usize) -> Vec<u8> {
        let mut bytes = vec![0; payload_of(self.word(payload_of(object))) as usize * unit];
        self.0.read(payload_of(object) + 8, &mut bytes);
        bytes
    }

    /// An element of a vector, or a slot of a record or a closure.
    pub(crate) fn slot(&mut self, object: Value, index: u32) -> Value {
        self.word(payload_of(object) + 8 + 8 * index)
    }

    pub(crate) fn table_index(&mut self, procedure: Value) -> u32 {
        self.half_word(payload_of(procedure))
    }

    pub(crate) fn half_word(&mut self, address: u32) -> u32 {
        payload_of(self.word(address))
    }

    pub(crate) fn set_half_word(&mut self, address: u32, number: u32) {
        self.0.write(address, &number.to_le_bytes());
    }

    pub(crate) fn word(&mut self, address: u32) -> Value {
        let mut bytes = [0; 8];
        self.0.read(address, &mut bytes);
        i64::from_le_bytes(bytes)
    }

    /// Sets fields of an object made since the last call, which needs no write barrier.
    pub fn fill(&mut self, address: u32, words: &[Value]) {
        self.0.write(address, &bytes_of(words));
    }

    fn object(&mut self, tag: u32, words: &[Value], tail: &[u8]) -> Result<Value, Halt> {
        let mut bytes = bytes_of(words);
        bytes.extend(tail);
        bytes.resize(bytes.len().next_multiple_of(8), 0);
        let address = self.allocate(bytes.len())?;
        self.0.write(address, &bytes);
        Ok(tagged(tag, address))
    }

    /// Room that must be filled with whole objects before anything runs.
    pub(crate) fn allocate(&mut self, bytes: usize) -> Result<u32, Halt> {
        let size = u32::try_from(bytes).map_err(|_| Halt::out_of_memory())?;
        match self.0.call("allocate", Some(size))? {
            0 => Err(Halt::out_of_memory()),
            address => Ok(address),
        }
    }

    /// A pair, a ratnum or a compnum.
    pub fn two_words(&mut self, tag: u32, first: Value, second: Value) -> Result<Value, Halt> {
        self.object(tag, &[first, second], &[])
    }

    pub fn cons(&mut self, car: Value, cdr: Value) -> Result<Value, Halt> {
        self.two_words(tag::PAIR, car, cdr)
    }

    pub(crate) fn list(&mut self, items: &[Value]) -> Result<Value, Halt> {
        items
            .iter()
            .try_rfold(layout::NULL, |rest, &item| self.cons(item, rest))
    }

    pub fn vector(&mut self, elements: &[Value]) -> Result<Value, Halt> {
        self.object(
            tag::VECTOR,
            &[header::vector(elements.len() as u32)],
            &bytes_of(elements),
        )
    }

    pub(super) fn raw(&mut self, tag: u32, bytes: &[u8]) -> Result<Value, Halt> {
        self.object(tag, &[header::raw(bytes.len() as u32)], bytes)
    }

    pub fn bytevector(&mut self, bytes: &[u8]) -> Result<Value, Halt> {
        self.raw(tag::BYTEVECTOR, bytes)
    }

    /// The number must lie outside the fixnums, and its last limb must not be zero.
    pub fn bignum(&mut self, negative: bool, limbs: &[u64]) -> Result<Value, Halt> {
        let words = [u64::from(negative)]
            .into_iter()
            .chain(limbs.iter().copied());
        self.raw(
            tag::BIGNUM,
            &words.flat_map(u64::to_le_bytes).collect::<Vec<_>>(),
        )
    }

    pub fn string(&mut self, text: &str) -> Result<Value, Halt> {
        let bytes = self.bytevector(text.as_bytes())?;
        self.convert("decode_string", bytes)
    }

    pub fn symbol(&mut self, name: &str, interned: bool) -> Result<Value, Halt> {
        let name = self.string(name)?;
        self.convert(
            if interned {
                "intern_symbol"
            } else {
                "new_symbol"
            },
            name,
        )
    }

    pub fn symbol_name(&mut self, symbol: Value) -> Result<String, Halt> {
        let name = self.convert("name_symbol", symbol)?;
        Ok(self.text(name))
    }

    /// Calls an export that takes a value.
    pub fn ask(&mut self, export: &str, value: Value) -> Result<u32, Halt> {
        self.fill(VALUE_CELL, &[value]);
        self.0.call(export, None)
    }

    fn convert(&mut self, export: &str, value: Value) -> Result<Value, Halt> {
        if self.ask(export, value)? == 0 {
            Err(Halt::out_of_memory())
        } else {
            Ok(self.word(VALUE_CELL))
        }
    }

    /// Keeps a value alive under a number until it is released.
    pub fn hold(&mut self, value: Value) -> Result<u32, Halt> {
        Some(self.ask("hold", value)?)
            .filter(|&handle| handle != u32::MAX)
            .ok_or_else(Halt::out_of_memory)
    }

    pub fn fetch(&mut self, handle: u32) -> Result<Value, Halt> {
        self.0.call("fetch", Some(handle))?;
        Ok(self.word(VALUE_CELL))
    }

    pub fn release(&mut self, handle: u32) -> Result<(), Halt> {
        self.0.call("release", Some(handle)).map(drop)
    }

    pub(crate) fn hold_all(&mut self, values: &[Value]) -> Result<u32, Halt> {
        let vector = self.vector(values)?;
        self.hold(vector)
    }

    /// Gives the value under a handle, as it is now, and releases it.
    pub(crate) fn take(&mut self, handle: u32) -> Result<Value, Halt> {
        let value = self.fetch(handle)?;
        self.release(handle)?;
        Ok(value)
    }

    /// Gives what `hold_all` was given, as it is now, and releases it.
    pub(crate) fn take_all(&mut self, handle: u32) -> Result<Vec<Value>, Halt> {
        let vector = self.take(handle)?;
        Ok(self.elements(vector))
    }

    /// Runs the main unit.
    pub fn run_entry(&mut self) -> Result<Value, Stopped> {
        let status = self.0.call("run_entry", None)?;
        self.result(status)
    }

    /// Applies a procedure to at most `layout::MAX_ARGUMENTS` arguments.
    pub fn call(&mut self, procedure: Value, arguments: &[Value]) -> Result<Value, Stopped> {
        self.fill(VALUE_CELL, &[procedure]);
        self.fill(layout::ARGUMENTS, arguments);
        let status = self.0.call("call", Some(arguments.len() as u32))?;
        self.result(status)
    }

    /// After `Stopped::OutOfMemory`, and before the next call: the report that names a runaway
    /// recursion, if that was the cause.
    pub fn exhaustion_report(&mut self) -> Option<String> {
        let length = payload_of(self.word(private::EXPLANATION_BYTES));
        let addresses = (layout::ARGUMENTS..layout::ARGUMENTS + length).step_by(8);
        let words: Vec<_> = addresses.map(|address| self.word(address)).collect();
        let text = &bytes_of(&words)[..length as usize];
        (length > 0).then(|| String::from_utf8_lossy(text).into_owned())
    }

    fn result(&mut self, status: u32) -> Result<Value, Stopped> {
        match status {
            status::RETURNED => Ok(self.word(VALUE_CELL)),
            status::OUT_OF_MEMORY => Err(Stopped::OutOfMemory),
            status::INTERRUPTED => Err(Stopped::Interrupted),
            _ => Err(
                Halt("calls between the host and Scheme are nested too deeply".to_owned()).into(),
            ),
        }
    }
}

fn bytes_of(words: &[Value]) -> Vec<u8> {
    words.iter().flat_map(|word| word.to_le_bytes()).collect()
}

fn character(code: u32) -> char {
    char::from_u32(code).unwrap_or(char::REPLACEMENT_CHARACTER)
}
