//! How values, objects and linear memory are laid out. The compiler and the runtime both read
//! these definitions; `docs/architecture.md` gives the reasons.

/// A NaN-boxed Scheme value.
pub type Value = i64;

/// Added to a double's bits to box it, which frees the integers strictly inside ±2^50.
pub const FLONUM_OFFSET: i64 = 1 << 50;
/// The largest unboxed bit pattern of a flonum: the negative canonical NaN.
pub const FLONUM_MAX_BITS: u64 = 0xFFF8 << 48;
pub const FIXNUM_MIN: i64 = -(1 << 47);
pub const FIXNUM_MAX: i64 = (1 << 47) - 1;

/// The high half of a tagged value. The low half is an address or an immediate's payload.
///
/// An odd tag next to a mutable type marks a constant of that type: readers ignore the low bit
/// and writers do not, so refusing to mutate a literal costs nothing.
pub mod tag {
    /// Two words, no header.
    pub const PAIR: u32 = 0x2_0000;
    pub const CONSTANT_PAIR: u32 = PAIR + 1;
    /// A vector header, then the elements.
    pub const VECTOR: u32 = PAIR + 2;
    pub const CONSTANT_VECTOR: u32 = PAIR + 3;
    /// A fixed object: aux is the character count and the one slot is the body, a `BYTEVECTOR`
    /// of Latin-1 or a `WIDE_TEXT`.
    pub const STRING: u32 = PAIR + 4;
    pub const CONSTANT_STRING: u32 = PAIR + 5;
    /// A raw header, then the bytes.
    pub const BYTEVECTOR: u32 = PAIR + 6;
    pub const CONSTANT_BYTEVECTOR: u32 = PAIR + 7;
    /// A fixed object: aux is the function's table index and the slots are its free variables.
    pub const PROCEDURE: u32 = PAIR + 8;
    /// A fixed object: aux is the address of its type, a constant vector `#(name field ...)`.
    pub const RECORD: u32 = PAIR + 9;
    /// One word, no header: an assigned variable that a closure or continuation shares.
    pub const BOX: u32 = PAIR + 10;
    /// Laid out as a vector: zero, two or more values on their way to `call-with-values`.
    pub const VALUES: u32 = PAIR + 11;
    /// A fixed object: aux is its call site, slot 0 the next frame or `NULL`, then the saved slots.
    pub const FRAME: u32 = PAIR + 12;
    /// A raw header, then one `u32` for each character.
    pub const WIDE_TEXT: u32 = PAIR + 13;
    /// A raw header, a word that is 1 if negative, then the magnitude in little-endian 64-bit limbs.
    pub const BIGNUM: u32 = PAIR + 14;
    /// Two words, no header: numerator and denominator.
    pub const RATNUM: u32 = PAIR + 15;
    /// Two words, no header: real and imaginary part.
    pub const COMPNUM: u32 = PAIR + 16;
    /// A raw header, then the elements. This is the first of a tag for each of `numeric::ELEMENTS`.
    pub const NUMERIC_VECTOR: u32 = PAIR + 17;
    pub const LAST_NUMERIC_VECTOR: u32 = PAIR + 27;
    /// Tags from `PAIR` to this one carry an address.
    pub const LAST_POINTER: u32 = LAST_NUMERIC_VECTOR;

    /// The payload indexes the symbol table, so a symbol never moves.
    pub const SYMBOL: u32 = PAIR + 32;
    pub const CHAR: u32 = PAIR + 33;
    pub const BOOLEAN: u32 = PAIR + 34;
    pub const SPECIAL: u32 = PAIR + 35;
}

pub const FALSE: Value = tagged(tag::BOOLEAN, 0);
pub const TRUE: Value = tagged(tag::BOOLEAN, 1);
pub const NULL: Value = tagged(tag::SPECIAL, 0);
pub const VOID: Value = tagged(tag::SPECIAL, 1);
pub const EOF: Value = tagged(tag::SPECIAL, 2);
/// Fills a variable until its definition has run. Programs never see it.
pub const UNBOUND: Value = tagged(tag::SPECIAL, 3);
/// Returned in place of a value to send control to the driver loop. From a runtime function it
/// means failure, which the runtime has recorded.
pub const UNWIND: Value = tagged(tag::SPECIAL, 4);

pub const fn tagged(tag: u32, payload: u32) -> Value {
    ((tag as i64) << 32) | payload as i64
}

pub const fn tag_of(value: Value) -> u32 {
    (value >> 32) as u32
}

pub const fn payload_of(value: Value) -> u32 {
    value as u32
}

pub const fn is_fixnum(value: Value) -> bool {
    FIXNUM_MIN <= value && value <= FIXNUM_MAX
}

pub const fn is_flonum(value: Value) -> bool {
    value.wrapping_sub(FLONUM_OFFSET) as u64 <= FLONUM_MAX_BITS
}

pub const fn is_pointer(value: Value) -> bool {
    tag_of(value).wrapping_sub(tag::PAIR) <= tag::LAST_POINTER - tag::PAIR
}

