//! The words of error objects, and the report of an uncaught one.

use alloc::vec::Vec;

use super::channel::{Channel, flush_all};
use super::trace::{Place, Trace, calls_back, contains, static_bytes, text_at};
use super::wasi::{self, STANDARD_ERROR};
use crate::heap::{Text, attempt, car, cdr, cons, load, load_u32, slot};
use crate::layout::*;
use crate::text::print::Printer;
use crate::text::utf8;

/// The fields of an error object in `(schwa core errors)`.
const MESSAGE: usize = 0;
const IRRITANTS: usize = 1;
const KIND: usize = 2;

const MESSAGE_BYTES: usize = 4000;
const VALUE_BYTES: usize = 240;
const MAX_IRRITANTS: usize = 16;
/// A long backtrace keeps this many of its innermost and outermost lines.
const INNER_LINES: usize = 10;
const OUTER_LINES: usize = 5;

fn reason_of(failure: Value) -> u32 {
    load_u32(failure as u32 + failure::REASON)
}

fn who_of(reason: u32) -> &'static [u8] {
    text_at(load_u32(reason + failure::REASON_WHO))
}

/// The library's `fail-as` passes the operation's name as the first irritant.
fn has_computed_who(reason: u32) -> bool {
    who_of(reason) == b"_"
}

fn is_string(value: Value) -> bool {
    tag_of(value) & !1 == tag::STRING
}

/// "who: message", or `#f` if the failure raises an object as it is.
#[unsafe(no_mangle)]
extern "C" fn failure_message(
    failure: Value,
    library_call: Value,
    frames: Value,
    first: Value,
) -> Value {
    let reason = reason_of(failure);
    if reason == 0 {
        return FALSE;
    }
    let mut out = Printer::default();
    if has_computed_who(reason) {
        out.bounded(first, false, VALUE_BYTES);
    } else {
        out.put_bytes(who_of(reason));
    }
    let entry = Trace::new(failure, library_call, frames, &out.text).entry;
    // `vector-fold` checks its own argument with `vector-length`.
    let is_own_check = out
        .text
        .strip_suffix(b"length")
        .is_some_and(|kind| !kind.is_empty() && entry.starts_with(kind));
    if !entry.is_empty() && (is_own_check || !calls_back(entry)) {
        out.text.clear();
        out.put_bytes(entry);
    }
    if !out.text.is_empty() {
        out.put(": ");
    }
    out.put_bytes(match load_u32(reason + failure::REASON_MESSAGE) {
        0 => static_bytes(
            load_u32(cell::FAILURE_MESSAGE),
            load_u32(cell::FAILURE_MESSAGE + 4),
        ),
        message => text_at(message),
    });
    attempt(|| utf8::decode(&out.text))
}

#[unsafe(no_mangle)]
extern "C" fn failure_irritants(failure: Value, a: Value, b: Value) -> Value {
    let reason = reason_of(failure);
    let (values, meant) = match load_u32(reason + failure::REASON_MESSAGE) {
        0 => ([load(cell::FAILURE_VALUE), UNBOUND], 0..1),
        _ => (
            [a, b],
            has_computed_who(reason).into()..load_u32(reason + failure::REASON_IRRITANTS) as usize,
        ),
    };
    let mut irritants = meant
        .filter_map(|index| values.get(index))
        .filter(|&&value| value != UNBOUND);
    attempt(|| irritants.try_rfold(NULL, |list, &value| cons(value, list)))
}

#[unsafe(no_mangle)]
extern "C" fn error_message(who: Value, message: Value) -> Value {
    let mut out = Printer::default();
    if who != FALSE {
        out.bounded(who, false, VALUE_BYTES);
        out.put(": ");
    }
    out.bounded(message, false, MESSAGE_BYTES);
    attempt(|| utf8::decode(&out.text))
}

#[unsafe(no_mangle)]
extern "C" fn errno_text(errno: Value) -> Value {
    attempt(|| utf8::decode(wasi::describe(errno as u32).as_bytes()))
}

