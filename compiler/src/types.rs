//! Sets of run-time types, for primitive signatures and type inference.

use std::ops::{BitAnd, BitOr, Not};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Type(pub u32);

pub const NEVER: Type = Type(0);
pub const FIXNUM: Type = Type(1);
pub const FLONUM: Type = Type(1 << 1);
pub const BIGNUM: Type = Type(1 << 2);
pub const RATNUM: Type = Type(1 << 3);
pub const COMPNUM: Type = Type(1 << 4);
pub const MUTABLE_PAIR: Type = Type(1 << 5);
pub const CONSTANT_PAIR: Type = Type(1 << 6);
pub const MUTABLE_VECTOR: Type = Type(1 << 7);
pub const CONSTANT_VECTOR: Type = Type(1 << 8);
pub const MUTABLE_STRING: Type = Type(1 << 9);
pub const CONSTANT_STRING: Type = Type(1 << 10);
pub const MUTABLE_BYTEVECTOR: Type = Type(1 << 11);
pub const CONSTANT_BYTEVECTOR: Type = Type(1 << 12);
pub const PROCEDURE: Type = Type(1 << 13);
pub const RECORD: Type = Type(1 << 14);
pub const VALUES: Type = Type(1 << 15);
/// Boxes, frames and wide text, which programs never hold.
pub const INTERNAL: Type = Type(1 << 16);
pub const SYMBOL: Type = Type(1 << 17);
pub const CHAR: Type = Type(1 << 18);
pub const FALSE: Type = Type(1 << 19);
pub const TRUE: Type = Type(1 << 20);
pub const NULL: Type = Type(1 << 21);
pub const VOID: Type = Type(1 << 22);
pub const EOF: Type = Type(1 << 23);
pub const UNBOUND: Type = Type(1 << 24);
/// Any but a bytevector.
pub const NUMERIC_VECTOR: Type = Type(1 << 25);
pub const ANY: Type = Type((1 << 26) - 1);

pub const INTEGER: Type = FIXNUM.or(BIGNUM);
pub const REAL: Type = INTEGER.or(RATNUM).or(FLONUM);
pub const NUMBER: Type = REAL.or(COMPNUM);
/// The values that `eq?` may tell apart although they are `eqv?`; a NaN has two signs.
pub const EQV_BEYOND_EQ: Type = BIGNUM.or(RATNUM).or(COMPNUM).or(FLONUM);
pub const PAIR: Type = MUTABLE_PAIR.or(CONSTANT_PAIR);
pub const VECTOR: Type = MUTABLE_VECTOR.or(CONSTANT_VECTOR);
pub const STRING: Type = MUTABLE_STRING.or(CONSTANT_STRING);
pub const BYTEVECTOR: Type = MUTABLE_BYTEVECTOR.or(CONSTANT_BYTEVECTOR);
pub const BOOLEAN: Type = FALSE.or(TRUE);
/// Values that hold no address.
pub const IMMEDIATE: Type = FIXNUM
    .or(FLONUM)
    .or(SYMBOL)
    .or(CHAR)
    .or(BOOLEAN)
    .or(NULL)
    .or(VOID)
    .or(EOF)
    .or(UNBOUND);

impl Type {
    pub const fn or(self, other: Type) -> Type {
        Type(self.0 | other.0)
    }

    pub fn within(self, other: Type) -> bool {
        self.0 & !other.0 == 0
    }

    pub fn overlaps(self, other: Type) -> bool {
        self.0 & other.0 != 0
    }

    /// The set in words, as in "expected a pair".
    pub fn describe(self) -> String {
        const NAMES: &[(Type, &str)] = &[
            (ANY, "any value"),
            (Type(ANY.0 & !UNBOUND.0), "a defined value"),
            (NUMBER, "a number"),
            (REAL, "a real number"),
            (INTEGER, "an exact integer"),
            (FIXNUM, "a fixnum"),
            (FLONUM, "an inexact real number"),
            (BIGNUM, "a bignum"),
            (RATNUM, "a ratio"),
            (COMPNUM, "a complex number"),
            (PAIR, "a pair"),
            (MUTABLE_PAIR, "a mutable pair"),
            (VECTOR, "a vector"),
            (MUTABLE_VECTOR, "a mutable vector"),
            (STRING, "a string"),
            (MUTABLE_STRING, "a mutable string"),
            (BYTEVECTOR, "a bytevector"),
            (MUTABLE_BYTEVECTOR, "a mutable bytevector"),
            (NUMERIC_VECTOR, "a numeric vector"),
            (PROCEDURE, "a procedure"),
            (RECORD, "a record"),
            (VALUES, "multiple values"),
            (SYMBOL, "a symbol"),
            (CHAR, "a character"),
            (BOOLEAN, "a boolean"),
            (FALSE, "#f"),
            (TRUE, "#t"),
            (NULL, "the empty list"),
            (VOID, "no value"),
            (EOF, "the end of a file"),
        ];
        let mut rest = self;
        let mut names = Vec::new();
        for &(part, name) in NAMES {
            if part.within(rest) {
                names.push(name);
                rest = rest & !part;
            }
        }
        names.join(" or ")
    }
}

impl BitOr for Type {
    type Output = Type;

    fn bitor(self, other: Type) -> Type {
        self.or(other)
    }
}

impl BitAnd for Type {
    type Output = Type;

    fn bitand(self, other: Type) -> Type {
        Type(self.0 & other.0)
    }
}

impl Not for Type {
    type Output = Type;

    fn not(self) -> Type {
        Type(ANY.0 & !self.0)
    }
}
