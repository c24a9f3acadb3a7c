//! Inlines dispatchers, and the small procedures that only they reveal to be callees.
//!
//! ```text
//! r2 = Call dispatch r0 r1    =>        Dispatch first on r1 -> b1 -> b2
//!                                   b1: r2 = Field(0) r0 -> b3
//!                                   b2: r2 = Call walk r0 r1 -> b3
//! ```

use cranelift_entity::{EntitySet, SecondaryMap, iter_entity_range};

use super::tail_cycles::Cycles;
use crate::flow::{
    Block, BlockId, Function, FunctionId, Instr, Kind, Module, Operand, Role, Target,
};
use crate::ir::{Const, Place, Tables};
use crate::primitives::Op;
use crate::types;

/// Sizes are those of `Function::size`. A copy this small is no larger than the call.
const CALL_SIZE: usize = 4;
const MAX_SMALL: usize = 14;
/// The largest dispatcher that goes into a loop or a recursion.
const MAX_DISPATCHER: usize = 48;
/// The largest procedure that moves to its only call.
const MAX_MOVED: usize = 150;
/// A caller this large takes only what is no larger than a call.
const MAX_CALLER: usize = 1200;
/// Copies may add this much, and one part in so many of the program.
const ALLOWANCE: usize = 1200;
const SHARE: usize = 16;

struct Inliner<'a> {
    tables: &'a mut Tables,
    module: &'a mut Module,
    cycles: Cycles,
    callers: SecondaryMap<FunctionId, u32>,
    summaries: SecondaryMap<FunctionId, Option<Summary>>,
    budget: usize,
}

/// The function that is being inlined into, which is out of the module meanwhile.
struct Caller {
    id: FunctionId,
    function: Function,
    size: usize,
    /// The blocks that are in a loop or a recursion.
    hot: EntitySet<BlockId>,
}

pub fn inline(tables: &mut Tables, module: &mut Module) {
    let mut callers = SecondaryMap::new();
    for callee in module.instrs().filter_map(known_callee) {
        callers[callee] += 1;
    }
    let mut order = module.call_graph().callees_first();
    order.sort_by_key(|&(id, _)| module.functions[id].role != Role::Dispatcher);
    let size: usize = module.functions.values().map(Function::size).sum();
    let mut inliner = Inliner {
        tables,
        cycles: Cycles::of(module),
        module,
        callers,
        summaries: SecondaryMap::new(),
        budget: ALLOWANCE + size / SHARE,
    };
    order.iter().for_each(|&(id, _)| inliner.summarize(id));
    for (id, is_recursive) in order {
        inliner.function(id, is_recursive);
        lighten_dispatcher(inliner.module, id);
        inliner.summarize(id);
    }
}

/// One arm that calls and returns gives every way through a dispatcher a frame to build. So in one
/// that is too large to inline, such an arm goes to the procedure's table function instead.
fn lighten_dispatcher(module: &mut Module, id: FunctionId) {
    let function = &module.functions[id];
    if function.role != Role::Dispatcher || function.size() <= MAX_DISPATCHER {
        return;
    }
    let start = &function.blocks[BlockId::ENTRY];
    let Kind::Dispatch(entries) = &start.exit().kind else {
        return;
    };
    let mut calling = EntitySet::new();
    for (id, block) in function.blocks.iter().rev() {
        let calls = block
            .instrs
            .iter()
            .any(|instr| matches!(instr.kind, Kind::Call { .. }));
        if calls || block.successors.iter().any(|&next| calling.contains(next)) {
            calling.insert(id);
        }
    }
    let mut arms: Vec<_> = start
        .successors
        .iter()
        .copied()
        .zip(entries.to_vec())
        .collect();
    arms.retain(|&(arm, entry)| calling.contains(arm) && !module.functions[entry].is_empty());
    let mut args: Vec<_> = function.params.iter().copied().map(Operand::Reg).collect();
    args.rotate_right(1);
    let place = start.exit().place;
    let function = &mut module.functions[id];
    for (arm, entry) in arms {
        let call = Kind::TailCall(Target::Entry(entry));
        function.blocks[arm] = Block {
            instrs: vec![Instr::new(None, call, args.clone(), place)],
            ..Block::default()
        };
    }
    function.tidy();
}

fn known_callee(instr: &Instr) -> Option<FunctionId> {
    match instr.target()? {
        Target::Known(callee) => Some(callee),
        _ => None,
    }
}

