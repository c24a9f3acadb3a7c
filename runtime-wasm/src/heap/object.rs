//! Handles: values whose type is known, and that can therefore be read safely.
//!
//! A handle comes from a test of the tag, or as a parameter of an export. A view of an object's
//! contents borrows its handle, so it ends with the call. Handles are `Copy` and cannot rule out
//! another view, so changing an object that is not `Fresh` is `unsafe`.

use super::remembered::remember;
use super::space::is_young;
use crate::memory::{WORD, load_u32, read, view, view_mut, write};
use crate::value::{Kind, Value, payload_of, tag, tag_of};

macro_rules! handles {
    ($($(#[$doc:meta])* $name:ident: $has_tag:expr;)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, PartialEq, Eq)]
        #[repr(transparent)]
        pub struct $name(Value);

        #[allow(dead_code, reason = "some handles are made in only one of the two ways")]
        impl $name {
            #[inline(always)]
            pub fn of(value: Value) -> Option<Self> {
                $has_tag(tag_of(value)).then_some($name(value))
            }

            /// # Safety
            ///
            /// `of` would accept the value.
            #[inline(always)]
            pub unsafe fn assume(value: Value) -> Self {
                $name(value)
            }
        }

        impl From<$name> for Value {
            #[inline(always)]
            fn from(handle: $name) -> Value {
                handle.0
            }
        }
    )*};
}
pub(super) use handles;

// The low bit of some tags only says whether the object is a constant. The test of a rare kind
// asks whether it exists, so the linker leaves out whatever depends on its passing.
handles! {
    Pair: |kind| kind & !1 == tag::PAIR;
    /// A ratnum or a compnum.
    NumberPair: |kind| kind == tag::RATNUM || kind == tag::COMPNUM;
    Ratnum: |kind| Kind::Ratnum.exists() && kind == tag::RATNUM;
    Compnum: |kind| Kind::Compnum.exists() && kind == tag::COMPNUM;
    /// It has at least one limb.
    Bignum: |kind| kind == tag::BIGNUM;
    Vector: |kind| kind & !1 == tag::VECTOR;
    /// Multiple values.
    Values: |kind| Kind::Values.exists() && kind == tag::VALUES;
    Bytevector: |kind| kind & !1 == tag::BYTEVECTOR;
    NumericVector: |kind| Kind::NumericVector.exists()
        && (tag::NUMERIC_VECTOR..=tag::LAST_NUMERIC_VECTOR).contains(&kind);
    Record: |kind| Kind::Record.exists() && kind == tag::RECORD;
    Symbol: |kind| kind == tag::SYMBOL;
}

macro_rules! two_words {
    ($($name:ident: $first:ident, $second:ident;)*) => {$(
        impl $name {
            #[inline(always)]
            pub fn $first(self) -> Value {
                // SAFETY: the object is two values.
                unsafe { read(payload_of(self.0)) }
            }

            #[inline(always)]
            pub fn $second(self) -> Value {
                // SAFETY: the object is two values.
                unsafe { slot(self.0, 0) }
            }
        }
    )*};
}

two_words! {
    Pair: car, cdr;
    NumberPair: first, second;
    Ratnum: numerator, denominator;
    Compnum: real, imaginary;
}

/// The elements of a list, as far as it has pairs.
#[inline(always)]
pub fn list_elements(list: Value) -> impl Iterator<Item = Value> + Clone {
    let mut rest = list;
    core::iter::from_fn(move || {
        let pair = Pair::of(rest)?;
        rest = pair.cdr();
        Some(pair.car())
    })
}

impl Bignum {
    /// As `of`, for views that are to live as long as the value's place.
    #[inline(always)]
    pub fn of_ref(value: &Value) -> Option<&Bignum> {
        // SAFETY: a handle is a transparent wrapper, and the tag is tested.
        Bignum::of(*value).map(|_| unsafe { &*core::ptr::from_ref(value).cast() })
    }

    #[inline(always)]
    pub fn is_negative(self) -> bool {
        // SAFETY: the sign follows the header.
        unsafe { read::<u64>(contents(self.0)) != 0 }
    }

    #[inline(always)]
    pub fn low_limb(self) -> u64 {
        // SAFETY: the limbs follow the sign.
        unsafe { read(contents(self.0) + WORD) }
    }

    /// The size of the sign and the limbs.
    #[inline(always)]
    pub fn bytes(self) -> u32 {
        // SAFETY: the object has a header.
        unsafe { aux(self.0) }
    }

    #[inline(always)]
    pub fn limbs(&self) -> &[u64] {
        // SAFETY: the limbs follow the sign, and a bignum never changes.
        unsafe { view(contents(self.0) + WORD, self.bytes() / WORD - 1) }
    }

    /// The limbs in halves.
    #[inline(always)]
    pub fn digits(&self) -> &[u32] {
        // SAFETY: as for `limbs`.
        unsafe { view(contents(self.0) + WORD, self.bytes() / 4 - 2) }
    }
}

impl Vector {
    #[inline(always)]
    pub fn elements(&self) -> &[Value] {
        // SAFETY: the header counts the elements, and whoever changes one rules out views.
        unsafe { view(contents(self.0), aux(self.0)) }
    }
}

impl Values {
    #[inline(always)]
    pub fn elements(&self) -> &[Value] {
        // SAFETY: the header counts the elements, which never change.
        unsafe { view(contents(self.0), aux(self.0)) }
    }
}

impl Bytevector {
    #[inline(always)]
    pub fn bytes(&self) -> &[u8] {
        // SAFETY: the header counts the bytes, and whoever changes one rules out views.
        unsafe { view(contents(self.0), aux(self.0)) }
    }

    /// The bytes as numbers of type `T`.
    ///
    /// # Safety
    ///
    /// The bytevector is mutable, no other view of it is live, and any bits make a `T`.
    #[inline(always)]
    pub unsafe fn view_mut<T>(&mut self) -> &mut [T] {
        // SAFETY: the header counts the bytes.
        unsafe { view_mut(contents(self.0), aux(self.0) / size_of::<T>() as u32) }
    }
}

impl NumericVector {
    #[inline(always)]
    pub fn storage(self) -> Bytevector {
        // SAFETY: the two are laid out alike.
        Bytevector(unsafe { Value::tagged(tag::CONSTANT_BYTEVECTOR, payload_of(self.0)) })
    }
}

impl Record {
    /// The vector `#(name field ...)`, which an extensible type continues.
    #[inline(always)]
    pub fn record_type(self) -> Vector {
        // SAFETY: a record's header holds the address of that vector.
        Vector(unsafe { Value::tagged(tag::CONSTANT_VECTOR, aux(self.0)) })
    }

    /// The name and the value of a field.
    #[inline(always)]
    pub fn field(self, index: usize) -> Option<(Value, Value)> {
        let name = *self.record_type().elements().get(index + 1)?;
        Symbol::of(name)?;
        // SAFETY: a record has a slot for each name that follows its type's, and the callers stop
        // at the first element that is no name.
        Some((name, unsafe { slot(self.0, index) }))
    }
}

/// The address after an object's first word.
#[inline(always)]
pub fn contents(object: Value) -> u32 {
    payload_of(object) + WORD
}

/// The low half of an object's header.
///
/// # Safety
///
/// The value is an object that has a header.
#[inline(always)]
pub unsafe fn aux(object: Value) -> u32 {
    // SAFETY: promised by the caller.
    unsafe { load_u32(payload_of(object)) }
}

/// The value at `index` after an object's first word.
///
/// # Safety
///
/// The object has such a slot.
#[inline(always)]
pub unsafe fn slot(object: Value, index: usize) -> Value {
    // SAFETY: promised by the caller.
    unsafe { read(contents(object) + index as u32 * WORD) }
}

/// # Safety
///
/// The object has such a slot, is not a constant, and has no live view. Whatever reads the slot
/// accepts a value of this type.
#[inline(always)]
pub unsafe fn set_slot(object: Value, index: usize, value: Value) {
    let address = contents(object) + index as u32 * WORD;
    // SAFETY: promised by the caller.
    unsafe {
        write(address, value);
        if is_young(value.bits()) {
            remember(address);
        }
    }
}
