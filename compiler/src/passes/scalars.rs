//! Keeps the fields of an object in registers, if no other code gets to see it.
//!
//! Registers that are moved to each other form a class, so an object may go round a loop. One that
//! leaves only as the function ends is made there.
//!
//! ```text
//! b1: r1 = Cons r0 0               b1: r4 = Move r0
//!     r2 = Call f            =>        r2 = Call f
//!     r3 = Field(0) r1                 r3 = Move r4
//! ```

use std::collections::BTreeSet;

use cranelift_entity::{PrimaryMap, SecondaryMap};

use crate::flow::{Function, Instr, Kind, Operand, Reg, Representation};
use crate::primitives::{Op, Sequence};

const MAX_FIELDS: usize = 8;

/// How an object is made: by what, and from which operands before its fields.
#[derive(Clone, PartialEq)]
struct Shape {
    kind: Kind,
    leading: Vec<Operand>,
    fields: usize,
}

#[derive(Clone, Default)]
struct Class {
    shape: Option<Shape>,
    escapes: bool,
    is_moved: bool,
    is_read: bool,
    is_written: bool,
    leaves: bool,
}

/// What an instruction does with the object in its first operand.
enum Access {
    Read(usize),
    Write(usize, Operand),
    Length,
}

/// `reentrant` says whether a call may return twice. Tells whether anything changed.
pub fn replace(function: &mut Function, reentrant: bool) -> bool {
    if !function.instrs().any(|instr| Shape::of(instr).is_some()) {
        return false;
    }
    let mut classes = Classes::of(function);
    for &param in &function.params {
        classes.get(param).escapes = true;
    }
    for block in function.blocks.values() {
        for instr in &block.instrs {
            classes.note_result(instr);
        }
    }
    function
        .instrs()
        .for_each(|instr| classes.note_operands(instr));

    // Each return from a call would have an object of its own.
    let is_copied = reentrant
        && function
            .instrs()
            .any(|instr| matches!(instr.kind, Kind::Call { .. }));
    let mut objects: SecondaryMap<Reg, Option<(Shape, Vec<Reg>)>> = SecondaryMap::new();
    for reg in function.registers.keys() {
        let class = classes.get(reg);
        let needs_identity = (class.is_written && class.is_moved)
            || (is_copied && (class.is_written || class.leaves));
        if let Some(shape) = &class.shape
            && class.is_read
            && !class.escapes
            && !needs_identity
        {
            let fields = (0..shape.fields).map(|_| function.registers.push(Representation::Boxed));
            objects[reg] = Some((shape.clone(), fields.collect()));
        }
    }
    if objects.values().all(Option::is_none) {
        return false;
    }
    for block in function.blocks.values_mut() {
        for instr in std::mem::take(&mut block.instrs) {
            rewrite(instr, &objects, &mut block.instrs);
        }
    }
    true
}

impl Shape {
    fn of(instr: &Instr) -> Option<Shape> {
        let leading = match instr.kind {
            Kind::Op(Op::Cons | Op::MakeBox | Op::MakeVector | Op::MakeValues)
            | Kind::MakeClosure(_) => 0,
            Kind::Op(Op::MakeRecord) if instr.args[0].reg().is_none() => 1,
            _ => return None,
        };
        let fields = instr.args.len() - leading;
        (fields <= MAX_FIELDS).then(|| Shape {
            kind: instr.kind.clone(),
            leading: instr.args[..leading].to_vec(),
            fields,
        })
    }

    fn access(&self, instr: &Instr) -> Option<Access> {
        let header = usize::from(!matches!(self.kind, Kind::Op(Op::Cons | Op::MakeBox)));
        let is_sequence = matches!(self.kind, Kind::Op(Op::MakeVector | Op::MakeValues));
        let within = |field: usize| (field < self.fields).then_some(field);
        let at_offset = |offset: u32| within((offset as usize / 8).checked_sub(header)?);
        let at_index = || within(usize::try_from(instr.args[1].as_fixnum()?).ok()?);
        Some(match instr.kind {
            Kind::Op(Op::Field(offset)) => Access::Read(at_offset(offset)?),
            Kind::LoadFree(slot) => Access::Read(within(slot as usize)?),
            Kind::Op(Op::SetField(offset)) => Access::Write(at_offset(offset)?, instr.args[1]),
            Kind::Op(Op::Ref(Sequence::Vector)) if header == 1 => Access::Read(at_index()?),
            Kind::Op(Op::Set(Sequence::Vector)) if header == 1 => {
                Access::Write(at_index()?, instr.args[2])
            }
            Kind::Op(Op::Length) if is_sequence => Access::Length,
            _ => return None,
        })
    }
}

