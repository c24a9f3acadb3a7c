//! The format of `runtime.bin`, which `cargo xtask runtime` writes and the linker reads.
//!
//! It holds the kernel and the runtime already cut into items, so that linking is a walk over a
//! graph and some copying. Numbers are LEB128, and strings and byte runs follow their length.
//!
//! ```text
//! archive = source-hash  count type*  count item*
//! item    = kind  name  number  bytes  edges
//! edges   = a byte run of (offset from the previous edge, edge kind, target)*
//! ```
//!
//! Code uses fixed indices for globals and tables, so those need no edges.

pub const HEAP_POINTER_GLOBAL: u32 = 0;
pub const STACK_POINTER_GLOBAL: u32 = 1;
/// Table 0 holds Scheme procedures, and this one the targets of Rust's function pointers.
pub const POINTER_TABLE: u32 = 1;

/// The bits of an edge's target that hold the number of a kind of object.
pub const KIND_BITS: u32 = 5;

pub mod item {
    /// The number is its type and the bytes are its locals and code.
    pub const FUNCTION: u32 = 0;
    /// A function that compiled code and the linker can ask for by name.
    pub const EXPORT: u32 = 1;
    /// The number is its type and the bytes name its module.
    pub const IMPORT: u32 = 2;
    /// The number is its address.
    pub const DATA: u32 = 3;
    /// The number is its place in the pointer table, and its one edge leads to the function.
    pub const POINTER: u32 = 4;
    /// An `i32` that the linker knows by name.
    pub const CONSTANT: u32 = 5;
}

pub mod edge {
    /// Keeps the target and inserts nothing.
    pub const KEEP: u32 = 0;
    /// Inserts the target's function index.
    pub const FUNCTION: u32 = 1;
    /// Inserts the index of a type; the target is not an item.
    pub const TYPE: u32 = 2;
    /// Inserts a call if something else keeps the target, and otherwise drops the arguments.
    pub const CALL_IF_LINKED: u32 = 3;
    /// Inserts the target's value.
    pub const CONSTANT: u32 = 4;
    /// The code here makes objects of the kind whose number is the target.
    pub const MAKES: u32 = 5;

    // The rest describe the control flow of a function that asks which kinds exist.

    /// A block or a loop starts here.
    pub const OPEN: u32 = 6;
    /// Stands for its `end`.
    pub const CLOSE: u32 = 7;
    /// The instruction before may branch to the label whose depth is the target.
    pub const JUMP: u32 = 8;
    /// Control does not go on from here.
    pub const STOP: u32 = 9;
    /// Inserts an instruction that gives whether the kind exists.
    pub const EXISTS: u32 = 10;
    /// These insert a branch or nothing. The target is a kind, with a label's depth above it.
    pub const BRANCH_IF_EXISTS: u32 = 11;
    pub const BRANCH_UNLESS_EXISTS: u32 = 12;
}
