//! Primitives that load and store machine numbers, little-endian and at any alignment.
//!
//! A load or store takes the storage and an offset in bytes. The caller proves that the element lies within
//! the storage, that the storage may be changed, and that an integer to store is in range.

use schwa_runtime::layout::tag;

use super::Element::*;
use super::Op::{AsNumericVector, Load, Retag, Runtime, Store, Tag};
use crate::types::*;

/// The objects that are a header and then bytes.
const STORAGE: Type = BYTEVECTOR.or(NUMERIC_VECTOR);

primitives! {
    TAG "%tag" (ANY) -> FIXNUM, Pure, Tag;
    // (%as-numeric-vector bytes tag) and its inverse give the same object under another tag.
    AS_NUMERIC_VECTOR "%as-numeric-vector" unchecked (MUTABLE_BYTEVECTOR, FIXNUM) -> NUMERIC_VECTOR, Pure, AsNumericVector;
    AS_BYTEVECTOR "%as-bytevector" unchecked (NUMERIC_VECTOR) -> MUTABLE_BYTEVECTOR, Pure, Retag(tag::BYTEVECTOR);
    // (%list->numeric-vector tag list) gives #f if an element does not suit the type.
    FROM_LIST "%list->numeric-vector" unchecked (FIXNUM, ANY) -> NUMERIC_VECTOR.or(FALSE), Allocates, Runtime;

    LOAD_U8 "%load-u8" unchecked (STORAGE, FIXNUM) -> FIXNUM, Reads, Load(U8);
    LOAD_S8 "%load-s8" unchecked (STORAGE, FIXNUM) -> FIXNUM, Reads, Load(S8);
    LOAD_U16 "%load-u16" unchecked (STORAGE, FIXNUM) -> FIXNUM, Reads, Load(U16);
    LOAD_S16 "%load-s16" unchecked (STORAGE, FIXNUM) -> FIXNUM, Reads, Load(S16);
    LOAD_U32 "%load-u32" unchecked (STORAGE, FIXNUM) -> FIXNUM, Reads, Load(U32);
    LOAD_S32 "%load-s32" unchecked (STORAGE, FIXNUM) -> FIXNUM, Reads, Load(S32);
    LOAD_U64 "%load-u64" unchecked (STORAGE, FIXNUM) -> INTEGER, Reads, Load(U64);
    LOAD_S64 "%load-s64" unchecked (STORAGE, FIXNUM) -> INTEGER, Reads, Load(S64);
    LOAD_F32 "%load-f32" unchecked (STORAGE, FIXNUM) -> FLONUM, Reads, Load(F32);
    LOAD_F64 "%load-f64" unchecked (STORAGE, FIXNUM) -> FLONUM, Reads, Load(F64);

    STORE_U8 "%store-u8!" unchecked (STORAGE, FIXNUM, FIXNUM) -> VOID, Writes, Store(U8);
    STORE_S8 "%store-s8!" unchecked (STORAGE, FIXNUM, FIXNUM) -> VOID, Writes, Store(S8);
    STORE_U16 "%store-u16!" unchecked (STORAGE, FIXNUM, FIXNUM) -> VOID, Writes, Store(U16);
    STORE_S16 "%store-s16!" unchecked (STORAGE, FIXNUM, FIXNUM) -> VOID, Writes, Store(S16);
    STORE_U32 "%store-u32!" unchecked (STORAGE, FIXNUM, FIXNUM) -> VOID, Writes, Store(U32);
    STORE_S32 "%store-s32!" unchecked (STORAGE, FIXNUM, FIXNUM) -> VOID, Writes, Store(S32);
    STORE_U64 "%store-u64!" unchecked (STORAGE, FIXNUM, INTEGER) -> VOID, Writes, Store(U64);
    STORE_S64 "%store-s64!" unchecked (STORAGE, FIXNUM, INTEGER) -> VOID, Writes, Store(S64);
    STORE_F32 "%store-f32!" unchecked (STORAGE, FIXNUM, FLONUM) -> VOID, Writes, Store(F32);
    STORE_F64 "%store-f64!" unchecked (STORAGE, FIXNUM, FLONUM) -> VOID, Writes, Store(F64);
}
