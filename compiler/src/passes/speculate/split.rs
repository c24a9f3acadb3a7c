//! Writes the two versions of a function side by side.
//!
//! Checks share a landing until something happens that cannot be done twice, since the general
//! version repeats all that the fast one did after the landing.

use cranelift_entity::{PrimaryMap, SecondaryMap};

use super::plan::{Plan, checks_of};
use super::wide::Unboxed;
use crate::flow::liveness::{self, LiveIn, LiveSet};
use crate::flow::{
    Block, BlockId, Checks, Function, FunctionId, Instr, Kind, LandingId, Operand, Reg,
    Representation, Role, Target,
};
use crate::ir::Place;
use crate::primitives::Op;
use crate::types::FIXNUM;

/// A way out of the fast version, and the registers that it hands over.
struct Landing {
    exit: BlockId,
    registers: Vec<Reg>,
}

pub struct Splitter<'a> {
    original: &'a Function,
    live_in: LiveIn,
    pub plan: &'a Plan<'a>,
    pub fast: Function,
    pub unboxed: Unboxed,
    general: Function,
    general_id: FunctionId,
    landings: PrimaryMap<LandingId, Landing>,
    /// The landing from which all that was done since can be done again.
    landing: Option<LandingId>,
    /// The block being copied, which has the same number in the general version.
    pub block: BlockId,
    /// The instruction being copied.
    index: usize,
    /// Each check ends a block of the fast version, so this one differs from `block`.
    pub fast_block: BlockId,
}

/// The fast version and the general one.
pub fn split(original: &Function, plan: &Plan, general_id: FunctionId) -> (Function, Function) {
    let mut fast = Function {
        blocks: original.blocks.keys().map(|_| Block::default()).collect(),
        registers: original
            .registers
            .keys()
            .map(|_| Representation::Boxed)
            .collect(),
        params: original.params.clone(),
        ..*original
    };
    let emptied = |block: &Block| Block {
        instrs: Vec::new(),
        successors: block.successors.clone(),
        ..*block
    };
    let general = Function {
        blocks: original.blocks.values().map(emptied).collect(),
        registers: original.registers.clone(),
        role: Role::General,
        params: original.params.clone(),
        ..*original
    };
    let mut splitter = Splitter {
        original,
        live_in: liveness::live_in(original),
        plan,
        unboxed: Unboxed::new(&plan.wide, &mut fast),
        fast,
        general,
        general_id,
        landings: PrimaryMap::new(),
        landing: None,
        block: BlockId::ENTRY,
        index: 0,
        fast_block: BlockId::ENTRY,
    };
    splitter.copy_blocks();
    splitter.fast.reorder();
    (splitter.fast, splitter.general)
}

