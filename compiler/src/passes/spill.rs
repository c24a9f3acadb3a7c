//! Has a function take its later parameters through linear memory if a closure tail-calls it.
//!
//! A tail call that needs more room for arguments on the native stack than its caller had makes
//! wasmtime move the whole frame. A table function has no such room, and memory is quicker.
//!
//! ```text
//! function step(r0, r1, r2, r3)    =>    function step(r0, r1, r2, r3) through memory
//! ```

use crate::flow::{Function, Kind, Module, REGISTER_PARAMS, Target};

pub fn spill_params_of_tail_calls(module: &mut Module) {
    let table_functions = module
        .functions
        .values()
        .filter(|function| function.in_table);
    let mut callees = Vec::new();
    for instr in table_functions.flat_map(Function::instrs) {
        if let Kind::TailCall(Target::Known(callee)) = instr.kind {
            callees.push(callee);
        }
    }
    for callee in callees {
        let function = &mut module.functions[callee];
        function.spills_params = function.params.len() > REGISTER_PARAMS as usize;
    }
}
