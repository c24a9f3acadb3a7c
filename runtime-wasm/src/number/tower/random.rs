//! The generator behind SRFI 27: Blackman and Vigna's xoshiro256**, in a bytevector of 32 bytes.

use super::bignum::Magnitude;
use crate::heap::Bytevector;
use crate::value::{Fixnum, VOID, Value, flonum};

/// A mutable bytevector that no other parameter refers to.
#[repr(transparent)]
struct State(Bytevector);

impl State {
    #[inline(always)]
    fn words(&mut self) -> &mut [u64] {
        // SAFETY: this is the only handle, and it is borrowed.
        unsafe { self.0.view_mut() }
    }
}

fn next(state: &mut State) -> u64 {
    let [a, b, c, d] = state.words() else {
        return 0;
    };
    let result = b.wrapping_mul(5).rotate_left(7).wrapping_mul(9);
    let shifted = *b << 17;
    *c ^= *a;
    *d ^= *b;
    *b ^= *c;
    *a ^= *d;
    *c ^= shifted;
    *d = d.rotate_left(45);
    result
}

/// A fixnum below the positive `limit`, each equally likely.
#[unsafe(no_mangle)]
extern "C" fn random_below(mut state: State, limit: Fixnum) -> Fixnum {
    let mask = (limit as u64).next_power_of_two() - 1;
    loop {
        let candidate = (next(&mut state) & mask) as Fixnum;
        if candidate < limit {
            return candidate;
        }
    }
}

/// An odd multiple of 2^-53, so never zero or one.
#[unsafe(no_mangle)]
extern "C" fn random_flonum(mut state: State) -> Value {
    flonum((next(&mut state) >> 11 | 1) as i64 as f64 / (1u64 << 53) as f64)
}

/// Stirs an integer into the state, through the SplitMix64 finalizer.
#[unsafe(no_mangle)]
extern "C" fn random_stir(mut state: State, integer: Value) -> Value {
    let magnitude = &*Magnitude::of(integer);
    for &digit in magnitude.iter().chain(&[magnitude.len() as u32]) {
        let mut mixed = u64::from(digit);
        for word in state.words() {
            mixed = (mixed ^ *word).wrapping_add(0x9E37_79B9_7F4A_7C15);
            mixed = (mixed ^ mixed >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
            mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
            *word = mixed ^ mixed >> 31;
        }
    }
    VOID
}
