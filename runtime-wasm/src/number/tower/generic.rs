//! `+`, `-`, `*` and `/` on any two values.
//!
//! Each entry settles the common cases first, and leaves mixtures of kinds and errors to a function
//! of its own.

use super::range;
use super::rational::{self, to_flonum};
use super::{
    both_numbers, complex, division_by_zero, has_flonum, integer, is_compnum, is_integer, large,
};
use crate::value::{Kind, UNWIND, Value, ZERO, flonum, flonum_value, is_fixnum, is_flonum};

/// Both as doubles, if one is a flonum and the other a flonum or fixnum.
#[inline(always)]
pub fn doubles(a: Value, b: Value) -> Option<(f64, f64)> {
    if !Kind::Flonum.exists() {
        return None;
    }
    match (is_flonum(a), is_flonum(b)) {
        (true, true) => Some((flonum_value(a), flonum_value(b))),
        (true, false) if is_fixnum(b) => Some((flonum_value(a), b.bits() as f64)),
        (false, true) if is_fixnum(a) => Some((a.bits() as f64, flonum_value(b))),
        _ => None,
    }
}

#[unsafe(export_name = "number_add")]
#[inline(never)]
pub extern "C" fn add(a: Value, b: Value) -> Value {
    add_quickly(a, b, false)
}

#[unsafe(export_name = "number_subtract")]
#[inline(never)]
pub extern "C" fn subtract(a: Value, b: Value) -> Value {
    add_quickly(a, b, true)
}

#[inline(always)]
fn add_quickly(a: Value, b: Value, subtracting: bool) -> Value {
    let combine = |x: f64, y: f64| if subtracting { x - y } else { x + y };
    if let Some((x, y)) = doubles(a, b) {
        flonum(combine(x, y))
    } else if let Some([w, x, y, z]) = complex::inexact_parts(a, b)
        && let Some(sum) = complex::from_doubles(combine(w, y), combine(x, z))
    {
        sum
    } else if is_integer(a) && is_integer(b) {
        integer::add(a, b, subtracting)
    } else {
        add_slowly(a, b, subtracting)
    }
}

#[inline(never)]
fn add_slowly(a: Value, b: Value, subtracting: bool) -> Value {
    let again = |a, b| {
        if subtracting {
            subtract(a, b)
        } else {
            add(a, b)
        }
    };
    if !both_numbers(a, b) {
        UNWIND
    } else if is_compnum(a) || is_compnum(b) {
        let real = again(complex::real_part(a), complex::real_part(b));
        complex::rectangular(
            real,
            again(complex::imaginary_part(a), complex::imaginary_part(b)),
        )
    } else if has_flonum(a, b) {
        range::add(a, b, subtracting)
    } else if Kind::Ratnum.exists() {
        rational::add(a, b, subtracting)
    } else {
        unreachable!()
    }
}

#[unsafe(export_name = "number_multiply")]
#[inline(never)]
pub extern "C" fn multiply(a: Value, b: Value) -> Value {
    if let Some((x, y)) = doubles(a, b) {
        flonum(x * y)
    } else if let Some([w, x, y, z]) = complex::inexact_parts(a, b)
        && let Some(product) = complex::from_doubles(w * y - x * z, w * z + x * y)
    {
        product
    } else if is_integer(a) && is_integer(b) {
        large::multiply(a, b)
    } else {
        multiply_slowly(a, b)
    }
}

#[inline(never)]
fn multiply_slowly(a: Value, b: Value) -> Value {
    if !both_numbers(a, b) {
        UNWIND
    } else if is_compnum(a) || is_compnum(b) {
        complex::multiply(a, b)
    } else if has_flonum(a, b) {
        let (a, b) = range::factors(a, b);
        to_flonum(multiply(a, b))
    } else if Kind::Ratnum.exists() {
        rational::multiply(a, b)
    } else {
        unreachable!()
    }
}

#[unsafe(export_name = "number_divide")]
#[inline(never)]
pub extern "C" fn divide(a: Value, b: Value) -> Value {
    match doubles(a, b) {
        Some((x, y)) if b != ZERO => flonum(x / y),
        _ => divide_slowly(a, b),
    }
}

#[inline(never)]
fn divide_slowly(a: Value, b: Value) -> Value {
    if !both_numbers(a, b) {
        UNWIND
    } else if b == ZERO {
        division_by_zero()
    } else if is_compnum(a) || is_compnum(b) {
        complex::divide(a, b)
    } else if has_flonum(a, b) {
        let (a, b) = range::factors(a, b);
        to_flonum(divide(a, b))
    } else {
        rational::divide(a, b)
    }
}
