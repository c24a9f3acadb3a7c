//! Numbers to and from text.

use super::bignum::{Draft, Magnitude, finish, is_negative};
use super::{complex, is_bignum, rational};
use crate::heap::{Compnum, Ratnum, Scratch, Str, Text, attempt};
use crate::layout;
use crate::number::digits::{BITS, Digit};
use crate::number::parse::{Part, digit_value, parse_bytes};
use crate::number::{ParseError, shortest_digits};
use crate::value::{
    FALSE, Fixnum, Kind, ONE, Value, ZERO, fixnum, flonum, flonum_value, is_flonum,
};

/// How many divisions one pass over a bignum makes. The processor overlaps them.
const DIVISIONS_A_PASS: usize = 8;
/// The highest power of ten that fits in a digit.
const DECIMAL_CHUNK: Digit = 1_000_000_000;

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

/// Appends any number's text. Flonums are written in decimal, whatever the radix.
#[inline(never)]
pub fn write(number: Value, radix: u32, out: &mut Scratch<u8>) {
    if Kind::Flonum.exists() && is_flonum(number) {
        write_flonum(flonum_value(number), out);
    } else if Kind::Bignum.exists() && is_bignum(number) {
        write_bignum(number, radix, out);
    } else if let Some(ratio) = Ratnum::of(number) {
        write(ratio.numerator(), radix, out);
        out.append(b"/");
        write(ratio.denominator(), radix, out);
    } else if let Some(complex) = Compnum::of(number) {
        if complex.real() != ZERO {
            write(complex.real(), radix, out);
        }
        let mut imaginary = Scratch::default();
        write(complex.imaginary(), radix, &mut imaginary);
        let (sign, rest): (&[u8], &[u8]) = match &imaginary[..] {
            [b'-', rest @ ..] => (b"-", rest),
            [b'+', rest @ ..] | rest => (b"+", rest),
        };
        out.append(sign);
        out.append(if matches!(rest, b"1") { b"" } else { rest });
        out.append(b"i");
    } else {
        out.append(fixnum_text(number.bits(), radix, &mut [0; 49]));
    }
}

/// The shortest text that reads back as the same double, with the point that the report asks for.
fn write_flonum(number: f64, out: &mut Scratch<u8>) {
    const MAX_WHOLE_DIGITS: i32 = 16;
    const MAX_LEADING_ZEROS: i32 = 4;
    if !number.is_finite() {
        let infinity = if number < 0.0 { b"-inf.0" } else { b"+inf.0" };
        return out.append(if number.is_nan() { b"+nan.0" } else { infinity });
    }
    if number.is_sign_negative() {
        out.append(b"-");
    }
    let (mut rest, mut exponent) = if number == 0.0 {
        (0, 0)
    } else {
        shortest_digits(number)
    };
    // The digits lie in the middle of enough zeros for either end of the text.
    const END: usize = 24;
    let mut padded = [b'0'; 2 * END];
    let mut start = END;
    while rest != 0 {
        start -= 1;
        padded[start] = b'0' + (rest % 10) as u8;
        rest /= 10;
    }
    let end = padded
        .iter()
        .rposition(|&byte| byte != b'0')
        .map_or(END, |last| last + 1);
    let whole_digits = exponent + (END - start) as i32;
    let is_scientific = !(-MAX_LEADING_ZEROS..=MAX_WHOLE_DIGITS).contains(&whole_digits);
    exponent = if is_scientific { whole_digits - 1 } else { 0 };
    let point = start.wrapping_add_signed((whole_digits - exponent) as isize);
    out.append(&padded[start.min(point - 1)..point]);
    out.append(b".");
    out.append(&padded[point..end.max(point + 1)]);
    if is_scientific {
        out.append(if exponent > 0 { b"e+" } else { b"e" });
        write(fixnum(exponent.into()), 10, out);
    }
}

fn write_bignum(number: Value, radix: u32, out: &mut Scratch<u8>) {
    // A chunk is the highest power of the radix that fits in a digit.
    let mut chunk = DECIMAL_CHUNK;
    let mut chunk_characters = DECIMAL_CHUNK.ilog10() as usize;
    if Kind::Radix.exists() {
        chunk_characters = Digit::MAX.ilog(radix.max(2)) as usize;
        chunk = radix.pow(chunk_characters as u32);
    }
    let mut copy = Scratch::default();
    Magnitude::of(number)
        .iter()
        .for_each(|&digit| copy.push(digit));
    // The characters come lowest first.
    let start = out.len();
    while let Some(&top) = copy.last() {
        if top == 0 {
            copy.pop();
            continue;
        }
        let mut remainders = [0; DIVISIONS_A_PASS];
        // Engines divide by a constant with a multiplication.
        if Kind::Radix.exists() && chunk != DECIMAL_CHUNK {
            divide_repeatedly(&mut copy, chunk.max(1), &mut remainders);
        } else {
            divide_repeatedly(&mut copy, DECIMAL_CHUNK, &mut remainders);
        }
        for mut low in remainders {
            for character in out.extend_with(chunk_characters, 0) {
                *character = digit_character(low % radix.max(2));
                low /= radix.max(2);
            }
        }
    }
    while out.last() == Some(&b'0') {
        out.pop();
    }
    out.append(if is_negative(number) { b"-" } else { b"" });
    out[start..].reverse();
}

