//! Gives hot functions a fast version that assumes the guessed types of its arithmetic.
//!
//! Where a guess is wrong or a fixnum overflows, the fast version leaves for good: it hands its
//! registers to the general version, which carries on from a landing at or before that spot. No
//! slow path ever rejoins, so a passed check proves a type for all that follows, flonums stay
//! unboxed, and the engine sees loops without calls. Checks share a landing until something
//! happens that cannot be done twice.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use super::guesses::{Guesses, is_generic};
use crate::flow::{
    Block, BlockId, Checks, Function, FunctionId, Instr, Kind, Operand, Reg, Target, liveness,
    prune,
};
use crate::primitives::Op;
use crate::types::{FIXNUM, Type};

/// The two versions cost compile time, which a huge function would not repay.
const MAX_INSTRS: usize = 4000;
/// The limit for the library's functions, and for others before their arithmetic is counted.
const MAX_STANDARD_INSTRS: usize = 200;
const INSTRS_PER_OPERATION: usize = 20;
/// Without a loop or recursion, one operation is not worth a second version.
const MIN_STRAIGHT_OPERATIONS: usize = 3;
/// Nor is any number of them in a program so large that compiling it takes seconds.
const MAX_SMALL_PROGRAM: usize = 30_000;

pub struct Context {
    /// The identity that the general version will have.
    pub general: FunctionId,
    pub is_recursive: bool,
    pub program_has_flonums: bool,
    /// How many instructions the whole program has.
    pub program_size: usize,
}

/// A way out of the fast version, and the registers that it hands over.
struct Landing {
    exit: BlockId,
    registers: Vec<Reg>,
}

struct Speculator<'a> {
    context: &'a Context,
    fast: Function,
    landings: Vec<Landing>,
    /// The landing from which all that was done since can be done again.
    landing: Option<usize>,
    /// The fast version's block that is being filled.
    current: BlockId,
    /// The instructions so far of the general version's block.
    general: Vec<Instr>,
}

/// The fast version, if one is worth having. The function itself gains the landings.
pub fn speculate(function: &mut Function, context: &Context) -> Option<Function> {
    let guesses = Guesses::of(function, context.program_has_flonums);
    let hot = hot_blocks(function, context, &guesses)?;
    let live_in = liveness::live_in(function);
    let early = early_checks(function, &guesses, &hot);
    let blocks = vec![Block::default(); function.blocks.len()];
    let fast = Function {
        blocks,
        flonums: Vec::new(),
        ..*function
    };
    let mut speculator = Speculator {
        context,
        fast,
        landings: Vec::new(),
        landing: None,
        current: 0,
        general: Vec::new(),
    };
    let mut on_entry: Vec<Option<Option<usize>>> = vec![None; function.blocks.len()];
    // A table function's raw arguments do not survive its first poll.
    on_entry[0] = Some((!function.in_table).then(|| speculator.restart(function.blocks[0].exit())));
    for id in 0..function.blocks.len() {
        let is_head = function.blocks[id].loop_end.is_some();
        (speculator.current, speculator.landing) =
            (id, on_entry[id].flatten().filter(|_| !is_head));
        let block = &mut function.blocks[id];
        let mut live = LiveRegisters::new(block, &live_in);
        let last = block.instrs.len() - 1;
        for (index, instr) in std::mem::take(&mut block.instrs).into_iter().enumerate() {
            let mut checks = early.get(&(id, index)).cloned().unwrap_or_default();
            let mut live = || live.before(index);
            let guessed = (hot[id] && is_generic(&instr))
                .then(|| guesses.of_operation(&instr))
                .flatten();
            match (&instr.kind, guessed) {
                (&Kind::Op(Op::Generic(op)), Some([FIXNUM, FIXNUM])) => {
                    speculator.attempt(
                        Instr {
                            kind: Kind::Try(op),
                            ..instr.clone()
                        },
                        &mut live,
                    );
                    speculator.note_effects(&instr);
                    speculator.general.push(instr);
                    continue;
                }
                (_, Some(guessed)) => checks.extend(
                    instr
                        .args
                        .iter()
                        .zip(guessed)
                        .filter_map(|(arg, guess)| Some((arg.reg()?, guess))),
                ),
                _ => {}
            }
            for (reg, wanted) in checks {
                let test = Instr::new(
                    None,
                    Kind::Branch(Op::Is(wanted)),
                    vec![Operand::Reg(reg)],
                    instr.place,
                );
                speculator.attempt(test, &mut live);
            }
            if index < last {
                speculator.note_effects(&instr);
            }
            speculator.fast.blocks[speculator.current]
                .instrs
                .push(instr.clone());
            speculator.general.push(instr);
        }
        block.instrs = std::mem::take(&mut speculator.general);
        speculator.fast.blocks[speculator.current].successors = block.successors.clone();
        for &successor in &block.successors {
            let agrees = on_entry[successor].is_none_or(|other| other == speculator.landing);
            on_entry[successor] = Some(speculator.landing.filter(|_| agrees));
        }
    }
    speculator.fast.reorder();
    Some(speculator.fast)
}