/// What matters of a function for inlining it.
#[derive(Clone, Copy)]
struct Summary {
    role: Role,
    size: usize,
    is_straight: bool,
    seals: bool,
    /// It has no loop, and a copy of it leads to no further copies.
    is_final: bool,
    is_light: bool,
}

impl Summary {
    fn of(module: &Module, function: &Function) -> Summary {
        let mut callees = function.instrs().filter_map(known_callee);
        let calls_plainly = callees.all(|id| module.functions[id].role == Role::Plain);
        Summary {
            role: function.role,
            size: function.size(),
            is_straight: function.blocks.len() == 1,
            seals: function.seals(),
            is_final: calls_plainly && !function.has_loop() && !function.seals(),
            is_light: is_light(function),
        }
    }
}

/// Whether it needs no register to survive a call, which would cost every way through a dispatcher.
fn is_light(function: &Function) -> bool {
    let is_heavy = |instr: &Instr| {
        let stores = matches!(instr.kind, Kind::Op(Op::SetField(_) | Op::Set(_)));
        let calls =
            instr.is_fallible() || matches!(instr.kind, Kind::Runtime(_) | Kind::Call { .. });
        stores || calls || instr.allocated_bytes() > 0
    };
    !function.instrs().any(is_heavy)
}

impl Inliner<'_> {
    fn function(&mut self, id: FunctionId, is_recursive: bool) {
        let function = std::mem::take(&mut self.module.functions[id]);
        let mut hot = function.blocks_in_loops();
        hot.extend(function.blocks.keys().filter(|_| is_recursive));

        let mut caller = Caller {
            id,
            size: function.size(),
            function,
            hot,
        };
        let original_blocks = caller.function.blocks.len();
        // The blocks that inlining adds get their turn too.
        let mut block = BlockId::ENTRY;
        while caller.function.blocks.is_valid(block) {
            while let Some(index) = self.last_chosen(&mut caller, block) {
                self.splice(&mut caller, block, index);
            }
            block = block.next();
        }
        if caller.function.blocks.len() > original_blocks {
            caller.function.tidy();
        }
        self.module.functions[id] = caller.function;
    }

    /// The position of the block's last call that is to be inlined, which has been paid for.
    fn last_chosen(&mut self, caller: &mut Caller, block: BlockId) -> Option<usize> {
        let mut instrs = caller.function.blocks[block]
            .instrs
            .iter()
            .enumerate()
            .rev();
        let (index, size) =
            instrs.find_map(|(index, instr)| Some((index, self.choose(caller, block, instr)?)))?;
        caller.size += size;
        Some(index)
    }

    /// The callee's size, if it is to be inlined.
    fn choose(&mut self, caller: &Caller, block: BlockId, call: &Instr) -> Option<usize> {
        let id = known_callee(call).filter(|&id| id != caller.id)?;
        let callee = self.summaries[id]?;
        let is_tail = call.tail_callee().is_some();
        // Sealing the stack leaves out the frame of the function that does it.
        if callee.seals && !is_tail {
            return None;
        }
        let size = callee.size;
        let is_small = callee.is_final && size <= MAX_SMALL;
        let is_hot = caller.hot.contains(block);
        let cost = match (callee.role, caller.function.role) {
            (Role::Dispatcher, _) if callee.is_straight => 0,
            (Role::Dispatcher, _) if is_tail && self.cycles.join(caller.id, id) => return None,
            (Role::Dispatcher, _) if size <= CALL_SIZE => 0,
            (Role::Dispatcher, _) if is_hot && size <= MAX_DISPATCHER => size,
            (Role::Dispatcher, _) => return None,
            (_, Role::Dispatcher) if is_small && callee.is_light => 0,
            (_, Role::Dispatcher) => return None,
            _ if is_small && size <= CALL_SIZE => 0,
            _ if is_small && (is_hot || caller.function.in_table) => size,
            _ if self.callers[id] == 1 && size <= MAX_MOVED && caller.size <= MAX_CALLER => 0,
            _ => return None,
        };
        if cost > 0 && caller.size > MAX_CALLER {
            return None;
        }
        self.budget = self.budget.checked_sub(cost)?;
        Some(size)
    }

    fn summarize(&mut self, id: FunctionId) {
        let function = &self.module.functions[id];
        let is_candidate = matches!(function.role, Role::Dispatcher | Role::Dispatched);
        self.summaries[id] = is_candidate.then(|| Summary::of(self.module, function));
    }

    fn splice(&mut self, caller: &mut Caller, block: BlockId, index: usize) {
        let function = &mut caller.function;
        let first_new = function.blocks.next_key();
        let after = function.blocks[block].instrs.split_off(index + 1);
        let successors = std::mem::take(&mut function.blocks[block].successors);
        let call = function.blocks[block]
            .instrs
            .pop()
            .expect("the call is there");
        let id = known_callee(&call).expect("only a known call is inlined");
        let (entry, params) = function.append(&self.module.functions[id]);
        self.count_copy(id);

        let copied = entry..function.blocks.next_key();
        let is_tail = after.is_empty();
        let next = (!is_tail).then(|| {
            function.blocks.push(Block {
                instrs: after,
                successors,
                ..Block::default()
            })
        });
        for copy in iter_entity_range(copied) {
            for instr in &mut function.blocks[copy].instrs {
                instr.place = self.relocated(instr.place, call.place, is_tail);
            }
            if let Some(next) = next {
                return_to(function, copy, &call, next);
            }
        }
        let start = &mut function.blocks[block];
        let moves = params.into_iter().zip(&call.args);
        start
            .instrs
            .extend(moves.map(|(param, &arg)| call.moving(param, arg)));
        start.instrs.push(call.beside(Kind::Jump));
        start.successors = vec![entry];
        if caller.hot.contains(block) {
            caller
                .hot
                .extend(iter_entity_range(first_new..function.blocks.next_key()));
        }
    }

    /// One call of the function is gone, and its own calls are in one more place unless that was the last.
    fn count_copy(&mut self, id: FunctionId) {
        self.callers[id] -= 1;
        if self.callers[id] == 0 {
            return self.module.functions[id].empty();
        }
        for callee in self.module.functions[id].instrs().filter_map(known_callee) {
            self.callers[callee] += 1;
        }
    }

    /// A dispatcher's own code has no place. A tail call is no line of a backtrace, but library code
    /// has to keep its entry.
    fn relocated(&mut self, place: Place, call: Place, is_tail: bool) -> Place {
        let info = self.tables.place(place);
        if info.span.is_none() && info.procedure.is_none() && info.caller.is_none() {
            call
        } else if is_tail
            && (self.tables.source_of(place).is_some()
                || !self.tables.place(call).is_library_entry())
        {
            place
        } else {
            self.tables.inlined_place(place, call, true)
        }
    }
}

