//! Decides whether a function gets a fast version, and where that checks its guesses.

use cranelift_entity::EntitySet;
use rustc_hash::{FxHashMap, FxHashSet};

use super::guesses::Guesses;
use super::wide::Choice;
use crate::flow::{BlockId, Function, Instr, Kind, Reg, Role};
use crate::ir::Tables;
use crate::primitives::Op;
use crate::types::Type;

/// The two versions cost compile time, which a huge function would not repay.
const MAX_INSTRS: usize = 4000;
/// The limit for the library's functions, and for others before their arithmetic is counted.
const MAX_STANDARD_INSTRS: usize = 200;
const INSTRS_PER_OPERATION: usize = 20;
/// Without a loop or recursion, one operation is not worth a second version.
const MIN_STRAIGHT_OPERATIONS: usize = 3;
/// Nor is any number of them in a program so large that compiling it takes seconds.
const MAX_SMALL_PROGRAM: usize = 30_000;
/// In such a program, a function with fewer operations for each call spends its time in the calls.
const MIN_OPERATIONS_PER_CALL: usize = 2;

#[derive(Clone, Copy)]
pub struct Context {
    pub is_recursive: bool,
    pub program_has_flonums: bool,
    pub program_has_wide_integers: bool,
    /// How many instructions the whole program has.
    pub program_size: usize,
}

/// That a register holds a value of this type.
pub type Check = (Reg, Type);

pub struct Plan<'a> {
    pub wide: Choice<'a>,
    /// Words pay even outside the hot blocks, unless the code runs once.
    words_everywhere: bool,
    guesses: Guesses,
    /// The blocks whose arithmetic is guessed at.
    hot: EntitySet<BlockId>,
    /// Checks to make before the instruction with this block and index, so that a loop need not
    /// repeat them.
    early: FxHashMap<(BlockId, usize), Vec<Check>>,
}

