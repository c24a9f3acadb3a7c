;; Flonums, with the constants and the functions of C's `math.h`. What means the same in R6RS is R6RS's
;; own binding.
(define-library (srfi 144)
  (export fl-e fl-1/e fl-e-2 fl-e-pi/4 fl-log2-e fl-log10-e fl-log-2 fl-1/log-2 fl-log-3 fl-log-pi fl-log-10
          fl-1/log-10 fl-pi fl-1/pi fl-2pi fl-pi/2 fl-pi/4 fl-pi-squared fl-degree fl-2/pi fl-2/sqrt-pi
          fl-sqrt-2 fl-sqrt-3 fl-sqrt-5 fl-sqrt-10 fl-1/sqrt-2 fl-cbrt-2 fl-cbrt-3 fl-4thrt-2 fl-phi
          fl-log-phi fl-1/log-phi fl-euler fl-e-euler fl-sin-1 fl-cos-1 fl-gamma-1/2 fl-gamma-1/3
          fl-gamma-2/3
          fl-greatest fl-least fl-epsilon fl-fast-fl+* fl-integer-exponent-zero fl-integer-exponent-nan
          flonum fladjacent flcopysign make-flonum flinteger-fraction flexponent flinteger-exponent
          flnormalized-fraction-exponent flsign-bit flunordered? flnormalized? fldenormalized?
          flmax flmin fl+* flabsdiff flposdiff flsgn flexp2 flexp-1 flsquare flcbrt flhypot
          fllog1+ fllog2 fllog10 make-fllog-base flsinh flcosh fltanh flasinh flacosh flatanh
          flquotient flremainder flremquo flgamma flloggamma flfirst-bessel flsecond-bessel flerf flerfc)
  (re-export (only (rnrs arithmetic flonums)
                   flonum? fl=? fl<? fl>? fl<=? fl>=? flinteger? flzero? flpositive? flnegative? flodd?
                   fleven? flfinite? flinfinite? flnan? fl+ fl* fl- fl/ flabs flnumerator fldenominator
                   flfloor flceiling flround fltruncate flexp flsqrt flexpt fllog
                   flsin flcos fltan flasin flacos flatan))
  (import (scheme base) (except (schwa primitives) fl+ fl- fl* fl/) (schwa core rnrs typed))
  (begin
    ;;> fl-e
    ;;> The flonum nearest to e, the base of natural logarithms: about 2.718.
    (define fl-e 2.718281828459045)
    ;;> fl-1/e
    ;;> The flonum nearest to 1/e, about 0.368.
    (define fl-1/e 0.36787944117144233)
    ;;> fl-e-2
    ;;> The flonum nearest to e squared, about 7.389.
    (define fl-e-2 7.38905609893065)
    ;;> fl-e-pi/4
    ;;> The flonum nearest to e to the power π/4, about 2.193.
    (define fl-e-pi/4 2.1932800507380152)
    ;;> fl-log2-e
    ;;> The flonum nearest to the base-2 logarithm of e, about 1.443.
    (define fl-log2-e 1.4426950408889634)
    ;;> fl-log10-e
    ;;> The flonum nearest to the base-10 logarithm of e, about 0.434.
    (define fl-log10-e 0.4342944819032518)
    ;;> fl-log-2
    ;;> The flonum nearest to the natural logarithm of 2, about 0.693.
    (define fl-log-2 0.6931471805599453)
    ;;> fl-1/log-2
    ;;> The flonum nearest to one over the natural logarithm of 2, about 1.443.
    (define fl-1/log-2 1.4426950408889634)
    ;;> fl-log-3
    ;;> The flonum nearest to the natural logarithm of 3, about 1.099.
    (define fl-log-3 1.0986122886681098)
    ;;> fl-log-pi
    ;;> The flonum nearest to the natural logarithm of π, about 1.145.
    (define fl-log-pi 1.1447298858494002)
    ;;> fl-log-10
    ;;> The flonum nearest to the natural logarithm of 10, about 2.303.
    (define fl-log-10 2.302585092994046)
    ;;> fl-1/log-10
    ;;> The flonum nearest to one over the natural logarithm of 10, about 0.434.
    (define fl-1/log-10 0.4342944819032518)
    ;;> fl-pi
    ;;> The flonum nearest to π, half a turn in radians: about 3.142.
    (define fl-pi 3.141592653589793)
    ;;> fl-1/pi
    ;;> The flonum nearest to 1/π, about 0.318.
    (define fl-1/pi 0.3183098861837907)
    ;;> fl-2pi
    ;;> The flonum nearest to 2π, a full turn in radians: about 6.283.
    (define fl-2pi 6.283185307179586)
    ;;> fl-pi/2
    ;;> The flonum nearest to π/2, a right angle in radians: about 1.571.
    (define fl-pi/2 1.5707963267948966)
    ;;> fl-pi/4
    ;;> The flonum nearest to π/4, half a right angle in radians: about 0.785.
    (define fl-pi/4 0.7853981633974483)
    ;;> fl-pi-squared
    ;;> The flonum nearest to π squared, about 9.870.
    (define fl-pi-squared 9.869604401089358)
    ;;> fl-degree
    ;;> The flonum nearest to π/180, one degree in radians: about 0.01745.
    (define fl-degree 0.017453292519943295)
    ;;> fl-2/pi
    ;;> The flonum nearest to 2/π, about 0.637.
    (define fl-2/pi 0.6366197723675814)
    ;;> fl-2/sqrt-pi
    ;;> The flonum nearest to 2 over the square root of π, about 1.128.
    (define fl-2/sqrt-pi 1.1283791670955126)
    ;;> fl-sqrt-2
    ;;> The flonum nearest to the square root of 2, about 1.414.
    (define fl-sqrt-2 1.4142135623730951)
    ;;> fl-sqrt-3
    ;;> The flonum nearest to the square root of 3, about 1.732.
    (define fl-sqrt-3 1.7320508075688772)
    ;;> fl-sqrt-5
    ;;> The flonum nearest to the square root of 5, about 2.236.
    (define fl-sqrt-5 2.23606797749979)
    ;;> fl-sqrt-10
    ;;> The flonum nearest to the square root of 10, about 3.162.
    (define fl-sqrt-10 3.1622776601683795)
    ;;> fl-1/sqrt-2
    ;;> The flonum nearest to one over the square root of 2, about 0.707.
    (define fl-1/sqrt-2 0.7071067811865476)
    ;;> fl-cbrt-2
    ;;> The flonum nearest to the cube root of 2, about 1.260.
    (define fl-cbrt-2 1.2599210498948732)
    ;;> fl-cbrt-3
    ;;> The flonum nearest to the cube root of 3, about 1.442.
    (define fl-cbrt-3 1.4422495703074083)
    ;;> fl-4thrt-2
    ;;> The flonum nearest to the fourth root of 2, about 1.189.
    (define fl-4thrt-2 1.189207115002721)
    ;;> fl-phi
    ;;> The flonum nearest to the golden ratio, about 1.618.
    (define fl-phi 1.618033988749895)
    ;;> fl-log-phi
    ;;> The flonum nearest to the natural logarithm of the golden ratio, about 0.481.
    (define fl-log-phi 0.48121182505960347)
    ;;> fl-1/log-phi
    ;;> The flonum nearest to one over the natural logarithm of the golden ratio, about 2.078.
    (define fl-1/log-phi 2.0780869212350277)
    ;;> fl-euler
    ;;> The flonum nearest to Euler's constant γ, about 0.577.
    (define fl-euler 0.5772156649015329)
    ;;> fl-e-euler
    ;;> The flonum nearest to e to the power of Euler's constant, about 1.781.
    (define fl-e-euler 1.781072417990198)
    ;;> fl-sin-1
    ;;> The flonum nearest to the sine of one radian, about 0.841.
    (define fl-sin-1 0.8414709848078965)
    ;;> fl-cos-1
    ;;> The flonum nearest to the cosine of one radian, about 0.540.
    (define fl-cos-1 0.5403023058681398)
    ;;> fl-gamma-1/2
    ;;> The flonum nearest to the gamma function of 1/2, about 1.772.
    (define fl-gamma-1/2 1.772453850905516)
    ;;> fl-gamma-1/3
    ;;> The flonum nearest to the gamma function of 1/3, about 2.679.
    (define fl-gamma-1/3 2.6789385347077475)
    ;;> fl-gamma-2/3
    ;;> The flonum nearest to the gamma function of 2/3, about 1.354.
    (define fl-gamma-2/3 1.3541179394264005)

    ;;> fl-greatest
    ;;> The greatest finite flonum, about 1.8e308.
    (define fl-greatest 1.7976931348623157e308)
    ;;> fl-least
    ;;> The least flonum above zero, 5e-324.
    (define fl-least 5e-324)
    ;;> fl-epsilon
    ;;> The gap between 1.0 and the next flonum, about 2.2e-16.
    (define fl-epsilon 2.220446049250313e-16)
    ;;> fl-fast-fl+*
    ;;> Whether `fl+*` is as fast as a product and a sum. It is #f, since WebAssembly has no instruction for
    ;;> it.
    (define fl-fast-fl+* #f)
    ;;> fl-integer-exponent-zero
    ;;> The exact integer that `flinteger-exponent` returns for zero, which has no leading bit.
    (define fl-integer-exponent-zero -2147483648)
    ;;> fl-integer-exponent-nan
    ;;> The exact integer that `flinteger-exponent` returns for a NaN.
    (define fl-integer-exponent-nan -2147483648)

    (define least-normal 2.2250738585072014e-308)

    ;;> (flonum z)
    ;;> Returns the flonum nearest to the number `z`, or a NaN if that is not real.
    (define (flonum z) (if (%compnum? z) +nan.0 (%real->flonum z)))
    ;;> (fladjacent x y)
    ;;> Returns the flonum next to `x` in the direction of `y`.
    (define (fladjacent x y) (%flnextafter x y))
    ;;> (flcopysign x y)
    ;;> Returns the flonum with the magnitude of `x` and the sign of `y`.
    (define (flcopysign x y) (%flcopysign x y))

    ;;> (make-flonum x n)
    ;;> Returns the flonum `x` times 2 to the power of the exact integer `n`.
    (define (make-flonum x n)
      (unless (exact-integer? n) (%mismatch 'make-flonum "expected an exact integer" n))
      (%flscale x (max -5000 (min n 5000))))

    ;;> (flinteger-fraction x)
    ;;> Returns two flonums: the whole part of `x` and its fraction, each with the sign of `x`.
    (define (flinteger-fraction x)
      (values (fltruncate x) (flcopysign (if (flinfinite? x) 0.0 (fl- x (fltruncate x))) x)))

    ;;> (flexponent x)
    ;;> Returns, as a flonum, the power of two of the leading bit of `x`: 3.0 for 10.0.
    (define (flexponent x)
      (cond ((flzero? x) -inf.0)
            ((flfinite? x) (inexact (%flexponent x)))
            (else (flabs x))))

    ;;> (flinteger-exponent x)
    ;;> Returns, as an exact integer, the power of two of the leading bit of the flonum `x`: 3 for 10.0.
    (define (flinteger-exponent x) (%flexponent x))

    ;;> (flnormalized-fraction-exponent x)
    ;;> Returns two values: a flonum whose magnitude is from 0.5 up to 1, and the exact power of two that
    ;;> scales it to `x`.
    (define (flnormalized-fraction-exponent x)
      (let ((exponent (if (and (flfinite? x) (not (flzero? x))) (+ (%flexponent x) 1) 0)))
        (values (make-flonum x (- exponent)) exponent)))

    ;;> (flsign-bit x)
    ;;> Returns 1 if the sign bit of the flonum `x` is set, as that of -0.0 is, and otherwise 0.
    (define (flsign-bit x) (if (flnegative? (flsgn x)) 1 0))
    ;;> (flunordered? x y)
    ;;> Tells whether either of the flonums `x` and `y` is a NaN, so that they cannot be compared.
    (define-flonum (flunordered? x y) (or (flnan? x) (flnan? y)))
    ;;> (flnormalized? x)
    ;;> Tells whether the flonum `x` is finite and far enough from zero to have all 53 bits of precision.
    (define (flnormalized? x) (fl<=? least-normal (flabs x) fl-greatest))
    ;;> (fldenormalized? x)
    ;;> Tells whether the flonum `x` is so near to zero that it has lost precision, without being zero.
    (define (fldenormalized? x) (fl<? 0.0 (flabs x) least-normal))

    ;;> (flmax x ...)
    ;;> Returns the greatest of the flonums, passing over NaNs, or -inf.0 if there are no arguments.
    (define-fold (flmax a b) (if (or (fl<? a b) (flnan? a)) b a) ((a) (%flonum a)) (() -inf.0))
    ;;> (flmin x ...)
    ;;> Returns the least of the flonums, passing over NaNs, or +inf.0 if there are no arguments.
    (define-fold (flmin a b) (if (or (fl<? b a) (flnan? a)) b a) ((a) (%flonum a)) (() +inf.0))
    ;;> (fl+* x y z)
    ;;> Returns the flonum `x` times `y` plus `z`, rounded only once.
    (define (fl+* x y z) (%flfma x y z))
    ;;> (flabsdiff x y)
    ;;> Returns the distance between the flonums `x` and `y`, which is never negative.
    (define (flabsdiff x y) (flabs (fl- x y)))
    ;;> (flposdiff x y)
    ;;> Returns the flonum `x` less `y`, or 0.0 if that would be negative.
    (define (flposdiff x y) (if (fl<=? x y) 0.0 (fl- x y)))
    ;;> (flsgn x)
    ;;> Returns 1.0 or -1.0, with the sign of the flonum `x`, even if that is a zero.
    (define (flsgn x) (flcopysign 1.0 x))
    ;;> (flexp2 x)
    ;;> Returns 2 to the power of the flonum `x`.
    (define (flexp2 x) (%flexp2 x))
    ;;> (flexp-1 x)
    ;;> Returns e to the power of the flonum `x`, less one, without losing precision when `x` is near zero.
    (define (flexp-1 x) (%flexpm1 x))
    ;;> (flsquare x)
    ;;> Returns the flonum `x` times itself.
    (define (flsquare x) (fl* x x))
    ;;> (flcbrt x)
    ;;> Returns the cube root of the flonum `x`, which may be negative.
    (define (flcbrt x) (%flcbrt x))
    ;;> (flhypot x y)
    ;;> Returns the square root of the sum of the squares of the flonums `x` and `y`, without overflow on the
    ;;> way.
    (define (flhypot x y) (%flhypot x y))
    ;;> (fllog1+ x)
    ;;> Returns the natural logarithm of one plus the flonum `x`, without losing precision when `x` is near
    ;;> zero.
    (define (fllog1+ x) (%fllog1p x))
    ;;> (fllog2 x)
    ;;> Returns the base-2 logarithm of the flonum `x`.
    (define (fllog2 x) (%fllog2 x))
    ;;> (fllog10 x)
    ;;> Returns the base-10 logarithm of the flonum `x`.
    (define (fllog10 x) (%fllog10 x))

    ;;> (make-fllog-base base)
    ;;> Returns a procedure that takes logarithms of flonums in `base`, a flonum above 1.0.
    (define (make-fllog-base base)
      (unless (fl>? base 1.0) (%mismatch 'make-fllog-base "expected a base above one" base))
      (lambda (x) (fllog x base)))

    ;;> (flsinh x)
    ;;> Returns the hyperbolic sine of the flonum `x`.
    (define (flsinh x) (%flsinh x))
    ;;> (flcosh x)
    ;;> Returns the hyperbolic cosine of the flonum `x`.
    (define (flcosh x) (%flcosh x))
    ;;> (fltanh x)
    ;;> Returns the hyperbolic tangent of the flonum `x`, from -1.0 to 1.0.
    (define (fltanh x) (%fltanh x))
    ;;> (flasinh x)
    ;;> Returns the flonum whose hyperbolic sine is `x`.
    (define (flasinh x) (%flasinh x))
    ;;> (flacosh x)
    ;;> Returns the non-negative flonum whose hyperbolic cosine is `x`, or a NaN if `x` is below 1.0.
    (define (flacosh x) (%flacosh x))
    ;;> (flatanh x)
    ;;> Returns the flonum whose hyperbolic tangent is `x`, or a NaN if `x` is outside -1.0 to 1.0.
    (define (flatanh x) (%flatanh x))

    ;;> (flquotient x y)
    ;;> Returns the flonum `x` over `y`, rounded toward zero to a whole flonum.
    (define (flquotient x y)
      (let ((remainder (flremainder x y)))
        (if (flnan? remainder) (fl/ x y) (flcopysign (flround (fl/ (fl- x remainder) y)) (fl/ x y)))))

    ;;> (flremainder x y)
    ;;> Returns what is left of the flonum `x` after `flquotient` by `y`, with the sign of `x`.
    (define (flremainder x y) (%flfmod x y))

    ;;> (flremquo x y)
    ;;> Divides the flonum `x` by `y`, rounding to the nearest, and returns two values: the remainder, and the
    ;;> quotient's low 31 bits and sign as an exact integer.
    (define (flremquo x y)
      (values (%flremainder x y)
              (if (and (flfinite? x) (flfinite? y) (not (flzero? y)))
                  (remainder (round (/ (exact x) (exact y))) #x80000000)
                  0)))

    ;;> (flgamma x)
    ;;> Returns the gamma function of the flonum `x`, which for a positive integer is the factorial of one
    ;;> less.
    (define (flgamma x) (%flgamma x))

    ;;> (flloggamma x)
    ;;> Returns two flonums: the natural logarithm of the magnitude of the gamma function of `x`, and 1.0 or
    ;;> -1.0 for its sign.
    (define (flloggamma x)
      (values (%flloggamma x)
              (cond ((flzero? x) (flsgn x))
                    ((and (flnegative? x) (flfinite? x) (not (flinteger? x)) (flodd? (flfloor x))) -1.0)
                    (else 1.0))))

    ;; The time that a Bessel function takes grows with its order.
    (define-syntax check-order
      (syntax-rules ()
        ((_ who n)
         (unless (and (fixnum? n) (<= (abs n) 1000000))
           (%mismatch 'who "expected an exact integer of at most a million as the order" n)))))

    ;;> (flfirst-bessel n x)
    ;;> Returns Bessel's function J at the flonum `x`, for an exact integer order `n` of at most a million.
    (define (flfirst-bessel n x)
      (check-order flfirst-bessel n)
      (%flfirst-bessel n x))

    ;;> (flsecond-bessel n x)
    ;;> Returns Bessel's function Y at the flonum `x`, for an exact integer order `n` of at most a million.
    (define (flsecond-bessel n x)
      (check-order flsecond-bessel n)
      (%flsecond-bessel n x))

    ;;> (flerf x)
    ;;> Returns Gauss's error function of the flonum `x`, from -1.0 to 1.0.
    (define (flerf x) (%flerf x))
    ;;> (flerfc x)
    ;;> Returns 1.0 less the error function of the flonum `x`, without losing precision when `x` is large.
    (define (flerfc x) (%flerfc x))))
