//! Primitives of the runtime for the numeric tower.

use super::Op::Runtime;
use crate::types::*;

const EXACT_REAL: Type = INTEGER.or(RATNUM);

primitives! {
    REAL_TO_FLONUM "%real->flonum" (REAL) -> FLONUM, Allocates, Runtime;
    // The real times two to the power of the fixnum.
    SCALED_FLONUM "%scaled-flonum" (REAL, FIXNUM) -> FLONUM, Allocates, Runtime;
    // Zero unless the number is exact and beyond the range of flonums; then even, and near its log2.
    EXCESS_EXPONENT "%excess-exponent" (NUMBER) -> FIXNUM, Pure, Runtime;
    FLONUM_TO_EXACT "%flonum->exact" (FLONUM) -> EXACT_REAL, Fallible, Runtime;
    //> (make-rectangular real imaginary)
    //> Returns the complex number with the parts `real` and `imaginary`.
    MAKE_RECTANGULAR "make-rectangular" (REAL, REAL) -> NUMBER, Allocates, Runtime;

    GCD "%integer-gcd" (INTEGER, INTEGER) -> INTEGER, Allocates, Runtime;
    // Pairs the square root of a positive integer with its remainder, in quadratic time.
    ROOT "%integer-root" unchecked (INTEGER) -> MUTABLE_PAIR, Allocates, Runtime;
    //> (integer-length n)
    //> Returns how many bits the integer `n` takes in two's complement, not counting the sign.
    LENGTH "integer-length" (INTEGER) -> FIXNUM, Pure, Runtime;
    COUNT_ONES "%integer-count-ones" (INTEGER) -> FIXNUM, Pure, Runtime;
    // The index is not negative.
    IS_BIT_SET "%integer-bit-set?" (INTEGER, FIXNUM) -> BOOLEAN, Pure, Runtime;

    EXP "%flexp" (FLONUM) -> FLONUM, Pure, Runtime;
    LOG "%fllog" (FLONUM) -> FLONUM, Pure, Runtime;
    LOG1P "%fllog1p" (FLONUM) -> FLONUM, Pure, Runtime;
    LOG2 "%fllog2" (FLONUM) -> FLONUM, Pure, Runtime;
    LOG10 "%fllog10" (FLONUM) -> FLONUM, Pure, Runtime;
    SIN "%flsin" (FLONUM) -> FLONUM, Pure, Runtime;
    COS "%flcos" (FLONUM) -> FLONUM, Pure, Runtime;
    TAN "%fltan" (FLONUM) -> FLONUM, Pure, Runtime;
    ASIN "%flasin" (FLONUM) -> FLONUM, Pure, Runtime;
    ACOS "%flacos" (FLONUM) -> FLONUM, Pure, Runtime;
    ATAN "%flatan" (FLONUM) -> FLONUM, Pure, Runtime;
    SINH "%flsinh" (FLONUM) -> FLONUM, Pure, Runtime;
    COSH "%flcosh" (FLONUM) -> FLONUM, Pure, Runtime;
    ASINH "%flasinh" (FLONUM) -> FLONUM, Pure, Runtime;
    ATAN2 "%flatan2" (FLONUM, FLONUM) -> FLONUM, Pure, Runtime;
    HYPOT "%flhypot" (FLONUM, FLONUM) -> FLONUM, Pure, Runtime;
    EXPT "%flexpt" (FLONUM, FLONUM) -> FLONUM, Pure, Runtime;
    COPY_SIGN "%flcopysign" (FLONUM, FLONUM) -> FLONUM, Pure, Runtime;
    EXP2 "%flexp2" (FLONUM) -> FLONUM, Pure, Runtime;
    EXPM1 "%flexpm1" (FLONUM) -> FLONUM, Pure, Runtime;
    CBRT "%flcbrt" (FLONUM) -> FLONUM, Pure, Runtime;
    TANH "%fltanh" (FLONUM) -> FLONUM, Pure, Runtime;
    ACOSH "%flacosh" (FLONUM) -> FLONUM, Pure, Runtime;
    ATANH "%flatanh" (FLONUM) -> FLONUM, Pure, Runtime;
    GAMMA "%flgamma" (FLONUM) -> FLONUM, Pure, Runtime;
    LOGGAMMA "%flloggamma" (FLONUM) -> FLONUM, Pure, Runtime;
    ERF "%flerf" (FLONUM) -> FLONUM, Pure, Runtime;
    ERFC "%flerfc" (FLONUM) -> FLONUM, Pure, Runtime;
    NEXTAFTER "%flnextafter" (FLONUM, FLONUM) -> FLONUM, Pure, Runtime;
    FMOD "%flfmod" (FLONUM, FLONUM) -> FLONUM, Pure, Runtime;
    REMAINDER "%flremainder" (FLONUM, FLONUM) -> FLONUM, Pure, Runtime;
    FMA "%flfma" (FLONUM, FLONUM, FLONUM) -> FLONUM, Pure, Runtime;
    EXPONENT "%flexponent" (FLONUM) -> FIXNUM, Pure, Runtime;
    // The fixnums of these three fit in 32 bits.
    SCALE "%flscale" (FLONUM, FIXNUM) -> FLONUM, Pure, Runtime;
    FIRST_BESSEL "%flfirst-bessel" (FIXNUM, FLONUM) -> FLONUM, Pure, Runtime;
    SECOND_BESSEL "%flsecond-bessel" (FIXNUM, FLONUM) -> FLONUM, Pure, Runtime;

    // The radix is from 2 to 36.
    FIXNUM_TO_STRING "%fixnum->string" (FIXNUM, FIXNUM) -> MUTABLE_STRING, Allocates, Runtime;
    NUMBER_TO_STRING "%number->string" (NUMBER, FIXNUM) -> MUTABLE_STRING, Allocates, Runtime;
    STRING_TO_NUMBER "%string->number" (STRING, FIXNUM) -> NUMBER.or(FALSE), Fallible, Runtime;

    // The state has 32 bytes, not all zero, and the limit is positive.
    RANDOM_BELOW "%random-below!" (MUTABLE_BYTEVECTOR, FIXNUM) -> FIXNUM, Writes, Runtime;
    RANDOM_FLONUM "%random-flonum!" (MUTABLE_BYTEVECTOR) -> FLONUM, Writes, Runtime;
    RANDOM_STIR "%random-stir!" (MUTABLE_BYTEVECTOR, INTEGER) -> VOID, Writes, Runtime;
}
