//! Numbers into and out of numeric vectors, for the reader and the printer.

use super::bignum::{from_limbs, is_narrow, is_negative, low_limb};
use super::complex::rectangular;
use crate::heap::{self, Compnum, Fresh, list_elements};
use crate::numeric::{Element, Scalar};
use crate::value::{
    FALSE, Fixnum, UNWIND, Value, flonum, flonum_value, is_fixnum, is_flonum, payload_of,
};

/// Gives `UNWIND` if out of memory.
pub fn from_scalar(scalar: Scalar) -> Value {
    match scalar {
        Scalar::Integer(integer) => from_limbs(integer < 0, integer.unsigned_abs() as u64, 0),
        Scalar::Real(real) => flonum(real),
        Scalar::Complex(real, imaginary) => rectangular(flonum(real), flonum(imaginary)),
    }
}

fn to_scalar(number: Value) -> Option<Scalar> {
    let part = |part: Value| match is_fixnum(part) {
        true => Some(part.bits() as f64),
        false => is_flonum(part).then(|| flonum_value(part)),
    };
    if let Some(complex) = Compnum::of(number) {
        Some(Scalar::Complex(
            part(complex.real())?,
            part(complex.imaginary())?,
        ))
    } else if is_narrow(number) {
        let magnitude = i128::from(low_limb(number));
        Some(Scalar::Integer(if is_negative(number) {
            -magnitude
        } else {
            magnitude
        }))
    } else {
        part(number).map(Scalar::Real)
    }
}

/// The list is not circular. Gives `#f` if an element does not suit the tag.
#[unsafe(no_mangle)]
extern "C" fn list_to_numeric_vector(tag: Fixnum, list: Value) -> Value {
    let Some(element) = Element::of_tag(tag as u32) else {
        return heap::fail("there is no such type of vector");
    };
    let Some(mut bytes) = Fresh::bytevector(list_elements(list).count() * element.bytes()) else {
        return UNWIND;
    };
    for (number, out) in list_elements(list).zip(bytes.chunks_mut(element.bytes())) {
        if to_scalar(number)
            .and_then(|scalar| element.encode(scalar, out))
            .is_none()
        {
            return FALSE;
        }
    }
    // SAFETY: the tag is that of a numeric vector, which is laid out as a bytevector is.
    unsafe { Value::tagged(tag as u32, payload_of(bytes.into())) }
}
