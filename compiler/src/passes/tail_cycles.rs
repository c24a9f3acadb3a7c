//! Makes one loop of functions that go round by tail calls, as state machines and code in
//! continuation-passing style do. A tail call takes its frame down and builds another; a jump does not.
//!
//! Each function through which such a cycle is entered gets a copy of the others. Wasm's loops have one
//! way in, so where the cycle has more, the jumps back go through a hub that switches on a number.
//!
//! ```text
//! even: ... TailCall odd r1     =>    even: b1: loop ... r2 = Move r1 -> b2
//! odd:  ... TailCall even r1                b2:      ... r0 = Move r3 -> b1
//! ```

use cranelift_entity::{EntityRef, SecondaryMap};

use crate::flow::{
    Block, BlockId, Function, FunctionId, Instr, Kind, Label, Module, Operand, Role, Target,
};
use crate::graph;

const MAX_MEMBERS: usize = 64;
/// Sizes are those of `Function::size`.
const MAX_SIZE: usize = 1200;
/// How much the copies of one cycle may come to, beyond the first.
const MAX_COPIED: usize = 400;

/// The cycles that are worth a loop.
pub struct Cycles {
    members: Vec<Vec<FunctionId>>,
    cycle_of: SecondaryMap<FunctionId, Option<usize>>,
}

impl Cycles {
    pub fn of(module: &Module) -> Cycles {
        let callees = |function: &Function| {
            let callees = function.instrs().filter_map(Instr::tail_callee);
            callees.map(FunctionId::index).collect()
        };
        let edges: Vec<_> = module.functions.values().map(callees).collect();
        let mut cycles = Cycles {
            members: Vec::new(),
            cycle_of: SecondaryMap::new(),
        };
        for component in graph::components(&edges) {
            if !graph::is_cycle(&edges, &component) || component.len() > MAX_MEMBERS {
                continue;
            }
            let members: Vec<_> = component.into_iter().map(FunctionId::new).collect();
            // A recursion would pay for the whole loop's frame at each call.
            let recurs = |instr: &Instr| {
                let callee = instr.callee();
                matches!(instr.kind, Kind::Call { .. })
                    && callee.is_some_and(|id| members.contains(&id))
            };
            let mut instrs = members.iter().flat_map(|&id| module.functions[id].instrs());
            if size_of(module, &members) <= MAX_SIZE && (members.len() == 1 || !instrs.any(recurs))
            {
                for &member in &members {
                    cycles.cycle_of[member] = Some(cycles.members.len());
                }
                cycles.members.push(members);
            }
        }
        cycles
    }

    pub fn join(&self, a: FunctionId, b: FunctionId) -> bool {
        self.cycle_of[a].is_some() && self.cycle_of[a] == self.cycle_of[b]
    }
}

fn size_of(module: &Module, members: &[FunctionId]) -> usize {
    members.iter().map(|&id| module.functions[id].size()).sum()
}

pub fn merge(module: &mut Module) {
    let cycles = Cycles::of(module);
    let mut entered: SecondaryMap<FunctionId, u32> = SecondaryMap::new();
    // A table function is no reason for a copy: it soon gets to one.
    for (id, function) in module
        .functions
        .iter()
        .filter(|(_, function)| !function.in_table)
    {
        for callee in function.instrs().filter_map(Instr::callee) {
            entered[callee] += u32::from(!cycles.join(id, callee));
        }
    }
    for members in &cycles.members {
        // A dispatcher serves many calls that never go round, and has to stay light.
        let mut roots = members.clone();
        roots.retain(|&id| module.functions[id].role != Role::Dispatcher);
        roots.sort_by_key(|&id| std::cmp::Reverse(entered[id]));
        let wanted = roots.iter().filter(|&&id| entered[id] > 0).count();
        let affordable = 1 + MAX_COPIED / size_of(module, members);
        roots.truncate(wanted.clamp(1, affordable));
        let merged: Vec<_> = roots
            .iter()
            .map(|&root| Merger::merge(module, members, root))
            .collect();
        for (root, function) in roots.into_iter().zip(merged) {
            module.functions[root] = function;
        }
    }
    module.drop_unreached();
}

