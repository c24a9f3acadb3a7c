//! Output ports. A port's sink is a channel's address, or a bytevector that starts like a channel,
//! with the offsets of the next byte and of the limit. Operations give an error number, or 0.

use super::channel::{Channel, insist};
use crate::heap::{Bytevector, Fresh, Str, attempt, fail, set_slot, slot};
use crate::layout::cell;
use crate::memory::{FixedCell, load_u32, store_u32};
use crate::protocol::descriptor::{STANDARD_INPUT, STANDARD_OUTPUT};
use crate::protocol::output_slot::SINK;
use crate::protocol::sink::{CONTENTS, LIMIT, NEXT};
use crate::protocol::{Sharing, errno};
use crate::text::print::Printer;
use crate::text::{bytes, text_range, unbox_char, utf8};
use crate::value::{Fixnum, Kind, TRUE, UNWIND, VOID, Value, is_fixnum, payload_of};
use crate::wasi;

// SAFETY: the cell holds a `u32`, and is only read here.
const INTERRUPT: FixedCell<u32> = unsafe { FixedCell::at(cell::INTERRUPT) };

/// A record with the slots of `output_slot`.
#[derive(Clone, Copy)]
#[repr(transparent)]
struct OutputPort(Value);

/// A sink that is a bytevector. Its own bytes start at `NEXT`, and no program can refer to it.
#[derive(Clone, Copy)]
struct ByteSink(Bytevector);

impl ByteSink {
    #[inline(always)]
    fn offset(self, field: u32) -> u32 {
        assert!(field == NEXT || field == LIMIT);
        // SAFETY: a sink has both fields.
        unsafe { load_u32(payload_of(self.0.into()) + field) }
    }

    fn collected(&self) -> &[u8] {
        let end = self.offset(NEXT) - NEXT;
        bytes::range(&self.0, (CONTENTS - NEXT).into(), end.into())
    }
}

impl OutputPort {
    #[inline(always)]
    fn sink(self) -> Value {
        // SAFETY: the port has this slot.
        unsafe { slot(self.0, SINK) }
    }

    fn channel(self) -> Option<&'static Channel> {
        is_fixnum(self.sink()).then(|| Channel::at(self.sink().bits()))
    }

    /// # Safety
    ///
    /// The port has no channel.
    #[inline(always)]
    unsafe fn byte_sink(self) -> ByteSink {
        // SAFETY: any other sink is a bytevector.
        ByteSink(unsafe { Bytevector::assume(self.sink()) })
    }

    #[inline(never)]
    fn put(self, bytes: &[u8]) -> Option<()> {
        if let Some(channel) = self.channel() {
            channel.write(bytes);
            return Some(());
        }
        // SAFETY: the sink is a bytevector, so `bytes` are not part of it, and a larger one has the
        // same shape. The one that all new ports share has no room, so it keeps its contents.
        unsafe {
            let mut sink = self.byte_sink();
            let next = sink.offset(NEXT);
            let end = next.saturating_add(bytes.len() as u32);
            if end > sink.offset(LIMIT) {
                let limit = end.max(next.saturating_mul(2)).max(128);
                let mut larger = Fresh::bytevector((limit - NEXT) as usize)?;
                bytes::copy(&mut larger[(CONTENTS - NEXT) as usize..], sink.collected());
                set_slot(self.0, SINK, larger.into());
                store_u32(payload_of(self.sink()) + LIMIT, limit);
                sink = self.byte_sink();
            }
            bytes::copy(&mut sink.0.view_mut()[(next - NEXT) as usize..], bytes);
            store_u32(payload_of(sink.0.into()) + NEXT, end);
        }
        Some(())
    }

    /// Ends an operation, whose outcome is `None` if memory ran out.
    fn finish(self, outcome: Option<()>) -> Value {
        outcome.map_or(UNWIND, |()| {
            self.channel()
                .map_or(errno::SUCCESS, Channel::finish)
                .into()
        })
    }

    /// Shared data can take nearly for ever to print, so an error or an interrupt ends it early.
    fn should_stop(self) -> bool {
        INTERRUPT.get() != 0 || self.channel().is_some_and(Channel::has_failed)
    }
}

#[unsafe(no_mangle)]
#[inline(never)]
extern "C" fn put_string(port: OutputPort, string: Str, start: Fixnum, end: Fixnum) -> Value {
    let text = text_range(&string, start, end);
    port.finish(utf8::encode(text, |bytes| port.put(bytes)))
}

/// The last byte that the port holds, or -1.
#[unsafe(no_mangle)]
extern "C" fn last_byte(port: OutputPort) -> Fixnum {
    let byte = match port.channel() {
        Some(channel) => channel.last_byte(),
        // SAFETY: the port has no channel.
        None => unsafe { port.byte_sink() }.collected().last().copied(),
    };
    byte.map_or(-1, Fixnum::from)
}

