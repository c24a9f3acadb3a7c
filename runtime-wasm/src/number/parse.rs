//! Number syntax, shared by the compiler's reader and `string->number`.

use alloc::vec::Vec;

use super::decimal;
use super::digits::{self, Digit, trim};
use super::polar::cosine_and_sine;
use super::rounding::{decompose, ratio_scratch, round_ratio};

/// Converting digits takes quadratic time, so an exact number is written with at most this many.
const MAX_DIGITS: usize = 1_000_000;
/// The largest exponent in an exact number.
const MAX_EXPONENT: u64 = 100_000;
/// No two doubles have a midpoint with more significant digits than this.
const DECIDING_DIGITS: usize = 768;
/// Whatever has that many digits, times ten to a power beyond this, rounds to zero or infinity.
const DECIDING_EXPONENT: i64 = 1200;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ParseError {
    /// The text does not have the syntax of a number. With the other errors it does.
    NotANumber,
    ZeroDenominator,
    NoExactValue,
    TooLarge,
}

impl ParseError {
    pub const fn message(self) -> &'static str {
        match self {
            ParseError::NotANumber => "this is not a number",
            ParseError::ZeroDenominator => "this number has a zero denominator",
            ParseError::NoExactValue => "this number has no exact value",
            ParseError::TooLarge => "this exact number is too large to read",
        }
    }
}

/// Little-endian digits, perhaps with leading zeros.
type Natural = Vec<Digit>;

/// The real or the imaginary part of a number.
#[derive(Default)]
pub struct Part {
    pub is_exact: bool,
    pub negative: bool,
    /// An exact part is this fraction, not yet in lowest terms.
    pub above: Natural,
    pub below: Natural,
    /// That of an inexact part.
    magnitude: f64,
}

impl Part {
    pub fn is_exact_zero(&self) -> bool {
        self.is_exact && trim(&self.above).is_empty()
    }

    #[inline(never)]
    pub fn to_f64(&self) -> f64 {
        let magnitude = match self.is_exact {
            true if self.is_exact_zero() => return 0.0,
            true => quotient_to_f64(&self.above, &self.below),
            false => self.magnitude,
        };
        if self.negative { -magnitude } else { magnitude }
    }

    #[inline(never)]
    fn set_double(&mut self, number: f64, is_exact: bool) -> Result<(), ParseError> {
        self.is_exact = is_exact;
        self.negative = number.is_sign_negative();
        self.magnitude = number.abs();
        if is_exact {
            if !number.is_finite() {
                return Err(ParseError::NoExactValue);
            }
            let (significand, exponent) = decompose(number);
            let significand = [significand as Digit, (significand >> 32) as Digit];
            self.above = shifted(&significand, exponent.max(0) as u32, 36);
            self.below = shifted(&[1], (-exponent).max(0) as u32, 36);
        }
        Ok(())
    }
}

/// The real and the imaginary part of the number that is the whole text. They may differ in
/// exactness, and the second is an exact zero for a real number.
#[inline(always)]
pub fn parse_bytes(text: &[u8], radix: u32) -> Result<[Part; 2], ParseError> {
    let mut scanner = Scanner {
        rest: text,
        radix,
        exact: None,
    };
    let mut written = [Written::ZERO; 2];
    let notation = scanner.number(&mut written).ok_or(ParseError::NotANumber)?;
    let mut parts = <[Part; 2]>::default();
    let [first, second] = &mut parts;
    written[0].evaluate(&scanner, first)?;
    second.is_exact = true;
    if notation != Notation::Real {
        written[1].evaluate(&scanner, second)?;
    }
    if notation == Notation::Polar && !second.is_exact_zero() {
        let magnitude = first.to_f64();
        let (cosine, sine) = cosine_and_sine(second.to_f64());
        let is_exact = scanner.exact == Some(true);
        if first.is_exact_zero() {
            second.set_double(0.0, true)?;
        } else {
            first.set_double(magnitude * cosine, is_exact)?;
            second.set_double(magnitude * sine, is_exact)?;
        }
    }
    Ok(parts)
}

#[derive(Clone, Copy, PartialEq)]
enum Notation {
    Real,
    Rectangular,
    Polar,
}

/// A real number as written.
#[derive(Clone, Copy)]
struct Written<'a> {
    negative: bool,
    form: Form,
    /// The digits of a whole number or a numerator, or those of a decimal with any point among them.
    digits: &'a [u8],
    /// The digits of a denominator, or those of an exponent with any sign.
    more: &'a [u8],
}

#[derive(Clone, Copy, PartialEq)]
enum Form {
    Whole,
    Fraction,
    Decimal,
    Infinity,
    NotANumber,
}

struct Scanner<'a> {
    rest: &'a [u8],
    radix: u32,
    exact: Option<bool>,
}

