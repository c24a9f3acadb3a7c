//! What a library's exports take and give, for a host's declarations.
//!
//! Inference knows each result. It knows nothing of an exported procedure's parameters, so a pass
//! backwards from each return finds the types that get past the checks on the way.
//!
//! ```text
//!     Branch Is(the empty list) r0 -> b1 -> b2
//! b1: Return 0                                      r0: the empty list or a pair
//! b2: Guard Is(a pair) r0
//! ```

use cranelift_entity::SecondaryMap;
use rustc_hash::FxHashMap;
use schwa_runtime::layout::{ARGUMENTS, REGISTER_ARGUMENTS};

use super::fact::Fact;
use super::knowledge::{Knowledge, Shared};
use super::step::Machine;
use super::{analyze, arithmetic};
use crate::flow::{
    Block, BlockId, Function, FunctionId, Instr, Kind, Module, Operand, Reg, Role, Target, liveness,
};
use crate::ir::Tables;
use crate::primitives::Op;
use crate::types::{self, ANY, Type};

/// Of a larger function nothing is asked.
const MAX_SIZE: usize = 3000;

#[derive(Clone, Debug)]
pub struct Exported {
    pub types: Type,
    /// If it is one known procedure.
    pub behaviour: Option<Behaviour>,
}

#[derive(Clone, Debug)]
pub struct Behaviour {
    /// With any other types it fails. A parameter past the end takes anything.
    pub parameters: Vec<Type>,
    pub result: Type,
    /// Whether it may capture its continuation, as it must in order to wait.
    pub may_capture: bool,
}

/// The types that registers must have for control to reach a return; `None` if it never does.
type Needs = Option<FxHashMap<Reg, Type>>;

#[derive(Clone)]
struct Summary {
    /// `None` if the function never returns.
    parameters: Option<Vec<Type>>,
    may_capture: bool,
}

type Summaries = FxHashMap<FunctionId, Summary>;

/// Describes the elements of the vector that the module's entry returns.
pub fn exports(tables: &Tables, module: &Module, knowledge: &mut Knowledge) -> Vec<Exported> {
    let mut summaries = Summaries::default();
    for (id, _) in module.call_graph().callees_first() {
        let summary = summarize(id, &module.functions[id], &summaries);
        summaries.insert(id, summary);
    }
    let facts = (module.functions.iter())
        .filter(|(_, function)| function.role == Role::RunsOnce)
        .find_map(|(id, function)| returned_elements(tables, knowledge, id, function));
    let describe = |fact: Fact| {
        let entry = fact.procedure.filter(|_| fact.is(types::PROCEDURE));
        let behaviour = entry.and_then(|entry| {
            let summary = summaries.get(&entry)?;
            Some(Behaviour {
                parameters: summary.parameters.clone().unwrap_or_default(),
                result: knowledge.read(Shared::Result(entry), entry).types,
                may_capture: summary.may_capture,
            })
        });
        Exported {
            types: fact.types,
            behaviour,
        }
    };
    facts.into_iter().flatten().map(describe).collect()
}

/// The vector of exports is the only one that a top-level form makes with no place in the source.
fn returned_elements(
    tables: &Tables,
    knowledge: &mut Knowledge,
    id: FunctionId,
    function: &Function,
) -> Option<Vec<Fact>> {
    let is_vector = |instr: &Instr| {
        instr.kind == Kind::Op(Op::MakeVector) && tables.source_of(instr.place).is_none()
    };
    let (block, position) = function.blocks.iter().find_map(|(id, block)| {
        let position = block.instrs.iter().rposition(is_vector)?;
        (block.exit().kind == Kind::Return).then_some((id, position))
    })?;
    let live = liveness::live_in(function);
    let on_entry = analyze(
        function,
        &live,
        Machine::new(tables, knowledge, id, function),
    );
    let mut machine = Machine::new(tables, knowledge, id, function);
    machine.scatter(&live[block], on_entry[block].as_deref()?);
    let instrs = &function.blocks[block].instrs;
    for instr in &instrs[..position] {
        machine.step(instr);
    }
    let elements = instrs[position].args.iter();
    Some(elements.map(|&element| machine.fact(element)).collect())
}

