//! Saves registers in the shadow frame around calls, and loads them again when next needed.
//!
//! At each point a live register is in its Wasm local, in its frame slot, or in both. A value is
//! saved once, however many calls it outlives. Afterwards every safe point ends its block, so that
//! the place to resume is the start of the next one.
//!
//! ```text
//! r1 = Call f r0            Save r0
//! r2 = Cons r0 r1     =>    r1 = Call f r0 -> b1
//!                       b1: Restore r0
//!                           r2 = Cons r0 r1
//! ```

use std::collections::BTreeSet;

use cranelift_entity::{EntitySet, SecondaryMap, iter_entity_range};

use crate::flow::liveness::{self, LiveIn, LiveSet};
use crate::flow::{Block, BlockId, Frame, Function, FunctionId, Instr, Kind, Module, Operand, Reg};

/// Where a register's value is: a set of the two flags below.
type Homes = u8;
const LOADED: Homes = 1;
const SAVED: Homes = 2;

pub fn assign(module: &mut Module) {
    let mut leaves = EntitySet::new();
    leaves.extend(
        module
            .functions
            .keys()
            .filter(|&id| module.functions[id].is_leaf),
    );
    for function in module
        .functions
        .values_mut()
        .filter(|function| !function.is_leaf)
    {
        let live_in = liveness::live_in(function);
        record_live_registers(function, &live_in, &leaves);
        add_saves_and_restores(function, &live_in);
        split_at_safe_points(function);
    }
}

fn record_live_registers(
    function: &mut Function,
    live_in: &LiveIn,
    leaves: &EntitySet<FunctionId>,
) {
    let needs_frame = |instr: &Instr| match instr.kind {
        Kind::Call { target, .. } => target
            .function()
            .is_none_or(|callee| !leaves.contains(callee)),
        Kind::Poll { .. } => true,
        _ => false,
    };
    for block in function.blocks.values_mut() {
        if !block.instrs.iter().any(needs_frame) {
            continue;
        }
        let mut live = LiveSet::at_end(block, live_in);
        for instr in block.instrs.iter_mut().rev() {
            if needs_frame(instr)
                && let Kind::Call { frame, .. } | Kind::Poll { frame, .. } = &mut instr.kind
            {
                let live = live.iter().filter(|&reg| Some(reg) != instr.dest).collect();
                *frame = Some(Box::new(Frame {
                    live,
                    ..Frame::default()
                }));
            }
            live.step_back(instr);
        }
    }
}

fn add_saves_and_restores(function: &mut Function, live_in: &LiveIn) {
    let predecessors = function.predecessors();
    let mut walk = Walk {
        live_in,
        homes: SecondaryMap::new(),
        on_entry: SecondaryMap::new(),
        on_edges: SecondaryMap::new(),
    };
    for id in function.blocks.keys() {
        walk.enter(function, id, &predecessors[id]);
        walk.block(id, &mut function.blocks[id]);
    }
    for id in function.blocks.keys() {
        walk.bridge_edges(function, id);
    }
}

/// Goes through the blocks in order. Lists of homes follow the order of a block's live registers.
struct Walk<'a> {
    live_in: &'a LiveIn,
    homes: SecondaryMap<Reg, Homes>,
    /// Where each block expects its registers.
    on_entry: SecondaryMap<BlockId, Vec<Homes>>,
    /// Where each block leaves them, for each of its successors.
    on_edges: SecondaryMap<BlockId, Vec<Vec<Homes>>>,
}