impl<'a> Scanner<'a> {
    /// Fills in one part or both, which start as zero.
    fn number(&mut self, [first, second]: &mut [Written<'a>; 2]) -> Option<Notation> {
        self.prefixes()?;
        let start = self.rest;
        if self.real(first).is_some() {
            if self.rest.is_empty() {
                return Some(Notation::Real);
            }
            if self.eat(b"@") {
                self.real(second)?;
                return self.rest.is_empty().then_some(Notation::Polar);
            }
            if self.imaginary(second) {
                return Some(Notation::Rectangular);
            }
        }
        self.rest = start;
        *first = Written::ZERO;
        self.imaginary(second).then_some(Notation::Rectangular)
    }

    fn prefixes(&mut self) -> Option<()> {
        let mut radix = None;
        while let [b'#', letter, rest @ ..] = self.rest {
            let repeated = match letter.to_ascii_lowercase() {
                b'e' => self.exact.replace(true).is_some(),
                b'i' => self.exact.replace(false).is_some(),
                b'b' => radix.replace(2).is_some(),
                b'o' => radix.replace(8).is_some(),
                b'd' => radix.replace(10).is_some(),
                b'x' => radix.replace(16).is_some(),
                _ => return None,
            };
            if repeated {
                return None;
            }
            self.rest = rest;
        }
        self.radix = radix.unwrap_or(self.radix);
        Some(())
    }

    /// Whether there is an imaginary part that ends the text.
    #[inline(never)]
    fn imaginary(&mut self, part: &mut Written<'a>) -> bool {
        match self.rest {
            [sign @ (b'+' | b'-'), b'i' | b'I'] => {
                *part = Written {
                    negative: *sign == b'-',
                    digits: b"1",
                    ..Written::ZERO
                };
                true
            }
            [b'+' | b'-', ..] => {
                self.real(part).is_some() && self.eat(b"i") && self.rest.is_empty()
            }
            _ => false,
        }
    }

    #[inline(never)]
    fn real(&mut self, part: &mut Written<'a>) -> Option<()> {
        part.negative = self.eat(b"-");
        let signed = part.negative || self.eat(b"+");
        part.form = if signed && self.eat(b"inf.0") {
            Form::Infinity
        } else if signed && self.eat(b"nan.0") {
            Form::NotANumber
        } else {
            self.unsigned(part)?
        };
        Some(())
    }

    fn unsigned(&mut self, part: &mut Written<'a>) -> Option<Form> {
        let start = self.rest;
        part.digits = self.digits();
        if !part.digits.is_empty() && self.eat(b"/") {
            part.more = self.digits();
            return (!part.more.is_empty()).then_some(Form::Fraction);
        }
        let point = self.eat(b".");
        let count = part.digits.len() + self.digits().len();
        part.digits = start
            .get(..count + usize::from(point))
            .filter(|_| count > 0)?;
        part.more = self.exponent()?;
        // R6RS's mantissa width makes a number inexact. Every flonum has 53 bits.
        let has_width = self.radix == 10 && self.eat(b"|");
        if has_width && self.digits().is_empty() {
            return None;
        }
        let is_decimal = point || has_width || !part.more.is_empty();
        Some(if is_decimal {
            Form::Decimal
        } else {
            Form::Whole
        })
    }

    /// The sign and digits after an exponent marker; empty if there is no marker.
    fn exponent(&mut self) -> Option<&'a [u8]> {
        match self.rest {
            [marker, rest @ ..]
                if self.radix == 10
                    && matches!(marker | 0x20, b'e' | b's' | b'f' | b'd' | b'l') =>
            {
                self.rest = rest;
                let signed = self.eat(b"-") || self.eat(b"+");
                let count = self.digits().len();
                (count > 0).then(|| &rest[..count + usize::from(signed)])
            }
            _ => Some(&[]),
        }
    }

    #[inline(never)]
    fn digits(&mut self) -> &'a [u8] {
        let count = self
            .rest
            .iter()
            .take_while(|&&byte| digit_value(byte) < self.radix)
            .count();
        let (digits, rest) = self.rest.split_at(count);
        self.rest = rest;
        digits
    }

    #[inline(never)]
    fn eat(&mut self, lower_case: &[u8]) -> bool {
        match self.rest.split_at_checked(lower_case.len()) {
            Some((head, rest))
                if head
                    .iter()
                    .zip(lower_case)
                    .all(|(a, b)| a.to_ascii_lowercase() == *b) =>
            {
                self.rest = rest;
                true
            }
            _ => false,
        }
    }
}

/// A value above any radix for what is not a digit.
pub(super) fn digit_value(byte: u8) -> u32 {
    match byte {
        b'0'..=b'9' => u32::from(byte - b'0'),
        b'a'..=b'z' | b'A'..=b'Z' => u32::from(byte & 0x1F) + 9,
        _ => u32::MAX,
    }
}

