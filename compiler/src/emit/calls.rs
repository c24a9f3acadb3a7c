//! Emits calls.

use std::borrow::Cow;

use schwa_runtime::layout::{ARGUMENTS, REGISTER_ARGUMENTS, UNWIND, cell, site, tag};

use super::Emitter;
use super::code::{Odds, half_word, word};
use super::function::Writer;
use super::image::Site;
use super::storage::{SP, Storage};
use crate::flow::{FunctionId, Instr, Kind, Operand, Row, Target};
use crate::link::Callee;
use crate::primitives::inline::{FORWARD, RESUME};

impl Emitter<'_, '_> {
    /// The record of a call or poll in the function.
    pub fn site(&mut self, id: FunctionId, storage: &Storage, instr: &Instr, point: u16) -> u32 {
        let has_twin = self.module.functions[id].has_twin;
        let is_resumed = match instr.kind {
            _ if point == 0 => false,
            // Only an interrupt seals a frame that is there for a collection.
            Kind::Poll { checks, .. } if has_twin && !checks.stack && !checks.alone => {
                self.settings.may_be_interrupted()
            }
            _ => true,
        };
        let (resumer, function) = if is_resumed {
            (self.table_start, self.resumer_number_of(id))
        } else {
            (0, 0)
        };
        self.image.site(&Site {
            place: instr.place,
            place_slot: storage.place_slot(instr),
            resumer,
            function,
            point: if has_twin && point > 0 {
                site::IN_TWIN + point
            } else {
                point
            },
            words: storage.words as u16,
            live_slots: &storage.live_slots(instr),
        })
    }
}

