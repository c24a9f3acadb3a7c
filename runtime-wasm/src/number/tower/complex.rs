//! Complex numbers in rectangular form.

use super::generic::{self, add, doubles, subtract};
use super::rational::to_flonum;
use super::{is_compnum, join, object};
use crate::heap;
use crate::layout::{Value, flonum, flonum_value, is_flonum, tag};

#[inline(always)]
pub fn real_part(number: Value) -> Value {
    if is_compnum(number) {
        heap::car(number)
    } else {
        number
    }
}

#[inline(always)]
pub fn imaginary_part(number: Value) -> Value {
    if is_compnum(number) {
        heap::cdr(number)
    } else {
        0
    }
}

#[unsafe(export_name = "make_rectangular")]
#[inline(never)]
pub extern "C" fn rectangular(real: Value, imaginary: Value) -> Value {
    if imaginary == 0 {
        real
    } else if is_flonum(real) == is_flonum(imaginary) {
        join(tag::COMPNUM, real, imaginary)
    } else {
        join(tag::COMPNUM, to_flonum(real), to_flonum(imaginary))
    }
}

/// The parts of two inexact compnums.
#[inline(always)]
pub fn inexact_parts(x: Value, y: Value) -> Option<[f64; 4]> {
    let both = is_compnum(x) && is_compnum(y) && is_flonum(heap::car(x)) && is_flonum(heap::car(y));
    let (real, imaginary) = (
        |z| flonum_value(heap::car(z)),
        |z| flonum_value(heap::cdr(z)),
    );
    both.then(|| [real(x), imaginary(x), real(y), imaginary(y)])
}

#[inline(always)]
pub fn from_doubles(real: f64, imaginary: f64) -> Value {
    object(tag::COMPNUM, [flonum(real), flonum(imaginary)])
}

pub fn multiply(x: Value, y: Value) -> Value {
    let times = generic::multiply;
    let (x, y) = if is_compnum(x) { (x, y) } else { (y, x) };
    let (a, b, c, d) = (
        real_part(x),
        imaginary_part(x),
        real_part(y),
        imaginary_part(y),
    );
    if d == 0 {
        // Multiplying out the zero would turn an infinite part into a NaN.
        return rectangular(times(a, c), times(b, c));
    }
    rectangular(
        subtract(times(a, c), times(b, d)),
        add(times(a, d), times(b, c)),
    )
}

/// Smith's method: scaling by the divisor's larger part keeps the products from overflowing.
pub fn divide(x: Value, y: Value) -> Value {
    let (times, over) = (generic::multiply, generic::divide);
    let (a, b, c, d) = (
        real_part(x),
        imaginary_part(x),
        real_part(y),
        imaginary_part(y),
    );
    if d == 0 {
        return rectangular(over(a, c), over(b, c));
    }
    if doubles(c, d).is_some_and(|(c, d)| c.abs() >= d.abs()) {
        let slope = over(d, c);
        let scale = add(c, times(d, slope));
        rectangular(
            over(add(a, times(b, slope)), scale),
            over(subtract(b, times(a, slope)), scale),
        )
    } else {
        let slope = over(c, d);
        let scale = add(times(c, slope), d);
        rectangular(
            over(add(times(a, slope), b), scale),
            over(subtract(times(b, slope), a), scale),
        )
    }
}