/// Boxes a double, replacing any NaN by the canonical one.
pub const fn flonum(number: f64) -> Value {
    let bits = if number.is_nan() {
        0x7FF8 << 48
    } else {
        number.to_bits()
    };
    (bits as i64).wrapping_add(FLONUM_OFFSET)
}

pub const fn flonum_value(value: Value) -> f64 {
    f64::from_bits(value.wrapping_sub(FLONUM_OFFSET) as u64)
}

pub const fn boolean(truth: bool) -> Value {
    if truth { TRUE } else { FALSE }
}

/// The first word of an object that has one. Headers lie in the gap between fixnums and tagged
/// values, so a word-by-word scan can tell them from the fields of a pair.
pub mod header {
    /// The high half of a vector header; the low half counts elements.
    pub const VECTOR: u32 = 0xC000;
    /// The high half of a raw header; the low half counts bytes, which are padded to a word.
    pub const RAW: u32 = 0xC001;
    /// Plus the slot count, the high half of a fixed header; the low half is the object's aux.
    pub const FIXED: u32 = 0x1_0000;
    pub const MAX_FIXED_SLOTS: u32 = 0xFFFF;

    pub const fn vector(length: u32) -> i64 {
        super::tagged(VECTOR, length)
    }

    pub const fn raw(bytes: u32) -> i64 {
        super::tagged(RAW, bytes)
    }

    pub const fn fixed(slots: u32, aux: u32) -> i64 {
        super::tagged(FIXED + slots, aux)
    }
}

/// Addresses of the words through which compiled code, the kernel and the runtime talk.
pub mod cell {
    /// `i32`: how many more polls a paced module makes before it interrupts itself.
    pub const FUEL: u32 = 984;
    /// `u32`: the host's own. The JavaScript loader counts its calls in progress here.
    pub const HOST_DEPTH: u32 = 4;
    /// Value: what the call being resumed returned.
    pub const RESUME_VALUE: u32 = 8;
    /// `u32`: which resume point of the function being resumed to enter, counted from 1.
    pub const RESUME_POINT: u32 = 16;
    /// `u32`: non-zero once the host wants the computation stopped.
    pub const INTERRUPT: u32 = 20;
    /// `u32`: the place of the latest tail call into the standard library.
    pub const LIBRARY_CALL: u32 = 24;
    /// `u32`: the site of the frame that this call returns to, 0 if there is none, or `NO_SITE`.
    pub const LIBRARY_CALL_SITE: u32 = 28;
    /// Says that the tail call is over, or at least cannot be found among the frames.
    pub const NO_SITE: i32 = -1;
    /// `u32`: the first of a chain of `procedure_names` records, or 0.
    pub const PROCEDURE_NAMES: u32 = 32;
    /// `u32`: non-zero while `write` is to show the names of procedures, as the REPL does.
    pub const SHOWS_NAMES: u32 = 36;
    /// Value: what a failed runtime function got in place of what it expected, or `UNBOUND`.
    pub const FAILURE_VALUE: u32 = 40;
    /// Value: the sealed frames beneath the shadow stack, or `NULL`. A root.
    pub const CONTINUATION: u32 = 48;
    /// Value: the arguments past `MAX_ARGUMENTS`, as a list, when the count is one above it.
    pub const ARGUMENT_TAIL: u32 = 56;
    /// `u32`: where a run of promoted frames starts that only `CONTINUATION` leads to. Whatever
    /// copies that cell stores 0 here.
    pub const UNSHARED_FRAMES: u32 = 1016;
    /// `u32`: non-zero if the loader has made a direct call but kept its outcome for a request.
    pub const OUTCOME_KEPT: u32 = 1020;
    /// The other cells from here to `ARGUMENTS` belong to the kernel and the runtime.
    pub const FIRST_PRIVATE: u32 = 64;
}

/// A call site's record in static data: field offsets. A shadow frame is its slots, padding,
/// and last one word holding this record's address.
pub mod site {
    /// `u32`: address of the source place, or 0.
    pub const PLACE: u32 = 0;
    /// `u32`: table index of the module's resumer, `(sp: i32, function: i32) -> i64`.
    pub const RESUMER: u32 = 4;
    /// `u32`: the `function` to hand to the resumer.
    pub const FUNCTION: u32 = 8;
    /// `u16`: the value for `cell::RESUME_POINT`; 0 if the frame is only there for backtraces.
    pub const POINT: u32 = 12;
    /// Added to the point if the function's twin takes the frame off the continuation itself.
    pub const IN_TWIN: u16 = 0xF000;
    /// `u16`: words that the frame takes on the shadow stack, its last word included.
    pub const WORDS: u32 = 14;
    /// `u16`: how many leading slots the mask describes.
    pub const SLOTS: u32 = 16;
    /// One bit for each slot, lowest first, set if it is live. Dead slots hold garbage.
    pub const LIVE_MASK: u32 = 18;
}

