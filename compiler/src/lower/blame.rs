//! Keeps the name of a standard procedure that is called as a value, for the report of a failure.
//!
//! The places in its table function say that the library was entered there. A tail call would lose
//! them, so it becomes a plain call, unless it may go on to tail-call a procedure of the program's.
//!
//! ```text
//! NoteLibraryCall              =>    r2 = Call > r1 0
//! TailCall > r1 0                    Return r2
//! ```

use cranelift_entity::EntitySet;
use rustc_hash::FxHashMap;

use super::procedures::{ProcedureId, Procedures};
use crate::flow::{Block, FunctionId, Instr, Kind, Module, Operand, Reg, Role, Target};
use crate::ir::{Expr, GlobalId, GlobalKind, Program, Symbol, Tables};

/// The standard procedures that the program may call as values. The library's own use of one as a
/// value is to be blamed on the procedure that the program called.
pub fn given_procedures(
    tables: &Tables,
    program: &Program,
    procedures: &Procedures,
    is_live: bool,
) -> FxHashMap<ProcedureId, Symbol> {
    let as_values = mentions_as_values(tables, program);
    let named = |global| {
        let info = tables.global(global);
        let is_public = tables.public_names.contains(&info.name);
        let is_value = as_values.get(&global).is_some_and(|&count| count > 0);
        let may_be_given = is_value || (is_live && is_public);
        (may_be_given && info.kind == GlobalKind::Standard)
            .then(|| (procedures.globals[&global], info.name))
    };
    let globals = program.procedures.iter().map(|(global, _)| *global);
    globals.filter_map(named).collect()
}

/// How often the program's own code mentions each variable, other than to call it.
fn mentions_as_values(tables: &Tables, program: &Program) -> FxHashMap<GlobalId, i32> {
    let mut counts = FxHashMap::default();
    program.walk(&mut |expr| {
        let (mention, change) = match expr {
            Expr::Call(operator, ..) => (&**operator, -1),
            _ => (expr, 1),
        };
        if let Expr::Global(global, place) = *mention
            && tables.place(place).span.is_some()
        {
            *counts.entry(global).or_default() += change;
        }
    });
    counts
}

/// `entrances` are the table functions of given procedures, and the dispatchers.
pub fn keep_frames(tables: &Tables, module: &mut Module, entrances: &[FunctionId]) {
    for &entry in entrances {
        for block in module.functions[entry].blocks.keys() {
            let exit = module.functions[entry].blocks[block].instrs.last();
            if let Some(exit) = exit
                && let Kind::TailCall(target) = exit.kind
                && tables.place(exit.place).is_library_entry()
                && !may_leave_library(module, target)
            {
                let function = &mut module.functions[entry];
                let result = function.new_register();
                call_and_return(&mut function.blocks[block], target, result);
            }
        }
    }
}

/// Whether a chain of tail calls from here may reach an unknown procedure.
fn may_leave_library(module: &Module, target: Target) -> bool {
    let mut seen = EntitySet::new();
    let mut pending = vec![target];
    while let Some(target) = pending.pop() {
        let Target::Known(function) = target else {
            return true;
        };
        if module.functions[function].role == Role::Dispatcher {
            return true;
        }
        if seen.insert(function) {
            let instrs = module.functions[function].instrs();
            let tail_calls = instrs.filter(|instr| matches!(instr.kind, Kind::TailCall(_)));
            pending.extend(tail_calls.filter_map(Instr::target));
        }
    }
    false
}

fn call_and_return(block: &mut Block, target: Target, result: Reg) {
    let tail_call = block.instrs.pop().expect("the block ends in a tail call");
    block
        .instrs
        .pop_if(|instr| instr.kind == Kind::NoteLibraryCall);
    let exit = Instr::new(
        None,
        Kind::Return,
        vec![Operand::Reg(result)],
        tail_call.place,
    );
    let call = Instr {
        dest: Some(result),
        kind: Kind::Call {
            target,
            frame: None,
        },
        ..tail_call
    };
    block.instrs.extend([call, exit]);
}
