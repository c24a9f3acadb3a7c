//! What the kernel, the runtime, the linker, the Scheme libraries and hosts agree on beyond
//! `layout`. `docs/runtime.md` describes the host's side, and `cargo xtask constants` copies these
//! numbers for Scheme and TypeScript.

/// The custom section that marks a Schwa module. Its one byte is `FORMAT_VERSION`.
pub const FORMAT_SECTION: &str = "schwa";
pub const FORMAT_VERSION: u8 = 1;

/// The most live data that a module holds unless it is told otherwise. The rest of the 4 GB is
/// room for garbage and for the collector's tables.
pub const DEFAULT_HEAP_LIMIT: u32 = 0xD000_0000;
/// The heap pointer starts this far below the nursery's limit.
pub const INITIAL_NURSERY_BYTES: u32 = 512 * 1024;
/// How many calls from the host may be in progress at once.
pub const MAX_NESTING: u32 = 100;
/// A direct call leaves Wasm frames beneath JavaScript's, so it is made only under this many calls
/// from JavaScript, and from this much shadow stack.
pub const MAX_DIRECT_DEPTH: u32 = 4;
pub const MAX_DIRECT_STACK_BYTES: u32 = 2048;

/// How a call from the host ended.
pub mod status {
    pub const RETURNED: u32 = 0;
    pub const OUT_OF_MEMORY: u32 = 1;
    pub const INTERRUPTED: u32 = 2;
    pub const NESTED_TOO_DEEPLY: u32 = 3;
    /// The kernel's own: the driver is to call the host and carry on.
    pub const CALLING_HOST: u32 = 4;
}

/// The cells from `layout::cell::FIRST_PRIVATE` on. All are `u32`s unless they say otherwise.
pub mod private {
    /// The `self` word of a call that the driver is to make, or 0.
    pub const PENDING_CALL: u32 = 64;
    /// Values: the first two arguments of that call.
    pub const PENDING_A: u32 = 72;
    pub const PENDING_B: u32 = 80;
    /// Why the driver is to stop, or 0.
    pub const STATUS: u32 = 88;
    /// Where the shadow stack starts.
    pub const STACK_BASE: u32 = 92;
    /// Calls from the host that are in progress.
    pub const NESTING: u32 = 96;
    pub const HEAP_LIMIT: u32 = 100;
    /// The first of a chain of root ranges in static data, each three `u32`s: next, start, end.
    pub const ROOT_RANGES: u32 = 104;
    /// Non-zero while the collector runs, when a host must not abandon the call.
    pub const COLLECTING: u32 = 108;
    /// The operation that the driver is to ask of the host.
    pub const HOST_OPERATION: u32 = 112;
    /// After the status `OUT_OF_MEMORY`: the length of a report in UTF-8 at `layout::ARGUMENTS`, or
    /// 0 if there is no more to say.
    pub const EXPLANATION_BYTES: u32 = 116;
    /// Values, roots from here on: the names of run-time symbols, watched objects, objects with an
    /// identity, the ports of files and ephemerons. A major collection first takes the dead out of these.
    pub const SYMBOL_NAMES: u32 = 120;
    pub const WATCHED: u32 = 128;
    pub const IDENTITIES: u32 = 136;
    pub const FILE_PORTS: u32 = 144;
    pub const EPHEMERONS: u32 = 152;
    pub const HANDLES: u32 = 160;
    pub const SYMBOL_LOOKUP: u32 = 168;
    /// What an interrupted computation was about to receive.
    pub const SUSPENDED_VALUE: u32 = 176;
    /// The continuation beneath each call from the host, up to `MAX_NESTING`.
    pub const OUTER_CONTINUATIONS: u32 = 184;
}

/// The exit status of a program that ends in an error.
pub const ERROR_EXIT_STATUS: u32 = 70;

/// The exit status of a program with a form that cannot be compiled.
pub const SYNTAX_EXIT_STATUS: u32 = 65;

