//! Emits the common cases of capturing and resuming a continuation inline.
//!
//! Where continuations are used heavily the stack is mostly empty, since each capture seals it. Then
//! there is nothing to unwind: the function makes its own heap frame and tail-calls the receiver.

use schwa_runtime::layout::{NURSERY_LIMIT, UNWIND, cell, header, tag};
use schwa_runtime::protocol::private::STACK_BASE;

use super::code::{Odds, half_word, word};
use super::function::Writer;
use super::storage::SP;
use crate::flow::{FunctionId, Instr, Operand};
use crate::link::Callee;

/// A larger frame is left to the kernel's loop.
const MAX_INLINE_SLOTS: u32 = 12;

impl Writer<'_, '_, '_> {
    /// Falls through if the kernel has to do it.
    pub fn capture_on_empty_stack(&mut self, receiver: FunctionId, instr: &Instr, point: u16) {
        let live_slots = self.storage.live_slots(instr);
        if self.unit.settings.gc_stress || live_slots.iter().any(|&slot| slot >= MAX_INLINE_SLOTS) {
            return;
        }
        let otherwise = self.code.block();
        self.code
            .get(SP)
            .i32_const(0)
            .i32_load(half_word(STACK_BASE))
            .i32_ne();
        self.code.br_if(otherwise, Odds::Unknown);
        // A tail call has no frame to seal.
        if instr.frame().is_some() {
            self.code
                .get_heap_pointer()
                .i32_const(NURSERY_LIMIT as i32)
                .i32_gt_u();
            self.code.br_if(otherwise, Odds::Unknown);
            let site = self.unit.site(self.id, &self.storage, instr, point);
            self.seal_own_frame(site, &live_slots);
        }
        self.code.get(SP);
        self.push_callee(instr.args[0], 1);
        self.code
            .op()
            .i32_const(0)
            .i64_load(word(cell::CONTINUATION))
            .i64_const(0);
        self.code
            .call(Callee::Compiled(self.unit.index_of(receiver)), true);
        self.code.end();
    }

    fn seal_own_frame(&mut self, site: u32, live_slots: &[u32]) {
        let frame = self.storage.address;
        let slots = live_slots.iter().max().map_or(0, |&last| last + 1);
        self.reserve(16 + 8 * slots);
        self.code
            .get(frame)
            .i64_const(header::fixed(1 + slots, site))
            .i64_store(word(0));
        self.code
            .get(frame)
            .i32_const(0)
            .i64_load(word(cell::CONTINUATION))
            .i64_store(word(8));
        for slot in 0..slots {
            let mut op = self.code.get(frame);
            if live_slots.contains(&slot) {
                op.local_get(SP).i64_load(word(8 * slot))
            } else {
                op.i64_const(0)
            };
            op.i64_store(word(16 + 8 * slot));
        }
        self.code.op().i32_const(0).local_get(frame);
        self.attach_tag(tag::FRAME);
        self.code.op().i64_store(word(cell::CONTINUATION));
    }

    /// Leaves `[frames, value]` for the driver and unwinds to it.
    pub fn resume(&mut self, args: &[Operand]) {
        for (&arg, cell) in args.iter().zip([cell::CONTINUATION, cell::RESUME_VALUE]) {
            self.code.op().i32_const(0);
            self.push(arg).i64_store(word(cell));
        }
        self.code.op().i64_const(UNWIND).return_();
    }
}
