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
    ;; The flonum nearest to e.
    (define fl-e 2.718281828459045)
    ;; The flonum nearest to 1/e.
    (define fl-1/e 0.36787944117144233)
    ;; The flonum nearest to e squared.
    (define fl-e-2 7.38905609893065)
    ;; The flonum nearest to e to the power π/4.
    (define fl-e-pi/4 2.1932800507380152)
    ;; The flonum nearest to log₂ e.
    (define fl-log2-e 1.4426950408889634)
    ;; The flonum nearest to log₁₀ e.
    (define fl-log10-e 0.4342944819032518)
    ;; The flonum nearest to ln 2.
    (define fl-log-2 0.6931471805599453)
    ;; The flonum nearest to 1/ln 2.
    (define fl-1/log-2 1.4426950408889634)
    ;; The flonum nearest to ln 3.
    (define fl-log-3 1.0986122886681098)
    ;; The flonum nearest to ln π.
    (define fl-log-pi 1.1447298858494002)
    ;; The flonum nearest to ln 10.
    (define fl-log-10 2.302585092994046)
    ;; The flonum nearest to 1/ln 10.
    (define fl-1/log-10 0.4342944819032518)
    ;; The flonum nearest to π.
    (define fl-pi 3.141592653589793)
    ;; The flonum nearest to 1/π.
    (define fl-1/pi 0.3183098861837907)
    ;; The flonum nearest to 2π.
    (define fl-2pi 6.283185307179586)
    ;; The flonum nearest to π/2.
    (define fl-pi/2 1.5707963267948966)
    ;; The flonum nearest to π/4.
    (define fl-pi/4 0.7853981633974483)
    ;; The flonum nearest to π².
    (define fl-pi-squared 9.869604401089358)
    ;; The flonum nearest to π/180.
    (define fl-degree 0.017453292519943295)
    ;; The flonum nearest to 2/π.
    (define fl-2/pi 0.6366197723675814)
    ;; The flonum nearest to 2/√π.
    (define fl-2/sqrt-pi 1.1283791670955126)
    ;; The flonum nearest to √2.
    (define fl-sqrt-2 1.4142135623730951)
    ;; The flonum nearest to √3.
    (define fl-sqrt-3 1.7320508075688772)
    ;; The flonum nearest to √5.
    (define fl-sqrt-5 2.23606797749979)
    ;; The flonum nearest to √10.
    (define fl-sqrt-10 3.1622776601683795)
    ;; The flonum nearest to 1/√2.
    (define fl-1/sqrt-2 0.7071067811865476)
    ;; The flonum nearest to ∛2.
    (define fl-cbrt-2 1.2599210498948732)
    ;; The flonum nearest to ∛3.
    (define fl-cbrt-3 1.4422495703074083)
    ;; The flonum nearest to ∜2.
    (define fl-4thrt-2 1.189207115002721)
    ;; The flonum nearest to φ, the golden ratio.
    (define fl-phi 1.618033988749895)
    ;; The flonum nearest to ln φ.
    (define fl-log-phi 0.48121182505960347)
    ;; The flonum nearest to 1/ln φ.
    (define fl-1/log-phi 2.0780869212350277)
    ;; The flonum nearest to γ, Euler's constant.
    (define fl-euler 0.5772156649015329)
    ;; The flonum nearest to e to the power γ.
    (define fl-e-euler 1.781072417990198)
    ;; The flonum nearest to sin 1.
    (define fl-sin-1 0.8414709848078965)
    ;; The flonum nearest to cos 1.
    (define fl-cos-1 0.5403023058681398)
    ;; The flonum nearest to Γ(1/2).
    (define fl-gamma-1/2 1.772453850905516)
    ;; The flonum nearest to Γ(1/3).
    (define fl-gamma-1/3 2.6789385347077475)
    ;; The flonum nearest to Γ(2/3).
    (define fl-gamma-2/3 1.3541179394264005)

    ;; The largest finite flonum.
    (define fl-greatest 1.7976931348623157e308)
    ;; The smallest positive flonum.
    (define fl-least 5e-324)
    ;; The distance from one to the next flonum.
    (define fl-epsilon 2.220446049250313e-16)
    ;; False, since WebAssembly has no fused multiplication and addition.
    (define fl-fast-fl+* #f)
    ;; What `flinteger-exponent` gives for zero.
    (define fl-integer-exponent-zero -2147483648)
    ;; What `flinteger-exponent` gives for a NaN.
    (define fl-integer-exponent-nan -2147483648)

    (define least-normal 2.2250738585072014e-308)

    ;; The flonum that is nearest to a number, or a NaN if that is not real.
    (define (flonum z) (if (%compnum? z) +nan.0 (%real->flonum z)))
    ;; The next flonum after the first in the direction of the second.
    (define (fladjacent x y) (%flnextafter x y))
    ;; The magnitude of the first flonum with the sign of the second.
    (define (flcopysign x y) (%flcopysign x y))

    ;; The flonum times two to the power of an exact integer.
    (define (make-flonum x n)
      (unless (exact-integer? n) (%mismatch 'make-flonum "expected an exact integer" n))
      (%flscale x (max -5000 (min n 5000))))

    ;; Two values: the integer part and the fraction, each with the flonum's sign.
    (define (flinteger-fraction x)
      (values (fltruncate x) (flcopysign (if (flinfinite? x) 0.0 (fl- x (fltruncate x))) x)))

    ;; The exponent of the flonum's leading bit, as a flonum.
    (define (flexponent x)
      (cond ((flzero? x) -inf.0)
            ((flfinite? x) (inexact (%flexponent x)))
            (else (flabs x))))

    ;; The exponent of the flonum's leading bit, as an exact integer.
    (define (flinteger-exponent x) (%flexponent x))

    ;; Two values: a fraction from a half up to one, and the power of two that makes it the flonum.
    (define (flnormalized-fraction-exponent x)
      (let ((exponent (if (and (flfinite? x) (not (flzero? x))) (+ (%flexponent x) 1) 0)))
        (values (make-flonum x (- exponent)) exponent)))

    ;; 1 if the flonum is negative or a negative zero, and otherwise 0.
    (define (flsign-bit x) (if (flnegative? (flsgn x)) 1 0))
    ;; Whether either flonum is a NaN.
    (define-flonum (flunordered? x y) (or (flnan? x) (flnan? y)))
    ;; Whether the flonum is finite and has the full precision.
    (define (flnormalized? x) (fl<=? least-normal (flabs x) fl-greatest))
    ;; Whether the flonum is too near to zero for the full precision, without being zero.
    (define (fldenormalized? x) (fl<? 0.0 (flabs x) least-normal))

    ;; The largest of the flonums that is not a NaN.
    (define-fold (flmax a b) (if (or (fl<? a b) (flnan? a)) b a) ((a) (%flonum a)) (() -inf.0))
    ;; The smallest of the flonums that is not a NaN.
    (define-fold (flmin a b) (if (or (fl<? b a) (flnan? a)) b a) ((a) (%flonum a)) (() +inf.0))
    ;; The product of the first two flonums plus the third, rounded only once.
    (define (fl+* x y z) (%flfma x y z))
    ;; The distance between two flonums.
    (define (flabsdiff x y) (flabs (fl- x y)))
    ;; The difference of two flonums, or zero if that is negative.
    (define (flposdiff x y) (if (fl<=? x y) 0.0 (fl- x y)))
    ;; One, with the flonum's sign.
    (define (flsgn x) (flcopysign 1.0 x))
    ;; The power of two.
    (define (flexp2 x) (%flexp2 x))
    ;; One less than the power of e, which is accurate near zero.
    (define (flexp-1 x) (%flexpm1 x))
    ;; The square.
    (define (flsquare x) (fl* x x))
    ;; The cube root.
    (define (flcbrt x) (%flcbrt x))
    ;; The hypotenuse of a right triangle with these sides.
    (define (flhypot x y) (%flhypot x y))
    ;; The natural logarithm of one more than the flonum, which is accurate near zero.
    (define (fllog1+ x) (%fllog1p x))
    ;; The logarithm in base two.
    (define (fllog2 x) (%fllog2 x))
    ;; The logarithm in base ten.
    (define (fllog10 x) (%fllog10 x))

    ;; Gives the procedure for logarithms in a base above one.
    (define (make-fllog-base base)
      (unless (fl>? base 1.0) (%mismatch 'make-fllog-base "expected a base above one" base))
      (lambda (x) (fllog x base)))

    ;; The hyperbolic sine.
    (define (flsinh x) (%flsinh x))
    ;; The hyperbolic cosine.
    (define (flcosh x) (%flcosh x))
    ;; The hyperbolic tangent.
    (define (fltanh x) (%fltanh x))
    ;; The inverse hyperbolic sine.
    (define (flasinh x) (%flasinh x))
    ;; The inverse hyperbolic cosine.
    (define (flacosh x) (%flacosh x))
    ;; The inverse hyperbolic tangent.
    (define (flatanh x) (%flatanh x))

    ;; The quotient of two flonums without its fraction.
    (define (flquotient x y)
      (let ((remainder (flremainder x y)))
        (if (flnan? remainder) (fl/ x y) (flcopysign (flround (fl/ (fl- x remainder) y)) (fl/ x y)))))

    ;; The remainder of `flquotient`, which has the sign of the first flonum.
    (define (flremainder x y) (%flfmod x y))

    ;; Two values: the remainder of the rounded quotient, and the low 31 bits of that with its sign.
    (define (flremquo x y)
      (values (%flremainder x y)
              (if (and (flfinite? x) (flfinite? y) (not (flzero? y)))
                  (remainder (round (/ (exact x) (exact y))) #x80000000)
                  0)))

    ;; The gamma function.
    (define (flgamma x) (%flgamma x))

    ;; Two values: the logarithm of the gamma function's magnitude, and one with its sign.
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

    ;; The Bessel function of the first kind and of an integer order.
    (define (flfirst-bessel n x)
      (check-order flfirst-bessel n)
      (%flfirst-bessel n x))

    ;; The Bessel function of the second kind and of an integer order.
    (define (flsecond-bessel n x)
      (check-order flsecond-bessel n)
      (%flsecond-bessel n x))

    ;; The error function.
    (define (flerf x) (%flerf x))
    ;; One less the error function, which is accurate for large flonums.
    (define (flerfc x) (%flerfc x))))
