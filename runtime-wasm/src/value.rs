//! Values that are known to be valid, and the operations on them that need no heap.

use core::marker::PhantomData;

pub use crate::kinds::Kind;
use crate::layout;
pub use crate::layout::tag;

/// A valid Scheme value: if it is a pointer, it leads to a live object of the shape that its tag
/// promises, and if it is a symbol, the symbol table has it. Safe code cannot make any other.
///
/// Objects move between calls of the runtime, so only a root may keep a `Value` for a later call.
#[derive(Clone, Copy, PartialEq, Eq)]
#[repr(transparent)]
pub struct Value(i64, PhantomData<*const ()>);

/// A parameter or a result of an export that is always a fixnum, which is its own number.
pub type Fixnum = i64;

pub const ZERO: Value = immediate(0);
pub const ONE: Value = immediate(1);
pub const FALSE: Value = immediate(layout::FALSE);
pub const TRUE: Value = immediate(layout::TRUE);
pub const NULL: Value = immediate(layout::NULL);
pub const VOID: Value = immediate(layout::VOID);
pub const EOF: Value = immediate(layout::EOF);
pub const UNBOUND: Value = immediate(layout::UNBOUND);
pub const UNWIND: Value = immediate(layout::UNWIND);

const fn immediate(bits: i64) -> Value {
    Value(bits, PhantomData)
}

impl Value {
    /// Every tagged value that the runtime makes comes from here, so the linker learns its kind. A
    /// tag that is not known where this is inlined counts as every kind.
    ///
    /// # Safety
    ///
    /// The tag and the payload make a valid value.
    #[inline(always)]
    pub unsafe fn tagged(tag: u32, payload: u32) -> Value {
        if let Some(kind) = Kind::of_tag(tag) {
            kind.is_made_here();
        }
        // SAFETY: the linker now knows.
        unsafe { Value::unannounced(tag, payload) }
    }

    /// # Safety
    ///
    /// As for `tagged`. Something else tells the linker of the kind if a program can get the value.
    #[inline(always)]
    pub unsafe fn unannounced(tag: u32, payload: u32) -> Value {
        Value(layout::tagged(tag, payload), PhantomData)
    }

    #[inline(always)]
    pub fn bits(self) -> i64 {
        self.0
    }
}

impl From<u32> for Value {
    #[inline(always)]
    fn from(number: u32) -> Value {
        immediate(number.into())
    }
}

impl From<char> for Value {
    #[inline(always)]
    fn from(character: char) -> Value {
        // SAFETY: any scalar value is a character.
        unsafe { Value::tagged(tag::CHAR, character.into()) }
    }
}

/// Keeps the low 48 bits, so that no number can pass for a pointer.
#[inline(always)]
pub const fn fixnum(number: i64) -> Value {
    immediate(number << 16 >> 16)
}

/// `None` outside the range of fixnums.
#[inline(always)]
pub fn checked_fixnum(number: i64) -> Option<Value> {
    layout::is_fixnum(number).then_some(immediate(number))
}

#[inline(always)]
pub fn flonum(number: f64) -> Value {
    Kind::Flonum.is_made_here();
    immediate(layout::flonum(number))
}

#[inline(always)]
pub fn boolean(truth: bool) -> Value {
    immediate(layout::boolean(truth))
}

#[inline(always)]
pub fn flonum_value(value: Value) -> f64 {
    layout::flonum_value(value.0)
}

#[inline(always)]
pub fn tag_of(value: Value) -> u32 {
    layout::tag_of(value.0)
}

#[inline(always)]
pub fn payload_of(value: Value) -> u32 {
    layout::payload_of(value.0)
}

#[inline(always)]
pub fn is_fixnum(value: Value) -> bool {
    layout::is_fixnum(value.0)
}

#[inline(always)]
pub fn is_flonum(value: Value) -> bool {
    layout::is_flonum(value.0)
}

#[inline(always)]
pub fn is_pointer(value: Value) -> bool {
    layout::is_pointer(value.0)
}

/// The sign of a NaN depends on the machine, so nothing may tell the two apart.
#[inline]
pub fn is_nan(value: Value) -> bool {
    is_flonum(value) && flonum_value(value).is_nan()
}
