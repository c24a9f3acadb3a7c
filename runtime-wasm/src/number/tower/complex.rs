//! Complex numbers in rectangular form.

use super::generic::{self, add, subtract};
use super::range::is_beyond_flonums;
use super::rational::to_flonum;
use super::{Compound, is_compnum, join};
use crate::heap::{Compnum, space};
use crate::memory;
use crate::value::{ONE, Value, ZERO, flonum, flonum_value, is_flonum, tag};

#[inline(always)]
pub fn real_part(number: Value) -> Value {
    Compnum::of(number).map_or(number, Compnum::real)
}

#[inline(always)]
pub fn imaginary_part(number: Value) -> Value {
    Compnum::of(number).map_or(ZERO, Compnum::imaginary)
}

#[unsafe(export_name = "make_rectangular")]
#[inline(never)]
pub extern "C" fn rectangular(real: Value, imaginary: Value) -> Value {
    if imaginary == ZERO {
        real
    } else if is_flonum(real) == is_flonum(imaginary) {
        join(Compound::Compnum, real, imaginary)
    } else {
        join(Compound::Compnum, to_flonum(real), to_flonum(imaginary))
    }
}

/// The parts of two inexact compnums.
#[inline(always)]
pub fn inexact_parts(x: Value, y: Value) -> Option<[f64; 4]> {
    let x = Compnum::of(x)?;
    let y = Compnum::of(y)?;
    if !is_flonum(x.real()) || !is_flonum(y.real()) {
        return None;
    }
    Some([
        flonum_value(x.real()),
        flonum_value(x.imaginary()),
        flonum_value(y.real()),
        flonum_value(y.imaginary()),
    ])
}

/// `None` if the nursery is full.
#[inline(always)]
pub fn from_doubles(real: f64, imaginary: f64) -> Option<Value> {
    // SAFETY: a compnum is two values.
    unsafe {
        let address = space::allocate_young(2)?;
        memory::write(address, [flonum(real), flonum(imaginary)]);
        Some(Value::tagged(tag::COMPNUM, address))
    }
}

pub fn multiply(x: Value, y: Value) -> Value {
    let times = generic::multiply;
    let (x, y) = if is_compnum(x) { (x, y) } else { (y, x) };
    let a = real_part(x);
    let b = imaginary_part(x);
    let c = real_part(y);
    let d = imaginary_part(y);
    if d == ZERO {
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
    let times = generic::multiply;
    let over = generic::divide;
    let a = real_part(x);
    let b = imaginary_part(x);
    let c = real_part(y);
    let d = imaginary_part(y);
    if d == ZERO {
        return rectangular(over(a, c), over(b, c));
    }
    if is_flonum(a) != is_flonum(c) && [a, b, c, d].into_iter().any(is_beyond_flonums) {
        // The sums below would round such a part before it is scaled.
        return times(x, over(ONE, y));
    }
    let size = |part| flonum_value(to_flonum(part)).abs();
    if c != ZERO && size(c) >= size(d) {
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
