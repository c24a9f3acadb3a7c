//! The words of error objects, and the report of an uncaught one.

mod exhaustion;
mod records;
mod trace;

use self::records::{Failure, Frames, LibraryCall, Place, Reason};
use self::trace::Trace;
use crate::heap::{self, Pair, Scratch, Str, attempt, cons, list_elements, set_slot, slot};
use crate::layout::Phrasing;
use crate::protocol::ERROR_EXIT_STATUS;
use crate::protocol::descriptor::STANDARD_ERROR;
use crate::protocol::error_slot::{IRRITANTS, MESSAGE, PHRASING, WHO};
use crate::system::channel::{Channel, flush_all};
use crate::text::print::Printer;
use crate::text::utf8;
use crate::value::*;
use crate::wasi;

const MESSAGE_BYTES: usize = 4000;
const VALUE_BYTES: usize = 240;
const MAX_IRRITANTS: usize = 16;
/// A long backtrace keeps this many of its innermost and outermost lines.
const INNER_LINES: usize = 10;
const OUTER_LINES: usize = 5;

/// A record with the slots of `error_slot`.
#[derive(Clone, Copy)]
#[repr(transparent)]
struct ErrorObject(Value);

impl ErrorObject {
    /// # Safety
    ///
    /// `is_error` is `#f` unless the condition is an error object.
    unsafe fn of(condition: Value, is_error: Value) -> Option<ErrorObject> {
        (is_error != FALSE).then_some(ErrorObject(condition))
    }

    #[inline(always)]
    fn get(self, index: usize) -> Value {
        assert!(index <= WHO);
        // SAFETY: the record has this slot.
        unsafe { slot(self.0, index) }
    }

    #[inline(always)]
    fn set(self, index: usize, value: Value) {
        assert!(index <= WHO);
        // SAFETY: the record has this slot, and no value in it is trusted.
        unsafe { set_slot(self.0, index, value) };
    }
}

/// Prints "who: message" for a failed check, and gives the length of "who". It leaves `UNBOUND` in
/// place of each value that is no irritant.
#[inline(never)]
fn put_reason(out: &mut Printer, reason: Reason, trace: &Trace, values: &mut [Value; 2]) -> usize {
    let start = out.text.len();
    match trace.culprit() {
        Some(culprit) => out.put_bytes(culprit),
        None if reason.has_computed_who() => out.bounded(values[0], false, VALUE_BYTES),
        None => out.put_bytes(reason.who()),
    }
    let who_length = out.text.len() - start;
    if who_length > 0 {
        out.put(": ");
    }
    if reason.has_computed_who() || reason.irritants() < 1 {
        values[0] = UNBOUND;
    }
    if reason.irritants() < 2 {
        values[1] = UNBOUND;
    }
    out.put_bytes(reason.message().unwrap_or_else(|| {
        let (message, irritant) = heap::latest_failure();
        *values = [irritant, UNBOUND];
        message.as_bytes()
    }));
    who_length
}

/// What a failure raises: its first irritant as it is, or else `blank`, filled in.
#[unsafe(no_mangle)]
extern "C" fn failure_condition(
    blank: ErrorObject,
    failure: Failure,
    library_call: Pair,
    frames: Frames,
    first: Value,
    second: Value,
) -> Value {
    let Some(reason) = failure.reason() else {
        return first;
    };
    let mut out = Printer::default();
    let mut values = [first, second];
    let trace = Trace::new(failure, LibraryCall::kept_in(library_call), frames);
    let who_length = put_reason(&mut out, reason, &trace, &mut values);
    attempt(|| {
        if who_length > 0 {
            blank.set(WHO, utf8::decode(out.text.get(..who_length)?)?.into());
        }
        blank.set(MESSAGE, utf8::decode(&out.text)?.into());
        let mut irritants = values.iter().filter(|&&value| value != UNBOUND);
        let list = irritants.try_rfold(NULL, |list, &value| cons(value, list))?;
        blank.set(IRRITANTS, list);
        blank.set(PHRASING, (reason.phrasing() as u32).into());
        Some(blank.0)
    })
}

/// Reports a failure that nothing could handle, without making a condition of it.
///
/// # Safety
///
/// As for `ErrorObject::of`, with the first irritant as the condition.
#[unsafe(no_mangle)]
unsafe extern "C" fn exit_with_failure(
    failure: Failure,
    first: Value,
    second: Value,
    is_error: Value,
) -> Value {
    let out = &mut Printer::default();
    let trace = Trace::new(failure, LibraryCall::latest(), Frames::sealed());
    out.put("error: ");
    if let Some(reason) = failure.reason() {
        let mut values = [first, second];
        put_reason(out, reason, &trace, &mut values);
        let irritants = values.iter().filter(|&&value| value != UNBOUND);
        for (index, &irritant) in irritants.enumerate() {
            put_irritant(out, (reason.phrasing() as u32).into(), index, irritant);
        }
    } else {
        // SAFETY: promised by the caller.
        put_condition(out, first, unsafe { ErrorObject::of(first, is_error) });
    }
    put_backtrace(out, &trace);
    Channel::standard(STANDARD_ERROR).write(&out.text);
    flush_all();
    wasi::proc_exit(ERROR_EXIT_STATUS)
}

