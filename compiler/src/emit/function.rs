//! Emits one function: its registers, its plain instructions and its ways of failing.

use cranelift_entity::EntitySet;
use schwa_runtime::kinds;
use schwa_runtime::layout::{ARGUMENTS, FLONUM_OFFSET, UNWIND, site};
use wasm_encoder::{InstructionSink, ValType};

use super::code::{Code, Label, Odds, word};
use super::resume::TwinLabels;
use super::storage::{SP, Storage};
use super::structure::Structure;
use super::{Emitter, Part};
use crate::flow::{
    BlockId, Failure, Function, FunctionId, Instr, Kind, Operand, Reg, Row, test_arity,
};
use crate::ir::Const;
use crate::link::{self, Signature};
use crate::primitives::Op;
use crate::target::Rejection;
use crate::types::{self, Type};

/// Within what V8 and wasmtime accept, and what the shadow stack's slack holds.
const MAX_LOCALS: u32 = 8000;
const MAX_BODY_BYTES: usize = 7_000_000;
const MAX_RESUME_POINTS: usize = site::IN_TWIN as usize - 1;

/// Code at the function's end that many places share: to fail with no, one or two irritants, and
/// to pass on `UNWIND`.
const EXITS: usize = 4;
const UNWIND_EXIT: usize = 3;

pub struct Writer<'e, 'a, 'r> {
    pub unit: &'e mut Emitter<'a, 'r>,
    pub function: &'a Function,
    pub code: Code,
    pub storage: Storage,
    pub structure: Structure,
    pub id: FunctionId,
    pub uses_flonums: bool,
    part: Part,
    pub twin_labels: Option<TwinLabels>,
    pub last_own_calls: EntitySet<BlockId>,
    exits: Vec<Label>,
    exits_used: [bool; EXITS],
}

pub(super) fn emit(
    unit: &mut Emitter,
    id: FunctionId,
    part: Part,
) -> Result<link::Function, Rejection> {
    let function = &unit.module.functions[id];
    let wasm_params = if part == Part::Twin(id) {
        1
    } else {
        function.wasm_params()
    };
    let storage = Storage::of(function);
    let structure = Structure::of(function);
    let too_large = || Rejection {
        message: "this procedure is too large for a WebAssembly engine; split it into smaller ones"
            .into(),
        place: function.instrs().next().map(|instr| instr.place),
    };
    if storage.point > MAX_LOCALS
        || storage.words > MAX_LOCALS
        || structure.points.len() > MAX_RESUME_POINTS
    {
        return Err(too_large());
    }

    let mut name = unit.module.name_of(unit.tables, id);
    if part == Part::Twin(id) {
        name += ".twin";
    }
    let mut code = Code::default();
    let exits = code.blocks(EXITS);
    let uses_flonums = super::arithmetic::mentions_flonums(function);
    let mut writer = Writer {
        unit,
        function,
        code,
        storage,
        structure,
        id,
        uses_flonums,
        part,
        twin_labels: None,
        last_own_calls: super::continuations::last_own_calls(function, id),
        exits,
        exits_used: [false; EXITS],
    };
    let spilled = function.wasm_params()..function.params.len() as u32;
    for param in spilled.filter(|_| part != Part::Twin(id)) {
        writer
            .code
            .op()
            .i32_const(0)
            .i64_load(word(ARGUMENTS + 8 * param))
            .local_set(1 + param);
    }

    writer.body();
    writer.shared_exits();
    let body = writer.code.finish();
    if body.bytes.len() > MAX_BODY_BYTES {
        return Err(too_large());
    }
    let params = std::iter::once(ValType::I32)
        .chain((0..wasm_params).map(|_| ValType::I64))
        .collect();
    let signature = Signature {
        params,
        results: vec![ValType::I64],
    };
    Ok(link::Function {
        name,
        signature,
        locals: writer
            .storage
            .declarations(wasm_params, part == Part::Twin(id)),
        body,
    })
}

