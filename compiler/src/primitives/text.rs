//! Primitives of the runtime for characters, strings and bytevectors. Their types are checked, but
//! the caller proves every count, index and range, and the contents of every list.

use super::Op::Runtime;
use crate::types::*;

primitives! {
    IS_EQUAL "%equal?" (ANY, ANY) -> BOOLEAN, Reads, Runtime;
    WRITTEN_FORM "%written-form" (ANY) -> MUTABLE_STRING, Allocates, Runtime;

    // A range is a start and an end; a copy is (target at source start end).
    MAKE_STRING "%make-string" (FIXNUM, CHAR) -> MUTABLE_STRING, Allocates, Runtime;
    SUBSTRING "%substring" (STRING, FIXNUM, FIXNUM) -> MUTABLE_STRING, Allocates, Runtime;
    STRING_APPEND "%string-append" (STRING, STRING) -> MUTABLE_STRING, Allocates, Runtime;
    STRING_CONCATENATE "%string-concatenate" (ANY) -> MUTABLE_STRING, Allocates, Runtime;
    LIST_TO_STRING "%list->string" (ANY) -> MUTABLE_STRING, Allocates, Runtime;
    STRING_COPY "%string-copy!" (MUTABLE_STRING, FIXNUM, STRING, FIXNUM, FIXNUM) -> VOID, Fallible, Runtime;
    STRING_FILL "%string-fill!" (MUTABLE_STRING, CHAR, FIXNUM, FIXNUM) -> VOID, Fallible, Runtime;
    // -1, 0 or 1.
    STRING_COMPARE "%string-compare" (STRING, STRING) -> FIXNUM, Reads, Runtime;
    STRING_COMPARE_FOLDED "%string-compare-folded" (STRING, STRING) -> FIXNUM, Allocates, Runtime;

    MAKE_BYTEVECTOR "%make-bytevector" (FIXNUM, FIXNUM) -> MUTABLE_BYTEVECTOR, Allocates, Runtime;
    SUBBYTEVECTOR "%subbytevector" (BYTEVECTOR, FIXNUM, FIXNUM) -> MUTABLE_BYTEVECTOR, Allocates, Runtime;
    BYTEVECTOR_COPY "%bytevector-copy!" (MUTABLE_BYTEVECTOR, FIXNUM, BYTEVECTOR, FIXNUM, FIXNUM)
        -> VOID, Writes, Runtime;
    STRING_TO_UTF8 "%string->utf8" (STRING, FIXNUM, FIXNUM) -> MUTABLE_BYTEVECTOR, Allocates, Runtime;
    UTF8_TO_STRING "%utf8->string" (BYTEVECTOR, FIXNUM, FIXNUM) -> MUTABLE_STRING.or(FALSE), Allocates, Runtime;

    IS_ALPHABETIC "%char-alphabetic?" (CHAR) -> BOOLEAN, Pure, Runtime;
    IS_WHITESPACE "%char-whitespace?" (CHAR) -> BOOLEAN, Pure, Runtime;
    IS_UPPER_CASE "%char-upper-case?" (CHAR) -> BOOLEAN, Pure, Runtime;
    IS_LOWER_CASE "%char-lower-case?" (CHAR) -> BOOLEAN, Pure, Runtime;
    DIGIT_VALUE "%digit-value" (CHAR) -> FIXNUM.or(FALSE), Pure, Runtime;
    CHAR_UPCASE "%char-upcase" (CHAR) -> CHAR, Pure, Runtime;
    CHAR_DOWNCASE "%char-downcase" (CHAR) -> CHAR, Pure, Runtime;
    CHAR_FOLDCASE "%char-foldcase" (CHAR) -> CHAR, Pure, Runtime;
    // Its position among the categories in the order of the Unicode standard: Lu is 0 and Cn is 29.
    CHAR_CATEGORY "%char-category" (CHAR) -> FIXNUM, Pure, Runtime;
    // (%string-normalize string compatibility? compose?)
    STRING_NORMALIZE "%string-normalize" (STRING, BOOLEAN, BOOLEAN) -> MUTABLE_STRING, Allocates, Runtime;
    STRING_UPCASE "%string-upcase" (STRING, FIXNUM, FIXNUM) -> MUTABLE_STRING, Allocates, Runtime;
    STRING_DOWNCASE "%string-downcase" (STRING, FIXNUM, FIXNUM) -> MUTABLE_STRING, Allocates, Runtime;
    STRING_FOLDCASE "%string-foldcase" (STRING, FIXNUM, FIXNUM) -> MUTABLE_STRING, Allocates, Runtime;
}