impl<'a> Plan<'a> {
    /// `None` if a fast version is not worth having.
    pub fn of(tables: &'a Tables, function: &Function, context: Context) -> Option<Plan<'a>> {
        let expects_wide = context.program_has_wide_integers && !function.is_standard;
        let mut plan = Plan {
            wide: Choice::of(tables, function, expects_wide),
            words_everywhere: is_own_procedure(function),
            guesses: Guesses::of(tables, function, context.program_has_flonums),
            hot: hot_blocks(function, context),
            early: FxHashMap::default(),
        };
        if !plan.pays(function, context) {
            return None;
        }
        let variables = plan.check_before_loops(function);
        plan.check_assignments(function, &variables);
        Some(plan)
    }

    /// The types to assume for the operands of an instruction in this block.
    pub fn guess(&self, block: BlockId, instr: &Instr) -> Option<[Type; 2]> {
        if !self.hot.contains(block) || !instr.is_generic() {
            return None;
        }
        let is_wide = self.wide.reads_wide(instr) || self.wide.wants_words(instr);
        self.guesses.of_operation(instr).filter(|_| !is_wide)
    }

    pub fn wants_words(&self, block: BlockId, instr: &Instr) -> bool {
        (self.words_everywhere || self.hot.contains(block)) && self.wide.wants_words(instr)
    }

    pub fn early_checks(&self, block: BlockId, index: usize) -> &[Check] {
        self.early.get(&(block, index)).map_or(&[], Vec::as_slice)
    }

    fn pays(&self, function: &Function, context: Context) -> bool {
        let mut operations = 0;
        for (id, block) in &function.blocks {
            operations += block
                .instrs
                .iter()
                .filter_map(|instr| self.guess(id, instr))
                .count();
            // Each of these saves a call of the runtime and an object.
            let on_words = block
                .instrs
                .iter()
                .filter(|instr| self.wants_words(id, instr));
            operations += MIN_STRAIGHT_OPERATIONS * on_words.count();
        }
        let repeats = function.has_loop() || context.is_recursive;
        let mut enough = if repeats { 1 } else { MIN_STRAIGHT_OPERATIONS };
        if context.program_size > MAX_SMALL_PROGRAM {
            enough = enough.max(MIN_OPERATIONS_PER_CALL * self.hot_calls(function));
        }
        let limit = if function.is_standard {
            MAX_STANDARD_INSTRS
        } else {
            MAX_INSTRS.min(MAX_STANDARD_INSTRS + INSTRS_PER_OPERATION * operations)
        };
        operations >= enough && function.instrs().count() <= limit
    }

    fn hot_calls(&self, function: &Function) -> usize {
        let hot = function
            .blocks
            .iter()
            .filter(|&(id, _)| self.hot.contains(id));
        let instrs = hot.flat_map(|(_, block)| &block.instrs);
        instrs
            .filter(|instr| matches!(instr.kind, Kind::Call { .. }))
            .count()
    }

    /// Checks on the way into each loop what it only reads. Gives the guesses for what loops assign.
    fn check_before_loops(&mut self, function: &Function) -> FxHashMap<Reg, Type> {
        // A register that the code tests for itself may well hold several types.
        let tests = function.instrs().filter(|instr| is_type_test(instr));
        let tested: FxHashSet<Reg> = tests.flat_map(Instr::uses).collect();
        let predecessors = function.predecessors();
        let mut variables = FxHashMap::default();
        for head in function
            .blocks
            .keys()
            .filter(|&id| function.blocks[id].loop_end.is_some())
        {
            let assigned: FxHashSet<Reg> = function
                .loop_instrs(head)
                .filter_map(|instr| instr.dest)
                .collect();
            let mut invariants = Vec::new();
            for instr in function.loop_instrs(head) {
                let mut checks = self.expected_by(head, instr);
                checks.retain(|(reg, _)| !tested.contains(reg) && !self.wide.is_wide(*reg));
                for (reg, wanted) in checks {
                    if !assigned.contains(&reg) {
                        invariants.push((reg, wanted));
                    } else if instr.is_generic() {
                        variables.insert(reg, wanted);
                    }
                }
            }
            invariants.sort_by_key(|&(reg, _)| reg);
            invariants.dedup_by_key(|&mut (reg, _)| reg);
            for &source in predecessors[head].iter().filter(|&&source| source < head) {
                let block = &function.blocks[source];
                if block.successors.len() == 1 {
                    let exit = (source, block.instrs.len() - 1);
                    self.early.entry(exit).or_default().extend(&invariants);
                }
            }
        }
        variables
    }

    fn expected_by(&self, block: BlockId, instr: &Instr) -> Vec<Check> {
        match instr.kind {
            Kind::Guard(Op::Is(wanted), _) => checks_of(instr, &[wanted]),
            _ => self
                .guess(block, instr)
                .map_or(Vec::new(), |types| checks_of(instr, &types)),
        }
    }

    /// Checks what each loop variable is set to, so that its type is known at the loop's head.
    fn check_assignments(&mut self, function: &Function, variables: &FxHashMap<Reg, Type>) {
        for (id, block) in &function.blocks {
            for (index, instr) in block.instrs.iter().enumerate() {
                if instr.kind == Kind::Move
                    && let Some(source) = instr.args[0].reg()
                    && let Some(&wanted) = instr.dest.and_then(|dest| variables.get(&dest))
                    && instr.types[0].overlaps(wanted)
                {
                    self.early
                        .entry((id, index))
                        .or_default()
                        .push((source, wanted));
                }
            }
        }
    }
}

/// The checks that the instruction's first operands have these types.
pub fn checks_of(instr: &Instr, types: &[Type]) -> Vec<Check> {
    let pairs = instr.args.iter().zip(types);
    pairs
        .filter_map(|(arg, &wanted)| Some((arg.reg()?, wanted)))
        .collect()
}

fn is_type_test(instr: &Instr) -> bool {
    match instr.kind {
        Kind::Op(op) | Kind::Branch(op) => matches!(op, Op::Is(_) | Op::Eq | Op::Eqv),
        _ => false,
    }
}

fn is_own_procedure(function: &Function) -> bool {
    !function.is_standard && function.role != Role::RunsOnce
}

/// The loops, or all of a function that is recursive or is a straight procedure of a small program.
fn hot_blocks(function: &Function, context: Context) -> EntitySet<BlockId> {
    let is_cheap = is_own_procedure(function)
        && !function.has_loop()
        && context.program_size <= MAX_SMALL_PROGRAM;
    let mut hot = function.blocks_in_loops();
    hot.extend(
        function
            .blocks
            .keys()
            .filter(|_| context.is_recursive || is_cheap),
    );

    hot
}