fn summarize(id: FunctionId, function: &Function, known: &Summaries) -> Summary {
    let captures = |target: Target| match target.function() {
        Some(callee) => callee != id && known.get(&callee).is_none_or(|it| it.may_capture),
        None => true,
    };
    let may_capture = function.seals() || function.instrs().filter_map(Instr::target).any(captures);
    // Under a `guard`, which seals, a failed check still leads to a result.
    let is_opaque = function.seals() || function.size() > MAX_SIZE;
    Summary {
        parameters: if is_opaque {
            Some(Vec::new())
        } else {
            parameters(function, known)
        },
        may_capture,
    }
}

fn parameters(function: &Function, known: &Summaries) -> Option<Vec<Type>> {
    let mut on_entry: SecondaryMap<BlockId, Needs> = SecondaryMap::new();
    // The needs of the arguments that a table function reads from memory, by their addresses.
    let mut in_memory = FxHashMap::default();
    let mut is_changing = true;
    while std::mem::take(&mut is_changing) {
        for (id, block) in function.blocks.iter().rev() {
            let mut needs = needs_at_end(block, &on_entry);
            for instr in block.instrs.iter().rev() {
                let of_result = step_back(instr, &mut needs, known);
                if instr.kind == Kind::Op(Op::Peek(8)) {
                    in_memory.insert(instr.args[0].as_fixnum(), of_result);
                }
            }
            is_changing |= needs != on_entry[id];
            on_entry[id] = needs;
        }
    }
    let needs = on_entry[BlockId::ENTRY].as_ref()?;
    let own = function.params.iter().skip(function.in_table.into());
    let in_registers = own.map(|param| needs.get(param).copied().unwrap_or(ANY));
    let address = |position| Some(i64::from(ARGUMENTS + 8 * position));
    let rest = (REGISTER_ARGUMENTS..).map_while(|position| in_memory.get(&address(position)));
    let rest = rest.copied().filter(|_| function.in_table);
    Some(in_registers.chain(rest).collect())
}

fn needs_at_end(block: &Block, on_entry: &SecondaryMap<BlockId, Needs>) -> Needs {
    let exit = block.exit();
    if matches!(exit.kind, Kind::Return | Kind::TailCall(_)) {
        return Some(FxHashMap::default());
    }
    let along_edge = |(edge, &successor): (usize, &BlockId)| {
        let mut needs = on_entry[successor].clone();
        if let Kind::Branch(test) = exit.kind {
            assume(test, exit, edge == 0, &mut needs);
        }
        needs
    };
    let ways = block.successors.iter().enumerate().filter_map(along_edge);
    ways.reduce(|one, other| {
        let either = |(reg, types): (Reg, Type)| Some((reg, types | *other.get(&reg)?));
        one.into_iter().filter_map(either).collect()
    })
}

/// Gives what was needed of the instruction's result.
fn step_back(instr: &Instr, needs: &mut Needs, known: &Summaries) -> Type {
    let Some(registers) = needs else {
        return ANY;
    };
    let of_result = instr.dest.and_then(|dest| registers.remove(&dest));
    let of_result = of_result.unwrap_or(ANY);
    match instr.kind {
        Kind::Move => require(instr.args[0], of_result, needs),
        Kind::Guard(test, _) => assume(test, instr, true, needs),
        Kind::Op(test @ Op::GenericCompare(_)) => assume(test, instr, true, needs),
        Kind::Op(Op::Generic(operation)) => {
            for &operand in &instr.args {
                require(operand, arithmetic::operand_type(operation), needs);
            }
        }
        _ if let Some(Target::Known(callee)) = instr.target()
            && let Some(summary) = known.get(&callee) =>
        {
            let Some(parameters) = &summary.parameters else {
                *needs = None;
                return of_result;
            };
            for (&argument, &types) in instr.args.iter().zip(parameters) {
                require(argument, types, needs);
            }
        }
        _ => {}
    }
    of_result
}

fn assume(test: Op, instr: &Instr, truth: bool, needs: &mut Needs) {
    match test {
        Op::Is(types) => require(instr.args[0], if truth { types } else { !types }, needs),
        Op::IsIndex if truth => require(instr.args[0], types::FIXNUM, needs),
        Op::GenericCompare(_) => {
            require(instr.args[0], types::NUMBER, needs);
            require(instr.args[1], types::NUMBER, needs);
        }
        _ => {}
    }
}

fn require(operand: Operand, types: Type, needs: &mut Needs) {
    if let (Operand::Reg(reg), Some(registers)) = (operand, needs) {
        let needed = registers.entry(reg).or_insert(ANY);
        *needed = *needed & types;
    }
}
