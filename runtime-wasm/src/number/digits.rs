//! Arithmetic on natural numbers held as little-endian slices of 32-bit digits.
//!
//! Wasm has no widening multiplication, so a digit is half a limb. No operation allocates: the
//! callers pass heap objects or vectors to write into. Inputs have no leading zero digits unless
//! a function says so, and outputs may.

use alloc::vec;
use alloc::vec::Vec;
use core::cmp::Ordering;

pub type Digit = u32;
pub const BITS: u32 = Digit::BITS;

/// Room for a result.
#[inline(never)]
pub fn zeros(width: usize) -> Vec<Digit> {
    vec![0; width]
}

/// Without its leading zeros.
pub fn trim(mut number: &[Digit]) -> &[Digit] {
    while let [rest @ .., 0] = number {
        number = rest;
    }
    number
}

pub fn bit_length(number: &[Digit]) -> u64 {
    number.last().map_or(0, |top| {
        number.len() as u64 * u64::from(BITS) - u64::from(top.leading_zeros())
    })
}

/// Digit `index`, or zero outside the number.
#[inline(always)]
pub fn digit_at(number: &[Digit], index: usize) -> u64 {
    number.get(index).map_or(0, |&digit| digit.into())
}

/// The 64 bits from bit `start` up. A negative `start` reads zeros below the number.
#[inline(never)]
pub fn bits_from(number: &[Digit], start: i64) -> u64 {
    let index = (start >> 5) as usize;
    let offset = start as u32 % BITS;
    let low = digit_at(number, index) | digit_at(number, index.wrapping_add(1)) << BITS;
    low >> offset | digit_at(number, index.wrapping_add(2)) << BITS << (BITS - offset)
}

/// Whether any bit below bit `end` is set.
pub fn any_bit_below(number: &[Digit], end: u64) -> bool {
    let lowest = number.iter().position(|&digit| digit != 0);
    lowest.is_some_and(|at| {
        at as u64 * u64::from(BITS) + u64::from(number[at].trailing_zeros()) < end
    })
}

#[inline(never)]
pub fn compare(a: &[Digit], b: &[Digit]) -> Ordering {
    if a.len() != b.len() {
        return a.len().cmp(&b.len());
    }
    a.iter()
        .zip(b)
        .rev()
        .find(|(x, y)| x != y)
        .map_or(Ordering::Equal, |(x, y)| x.cmp(y))
}

/// Fills `out` with `number` times 2^`bits`, rounded down. `bits` may be negative.
#[inline(never)]
pub fn shift(out: &mut [Digit], number: &[Digit], bits: i64) {
    let mut index = (-bits >> 5) as usize;
    let offset = -bits as u32 % BITS;
    let mut low = digit_at(number, index);
    for digit in out {
        index = index.wrapping_add(1);
        let high = digit_at(number, index);
        *digit = ((high << BITS | low) >> offset) as Digit;
        low = high;
    }
}

/// `digits += others * factor` as far as both slices reach; returns the carry. `mask` flips the
/// digits on their way in and out.
///
/// This is where long arithmetic spends its time.
#[inline(always)]
fn add_row(digits: &mut [Digit], others: &[Digit], factor: Digit, mask: Digit) -> Digit {
    let count = digits.len().min(others.len());
    let (twos, last) = digits[..count].as_chunks_mut();
    let (other_twos, other_last) = others[..count].as_chunks();
    let factor = u64::from(factor);
    let mask = joined([mask; 2]);
    let mut carry = 0;
    for (two, &[low, high]) in twos.iter_mut().zip(other_twos) {
        // The carry is added last, so that the next limb waits for one addition only.
        let limb = joined(*two) ^ mask;
        let lower = u64::from(low) * factor + u64::from(limb as Digit);
        let upper = u64::from(high) * factor + (limb >> BITS) + (lower >> BITS);
        let (sum, overflows) = joined([lower as Digit, upper as Digit]).overflowing_add(carry);
        carry = (upper >> BITS) + u64::from(overflows);
        *two = [(sum ^ mask) as Digit, ((sum ^ mask) >> BITS) as Digit];
    }
    if let ([digit], &[other]) = (last, other_last) {
        let sum = u64::from(other) * factor + u64::from(*digit ^ mask as Digit) + carry;
        *digit = (sum ^ mask) as Digit;
        carry = sum >> BITS;
    }
    carry as Digit
}