/// Where to speculate: in loops, and everywhere in a function that is short or recursive.
fn hot_blocks(function: &Function, context: &Context, guesses: &Guesses) -> Option<Vec<bool>> {
    let mut loop_end = 0;
    let in_loop = |(id, block): (BlockId, &Block)| {
        loop_end = loop_end.max(block.loop_end.unwrap_or(0));
        id < loop_end
    };
    let mut hot: Vec<_> = function.blocks.iter().enumerate().map(in_loop).collect();
    let has_loop = hot.contains(&true);
    if context.is_recursive
        || (!has_loop
            && !function.is_standard
            && !function.runs_once
            && context.program_size <= MAX_SMALL_PROGRAM)
    {
        hot.fill(true);
    }
    let instrs = function
        .blocks
        .iter()
        .zip(&hot)
        .filter(|(_, hot)| **hot)
        .flat_map(|(block, _)| &block.instrs);
    let operations = instrs
        .filter(|instr| is_generic(instr) && guesses.of_operation(instr).is_some())
        .count();
    let enough = if has_loop || context.is_recursive {
        1
    } else {
        MIN_STRAIGHT_OPERATIONS
    };
    let limit = if function.is_standard {
        MAX_STANDARD_INSTRS
    } else {
        MAX_INSTRS.min(MAX_STANDARD_INSTRS + INSTRS_PER_OPERATION * operations)
    };
    (operations >= enough && function.instrs().count() <= limit).then_some(hot)
}

/// Checks to make before an instruction, given by block and index, so that loops need not repeat
/// them: of what a loop variable is set to, and on the way into a loop, of what it only reads.
fn early_checks(
    function: &Function,
    guesses: &Guesses,
    hot: &[bool],
) -> FxHashMap<(BlockId, usize), Vec<(Reg, Type)>> {
    // A register that the code tests for itself may well hold several types.
    let is_test = |instr: &&Instr| matches!(instr.kind, Kind::Op(op) | Kind::Branch(op) if matches!(op, Op::Is(_) | Op::Eq | Op::Eqv));
    let tested: FxHashSet<Reg> = function
        .instrs()
        .filter(is_test)
        .flat_map(Instr::uses)
        .collect();
    let predecessors = function.predecessors();
    let mut checks: FxHashMap<_, Vec<_>> = FxHashMap::default();
    let mut variables = FxHashMap::default();
    for head in
        (0..function.blocks.len()).filter(|&id| hot[id] && function.blocks[id].loop_end.is_some())
    {
        let assigned: FxHashSet<Reg> = function
            .loop_instrs(head)
            .filter_map(|instr| instr.dest)
            .collect();
        let mut invariants = Vec::new();
        for instr in function.loop_instrs(head) {
            let wanted = match instr.kind {
                Kind::Guard(Op::Is(wanted), _) => vec![wanted],
                _ if is_generic(instr) => guesses.of_operation(instr).map_or(Vec::new(), Vec::from),
                _ => continue,
            };
            for (reg, wanted) in instr
                .args
                .iter()
                .zip(wanted)
                .filter_map(|(arg, wanted)| Some((arg.reg()?, wanted)))
            {
                if tested.contains(&reg) {
                } else if !assigned.contains(&reg) {
                    invariants.push((reg, wanted));
                } else if is_generic(instr) {
                    variables.insert(reg, wanted);
                }
            }
        }
        invariants.sort_by_key(|&(reg, _)| reg);
        invariants.dedup_by_key(|&mut (reg, _)| reg);
        for &source in predecessors[head]
            .iter()
            .filter(|&&source| source < head && function.blocks[source].successors.len() == 1)
        {
            checks
                .entry((source, function.blocks[source].instrs.len() - 1))
                .or_default()
                .extend(&invariants);
        }
    }
    for (id, block) in function.blocks.iter().enumerate() {
        for (index, instr) in block
            .instrs
            .iter()
            .enumerate()
            .filter(|(_, instr)| instr.kind == Kind::Move)
        {
            if let (Some(source), Some(&wanted)) = (
                instr.args[0].reg(),
                instr.dest.and_then(|dest| variables.get(&dest)),
            ) && instr.types[0].overlaps(wanted)
            {
                checks
                    .entry((id, index))
                    .or_default()
                    .push((source, wanted));
            }
        }
    }
    checks
}

