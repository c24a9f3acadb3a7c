//! Gives each register a Wasm local and, if it outlives a safe point, a slot in the frame.

use std::collections::BTreeMap;

use cranelift_entity::{EntitySet, SecondaryMap};
use schwa_runtime::layout::{ALLOCATED_BYTES_PER_STACK_BYTE, NATIVE_BYTES_PER_STACK_BYTE};
use wasm_encoder::ValType;

use crate::flow::liveness::{self, Stretch};
use crate::flow::{Function, Instr, Kind, Reg};
use crate::primitives::Op;

/// What a native frame takes besides a word for each local, generously.
const NATIVE_OVERHEAD: u32 = 96;

/// The stack pointer is every function's first parameter.
pub const SP: u32 = 0;

pub struct Storage {
    pub locals: SecondaryMap<Reg, u32>,
    pub slots: SecondaryMap<Reg, u32>,
    /// The slots from here on are in pairs, which hold raw words.
    value_slots: u32,
    /// The registers that hold places of interpreted code.
    places: Vec<Reg>,
    /// The frame's size: slots, padding and the word for the site.
    pub words: u32,
    first_flonum: u32,
    /// Scratch locals: two values, an address, and the resume point being sought.
    pub value: u32,
    pub second_value: u32,
    pub address: u32,
    pub point: u32,
}

impl Storage {
    /// The slots that are in use across the instruction.
    pub fn live_slots(&self, instr: &Instr) -> Vec<u32> {
        let live = instr.frame().map_or(&[][..], |frame| &frame.live);
        let slots_from = |first| first..=first + u32::from(first >= self.value_slots);
        live.iter()
            .flat_map(|&reg| slots_from(self.slots[reg]))
            .collect()
    }

    pub fn place_slot(&self, instr: &Instr) -> Option<u32> {
        let live = &instr.frame()?.live;
        let place = self.places.iter().find(|reg| live.contains(reg))?;
        Some(self.slots[*place])
    }

    /// A twin's flag that its recursion has overflowed the stack.
    pub fn is_deep(&self) -> u32 {
        self.point + 1
    }

    /// The locals that follow the stack pointer and so many parameters.
    pub fn declarations(&self, params: u32, is_twin: bool) -> Vec<(u32, ValType)> {
        let mut declarations = vec![
            (self.first_flonum - 1 - params, ValType::I64),
            (self.address - self.first_flonum, ValType::F64),
            (2 + u32::from(is_twin), ValType::I32),
        ];
        declarations.retain(|&(count, _)| count > 0);
        declarations
    }

    pub fn of(function: &Function) -> Storage {
        let ranges = liveness::ranges(function);
        let mut saved = EntitySet::new();
        for frame in function.instrs().filter_map(Instr::frame) {
            saved.extend(frame.live.iter().copied());
        }
        let is_flonum = |reg| function.holds_flonum(reg);
        // Parameters come first, so that each gets the local that it arrives in.
        let mut by_start: Vec<_> = function.params.clone();
        by_start.extend(
            ranges
                .iter()
                .filter(|(_, stretches)| stretches.first().is_some_and(|&(start, _)| start > 0))
                .map(|(reg, _)| reg),
        );
        by_start.sort_by_key(|&reg| ranges[reg][0].0);
        let chosen = |wanted: &dyn Fn(Reg) -> bool| {
            by_start
                .iter()
                .copied()
                .filter(|&reg| wanted(reg))
                .collect()
        };
        let mut locals = SecondaryMap::new();
        let first_scratch = 1 + share(&ranges, chosen(&|reg| !is_flonum(reg)), 1, &mut locals);
        let first_flonum = first_scratch + 2;
        let first_address =
            first_flonum + share(&ranges, chosen(&is_flonum), first_flonum, &mut locals);
        let mut slots = SecondaryMap::new();
        let values = chosen(&|reg| saved.contains(reg) && !function.holds_word(reg));
        let value_slots = share(&ranges, values, 0, &mut slots);
        let words: Vec<_> = chosen(&|reg| saved.contains(reg) && function.holds_word(reg));
        let slot_count = value_slots + 2 * share(&ranges, words.clone(), 0, &mut slots);
        for reg in words {
            slots[reg] = value_slots + 2 * slots[reg];
        }

        let native_bytes = NATIVE_OVERHEAD + 8 * first_address;
        let padded = (native_bytes / NATIVE_BYTES_PER_STACK_BYTE)
            .max(function.bytes_after_calls / ALLOCATED_BYTES_PER_STACK_BYTE);

        let keeps_place = |instr: &&Instr| instr.kind == Kind::Op(Op::KeepPlace);
        Storage {
            locals,
            slots,
            value_slots,
            places: function
                .instrs()
                .filter(keeps_place)
                .flat_map(Instr::uses)
                .collect(),
            words: (slot_count + 1).max(padded.div_ceil(8)),
            first_flonum,
            value: first_scratch,
            second_value: first_scratch + 1,
            address: first_address,
            point: first_address + 1,
        }
    }
}

/// Gives each of the registers the lowest number, from `first`, that no register live at the same
/// time has, and tells how many numbers that takes.
fn share(
    ranges: &SecondaryMap<Reg, Vec<Stretch>>,
    by_start: Vec<Reg>,
    first: u32,
    numbers: &mut SecondaryMap<Reg, u32>,
) -> u32 {
    /// With more numbers than this, only the latest are tried, which keeps the search linear.
    const MAX_TRIED: usize = 64;

    // For each number, the ends of the ranges that have it, by their starts.
    let mut taken: Vec<BTreeMap<u32, u32>> = Vec::new();
    for reg in by_start {
        let is_free = |taken: &BTreeMap<u32, u32>| {
            ranges[reg].iter().all(|&(start, end)| {
                taken
                    .range(..=end)
                    .next_back()
                    .is_none_or(|(_, &last)| last < start)
            })
        };
        let number = (taken.len().saturating_sub(MAX_TRIED)..taken.len())
            .find(|&number| is_free(&taken[number]));
        let number = number.unwrap_or_else(|| {
            taken.push(BTreeMap::new());
            taken.len() - 1
        });
        taken[number].extend(ranges[reg].iter().copied());
        numbers[reg] = first + number as u32;
    }
    taken.len() as u32
}