#[inline(always)]
fn joined([low, high]: [Digit; 2]) -> u64 {
    u64::from(low) | u64::from(high) << BITS
}

/// `sum += addend * factor` over the addend's length; returns the carry.
#[inline(never)]
pub fn add_product(sum: &mut [Digit], addend: &[Digit], factor: Digit) -> Digit {
    add_row(sum, addend, factor, 0)
}

/// `sum += addend * factor` for a factor of two digits. `sum` is two digits longer, and those are zero.
#[inline(never)]
#[cfg(feature = "module")]
pub fn add_wide_product(sum: &mut [Digit], addend: &[Digit], factor: u64) {
    let Some((digits, [first, second, ..])) = sum.split_at_mut_checked(addend.len()) else {
        return;
    };
    let low = factor & u64::from(Digit::MAX);
    let high = factor >> BITS;
    let mut carry = 0;
    let mut step = |digit: &mut Digit, other: &Digit| {
        let other = u64::from(*other);
        let sum = other * low + u64::from(*digit) + u64::from(carry as Digit);
        *digit = sum as Digit;
        carry = other * high + (carry >> BITS) + (sum >> BITS);
    };
    let (twos, last) = digits.as_chunks_mut();
    let (other_twos, other_last) = addend.as_chunks();
    for ([a, b], [c, d]) in twos.iter_mut().zip(other_twos) {
        step(a, c);
        step(b, d);
    }
    if let ([digit], [other]) = (last, other_last) {
        step(digit, other);
    }
    *first = carry as Digit;
    *second = (carry >> BITS) as Digit;
}

/// `rest -= subtrahend * factor` over the subtrahend's length; returns the borrow.
#[inline(never)]
pub fn subtract_product(rest: &mut [Digit], subtrahend: &[Digit], factor: Digit) -> Digit {
    // Flipping every bit turns the difference into a sum: !(a - b) = !a + b.
    add_row(rest, subtrahend, factor, Digit::MAX)
}

/// `number = number * factor + addend`; returns the carry.
pub fn scale(number: &mut [Digit], factor: Digit, addend: Digit) -> Digit {
    let mut carry = u64::from(addend);
    for digit in number {
        carry += u64::from(*digit) * u64::from(factor);
        *digit = carry as Digit;
        carry >>= BITS;
    }
    carry as Digit
}

/// Long division (Knuth's algorithm D). `rest` holds the dividend under at least one leading zero
/// and is left holding the remainder. `quotient` gets as many low digits as it has room for.
///
/// Only the digits that estimate a quotient digit are normalized, so nothing is copied.
#[inline(never)]
pub fn divide(quotient: &mut [Digit], rest: &mut [Digit], divisor: &[Digit]) {
    let width = divisor.len();
    let leading = bits_from(divisor, bit_length(divisor) as i64 - 64);
    let first = (leading >> BITS).max(1);
    let second = leading & u64::from(Digit::MAX);
    let gap = divisor.last().map_or(0, |top| top.leading_zeros());
    for at in (0..rest.len().saturating_sub(width)).rev() {
        let window = &mut rest[at..=at + width];
        let pair =
            |top: usize| digit_at(window, top) << BITS | digit_at(window, top.wrapping_sub(1));
        let lower = pair(width.wrapping_sub(2));
        let upper = pair(width) << gap | lower >> BITS >> (BITS - gap);
        let third = lower << gap >> BITS;
        let mut guess = (upper / first).min(Digit::MAX.into());
        let excess = upper - guess * first;
        if excess >> BITS == 0 && guess * second > (excess << BITS | third) {
            guess -= 1;
        }
        let borrow = subtract_product(window, divisor, guess as Digit);
        let mut overdraft = borrow.wrapping_sub(window[width]);
        while overdraft != 0 {
            guess -= 1;
            overdraft -= add_product(window, divisor, 1);
        }
        window[width] = 0;
        if let Some(digit) = quotient.get_mut(at) {
            *digit = guess as Digit;
        }
    }
}
