//! Numbers to and from text.

use alloc::vec;
use alloc::vec::Vec;

use super::bignum::{Magnitude, draft, finish, is_negative, limbs_mut};
use super::integer::divide_by_digit;
use super::{is_bignum, is_compnum, is_ratnum, join};
use crate::heap::{self, Text, car, cdr};
use crate::layout::{FALSE, UNWIND, Value, flonum, flonum_value, is_fixnum, is_flonum, tag};
use crate::number::digits::{self, trim};
use crate::number::parse::{digit_value, parse_bytes};
use crate::number::{Integer, Number, ParseError, Real};

/// Dividing by many digits is faster, for each of them, than dividing by one. So a bignum is first
/// cut into blocks of this many, and those into single digits.
const BLOCK_DIGITS: usize = 24;

fn digit_character(digit: u32) -> u8 {
    digit as u8 + if digit < 10 { b'0' } else { b'a' - 10 }
}

/// The text of a fixnum, written at the end of the buffer.
#[inline(never)]
pub fn fixnum_text(number: Value, radix: u32, buffer: &mut [u8; 49]) -> &[u8] {
    let (mut rest, radix, mut start) =
        (number.unsigned_abs(), u64::from(radix.max(2)), buffer.len());
    loop {
        start -= 1;
        let above = rest / radix;
        buffer[start] = digit_character((rest - above * radix) as u32);
        rest = above;
        if rest == 0 {
            break;
        }
    }
    if number < 0 {
        start -= 1;
        buffer[start] = b'-';
    }
    &buffer[start..]
}

#[inline(never)]
fn append(out: &mut Vec<u8>, text: &[u8]) {
    out.extend_from_slice(text);
}

/// Appends any number's text. Flonums are written in decimal, whatever the radix.
#[inline(never)]
pub fn write(number: Value, radix: u32, out: &mut Vec<u8>) {
    if is_flonum(number) {
        write_flonum(flonum_value(number), out);
    } else if is_bignum(number) {
        write_bignum(number, radix, out);
    } else if is_ratnum(number) {
        write(car(number), radix, out);
        append(out, b"/");
        write(cdr(number), radix, out);
    } else if is_compnum(number) {
        if car(number) != 0 {
            write(car(number), radix, out);
        }
        let imaginary = &mut Vec::new();
        write(cdr(number), radix, imaginary);
        let (sign, rest): (&[u8], &[u8]) = match &imaginary[..] {
            [b'-', rest @ ..] => (b"-", rest),
            [b'+', rest @ ..] | rest => (b"+", rest),
        };
        for piece in [sign, if matches!(rest, b"1") { b"" } else { rest }, b"i"] {
            append(out, piece);
        }
    } else {
        append(out, fixnum_text(number, radix, &mut [0; 49]));
    }
}

/// The shortest text that reads back as the same double, with the point that the report asks for.
fn write_flonum(number: f64, out: &mut Vec<u8>) {
    if !number.is_finite() {
        let infinity = if number < 0.0 { b"-inf.0" } else { b"+inf.0" };
        return append(out, if number.is_nan() { b"+nan.0" } else { infinity });
    }
    let mut buffer = ryu::Buffer::new();
    let text = buffer.format_finite(number).as_bytes();
    let Some(marker) = text.iter().position(|&byte| byte == b'e') else {
        return append(out, text);
    };
    let (significand, exponent) = (&text[..marker], &text[marker + 1..]);
    append(out, significand);
    append(out, if significand.len() > 2 { b"e" } else { b".0e" });
    append(out, if number.abs() > 1.0 { b"+" } else { b"" });
    append(out, exponent);
}