/// Which registers are live within one block, worked out only where asked.
struct LiveRegisters {
    at_end: BTreeSet<Reg>,
    effects: Vec<(Option<Reg>, Vec<Reg>)>,
}

impl LiveRegisters {
    fn new(block: &Block, live_in: &[Vec<Reg>]) -> LiveRegisters {
        let at_end = block
            .successors
            .iter()
            .flat_map(|&successor| &live_in[successor])
            .copied()
            .collect();
        LiveRegisters {
            at_end,
            effects: block
                .instrs
                .iter()
                .map(|instr| (instr.dest, instr.uses().collect()))
                .collect(),
        }
    }

    fn before(&mut self, index: usize) -> Vec<Reg> {
        let mut live = self.at_end.clone();
        for (dest, uses) in self.effects[index..].iter().rev() {
            dest.iter().for_each(|dest| _ = live.remove(dest));
            live.extend(uses);
        }
        live.into_iter().collect()
    }
}

impl Speculator<'_> {
    fn add_landing(&mut self, kind: Kind, registers: Vec<Reg>, beside: &Instr) -> usize {
        let exit = Instr::new(
            None,
            kind,
            registers.iter().map(|&reg| Operand::Reg(reg)).collect(),
            beside.place,
        );
        self.landings.push(Landing {
            exit: self.fast.blocks.len(),
            registers,
        });
        self.fast.blocks.push(Block {
            instrs: vec![exit],
            is_cold: true,
            ..Block::default()
        });
        self.landings.len() - 1
    }

    /// The landing at the very start, which is an ordinary call.
    fn restart(&mut self, beside: &Instr) -> usize {
        self.add_landing(
            Kind::TailCall(Target::Known(self.context.general)),
            (0..self.fast.params).collect(),
            beside,
        )
    }

    /// Ends the block with an instruction whose second way out is to the general version.
    fn attempt(&mut self, instr: Instr, live: &mut dyn FnMut() -> Vec<Reg>) {
        let landing = self.landing.unwrap_or_else(|| {
            let (registers, landing) = (live(), self.landings.len());
            self.general.push(instr.beside(Kind::Poll {
                checks: Checks {
                    landing: Some(landing),
                    ..Checks::default()
                },
                frame: None,
            }));
            self.add_landing(
                Kind::Leave {
                    general: self.context.general,
                    landing,
                    registers: registers.clone(),
                },
                registers,
                &instr,
            )
        });
        let next = self.fast.blocks.len();
        self.fast.blocks.push(Block::default());
        let block = &mut self.fast.blocks[self.current];
        block.instrs.push(instr);
        block.successors = vec![next, self.landings[landing].exit];
        (self.current, self.landing) = (next, Some(landing));
    }

    fn note_effects(&mut self, instr: &Instr) {
        let repeatable = is_generic(instr)
            || matches!(instr.kind, Kind::Guard(..) | Kind::Poll { .. })
            || (prune::is_removable(instr) && !instr.is_fallible());
        let overwrites = |landing: usize| {
            instr
                .dest
                .is_some_and(|dest| self.landings[landing].registers.contains(&dest))
        };
        self.landing = self
            .landing
            .filter(|&landing| repeatable && !overwrites(landing));
    }
}

/// Drops the landings that inference has left without a way to them, and keeps a recursion that
/// has once left the fast version out of it.
pub fn finish_general(
    general: &mut Function,
    own: FunctionId,
    fast: &Function,
    fast_id: FunctionId,
) {
    let landing = |instr: &Instr| match instr.kind {
        Kind::Leave { landing, .. } => Some(landing),
        _ => None,
    };
    let used: FxHashSet<usize> = fast.instrs().filter_map(landing).collect();
    for block in &mut general.blocks {
        block.instrs.retain_mut(|instr| match &mut instr.kind {
            Kind::Poll {
                checks:
                    Checks {
                        landing: Some(landing),
                        ..
                    },
                ..
            } => used.contains(landing),
            Kind::Call { target, .. } if *target == Target::Known(fast_id) => {
                *target = Target::Known(own);
                true
            }
            _ => true,
        });
    }
}
