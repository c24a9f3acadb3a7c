//! Emits the checks at safe points, and the ways out to the kernel when one fires.

use std::rc::Rc;

use schwa_runtime::layout::{NURSERY_LIMIT, NURSERY_START, STACK_LIMIT, cell};

use super::code::{Label, Odds, half_word, word};
use super::function::Writer;
use super::storage::{SP, Storage};
use super::structure::Structure;
use crate::flow::{Checks, FunctionId, Instr, Kind, LandingId, Operand, Reg};
use crate::link::Callee;

/// A poll that collects has had much work before it, so it counts as this many.
const FUEL_PER_COLLECTION: i32 = 2000;

impl Writer<'_, '_, '_> {
    pub fn push_stack_has_room(&mut self) {
        self.code.get(SP).i32_const(STACK_LIMIT as i32).i32_le_u();
    }

    /// Jumps to `fire` if any of the checks calls for the kernel.
    pub fn checks(&mut self, checks: Checks, fire: Label) {
        if checks.stack {
            self.push_stack_has_room();
            self.code.op().i32_eqz();
            self.code.br_if(fire, Odds::Unlikely);
        }
        if checks.alone {
            self.push_is_not_alone();
            self.code.br_if(fire, Odds::Unknown);
        }
        if checks.heap {
            let limit = if self.unit.settings.gc_stress {
                NURSERY_START
            } else {
                NURSERY_LIMIT
            };
            self.code
                .get_heap_pointer()
                .i32_const(limit as i32)
                .i32_gt_u();
            self.code.br_if(fire, Odds::Unlikely);
        }
        if checks.interrupt && self.unit.settings.is_paced {
            self.spend_fuel(1);
            self.code.br_if(fire, Odds::Unlikely);
        } else if checks.interrupt {
            // Without a store, an engine could hoist the load out of the loop. Address 0 is unused.
            self.code
                .op()
                .i32_const(0)
                .i32_const(0)
                .i32_store(half_word(0));
            self.code
                .op()
                .i32_const(0)
                .i32_load(half_word(cell::INTERRUPT));
            self.code.br_if(fire, Odds::Unlikely);
        }
    }

    /// Pushes 1 if the fuel has run out, and otherwise 0.
    fn spend_fuel(&mut self, amount: i32) {
        let fuel = half_word(cell::FUEL);
        let mut op = self.code.op();
        op.i32_const(0).i32_const(0).i32_load(fuel);
        op.i32_const(amount).i32_sub().i32_store(fuel);
        op.i32_const(0).i32_load(fuel).i32_const(0).i32_lt_s();
    }

    /// Saves the frame and has the kernel resume it once all is well. A function with a twin carries
    /// on after this code instead.
    pub fn fire(&mut self, poll: &Instr, point: u16) {
        let Kind::Poll {
            checks,
            frame: Some(frame),
        } = &poll.kind
        else {
            unreachable!("a poll has a frame")
        };
        if checks.interrupt && self.unit.settings.is_paced {
            self.code.op().i32_const(0);
            self.spend_fuel(FUEL_PER_COLLECTION);
            self.code.op().i32_store(half_word(cell::INTERRUPT));
        }
        frame.unsaved.iter().for_each(|&reg| self.save(reg));
        self.push_frame(poll, point);
        if checks.alone {
            self.code.call_named("seal_all", true);
        } else if self.function.has_twin {
            self.code.op().i32_const(checks.stack.into());
            self.code.call_named("must_unwind", false);
            let exit = self.unwind_exit();
            // The hint is backwards on purpose: it keeps the reloads out of line.
            self.code.br_if(exit, Odds::Likely);
            self.reload_after(poll);
        } else {
            self.code.call_named("poll", true);
        }
    }

    pub fn reload_after(&mut self, poll: &Instr) {
        let loaded = poll.frame().map_or(&[][..], |frame| &frame.loaded);
        loaded.iter().for_each(|&reg| self.restore(reg));
    }

    /// Hands a table function's call, just as it came, to the function that polls and repeats it.
    pub fn restart(&mut self) {
        (0..=self.function.params.len() as u32).for_each(|local| _ = self.code.get(local));
        let restart = self.unit.index_of(self.unit.module.restart);
        self.code.call(Callee::Compiled(restart), true);
    }

    /// Builds a frame of the general version and has the kernel resume it.
    pub fn leave(
        &mut self,
        general: FunctionId,
        landing: LandingId,
        registers: &[Reg],
        args: &[Operand],
    ) {
        let function = &self.unit.module.functions[general];
        let layout = self
            .unit
            .layouts
            .entry(general)
            .or_insert_with(|| Rc::new((Storage::of(function), Structure::of(function))))
            .clone();
        let (storage, structure) = &*layout;
        for (point, &block) in (1..).zip(&structure.points) {
            let exit = function.blocks[block].exit();
            if exit.landing() == Some(landing)
                && let Some(frame) = exit.frame()
            {
                for (reg, &value) in registers
                    .iter()
                    .zip(args)
                    .filter(|(reg, _)| frame.live.contains(reg))
                {
                    self.code.get(SP);
                    self.push(value).i64_store(word(8 * storage.slots[*reg]));
                }
                let site = self.unit.site(general, storage, exit, point);
                self.close_frame(site, storage.words);
                return self.code.call_named("poll", true);
            }
        }
        unreachable!("the general version keeps each landing that is used");
    }
}
