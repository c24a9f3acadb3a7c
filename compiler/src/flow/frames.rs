//! Saves registers in the shadow frame around calls, and loads them again when next needed.
//!
//! At each point a live register is in its Wasm local, in its frame slot, or in both. A value is
//! saved once, however many calls it outlives. Afterwards every safe point ends its block, so that
//! the place to resume is the start of the next one.

use std::collections::BTreeSet;

use super::{Block, BlockId, Frame, Function, Instr, Kind, Operand, Reg, liveness};

const LOADED: u8 = 1;
const SAVED: u8 = 2;

pub fn assign(function: &mut Function, is_leaf: &[bool]) {
    if function.is_leaf {
        return;
    }
    let live_in = liveness::live_in(function);
    record_live_registers(function, &live_in, is_leaf);
    let predecessors = function.predecessors();
    let count = function.blocks.len();
    // Where the registers are at the end of each edge, in the order of its target's live ones.
    let mut on_edges: Vec<Vec<Vec<u8>>> = vec![Vec::new(); count];
    let mut on_entry: Vec<Vec<u8>> = vec![Vec::new(); count];
    let loops: Vec<_> = (0..count).map(|id| Loop::at(function, id)).collect();
    let mut state = vec![0; function.registers as usize];
    for id in 0..count {
        let mut entry = vec![if id == 0 { LOADED } else { LOADED | SAVED }; live_in[id].len()];
        for &source in predecessors[id].iter().filter(|&&source| source < id) {
            let edge = function.blocks[source]
                .successors
                .iter()
                .position(|&successor| successor == id);
            entry
                .iter_mut()
                .zip(&on_edges[source][edge.unwrap_or(0)])
                .for_each(|(joined, homes)| *joined &= homes);
        }
        for (homes, &reg) in entry.iter_mut().zip(&live_in[id]) {
            *homes = if *homes == 0 { LOADED } else { *homes };
            *homes = loops[id]
                .as_ref()
                .map_or(*homes, |body| body.homes(reg, *homes));
            state[reg as usize] = *homes;
        }
        on_entry[id] = entry;
        let block = &mut function.blocks[id];
        let back_edge = block
            .successors
            .first()
            .copied()
            .filter(|&head| head <= id && block.successors.len() == 1);
        let mut instrs = Vec::with_capacity(block.instrs.len());
        let mut remaining = block.instrs.len();
        for instr in block.instrs.drain(..) {
            remaining -= 1;
            // A poll on a back edge resumes at the loop's head, so it must match the head already.
            if let (Some(head), Kind::Poll { .. }, 1) = (back_edge, &instr.kind, remaining) {
                for (&reg, &wanted) in live_in[head].iter().zip(&on_entry[head]) {
                    instrs.extend(transfer(reg, state[reg as usize], wanted, &instr));
                    state[reg as usize] = wanted;
                }
            }
            instruction(instr, &mut state, &mut instrs);
        }
        block.instrs = instrs;
        let homes = |&successor: &BlockId| {
            live_in[successor]
                .iter()
                .map(|&reg| state[reg as usize])
                .collect()
        };
        on_edges[id] = block.successors.iter().map(homes).collect();
    }
    for (id, edges) in on_edges.iter().enumerate() {
        for (edge, actual) in edges.iter().enumerate() {
            let target = function.blocks[id].successors[edge];
            let mut bridge = Block::jump(function.blocks[id].exit(), target);
            let wanted = live_in[target].iter().zip(actual).zip(&on_entry[target]);
            let fixes: Vec<_> = wanted
                .filter_map(|((&reg, &actual), &wanted)| {
                    transfer(reg, actual, wanted, bridge.exit())
                })
                .collect();
            if !fixes.is_empty() {
                bridge.instrs.splice(..0, fixes);
                bridge.is_cold = function.blocks[target].is_cold;
                function.blocks[id].successors[edge] = function.blocks.len();
                function.blocks.push(bridge);
            }
        }
    }
    split_at_safe_points(function);
}

