//! The operations on flonums that Wasm has no instruction for.

use super::rational::from_f64;
use crate::heap;
use crate::value::{Kind, Value, flonum, flonum_value};

macro_rules! from_fpmath {
    ($($export:ident = $function:ident($($argument:ident),*);)*) => {$(
        #[unsafe(no_mangle)]
        extern "C" fn $export($($argument: Value),*) -> Value {
            flonum(fpmath::$function($(flonum_value($argument)),*))
        }
    )*};
}

from_fpmath! {
    flexp = exp(x);
    fllog = ln(x);
    fllog1p = ln_1p(x);
    fllog2 = log2(x);
    fllog10 = log10(x);
    fltan = tan(x);
    flasin = asin(x);
    flacos = acos(x);
    flatan = atan(x);
    flsinh = sinh(x);
    flcosh = cosh(x);
    flasinh = asinh(x);
    flatan2 = atan2(y, x);
    flhypot = hypot(x, y);
    flexpt = pow(x, y);
    flcopysign = copysign(x, sign);
}

#[unsafe(no_mangle)]
extern "C" fn flsin(angle: Value) -> Value {
    Kind::Sine.is_made_here();
    flonum(fpmath::sin(flonum_value(angle)))
}

#[unsafe(no_mangle)]
extern "C" fn flcos(angle: Value) -> Value {
    Kind::Sine.is_made_here();
    flonum(fpmath::cos(flonum_value(angle)))
}

#[unsafe(no_mangle)]
extern "C" fn flonum_to_exact(number: Value) -> Value {
    let double = flonum_value(number);
    if double.is_finite() {
        from_f64(double)
    } else {
        heap::mismatch("expected a finite number", number)
    }
}
