//! Sorts a vector of fixnums, or of flonums, by their digits from the least significant up. That
//! is stable, takes linear time and has no branch to mispredict.

use super::{attempt, fresh_elements, new_vector};
use crate::layout::*;

const DIGIT_BITS: u32 = 11;
const DIGITS: usize = 1 << DIGIT_BITS;

/// Ranks numbers of one kind as `<` does.
#[inline(always)]
fn rank(number: Value) -> i64 {
    if is_fixnum(number) {
        return number;
    }
    // Adding zero makes the two zeros one.
    let bits = (flonum_value(number) + 0.0).to_bits() as i64;
    bits ^ (bits >> 63) & i64::MAX
}

/// Gives `#f`, having changed nothing, if the elements are of any other kind.
#[unsafe(no_mangle)]
pub extern "C" fn sort_numbers(vector: Value, descending: Value) -> Value {
    // Numbers that are not pointers need no write barrier.
    let mut from = fresh_elements(vector);
    if !from.iter().all(|&x| is_fixnum(x))
        && !from
            .iter()
            .all(|&x| is_flonum(x) && !flonum_value(x).is_nan())
    {
        return FALSE;
    }
    let flip = -i64::from(descending != FALSE);
    let ranks = from.iter().map(|&number| rank(number) ^ flip);
    let (least, greatest) = ranks.fold((i64::MAX, i64::MIN), |(low, high), x| {
        (low.min(x), high.max(x))
    });
    let passes = (u64::BITS - greatest.wrapping_sub(least).leading_zeros()).div_ceil(DIGIT_BITS);
    attempt(|| {
        let mut to = fresh_elements(new_vector(from.len(), 0)?);
        for pass in 0..passes {
            let digit = |number| {
                ((rank(number) ^ flip).wrapping_sub(least) as u64 >> (pass * DIGIT_BITS)) as usize
            };
            let mut places = [0_usize; DIGITS];
            from.iter()
                .for_each(|&number| places[digit(number) % DIGITS] += 1);
            places
                .iter_mut()
                .fold(0, |start, place| start + core::mem::replace(place, start));
            for &number in from.iter() {
                let place = &mut places[digit(number) % DIGITS];
                to[*place] = number;
                *place += 1;
            }
            (from, to) = (to, from);
        }
        if passes % 2 == 1 {
            to.copy_from_slice(from);
        }
        Some(TRUE)
    })
}