/// Gives the length of the name of the operation, if the text starts with one.
fn put_condition(out: &mut Printer, condition: Value, is_error: Value) -> usize {
    let start = out.text.len();
    if is_error == FALSE {
        out.put("no handler caught the raised value ");
        out.bounded(condition, true, VALUE_BYTES);
        return 0;
    }
    let (mut message, mut irritants) = (slot(condition, MESSAGE), slot(condition, IRRITANTS));
    let is_pair = |value| tag_of(value) & !1 == tag::PAIR;
    // Many programs name the operation first, as in R6RS.
    if !is_string(message) && is_pair(irritants) && is_string(car(irritants)) {
        if message != FALSE {
            out.bounded(message, false, VALUE_BYTES);
            out.put(": ");
        }
        (message, irritants) = (car(irritants), cdr(irritants));
    }
    out.bounded(message, !is_string(message), MESSAGE_BYTES);
    let who_bytes = out.text[start..]
        .iter()
        .position(|&byte| byte == b':')
        .unwrap_or(0);
    let mut separator = match slot(condition, KIND) {
        FALSE if out.text.last() == Some(&b' ') => "",
        FALSE => " ",
        _ if out.text.ends_with(b"got") => " ",
        _ if contains(&out.text, b"expected") => ", but got ",
        _ => ": ",
    };
    let is_about_index =
        slot(condition, KIND) != FALSE && out.text.ends_with(b"index out of range");
    for count in 0.. {
        if !is_pair(irritants) {
            break;
        }
        out.put(separator);
        if count == MAX_IRRITANTS {
            out.put("...");
            break;
        }
        out.bounded(car(irritants), true, VALUE_BYTES);
        (separator, irritants) = (if is_about_index { " in " } else { " " }, cdr(irritants));
    }
    who_bytes
}

fn put_backtrace(out: &mut Printer, trace: &Trace) {
    let (mut lines, mut hidden) = (Vec::<(Place, u32)>::new(), 0);
    for place in trace
        .places
        .into_iter()
        .flatten()
        .filter(|place| !place.is_in_library())
    {
        match lines.last_mut() {
            Some((last, count)) if last.is_same_as(place) => *count += 1,
            _ => lines.push((place, 1)),
        }
        if lines.len() > INNER_LINES + OUTER_LINES {
            hidden += lines.remove(INNER_LINES).1;
        }
    }
    for (index, &(place, count)) in lines.iter().enumerate() {
        if index == INNER_LINES && hidden > 0 {
            out.put("  ... ");
            out.put_unsigned(hidden, 10);
            out.put(" more\n");
        }
        out.put(if index == 0 {
            "  at "
        } else {
            "  called from "
        });
        out.put_bytes(text_at(place.field(place::FILE)));
        for field in [place::LINE, place::COLUMN] {
            out.put(":");
            out.put_unsigned(place.field(field), 10);
        }
        if !place.procedure().is_empty() {
            out.put(" in ");
            out.put_bytes(place.procedure());
        }
        if count > 1 {
            out.put(" (");
            out.put_unsigned(count, 10);
            out.put(" times)");
        }
        out.put("\n");
    }
}

#[unsafe(no_mangle)]
extern "C" fn condition_text(condition: Value, is_error: Value) -> Value {
    let mut out = Printer::default();
    put_condition(&mut out, condition, is_error);
    attempt(|| utf8::decode(&out.text))
}

#[unsafe(no_mangle)]
extern "C" fn error_report(
    condition: Value,
    is_error: Value,
    failure: Value,
    library_call: Value,
    frames: Value,
) -> Value {
    const HEADING: &str = "error: ";
    let mut out = Printer::default();
    out.put(HEADING);
    let who_bytes = put_condition(&mut out, condition, is_error);
    let trace = Trace::new(
        failure,
        library_call,
        frames,
        &out.text[HEADING.len()..][..who_bytes],
    );
    out.put("\n");
    put_backtrace(&mut out, &trace);
    attempt(|| utf8::decode(&out.text))
}

#[unsafe(no_mangle)]
extern "C" fn exit_with_report(report: Value) -> Value {
    Channel::standard(STANDARD_ERROR).write_text(Text::of(report));
    flush_all();
    wasi::proc_exit(70)
}
