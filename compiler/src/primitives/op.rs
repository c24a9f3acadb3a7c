//! The operations that primitives stand for.

use crate::types::Type;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Op {
    /// A call of the runtime export that the row names.
    Runtime,
    /// A call of the kernel export that the row names, which also gets the stack pointer and may
    /// collect, capture or call back.
    Control(Control),
    Is(Type),
    Eq,
    Eqv,
    Cons,
    /// The word at this byte offset of the object.
    Field(u32),
    SetField(u32),
    Length,
    Ref(Sequence),
    Set(Sequence),
    /// The machine number at a byte offset of the object's contents.
    Load(Element),
    Store(Element),
    MakeVector,
    MakeValues,
    MakeBox,
    MakeString,
    MakeForwarder,
    /// The same object under the tag of this type.
    Retag(u32),
    /// A bytevector under the tag that the second operand gives.
    AsNumericVector,
    /// The high half of a value, as a fixnum.
    Tag,
    /// The low half of a value, as a fixnum.
    Payload,
    IntegerToChar,
    MakeRecord,
    IsRecordOf,
    RecordRef,
    RecordSet,
    Generic(Arithmetic),
    GenericCompare(Comparison),
    Fixnum(FixnumOp),
    FixnumCompare(Comparison),
    /// `0 <= a < b` for a fixnum `b` and any `a`.
    IsIndex,
    Flonum(FlonumOp),
    FlonumCompare(Comparison),
    FixnumToFlonum,
    FlonumToFixnum,
    /// On raw words, which only fast versions have. A fixnum can stand for its own word.
    Word(WordOp),
    WordsEqual,
    /// Of an unsigned word.
    WordToFlonum,
    /// The integer with this low and this high word in two's complement.
    WordsToInteger,
    /// A word that is known to be below `2^bits`, and at least 0 or, if signed, `-2^bits`.
    WordToFixnum {
        bits: u8,
        signed: bool,
    },
    /// Reads four or eight bytes of linear memory.
    Peek(u32),
    Poke(u32),
    /// Does nothing, but keeps its argument alive until here.
    Keep,
    KeepPlace,
    Fail(schwa_runtime::layout::Phrasing),
    Raise,
    /// The argument, which must not be the unbound marker.
    Defined,
    /// The argument, once it has passed the check of its type.
    Checked,
    /// Whether the optimizer can see that the test is true; `#f` wherever it cannot.
    Known,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Control {
    Apply,
    CallWithValues,
    Other,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Sequence {
    Vector,
    Bytevector,
    String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Element {
    U8,
    S8,
    U16,
    S16,
    U32,
    S32,
    U64,
    S64,
    F32,
    F64,
}

impl Element {
    pub fn is_flonum(self) -> bool {
        matches!(self, Element::F32 | Element::F64)
    }

    /// Whether it may be a bignum.
    pub fn is_wide(self) -> bool {
        matches!(self, Element::U64 | Element::S64)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Arithmetic {
    Add,
    Subtract,
    Multiply,
    Divide,
    Quotient,
    Remainder,
    Modulo,
    And,
    Or,
    Xor,
    /// To the left, or by a negative count to the right.
    Shift,
}

/// Unsigned unless it says otherwise. A comparison gives 0 or 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum WordOp {
    Constant(i64),
    Copy,
    Add,
    Subtract,
    Multiply,
    Quotient,
    Remainder,
    And,
    Or,
    Xor,
    ShiftLeft,
    ShiftRight,
    ShiftRightSigned,
    Below,
    /// Signed.
    Less,
    CountOnes,
    BitLength,
    /// At a byte offset of an object's contents.
    Load,
    Store,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Comparison {
    Equal,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum FixnumOp {
    Add,
    Subtract,
    Multiply,
    Quotient,
    Remainder,
    And,
    Or,
    Xor,
    ShiftLeft,
    ShiftRight,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum FlonumOp {
    Add,
    Subtract,
    Multiply,
    Divide,
    Negate,
    Abs,
    Sqrt,
    Floor,
    Ceiling,
    Truncate,
    Round,
}

impl Arithmetic {
    pub fn on_fixnums(self) -> Option<FixnumOp> {
        match self {
            Arithmetic::Add => Some(FixnumOp::Add),
            Arithmetic::Subtract => Some(FixnumOp::Subtract),
            Arithmetic::Multiply => Some(FixnumOp::Multiply),
            Arithmetic::Quotient => Some(FixnumOp::Quotient),
            Arithmetic::Remainder => Some(FixnumOp::Remainder),
            Arithmetic::And => Some(FixnumOp::And),
            Arithmetic::Or => Some(FixnumOp::Or),
            Arithmetic::Xor => Some(FixnumOp::Xor),
            Arithmetic::Divide | Arithmetic::Modulo | Arithmetic::Shift => None,
        }
    }

    pub fn is_bitwise(self) -> bool {
        matches!(
            self,
            Arithmetic::And | Arithmetic::Or | Arithmetic::Xor | Arithmetic::Shift
        )
    }

    pub fn is_integer_division(self) -> bool {
        matches!(
            self,
            Arithmetic::Quotient | Arithmetic::Remainder | Arithmetic::Modulo
        )
    }

    pub fn on_flonums(self) -> Option<FlonumOp> {
        match self {
            Arithmetic::Add => Some(FlonumOp::Add),
            Arithmetic::Subtract => Some(FlonumOp::Subtract),
            Arithmetic::Multiply => Some(FlonumOp::Multiply),
            Arithmetic::Divide => Some(FlonumOp::Divide),
            _ => None,
        }
    }
}

impl Comparison {
    pub fn holds(self, a: i64, b: i64) -> bool {
        match self {
            Comparison::Equal => a == b,
            Comparison::Less => a < b,
            Comparison::LessOrEqual => a <= b,
            Comparison::Greater => a > b,
            Comparison::GreaterOrEqual => a >= b,
        }
    }
}

impl Op {
    /// The position of the operand that is a record's type.
    pub fn record_type_operand(self) -> Option<usize> {
        match self {
            Op::MakeRecord | Op::Retag(schwa_runtime::layout::tag::CONSTANT_VECTOR) => Some(0),
            Op::IsRecordOf | Op::RecordRef | Op::RecordSet => Some(1),
            _ => None,
        }
    }

    /// Whether a branch can test it directly.
    pub fn is_test(self) -> bool {
        use Op::*;
        matches!(
            self,
            Is(_)
                | Eq
                | Eqv
                | IsRecordOf
                | IsIndex
                | WordsEqual
                | GenericCompare(_)
                | FixnumCompare(_)
                | FlonumCompare(_)
        )
    }
}