#[unsafe(no_mangle)]
extern "C" fn put_char(port: OutputPort, character: Value) -> Value {
    port.finish(port.put(utf8::encode_char(unbox_char(character), &mut [0; 4])))
}

#[unsafe(no_mangle)]
extern "C" fn put_byte(port: OutputPort, byte: Fixnum) -> Value {
    port.finish(port.put(&[byte as u8]))
}

#[unsafe(no_mangle)]
extern "C" fn put_bytes(
    port: OutputPort,
    bytevector: Bytevector,
    start: Fixnum,
    end: Fixnum,
) -> Value {
    port.finish(port.put(bytes::range(&bytevector, start, end)))
}

#[unsafe(no_mangle)]
extern "C" fn put_datum(port: OutputPort, datum: Value, quote: Value, sharing: Fixnum) -> Value {
    let quote = quote == TRUE;
    let sharing = match sharing {
        _ if sharing == Sharing::Cycles as Fixnum => Sharing::Cycles,
        _ if sharing == Sharing::Containers as Fixnum => Sharing::Containers,
        _ => Sharing::ContainersAndStrings,
    };
    if !quote && let Some(string) = Str::of(datum) {
        return put_string(port, string, 0, string.length() as Fixnum);
    }
    // The printer hands back the port that it was given.
    let drain = |port, text: &[u8]| {
        let port = OutputPort(port);
        port.put(text).is_some() && !port.should_stop()
    };
    let had_memory = Printer::stream(datum, quote, sharing, drain, port.0) || port.should_stop();
    port.finish(had_memory.then_some(()))
}

#[unsafe(no_mangle)]
extern "C" fn display(datum: Value) -> Value {
    print_datum(datum, false)
}

#[unsafe(no_mangle)]
extern "C" fn write(datum: Value) -> Value {
    print_datum(datum, true)
}

/// Prints to the standard output with no port, so its failure is a plain one and no file error.
#[inline(never)]
fn print_datum(datum: Value, quote: bool) -> Value {
    let channel = Channel::standard(STANDARD_OUTPUT);
    if Kind::Bytes.exists()
        && !quote
        && let Some(string) = Str::of(datum)
    {
        channel.write_text(string.text());
    } else {
        let drain = |_, text: &[u8]| {
            let channel = Channel::standard(STANDARD_OUTPUT);
            channel.write(text);
            INTERRUPT.get() == 0 && !channel.has_failed()
        };
        Printer::stream(datum, quote, Sharing::Cycles, drain, VOID);
    }
    match channel.finish() {
        errno::SUCCESS => VOID,
        errno => fail(wasi::describe_write_error(errno)),
    }
}

#[unsafe(no_mangle)]
extern "C" fn print_string(string: Str) -> Value {
    let channel = Channel::standard(STANDARD_OUTPUT);
    channel.write_text(string.text());
    insist(channel.finish());
    VOID
}

#[unsafe(no_mangle)]
extern "C" fn print_char(character: Value) -> Value {
    let channel = Channel::standard(STANDARD_OUTPUT);
    channel.write(utf8::encode_char(unbox_char(character), &mut [0; 4]));
    insist(channel.finish());
    VOID
}

#[unsafe(no_mangle)]
extern "C" fn flush_output(port: OutputPort) -> Value {
    if let Some(channel) = port.channel() {
        channel.flush();
    }
    port.finish(Some(()))
}

/// Leaves the port with no room, so that Scheme's inline stores refuse it.
#[unsafe(no_mangle)]
extern "C" fn close_output(port: OutputPort) -> Value {
    let Some(channel) = port.channel() else {
        // SAFETY: the sink is a bytevector, which has this field.
        unsafe { store_u32(payload_of(port.sink()) + LIMIT, 0) };
        return errno::SUCCESS.into();
    };
    // Another file may get this channel. That of standard input never has room.
    let without_room = Channel::standard(STANDARD_INPUT).address() as u32;
    // SAFETY: the address of a channel is a sink.
    unsafe { set_slot(port.0, SINK, without_room.into()) };
    channel.close().into()
}

/// # Safety
///
/// The port has no channel.
#[unsafe(no_mangle)]
unsafe extern "C" fn output_to_string(port: OutputPort) -> Value {
    // SAFETY: promised by the caller.
    let sink = unsafe { port.byte_sink() };
    attempt(|| utf8::decode(sink.collected()))
}

/// # Safety
///
/// The port has no channel.
#[unsafe(no_mangle)]
unsafe extern "C" fn output_to_bytevector(port: OutputPort) -> Value {
    // SAFETY: promised by the caller.
    let sink = unsafe { port.byte_sink() };
    attempt(|| bytes::bytevector_of(sink.collected()))
}