impl Splitter<'_> {
    fn copy_blocks(&mut self) {
        // For each block that an edge has reached, the landing on which all such edges agree.
        let mut on_entry: SecondaryMap<BlockId, Option<Option<LandingId>>> = SecondaryMap::new();
        // A table function's raw arguments do not survive its first poll.
        if !self.original.in_table {
            on_entry[BlockId::ENTRY] = Some(Some(self.landing_at_start()));
        }
        let predecessors = self.original.predecessors();
        for (id, block) in &self.original.blocks {
            if predecessors[id] != [self.block] {
                self.unboxed.forget_opened();
            }
            self.landing = on_entry[id].flatten().filter(|_| block.loop_end.is_none());
            self.copy_block(id, block);
            for &successor in &block.successors {
                let agrees = on_entry[successor].is_none_or(|other| other == self.landing);
                on_entry[successor] = Some(self.landing.filter(|_| agrees));
            }
        }
    }

    fn copy_block(&mut self, id: BlockId, block: &Block) {
        self.block = id;
        self.fast_block = id;
        for (index, instr) in block.instrs.iter().enumerate() {
            self.index = index;
            self.copy_to_fast_version(instr);
            self.general.blocks[id].instrs.push(instr.clone());
            self.unboxed.note_effects(instr);
            if index + 1 < block.instrs.len() {
                self.note_effects(instr);
            }
        }
        self.fast.blocks[self.fast_block].successors = block.successors.clone();
    }

    fn copy_to_fast_version(&mut self, instr: &Instr) {
        if self.expand_on_words(instr) {
            return;
        }
        let guessed = self.plan.guess(self.block, instr);
        let instr = &self.with_boxed_operands(instr);
        if let Kind::Op(Op::Generic(op)) = instr.kind
            && guessed == Some([FIXNUM; 2])
        {
            return self.attempt(Instr {
                kind: Kind::Try(op),
                ..instr.clone()
            });
        }
        let mut checks = self.plan.early_checks(self.block, self.index).to_vec();
        checks.retain(|&(reg, _)| !self.unboxed.holds(reg));
        if let Some(types) = guessed {
            checks.extend(checks_of(instr, &types));
        }
        for (reg, wanted) in checks {
            let test = Kind::Branch(Op::Is(wanted));
            self.attempt(Instr::new(None, test, vec![Operand::Reg(reg)], instr.place));
        }
        self.fast.blocks[self.fast_block].instrs.push(instr.clone());
    }

    /// Ends the fast block with an instruction whose second way out is to the general version.
    pub fn attempt(&mut self, instr: Instr) {
        let landing = self.landing.unwrap_or_else(|| self.landing_here(&instr));
        let next = self.fast.blocks.push(Block::default());
        self.end_block(instr, vec![next, self.landings[landing].exit]);
        self.fast_block = next;
        self.landing = Some(landing);
    }

    pub fn end_block(&mut self, exit: Instr, successors: Vec<BlockId>) {
        let block = &mut self.fast.blocks[self.fast_block];
        block.instrs.push(exit);
        block.successors = successors;
    }

    /// Adds to the fast version an instruction that does part of the one being copied.
    pub fn push(&mut self, dest: Option<Reg>, kind: Kind, args: Vec<Operand>) {
        let instr = Instr::new(dest, kind, args, self.place());
        self.fast.blocks[self.fast_block].instrs.push(instr);
    }

    pub fn place(&self) -> Place {
        self.original.blocks[self.block].instrs[self.index].place
    }

    /// To carry on from the very start is an ordinary call.
    fn landing_at_start(&mut self) -> LandingId {
        let call = Kind::TailCall(Target::Known(self.general_id));
        let beside = self.original.blocks[BlockId::ENTRY].exit();
        self.add_landing(call, self.original.params.clone(), beside)
    }

    fn landing_here(&mut self, beside: &Instr) -> LandingId {
        let live = LiveSet::before(&self.original.blocks[self.block], self.index, &self.live_in);
        let registers: Vec<_> = live.iter().collect();
        let landing = self.landings.next_key();
        let marker = Kind::poll(Checks {
            landing: Some(landing),
            ..Checks::default()
        });
        self.general.blocks[self.block]
            .instrs
            .push(beside.beside(marker));
        let leave = Kind::Leave {
            general: self.general_id,
            landing,
            registers: registers.clone(),
        };
        self.add_landing(leave, registers, beside)
    }

    fn add_landing(&mut self, kind: Kind, registers: Vec<Reg>, beside: &Instr) -> LandingId {
        let args = registers.iter().map(|&reg| Operand::Reg(reg)).collect();
        let exit = self.fast.blocks.push(Block {
            is_cold: true,
            ..Block::default()
        });
        let interrupted = std::mem::replace(&mut self.fast_block, exit);
        let leave = self.with_boxed_operands(&Instr::new(None, kind, args, beside.place));
        self.end_block(leave, Vec::new());
        self.fast_block = interrupted;
        self.landings.push(Landing { exit, registers })
    }

    /// Gives up the current landing if the general version could not repeat the instruction.
    fn note_effects(&mut self, instr: &Instr) {
        // A table function's raw arguments are gone once it has made a list of them.
        let is_repeatable = match instr.kind {
            Kind::Poll { .. } => true,
            Kind::RestList(_) => false,
            _ => instr.conduct().may_repeat(),
        };
        let overwrites = |landing: LandingId| {
            instr
                .dest
                .is_some_and(|dest| self.landings[landing].registers.contains(&dest))
        };
        self.landing = self
            .landing
            .filter(|&landing| is_repeatable && !overwrites(landing));
    }
}
