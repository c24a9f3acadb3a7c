//! Primitives of the runtime for ports, files, the process and error reports.

use super::Op::Runtime;
use crate::types::*;

primitives! {
    // On an open output port. Each gives a WASI error number, or 0.
    PUT_STRING "%put-string" unchecked (RECORD, STRING, FIXNUM, FIXNUM) -> FIXNUM, Fallible, Runtime;
    PUT_CHAR "%put-char" unchecked (RECORD, CHAR) -> FIXNUM, Fallible, Runtime;
    PUT_BYTE "%put-byte" unchecked (RECORD, FIXNUM) -> FIXNUM, Fallible, Runtime;
    PUT_BYTES "%put-bytes" unchecked (RECORD, BYTEVECTOR, FIXNUM, FIXNUM) -> FIXNUM, Fallible, Runtime;
    // (%put-datum port datum quote? sharing)
    PUT_DATUM "%put-datum" unchecked (RECORD, ANY, BOOLEAN, FIXNUM) -> FIXNUM, Fallible, Runtime;
    // Of those that have been written; -1 if there is none.
    LAST_BYTE "%last-byte" unchecked (RECORD) -> FIXNUM, Writes, Runtime;
    FLUSH_OUTPUT "%flush-output!" unchecked (RECORD) -> FIXNUM, Writes, Runtime;
    CLOSE_OUTPUT "%close-output!" unchecked (RECORD) -> FIXNUM, Writes, Runtime;
    OUTPUT_TO_STRING "%output->string" unchecked (RECORD) -> MUTABLE_STRING, Allocates, Runtime;
    OUTPUT_TO_BYTEVECTOR "%output->bytevector" unchecked (RECORD) -> MUTABLE_BYTEVECTOR, Allocates, Runtime;

    // To the standard output. A failure is no file error, so they are for when there is no handler.
    DISPLAY "%display" (ANY) -> VOID, Fallible, Runtime;
    WRITE "%write" (ANY) -> VOID, Fallible, Runtime;

    // These end the run if the output cannot be written.
    PRINT_STRING "%print-string" unchecked (STRING) -> VOID, Writes, Runtime;
    PRINT_CHAR "%print-char" unchecked (CHAR) -> VOID, Writes, Runtime;
    FLUSH_CHANNELS "%flush-channels" () -> VOID, Writes, Runtime;
    STANDARD_CHANNEL "%standard-channel" unchecked (FIXNUM) -> FIXNUM, Pure, Runtime;

    // On an input port; the runtime's `system/input.rs` describes them.
    FILL_INPUT "%fill-input!" unchecked (RECORD) -> FIXNUM, Fallible, Runtime;
    POLL_INPUT "%poll-input" unchecked (FIXNUM, BOOLEAN) -> BOOLEAN, Writes, Runtime;
    CLOSE_INPUT "%close-input!" unchecked (RECORD) -> VOID, Writes, Runtime;
    DECODE_CHAR "%decode-char!" unchecked (RECORD, BOOLEAN, BOOLEAN) -> CHAR.or(FALSE), Writes, Runtime;
    TAKE_LINE "%take-line!" unchecked (RECORD, FIXNUM, BOOLEAN) -> MUTABLE_STRING.or(FALSE), Fallible, Runtime;
    TAKE_STRING "%take-string!" unchecked (RECORD, FIXNUM, BOOLEAN)
        -> MUTABLE_STRING.or(FALSE), Fallible, Runtime;
    READ_TOKEN "%read-token!" unchecked (RECORD, BOOLEAN) -> ANY, Fallible, Runtime;
    EOF_OBJECT "%eof-object" () -> EOF, Pure, Runtime;

    // A negative result is a negated error number.
    OPEN_INPUT_FILE "%open-input-file" (STRING) -> FIXNUM, Fallible, Runtime;
    OPEN_OUTPUT_FILE "%open-output-file" (STRING) -> FIXNUM, Fallible, Runtime;
    // (%open-file-to-write path open-flags also-read?) gives a descriptor.
    OPEN_FILE_TO_WRITE "%open-file-to-write" (STRING, FIXNUM, BOOLEAN) -> FIXNUM, Fallible, Runtime;
    // (%seek-file descriptor offset relative?) gives the new position.
    SEEK_FILE "%seek-file" (FIXNUM, FIXNUM, BOOLEAN) -> FIXNUM, Writes, Runtime;
    DELETE_FILE "%delete-file" (STRING) -> FIXNUM, Fallible, Runtime;
    FIND_FILE "%find-file" (STRING) -> FIXNUM, Fallible, Runtime;
    MAKE_FOLDER "%make-folder" (STRING) -> FIXNUM, Fallible, Runtime;
    DELETE_FOLDER "%delete-folder" (STRING) -> FIXNUM, Fallible, Runtime;
    RENAME_FILE "%rename-file" (STRING, STRING) -> FIXNUM, Fallible, Runtime;
    FILE_STATUS "%file-status" (STRING, ANY) -> MUTABLE_BYTEVECTOR.or(FIXNUM), Fallible, Runtime;
    READ_LINK "%read-link" (STRING) -> MUTABLE_STRING.or(FIXNUM), Fallible, Runtime;
    LIST_FOLDER "%list-folder" (STRING) -> MUTABLE_PAIR.or(NULL).or(FIXNUM), Fallible, Runtime;
    CLOSE_WHEN_UNREACHABLE "%close-when-unreachable!" unchecked (RECORD) -> VOID, Fallible, Runtime;

    COMMAND_LINE "%command-line" () -> MUTABLE_PAIR.or(NULL), Allocates, Runtime;
    VARIABLE "%environment-variable" (STRING) -> MUTABLE_STRING.or(FALSE), Allocates, Runtime;
    VARIABLES "%environment-variables" () -> MUTABLE_PAIR.or(NULL), Allocates, Runtime;
    CURRENT_SECOND "%current-second" () -> FLONUM, Writes, Runtime;
    CURRENT_MICROSECOND "%current-microsecond" () -> FIXNUM, Writes, Runtime;
    SLEEP "%sleep-microseconds" unchecked (FIXNUM) -> VOID, Writes, Runtime;
    // Neither returns, and only the second flushes.
    EXIT "%exit-process" unchecked (FIXNUM) -> VOID, Writes, Runtime;
    EXIT_WITH_REPORT "%exit-with-report" unchecked (STRING) -> VOID, Writes, Runtime;

    // (%failure-condition! blank-error failure library-call frames a b),
    // (%error-report condition error-object? failure library-call frames)
    FAILURE_CONDITION "%failure-condition!" unchecked (RECORD, FIXNUM, PAIR, ANY, ANY, ANY)
        -> ANY, Fallible, Runtime;
    ERROR_REPORT "%error-report" unchecked (ANY, BOOLEAN, FIXNUM, PAIR, ANY)
        -> MUTABLE_STRING, Allocates, Runtime;
    // (%exit-with-failure failure a b error-object?) is for when the stack is empty, and does not return.
    // So what it allocates needs no safe point.
    EXIT_WITH_FAILURE "%exit-with-failure" unchecked (FIXNUM, ANY, ANY, BOOLEAN) -> VOID, Writes, Runtime;
    CONDITION_TEXT "%condition-text" unchecked (ANY, BOOLEAN) -> MUTABLE_STRING, Allocates, Runtime;
    ERROR_MESSAGE "%error-message" (ANY, ANY) -> MUTABLE_STRING, Allocates, Runtime;
    ERRNO_TEXT "%errno-text" unchecked (FIXNUM) -> MUTABLE_STRING, Allocates, Runtime;
}
