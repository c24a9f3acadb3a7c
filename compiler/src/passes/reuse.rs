//! Reuses words that are already in a register instead of loading them again.
//!
//! An engine would drop the second load by itself. The gain is that both uses share a register, so
//! what a test proves of one holds for the other, and an object whose fields are all forwarded
//! need not be made.
//!
//! ```text
//! r2 = Cons r0 r1           r2 = Cons r0 r1
//! r3 = Field(8) r2    =>    r3 = Move r1
//! Return r3                 Return r1
//! ```

use cranelift_entity::SecondaryMap;

use crate::flow::{BlockId, Function, Instr, Kind, Operand, Reg, Row};
use crate::ir::GlobalId;
use crate::primitives::{Effect, Op, Sequence};

/// Keeps the pass linear; older words are forgotten first.
const MAX_REMEMBERED: usize = 40;

#[derive(Clone, Copy, PartialEq)]
enum Word {
    Global(GlobalId),
    Free(Operand, u32),
    Length(Operand),
    Field(Operand, u32),
    Element(Operand, Operand),
    /// Not a word, but the fact that an index has been checked against a length.
    InBounds(Operand, Operand),
}

type Available = Vec<(Word, Operand)>;

pub fn reuse(function: &mut Function) {
    let mut copies = Copies {
        definitions: function.definition_counts(),
        originals: SecondaryMap::new(),
    };
    let mut on_entry: SecondaryMap<BlockId, Option<Available>> = SecondaryMap::new();
    for id in function.blocks.keys() {
        let mut available = on_entry[id].take().unwrap_or_default();
        // At a loop's head, only what the whole loop leaves alone is known.
        for instr in function.loop_instrs(id) {
            if available.is_empty() {
                break;
            }
            forget(&mut available, instr);
        }
        let block = &mut function.blocks[id];
        for instr in &mut block.instrs {
            copies.replace_operands(instr);
            reuse_load(instr, &available);
            copies.note(instr);
            forget(&mut available, instr);
            if !instr.uses().any(|reg| Some(reg) == instr.dest) {
                learn(&mut available, instr);
            }
        }
        for &successor in block.successors.iter().filter(|&&successor| successor > id) {
            let known = on_entry[successor].get_or_insert_with(|| available.clone());
            known.retain(|fact| available.contains(fact));
        }
    }
}

/// The registers that are only another name for an operand that never changes.
struct Copies {
    definitions: SecondaryMap<Reg, u32>,
    originals: SecondaryMap<Reg, Option<Operand>>,
}

impl Copies {
    fn replace_operands(&self, instr: &mut Instr) {
        for arg in &mut instr.args {
            *arg = arg
                .reg()
                .and_then(|reg| self.originals[reg])
                .unwrap_or(*arg);
        }
    }

    fn note(&mut self, instr: &Instr) {
        let is_stable = |reg: Reg| self.definitions[reg] == 1;
        if instr.kind == Kind::Move
            && let Some(dest) = instr.dest
            && is_stable(dest)
            && instr.uses().all(is_stable)
        {
            self.originals[dest] = Some(instr.args[0]);
        }
    }
}

fn reuse_load(instr: &mut Instr, available: &Available) {
    if let Some(word) = loaded(instr)
        && let Some(&(_, value)) = available.iter().find(|(known, _)| *known == word)
    {
        *instr = Instr::new(instr.dest, Kind::Move, vec![value], instr.place);
    }
}

fn loaded(instr: &Instr) -> Option<Word> {
    Some(match (&instr.kind, &instr.args[..]) {
        (Kind::LoadGlobal { global, .. }, _) => Word::Global(*global),
        (Kind::LoadFree(index), &[closure]) => Word::Free(closure, *index),
        (Kind::Op(Op::Length), &[object]) => Word::Length(object),
        (Kind::Op(Op::Field(offset)), &[object]) => Word::Field(object, *offset),
        (Kind::Op(Op::Ref(Sequence::Vector)), &[vector, index]) => Word::Element(vector, index),
        (Kind::Guard(Op::IsIndex, _), &[index, length, ..]) => Word::InBounds(index, length),
        _ => return None,
    })
}

fn learn(available: &mut Available, instr: &Instr) {
    let args = &instr.args[..];
    match (&instr.kind, instr.dest.map(Operand::Reg)) {
        (Kind::StoreGlobal(global), _) => available.push((Word::Global(*global), args[0])),
        (Kind::Op(Op::SetField(offset)), _) => {
            available.push((Word::Field(args[0], *offset), args[1]))
        }
        (Kind::Op(Op::Set(Sequence::Vector)), _) => {
            available.push((Word::Element(args[0], args[1]), args[2]))
        }
        (Kind::Op(op @ (Op::Cons | Op::MakeBox | Op::MakeRecord)), Some(object)) => {
            let fields = (0..)
                .step_by(8)
                .zip(args)
                .skip(usize::from(*op == Op::MakeRecord));
            available.extend(fields.map(|(offset, &value)| (Word::Field(object, offset), value)));
        }
        (Kind::Op(Op::MakeVector | Op::MakeValues), Some(object)) => {
            available.extend(
                (0..)
                    .zip(args)
                    .map(|(i, &value)| (Word::Element(object, Operand::fixnum(i)), value)),
            );
            available.push((Word::Length(object), Operand::fixnum(args.len() as u32)));
        }
        (_, value) => {
            available.extend(loaded(instr).map(|word| (word, value.unwrap_or(Operand::VOID))))
        }
    }
    available.drain(..available.len().saturating_sub(MAX_REMEMBERED));
}

fn forget(available: &mut Available, instr: &Instr) {
    let in_heap = |word: &Word| matches!(word, Word::Field(..) | Word::Element(..));
    match instr.kind {
        // Keeping a word across a call would cost a save and a reload.
        Kind::Call { .. } => available.clear(),
        Kind::StoreGlobal(global) => available.retain(|(word, _)| *word != Word::Global(global)),
        Kind::Op(Op::SetField(stored)) => available.retain(|(word, _)| match word {
            Word::Field(_, offset) => *offset != stored,
            word => !in_heap(word),
        }),
        Kind::Op(Op::Set(Sequence::Vector | Sequence::String)) => {
            available.retain(|(word, _)| !in_heap(word))
        }
        Kind::Runtime(Row(prim)) if matches!(prim.effect, Effect::Writes | Effect::Fallible) => {
            available.retain(|(word, _)| !in_heap(word) && !matches!(word, Word::Length(_)));
        }
        _ => {}
    }
    if let Some(dest) = instr.dest {
        available.retain(|(word, value)| value.reg() != Some(dest) && !mentions(word, dest));
    }
}

fn mentions(word: &Word, reg: Reg) -> bool {
    let reg = Operand::Reg(reg);
    match *word {
        Word::Global(_) => false,
        Word::Free(object, _) | Word::Length(object) | Word::Field(object, _) => object == reg,
        Word::Element(a, b) | Word::InBounds(a, b) => a == reg || b == reg,
    }
}
