//! What a session needs from its surroundings. wasmtime and the browser each provide it.

use crate::diagnostic::Diagnostic;

/// Files and an engine. The defaults describe a place with neither.
pub trait Platform {
    /// The bytes of a library or included file, `None` if there is none, or why it is unreadable.
    fn read(&self, _path: &str) -> Result<Option<Vec<u8>>, String> {
        Ok(None)
    }

    /// Makes the instance in which the transformers of a program's macros run.
    fn instantiate(&self, _wasm: &[u8]) -> Result<Box<dyn Instance>, String> {
        Err("this host cannot run code while compiling".to_owned())
    }
}

/// No files and no engine.
pub struct NoPlatform;

impl Platform for NoPlatform {}

/// A running module. `docs/runtime.md` lists its exports.
pub trait Instance {
    /// Copies out of linear memory.
    fn read(&mut self, address: u32, bytes: &mut [u8]);

    fn write(&mut self, address: u32, bytes: &[u8]);

    /// Calls an export. One without a result gives 0.
    fn call(&mut self, export: &str, argument: Option<u32>) -> Result<u32, Halt>;

    fn table_size(&mut self) -> u32;

    /// Grows the table, and instantiates `wasm` with this instance's exports as the module `main`.
    fn install(&mut self, wasm: &[u8], new_table_entries: u32) -> Result<(), Halt>;
}

/// Why an instance did not finish what it was asked, as a phrase.
#[derive(Clone, Debug)]
pub struct Halt(pub String);

impl Halt {
    pub fn out_of_memory() -> Halt {
        Halt("out of memory".to_owned())
    }
}

impl From<Halt> for Diagnostic {
    fn from(halt: Halt) -> Diagnostic {
        Diagnostic::error(halt.0)
    }
}
