//! Square roots as taught in school: a digit at a time, in place, for half the work of a division.

use super::digits::{BITS, Digit, add_product, subtract_product};

const BASE: f64 = (1u64 << BITS) as f64;
/// Far more than the error of an estimated digit, which must never be too small.
const MARGIN: f64 = 1.0 / 4096.0;

/// `rest` has an even number of digits, with one of its top two bits set, and is left holding the
/// remainder. `twice` is zero, has one digit more than half as many, and gets twice the root.
pub fn square_root(twice: &mut [Digit], rest: &mut [Digit]) {
    let half = rest.len() / 2;
    let top = u64::from(rest[2 * half - 1]) << BITS | u64::from(rest[2 * half - 2]);
    let first = top.isqrt();
    put(&mut rest[2 * half - 2..], top - first * first);
    put(&mut twice[half - 1..], 2 * first);
    for at in (0..half - 1).rev() {
        let trial = &mut twice[at..];
        let width = trial.len();
        let window = &mut rest[2 * at..=2 * at + width];
        let digit =
            (leading(&window[width - 3..]) / leading(&trial[width - 3..]) + MARGIN) as Digit;
        trial[0] = digit;
        let borrow = subtract_product(window, trial, digit);
        add_small(trial, digit.into());
        let mut overdraft = borrow.wrapping_sub(window[width]);
        while overdraft != 0 {
            add_small(trial, -1);
            overdraft -= add_product(window, trial, 1);
            add_small(trial, -1);
        }
        window[width] = 0;
    }
}

fn put(digits: &mut [Digit], word: u64) {
    digits[0] = word as Digit;
    digits[1] = (word >> BITS) as Digit;
}

fn leading(digits: &[Digit]) -> f64 {
    let append = |upper, &digit| upper * BASE + f64::from(digit);
    digits.iter().rev().fold(0.0, append)
}

/// The sum fits the digits.
pub fn add_small(digits: &mut [Digit], mut carry: i64) {
    for digit in digits {
        if carry == 0 {
            return;
        }
        carry += i64::from(*digit);
        *digit = carry as Digit;
        carry >>= BITS;
    }
}