fn write_bignum(number: Value, radix: u32, out: &mut Vec<u8>) {
    let (mut chunk, mut chunk_characters) = (radix, 1);
    while let Some(larger) = chunk.checked_mul(radix) {
        (chunk, chunk_characters) = (larger, chunk_characters + 1);
    }
    let mut block = [0; BLOCK_DIGITS];
    block[0] = 1;
    for _ in 0..BLOCK_DIGITS {
        digits::scale(&mut block, chunk, 0);
    }
    let magnitude = &*Magnitude::of(number);
    let mut space = vec![0; 2 * magnitude.len() + 2];
    let (mut rest, mut above) = space.split_at_mut(magnitude.len() + 1);
    digits::shift(rest, magnitude, 0);
    // The characters come lowest first.
    let start = out.len();
    while !trim(rest).is_empty() {
        let width = trim(rest).len() + 1;
        (rest, above) = (&mut rest[..width], &mut above[..width]);
        digits::shift(above, &[], 0);
        digits::divide(above, rest, trim(&block));
        let low_block = &mut rest[..width.min(BLOCK_DIGITS)];
        for _ in 0..if trim(above).is_empty() {
            (2 * width).min(BLOCK_DIGITS)
        } else {
            BLOCK_DIGITS
        } {
            let mut low = divide_by_digit(low_block, chunk);
            for _ in 0..chunk_characters {
                out.push(digit_character(low % radix.max(2)));
                low /= radix.max(2);
            }
        }
        core::mem::swap(&mut rest, &mut above);
    }
    while out.pop_if(|byte| *byte == b'0').is_some() {}
    append(out, if is_negative(number) { b"-" } else { b"" });
    out[start..].reverse();
}

/// The number that the text denotes, or `UNWIND` if there is no memory for it.
pub fn read(text: &[u8], radix: u32) -> Result<Value, ParseError> {
    if let Some(fixnum) = read_fixnum(text, radix) {
        return Ok(fixnum);
    }
    Ok(match parse_bytes(text, radix)? {
        Number::Real(real) => real_value(&real),
        Number::Complex(real, imaginary) => {
            join(tag::COMPNUM, real_value(&real), real_value(&imaginary))
        }
    })
}

fn read_fixnum(text: &[u8], radix: u32) -> Option<Value> {
    let (sign, digits) = if let [b'-', digits @ ..] = text {
        (-1, digits)
    } else {
        (1, text)
    };
    digits.first()?;
    digits.iter().try_fold(0, |number, &byte| {
        let digit = digit_value(byte);
        let number = number * Value::from(radix) + sign * Value::from(digit);
        (digit < radix && is_fixnum(number)).then_some(number)
    })
}

#[inline(never)]
fn real_value(real: &Real) -> Value {
    match real {
        Real::Integer(integer) => integer_value(integer),
        Real::Ratio(above, below) => join(tag::RATNUM, integer_value(above), integer_value(below)),
        Real::Flonum(number) => flonum(*number),
    }
}

#[inline(never)]
fn integer_value(integer: &Integer) -> Value {
    match integer {
        Integer::Fixnum(number) => *number,
        Integer::Bignum { negative, limbs } => {
            let bignum = draft(2 * limbs.len() as u64);
            if bignum != UNWIND {
                limbs_mut(bignum).copy_from_slice(limbs);
            }
            finish(bignum, *negative)
        }
    }
}

#[unsafe(no_mangle)]
extern "C" fn fixnum_to_string(number: Value, radix: Value) -> Value {
    heap::string_from_latin1(fixnum_text(number, radix as u32, &mut [0; 49])).unwrap_or(UNWIND)
}

#[unsafe(no_mangle)]
extern "C" fn number_to_string(number: Value, radix: Value) -> Value {
    let mut text = Vec::new();
    write(number, radix as u32, &mut text);
    heap::string_from_latin1(&text).unwrap_or(UNWIND)
}

#[unsafe(no_mangle)]
extern "C" fn string_to_number(string: Value, radix: Value) -> Value {
    let result = match Text::of(string) {
        Text::Narrow(text) => read(text, radix as u32),
        Text::Wide(text) => read(
            &text
                .iter()
                .map(|&code| code.min(0xFF) as u8)
                .collect::<Vec<_>>(),
            radix as u32,
        ),
    };
    result.unwrap_or(FALSE)
}
