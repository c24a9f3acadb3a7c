//! Sorts a vector of fixnums, or of flonums, by their digits from the least significant up. That
//! is stable, takes linear time and has no branch to mispredict.

use crate::heap::{Fresh, Vector, attempt, contents};
use crate::memory::view_mut;
use crate::value::*;

const DIGIT_BITS: u32 = 11;
const DIGITS: usize = 1 << DIGIT_BITS;

/// Ranks numbers of one kind as `<` does.
#[inline(always)]
fn rank(number: Value) -> i64 {
    if is_fixnum(number) {
        return number.bits();
    }
    // Adding zero makes the two zeros one.
    let bits = (flonum_value(number) + 0.0).to_bits() as i64;
    bits ^ (bits >> 63) & i64::MAX
}

/// Gives `#f`, having changed nothing, if the elements are of any other kind.
///
/// # Safety
///
/// The vector is mutable.
#[unsafe(no_mangle)]
unsafe extern "C" fn sort_numbers(vector: Vector, descending: Value) -> Value {
    let length = vector.elements().len();
    // SAFETY: this is the only view, and it stores only numbers, which need no write barrier.
    let numbers: &mut [Value] = unsafe { view_mut(contents(vector.into()), length as u32) };
    let is_ordered_flonum = |&x: &Value| is_flonum(x) && !is_nan(x);
    if !numbers.iter().all(|&x| is_fixnum(x)) && !numbers.iter().all(is_ordered_flonum) {
        return FALSE;
    }
    attempt(|| {
        let mut scratch = Fresh::vector(length, ZERO)?;
        radix_sort(numbers, &mut scratch, descending != FALSE);
        Some(TRUE)
    })
}

/// Sorts `from`, with `to` as room of the same length.
fn radix_sort<'a>(mut from: &'a mut [Value], mut to: &'a mut [Value], descending: bool) {
    // Flipping every bit of the ranks reverses their order.
    let flip = -i64::from(descending);
    let mut least = i64::MAX;
    let mut greatest = i64::MIN;
    for &number in from.iter() {
        least = least.min(rank(number) ^ flip);
        greatest = greatest.max(rank(number) ^ flip);
    }
    let differing_bits = u64::BITS - greatest.wrapping_sub(least).leading_zeros();
    let passes = differing_bits.div_ceil(DIGIT_BITS);
    for pass in 0..passes {
        let digit = |number| {
            let offset = (rank(number) ^ flip).wrapping_sub(least) as u64;
            (offset >> (pass * DIGIT_BITS)) as usize % DIGITS
        };
        // First how many numbers have each digit, then where the next of them goes.
        let mut places = [0_usize; DIGITS];
        for &number in from.iter() {
            places[digit(number)] += 1;
        }
        let mut start = 0;
        for place in &mut places {
            start += core::mem::replace(place, start);
        }
        for &number in from.iter() {
            let place = &mut places[digit(number)];
            to[*place] = number;
            *place += 1;
        }
        core::mem::swap(&mut from, &mut to);
    }
    if passes % 2 == 1 {
        to.copy_from_slice(from);
    }
}
