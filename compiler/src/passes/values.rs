//! Passes multiple values through the argument area, wherever they are taken apart at once.
//!
//! They are still a values object, so the code that unpacks them stays as it is. The collector moves
//! it to the heap if a safe point comes between a return and the caller. No poll is placed before the
//! unpacking, since that neither allocates nor goes round a loop.
//!
//! ```text
//! r2 = MakeValues r0 r1    =>    Poke(4) 1024 2
//! Return r2                      Poke(8) 1032 r0
//!                                Poke(8) 1040 r1
//!                                r2 = Retag(values) 1024
//!                                Return r2
//! ```

use cranelift_entity::EntitySet;
use rustc_hash::FxHashMap;
use schwa_runtime::layout::{ARGUMENTS, tag};

use crate::flow::liveness::{self, LiveIn};
use crate::flow::{BlockId, Function, FunctionId, Instr, Kind, Module, Operand, Reg, Target};
use crate::primitives::{Op, Sequence};

const MAX_VALUES: usize = 16;
/// How many blocks and moves the unpacking may take.
const MAX_STEPS: u32 = 8;

pub fn pass_in_place(module: &mut Module) {
    if !module.instrs().any(makes_values) {
        return;
    }
    let kept = results_that_may_be_kept(module);
    for (id, function) in &mut module.functions {
        if !function.instrs().any(makes_values) {
            continue;
        }
        let unpacking = Unpacking::in_function(function, !kept.contains(id));
        let mut passing = positions(function, makes_values);
        passing.retain(|&(block, index)| unpacking.follows(block, index));
        for (block, index) in passing.into_iter().rev() {
            let instrs = &mut function.blocks[block].instrs;
            instrs.splice(index..=index, in_place(&instrs[index]));
        }
    }
}

fn makes_values(instr: &Instr) -> bool {
    instr.kind == Kind::Op(Op::MakeValues) && instr.args.len() <= MAX_VALUES
}

fn positions(function: &Function, is_wanted: impl Fn(&Instr) -> bool) -> Vec<(BlockId, usize)> {
    let mut found = Vec::new();
    for (id, block) in &function.blocks {
        let indices = (0..block.instrs.len()).filter(|&index| is_wanted(&block.instrs[index]));
        found.extend(indices.map(|index| (id, index)));
    }
    found
}

fn results_that_may_be_kept(module: &Module) -> EntitySet<FunctionId> {
    let is_known_call = |instr: &Instr| {
        matches!(
            instr.kind,
            Kind::Call {
                target: Target::Known(_),
                ..
            }
        )
    };
    let mut pending = Vec::new();
    for (id, function) in &module.functions {
        if function.in_table || function.seals() {
            pending.push(id);
        }
        let unpacking = Unpacking::in_function(function, false);
        for (block, index) in positions(function, is_known_call) {
            if !unpacking.follows(block, index) {
                pending.extend(function.blocks[block].instrs[index].callee());
            }
        }
    }
    let mut kept = EntitySet::new();
    while let Some(id) = pending.pop() {
        if kept.insert(id) {
            let function = &module.functions[id];
            pending.extend(function.instrs().filter_map(Instr::successor));
        }
    }
    kept
}

struct Unpacking<'a> {
    function: &'a Function,
    live_in: LiveIn,
    /// The position of each register's last use in each block.
    last_uses: FxHashMap<(BlockId, Reg), usize>,
    /// Whether all the function's callers unpack its result.
    may_return: bool,
}

impl Unpacking<'_> {
    fn in_function(function: &Function, may_return: bool) -> Unpacking<'_> {
        let mut last_uses = FxHashMap::default();
        for (id, block) in &function.blocks {
            for (index, instr) in block.instrs.iter().enumerate() {
                last_uses.extend(instr.uses().map(|reg| ((id, reg), index)));
            }
        }
        Unpacking {
            function,
            last_uses,
            live_in: liveness::live_in(function),
            may_return,
        }
    }

    /// Whether the instruction's result is only looked into, and is dead before anything else happens.
    fn follows(&self, id: BlockId, index: usize) -> bool {
        let dest = self.function.blocks[id].instrs[index].dest;
        dest.is_none_or(|values| self.ends(values, id, index + 1, MAX_STEPS))
    }

    fn ends(&self, values: Reg, id: BlockId, start: usize, steps: u32) -> bool {
        let Some(steps) = steps.checked_sub(1) else {
            return false;
        };
        let block = &self.function.blocks[id];
        let is_live_in = |next: BlockId| self.live_in[next].binary_search(&values).is_ok();
        let is_dead_at = |index| {
            let is_used = self
                .last_uses
                .get(&(id, values))
                .is_some_and(|&last| last >= index);
            !is_used && !block.successors.iter().any(|&next| is_live_in(next))
        };
        for (index, instr) in block.instrs.iter().enumerate().skip(start) {
            let uses_values = instr.uses().any(|reg| reg == values);
            match instr.kind {
                Kind::Op(Op::Is(_) | Op::Length | Op::Ref(Sequence::Vector))
                | Kind::Branch(Op::Is(_)) => {}
                Kind::Branch(Op::Eq | Op::FixnumCompare(_)) | Kind::Jump | Kind::Move
                    if !uses_values => {}
                Kind::Move if let Some(dest) = instr.dest => {
                    return is_dead_at(index + 1) && self.ends(dest, id, index + 1, steps);
                }
                Kind::Return => return self.may_return || !uses_values,
                _ => return is_dead_at(index),
            }
        }
        block
            .successors
            .iter()
            .all(|&next| !is_live_in(next) || (next > id && self.ends(values, next, 0, steps)))
    }
}

fn in_place(make: &Instr) -> Vec<Instr> {
    let poke = |width, address: u32, value| {
        let args = vec![Operand::fixnum(address), value];
        Instr::new(None, Kind::Op(Op::Poke(width)), args, make.place)
    };
    let mut instrs = vec![poke(4, ARGUMENTS, Operand::fixnum(make.args.len() as u32))];
    for (address, &value) in (ARGUMENTS + 8..).step_by(8).zip(&make.args) {
        instrs.push(poke(8, address, value));
    }
    let retag = Kind::Op(Op::Retag(tag::VALUES));
    instrs.push(Instr::new(
        make.dest,
        retag,
        vec![Operand::fixnum(ARGUMENTS)],
        make.place,
    ));
    instrs
}