/// "who: message", or the message alone if `who` is `#f`.
#[unsafe(no_mangle)]
extern "C" fn error_message(who: Value, message: Value) -> Value {
    let mut out = Printer::default();
    put_who(&mut out, who);
    out.bounded(message, false, MESSAGE_BYTES);
    attempt(|| utf8::decode(&out.text))
}

fn put_who(out: &mut Printer, who: Value) {
    if who != FALSE {
        out.bounded(who, false, VALUE_BYTES);
        out.put(": ");
    }
}

#[unsafe(no_mangle)]
extern "C" fn errno_text(errno: Fixnum) -> Value {
    attempt(|| utf8::decode(wasi::describe(errno as u32).as_bytes()))
}

fn put_condition(out: &mut Printer, condition: Value, error: Option<ErrorObject>) {
    let Some(error) = error.filter(|_| Kind::Record.exists()) else {
        out.put("no handler caught the raised value ");
        return out.bounded(condition, true, VALUE_BYTES);
    };
    let is_string = |value| Str::of(value).is_some();
    let mut message = error.get(MESSAGE);
    let mut irritants = error.get(IRRITANTS);
    // Many programs name the operation first, as in R6RS.
    if !is_string(message)
        && let Some(pair) = Pair::of(irritants)
        && is_string(pair.car())
    {
        put_who(out, message);
        message = pair.car();
        irritants = pair.cdr();
    }
    out.bounded(message, !is_string(message), MESSAGE_BYTES);
    for (index, irritant) in list_elements(irritants).take(MAX_IRRITANTS + 1).enumerate() {
        put_irritant(out, error.get(PHRASING), index, irritant);
    }
}

#[inline(never)]
fn put_irritant(out: &mut Printer, phrasing: Value, index: usize, irritant: Value) {
    let is_phrased = |wanted: Phrasing| phrasing == Value::from(wanted as u32);
    out.put(match index {
        0 if is_phrased(Phrasing::Mismatch) => ", but got ",
        0 if !is_phrased(Phrasing::Continued) => ": ",
        0 if out.text.last() == Some(&b' ') => "",
        1.. if is_phrased(Phrasing::Index) => " in ",
        _ => " ",
    });
    if index == MAX_IRRITANTS {
        return out.put("...");
    }
    out.bounded(irritant, true, VALUE_BYTES);
}

/// Ends the report's first line, and adds one for each place.
fn put_backtrace(out: &mut Printer, trace: &Trace) {
    out.put("\n");
    if !Kind::Place.exists() {
        return;
    }
    // Each line is a place and how many times in a row it came.
    let mut lines = Scratch::<(Place, u32)>::default();
    let mut hidden = 0;
    let places = trace.places.into_iter().flatten();
    for place in places.filter(|place| !place.is_in_library()) {
        match lines.last_mut() {
            Some((last, count)) if last.is_same_as(place) => *count += 1,
            _ => lines.push((place, 1)),
        }
        if lines.len() > INNER_LINES + OUTER_LINES {
            hidden += lines[INNER_LINES].1;
            lines.copy_within(INNER_LINES + 1.., INNER_LINES);
            lines.pop();
        }
    }
    for (index, &(place, count)) in lines.iter().enumerate() {
        if index == INNER_LINES && hidden > 0 {
            out.put("  ... ");
            out.put_unsigned(hidden, 10);
            out.put(" more\n");
        }
        put_line(out, place, index == 0, count);
    }
}

/// For a host: the places of the computation that has been interrupted, each after a newline.
#[unsafe(no_mangle)]
extern "C" fn interrupted_places() -> Value {
    let mut out = Printer::default();
    put_backtrace(&mut out, &Trace::of(Frames::sealed()));
    attempt(|| utf8::decode(&out.text))
}

/// One line of a backtrace, for a place that came `count` times in a row.
#[inline(never)]
fn put_line(out: &mut Printer, place: Place, is_first: bool, count: u32) {
    out.put(if is_first { "  at " } else { "  called from " });
    out.put_bytes(place.file());
    for number in place.line_and_column() {
        out.put(":");
        out.put_unsigned(number, 10);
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

/// # Safety
///
/// As for `ErrorObject::of`.
#[unsafe(no_mangle)]
unsafe extern "C" fn condition_text(condition: Value, is_error: Value) -> Value {
    // SAFETY: promised by the caller.
    let error = unsafe { ErrorObject::of(condition, is_error) };
    let mut out = Printer::default();
    put_condition(&mut out, condition, error);
    attempt(|| utf8::decode(&out.text))
}

/// # Safety
///
/// As for `ErrorObject::of`.
#[unsafe(no_mangle)]
unsafe extern "C" fn error_report(
    condition: Value,
    is_error: Value,
    failure: Failure,
    library_call: Pair,
    frames: Frames,
) -> Value {
    // SAFETY: promised by the caller.
    let error = unsafe { ErrorObject::of(condition, is_error) };
    let mut out = Printer::default();
    out.put("error: ");
    put_condition(&mut out, condition, error);
    put_backtrace(
        &mut out,
        &Trace::new(failure, LibraryCall::kept_in(library_call), frames),
    );
    attempt(|| utf8::decode(&out.text))
}

#[unsafe(no_mangle)]
extern "C" fn exit_with_report(report: Str) -> Value {
    Channel::standard(STANDARD_ERROR).write_text(report.text());
    flush_all();
    wasi::proc_exit(ERROR_EXIT_STATUS)
}
