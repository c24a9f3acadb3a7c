//! Emits the calls for which a function that is alone on the stack makes its own heap frame.
//!
//! Where continuations are used heavily the stack is mostly empty, since each capture seals it. Then
//! there is nothing to unwind: the function seals itself and tail-calls the receiver. A recursion that
//! has overflowed the stack goes on in the same way, as a loop in its twin.

use cranelift_entity::EntitySet;
use schwa_runtime::layout::{cell, header, tag};

use super::code::{Odds, word};
use super::function::Writer;
use super::storage::SP;
use crate::flow::{BlockId, Checks, Function, FunctionId, Instr, Kind, Module, Target};

/// A larger frame is left to the kernel's loop.
const MAX_INLINE_SLOTS: u32 = 12;

/// The functions that seal the stack before they return or make another call, unless they fail.
pub fn sealers(module: &Module) -> EntitySet<FunctionId> {
    let mut sealers = EntitySet::new();
    if !module.functions.values().any(Function::seals) {
        return sealers;
    }
    for (id, _) in module.call_graph().callees_first() {
        let function = &module.functions[id];
        let mut sealing = EntitySet::new();
        for (block_id, block) in function.blocks.iter().rev() {
            let exit = block.exit();
            let goes_on =
                |&next: &BlockId| sealing.contains(next) || function.blocks[next].is_unusual();
            let seals = match exit.kind {
                Kind::Poll { checks, .. } if checks.alone => true,
                Kind::Call { .. } | Kind::TailCall(_) => {
                    exit.callee().is_some_and(|callee| sealers.contains(callee))
                }
                _ => {
                    block.successors.iter().any(|&next| sealing.contains(next))
                        && block.successors.iter().all(goes_on)
                }
            };
            if seals {
                sealing.insert(block_id);
            }
        }
        if sealing.contains(BlockId::ENTRY) {
            sealers.insert(id);
        }
    }
    sealers
}

/// The blocks that end in a call of the function itself, with no other to come. Of a tree's
/// branches it is the last that goes deep, as a list's tail does.
pub fn last_own_calls(function: &Function, id: FunctionId) -> EntitySet<BlockId> {
    let mut calling = EntitySet::new();
    let mut last = EntitySet::new();
    for (block_id, block) in function.blocks.iter().rev() {
        let exit = block.exit();
        if block.successors.iter().any(|&next| calling.contains(next)) {
            calling.insert(block_id);
        } else if exit.frame().is_some() && exit.target() == Some(Target::Known(id)) {
            calling.insert(block_id);
            last.insert(block_id);
        }
    }
    last
}

impl Writer<'_, '_, '_> {
    /// Falls through if the callee has to do it.
    pub fn capture_on_empty_stack(&mut self, target: Target, instr: &Instr, point: u16) {
        if self.unit.settings.gc_stress || !self.has_small_frame(instr) {
            return;
        }

        let otherwise = self.code.block();
        let checks = Checks {
            alone: true,
            heap: true,
            ..Checks::default()
        };
        self.checks(checks, otherwise);
        self.seal_own_frame(instr, point);

        self.code.get(SP);
        self.transfer(target, instr, true);
        self.code.end();
    }

    /// For a twin's call of its own function. Falls through unless the recursion is deep.
    pub fn recur_in_heap(&mut self, instr: &Instr, point: u16) {
        let Some(labels) = self.twin_labels.filter(|_| self.may_recur_in_heap(point)) else {
            return;
        };
        self.code.get(self.storage.is_deep());
        self.code.begin_if(Odds::Unknown);
        self.seal_own_frame(instr, point);
        instr.args.iter().for_each(|&arg| _ = self.push(arg));
        for &param in self.function.params.iter().rev() {
            self.set(Some(param));
        }
        self.code.br(labels.recurred);
        self.code.end();
    }

    pub fn may_recur_in_heap(&self, point: u16) -> bool {
        let id = self.structure.points[usize::from(point) - 1];
        self.last_own_calls.contains(id)
            && self.has_small_frame(self.function.blocks[id].exit())
            && self.opening_poll().is_some()
    }

    fn has_small_frame(&self, call: &Instr) -> bool {
        let live_slots = self.storage.live_slots(call);
        live_slots.iter().all(|&slot| slot < MAX_INLINE_SLOTS)
    }

    fn seal_own_frame(&mut self, call: &Instr, point: u16) {
        let site = self.unit.site(self.id, &self.storage, call, point);
        let live_slots = self.storage.live_slots(call);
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
}