impl Walk<'_> {
    /// A block expects each register where all the edges so far have it.
    fn enter(&mut self, function: &Function, id: BlockId, predecessors: &[BlockId]) {
        let initial = if id == BlockId::ENTRY {
            LOADED
        } else {
            LOADED | SAVED
        };
        let mut entry = vec![initial; self.live_in[id].len()];
        for &source in predecessors.iter().filter(|&&source| source < id) {
            let edge = function.blocks[source]
                .successors
                .iter()
                .position(|&successor| successor == id);
            for (joined, homes) in entry
                .iter_mut()
                .zip(&self.on_edges[source][edge.unwrap_or(0)])
            {
                *joined &= homes;
            }
        }
        let body = Loop::at(function, id);
        for (homes, &reg) in entry.iter_mut().zip(&self.live_in[id]) {
            if *homes == 0 {
                *homes = LOADED;
            }
            if let Some(body) = &body {
                *homes = body.homes(reg, *homes);
            }
            self.homes[reg] = *homes;
        }
        self.on_entry[id] = entry;
    }

    fn block(&mut self, id: BlockId, block: &mut Block) {
        let back_edge = match block.successors[..] {
            [head] if head <= id => Some(head),
            _ => None,
        };
        let count = block.instrs.len();
        let mut instrs = Vec::with_capacity(count);
        for (index, instr) in block.instrs.drain(..).enumerate() {
            // A poll on a back edge resumes at the loop's head, so it must match the head already.
            if let Some(head) = back_edge
                && matches!(instr.kind, Kind::Poll { .. })
                && index + 2 == count
            {
                for (&reg, &wanted) in self.live_in[head].iter().zip(&self.on_entry[head]) {
                    instrs.extend(transfer(reg, self.homes[reg], wanted, &instr));
                    self.homes[reg] = wanted;
                }
            }
            self.instruction(instr, &mut instrs);
        }
        block.instrs = instrs;
        let homes = |&successor: &BlockId| {
            self.live_in[successor]
                .iter()
                .map(|&reg| self.homes[reg])
                .collect()
        };
        self.on_edges[id] = block.successors.iter().map(homes).collect();
    }

    fn instruction(&mut self, mut instr: Instr, out: &mut Vec<Instr>) {
        let homes = &mut self.homes;
        for reg in instr.uses() {
            out.extend(transfer(reg, homes[reg], LOADED, &instr));
            homes[reg] |= LOADED;
        }
        if let Kind::Call {
            frame: Some(frame), ..
        } = &instr.kind
        {
            for &reg in &frame.live {
                out.extend(transfer(reg, homes[reg], SAVED, &instr));
                homes[reg] = SAVED;
            }
        } else if let Kind::Poll {
            frame: Some(frame), ..
        } = &mut instr.kind
        {
            let live = frame.live.iter().copied();
            frame.unsaved = live
                .clone()
                .filter(|&reg| homes[reg] & SAVED == 0)
                .collect();
            frame.loaded = live.filter(|&reg| homes[reg] & LOADED != 0).collect();
        }
        if let Some(dest) = instr.dest {
            homes[dest] = LOADED;
        }
        out.push(instr);
    }

    /// Adds a block of saves and restores on each edge whose two ends disagree.
    fn bridge_edges(&self, function: &mut Function, id: BlockId) {
        for (edge, actual) in self.on_edges[id].iter().enumerate() {
            let target = function.blocks[id].successors[edge];
            let exit = function.blocks[id].exit();
            let mut fixes = Vec::new();
            for (index, &reg) in self.live_in[target].iter().enumerate() {
                fixes.extend(transfer(
                    reg,
                    actual[index],
                    self.on_entry[target][index],
                    exit,
                ));
            }
            if !fixes.is_empty() {
                let mut bridge = Block::jump(exit, target);
                bridge.instrs.splice(..0, fixes);
                bridge.is_cold = function.blocks[target].is_cold;
                function.blocks[id].successors[edge] = function.blocks.push(bridge);
            }
        }
    }
}

/// The instruction, if one is needed, that puts the register in the wanted homes.
fn transfer(reg: Reg, actual: Homes, wanted: Homes, beside: &Instr) -> Option<Instr> {
    let kind = match wanted & !actual {
        0 => return None,
        SAVED => Kind::Save,
        _ => Kind::Restore,
    };
    Some(Instr::new(
        None,
        kind,
        vec![Operand::Reg(reg)],
        beside.place,
    ))
}

fn is_saving_call(instr: &Instr) -> bool {
    matches!(instr.kind, Kind::Call { frame: Some(_), .. })
}

struct Loop {
    used: BTreeSet<Reg>,
    assigned: BTreeSet<Reg>,
    has_call: bool,
    always_calls: bool,
}

impl Loop {
    fn at(function: &Function, head: BlockId) -> Option<Loop> {
        function.blocks[head].loop_end?;
        Some(Loop {
            used: function.loop_instrs(head).flat_map(Instr::uses).collect(),
            assigned: function
                .loop_instrs(head)
                .filter_map(|instr| instr.dest)
                .collect(),
            has_call: function.loop_instrs(head).any(is_saving_call),
            always_calls: !can_turn_without_call(function, head),
        })
    }

    /// Where to keep a register at the head, so that the loop itself moves it least.
    fn homes(&self, reg: Reg, before: Homes) -> Homes {
        let loaded = if self.used.contains(&reg) && !self.always_calls {
            LOADED
        } else {
            0
        };
        match (self.assigned.contains(&reg), self.has_call) {
            (true, _) => LOADED,
            (false, true) => SAVED | loaded,
            (false, false) => before | loaded,
        }
    }
}

fn can_turn_without_call(function: &Function, head: BlockId) -> bool {
    let mut reached = BTreeSet::from([head]);
    for id in iter_entity_range(function.loop_blocks(head)) {
        let block = &function.blocks[id];
        if reached.contains(&id) && !block.instrs.iter().any(is_saving_call) {
            if block.successors.contains(&head) {
                return true;
            }
            reached.extend(&block.successors);
        }
    }
    false
}

fn split_at_safe_points(function: &mut Function) {
    let is_safe_point = |instr: &Instr| instr.frame().is_some();
    for id in function.blocks.keys() {
        let mut end = function.blocks[id].instrs.len() - 1;
        while let Some(index) = function.blocks[id].instrs[..end]
            .iter()
            .rposition(is_safe_point)
        {
            let next = function.blocks.next_key();
            let block = &mut function.blocks[id];
            let instrs = block.instrs.split_off(index + 1);
            if !matches!(&instrs[..], [only] if only.kind == Kind::Jump) {
                let successors = std::mem::replace(&mut block.successors, vec![next]);
                function.blocks.push(Block {
                    instrs,
                    successors,
                    ..Block::default()
                });
            }
            end = index;
        }
    }
    function.reorder();
}
