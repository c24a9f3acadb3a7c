//! Primitives of the runtime for the collector, the symbol table and hash tables.

use super::Control as K;
use super::Op::*;
use crate::types::*;

primitives! {
    // The callers of these four check lengths and ranges.
    MAKE_VECTOR "%make-vector" unchecked (FIXNUM, ANY) -> MUTABLE_VECTOR, Allocates, Runtime;
    // (%vector-fill! vector fill start end), (%vector-copy! to at from start end)
    VECTOR_FILL "%vector-fill!" unchecked (MUTABLE_VECTOR, ANY, FIXNUM, FIXNUM) -> VOID, Writes, Runtime;
    VECTOR_COPY "%vector-copy!" unchecked (MUTABLE_VECTOR, FIXNUM, VECTOR, FIXNUM, FIXNUM) -> VOID, Writes, Runtime;
    SUBVECTOR "%subvector" unchecked (VECTOR, FIXNUM, FIXNUM) -> MUTABLE_VECTOR, Allocates, Runtime;
    // (%vector->record! fields type) uses up the vector.
    VECTOR_TO_RECORD "%vector->record!" unchecked (MUTABLE_VECTOR, ANY) -> RECORD, Writes, Runtime;
    // For records of a type that is not a constant. The callers check the index against the size.
    RECORD_SIZE "%record-size" unchecked (RECORD) -> FIXNUM, Pure, Runtime;
    RECORD_SLOT "%record-slot" unchecked (RECORD, FIXNUM) -> ANY, Reads, Runtime;
    RECORD_SLOT_SET "%record-slot-set!" unchecked (RECORD, FIXNUM, ANY) -> VOID, Writes, Runtime;
    // A copy of the record, of the same type, with this value in one more slot.
    EXTEND_RECORD "%extend-record" unchecked (RECORD, ANY) -> RECORD, Allocates, Runtime;
    // (%sort-numbers! vector descending?) gives #f unless all are fixnums or all are flonums.
    SORT_NUMBERS "%sort-numbers!" unchecked (MUTABLE_VECTOR, BOOLEAN) -> BOOLEAN, Fallible, Runtime;

    STRING_TO_SYMBOL "%string->symbol" (STRING) -> SYMBOL, Fallible, Runtime;
    SYMBOL_TO_STRING "%symbol->string" (SYMBOL) -> CONSTANT_STRING, Pure, Runtime;
    UNINTERNED_SYMBOL "%uninterned-symbol" (STRING) -> SYMBOL, Fallible, Runtime;
    IS_INTERNED "%interned?" (SYMBOL) -> BOOLEAN, Pure, Runtime;

    IDENTITY_HASH "%identity-hash" (ANY) -> FIXNUM, Fallible, Runtime;
    EQUAL_HASH "%equal-hash" (ANY) -> FIXNUM, Fallible, Runtime;
    HASH_OF_STRING "%hash-of-string" (STRING) -> FIXNUM, Reads, Runtime;

    // The storage of hash tables; `(schwa core tables)` shows their use.
    MAKE_TABLE "%make-table" unchecked (FIXNUM) -> MUTABLE_VECTOR, Allocates, Runtime;
    TABLE_COPY "%table-copy" unchecked (ANY) -> MUTABLE_VECTOR, Allocates, Runtime;
    TABLE_FIND "%table-find" unchecked (ANY, ANY) -> FIXNUM, Fallible, Runtime;
    TABLE_SET "%table-set!" unchecked (ANY, ANY, ANY) -> VOID, Fallible, Runtime;
    TABLE_REMOVE "%table-remove!" unchecked (ANY, FIXNUM) -> VOID, Writes, Runtime;
    TABLE_CANDIDATE "%table-candidate" unchecked (ANY, FIXNUM, FIXNUM) -> FIXNUM, Reads, Runtime;
    TABLE_ADD "%table-add!" unchecked (ANY, FIXNUM, ANY, ANY) -> VOID, Fallible, Runtime;

    // (%fill-ephemeron! record key datum). The entry is `#(record key datum)`, or #f once it is broken.
    FILL_EPHEMERON "%fill-ephemeron!" unchecked (RECORD, ANY, ANY) -> VOID, Fallible, Runtime;
    EPHEMERON_ENTRY "%ephemeron-entry" unchecked (RECORD) -> MUTABLE_VECTOR.or(FALSE), Reads, Runtime;

    COLLECT "%collect" () -> VOID, Fallible, Control(K::Other);
    // The address of the counts and the log that `docs/runtime.md` describes.
    HEAP_STATISTICS "%heap-statistics" () -> FIXNUM, Pure, Runtime;
    // (%call-directly (%vector name argument ...)), which `(schwa core loader)` explains.
    CALL_DIRECTLY "%call-directly" unchecked (VECTOR) -> ANY, Fallible, Control(K::Other);
    // (%host-call operation a b)
    HOST_CALL "%host-call" (FIXNUM, ANY, ANY) -> ANY, Fallible, Control(K::Other);
}
