//! Literal data. Objects live in a pool, so they keep their identity and may be circular.

use cranelift_entity::entity_impl;

use super::Symbol;

/// Two constants are equal exactly when they are `eq?`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Const {
    /// Within the layout's fixnum range.
    Fixnum(i64),
    /// The bits of a double; build it with `Const::flonum`.
    Flonum(u64),
    Boolean(bool),
    Char(char),
    Symbol(Symbol),
    Null,
    Void,
    Eof,
    /// Marks a variable whose definition has not run.
    Unbound,
    Object(ObjectId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ObjectId(pub u32);
entity_impl!(ObjectId);

#[derive(Clone, Debug)]
pub enum Object {
    Pair(Const, Const),
    Vector(Vec<Const>),
    String(String),
    Bytevector(Vec<u8>),
    /// Its tag and its bytes.
    NumericVector(u32, Vec<u8>),
    /// Outside the fixnum range; the limbs are little-endian, the last not zero.
    Bignum {
        negative: bool,
        limbs: Vec<u64>,
    },
    Ratnum(Const, Const),
    Compnum(Const, Const),
    /// An object of a live instance that has no copy here, by its handle.
    Opaque(u32),
}

impl Const {
    pub fn flonum(number: f64) -> Const {
        Const::Flonum(if number.is_nan() {
            0x7FF8 << 48
        } else {
            number.to_bits()
        })
    }
}
