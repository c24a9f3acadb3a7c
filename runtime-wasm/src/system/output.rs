//! Output ports. A port's sink is a channel's address, or a bytevector that starts like a channel,
//! with the offsets of the next byte and of the limit. Operations give an error number, or 0.

use super::channel::{Channel, insist};
use super::wasi::{STANDARD_INPUT, STANDARD_OUTPUT};
use crate::heap::{self, Text, attempt, bytes_mut, load_u32, set_slot, slot, store_u32};
use crate::layout::{TRUE, UNWIND, VOID, Value, cell, is_fixnum, payload_of, tag, tag_of};
use crate::text::labels::Sharing;
use crate::text::print::Printer;
use crate::text::{bytes, text_range, unbox_char, utf8};

const SINK: usize = 0;

/// Offsets from a sink's address. A bytevector's own bytes start at `NEXT`.
const NEXT: u32 = 8;
const LIMIT: u32 = 12;
const CONTENTS: u32 = 16;

fn channel_of(port: Value) -> Option<&'static Channel> {
    Some(slot(port, SINK))
        .filter(|&sink| is_fixnum(sink))
        .map(Channel::at)
}

fn collected<'a>(sink: Value) -> &'a [u8] {
    bytes::range(
        sink,
        (CONTENTS - NEXT).into(),
        (load_u32(payload_of(sink) + NEXT) - NEXT).into(),
    )
}

#[inline(never)]
fn put(port: Value, bytes: &[u8]) -> Option<()> {
    if let Some(channel) = channel_of(port) {
        channel.write(bytes);
        return Some(());
    }
    let mut sink = slot(port, SINK);
    let next = load_u32(payload_of(sink) + NEXT);
    let end = next.saturating_add(bytes.len() as u32);
    if end > load_u32(payload_of(sink) + LIMIT) {
        let limit = end.max(next.saturating_mul(2)).max(128);
        let larger = heap::new_raw(tag::BYTEVECTOR, (limit - NEXT) as usize)?;
        bytes::copy(
            &mut bytes_mut(larger)[(CONTENTS - NEXT) as usize..],
            collected(sink),
        );
        store_u32(payload_of(larger) + LIMIT, limit);
        set_slot(port, SINK, larger);
        sink = larger;
    }
    bytes::copy(&mut bytes_mut(sink)[(next - NEXT) as usize..], bytes);
    store_u32(payload_of(sink) + NEXT, end);
    Some(())
}

fn finish(port: Value, outcome: Option<()>) -> Value {
    outcome.map_or(UNWIND, |()| {
        channel_of(port).map_or(0, Channel::finish).into()
    })
}

#[unsafe(no_mangle)]
extern "C" fn put_string(port: Value, string: Value, start: Value, end: Value) -> Value {
    finish(
        port,
        utf8::encode(text_range(string, start, end), |bytes| put(port, bytes)),
    )
}

#[unsafe(no_mangle)]
extern "C" fn put_char(port: Value, character: Value) -> Value {
    finish(
        port,
        put(
            port,
            unbox_char(character).encode_utf8(&mut [0; 4]).as_bytes(),
        ),
    )
}

#[unsafe(no_mangle)]
extern "C" fn put_byte(port: Value, byte: Value) -> Value {
    finish(port, put(port, &[byte as u8]))
}

#[unsafe(no_mangle)]
extern "C" fn put_bytes(port: Value, bytevector: Value, start: Value, end: Value) -> Value {
    finish(port, put(port, bytes::range(bytevector, start, end)))
}

/// Shared data can take all but for ever to print, so an error or an interrupt ends it early.
fn is_hopeless(port: Value) -> bool {
    load_u32(cell::INTERRUPT) != 0 || channel_of(port).is_some_and(Channel::has_failed)
}

#[unsafe(no_mangle)]
extern "C" fn put_datum(port: Value, datum: Value, quote: Value, sharing: Value) -> Value {
    let quote = quote == TRUE;
    let sharing = match sharing {
        0 => Sharing::Cycles,
        1 => Sharing::Containers,
        _ => Sharing::ContainersAndStrings,
    };
    if !quote && tag_of(datum) & !1 == tag::STRING {
        return put_string(port, datum, 0, heap::length(datum) as Value);
    }
    let drain = |port, text: &[u8]| put(port, text).is_some() && !is_hopeless(port);
    let had_memory = Printer::stream(datum, quote, sharing, drain, port) || is_hopeless(port);
    finish(port, had_memory.then_some(()))
}

#[unsafe(no_mangle)]
extern "C" fn print_string(string: Value) -> Value {
    let channel = Channel::standard(STANDARD_OUTPUT);
    channel.write_text(Text::of(string));
    insist(channel.finish());
    VOID
}

#[unsafe(no_mangle)]
extern "C" fn print_char(character: Value) -> Value {
    let channel = Channel::standard(STANDARD_OUTPUT);
    channel.write(unbox_char(character).encode_utf8(&mut [0; 4]).as_bytes());
    insist(channel.finish());
    VOID
}

#[unsafe(no_mangle)]
extern "C" fn flush_output(port: Value) -> Value {
    channel_of(port).inspect(|channel| channel.flush());
    finish(port, Some(()))
}

#[unsafe(no_mangle)]
extern "C" fn close_output(port: Value) -> Value {
    let Some(channel) = channel_of(port) else {
        store_u32(payload_of(slot(port, SINK)) + LIMIT, 0);
        return 0;
    };
    // Another file may get this channel. That of standard input never has room.
    set_slot(
        port,
        SINK,
        Channel::standard(STANDARD_INPUT).address() as Value,
    );
    channel.close().into()
}

#[unsafe(no_mangle)]
extern "C" fn output_to_string(port: Value) -> Value {
    attempt(|| utf8::decode(collected(slot(port, SINK))))
}

#[unsafe(no_mangle)]
extern "C" fn output_to_bytevector(port: Value) -> Value {
    attempt(|| bytes::bytevector_of(collected(slot(port, SINK))))
}