/// Divides the number once for each remainder, which starts as zero.
#[inline(always)]
fn divide_repeatedly(number: &mut [Digit], divisor: Digit, remainders: &mut [Digit]) {
    for digit in number.iter_mut().rev() {
        let mut quotient = u64::from(*digit);
        for remainder in remainders.iter_mut() {
            let both = u64::from(*remainder) << BITS | quotient;
            quotient = both / u64::from(divisor);
            *remainder = (both - quotient * u64::from(divisor)) as Digit;
        }
        *digit = quotient as Digit;
    }
}

/// The number that the text denotes, or `UNWIND` if there is no memory for it.
pub fn read(text: &[u8], radix: u32) -> Result<Value, ParseError> {
    if let Some(number) = read_plain(text, radix) {
        return Ok(number);
    }
    let [real, imaginary] = &parse_bytes(text, radix)?;
    Ok(complex::rectangular(
        real_value(real),
        real_value(imaginary),
    ))
}

/// A fixnum or a short decimal, with at most a minus sign and a point.
#[inline(never)]
pub fn read_plain(text: &[u8], radix: u32) -> Option<Value> {
    /// Up to here a power of ten is a double, so one division rounds correctly.
    const LARGEST_SCALE: u64 = 10_u64.pow(18);
    let unsigned = text.strip_prefix(b"-");
    let digits = unsigned.unwrap_or(text);
    let mut magnitude: Fixnum = 0;
    // Zero until the point.
    let mut scale: u64 = 0;
    for &byte in digits {
        let digit = digit_value(byte);
        if digit < radix {
            magnitude = magnitude * Fixnum::from(radix) + Fixnum::from(digit);
            scale *= 10;
        } else if byte == b'.' && scale == 0 && radix == 10 {
            scale = 1;
        } else {
            return None;
        }
        if !layout::is_fixnum(magnitude) || scale > LARGEST_SCALE {
            return None;
        }
    }
    if digits.len() == usize::from(scale != 0) {
        return None;
    }
    Some(match (scale, unsigned) {
        (0, None) => fixnum(magnitude),
        (0, Some(_)) => fixnum(-magnitude),
        (_, None) => flonum(magnitude as f64 / scale as f64),
        (_, Some(_)) => flonum(-(magnitude as f64 / scale as f64)),
    })
}

#[inline(never)]
fn real_value(part: &Part) -> Value {
    if !part.is_exact {
        return flonum(part.to_f64());
    }
    if part.is_exact_zero() {
        return ZERO;
    }
    let above = integer_value(&part.above, part.negative);
    match integer_value(&part.below, false) {
        ONE => above,
        below => rational::reduced(above, below),
    }
}

#[inline(never)]
fn integer_value(digits: &[Digit], negative: bool) -> Value {
    finish(Draft::shifted(digits, 0, digits.len() as u64), negative)
}

#[unsafe(no_mangle)]
extern "C" fn fixnum_to_string(number: Fixnum, radix: Fixnum) -> Value {
    attempt(|| Str::from_latin1(fixnum_text(number, radix as u32, &mut [0; 49])))
}

#[unsafe(no_mangle)]
extern "C" fn number_to_string(number: Value, radix: Fixnum) -> Value {
    let mut text = Scratch::default();
    Kind::Radix.is_made_here();
    write(number, radix as u32, &mut text);
    attempt(|| Str::from_latin1(&text))
}

#[unsafe(no_mangle)]
extern "C" fn string_to_number(string: Str, radix: Fixnum) -> Value {
    let result = match string.text() {
        Text::Narrow(text) => read(text, radix as u32),
        Text::Wide(text) => {
            let mut narrow = Scratch::default();
            text.iter()
                .for_each(|&code| narrow.push(code.min(0xFF) as u8));
            read(&narrow, radix as u32)
        }
    };
    result.unwrap_or(FALSE)
}