fn ends_function(instr: &Instr) -> bool {
    matches!(instr.kind, Kind::Return | Kind::TailCall(_) | Kind::Fail(_))
}

/// A union-find forest, whose roots describe the classes.
struct Classes {
    parents: PrimaryMap<Reg, Reg>,
    classes: SecondaryMap<Reg, Class>,
}

impl Classes {
    fn of(function: &Function) -> Classes {
        let mut classes = Classes {
            parents: function.registers.keys().collect(),
            classes: SecondaryMap::new(),
        };
        for instr in function.instrs().filter(|instr| instr.kind == Kind::Move) {
            if let Some((dest, source)) = instr.dest.zip(instr.args[0].reg()) {
                let root = classes.root(dest);
                classes.parents[root] = classes.root(source);
            }
        }
        classes
    }

    fn root(&mut self, mut reg: Reg) -> Reg {
        while self.parents[reg] != reg {
            self.parents[reg] = self.parents[self.parents[reg]];
            reg = self.parents[reg];
        }
        reg
    }

    fn get(&mut self, reg: Reg) -> &mut Class {
        let root = self.root(reg);
        &mut self.classes[root]
    }

    fn note_result(&mut self, instr: &Instr) {
        let Some(dest) = instr.dest else { return };
        let class = self.get(dest);
        match Shape::of(instr) {
            Some(shape) => class.escapes |= *class.shape.get_or_insert(shape.clone()) != shape,
            None if instr.kind == Kind::Move && instr.args[0].reg().is_some() => {
                class.is_moved = true
            }
            None => class.escapes = true,
        }
    }

    fn note_operands(&mut self, instr: &Instr) {
        if instr.kind == Kind::Move {
            return;
        }
        for (position, arg) in instr.args.iter().enumerate() {
            let Some(reg) = arg.reg() else { continue };
            if self.get(reg).shape.is_none() {
                continue;
            }
            // Two registers of a class may hold one object, or two.
            let root = self.root(reg);
            let is_alone = instr
                .uses()
                .all(|other| other == reg || self.root(other) != root);
            let class = self.get(reg);
            let shape = class.shape.as_ref().filter(|_| position == 0);
            match shape.and_then(|shape| shape.access(instr)) {
                Some(Access::Read(_) | Access::Length) => class.is_read = true,
                Some(Access::Write(..)) => class.is_written = true,
                None if ends_function(instr) && is_alone => class.leaves = true,
                None => class.escapes = true,
            }
        }
    }
}

fn rewrite(
    instr: Instr,
    objects: &SecondaryMap<Reg, Option<(Shape, Vec<Reg>)>>,
    out: &mut Vec<Instr>,
) {
    let object = |operand: Option<&Operand>| objects[operand?.reg()?].as_ref();
    let operands = |regs: &[Reg]| regs.iter().copied().map(Operand::Reg).collect::<Vec<_>>();
    if let Some((shape, fields)) = instr.dest.and_then(|dest| objects[dest].as_ref()) {
        let values = match object(instr.args.first()) {
            Some((_, sources)) if instr.kind == Kind::Move => operands(sources),
            _ => instr.args[shape.leading.len()..].to_vec(),
        };
        return out.extend(
            fields
                .iter()
                .zip(values)
                .map(|(&field, value)| instr.moving(field, value)),
        );
    }
    if let Some((shape, fields)) = object(instr.args.first())
        && let Some(access) = shape.access(&instr)
    {
        let result = |value| instr.dest.map(|dest| instr.moving(dest, value));
        return out.extend(match access {
            Access::Read(field) => result(Operand::Reg(fields[field])),
            Access::Length => result(Operand::fixnum(fields.len() as u32)),
            Access::Write(field, value) => Some(instr.moving(fields[field], value)),
        });
    }
    for reg in instr.uses().collect::<BTreeSet<_>>() {
        if let Some((shape, fields)) = &objects[reg] {
            let args = [shape.leading.clone(), operands(fields)].concat();
            out.push(Instr::new(Some(reg), shape.kind.clone(), args, instr.place));
        }
    }
    out.push(instr);
}
