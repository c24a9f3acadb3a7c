//! Assembles the kernel, in whose text `{NAME}` stands for a constant of the layout.

#[expect(dead_code)]
#[path = "../../../runtime-wasm/src/layout.rs"]
pub mod layout;
#[expect(dead_code)]
#[path = "../../../runtime-wasm/src/protocol.rs"]
pub mod protocol;

use anyhow::Result;
use layout::*;
use protocol::*;

macro_rules! constants {
    ($($($part:ident)::+),* $(,)?) => {
        [$(([$(stringify!($part)),+].join("::"), i64::from($($part)::+))),*]
    };
}

pub fn assemble() -> Result<Vec<u8>> {
    let mut text = std::fs::read_to_string(crate::root().join("runtime-wasm/src/kernel.wat"))?;
    #[rustfmt::skip]
    let constants = constants![
        NULL, VOID, UNWIND, ARGUMENTS, MAX_ARGUMENTS, RUNTIME_DATA, STACK_LIMIT, RESUME_FLAG, MAX_NESTING,
        UNBOUND, MAX_DIRECT_DEPTH, MAX_DIRECT_STACK_BYTES, cell::HOST_DEPTH, cell::OUTCOME_KEPT,
        tag::VALUES, header::FIXED,
        cell::RESUME_VALUE, cell::RESUME_POINT, cell::INTERRUPT, cell::CONTINUATION, cell::UNSHARED_FRAMES, cell::ARGUMENT_TAIL,
        site::RESUMER, site::FUNCTION, site::POINT, site::IN_TWIN, site::WORDS,
        private::PENDING_CALL, private::PENDING_A, private::PENDING_B, private::STATUS, private::STACK_BASE,
        private::NESTING, private::HOST_OPERATION, private::OUTER_CONTINUATIONS,
        private::SUSPENDED_VALUE,
        status::CALLING_HOST, status::INTERRUPTED, status::NESTED_TOO_DEEPLY,
    ];
    for (name, value) in constants {
        text = text.replace(&format!("{{{name}}}"), &value.to_string());
    }
    let module = wat::parse_str(text)?;
    wasmparser::validate(&module)?;
    Ok(module)
}
