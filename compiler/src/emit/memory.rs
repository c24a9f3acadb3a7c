//! Emits allocation, loads and stores.

use schwa_runtime::layout::{NURSERY_END, NURSERY_START, header, tag, tagged};

use super::code::{Odds, byte, half_word, word};
use super::function::Writer;
use crate::flow::{FunctionId, Instr, Operand};
use crate::ir::Const;
use crate::primitives::{Op, Sequence};
use crate::types;

/// Elements and slots follow a header of one word.
const BODY: u32 = 8;

impl Writer<'_, '_, '_> {
    pub fn memory_operation(&mut self, op: Op, instr: &Instr) {
        let args = &instr.args[..];
        let count = args.len() as u32;
        match op {
            Op::Cons => self.allocate(tag::PAIR, None, args),
            Op::MakeBox => self.allocate(tag::BOX, None, args),
            Op::MakeVector => self.allocate(tag::VECTOR, Some(header::vector(count)), args),
            Op::MakeValues => self.allocate(tag::VALUES, Some(header::vector(count)), args),
            Op::MakeRecord => {
                let record_type = self.constant(args[0]).unwrap_or(0) as u32;
                self.allocate(
                    tag::RECORD,
                    Some(header::fixed(count - 1, record_type)),
                    &args[1..],
                );
            }
            Op::MakeString => {
                self.allocate(tag::STRING, Some(header::fixed(1, 0)), &args[1..]);
                self.code.get(self.storage.address);
                self.push_low(args[0]).i32_store(half_word(0));
            }
            Op::Field(offset) => _ = self.push_low(args[0]).i64_load(word(offset)),
            Op::Length => _ = self.push_low(args[0]).i64_load32_u(half_word(0)),
            Op::Retag(tag) => {
                self.push_low(args[0]);
                self.attach_tag(tag);
            }
            Op::AsNumericVector => {
                self.push_low(args[0]);
                self.attach_tag(tag::NUMERIC_VECTOR);
                self.push(args[1])
                    .i64_const(tag::NUMERIC_VECTOR.into())
                    .i64_sub();
                self.code.op().i64_const(32).i64_shl().i64_add();
            }
            Op::Tag => _ = self.push(args[0]).i64_const(32).i64_shr_u(),
            Op::Payload => _ = self.push_low(args[0]).i64_extend_i32_u(),
            Op::IntegerToChar => {
                self.push(args[0]);
                self.attach_tag_to_word(tag::CHAR);
            }
            Op::Ref(Sequence::Vector) => {
                let offset = self.element_address(args, 3);
                self.code.op().i64_load(word(offset));
            }
            Op::Ref(Sequence::Bytevector) => {
                let offset = self.element_address(args, 0);
                self.code.op().i64_load8_u(byte(offset));
            }
            Op::Ref(Sequence::String) => self.string_ref(args),
            Op::Peek(4) => _ = self.push_low(args[0]).i64_load32_u(half_word(0)),
            Op::Peek(_) => _ = self.push_low(args[0]).i64_load(word(0)),
            _ => return self.store(op, instr),
        }
        self.set(instr.dest);
    }

    fn store(&mut self, op: Op, instr: &Instr) {
        let args = &instr.args[..];
        match op {
            Op::SetField(offset) => {
                self.push_low(args[0]);
                self.store_value(instr, 1, offset);
            }
            Op::Set(Sequence::Vector) => {
                let offset = self.element_address(args, 3);
                self.store_value(instr, 2, offset);
            }
            Op::Set(Sequence::Bytevector) => {
                let offset = self.element_address(args, 0);
                self.push(args[2]).i64_store8(byte(offset));
            }
            Op::Set(Sequence::String) => self.string_set(instr),
            Op::Poke(width) => {
                self.push_low(args[0]);
                let mut op = self.push(args[1]);
                match width {
                    1 => op.i64_store8(byte(0)),
                    4 => op.i64_store32(half_word(0)),
                    _ => op.i64_store(word(0)),
                };
            }
            _ => unreachable!("lowering replaces {op:?}"),
        }
    }

    pub fn make_closure(&mut self, entry: Option<FunctionId>, instr: &Instr) {
        let index = entry.map_or(0, |entry| self.unit.table_index_of(entry));
        self.allocate(
            tag::PROCEDURE,
            Some(header::fixed(instr.args.len() as u32, index)),
            &instr.args,
        );
        self.set(instr.dest);
    }

    /// Pushes the new object, and leaves its address in the scratch local.
    fn allocate(&mut self, tag: u32, header: Option<i64>, fields: &[Operand]) {
        let address = self.storage.address;
        let first = if header.is_some() { BODY } else { 0 };
        self.reserve(first + 8 * fields.len() as u32);
        if let Some(header) = header {
            self.code.get(address).i64_const(header).i64_store(word(0));
        }
        for (offset, &field) in (first..).step_by(8).zip(fields) {
            self.code.get(address);
            self.push(field).i64_store(word(offset));
        }
        self.code.get(address);
        self.attach_tag(tag);
    }

    /// Takes bytes from the nursery and leaves their address in the scratch local.
    pub fn reserve(&mut self, bytes: u32) {
        self.code
            .get_heap_pointer()
            .local_tee(self.storage.address)
            .i32_const(bytes as i32)
            .i32_add();
        self.code.set_heap_pointer();
    }

    pub fn attach_tag(&mut self, tag: u32) {
        self.code.op().i64_extend_i32_u();
        self.attach_tag_to_word(tag);
    }

    /// Every tagged value that compiled code makes comes from here, so the linker learns its kind.
    fn attach_tag_to_word(&mut self, tag: u32) {
        self.unit.image.kinds.add_tag(tag);
        self.code.op().i64_const(tagged(tag, 0)).i64_or();
    }

    /// For `[object, index, ..]`, pushes an address and gives the offset from it of the element.
    pub fn element_address(&mut self, args: &[Operand], shift: i32) -> u32 {
        self.push_low(args[0]);
        if let Operand::Const(Const::Fixnum(index @ 0..0x100_0000)) = args[1] {
            return BODY + ((index as u32) << shift);
        }
        self.add_index(args[1], shift);
        BODY
    }

    fn add_index(&mut self, index: Operand, shift: i32) {
        let mut op = self.push_low(index);
        if shift > 0 {
            op.i32_const(shift).i32_shl();
        }
        op.i32_add();
    }

    /// Pops an address, stores an argument past it, and tells the collector if that makes an old
    /// object point to a young one.
    fn store_value(&mut self, instr: &Instr, index: usize, offset: u32) {
        let value = instr.args[index];
        let address = self.storage.address;
        if value.reg().is_none() || self.type_of(instr, index).within(types::IMMEDIATE) {
            self.push(value).i64_store(word(offset));
            return;
        }
        self.code.op().local_tee(address);
        self.push(value).i64_store(word(offset));
        let done = self.code.block();
        // Pairs and boxes are mostly young; vectors mostly hold what is not.
        let holder_first = !matches!(instr.kind, crate::flow::Kind::Op(Op::Set(_)));
        for (tests_holder, odds) in [(holder_first, Odds::Unknown), (!holder_first, Odds::Likely)] {
            if tests_holder {
                self.code
                    .get(address)
                    .i32_const(NURSERY_END as i32)
                    .i32_lt_u();
            } else {
                let size = NURSERY_END - NURSERY_START;
                self.push_low(value)
                    .i32_const(NURSERY_START as i32)
                    .i32_sub()
                    .i32_const(size as i32)
                    .i32_ge_u();
            }
            self.code.br_if(done, odds);
        }
        self.code.get(address).i32_const(offset as i32).i32_add();
        self.code.call_named("remember", false);
        self.code.end();
    }

    /// Leaves the string's body in the scratch value and pushes whether it is wide.
    fn string_is_wide(&mut self, string: Operand) {
        let body = self.storage.value;
        self.push_low(string)
            .i64_load(word(BODY))
            .local_tee(body)
            .i64_const(tagged(tag::WIDE_TEXT, 0))
            .i64_ge_s();
    }

    fn string_ref(&mut self, args: &[Operand]) {
        let body = self.storage.value;
        let code_point = self.storage.address;
        self.string_is_wide(args[0]);
        self.code.begin_if(Odds::Unlikely);
        self.code.get(body).i32_wrap_i64();
        self.add_index(args[1], 2);
        self.code
            .op()
            .i32_load(half_word(BODY))
            .local_set(code_point)
            .else_()
            .local_get(body)
            .i32_wrap_i64();
        self.add_index(args[1], 0);
        self.code.op().i32_load8_u(byte(BODY)).local_set(code_point);
        self.code.end();
        self.code.get(code_point);
        self.attach_tag(tag::CHAR);
    }

    fn string_set(&mut self, instr: &Instr) {
        let args = &instr.args[..];
        let done = self.code.block();
        let wide = self.code.block();
        self.string_is_wide(args[0]);
        self.code.br_if(wide, Odds::Unlikely);
        self.push_low(args[2]).i32_const(u8::MAX.into()).i32_gt_u();
        self.code.br_if(wide, Odds::Unlikely);
        self.code.get(self.storage.value).i32_wrap_i64();
        self.add_index(args[1], 0);
        self.push(args[2]).i64_store8(byte(BODY));
        self.code.br(done);
        self.code.end();
        args.iter().for_each(|&arg| _ = self.push(arg));
        self.call_runtime("string_set_wide", instr);
        self.if_runtime_failed(instr, "string-set!", Odds::Likely);
        self.code.op().else_();
        self.code.br(done);
        self.code.end();
        self.code.op().unreachable();
        self.code.end();
    }
}