impl Written<'_> {
    const ZERO: Self = Written {
        negative: false,
        form: Form::Whole,
        digits: &[],
        more: &[],
    };

    #[inline(never)]
    fn evaluate(
        &self,
        &Scanner { radix, exact, .. }: &Scanner,
        part: &mut Part,
    ) -> Result<(), ParseError> {
        part.negative = self.negative;
        part.is_exact = exact.unwrap_or(matches!(self.form, Form::Whole | Form::Fraction));
        let mut digits = self.digits;
        let mut denominator: &[u8] = b"1";
        let mut exponent = 0;
        match self.form {
            Form::Infinity | Form::NotANumber if part.is_exact => {
                return Err(ParseError::NoExactValue);
            }
            Form::Infinity | Form::NotANumber => {
                part.magnitude = if self.form == Form::Infinity {
                    f64::INFINITY
                } else {
                    f64::NAN
                };
                return Ok(());
            }
            Form::Whole => {}
            Form::Fraction => denominator = self.more,
            Form::Decimal => {
                let written = exponent_value(self.more);
                if part.is_exact && written.unsigned_abs() > MAX_EXPONENT {
                    return Err(ParseError::TooLarge);
                }
                let point = digits.iter().position(|&byte| byte == b'.');
                exponent = written - point.map_or(0, |point| digits.len() - point - 1) as i64;
            }
        }
        let mut kept;
        if self.form == Form::Decimal && radix == 10 && !part.is_exact {
            if let Some(magnitude) = quick_double(digits, exponent) {
                part.magnitude = magnitude;
                return Ok(());
            }
            kept = [0; DECIDING_DIGITS + 1];
            digits = deciding_digits(digits, &mut exponent, &mut kept);
        }
        part.above = natural(digits, exponent, radix)?;
        part.below = natural(denominator, -exponent, radix)?;
        if trim(&part.below).is_empty() {
            return Err(ParseError::ZeroDenominator);
        }
        if !part.is_exact {
            part.magnitude = quotient_to_f64(&part.above, &part.below);
        }
        Ok(())
    }
}

/// It stops growing where no count of digits could make up for it.
fn exponent_value(text: &[u8]) -> i64 {
    let digits = text.iter().filter(|byte| byte.is_ascii_digit());
    let size = digits.fold(0, |size, &byte| {
        (size * 10 + i64::from(byte - b'0')).min(1 << 40)
    });
    if text.first() == Some(&b'-') {
        -size
    } else {
        size
    }
}

/// The double nearest to decimal digits times 10^`exponent`, if their first 19 settle it.
fn quick_double(digits: &[u8], mut exponent: i64) -> Option<f64> {
    let mut leading = 0;
    for &byte in digits.iter().filter(|&&byte| byte != b'.') {
        if leading < 10_u64.pow(18) {
            leading = leading * 10 + u64::from(byte - b'0');
        } else {
            exponent += 1;
        }
    }
    match leading {
        0 => Some(0.0),
        _ => decimal::nearest_double(leading, exponent.try_into().ok()?),
    }
}

/// Cuts a decimal's digits and exponent down to those of a short one that rounds as it does.
fn deciding_digits<'a>(
    digits: &[u8],
    exponent: &mut i64,
    kept: &'a mut [u8; DECIDING_DIGITS + 1],
) -> &'a [u8] {
    let mut count = 0;
    for &byte in digits.iter().filter(|&&byte| byte != b'.') {
        if count <= DECIDING_DIGITS {
            kept[count] = byte;
            count += usize::from(count > 0 || byte != b'0');
        } else {
            // The last digit only has to say whether any from there on is not zero.
            kept[DECIDING_DIGITS] = kept[DECIDING_DIGITS].max(byte);
            *exponent += 1;
        }
    }
    *exponent = (*exponent).clamp(-DECIDING_EXPONENT, DECIDING_EXPONENT);
    &kept[..count]
}

/// The number written as these digits, with no regard to a point, and then `zeros` zeros if that is
/// positive.
#[inline(never)]
fn natural(text: &[u8], zeros: i64, radix: u32) -> Result<Natural, ParseError> {
    let count = text.len() + zeros.clamp(0, MAX_DIGITS as i64) as usize;
    if count > MAX_DIGITS {
        return Err(ParseError::TooLarge);
    }
    // No radix needs more than six bits a digit.
    let mut number = digits::zeros(count * 6 / 32 + 1);
    let mut used = 0;
    let mut factor = 1;
    let mut chunk = 0;
    for index in 0..count {
        let byte = *text.get(index).unwrap_or(&b'0');
        if byte != b'.' {
            chunk = chunk * radix + digit_value(byte);
            factor *= radix;
        }
        if factor.checked_mul(radix).is_none() || index + 1 == count {
            let carry = digits::scale(&mut number[..used], factor, chunk);
            if carry != 0 {
                number[used] = carry;
                used += 1;
            }
            factor = 1;
            chunk = 0;
        }
    }
    Ok(number)
}

#[inline(never)]
pub fn shifted(number: &[Digit], bits: u32, width: usize) -> Natural {
    let mut copy = digits::zeros(width);
    digits::shift(&mut copy, number, bits.into());
    copy
}

#[inline(never)]
fn quotient_to_f64(above: &[Digit], below: &[Digit]) -> f64 {
    let below = trim(below);
    round_ratio(
        trim(above),
        below,
        0,
        &mut digits::zeros(ratio_scratch(below)),
    )
}