/// Has a block that left its function go on after the call instead.
fn return_to(function: &mut Function, id: BlockId, call: &Instr, next: BlockId) {
    if branch_at_once(function, id, call, next) {
        return;
    }
    let block = &mut function.blocks[id];
    let exit = block.exit().clone();
    let replacement = match exit.kind {
        Kind::Return => call.dest.map(|dest| exit.moving(dest, exit.args[0])),
        Kind::TailCall(target) => Some(Instr {
            dest: call.dest,
            kind: Kind::Call {
                target,
                frame: None,
            },
            ..exit
        }),
        _ => return,
    };
    block.instrs.pop();
    // The call has a site now.
    block
        .instrs
        .pop_if(|instr| instr.kind == Kind::NoteLibraryCall);
    block.instrs.extend(replacement);
    block.instrs.push(call.beside(Kind::Jump));
    block.successors = vec![next];
}

/// Where the block returns a test's result and the caller only branches on that, branches on the test.
fn branch_at_once(function: &mut Function, id: BlockId, call: &Instr, next: BlockId) -> bool {
    let (Some(dest), [branch]) = (call.dest, &function.blocks[next].instrs[..]) else {
        return false;
    };
    let [.., test, exit] = &function.blocks[id].instrs[..] else {
        return false;
    };
    let Kind::Op(op) = test.kind else {
        return false;
    };
    let is_returned = exit.kind == Kind::Return && exit.args[0].reg() == test.dest;
    let is_tested =
        branch.kind == Kind::Branch(Op::Is(types::FALSE)) && branch.args[0].reg() == Some(dest);
    if !(op.is_test() && is_returned && is_tested) {
        return false;
    }
    let mut successors = Vec::new();
    for truth in [true, false] {
        let mut way = Block::jump(call, function.blocks[next].successors[usize::from(truth)]);
        way.instrs
            .insert(0, call.moving(dest, Operand::Const(Const::Boolean(truth))));
        successors.push(function.blocks.push(way));
    }
    let block = &mut function.blocks[id];
    block.instrs.pop();
    block.exit_mut().kind = Kind::Branch(op);
    block.exit_mut().dest = None;
    block.successors = successors;
    true
}
