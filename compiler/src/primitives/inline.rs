//! Primitives that compile to inline code or to a call of the control kernel.

use schwa_runtime::layout::{Phrasing, tag};

use super::Op::*;
use super::{
    Arithmetic as A, Comparison as C, Control as K, FixnumOp as Fx, FlonumOp as Fl, Sequence as S,
};
use crate::types::*;

primitives! {
    //> (eq? a b)
    //> Tests whether `a` and `b` are the very same object, which is the quick way to compare
    //> symbols.
    IS_EQ "eq?" (ANY, ANY) -> BOOLEAN, Pure, Eq;
    //> (eqv? a b)
    //> Tests whether `a` and `b` are the same object, the same character, or equal numbers of the
    //> same exactness; it does not look inside lists or strings.
    IS_EQV "eqv?" (ANY, ANY) -> BOOLEAN, Pure, Eqv;
    //> (not object)
    //> Returns `#t` if `object` is `#f`, and `#f` for anything else.
    NOT "not" (ANY) -> BOOLEAN, Pure, Is(FALSE);
    //> (null? object)
    //> Tests whether `object` is the empty list.
    IS_NULL "null?" (ANY) -> BOOLEAN, Pure, Is(NULL);
    //> (pair? object)
    //> Tests whether `object` is a pair, as every list but the empty one is.
    IS_PAIR "pair?" (ANY) -> BOOLEAN, Pure, Is(PAIR);
    //> (vector? object)
    //> Tests whether `object` is a vector, such as `#(1 2 3)`.
    IS_VECTOR "vector?" (ANY) -> BOOLEAN, Pure, Is(VECTOR);
    //> (string? object)
    //> Tests whether `object` is a string.
    IS_STRING "string?" (ANY) -> BOOLEAN, Pure, Is(STRING);
    //> (bytevector? object)
    //> Tests whether `object` is a bytevector, such as `#u8(1 2 3)`.
    IS_BYTEVECTOR "bytevector?" (ANY) -> BOOLEAN, Pure, Is(BYTEVECTOR);
    //> (procedure? object)
    //> Tests whether `object` can be called.
    IS_PROCEDURE "procedure?" (ANY) -> BOOLEAN, Pure, Is(PROCEDURE);
    //> (symbol? object)
    //> Tests whether `object` is a symbol, such as `'apple`.
    IS_SYMBOL "symbol?" (ANY) -> BOOLEAN, Pure, Is(SYMBOL);
    //> (char? object)
    //> Tests whether `object` is a character, such as `#\a`.
    IS_CHAR "char?" (ANY) -> BOOLEAN, Pure, Is(CHAR);
    //> (boolean? object)
    //> Tests whether `object` is `#t` or `#f`.
    IS_BOOLEAN "boolean?" (ANY) -> BOOLEAN, Pure, Is(BOOLEAN);
    //> (eof-object? object)
    //> Tests whether `object` is what reading returns at the end of the input.
    IS_EOF "eof-object?" (ANY) -> BOOLEAN, Pure, Is(EOF);
    IS_VOID "%void?" (ANY) -> BOOLEAN, Pure, Is(VOID);
    //> (number? object)
    //> Tests whether `object` is a number of any kind, complex ones included.
    IS_NUMBER "number?" (ANY) -> BOOLEAN, Pure, Is(NUMBER);
    //> (exact-integer? object)
    //> Tests whether `object` is an exact whole number, as `3` is and `3.0` is not.
    IS_EXACT_INTEGER "exact-integer?" (ANY) -> BOOLEAN, Pure, Is(INTEGER);
    //> (fixnum? object)
    //> Tests whether `object` is an exact integer that fits in 48 bits.
    IS_FIXNUM "fixnum?" (ANY) -> BOOLEAN, Pure, Is(FIXNUM);
    //> (flonum? object)
    //> Tests whether `object` is an inexact real number, which is a 64-bit float.
    IS_FLONUM "flonum?" (ANY) -> BOOLEAN, Pure, Is(FLONUM);
    IS_BIGNUM "%bignum?" (ANY) -> BOOLEAN, Pure, Is(BIGNUM);
    IS_RATNUM "%ratnum?" (ANY) -> BOOLEAN, Pure, Is(RATNUM);
    IS_COMPNUM "%compnum?" (ANY) -> BOOLEAN, Pure, Is(COMPNUM);
    IS_VALUES "%values?" (ANY) -> BOOLEAN, Pure, Is(VALUES);
    IS_RECORD "%record?" (ANY) -> BOOLEAN, Pure, Is(RECORD);
    IS_UNBOUND "%unbound?" (ANY) -> BOOLEAN, Pure, Is(UNBOUND);
    IS_MUTABLE_PAIR "%mutable-pair?" (ANY) -> BOOLEAN, Pure, Is(MUTABLE_PAIR);
    IS_MUTABLE_VECTOR "%mutable-vector?" (ANY) -> BOOLEAN, Pure, Is(MUTABLE_VECTOR);
    IS_MUTABLE_STRING "%mutable-string?" (ANY) -> BOOLEAN, Pure, Is(MUTABLE_STRING);
    IS_MUTABLE_BYTEVECTOR "%mutable-bytevector?" (ANY) -> BOOLEAN, Pure, Is(MUTABLE_BYTEVECTOR);
    IS_IMMEDIATE "%immediate?" (ANY) -> BOOLEAN, Pure, Is(IMMEDIATE);

    //> (cons first rest)
    //> Returns a new pair of `first` and `rest`; if `rest` is a list, that is a list with `first`
    //> added in front.
    CONS "cons" (ANY, ANY) -> MUTABLE_PAIR, Allocates, Cons;
    //> (car pair)
    //> Returns the first part of `pair`, which for a list is its first element.
    CAR "car" (PAIR) -> ANY, Reads, Field(0);
    //> (cdr pair)
    //> Returns the second part of `pair`, which for a list is all but its first element.
    CDR "cdr" (PAIR) -> ANY, Reads, Field(8);
    //> (set-car! pair value)
    //> Replaces the first part of `pair` with `value`; a quoted pair cannot be changed.
    SET_CAR "set-car!" (MUTABLE_PAIR, ANY) -> VOID, Writes, SetField(0);
    //> (set-cdr! pair value)
    //> Replaces the second part of `pair` with `value`; a quoted pair cannot be changed.
    SET_CDR "set-cdr!" (MUTABLE_PAIR, ANY) -> VOID, Writes, SetField(8);
    // These two also read the halves of a ratnum or compnum.
    RAW_CAR "%car" unchecked (ANY) -> ANY, Reads, Field(0);
    RAW_CDR "%cdr" unchecked (ANY) -> ANY, Reads, Field(8);
    RAW_SET_CDR "%set-cdr!" unchecked (MUTABLE_PAIR, ANY) -> VOID, Writes, SetField(8);
    // The pair must be fresh, and is not used again.
    FREEZE_PAIR "%freeze-pair" unchecked (MUTABLE_PAIR) -> CONSTANT_PAIR, Pure, Retag(tag::CONSTANT_PAIR);
    BOX "%box" (ANY) -> INTERNAL, Allocates, MakeBox;
    SET_BOX "%set-box!" unchecked (ANY, ANY) -> VOID, Writes, SetField(0);
    // An interpreted procedure, with the slots of `forwarder` in the runtime's protocol.
    FORWARDER "%forwarder" (ANY, ANY, ANY) -> PROCEDURE, Allocates, MakeForwarder;

    // A checked `Ref` or `Set` checks its index against the length, and its new element.
    MAKE_VECTOR "%vector" (; ...) -> MUTABLE_VECTOR, Allocates, MakeVector;
    //> (vector-length vector)
    //> Returns how many elements `vector` has.
    VECTOR_LENGTH "vector-length" (VECTOR) -> FIXNUM, Pure, Length;
    //> (vector-ref vector index)
    //> Returns the element of `vector` at `index`, counting from 0.
    VECTOR_REF "vector-ref" (VECTOR, ANY) -> ANY, Reads, Ref(S::Vector);
    //> (vector-set! vector index value)
    //> Stores `value` in `vector` at `index`, counting from 0; a literal vector cannot be changed.
    VECTOR_SET "vector-set!" (MUTABLE_VECTOR, ANY, ANY) -> VOID, Writes, Set(S::Vector);
    //> (bytevector-length bytevector)
    //> Returns how many bytes `bytevector` has.
    BYTEVECTOR_LENGTH "bytevector-length" (BYTEVECTOR) -> FIXNUM, Pure, Length;
    //> (bytevector-u8-ref bytevector index)
    //> Returns the byte of `bytevector` at `index`, as an integer from 0 to 255.
    U8_REF "bytevector-u8-ref" (BYTEVECTOR, ANY) -> FIXNUM, Reads, Ref(S::Bytevector);
    //> (bytevector-u8-set! bytevector index byte)
    //> Stores `byte`, an integer from 0 to 255, in `bytevector` at `index`.
    U8_SET "bytevector-u8-set!" (MUTABLE_BYTEVECTOR, ANY, ANY) -> VOID, Writes, Set(S::Bytevector);
    //> (string-length string)
    //> Returns how many characters `string` has.
    STRING_LENGTH "string-length" (STRING) -> FIXNUM, Pure, Length;
    //> (string-ref string index)
    //> Returns the character of `string` at `index`, counting from 0.
    STRING_REF "string-ref" (STRING, ANY) -> CHAR, Reads, Ref(S::String);
    //> (string-set! string index char)
    //> Stores `char` in `string` at `index`; a literal string cannot be changed.
    STRING_SET "string-set!" (MUTABLE_STRING, ANY, CHAR) -> VOID, Fallible, Set(S::String);
    // The low half of a header: also a frame's call site, or the count of a values object.
    RAW_LENGTH "%length" unchecked (ANY) -> FIXNUM, Pure, Length;
    // Also reads slot `i` of a record, a frame or a values object, and a string's body (slot 0).
    RAW_VECTOR_REF "%vector-ref" unchecked (ANY, FIXNUM) -> ANY, Reads, Ref(S::Vector);
    RAW_VECTOR_SET "%vector-set!" unchecked (ANY, FIXNUM, ANY) -> VOID, Writes, Set(S::Vector);
    RAW_U8_REF "%u8-ref" unchecked (ANY, FIXNUM) -> FIXNUM, Reads, Ref(S::Bytevector);
    RAW_U8_SET "%u8-set!" unchecked (ANY, FIXNUM, FIXNUM) -> VOID, Writes, Set(S::Bytevector);
    RAW_STRING_REF "%string-ref" unchecked (STRING, FIXNUM) -> CHAR, Reads, Ref(S::String);
    // A string of this many characters around a body that nothing else will change.
    MAKE_STRING "%string" unchecked (FIXNUM, ANY) -> MUTABLE_STRING, Allocates, MakeString;

    // Any count but one.
    MAKE_VALUES "%values" (; ...) -> VALUES, Allocates, MakeValues;
    VECTOR_TO_VALUES "%vector->values" unchecked (VECTOR) -> VALUES, Pure, Retag(tag::VALUES);

    //> (char->integer char)
    //> Returns the Unicode code point of `char`.
    CHAR_TO_INTEGER "char->integer" (CHAR) -> FIXNUM, Pure, Payload;
    RAW_INTEGER_TO_CHAR "%integer->char" unchecked (FIXNUM) -> CHAR, Pure, IntegerToChar;
    // A symbol's index, a character's code or an object's present address.
    PAYLOAD "%payload" (ANY) -> FIXNUM, Reads, Payload;

    // The type is always a constant vector `#(name field ...)`, and the index a constant.
    // (%record type field ...), (%record-of? object type),
    // (%record-ref object type index 'who), (%record-set! object type index 'who value)
    MAKE_RECORD "%record" unchecked (ANY; ...) -> RECORD, Allocates, MakeRecord;
    IS_RECORD_OF "%record-of?" (ANY, ANY) -> BOOLEAN, Pure, IsRecordOf;
    RECORD_REF "%record-ref" (ANY, ANY, ANY, ANY) -> ANY, Reads, RecordRef;
    RECORD_SET "%record-set!" (ANY, ANY, ANY, ANY, ANY) -> VOID, Writes, RecordSet;
    // A type as a value, given as such a constant or by its address, which is a record's `%length`.
    RECORD_TYPE "%record-type" unchecked (ANY) -> CONSTANT_VECTOR, Pure, Retag(tag::CONSTANT_VECTOR);

    // The whole tower: fixnums and flonums inline, the rest through the runtime's `number_*`.
    ADD "%+" (ANY, ANY) -> NUMBER, Computes, Generic(A::Add);
    SUBTRACT "%-" (ANY, ANY) -> NUMBER, Computes, Generic(A::Subtract);
    MULTIPLY "%*" (ANY, ANY) -> NUMBER, Computes, Generic(A::Multiply);
    DIVIDE "%/" (ANY, ANY) -> NUMBER, Computes, Generic(A::Divide);
    //> (quotient n d)
    //> Divides the integer `n` by `d` and drops the fraction, which rounds toward zero.
    QUOTIENT "quotient" (ANY, ANY) -> NUMBER, Computes, Generic(A::Quotient);
    //> (remainder n d)
    //> Returns what is left over from dividing the integer `n` by `d`, with the sign of `n`.
    REMAINDER "remainder" (ANY, ANY) -> NUMBER, Computes, Generic(A::Remainder);
    //> (modulo n d)
    //> Returns what is left over from dividing the integer `n` by `d`, with the sign of `d`:
    //> `(modulo -1 5)` is 4.
    MODULO "modulo" (ANY, ANY) -> NUMBER, Computes, Generic(A::Modulo);
    AND "%integer-and" (ANY, ANY) -> INTEGER, Computes, Generic(A::And);
    IOR "%integer-ior" (ANY, ANY) -> INTEGER, Computes, Generic(A::Or);
    XOR "%integer-xor" (ANY, ANY) -> INTEGER, Computes, Generic(A::Xor);
    SHIFT "%integer-shift" (ANY, ANY) -> INTEGER, Computes, Generic(A::Shift);
    EQUAL "%=" (ANY, ANY) -> BOOLEAN, Checks, GenericCompare(C::Equal);
    LESS "%<" (ANY, ANY) -> BOOLEAN, Checks, GenericCompare(C::Less);
    LESS_OR_EQUAL "%<=" (ANY, ANY) -> BOOLEAN, Checks, GenericCompare(C::LessOrEqual);
    GREATER "%>" (ANY, ANY) -> BOOLEAN, Checks, GenericCompare(C::Greater);
    GREATER_OR_EQUAL "%>=" (ANY, ANY) -> BOOLEAN, Checks, GenericCompare(C::GreaterOrEqual);

    // Checks that are small enough to leave a wrapper worth inlining everywhere.
    AS_FIXNUM "%fixnum" (FIXNUM) -> FIXNUM, Pure, Checked;
    AS_FLONUM "%flonum" (FLONUM) -> FLONUM, Pure, Checked;

    // The checked three fail on overflow. The caller of the others proves that the result is a
    // fixnum, that a divisor is not zero and that a shift count is below 64.
    //> (fx+ a b)
    //> Adds the fixnums `a` and `b`, and raises an error if the sum is no fixnum.
    FX_ADD "fx+" (FIXNUM, FIXNUM) -> FIXNUM, Computes, Fixnum(Fx::Add);
    //> (fx- a b)
    //> Subtracts the fixnum `b` from `a`, and raises an error if the difference is no fixnum.
    FX_SUBTRACT "fx-" (FIXNUM, FIXNUM) -> FIXNUM, Computes, Fixnum(Fx::Subtract);
    //> (fx* a b)
    //> Multiplies the fixnums `a` and `b`, and raises an error if the product is no fixnum.
    FX_MULTIPLY "fx*" (FIXNUM, FIXNUM) -> FIXNUM, Computes, Fixnum(Fx::Multiply);
    RAW_ADD "%fx+" unchecked (FIXNUM, FIXNUM) -> FIXNUM, Pure, Fixnum(Fx::Add);
    RAW_SUBTRACT "%fx-" unchecked (FIXNUM, FIXNUM) -> FIXNUM, Pure, Fixnum(Fx::Subtract);
    RAW_MULTIPLY "%fx*" unchecked (FIXNUM, FIXNUM) -> FIXNUM, Pure, Fixnum(Fx::Multiply);
    RAW_REMAINDER "%fxremainder" unchecked (FIXNUM, FIXNUM) -> FIXNUM, Pure, Fixnum(Fx::Remainder);
    RAW_AND "%fxand" unchecked (FIXNUM, FIXNUM) -> FIXNUM, Pure, Fixnum(Fx::And);
    RAW_OR "%fxior" unchecked (FIXNUM, FIXNUM) -> FIXNUM, Pure, Fixnum(Fx::Or);
    RAW_XOR "%fxxor" unchecked (FIXNUM, FIXNUM) -> FIXNUM, Pure, Fixnum(Fx::Xor);
    RAW_SHIFT_LEFT "%fxshl" unchecked (FIXNUM, FIXNUM) -> FIXNUM, Pure, Fixnum(Fx::ShiftLeft);
    RAW_SHIFT_RIGHT "%fxshr" unchecked (FIXNUM, FIXNUM) -> FIXNUM, Pure, Fixnum(Fx::ShiftRight);
    RAW_EQUAL "%fx=" unchecked (FIXNUM, FIXNUM) -> BOOLEAN, Pure, FixnumCompare(C::Equal);
    RAW_LESS "%fx<" unchecked (FIXNUM, FIXNUM) -> BOOLEAN, Pure, FixnumCompare(C::Less);
    RAW_LESS_OR_EQUAL "%fx<=" unchecked (FIXNUM, FIXNUM) -> BOOLEAN, Pure, FixnumCompare(C::LessOrEqual);
    RAW_GREATER "%fx>" unchecked (FIXNUM, FIXNUM) -> BOOLEAN, Pure, FixnumCompare(C::Greater);
    RAW_GREATER_OR_EQUAL "%fx>=" unchecked (FIXNUM, FIXNUM) -> BOOLEAN, Pure, FixnumCompare(C::GreaterOrEqual);
    // One unsigned comparison: is the first any fixnum in [0, second)? The second is not negative.
    IS_INDEX "%index?" unchecked (ANY, FIXNUM) -> BOOLEAN, Pure, IsIndex;

    //> (fl+ a b)
    //> Adds the flonums `a` and `b`.
    FL_ADD "fl+" (FLONUM, FLONUM) -> FLONUM, Pure, Flonum(Fl::Add);
    //> (fl- a b)
    //> Subtracts the flonum `b` from the flonum `a`.
    FL_SUBTRACT "fl-" (FLONUM, FLONUM) -> FLONUM, Pure, Flonum(Fl::Subtract);
    //> (fl* a b)
    //> Multiplies the flonums `a` and `b`.
    FL_MULTIPLY "fl*" (FLONUM, FLONUM) -> FLONUM, Pure, Flonum(Fl::Multiply);
    //> (fl/ a b)
    //> Divides the flonum `a` by the flonum `b`; a zero `b` gives an infinity or a NaN.
    FL_DIVIDE "fl/" (FLONUM, FLONUM) -> FLONUM, Pure, Flonum(Fl::Divide);
    FL_NEGATE "%flnegate" (FLONUM) -> FLONUM, Pure, Flonum(Fl::Negate);
    FL_ABS "%flabs" (FLONUM) -> FLONUM, Pure, Flonum(Fl::Abs);
    FL_SQRT "%flsqrt" (FLONUM) -> FLONUM, Pure, Flonum(Fl::Sqrt);
    FL_FLOOR "%flfloor" (FLONUM) -> FLONUM, Pure, Flonum(Fl::Floor);
    FL_CEILING "%flceiling" (FLONUM) -> FLONUM, Pure, Flonum(Fl::Ceiling);
    FL_TRUNCATE "%fltruncate" (FLONUM) -> FLONUM, Pure, Flonum(Fl::Truncate);
    FL_ROUND "%flround" (FLONUM) -> FLONUM, Pure, Flonum(Fl::Round);
    FL_EQUAL "%fl=" (FLONUM, FLONUM) -> BOOLEAN, Pure, FlonumCompare(C::Equal);
    FL_LESS "%fl<" (FLONUM, FLONUM) -> BOOLEAN, Pure, FlonumCompare(C::Less);
    FL_LESS_OR_EQUAL "%fl<=" (FLONUM, FLONUM) -> BOOLEAN, Pure, FlonumCompare(C::LessOrEqual);
    FIXNUM_TO_FLONUM "%fixnum->flonum" unchecked (FIXNUM) -> FLONUM, Pure, FixnumToFlonum;
    // Truncates; the caller proves that the result is a fixnum.
    FLONUM_TO_FIXNUM "%flonum->fixnum" unchecked (FLONUM) -> FIXNUM, Pure, FlonumToFixnum;

    // Linear memory outside the collected heap: cells, site records, the runtime's buffers.
    PEEK_U32 "%peek-u32" unchecked (FIXNUM) -> FIXNUM, Reads, Peek(4);
    POKE_U8 "%poke-u8!" unchecked (FIXNUM, FIXNUM) -> VOID, Writes, Poke(1);
    POKE_U32 "%poke-u32!" unchecked (FIXNUM, FIXNUM) -> VOID, Writes, Poke(4);
    // The value in a top-level variable's word.
    WORD "%word" unchecked (FIXNUM) -> ANY, Reads, Peek(8);
    SET_WORD "%set-word!" unchecked (FIXNUM, ANY) -> VOID, Writes, Poke(8);

    // (%fail 'who "message" irritant ...): who (or #f) and message are literals, and at most two
    // irritants follow. Like `%raise`, it never returns and needs no saved frame.
    // If who is #t, the first irritant is the name. The three differ only in their phrasing.
    FAIL "%fail" (ANY, ANY; ...) -> NEVER, Fallible, Fail(Phrasing::Detail);
    MISMATCH "%mismatch" (ANY, ANY; ...) -> NEVER, Fallible, Fail(Phrasing::Mismatch);
    WRONG_COUNT "%wrong-count" (ANY, ANY; ...) -> NEVER, Fallible, Fail(Phrasing::Continued);
    RAISE "%raise" (ANY) -> NEVER, Fallible, Raise;
    KEEP "%keep" (ANY) -> VOID, Writes, Keep;
    // Has backtraces show the calls that its argument is alive across at the place that this holds.
    KEEP_PLACE "%keep-place" (ANY) -> VOID, Writes, KeepPlace;
    // (%defined value 'name)
    DEFINED "%defined" (ANY, ANY) -> ANY, Checks, Defined;
    // Lets a small wrapper pick a specialized procedure: (if (%known (string? x)) ...).
    KNOWN "%known" (ANY) -> BOOLEAN, Pure, Known;

    // The list must be proper.
    APPLY "%apply" (PROCEDURE, ANY) -> ANY, Fallible, Control(K::Apply);
    // Calls the procedure with the contents of a values object, or with any other value alone.
    APPLY_VALUES "%apply-values" (PROCEDURE, ANY) -> ANY, Fallible, Control(K::CallWithValues);
    // The body of a forwarder, which passes on the three parameters of a table function.
    FORWARD "%forward" unchecked (ANY, ANY, ANY) -> ANY, Fallible, Control(K::Other);
    // Seals the stack and tail-calls the procedure, which is written out, with the chain of frames.
    CAPTURE "%capture" (PROCEDURE) -> ANY, Fallible, Control(K::Other);
    // (%resume frames value). With no frames, `'()`, the value goes to the host.
    RESUME "%resume" (ANY, ANY) -> NEVER, Fallible, Control(K::Other);
}