struct Merger<'a> {
    members: &'a [FunctionId],
    function: Function,
    /// Where a call of each member goes, and the number that it gives the hub if that is where.
    labels: Vec<(Label, Option<i64>)>,
}

impl Merger<'_> {
    fn merge(module: &Module, members: &[FunctionId], root: FunctionId) -> Function {
        let original = &module.functions[root];
        let mut merger = Merger {
            members,
            function: Function {
                params: Vec::new(),
                registers: Default::default(),
                blocks: [Block::default()].into_iter().collect(),
                is_standard: members.iter().all(|&id| module.functions[id].is_standard),
                ..*original
            },
            labels: Vec::new(),
        };
        for &member in members {
            let (block, params) = merger.function.append(&module.functions[member]);
            merger.labels.push((Label { block, params }, None));
        }
        let opening = original.instrs().find(|instr| instr.is_opening_poll());
        let opening = opening.unwrap_or(original.blocks[BlockId::ENTRY].exit());
        merger.open(root, original.params.len(), opening);

        let position = |id| members.iter().position(|&member| member == id);
        let callees = |&id: &FunctionId| {
            let callees = module.functions[id].instrs().filter_map(Instr::tail_callee);
            callees.filter_map(position).collect()
        };
        let edges: Vec<Vec<usize>> = members.iter().map(callees).collect();
        let start = position(root).expect("the root is a member");
        if !graph::is_reducible(&edges, start) {
            merger.add_hub(&graph::loop_heads(&edges, start), opening);
        }
        for block in merger.function.blocks.keys() {
            merger.jump_for_tail_call(block);
        }
        merger.function.tidy();
        merger.function
    }

    /// The first block takes the parameters, and calls the root like any other member.
    fn open(&mut self, root: FunctionId, count: usize, beside: &Instr) {
        self.function.params = (0..count).map(|_| self.function.new_register()).collect();
        let mut call = beside.beside(Kind::TailCall(Target::Known(root)));
        call.args = self
            .function
            .params
            .iter()
            .copied()
            .map(Operand::Reg)
            .collect();
        let poll = beside.beside(Kind::poll(Default::default()));
        self.function.blocks[BlockId::ENTRY].instrs = vec![poll, call];
    }

    /// The hub's first parameter is the number. The heads share the others.
    fn add_hub(&mut self, heads: &[usize], beside: &Instr) {
        let widths = heads.iter().map(|&head| self.labels[head].0.params.len());
        let width = widths.max().unwrap_or(0);
        let hub = Label {
            params: (0..=width).map(|_| self.function.new_register()).collect(),
            block: self.function.blocks.push(Block::default()),
        };
        let mut switch = beside.beside(Kind::Switch);
        switch.args.push(Operand::Reg(hub.params[0]));
        for (number, &head) in (0..).zip(heads) {
            let (label, _) = std::mem::replace(&mut self.labels[head], (hub.clone(), Some(number)));
            let mut arm = Block::jump(beside, label.block);
            let moves = label.params.iter().zip(&hub.params[1..]);
            arm.instrs.splice(
                ..0,
                moves.map(|(&param, &shared)| beside.moving(param, Operand::Reg(shared))),
            );
            let arm = self.function.blocks.push(arm);
            self.function.blocks[hub.block].successors.push(arm);
            switch.args.push(Operand::fixnum(number));
        }
        // The last head is the default.
        switch.args.pop();
        self.function.blocks[hub.block].instrs.push(switch);
    }

    fn jump_for_tail_call(&mut self, id: BlockId) {
        let call = self.function.blocks[id].exit().clone();
        let is_callee = |&member: &FunctionId| call.tail_callee() == Some(member);
        let Some(member) = self.members.iter().position(is_callee) else {
            return;
        };
        let (label, number) = self.labels[member].clone();
        let mut values = Vec::from_iter(number.map(Operand::fixnum));
        values.extend(&call.args);
        values.resize(label.params.len(), Operand::fixnum(0));
        let mut instrs = label.entering(&mut self.function, values, call.place);
        instrs.push(call.beside(Kind::Jump));
        let block = &mut self.function.blocks[id];
        block.instrs.pop();
        block.instrs.extend(instrs);
        block.successors = vec![label.block];
    }
}