/// What `%host-call` asks of the host, with its two operands. The compiler refuses with a string.
pub mod operation {
    /// A datum and an environment specifier. The answer is a node.
    pub const EVAL: u32 = 0;
    /// A list of import sets. The answer pairs a specifier's number with a node to run first.
    pub const ENVIRONMENT: u32 = 1;
    pub const INTERACTION_ENVIRONMENT: u32 = 2;
    /// The name and the bytes of a file to load. The answer is its number.
    pub const OPEN: u32 = 3;
    /// That number and a specifier. The answer is a node, or `#f` after the last form.
    pub const NEXT: u32 = 4;
    /// The answer is `#f`, or pairs a procedure with a vector of the words that its result fills.
    pub const LINK: u32 = 5;
    /// These three give a message: for a word, for a variable's name, for a `lambda` node.
    pub const EXPLAIN_UNBOUND: u32 = 6;
    pub const EXPLAIN_EARLY_USE: u32 = 7;
    pub const EXPLAIN_COUNT: u32 = 8;
    /// A word whose value compiled code has assumed, and which is about to change.
    pub const REDEFINE: u32 = 9;
    /// An interpreted procedure. The answer is a unit, or after how many calls to ask again.
    pub const PROMOTE: u32 = 10;
    /// A unit and a checkpoint. The answer is a node for a procedure that goes on from there.
    pub const RESUME: u32 = 11;
    /// The name given to `load`, and the path of the loading file or `#f`. The answer lists paths.
    pub const LOAD_CANDIDATES: u32 = 12;
    /// From a transformer: whether it wants an identifier's transformer or its meaning, and the identifier.
    pub const ASK_EXPANDER: u32 = 13;
    /// The name of a host function and a list of arguments. Lower operations are the compiler's.
    pub const CALL_HOST: u32 = 16;
    /// From watched code: a value, and the site of its form or `#f`.
    pub const SHOW_VALUE: u32 = 17;
    /// From stepped code: a position, and for the last two, the value of its expression. After
    /// `LAST_STEP` the procedure returns.
    pub const BEFORE_STEP: u32 = 18;
    pub const AFTER_STEP: u32 = 19;
    pub const LAST_STEP: u32 = 20;
}

/// The slots of the vector that stands for a call in stepped code.
pub mod frame {
    pub const NUMBER: u32 = 0;
    /// How many calls are in progress, with this one.
    pub const DEPTH: u32 = 1;
    /// The position that it returns to, or `#f`.
    pub const CALLER: u32 = 2;
    /// A vector of the procedure's site and the arguments.
    pub const CALL: u32 = 3;
    /// The number of the frame that began its chain of tail calls.
    pub const FIRST: u32 = 4;
    /// The call that it has replaced or `#f`, and how many have been replaced so.
    pub const REPLACED: u32 = 5;
    pub const TAIL_CALLS: u32 = 6;
}

/// The interpreter's code. A fixnum is a variable: an index into the list of locals, or -1 less an
/// index into the closure's vector. A pair is the constant in its car. Any other node is a vector
/// that starts with its kind. A word is the address of a top-level variable.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Node {
    /// The place, the operator and the operands.
    Call,
    TailCall,
    /// A tail call of what is likely a standard procedure, which keeps its frame for backtraces.
    LibraryTailCall,
    /// Tests and results in turn, then the last result.
    If,
    /// These three have a value, the rest, and a mask of the locals that the rest does not need.
    Effect,
    Bind,
    BindBox,
    /// A variable.
    Unbox,
    /// A variable and a value.
    SetBox,
    /// A word and a place.
    Global,
    /// A word, a place, a value, and whether the variable must be bound already.
    SetGlobal,
    /// A word, another that is not 0 if compiled code assumes the value, and a value.
    Define,
    /// See `lambda`.
    Lambda,
    /// The rest, then `lambda` nodes that may refer to each other.
    Fix,
    /// The place, a `Primitive` and the operands.
    Primitive,
}

