//! Input ports. These functions only look at what is buffered, and give `#f` if that is not
//! enough; `(schwa core input)` then fills the buffer and asks again, saying when no more can come.

use super::channel::Channel;
use crate::heap::{Bytevector, Fresh, attempt, contents, set_slot, slot};
use crate::memory::view;
use crate::protocol::descriptor::{STANDARD_INPUT, STANDARD_OUTPUT};
use crate::protocol::input_slot::{BUFFER, FOLD_CASE, LIMIT, POSITION, SOURCE, TOKEN};
use crate::text::token::{Lexer, common_token};
use crate::text::{bytes, count, utf8};
use crate::value::{EOF, FALSE, Fixnum, TRUE, VOID, Value, boolean, fixnum, is_fixnum, payload_of};
use crate::wasi;

const BUFFER_BYTES: usize = 32 * 1024;

/// A record with the slots of `input_slot`. Only the port refers to its buffer, and the limit lies
/// within that.
#[repr(transparent)]
struct InputPort(Value);

impl InputPort {
    #[inline(always)]
    fn get(&self, index: usize) -> Value {
        assert!(index <= TOKEN);
        // SAFETY: the port has this slot.
        unsafe { slot(self.0, index) }
    }

    /// Sets a slot other than the buffer and its limit.
    #[inline(always)]
    fn set(&mut self, index: usize, value: Value) {
        assert!(matches!(index, POSITION | SOURCE | FOLD_CASE | TOKEN));
        // SAFETY: the port has this slot, and no value in it is trusted.
        unsafe { set_slot(self.0, index, value) };
    }

    #[inline(always)]
    fn position(&self) -> usize {
        payload_of(self.get(POSITION)) as usize
    }

    #[inline(always)]
    fn set_position(&mut self, position: usize) {
        self.set(POSITION, (position as u32).into());
    }

    #[inline(always)]
    fn consume(&mut self, bytes: usize) {
        self.set_position(self.position() + bytes);
    }

    #[inline(always)]
    fn buffered(&self) -> &[u8] {
        // SAFETY: the limit lies within the buffer, and changing either needs `&mut self`.
        unsafe { view(contents(self.get(BUFFER)), payload_of(self.get(LIMIT))) }
    }

    #[inline(always)]
    fn unread(&self) -> &[u8] {
        self.buffered().get(self.position()..).unwrap_or_default()
    }

    /// Moves the unread bytes to the front, of a larger buffer if they fill this one. Then lets
    /// `read` fill the room after them, and gives its count of new bytes.
    fn refill<E>(
        &mut self,
        read: impl FnOnce(&mut [u8]) -> Result<usize, E>,
    ) -> Option<Result<usize, E>> {
        let position = self.position();
        let kept = self.unread().len();
        // SAFETY: the buffer is a bytevector, and `&mut self` rules out other views of it. Each
        // limit is the end of a slice of it.
        unsafe {
            let mut buffer = Bytevector::assume(self.get(BUFFER));
            if kept == buffer.bytes().len() {
                let mut larger = Fresh::bytevector(kept.saturating_mul(2).max(BUFFER_BYTES))?;
                bytes::copy(&mut larger, self.unread());
                buffer = Bytevector::assume(larger.into());
                set_slot(self.0, BUFFER, buffer.into());
            } else if position > 0 {
                buffer
                    .view_mut::<u8>()
                    .copy_within(position..position + kept, 0);
            }
            self.set_position(0);
            let room = &mut buffer.view_mut()[kept..];
            let outcome = read(room);
            let added = outcome.as_ref().map_or(0, |&added| added.min(room.len()));
            set_slot(self.0, LIMIT, ((kept + added) as u32).into());
            Some(outcome)
        }
    }
}

/// Reads once from the descriptor. Gives the count of new bytes, or a negated error number.
#[unsafe(no_mangle)]
extern "C" fn fill_input(mut port: InputPort) -> Value {
    let descriptor = payload_of(port.get(SOURCE));
    if descriptor == STANDARD_INPUT {
        Channel::standard(STANDARD_OUTPUT).flush();
    }
    attempt(|| {
        Some(match port.refill(|room| wasi::read(descriptor, room))? {
            Ok(added) => Value::from(added as u32),
            Err(errno) => fixnum(-Fixnum::from(errno)),
        })
    })
}

#[unsafe(no_mangle)]
extern "C" fn poll_input(descriptor: Fixnum, wait: Value) -> Value {
    boolean(wasi::is_readable(descriptor as u32, wait == TRUE))
}

#[unsafe(no_mangle)]
extern "C" fn close_input(mut port: InputPort) -> Value {
    let source = port.get(SOURCE);
    if is_fixnum(source) && payload_of(source) != STANDARD_INPUT {
        wasi::fd_close(payload_of(source));
    }
    port.set(SOURCE, FALSE);
    port.set_position(port.buffered().len());
    VOID
}

#[unsafe(no_mangle)]
extern "C" fn decode_char(mut port: InputPort, is_final: Value, consumes: Value) -> Value {
    let Some((character, bytes)) = utf8::first_char(port.unread(), is_final == TRUE) else {
        return FALSE;
    };
    if consumes == TRUE {
        port.consume(bytes);
    }
    character.into()
}

fn find_line_end(bytes: &[u8]) -> Option<usize> {
    const ONES: u64 = u64::MAX / 0xFF;
    // Subtracting from each byte at once sets the top bit of one that is a return or lower.
    let has_no_control = |word: &&[u8; 8]| {
        let word = u64::from_le_bytes(**word);
        word.wrapping_sub(ONES * (u64::from(b'\r') + 1)) & !word & (ONES << 7) == 0
    };
    let (words, _) = bytes.as_chunks();
    let plain = 8 * words.iter().take_while(has_no_control).count();
    let further = bytes[plain..]
        .iter()
        .position(|byte| matches!(byte, b'\n' | b'\r'))?;
    Some(plain + further)
}

/// Makes a string of the next bytes, and skips `ending` more.
fn take_text(mut port: InputPort, bytes: usize, ending: usize) -> Value {
    let string = attempt(|| utf8::decode(&port.unread()[..bytes]));
    port.consume(bytes + ending);
    string
}

/// The first `searched` bytes hold no line ending, unless the last is a carriage return.
#[unsafe(no_mangle)]
extern "C" fn take_line(port: InputPort, searched: Fixnum, is_final: Value) -> Value {
    let bytes = port.unread();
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
extern "C" fn take_string(port: InputPort, characters: Fixnum, is_final: Value) -> Value {
    let bytes = port.unread();
    let mut end = 0;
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
extern "C" fn read_token(mut port: InputPort, is_final: Value) -> Value {
    if port.get(FOLD_CASE) == FALSE
        && let Some(((kind, value), bytes)) = common_token(port.unread())
    {
        port.consume(bytes);
        port.set(TOKEN, (kind as u32).into());
        return value;
    }
    attempt(|| {
        let mut lexer = Lexer {
            bytes: port.buffered(),
            position: port.position(),
            start: port.position(),
            fold_case: port.get(FOLD_CASE) == TRUE,
            is_final: is_final == TRUE,
        };
        let (kind, value) = lexer.next_token()?;
        let Lexer {
            position,
            fold_case,
            ..
        } = lexer;
        port.set_position(position);
        port.set(FOLD_CASE, boolean(fold_case));
        port.set(TOKEN, (kind as u32).into());
        Some(value)
    })
}

#[unsafe(no_mangle)]
extern "C" fn eof_object() -> Value {
    EOF
}
