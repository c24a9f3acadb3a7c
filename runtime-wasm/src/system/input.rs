//! Input ports. These functions only look at what is buffered, and give `#f` if that is not
//! enough; `(schwa core input)` then fills the buffer and asks again, saying when no more can come.

use super::channel::Channel;
use super::wasi::{self, STANDARD_INPUT, STANDARD_OUTPUT};
use crate::heap::{self, attempt, bytes_mut, length, set_slot, slot};
use crate::layout::{EOF, FALSE, TRUE, VOID, Value, boolean, is_fixnum, tag};
use crate::text::token::{Lexer, common_token};
use crate::text::{box_char, bytes, count, utf8};

const BUFFER: usize = 0;
const POSITION: usize = 1;
const LIMIT: usize = 2;
const SOURCE: usize = 3;
const FOLD_CASE: usize = 4;
const TOKEN: usize = 5;

const BUFFER_BYTES: usize = 32 * 1024;

#[inline(always)]
fn unread<'a>(port: Value) -> &'a [u8] {
    bytes::range(slot(port, BUFFER), slot(port, POSITION), slot(port, LIMIT))
}

#[inline(always)]
fn set_number(port: Value, index: usize, number: usize) {
    set_slot(port, index, number as Value);
}

#[inline(always)]
fn consume(port: Value, bytes: usize) {
    set_number(port, POSITION, slot(port, POSITION) as usize + bytes);
}

/// Reads once from the descriptor. Gives the count of new bytes, or a negated error number.
#[unsafe(no_mangle)]
extern "C" fn fill_input(port: Value) -> Value {
    attempt(|| {
        let (mut buffer, position, kept) = (
            slot(port, BUFFER),
            slot(port, POSITION) as usize,
            unread(port).len(),
        );
        if kept == length(buffer) {
            buffer = heap::new_raw(tag::BYTEVECTOR, kept.saturating_mul(2).max(BUFFER_BYTES))?;
            bytes::copy(bytes_mut(buffer), unread(port));
            set_slot(port, BUFFER, buffer);
        } else if position > 0 {
            bytes_mut(buffer).copy_within(position..position + kept, 0);
        }
        set_slot(port, POSITION, 0);
        set_slot(port, LIMIT, kept as Value);
        let descriptor = slot(port, SOURCE) as u32;
        if descriptor == STANDARD_INPUT {
            Channel::standard(STANDARD_OUTPUT).flush();
        }
        Some(
            match wasi::read(descriptor, &mut bytes_mut(buffer)[kept..]) {
                Ok(added) => {
                    set_slot(port, LIMIT, (kept + added) as Value);
                    added as Value
                }
                Err(errno) => -Value::from(errno),
            },
        )
    })
}

#[unsafe(no_mangle)]
extern "C" fn poll_input(descriptor: Value, wait: Value) -> Value {
    boolean(wasi::is_readable(descriptor as u32, wait == TRUE))
}

#[unsafe(no_mangle)]
extern "C" fn close_input(port: Value) -> Value {
    let source = slot(port, SOURCE);
    if is_fixnum(source) && source > 0 {
        wasi::fd_close(source as u32);
    }
    set_slot(port, SOURCE, FALSE);
    set_slot(port, POSITION, slot(port, LIMIT));
    VOID
}

#[unsafe(no_mangle)]
extern "C" fn decode_char(port: Value, is_final: Value, consumes: Value) -> Value {
    let Some((character, bytes)) = utf8::first_char(unread(port), is_final == TRUE) else {
        return FALSE;
    };
    if consumes == TRUE {
        consume(port, bytes);
    }
    box_char(character)
}

fn find_line_end(bytes: &[u8]) -> Option<usize> {
    const ONES: u64 = u64::MAX / 0xFF;
    let has_no_control = |word: &&[u8; 8]| {
        let word = u64::from_le_bytes(**word);
        word.wrapping_sub(ONES * (u64::from(b'\r') + 1)) & !word & (ONES << 7) == 0
    };
    let plain = 8 * bytes
        .as_chunks()
        .0
        .iter()
        .take_while(has_no_control)
        .count();
    Some(
        plain
            + bytes[plain..]
                .iter()
                .position(|byte| matches!(byte, b'\n' | b'\r'))?,
    )
}

fn take_text(port: Value, bytes: usize, ending: usize) -> Value {
    let string = attempt(|| utf8::decode(&unread(port)[..bytes]));
    consume(port, bytes + ending);
    string
}

/// The first `searched` bytes hold no line ending, unless the last is a carriage return.
#[unsafe(no_mangle)]
extern "C" fn take_line(port: Value, searched: Value, is_final: Value) -> Value {
    let bytes = unread(port);
    let from = count(searched).min(bytes.len()).saturating_sub(1);
    let end = find_line_end(&bytes[from..]).map_or(bytes.len(), |index| from + index);
    match bytes[end..] {
        [] | [b'\r'] if is_final == FALSE || bytes.is_empty() => FALSE,
        [] => take_text(port, end, 0),
        [b'\r', b'\n', ..] => take_text(port, end, 2),
        _ => take_text(port, end, 1),
    }
}

#[unsafe(no_mangle)]
extern "C" fn take_string(port: Value, characters: Value, is_final: Value) -> Value {
    let (bytes, mut end) = (unread(port), 0);
    for _ in 0..count(characters) {
        match utf8::first_char(&bytes[end..], is_final == TRUE) {
            Some((_, length)) => end += length,
            None if is_final == TRUE && end > 0 => break,
            None => return FALSE,
        }
    }
    take_text(port, end, 0)
}

/// Gives the token's value and leaves its kind in the port.
#[unsafe(no_mangle)]
extern "C" fn read_token(port: Value, is_final: Value) -> Value {
    if slot(port, FOLD_CASE) == FALSE
        && let Some(((kind, value), bytes)) = common_token(unread(port))
    {
        consume(port, bytes);
        set_number(port, TOKEN, kind as usize);
        return value;
    }
    attempt(|| {
        let position = slot(port, POSITION) as usize;
        let mut lexer = Lexer {
            bytes: bytes::range(slot(port, BUFFER), 0, slot(port, LIMIT)),
            position,
            start: position,
            fold_case: slot(port, FOLD_CASE) == TRUE,
            is_final: is_final == TRUE,
        };
        let (kind, value) = lexer.next_token()?;
        set_slot(port, POSITION, lexer.position as Value);
        set_slot(port, FOLD_CASE, boolean(lexer.fold_case));
        set_slot(port, TOKEN, kind as Value);
        Some(value)
    })
}

#[unsafe(no_mangle)]
extern "C" fn eof_object() -> Value {
    EOF
}
