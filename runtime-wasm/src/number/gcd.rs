//! Greatest common divisors by Lehmer's method: run Euclid's algorithm on the leading bits for as
//! long as they decide the quotients, then apply all those steps to the whole numbers in one pass.

use core::mem::swap;

use super::digits::{BITS, Digit, bit_length, bits_from, compare, divide, trim};

/// Small enough that the sum of two products of a cofactor and a digit fits in an `i64`.
const MAX_COFACTOR: i64 = 1 << 30;

/// Destroys both numbers and returns the one that holds their divisor. They have the same length
/// and at least one leading zero.
#[inline(never)]
pub fn gcd<'a>(mut a: &'a mut [Digit], mut b: &'a mut [Digit]) -> &'a [Digit] {
    loop {
        if compare(trim(a), trim(b)).is_lt() {
            swap(&mut a, &mut b);
        }
        if trim(b).is_empty() {
            return trim(a);
        }
        let width = trim(a).len() + 1;
        (a, b) = (&mut a[..width], &mut b[..width]);
        let start = bit_length(trim(a)).saturating_sub(62) as i64;
        match cofactors(bits_from(a, start) as i64, bits_from(b, start) as i64) {
            [_, 0, ..] => divide(&mut [], a, trim(b)),
            matrix => combine(a, b, matrix),
        }
    }
}

/// The matrix of the steps that any two numbers with these leading bits have in common.
fn cofactors(mut x: i64, mut y: i64) -> [i64; 4] {
    let [mut a, mut b, mut c, mut d] = [1, 0, 0, 1];
    while y + c > 0 && y + d > 0 {
        let quotient = (x + a) / (y + c);
        if quotient >= MAX_COFACTOR
            || quotient != (x + b) / (y + d)
            || (b - quotient * d).abs() >= MAX_COFACTOR
        {
            break;
        }
        [a, b, c, d] = [c, d, a - quotient * c, b - quotient * d];
        (x, y) = (y, x - quotient * y);
    }
    [a, b, c, d]
}

fn combine(first: &mut [Digit], second: &mut [Digit], [a, b, c, d]: [i64; 4]) {
    let mut first_carry = 0;
    let mut second_carry = 0;
    for (x, y) in first.iter_mut().zip(second) {
        first_carry += a * i64::from(*x) + b * i64::from(*y);
        second_carry += c * i64::from(*x) + d * i64::from(*y);
        *x = first_carry as Digit;
        *y = second_carry as Digit;
        first_carry >>= BITS;
        second_carry >>= BITS;
    }
}
