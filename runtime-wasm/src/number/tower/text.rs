//! Numbers to and from text.

use alloc::vec;
use alloc::vec::Vec;

use super::bignum::{Draft, Magnitude, finish, is_negative};
use super::integer::divide_by_digit;
use super::{Compound, is_bignum, join};
use crate::heap::{Compnum, Ratnum, Str, Text, attempt};
use crate::layout;
use crate::number::digits::{self, trim};
use crate::number::parse::{digit_value, parse_bytes};
use crate::number::{Integer, Number, ParseError, Real};
use crate::value::{FALSE, Fixnum, Value, ZERO, fixnum, flonum, flonum_value, is_flonum};

/// Dividing by many digits is faster, for each of them, than dividing by one. So a bignum is first
/// cut into blocks of this many, and those into single digits.
const BLOCK_DIGITS: usize = 24;

fn digit_character(digit: u32) -> u8 {
    digit as u8 + if digit < 10 { b'0' } else { b'a' - 10 }
}

/// The text of a fixnum, written at the end of the buffer.
#[inline(never)]
fn fixnum_text(number: Fixnum, radix: u32, buffer: &mut [u8; 49]) -> &[u8] {
    let mut rest = number.unsigned_abs();
    let radix = u64::from(radix.max(2));
    let mut start = buffer.len();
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
    } else if let Some(ratio) = Ratnum::of(number) {
        write(ratio.numerator(), radix, out);
        append(out, b"/");
        write(ratio.denominator(), radix, out);
    } else if let Some(complex) = Compnum::of(number) {
        if complex.real() != ZERO {
            write(complex.real(), radix, out);
        }
        let imaginary = &mut Vec::new();
        write(complex.imaginary(), radix, imaginary);
        let (sign, rest): (&[u8], &[u8]) = match &imaginary[..] {
            [b'-', rest @ ..] => (b"-", rest),
            [b'+', rest @ ..] | rest => (b"+", rest),
        };
        for piece in [sign, if matches!(rest, b"1") { b"" } else { rest }, b"i"] {
            append(out, piece);
        }
    } else {
        append(out, fixnum_text(number.bits(), radix, &mut [0; 49]));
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
    let significand = &text[..marker];
    let exponent = &text[marker + 1..];
    append(out, significand);
    append(out, if significand.len() > 2 { b"e" } else { b".0e" });
    append(out, if number.abs() > 1.0 { b"+" } else { b"" });
    append(out, exponent);
}

fn write_bignum(number: Value, radix: u32, out: &mut Vec<u8>) {
    // A chunk is the highest power of the radix that fits in a digit.
    let mut chunk = radix;
    let mut chunk_characters = 1;
    while let Some(larger) = chunk.checked_mul(radix) {
        chunk = larger;
        chunk_characters += 1;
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
        // Only the highest block may be cut short.
        let chunks = if trim(above).is_empty() {
            (2 * width).min(BLOCK_DIGITS)
        } else {
            BLOCK_DIGITS
        };
        for _ in 0..chunks {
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
    if let Some(number) = read_fixnum(text, radix) {
        return Ok(fixnum(number));
    }
    Ok(match parse_bytes(text, radix)? {
        Number::Real(real) => real_value(&real),
        Number::Complex(real, imaginary) => {
            join(Compound::Compnum, real_value(&real), real_value(&imaginary))
        }
    })
}

fn read_fixnum(text: &[u8], radix: u32) -> Option<Fixnum> {
    let (sign, digits) = if let [b'-', digits @ ..] = text {
        (-1, digits)
    } else {
        (1, text)
    };
    digits.first()?;
    digits.iter().try_fold(0, |number, &byte| {
        let digit = digit_value(byte);
        let number = number * Fixnum::from(radix) + sign * Fixnum::from(digit);
        (digit < radix && layout::is_fixnum(number)).then_some(number)
    })
}

#[inline(never)]
fn real_value(real: &Real) -> Value {
    match real {
        Real::Integer(integer) => integer_value(integer),
        Real::Ratio(above, below) => {
            join(Compound::Ratnum, integer_value(above), integer_value(below))
        }
        Real::Flonum(number) => flonum(*number),
    }
}

#[inline(never)]
fn integer_value(integer: &Integer) -> Value {
    match integer {
        Integer::Fixnum(number) => fixnum(*number),
        Integer::Bignum { negative, limbs } => {
            let mut bignum = Draft::new(2 * limbs.len() as u64);
            if let Some(draft) = &mut bignum {
                draft.limbs().copy_from_slice(limbs);
            }
            finish(bignum, *negative)
        }
    }
}

#[unsafe(no_mangle)]
extern "C" fn fixnum_to_string(number: Fixnum, radix: Fixnum) -> Value {
    attempt(|| Str::from_latin1(fixnum_text(number, radix as u32, &mut [0; 49])))
}

#[unsafe(no_mangle)]
extern "C" fn number_to_string(number: Value, radix: Fixnum) -> Value {
    let mut text = Vec::new();
    write(number, radix as u32, &mut text);
    attempt(|| Str::from_latin1(&text))
}

#[unsafe(no_mangle)]
extern "C" fn string_to_number(string: Str, radix: Fixnum) -> Value {
    let result = match string.text() {
        Text::Narrow(text) => read(text, radix as u32),
        Text::Wide(text) => {
            let narrow: Vec<_> = text.iter().map(|&code| code.min(0xFF) as u8).collect();
            read(&narrow, radix as u32)
        }
    };
    result.unwrap_or(FALSE)
}