impl Node {
    pub const ALL: [Node; 15] = {
        use Node::*;
        [
            Call,
            TailCall,
            LibraryTailCall,
            If,
            Effect,
            Bind,
            BindBox,
            Unbox,
            SetBox,
            Global,
            SetGlobal,
            Define,
            Lambda,
            Fix,
            Primitive,
        ]
    };
}

/// The primitives that the interpreter carries out itself.
#[derive(Clone, Copy)]
pub enum Primitive {
    MakeRecord,
    IsRecordOf,
    RecordRef,
    RecordSet,
    MakeVector,
    MakeValues,
    ApplyValues,
    Defined,
    Fail,
    Mismatch,
}

/// The slots of a `Node::Lambda`.
pub mod lambda {
    /// A symbol or `#f`.
    pub const NAME: u32 = 1;
    pub const PLACE: u32 = 2;
    /// A vector of the variables that a closure copies.
    pub const CAPTURES: u32 = 3;
    /// For each of those, something that is `eq?` wherever the same variable is captured.
    pub const IDENTITIES: u32 = 4;
    /// How often its closures have been interpreted, and how often before it is compiled.
    pub const CALLS: u32 = 5;
    pub const PATIENCE: u32 = 6;
    /// Its compiled form, or `#f`.
    pub const UNIT: u32 = 7;
    /// From here, for each clause: how many arguments it needs, whether it takes more, its body.
    pub const CLAUSES: u32 = 8;
}

/// The slots of the vector that stands for a compiled `lambda`.
pub mod unit {
    pub const NUMBER: u32 = 0;
    /// `(maker unit procedure)` gives a closure's target.
    pub const MAKER: u32 = 1;
    /// The address of a `u32` that is not 0 once an assumption has failed.
    pub const STALENESS: u32 = 2;
    /// An association list from checkpoints to the procedures that go on from them.
    pub const RESUMPTIONS: u32 = 3;
    pub const LITERALS: u32 = 4;
}

/// The slots of an interpreted procedure, which passes each call on to its target.
pub mod forwarder {
    pub const TARGET: u32 = 0;
    /// Its `Node::Lambda`.
    pub const CODE: u32 = 1;
    /// The vector of the variables that it has captured.
    pub const FREE: u32 = 2;
}

/// What Scheme asks of the JavaScript loader when it returns to it.
pub mod request {
    pub const CALL: u32 = 0;
    pub const AWAIT: u32 = 1;
    pub const RETURN: u32 = 2;
    pub const FAIL: u32 = 3;
    pub const EXIT: u32 = 4;
}

/// The shape of the collector's statistics, in `u32`s: counters, then a ring of entries.
pub mod statistics {
    pub const COUNTERS: usize = 4;
    pub const RING_ENTRIES: usize = 256;
    pub const ENTRY_WORDS: usize = 4;
}

/// The error numbers of WASI preview 1, under its names.
pub mod errno {
    pub const SUCCESS: u32 = 0;
    pub const ACCES: u32 = 2;
    pub const AGAIN: u32 = 6;
    pub const BADF: u32 = 8;
    pub const CANCELED: u32 = 11;
    pub const DQUOT: u32 = 19;
    pub const EXIST: u32 = 20;
    pub const FAULT: u32 = 21;
    pub const FBIG: u32 = 22;
    pub const ILSEQ: u32 = 25;
    pub const INTR: u32 = 27;
    pub const INVAL: u32 = 28;
    pub const IO: u32 = 29;
    pub const ISDIR: u32 = 31;
    pub const LOOP: u32 = 32;
    pub const MFILE: u32 = 33;
    pub const NAMETOOLONG: u32 = 37;
    pub const NFILE: u32 = 41;
    pub const NOENT: u32 = 44;
    pub const NOSPC: u32 = 51;
    pub const NOSYS: u32 = 52;
    pub const NOTDIR: u32 = 54;
    pub const NOTEMPTY: u32 = 55;
    pub const NOTSUP: u32 = 58;
    pub const PERM: u32 = 63;
    pub const PIPE: u32 = 64;
    pub const ROFS: u32 = 69;
    pub const XDEV: u32 = 75;
    pub const NOTCAPABLE: u32 = 76;
}

