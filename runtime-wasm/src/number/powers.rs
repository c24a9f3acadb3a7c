//! The leading 128 bits of the powers of ten, for converting between doubles and decimals.
//!
//! A table of them would add 10 KB to a module. A program meets few, so each is worked out when it
//! is first wanted.

use core::sync::atomic::AtomicU64;
use core::sync::atomic::Ordering::{Acquire, Relaxed, Release};

use super::digits::{self, Digit, bits_from, trim};

pub const LEAST: i32 = -342;
pub const GREATEST: i32 = 324;
/// Room for the least power's reciprocal times 2^128, under a leading zero.
const DIGITS: usize = 42;

/// The high and the low half of each power. The high half is zero until both are known.
static KNOWN: [[AtomicU64; 2]; (GREATEST - LEAST + 1) as usize] =
    [const { [AtomicU64::new(0), AtomicU64::new(0)] }; _];

/// The binary logarithm of 10^`exponent`, rounded down.
pub fn binary_exponent(exponent: i32) -> i32 {
    (exponent * 1_741_647) >> 19
}

/// The halves of 10^`exponent`, scaled by a power of two to 128 bits and rounded up.
#[inline(never)]
pub fn leading_bits(exponent: i32) -> (u64, u64) {
    let [high, low] = &KNOWN[(exponent - LEAST) as usize];
    if high.load(Acquire) == 0 {
        let mut power = [0; DIGITS];
        power[0] = 1;
        for _ in 0..exponent.unsigned_abs() {
            digits::scale(&mut power, 10, 0);
        }
        let one: &[Digit] = &[1];
        let above = if exponent < 0 { one } else { &power };
        let below = if exponent < 0 { trim(&power) } else { one };
        let scaling = 127 - binary_exponent(exponent);
        let mut rest = [0; DIGITS];
        digits::shift(&mut rest, above, scaling.into());
        let mut quotient = [0; 4];
        digits::divide(&mut quotient, &mut rest, below);
        // 10^55 is the last whose odd part fits. No low half is all ones, so nothing carries.
        let is_cut_short = !(0..=55).contains(&exponent);
        low.store(bits_from(&quotient, 0) + u64::from(is_cut_short), Relaxed);
        high.store(bits_from(&quotient, 64), Release);
    }
    (high.load(Relaxed), low.load(Relaxed))
}

/// The high half of a product.
#[inline(never)]
pub fn high_product(a: u64, b: u64) -> u64 {
    let halves = |word: u64| (word & 0xFFFF_FFFF, word >> 32);
    let (a_low, a_high) = halves(a);
    let (b_low, b_high) = halves(b);
    let (middle, carry) = halves(a_high * b_low + ((a_low * b_low) >> 32));
    a_high * b_high + carry + ((a_low * b_high + middle) >> 32)
}