impl Writer<'_, '_, '_> {
    /// Completes the frame with its site and pushes the stack pointer beyond it.
    pub fn push_frame(&mut self, instr: &Instr, point: u16) {
        let address = self.unit.site(self.id, &self.storage, instr, point);
        self.close_frame(address, self.storage.words);
    }

    pub fn close_frame(&mut self, site: u32, words: u32) {
        self.code
            .get(SP)
            .i64_const(site.into())
            .i64_store(word(8 * (words - 1)));
        self.code.get(SP).i32_const(8 * words as i32).i32_add();
    }

    pub fn call(&mut self, target: Target, instr: &Instr, point: u16) {
        self.forget_library_call(target, instr);
        if target
            .function()
            .is_some_and(|callee| self.unit.sealers.contains(callee))
        {
            self.capture_on_empty_stack(target, instr, point);
        }
        if self.is_twin() && target == Target::Known(self.id) && point > 0 {
            self.recur_in_heap(instr, point);
        }
        let unwinds = target
            .function()
            .is_none_or(|callee| self.unit.module.functions[callee].unwinds);
        if unwinds {
            self.push_frame(instr, point);
        } else {
            self.code.get(SP);
        }
        self.transfer(target, instr, false);
        if !unwinds {
            return self.set(instr.dest);
        }
        let exit = self.unwind_exit();
        self.set_and_keep(instr.dest);
        self.code.op().i64_const(UNWIND).i64_eq();
        self.code.br_if(exit, Odds::Unlikely);
    }

    /// Calls the runtime for the instruction, with the arguments that have been pushed. Under
    /// stress, the module checks that it allocates only if the primitive table says that it may.
    pub fn call_runtime(&mut self, name: impl Into<Cow<'static, str>>, instr: &Instr) {
        let name = name.into();
        if !self.unit.settings.gc_stress || instr.allocates_in_runtime() {
            return self.code.call(Callee::Named(name), false);
        }
        let text = self.unit.image.text(&name);
        self.code.call_named("stress_note_levels", false);
        self.code.call(Callee::Named(name), false);
        self.code.op().i32_const(text as i32);
        self.code.call_named("stress_check_levels", false);
    }

    pub fn tail_call(&mut self, target: Target, instr: &Instr) {
        match target {
            Target::Kernel(row) if row == Row(&RESUME) => return self.resume(&instr.args),
            Target::Kernel(row) if row == Row(&FORWARD) => return self.forward(&instr.args),
            _ => {}
        }
        self.code.get(SP);
        self.transfer(target, instr, true);
    }

    /// Passes a table function's parameters on to the procedure in its closure's first slot.
    fn forward(&mut self, params: &[Operand]) {
        let target = self.storage.address;
        self.code.get(SP);
        self.push(params[0]).i64_const(-1 << 32).i64_and();
        self.push_low(params[0])
            .i32_load(half_word(8))
            .local_tee(target)
            .i64_extend_i32_u()
            .i64_or();
        params[1..]
            .iter()
            .for_each(|&argument| _ = self.push(argument));
        self.code.get(target).i32_load(half_word(0));
        self.code.call_indirect(true);
    }

    /// Passes the arguments and calls; the stack pointer has been pushed.
    pub fn transfer(&mut self, target: Target, instr: &Instr, is_tail: bool) {
        let mut args = &instr.args[..];
        let callee = match target {
            Target::Known(callee) => {
                let count = self.unit.module.functions[callee].wasm_params();
                self.store_arguments(args, count);
                args = &args[..count as usize];
                Callee::Compiled(self.unit.index_of(callee))
            }
            Target::Kernel(Row(prim)) => Callee::Named(prim.runtime_name().into()),
            Target::Unknown | Target::Entry(_) => {
                return self.transfer_as_unknown(target, instr, is_tail);
            }
        };
        args.iter().for_each(|&arg| _ = self.push(arg));
        self.code.call(callee, is_tail);
    }

    fn transfer_as_unknown(&mut self, target: Target, instr: &Instr, is_tail: bool) {
        let closure = instr.args[0];
        let args = &instr.args[1..];
        self.store_arguments(args, REGISTER_ARGUMENTS);
        self.push_callee(closure, args.len());
        for position in 0..REGISTER_ARGUMENTS as usize {
            self.push(args.get(position).copied().unwrap_or(Operand::fixnum(0)));
        }
        if let Target::Entry(callee) = target {
            return self
                .code
                .call(Callee::Compiled(self.unit.index_of(callee)), is_tail);
        }
        self.push_low(closure).i32_load(half_word(0));
        self.code.call_indirect(is_tail);
    }

    fn store_arguments(&mut self, args: &[Operand], first: u32) {
        for (position, &arg) in (0..).zip(args).skip(first as usize) {
            self.code.op().i32_const(0);
            self.push(arg).i64_store(word(ARGUMENTS + 8 * position));
        }
    }

    /// Pushes a table function's `self`: the closure, with the argument count in place of its tag.
    pub fn push_callee(&mut self, closure: Operand, count: usize) {
        self.push(closure)
            .i64_const((count as i64 - i64::from(tag::PROCEDURE)) << 32)
            .i64_add();
    }

    /// Records the place of a tail call, and the site of the frame that it returns to. That frame is
    /// the last on the stack, beneath whose base there is a zero, or else the first sealed one.
    pub fn note_library_call(&mut self, instr: &Instr) {
        let place = self.unit.image.place(instr.place);
        if place == 0 {
            return;
        }
        let site = self.storage.address;
        let mut op = self.code.op();
        op.i32_const(0).i32_const(place as i32);
        op.i32_store(half_word(cell::LIBRARY_CALL));
        op.i32_const(0);
        op.local_get(SP).i32_const(8).i32_sub();
        op.i32_load(half_word(0)).local_tee(site);
        op.i32_const(0).i32_load(half_word(cell::CONTINUATION));
        op.i32_load(half_word(0));
        op.local_get(site).select();
        op.i32_store(half_word(cell::LIBRARY_CALL_SITE));
    }

    /// Entering the library anew may pass the site of an old tail call, which must not get the
    /// blame. That takes an unknown call, which a leaf never makes.
    fn forget_library_call(&mut self, target: Target, instr: &Instr) {
        let may_call_back = match target.function() {
            Some(callee) => {
                let callee = &self.unit.module.functions[callee];
                callee.is_standard && !callee.is_leaf
            }
            None => self.unit.settings.is_live() || target != Target::Unknown,
        };
        let enters_library = self.unit.tables.place(instr.place).is_library_entry();
        if enters_library && may_call_back && !self.unit.settings.strip {
            let mut op = self.code.op();
            op.i32_const(0).i32_const(cell::NO_SITE);
            op.i32_store(half_word(cell::LIBRARY_CALL_SITE));
        }
    }
}