/// WASI's kinds of file.
pub mod file_type {
    pub const BLOCK_DEVICE: u8 = 1;
    pub const CHARACTER_DEVICE: u8 = 2;
    pub const DIRECTORY: u8 = 3;
    pub const REGULAR_FILE: u8 = 4;
    pub const SOCKET: u8 = 6;
    pub const SYMBOLIC_LINK: u8 = 7;
}

/// WASI's flags for `path_open`.
pub mod open_flag {
    pub const CREATE: u32 = 1;
    pub const DIRECTORY: u32 = 2;
    pub const EXCLUSIVE: u32 = 4;
    pub const TRUNCATE: u32 = 8;
}

/// The descriptors that are open from the start.
pub mod descriptor {
    pub const STANDARD_INPUT: u32 = 0;
    pub const STANDARD_OUTPUT: u32 = 1;
    pub const STANDARD_ERROR: u32 = 2;
    /// The first of the directories that the host has opened.
    pub const FIRST_PREOPEN: u32 = 3;
}

/// The slots of an input port, in the order of its record in `(schwa core ports)`.
pub mod input_slot {
    /// A bytevector, whose unread bytes run from `POSITION` to `LIMIT`.
    pub const BUFFER: usize = 0;
    pub const POSITION: usize = 1;
    pub const LIMIT: usize = 2;
    /// A descriptor, `#t` when the buffer is all there is, or `#f` once closed.
    pub const SOURCE: usize = 3;
    pub const FOLD_CASE: usize = 4;
    /// The `Token` that was read last.
    pub const TOKEN: usize = 5;
    pub const AT_END: usize = 6;
}

/// The slots of an output port, in the order of its record in `(schwa core ports)`.
pub mod output_slot {
    /// A bytevector that collects the output, or the address of a channel to a descriptor.
    pub const SINK: usize = 0;
    pub const OPEN: usize = 1;
}

/// Offsets from the address of either kind of sink.
pub mod sink {
    /// `u32`: the offset at which the next byte goes.
    pub const NEXT: u32 = 8;
    /// `u32`: the offset at which the room ends.
    pub const LIMIT: u32 = 12;
    /// Where a bytevector's collected bytes start.
    pub const CONTENTS: u32 = 16;
}

/// The slots of an error object, in the order of its record in `(schwa core errors)`.
pub mod error_slot {
    pub const MESSAGE: usize = 0;
    pub const IRRITANTS: usize = 1;
    /// Its `Phrasing`.
    pub const PHRASING: usize = 2;
    /// The name of the operation that the message blames, or `#f`.
    pub const WHO: usize = 3;
}

/// The slots of a hash table's storage that Scheme code reads.
pub mod table_slot {
    /// A vector of keys and values in turn. A removed entry has the storage itself as its key.
    pub const ENTRIES: usize = 0;
    /// Entries handed out, removed ones included.
    pub const USED: usize = 1;
    pub const COUNT: usize = 2;
}

/// How a hash table compares its keys.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Equivalence {
    Eq,
    Eqv,
    Equal,
    /// Scheme code hashes and compares.
    Custom,
}

/// What gets a datum label when it is written.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Sharing {
    Cycles,
    Containers,
    ContainersAndStrings,
    /// Only for text that is cut short anyway.
    Nothing,
}

/// The kinds of token that `read` gets. Those from `DatumComment` on never reach its parser.
#[derive(Clone, Copy)]
pub enum Token {
    Atom,
    /// Its value is the character that closes it.
    Open,
    OpenVector,
    /// Its value is `#f`, or the tag of another numeric vector.
    OpenBytevector,
    Abbreviation,
    Label,
    Reference,
    Close,
    Dot,
    End,
    DatumComment,
    Incomplete,
    /// Its value is a list of a message and perhaps an irritant.
    Malformed,
}
