//! The values of character names and number literals.

use schwa_runtime::number::{self, Integer, Number, ParseError, Real};

use crate::ir::{Const, Object, Tables};

/// The character written `#\name`: the names of R7RS and R6RS, and `x` with a code in hex.
pub fn named_character(name: &str) -> Option<char> {
    Some(match name.to_ascii_lowercase().as_str() {
        "alarm" => '\x07',
        "backspace" => '\x08',
        "delete" | "rubout" => '\x7F',
        "escape" | "esc" | "altmode" => '\x1B',
        "newline" | "linefeed" => '\n',
        "null" | "nul" => '\0',
        "page" => '\x0C',
        "return" => '\r',
        "space" => ' ',
        "tab" => '\t',
        "vtab" => '\x0B',
        other => return hex_character(other.strip_prefix('x')?),
    })
}

pub fn hex_character(digits: &str) -> Option<char> {
    let code = u32::from_str_radix(digits, 16)
        .ok()
        .filter(|_| !digits.starts_with('+'))?;
    char::from_u32(code)
}

/// `None` if the text does not have the syntax of a number.
pub fn parse_number(text: &str) -> Result<Option<Number>, &'static str> {
    match number::parse(text, 10) {
        Ok(number) => Ok(Some(number)),
        Err(ParseError::NotANumber) => Ok(None),
        Err(ParseError::ZeroDenominator) => Err("this fraction divides by zero"),
        Err(ParseError::NoExactValue) => Err("this number has no exact value"),
        Err(ParseError::TooLarge) => Err("this number is too large"),
    }
}

pub fn number_constant(number: Number, tables: &mut Tables) -> Const {
    match number {
        Number::Real(real) => real_constant(real, tables),
        Number::Complex(real, imaginary) => {
            let parts = Object::Compnum(
                real_constant(real, tables),
                real_constant(imaginary, tables),
            );
            tables.new_object(parts)
        }
    }
}

fn real_constant(real: Real, tables: &mut Tables) -> Const {
    match real {
        Real::Integer(integer) => integer_constant(integer, tables),
        Real::Flonum(number) => Const::flonum(number),
        Real::Ratio(above, below) => {
            let parts = Object::Ratnum(
                integer_constant(above, tables),
                integer_constant(below, tables),
            );
            tables.new_object(parts)
        }
    }
}

fn integer_constant(integer: Integer, tables: &mut Tables) -> Const {
    match integer {
        Integer::Fixnum(number) => Const::Fixnum(number),
        Integer::Bignum { negative, limbs } => {
            tables.new_object(Object::Bignum { negative, limbs })
        }
    }
}
