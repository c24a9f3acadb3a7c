//! What the emitter hands to the linker.

use schwa_runtime::kinds::Kinds;
use wasm_encoder::ValType;

/// One compiled program, or one addition to a live instance.
#[derive(Debug, Default)]
pub struct Unit {
    pub functions: Vec<Function>,
    /// The functions to put in table 0, from `table_start` on.
    pub table: Vec<u32>,
    pub table_start: u32,
    /// Literals, site records and the initial values of top-level variables.
    pub data: Vec<u8>,
    pub data_start: u32,
    /// The addresses of the top-level variables: the only roots within `data`.
    pub roots: std::ops::Range<u32>,
    /// The names of symbols 0, 1, 2 and so on.
    pub symbols: Vec<String>,
    /// The procedure of no arguments that runs the program, as a boxed value.
    pub entry: i64,
    /// The procedure `(on-failure failure a b)`, if the code has any check that can fail.
    pub failure_handler: Option<i64>,
    /// The address of the record that names its procedures, or 0.
    pub procedure_names: u32,
    /// The kinds of object that its code makes or its data holds.
    pub kinds: Kinds,
}

#[derive(Debug)]
pub struct Function {
    pub name: String,
    pub signature: Signature,
    /// Counts and types of the locals that follow the parameters.
    pub locals: Vec<(u32, ValType)>,
    pub body: Body,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Signature {
    pub params: Vec<ValType>,
    pub results: Vec<ValType>,
}

/// Instructions through the final `end`, without the indices that only the linker knows. Block
/// types are empty or a single value. Offsets count within `bytes` and ascend.
#[derive(Debug, Default)]
pub struct Body {
    pub bytes: Vec<u8>,
    /// Where to insert an index, as LEB128.
    pub references: Vec<(u32, Reference)>,
    /// For the branch hint section: an `if` or `br_if`, and whether it is likely taken.
    pub hints: Vec<(u32, bool)>,
    /// Where the code for each source place starts.
    pub places: Vec<(u32, crate::ir::Place)>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Reference {
    Function(Callee),
    /// The type of every procedure in the table: `(sp: i32, self: i64, a: i64, b: i64) -> i64`.
    /// `self` has the argument count in its high half and the closure's address in its low half.
    ProcedureType,
    /// The mutable `i32` global that holds the allocation pointer.
    HeapPointer,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Callee {
    /// An index into `Unit::functions`.
    Compiled(u32),
    /// An export of the kernel or, failing that, of the runtime.
    Named(std::borrow::Cow<'static, str>),
}
