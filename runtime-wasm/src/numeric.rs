//! The types of numeric vector, other than bytevectors, and how their elements are laid out.

use crate::layout::tag::{LAST_NUMERIC_VECTOR, NUMERIC_VECTOR};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Element {
    /// `s`, `u`, `f` or `c`: a signed or unsigned integer, a float, or two floats for a complex number.
    pub letter: u8,
    pub bits: u8,
}

const fn element(letter: u8, bits: u8) -> Element {
    Element { letter, bits }
}

/// In the order of their tags.
pub const ELEMENTS: [Element; (LAST_NUMERIC_VECTOR - NUMERIC_VECTOR + 1) as usize] = [
    element(b's', 8),
    element(b'u', 16),
    element(b's', 16),
    element(b'u', 32),
    element(b's', 32),
    element(b'u', 64),
    element(b's', 64),
    element(b'f', 32),
    element(b'f', 64),
    element(b'c', 64),
    element(b'c', 128),
];

/// A number on its way into or out of a vector.
#[derive(Clone, Copy)]
pub enum Scalar {
    Integer(i128),
    Real(f64),
    Complex(f64, f64),
}

/// The tag of the vectors with a name such as `f64`, in lower case.
pub fn tag_named(name: &[u8]) -> Option<u32> {
    let (&letter, digits) = name.split_first()?;
    let append = |bits: u8, digit: &u8| match digit {
        b'0'..=b'9' => bits.checked_mul(10)?.checked_add(digit - b'0'),
        _ => None,
    };
    let wanted = element(letter, digits.iter().try_fold(0, append)?);
    let index = ELEMENTS.iter().position(|&other| other == wanted)?;
    Some(NUMERIC_VECTOR + index as u32)
}

impl Element {
    pub fn of_tag(tag: u32) -> Option<Element> {
        ELEMENTS
            .get(tag.wrapping_sub(NUMERIC_VECTOR) as usize)
            .copied()
    }

    pub fn bytes(self) -> usize {
        usize::from(self.bits / 8)
    }

    /// Fills the bytes of one element; `None` if the number cannot be one.
    pub fn encode(self, scalar: Scalar, out: &mut [u8]) -> Option<()> {
        match (self.letter, scalar) {
            (b's' | b'u', Scalar::Integer(integer)) => {
                put_word(integer as u64, out);
                (self.integer(out) == integer).then_some(())?;
            }
            (b'f' | b'c', Scalar::Integer(integer)) => {
                self.encode(Scalar::Real(i64::try_from(integer).ok()? as f64), out)?;
            }
            (b'f', Scalar::Real(real)) => put_float(real, out),
            (b'c', Scalar::Real(real)) => self.encode(Scalar::Complex(real, 0.0), out)?,
            (b'c', Scalar::Complex(real, imaginary)) => {
                let (first, second) = out.split_at_mut(out.len() / 2);
                put_float(real, first);
                put_float(imaginary, second);
            }
            _ => return None,
        }
        Some(())
    }

    pub fn decode(self, bytes: &[u8]) -> Scalar {
        let (first, second) = bytes.split_at(bytes.len() / 2);
        match self.letter {
            b'f' => Scalar::Real(float(bytes)),
            b'c' => Scalar::Complex(float(first), float(second)),
            _ => Scalar::Integer(self.integer(bytes)),
        }
    }

    /// The bits of each float in a vector's bytes, with all NaNs alike, as they are to `eqv?`. Which NaN
    /// an operation gives depends on the processor. `None` for a vector of integers.
    pub fn floats(self, bytes: &[u8]) -> Option<impl Iterator<Item = u64>> {
        let width = match self.letter {
            b'f' => self.bytes(),
            b'c' => self.bytes() / 2,
            _ => return None,
        };
        let bits = |float: f64| if float.is_nan() { f64::NAN } else { float }.to_bits();
        Some(bytes.chunks(width).map(float).map(bits))
    }

    fn integer(self, bytes: &[u8]) -> i128 {
        let spare = 64 - self.bits;
        match self.letter {
            b's' => ((word(bytes) << spare) as i64 >> spare).into(),
            _ => word(bytes).into(),
        }
    }
}

fn word(bytes: &[u8]) -> u64 {
    let append = |upper: u64, &byte| upper << 8 | u64::from(byte);
    bytes.iter().rev().fold(0, append)
}

fn put_word(mut word: u64, out: &mut [u8]) {
    for byte in out {
        *byte = word as u8;
        word >>= 8;
    }
}

fn float(bytes: &[u8]) -> f64 {
    match bytes.len() {
        4 => f32::from_bits(word(bytes) as u32).into(),
        _ => f64::from_bits(word(bytes)),
    }
}

fn put_float(float: f64, out: &mut [u8]) {
    match out.len() {
        4 => put_word((float as f32).to_bits().into(), out),
        _ => put_word(float.to_bits(), out),
    }
}
