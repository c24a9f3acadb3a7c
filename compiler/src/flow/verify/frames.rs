//! Checks that live values are saved across safe points, and loaded before they are used.
//!
//! A collection moves objects and a resumption starts with empty locals, so after a safe point
//! only the frame can be trusted.

use std::collections::BTreeSet;

use cranelift_entity::SecondaryMap;

use super::Fault;
use crate::flow::liveness::LiveIn;
use crate::flow::{Block, BlockId, Frame, Function, Instr, Kind, Module, Reg};

/// Where a register's present value can be found on every path.
#[derive(Clone, Copy, Default, PartialEq)]
struct Found {
    in_local: bool,
    in_frame: bool,
}

const IN_LOCAL: Found = Found {
    in_local: true,
    in_frame: false,
};

struct Verifier<'a> {
    module: &'a Module,
    live_in: &'a LiveIn,
    found: SecondaryMap<Reg, Found>,
}

pub fn verify(module: &Module, function: &Function, live_in: &LiveIn) -> Result<(), Fault> {
    let mut verifier = Verifier {
        module,
        live_in,
        found: SecondaryMap::new(),
    };
    // In the order of each block's live registers.
    let mut on_entry: SecondaryMap<BlockId, Option<Vec<Found>>> = SecondaryMap::new();
    on_entry[BlockId::ENTRY] = Some(vec![IN_LOCAL; live_in[BlockId::ENTRY].len()]);
    let mut stale = BTreeSet::from([BlockId::ENTRY]);
    while let Some(id) = stale.pop_first() {
        let block = &function.blocks[id];
        for (&reg, &found) in live_in[id].iter().zip(on_entry[id].iter().flatten()) {
            verifier.found[reg] = found;
        }
        for instr in &block.instrs {
            verifier
                .step(instr, block)
                .map_err(|problem| (id, problem))?;
        }
        for &successor in &block.successors {
            let mut arriving: Vec<_> = live_in[successor]
                .iter()
                .map(|&reg| verifier.found[reg])
                .collect();
            for (arriving, earlier) in arriving
                .iter_mut()
                .zip(on_entry[successor].iter().flatten())
            {
                arriving.in_local &= earlier.in_local;
                arriving.in_frame &= earlier.in_frame;
            }
            if on_entry[successor].as_ref() != Some(&arriving) {
                on_entry[successor] = Some(arriving);
                stale.insert(successor);
            }
        }
    }
    Ok(())
}

impl Verifier<'_> {
    fn step(&mut self, instr: &Instr, block: &Block) -> Result<(), String> {
        for reg in instr.uses() {
            let found = &mut self.found[reg];
            match instr.kind {
                Kind::Restore if !found.in_frame => {
                    return Err(format!("{reg} is restored but not saved"));
                }
                Kind::Restore => found.in_local = true,
                _ if !found.in_local => return Err(format!("{reg} is used but not loaded")),
                Kind::Save => found.in_frame = true,
                _ => {}
            }
        }
        if let Some(frame) = instr.frame() {
            self.safe_point(instr, frame, block)?;
        } else if self.is_safe_point(instr) {
            return Err("a safe point has no frame".into());
        }
        if let Kind::Leave { .. } = instr.kind {
            self.fills_landing(instr)?;
        }
        if let Some(dest) = instr.dest {
            self.found[dest] = IN_LOCAL;
        }
        Ok(())
    }

    fn is_safe_point(&self, instr: &Instr) -> bool {
        match instr.kind {
            Kind::Call { target, .. } => target
                .function()
                .is_none_or(|callee| !self.module.functions[callee].is_leaf),
            Kind::Poll { .. } => true,
            _ => false,
        }
    }

    fn safe_point(&mut self, instr: &Instr, frame: &Frame, block: &Block) -> Result<(), String> {
        let holds = |registers: &[Reg], reg: Reg| registers.binary_search(&reg).is_ok();
        let mut needed = self.live_in[block.successors[0]]
            .iter()
            .filter(|&&reg| Some(reg) != instr.dest);
        if let Some(reg) = needed.find(|&&reg| !holds(&frame.live, reg)) {
            return Err(format!(
                "{reg} is live across a safe point but is not in its frame"
            ));
        }
        for &reg in &frame.live {
            let found = &mut self.found[reg];
            // A poll saves its unsaved registers only if it fires, and then reloads its loaded ones.
            let is_saved = if holds(&frame.unsaved, reg) {
                found.in_local
            } else {
                found.in_frame
            };
            if !is_saved {
                return Err(format!("{reg} is not saved at a safe point"));
            }
            found.in_local &= holds(&frame.loaded, reg);
        }
        Ok(())
    }

    /// A fast version must hand over all that the general version needs at the landing.
    fn fills_landing(&self, leave: &Instr) -> Result<(), String> {
        let Kind::Leave {
            general,
            landing,
            registers,
        } = &leave.kind
        else {
            return Ok(());
        };
        let mut instrs = self.module.functions[*general].instrs();
        let frame = instrs
            .find(|instr| instr.landing() == Some(*landing))
            .and_then(Instr::frame);
        let frame = frame.ok_or(format!("the general version has no landing {landing}"))?;
        match frame.live.iter().find(|reg| !registers.contains(reg)) {
            Some(reg) => Err(format!("{reg} is not handed to landing {landing}")),
            None => Ok(()),
        }
    }
}
