//! Emits the passage between exact integers and machine words.

use schwa_runtime::layout::{FIXNUM_MAX, FIXNUM_MIN, header, tag};

use super::code::{Odds, word};
use super::function::Writer;
use super::type_tests::Probe;
use crate::flow::{Operand, PACKED_BYTES};
use crate::types::{BIGNUM, INTEGER, Type};

/// Offsets in a bignum.
const SIGN: u32 = 8;
const LIMBS: u32 = 16;

impl Writer<'_, '_, '_> {
    /// Pops the low and the high word of an integer in two's complement, and pushes the integer.
    /// Unless `has_high_word`, that word is zero.
    pub fn pack_integer(&mut self, has_high_word: bool) {
        let low = self.storage.value;
        let high = self.storage.second_value;
        self.code.op().local_set(high).local_set(low);
        let done = self.code.block();
        if has_high_word {
            Probe::Between(FIXNUM_MIN, FIXNUM_MAX).emit(self.code.get(low), true);
            self.code.get(low).i64_const(63).i64_shr_s();
            self.code.get(high).i64_eq().i32_and();
        } else {
            self.code.get(low).i64_const(FIXNUM_MAX).i64_le_u();
        }
        self.code.br_if(done, Odds::Unknown);

        let bignum = self.storage.address;
        if has_high_word {
            self.reserve(PACKED_BYTES);
            self.store_two_limbs();
        } else {
            self.reserve(LIMBS + 8);
            self.code.get(bignum).i64_const(header::raw(16));
            self.code.op().i64_store(word(0));
            self.code.get(bignum).i64_const(0).i64_store(word(SIGN));
        }
        self.code.get(bignum).local_get(low).i64_store(word(LIMBS));
        self.code.get(bignum);
        self.attach_tag(tag::BIGNUM);
        self.code.op().local_set(low);
        self.code.end();
        self.code.get(low);
    }

    /// Fills in a new bignum, but for the low limb, which is left in the scratch value.
    fn store_two_limbs(&mut self) {
        let low = self.storage.value;
        let high = self.storage.second_value;
        let bignum = self.storage.address;
        self.code.get(bignum).local_get(high).i64_const(63);
        self.code.op().i64_shr_u().i64_store(word(SIGN));

        self.code.get(high).i64_const(0).i64_lt_s();
        self.code.begin_if(Odds::Unknown);
        self.code.get(low).i64_eqz().i64_extend_i32_u();
        self.code.get(high).i64_const(-1).i64_xor();
        self.code.op().i64_add().local_set(high);
        self.code.op().i64_const(0).local_get(low);
        self.code.op().i64_sub().local_set(low);
        self.code.end();

        self.code.get(bignum).local_get(high);
        self.code.op().i64_store(word(LIMBS + 8));
        self.code.get(bignum).i64_const(header::raw(16));
        self.code.op().i64_const(header::raw(24)).local_get(high);
        self.code.op().i64_eqz().select().i64_store(word(0));
    }

    /// Pushes the low word of an integer in two's complement.
    pub fn push_low_word(&mut self, integer: Operand, possible: Type) {
        if !possible.overlaps(BIGNUM) {
            self.push(integer);
            return;
        }
        let result = self.storage.value;
        self.push(integer).local_set(result);
        self.type_condition(integer, BIGNUM, INTEGER, true);
        self.code.begin_if(Odds::Unknown);
        // To negate, flip the bits and add one.
        self.push_low(integer).i64_load(word(LIMBS)).i64_const(0);
        self.push_low(integer).i64_load(word(SIGN));
        self.code.op().i64_sub().i64_xor();
        self.push_low(integer).i64_load(word(SIGN));
        self.code.op().i64_add().local_set(result);
        self.code.end();
        self.code.get(result);
    }
}