fn record_live_registers(function: &mut Function, live_in: &[Vec<Reg>], is_leaf: &[bool]) {
    let needs_frame = |instr: &Instr| match instr.kind {
        Kind::Call { target, .. } => target.function().is_none_or(|callee| !is_leaf[callee]),
        Kind::Poll { .. } => true,
        _ => false,
    };
    for block in function
        .blocks
        .iter_mut()
        .filter(|block| block.instrs.iter().any(needs_frame))
    {
        let mut live: BTreeSet<Reg> = block
            .successors
            .iter()
            .flat_map(|&id| &live_in[id])
            .copied()
            .collect();
        for instr in block.instrs.iter_mut().rev() {
            if let Some(dest) = instr.dest {
                live.remove(&dest);
            }
            if needs_frame(instr)
                && let Kind::Call { frame, .. } | Kind::Poll { frame, .. } = &mut instr.kind
            {
                *frame = Some(Box::new(Frame {
                    live: live.iter().copied().collect(),
                    ..Frame::default()
                }));
            }
            live.extend(instr.uses());
        }
    }
}

fn instruction(mut instr: Instr, state: &mut [u8], out: &mut Vec<Instr>) {
    for reg in instr.uses() {
        out.extend(transfer(reg, state[reg as usize], LOADED, &instr));
        state[reg as usize] |= LOADED;
    }
    if let Kind::Call {
        frame: Some(frame), ..
    } = &instr.kind
    {
        for &reg in &frame.live {
            out.extend(transfer(reg, state[reg as usize], SAVED, &instr));
            state[reg as usize] = SAVED;
        }
    } else if let Kind::Poll {
        frame: Some(frame), ..
    } = &mut instr.kind
    {
        frame.unsaved = frame
            .live
            .iter()
            .copied()
            .filter(|&reg| state[reg as usize] & SAVED == 0)
            .collect();
        frame.loaded = frame
            .live
            .iter()
            .copied()
            .filter(|&reg| state[reg as usize] & LOADED != 0)
            .collect();
    }
    if let Some(dest) = instr.dest {
        state[dest as usize] = LOADED;
    }
    out.push(instr);
}

/// The instruction, if one is needed, that puts the register in the wanted homes.
fn transfer(reg: Reg, actual: u8, wanted: u8, beside: &Instr) -> Option<Instr> {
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
        let end = function.blocks[head].loop_end?;
        let mut reached_without_call = vec![false; end - head];
        reached_without_call[0] = true;
        let mut always_calls = true;
        for (offset, block) in function.blocks[head..end].iter().enumerate() {
            if reached_without_call[offset] && !block.instrs.iter().any(is_saving_call) {
                for &successor in block
                    .successors
                    .iter()
                    .filter(|&successor| (head..end).contains(successor))
                {
                    reached_without_call[successor - head] = true;
                    always_calls &= successor != head;
                }
            }
        }
        Some(Loop {
            used: function.loop_instrs(head).flat_map(Instr::uses).collect(),
            assigned: function
                .loop_instrs(head)
                .filter_map(|instr| instr.dest)
                .collect(),
            has_call: function.loop_instrs(head).any(is_saving_call),
            always_calls,
        })
    }

    /// Where to keep a register at the head, so that the loop itself moves it least.
    fn homes(&self, reg: Reg, before: u8) -> u8 {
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

fn split_at_safe_points(function: &mut Function) {
    for id in 0..function.blocks.len() {
        let is_safe_point =
            |instr: &Instr| is_saving_call(instr) || matches!(instr.kind, Kind::Poll { .. });
        let mut end = function.blocks[id].instrs.len() - 1;
        while let Some(index) = function.blocks[id].instrs[..end]
            .iter()
            .rposition(is_safe_point)
        {
            let next = function.blocks.len();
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
