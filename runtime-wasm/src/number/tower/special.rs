//! The rest of C's `math.h`, for SRFI 144.

use crate::value::{Fixnum, Value, flonum, flonum_value};

macro_rules! from_libm {
    ($($export:ident = $function:ident($($argument:ident),*);)*) => {$(
        #[unsafe(no_mangle)]
        extern "C" fn $export($($argument: Value),*) -> Value {
            flonum(libm::$function($(flonum_value($argument)),*))
        }
    )*};
}

from_libm! {
    flexp2 = exp2(x);
    flexpm1 = expm1(x);
    flcbrt = cbrt(x);
    fltanh = tanh(x);
    flacosh = acosh(x);
    flatanh = atanh(x);
    flgamma = tgamma(x);
    flloggamma = lgamma(x);
    flerf = erf(x);
    flerfc = erfc(x);
    flnextafter = nextafter(x, y);
    flfmod = fmod(x, y);
    flremainder = remainder(x, y);
    flfma = fma(x, y, z);
}

#[unsafe(no_mangle)]
extern "C" fn flscale(x: Value, exponent: Fixnum) -> Value {
    flonum(libm::scalbn(flonum_value(x), exponent as i32))
}

#[unsafe(no_mangle)]
extern "C" fn flexponent(x: Value) -> Fixnum {
    libm::ilogb(flonum_value(x)).into()
}

#[unsafe(no_mangle)]
extern "C" fn flfirst_bessel(order: Fixnum, x: Value) -> Value {
    flonum(libm::jn(order as i32, flonum_value(x)))
}

#[unsafe(no_mangle)]
extern "C" fn flsecond_bessel(order: Fixnum, x: Value) -> Value {
    flonum(libm::yn(order as i32, flonum_value(x)))
}
