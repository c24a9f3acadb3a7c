//! Emits loads and stores of machine numbers.

use super::code::{Odds, byte};
use super::function::Writer;
use crate::flow::Instr;
use crate::primitives::Element;
use crate::types::FLONUM;

impl Writer<'_, '_, '_> {
    pub fn load_element(&mut self, element: Element, instr: &Instr) {
        let place = byte(self.element_address(&instr.args, 0));
        let mut op = self.code.op();
        match element {
            Element::U8 => op.i64_load8_u(place),
            Element::S8 => op.i64_load8_s(place),
            Element::U16 => op.i64_load16_u(place),
            Element::S16 => op.i64_load16_s(place),
            Element::U32 => op.i64_load32_u(place),
            Element::S32 => op.i64_load32_s(place),
            Element::U64 => op.i64_load(place).i64_const(0),
            Element::S64 => op
                .i64_load(place)
                .local_tee(self.storage.value)
                .local_get(self.storage.value)
                .i64_const(63)
                .i64_shr_s(),
            Element::F32 => op.f32_load(place).f64_promote_f32(),
            Element::F64 => op.f64_load(place),
        };
        if element.is_wide() {
            self.pack_integer(element == Element::S64);
        }
        self.set(instr.dest);
        if element.is_flonum()
            && let Some(dest) = instr.dest
        {
            // Boxed, a NaN with a payload could pass for a pointer.
            let local = self.storage.locals[dest];
            self.code.get(local).local_get(local).f64_ne();
            self.code.begin_if(Odds::Unlikely);
            let canonical = f64::from_bits(0x7FF8 << 48);
            self.code.op().f64_const(canonical.into()).local_set(local);
            self.code.end();
        }
    }

    pub fn store_element(&mut self, element: Element, instr: &Instr) {
        let place = byte(self.element_address(&instr.args, 0));
        let value = instr.args[2];
        if element.is_flonum() {
            self.push_as_double(value, FLONUM);
        } else if element.is_wide() {
            self.push_low_word(value, self.type_of(instr, 2));
        } else {
            self.push(value);
        }
        let mut op = self.code.op();
        match element {
            Element::U8 | Element::S8 => op.i64_store8(place),
            Element::U16 | Element::S16 => op.i64_store16(place),
            Element::U32 | Element::S32 => op.i64_store32(place),
            Element::U64 | Element::S64 => op.i64_store(place),
            Element::F32 => op.f32_demote_f64().f32_store(place),
            Element::F64 => op.f64_store(place),
        };
    }
}