/// A source place in static data: offsets of `u32` fields. A text is a `u32` length, then UTF-8.
pub mod place {
    /// Text naming the enclosing procedure; 0 if there is none, or only the library knows it.
    pub const PROCEDURE: u32 = 0;
    /// Text naming the file; 0 inside the standard library.
    pub const FILE: u32 = 4;
    pub const LINE: u32 = 8;
    pub const COLUMN: u32 = 12;
    /// The place of the call that was inlined to bring this code here, or 0.
    pub const CALLER: u32 = 16;

    /// Inside the standard library, in place of the line: 1 if the library was entered here, by
    /// the program's call or by a call of a procedure as a value.
    pub const IS_ENTRY: u32 = LINE;
    /// Inside the standard library, in place of the column: 0, or one more than the slot of the
    /// frame that holds the real place. That is `#f`, or a bytevector that starts with these fields,
    /// where `PROCEDURE` counts from the start of the record.
    pub const KEPT_IN_SLOT: u32 = COLUMN;
    /// In such a bytevector, one byte: whether an operand of the call there has been a flonum.
    pub const SAW_FLONUM: u32 = 20;
}

/// The names of a unit's procedures in static data: offsets of `u32` fields.
pub mod procedure_names {
    /// The record of the unit before, or 0.
    pub const NEXT: u32 = 0;
    pub const FIRST_TABLE_INDEX: u32 = 4;
    pub const COUNT: u32 = 8;
    /// From here, for each function in the table: a text, 0 or `FORWARDER`.
    pub const NAMES: u32 = 12;
    /// Its closures are interpreted procedures, whose code has their names.
    pub const FORWARDER: u32 = 1;
}

/// The record of a check that can fail: offsets of `u32` fields.
pub mod failure {
    /// Address of the source place, or 0.
    pub const PLACE: u32 = 0;
    /// Address of the reason; 0 when the first irritant is an object to raise as it is.
    pub const REASON: u32 = 4;

    /// In a reason: text naming the operation, or 0.
    pub const REASON_WHO: u32 = 0;
    /// In a reason: the message text; 0 when the runtime has recorded it.
    pub const REASON_MESSAGE: u32 = 4;
    /// In a reason, one byte: how many of the two irritants are meant.
    pub const REASON_IRRITANTS: u32 = 8;
    /// In a reason, one byte: its `Phrasing`.
    pub const REASON_PHRASING: u32 = 9;
    /// In a reason, one byte: flags.
    pub const REASON_FLAGS: u32 = 10;

    /// A flag: the first irritant is the name of the operation.
    pub const COMPUTED_WHO: u8 = 1;
}

/// How a report joins an error's irritants to its message.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[repr(u8)]
pub enum Phrasing {
    /// The irritants finish the message's sentence: `expected 1 argument, but got 2`.
    Continued,
    /// They say what the message is about: `the port is closed: #<port>`.
    Detail,
    /// The message says what was expected instead: `expected a pair, but got 5`.
    Mismatch,
    /// They are an index and a sequence: `index out of range: 5 in #(1 2)`.
    Index,
}

/// Arguments of an unknown call that travel as Wasm parameters.
pub const REGISTER_ARGUMENTS: u32 = 2;
/// Argument `i` of an unknown call, if not a parameter, is the word at `ARGUMENTS + 8 * i`.
pub const ARGUMENTS: u32 = 0x400;
pub const MAX_ARGUMENTS: u32 = 4096;

/// The Rust runtime's own stack grows down from here, and its data lies above.
pub const RUNTIME_DATA: u32 = 0x2_0000;
/// The shadow stack grows up, from here at the lowest.
pub const STACK_START: u32 = 0x8_0000;
/// A function entered with a stack pointer above this seals the stack.
pub const STACK_LIMIT: u32 = 0x18_0000;
/// Set in the stack pointer to make a function resume a frame; it also fails the limit check.
pub const RESUME_FLAG: u32 = 1 << 31;
/// A shadow frame is padded to at least its native frame's estimated size divided by this.
pub const NATIVE_BYTES_PER_STACK_BYTE: u32 = 8;
/// How much shadow stack a module uses unless its host allows more: safe in a browser's worker.
pub const DEFAULT_STACK_BYTES: u32 = 24 * 1024;

pub const NURSERY_START: u32 = 0x40_0000;
/// A safe point collects when the allocation pointer is above this.
pub const NURSERY_LIMIT: u32 = 0xC0_0000;
/// Inline allocation is unchecked, so the nursery has room past its limit. A frame is padded to
/// at least what its function allocates between a call and a safe point, divided by this.
pub const ALLOCATED_BYTES_PER_STACK_BYTE: u32 = 2;
pub const NURSERY_END: u32 = 0x110_0000;
/// Top-level variables start here; literals and site records follow them, then the old space. Below
/// 16 MB, wasmtime would build a dense image of all memory up to here into each compiled module.
pub const STATIC_START: u32 = NURSERY_END;
