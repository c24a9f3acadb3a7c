//! The generator behind SRFI 27: Blackman and Vigna's xoshiro256**, in a bytevector of 32 bytes.

use super::bignum::Magnitude;
use crate::heap;
use crate::layout::{VOID, Value, flonum};

fn next(state: Value) -> u64 {
    let [a, b, c, d] = heap::words_mut(state) else {
        return 0;
    };
    let result = b.wrapping_mul(5).rotate_left(7).wrapping_mul(9);
    let (ca, db) = (*c ^ *a, *d ^ *b);
    (*a, *b, *c, *d) = (*a ^ db, *b ^ ca, ca ^ *b << 17, db.rotate_left(45));
    result
}

/// A fixnum below the positive `limit`, each equally likely.
#[unsafe(no_mangle)]
extern "C" fn random_below(state: Value, limit: Value) -> Value {
    let mask = (limit as u64).next_power_of_two() - 1;
    loop {
        let candidate = (next(state) & mask) as Value;
        if candidate < limit {
            return candidate;
        }
    }
}

/// An odd multiple of 2^-53, so never zero or one.
#[unsafe(no_mangle)]
extern "C" fn random_flonum(state: Value) -> Value {
    flonum((next(state) >> 11 | 1) as i64 as f64 / (1u64 << 53) as f64)
}

/// Stirs an integer into the state, through the SplitMix64 finalizer.
#[unsafe(no_mangle)]
extern "C" fn random_stir(state: Value, integer: Value) -> Value {
    let magnitude = &*Magnitude::of(integer);
    for &digit in magnitude.iter().chain(&[magnitude.len() as u32]) {
        let mut mixed = u64::from(digit);
        for word in heap::words_mut(state) {
            mixed = (mixed ^ *word).wrapping_add(0x9E37_79B9_7F4A_7C15);
            mixed = (mixed ^ mixed >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
            mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
            *word = mixed ^ mixed >> 31;
        }
    }
    VOID
}
