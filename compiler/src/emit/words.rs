//! Emits operations on machine words, and the passage between those and exact integers.

use schwa_runtime::layout::{FIXNUM_MAX, FIXNUM_MIN, header, tag};

use super::code::{Odds, byte, word};
use super::function::Writer;
use super::storage::SP;
use super::type_tests::Probe;
use crate::flow::{Instr, Operand, PACKED_BYTES, Reg};
use crate::primitives::WordOp;
use crate::types::{BIGNUM, INTEGER, Type};

/// Offsets in a bignum.
const SIGN: u32 = 8;
const LIMBS: u32 = 16;

impl Writer<'_, '_, '_> {
    pub fn word_operation(&mut self, op: WordOp, instr: &Instr) {
        let mut operands = &instr.args[..];
        let mut offset = 0;
        if matches!(op, WordOp::Load | WordOp::Store) {
            offset = self.element_address(operands, 0);
            operands = &operands[2..];
        }
        operands.iter().for_each(|&arg| _ = self.push(arg));
        let mut sink = self.code.op();
        match op {
            WordOp::Constant(value) => sink.i64_const(value),
            WordOp::Copy => &mut sink,
            WordOp::Add => sink.i64_add(),
            WordOp::Subtract => sink.i64_sub(),
            WordOp::Multiply => sink.i64_mul(),
            WordOp::Quotient => sink.i64_div_u(),
            WordOp::Remainder => sink.i64_rem_u(),
            WordOp::And => sink.i64_and(),
            WordOp::Or => sink.i64_or(),
            WordOp::Xor => sink.i64_xor(),
            WordOp::ShiftLeft => sink.i64_shl(),
            WordOp::ShiftRight => sink.i64_shr_u(),
            WordOp::ShiftRightSigned => sink.i64_shr_s(),
            WordOp::Below => sink.i64_lt_u().i64_extend_i32_u(),
            WordOp::Less => sink.i64_lt_s().i64_extend_i32_u(),
            WordOp::CountOnes => sink.i64_popcnt(),
            WordOp::BitLength => sink
                .i64_clz()
                .i64_const(-1)
                .i64_xor()
                .i64_const(65)
                .i64_add(),
            WordOp::Load => sink.i64_load(byte(offset)),
            WordOp::Store => {
                sink.i64_store(byte(offset));
                return;
            }
        };
        self.set(instr.dest);
    }

    /// A frame holds only values, so a word takes two slots, with each half as a fixnum.
    pub fn save_word(&mut self, reg: Reg) {
        let local = self.storage.locals[reg];
        let slot = 8 * self.storage.slots[reg];
        self.code
            .get(SP)
            .local_get(local)
            .i64_extend32_s()
            .i64_store(word(slot));
        self.code
            .get(SP)
            .local_get(local)
            .i64_const(32)
            .i64_shr_u()
            .i64_store(word(slot + 8));
    }

    pub fn restore_word(&mut self, reg: Reg) {
        let slot = 8 * self.storage.slots[reg];
        self.code.get(SP).i64_load32_u(byte(slot));
        self.code
            .get(SP)
            .i64_load(word(slot + 8))
            .i64_const(32)
            .i64_shl()
            .i64_or();
        self.set(Some(reg));
    }

    /// Pops the low and the high word of an integer in two's complement, and pushes the integer.
    /// Unless `has_high_word`, that word is zero.
    pub fn pack_integer(&mut self, has_high_word: bool) {
        let low = self.storage.value;
        let high = self.storage.second_value;
        self.code.op().local_set(high).local_set(low);
        let done = self.code.block();
        if has_high_word {
            self.code.get(high).i64_const(0).i64_ne();
            self.code.begin_if(Odds::Unlikely);
            Probe::Between(FIXNUM_MIN, -1).emit(self.code.get(low), true);
            self.code.get(high).i64_const(-1).i64_eq().i32_and();
            self.code.br_if(done, Odds::Unknown);
            self.reserve(PACKED_BYTES);
            self.store_two_limbs();
            self.finish_bignum();
            self.code.br(done);
            self.code.end();
        }
        self.code.get(low).i64_const(FIXNUM_MAX).i64_le_u();
        self.code.br_if(done, Odds::Unknown);
        let bignum = self.storage.address;
        self.reserve(LIMBS + 8);
        self.code.get(bignum).i64_const(header::raw(16));
        self.code.op().i64_store(word(0));
        self.code.get(bignum).i64_const(0).i64_store(word(SIGN));
        self.finish_bignum();
        self.code.end();
        self.code.get(low);
    }

    /// Stores the scratch value as the low limb, and replaces it by the bignum.
    fn finish_bignum(&mut self) {
        let low = self.storage.value;
        let bignum = self.storage.address;
        self.code.get(bignum).local_get(low).i64_store(word(LIMBS));
        self.code.get(bignum);
        self.attach_tag(tag::BIGNUM);
        self.code.op().local_set(low);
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