impl Writer<'_, '_, '_> {
    pub fn is_twin(&self) -> bool {
        self.part == Part::Twin(self.id)
    }

    pub fn type_of(&self, instr: &Instr, index: usize) -> Type {
        match instr.args[index] {
            Operand::Reg(_) => instr.types[index],
            Operand::Const(constant) => self.unit.tables.type_of(constant),
            Operand::Procedure(_) | Operand::Installed(_) => types::PROCEDURE,
        }
    }

    pub fn constant(&mut self, operand: Operand) -> Option<i64> {
        match operand {
            Operand::Reg(_) => None,
            Operand::Const(constant) => Some(self.unit.image.constant(constant)),
            Operand::Procedure(id) => Some(self.unit.closure(id)),
            Operand::Installed(value) => Some(value),
        }
    }

    /// Pushes what a register holds, or a constant, boxed.
    pub fn push(&mut self, operand: Operand) -> InstructionSink<'_> {
        if let Operand::Reg(reg) = operand {
            self.code.get(self.storage.locals[reg]);
        } else if let Some(value) = self.constant(operand) {
            self.code.op().i64_const(value);
        }
        self.code.op()
    }

    /// Pushes the boxed value of an operand that is taken in either form.
    pub fn push_either(&mut self, operand: Operand) {
        self.push(operand);
        if self.is_raw(operand) {
            self.box_flonum();
        }
    }

    pub fn is_raw(&self, operand: Operand) -> bool {
        operand
            .reg()
            .is_some_and(|reg| self.function.holds_flonum(reg))
    }

    /// Pushes the value's low half: an object's address, or a small number.
    pub fn push_low(&mut self, operand: Operand) -> InstructionSink<'_> {
        match self.constant(operand) {
            Some(value) => _ = self.code.op().i32_const(value as i32),
            None => _ = self.push(operand).i32_wrap_i64(),
        }
        self.code.op()
    }

    /// Pushes a raw flonum. A constant of another type is in code that a failed check has cut off.
    pub fn push_flonum(&mut self, operand: Operand) {
        match operand {
            Operand::Reg(_) => _ = self.push(operand),
            Operand::Const(Const::Flonum(bits)) => {
                _ = self.code.op().f64_const(f64::from_bits(bits).into())
            }
            _ => _ = self.code.op().unreachable(),
        }
    }

    pub fn unbox_flonum(&mut self) {
        self.code
            .op()
            .i64_const(FLONUM_OFFSET)
            .i64_sub()
            .f64_reinterpret_i64();
    }

    pub fn box_flonum(&mut self) {
        self.unit.image.kinds.add(kinds::Kind::Flonum);
        self.code
            .op()
            .i64_reinterpret_f64()
            .i64_const(FLONUM_OFFSET)
            .i64_add();
    }

    /// Pops a result into the register.
    pub fn set(&mut self, dest: Option<Reg>) {
        match dest {
            Some(dest) => self.code.set(self.storage.locals[dest]),
            None => _ = self.code.op().drop(),
        }
    }

    /// Copies a result into the register, and leaves it on the stack.
    pub fn set_and_keep(&mut self, dest: Option<Reg>) {
        if let Some(dest) = dest {
            self.code.op().local_tee(self.storage.locals[dest]);
        }
    }

    /// Pops a boxed value into a register of either form.
    pub fn set_either(&mut self, dest: Option<Reg>) {
        if dest.is_some_and(|dest| self.function.holds_flonum(dest)) {
            self.unbox_flonum();
        }
        self.set(dest);
    }

    pub fn save(&mut self, reg: Reg) {
        if self.function.holds_word(reg) {
            return self.save_word(reg);
        }
        self.code.get(SP);
        let slot = word(8 * self.storage.slots[reg]);
        self.push_either(Operand::Reg(reg));
        self.code.op().i64_store(slot);
    }

    pub fn restore(&mut self, reg: Reg) {
        if self.function.holds_word(reg) {
            return self.restore_word(reg);
        }
        self.code
            .get(SP)
            .i64_load(word(8 * self.storage.slots[reg]));
        self.set_either(Some(reg));
    }

    /// Emits an instruction that goes on to the next.
    pub fn instr(&mut self, instr: &Instr) {
        let args = &instr.args[..];
        match &instr.kind {
            Kind::Move
                if instr
                    .dest
                    .is_some_and(|dest| self.function.holds_flonum(dest)) =>
            {
                self.push_flonum(args[0]);
                self.set(instr.dest);
            }
            Kind::Box => {
                self.push_flonum(args[0]);
                self.box_flonum();
                self.set(instr.dest);
            }
            Kind::Unbox => {
                self.push(args[0]);
                self.unbox_flonum();
                self.set(instr.dest);
            }
            Kind::Move | Kind::Op(Op::WordToFixnum { .. }) => {
                self.push(args[0]);
                self.set(instr.dest);
            }
            Kind::Op(test) if test.is_test() => self.test_value(*test, instr),
            Kind::Op(Op::Keep | Op::KeepPlace) => {}
            Kind::Op(Op::Generic(op)) => self.generic_arithmetic(*op, instr),
            Kind::DivideProduct(division) => self.divide_product(*division, instr),
            Kind::Op(Op::Fixnum(op)) => {
                self.fixnum_arithmetic(*op, args);
                self.set(instr.dest);
            }
            Kind::Op(Op::Flonum(op)) => {
                args.iter().for_each(|&arg| self.push_flonum(arg));
                self.flonum_arithmetic(*op);
                self.set(instr.dest);
            }
            Kind::Op(Op::FixnumToFlonum) => {
                self.push(args[0]).f64_convert_i64_s();
                self.set(instr.dest);
            }
            Kind::Op(Op::WordToFlonum) => {
                self.push(args[0]).f64_convert_i64_u();
                self.set(instr.dest);
            }
            Kind::Op(Op::FlonumToFixnum) => {
                self.push_flonum(args[0]);
                self.code.op().i64_trunc_sat_f64_s();
                self.set(instr.dest);
            }
            Kind::Op(Op::Word(op)) => self.word_operation(*op, instr),
            Kind::Op(Op::WordsToInteger) => {
                args.iter().for_each(|&arg| _ = self.push(arg));
                self.pack_integer(args[1] != Operand::fixnum(0));
                self.set(instr.dest);
            }
            Kind::Op(Op::Load(element)) => self.load_element(*element, instr),
            Kind::Op(Op::Store(element)) => self.store_element(*element, instr),
            Kind::Op(op) => self.memory_operation(*op, instr),
            Kind::Runtime(Row(prim)) => {
                args.iter().for_each(|&arg| _ = self.push(arg));
                self.call_runtime(prim.runtime_name(), instr);
                self.runtime_result(instr, prim.public_name());
            }
            Kind::Guard(test, failure) => {
                for part in 0..self.test_parts(*test, instr) {
                    self.condition(*test, instr, part, false);
                    self.code.begin_if(Odds::Unlikely);
                    self.fail(failure, &args[test_arity(*test)..], instr);
                    self.code.end();
                }
            }
            Kind::LoadGlobal { global, .. } => {
                let address = self.unit.address_of(*global);
                self.code.op().i32_const(0).i64_load(word(address));
                self.set(instr.dest);
            }
            Kind::StoreGlobal(global) => {
                let address = self.unit.address_of(*global);
                self.code.op().i32_const(0);
                self.push(args[0]).i64_store(word(address));
            }
            Kind::MakeClosure(entry) => self.make_closure(*entry, instr),
            Kind::LoadFree(slot) => self.memory_operation(Op::Field(8 + 8 * slot), instr),
            Kind::ArgumentCount => {
                self.push(args[0]).i64_const(32).i64_shr_u();
                self.set(instr.dest);
            }
            Kind::RestList(required) => {
                // No program sees the list in which a call waits for a poll.
                if self.id != self.unit.module.restart {
                    self.unit.image.kinds.add(kinds::Kind::Pair);
                }
                args[..2].iter().for_each(|&arg| _ = self.push(arg));
                self.push_low(args[2]).i32_const(*required as i32);
                self.call_runtime("rest_list", instr);
                self.runtime_result(instr, "apply");
            }
            Kind::NoteLibraryCall => self.note_library_call(instr),
            Kind::Call {
                target,
                frame: None,
            } => self.call(*target, instr, 0),
            Kind::Save => instr.uses().for_each(|reg| self.save(reg)),
            Kind::Restore => instr.uses().for_each(|reg| self.restore(reg)),
            Kind::Publish(_) => {}
            kind => unreachable!("{kind:?} ends a block"),
        }
    }

    /// Pops the result of a runtime function into the instruction's register, unless it failed.
    pub fn runtime_result(&mut self, instr: &Instr, who: &str) {
        if !instr.is_fallible() {
            return self.set(instr.dest);
        }
        self.set_and_keep(instr.dest);
        self.code.op().i64_const(UNWIND).i64_eq();
        self.code.begin_if(Odds::Unlikely);
        self.fail(&Failure::Runtime { who: who.into() }, &[], instr);
        self.code.end();
    }

    /// Pops a result into the scratch value, and opens an `if` that has failed if it is `UNWIND`.
    pub fn if_runtime_failed(&mut self, instr: &Instr, who: &str, odds: Odds) {
        self.code
            .op()
            .local_tee(self.storage.value)
            .i64_const(UNWIND)
            .i64_eq();
        self.code.begin_if(odds);
        let exit = self.prepare_failure(&Failure::Runtime { who: who.into() }, &[], instr);
        // Wasmtime ignores the hint for an `else` that follows an unconditional branch.
        self.code.op().i32_const(1);
        self.code.br_if(exit, Odds::Unknown);
    }

    pub fn fail(&mut self, failure: &Failure, irritants: &[Operand], instr: &Instr) {
        let exit = self.prepare_failure(failure, irritants, instr);
        self.code.br(exit);
    }

    fn prepare_failure(
        &mut self,
        failure: &Failure,
        irritants: &[Operand],
        instr: &Instr,
    ) -> Label {
        self.unit.can_fail = true;
        for (&irritant, local) in irritants
            .iter()
            .zip([self.storage.value, self.storage.second_value])
        {
            self.push(irritant).local_set(local);
        }
        let record = self
            .unit
            .image
            .failure(failure, irritants.len(), instr.place);
        self.code
            .op()
            .i32_const(record as i32)
            .local_set(self.storage.address);
        self.exits_used[irritants.len()] = true;
        self.exits[irritants.len()]
    }

    pub fn unwind_exit(&mut self) -> Label {
        self.exits_used[UNWIND_EXIT] = true;
        self.exits[UNWIND_EXIT]
    }

    fn shared_exits(&mut self) {
        for irritants in 0..UNWIND_EXIT {
            self.code.end();
            if self.exits_used[irritants] {
                for (index, local) in [self.storage.value, self.storage.second_value]
                    .into_iter()
                    .enumerate()
                {
                    let mut op = self.code.op();
                    if index < irritants {
                        op.local_get(local)
                    } else {
                        op.i64_const(0)
                    };
                }
                self.code.op().local_get(SP).local_get(self.storage.address);
                self.code.call_named("fail", true);
            }
        }
        self.code.end();
        self.code.op().i64_const(if self.exits_used[UNWIND_EXIT] {
            UNWIND
        } else {
            0
        });
    }
}
