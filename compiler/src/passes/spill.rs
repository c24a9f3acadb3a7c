//! Has a function take its later parameters through linear memory if one with fewer tail-calls it.
//!
//! A tail call that needs more room for arguments on the native stack than its caller had makes
//! wasmtime move the whole frame, and memory is quicker.
//!
//! ```text
//! function step(r0, r1, r2, r3)    =>    function step(r0, r1, r2, r3) through memory
//! ```

use crate::flow::{Instr, Module, REGISTER_PARAMS};

pub fn spill_params_of_tail_calls(module: &mut Module) {
    let mut pending: Vec<_> = module.functions.keys().collect();
    while let Some(id) = pending.pop() {
        let caller = &module.functions[id];
        let room = caller.wasm_params().max(REGISTER_PARAMS);
        let callees: Vec<_> = caller.instrs().filter_map(Instr::tail_callee).collect();
        for callee in callees {
            if module.functions[callee].wasm_params() > room {
                module.functions[callee].spills_params = true;
                pending.push(callee);
            }
        }
    }
}
