;; R6RS's arithmetic on flonums. Where the result would be complex, it is a NaN.
(define-library (rnrs arithmetic flonums)
  (export flonum? real->flonum fixnum->flonum fl=? fl<? fl<=? fl>? fl>=?
          flinteger? flzero? flpositive? flnegative? flodd? fleven? flfinite? flinfinite? flnan?
          flmax flmin fl+ fl* fl- fl/ flabs fldiv-and-mod fldiv flmod fldiv0-and-mod0 fldiv0 flmod0
          flnumerator fldenominator flfloor flceiling fltruncate flround
          flexp fllog flsin flcos fltan flasin flacos flatan flsqrt flexpt)
  (re-export (only (schwa core conditions)
                   &no-infinities make-no-infinities-violation no-infinities-violation?
                   &no-nans make-no-nans-violation no-nans-violation?))
  (import (scheme base) (scheme case-lambda)
          (rename (schwa primitives) (fl+ add) (fl- subtract) (fl* multiply) (fl/ divide))
          (schwa core rnrs typed) (only (schwa core rnrs division) flonum-div flonum-mod))
  (begin
    ;;> (real->flonum x)
    ;;> Returns the flonum nearest to the real number `x`.
    (define (real->flonum x)
      (cond ((flonum? x) x)
            ((fixnum? x) (%fixnum->flonum x))
            (else (%real->flonum x))))

    ;;> (fixnum->flonum n)
    ;;> Returns the flonum that equals the fixnum `n`.
    (define-fixnum (fixnum->flonum n) (%fixnum->flonum n))

    ;;> (fl=? x1 x2 ...)
    ;;> Tells whether the flonums are all equal; a NaN equals nothing.
    (define-chain (fl=? a b) %flonum (%fl= a b))
    ;;> (fl<? x1 x2 ...)
    ;;> Tells whether each flonum is less than the next.
    (define-chain (fl<? a b) %flonum (%fl< a b))
    ;;> (fl<=? x1 x2 ...)
    ;;> Tells whether each flonum is at most as great as the next.
    (define-chain (fl<=? a b) %flonum (%fl<= a b))
    ;;> (fl>? x1 x2 ...)
    ;;> Tells whether each flonum is greater than the next.
    (define-chain (fl>? a b) %flonum (%fl< b a))
    ;;> (fl>=? x1 x2 ...)
    ;;> Tells whether each flonum is at least as great as the next.
    (define-chain (fl>=? a b) %flonum (%fl<= b a))

    ;;> (flinteger? x)
    ;;> Tells whether the flonum `x` is finite and has no fraction.
    (define-flonum (flinteger? x) (integer? x))
    ;;> (flzero? x)
    ;;> Tells whether the flonum `x` is 0.0 or -0.0.
    (define-flonum (flzero? x) (%fl= x 0.0))
    ;;> (flpositive? x)
    ;;> Tells whether the flonum `x` is above zero.
    (define-flonum (flpositive? x) (%fl< 0.0 x))
    ;;> (flnegative? x)
    ;;> Tells whether the flonum `x` is below zero, which -0.0 is not.
    (define-flonum (flnegative? x) (%fl< x 0.0))

    ;;> (fleven? x)
    ;;> Tells whether the flonum `x`, which must be an integer, is even.
    (define-flonum (fleven? x)
      (unless (integer? x) (%mismatch 'fleven? "expected an integer" x))
      (integer? (multiply x 0.5)))

    ;;> (flodd? x)
    ;;> Tells whether the flonum `x`, which must be an integer, is odd.
    (define (flodd? x) (not (fleven? x)))
    ;;> (flfinite? x)
    ;;> Tells whether the flonum `x` is neither an infinity nor a NaN.
    (define-flonum (flfinite? x) (%fl< (%flabs x) +inf.0))
    ;;> (flinfinite? x)
    ;;> Tells whether the flonum `x` is +inf.0 or -inf.0.
    (define-flonum (flinfinite? x) (%fl= (%flabs x) +inf.0))
    ;;> (flnan? x)
    ;;> Tells whether the flonum `x` is a NaN.
    (define-flonum (flnan? x) (not (%fl= x x)))

    ;;> (flmax x1 x2 ...)
    ;;> Returns the greatest of the flonums, or a NaN if one of them is.
    (define-fold (flmax a b) (if (or (fl<? a b) (flnan? b)) b a) ((a) (%flonum a)))
    ;;> (flmin x1 x2 ...)
    ;;> Returns the least of the flonums, or a NaN if one of them is.
    (define-fold (flmin a b) (if (or (fl<? b a) (flnan? b)) b a) ((a) (%flonum a)))
    ;;> (fl+ x ...)
    ;;> Returns the sum of the flonums, or 0.0 if there are none.
    (define-fold (fl+ a b) (add a b) ((a) (%flonum a)) (() 0.0))
    ;;> (fl* x ...)
    ;;> Returns the product of the flonums, or 1.0 if there are none.
    (define-fold (fl* a b) (multiply a b) ((a) (%flonum a)) (() 1.0))
    ;;> (fl- x1 x2 ...)
    ;;> Returns the flonum `x1` less the others, or the negation of a lone `x1`.
    (define-fold (fl- a b) (subtract a b) ((a) (%flnegate (%flonum a))))
    ;;> (fl/ x1 x2 ...)
    ;;> Returns the flonum `x1` divided by the others, or the reciprocal of a lone `x1`.
    (define-fold (fl/ a b) (divide a b) ((a) (divide 1.0 a)))

    ;;> (flabs x)
    ;;> Returns the flonum `x` without its sign.
    (define (flabs x) (%flabs x))
    ;;> (fldiv x y)
    ;;> Divides the flonum `x` by `y`, and returns the whole quotient whose remainder is not negative.
    (define-flonum (fldiv x y) (flonum-div x y))
    ;;> (flmod x y)
    ;;> Returns the remainder of the flonum `x` over `y`, from zero up to the magnitude of `y`.
    (define-flonum (flmod x y) (flonum-mod x y))
    ;;> (fldiv-and-mod x y)
    ;;> Divides the flonum `x` by `y`, and returns two values: a whole quotient and a remainder that is not
    ;;> negative.
    (define (fldiv-and-mod x y) (values (fldiv x y) (flmod x y)))

    ;;> (fldiv0-and-mod0 x y)
    ;;> Divides the flonum `x` by `y`, and returns two values: a whole quotient and the remainder nearest to
    ;;> zero.
    (define (fldiv0-and-mod0 x y)
      (let ((q (fldiv x y)) (r (flmod x y)))
        (if (fl<? (fl* 2.0 r) (flabs y))
            (values q r)
            (values (fl+ q (if (fl<? y 0.0) -1.0 1.0)) (fl- r (flabs y))))))

    ;;> (fldiv0 x y)
    ;;> Divides the flonum `x` by `y`, and returns the whole quotient whose remainder is nearest to zero.
    (define (fldiv0 x y) (let-values (((q r) (fldiv0-and-mod0 x y))) q))
    ;;> (flmod0 x y)
    ;;> Returns the remainder of the flonum `x` over `y` that is nearest to zero, the negative one in a tie.
    (define (flmod0 x y) (let-values (((q r) (fldiv0-and-mod0 x y))) r))

    ;;> (flnumerator x)
    ;;> Returns, as a flonum, the top of the fraction in lowest terms that equals `x`. A zero, an infinity or
    ;;> a NaN is returned as it is.
    (define (flnumerator x) (if (and (flfinite? x) (not (flzero? x))) (numerator x) x))

    ;;> (fldenominator x)
    ;;> Returns, as a flonum, the bottom of the fraction in lowest terms that equals `x`, or 1.0 for an
    ;;> infinity.
    (define (fldenominator x)
      (cond ((flfinite? x) (denominator x))
            ((flnan? x) x)
            (else 1.0)))

    ;;> (flfloor x)
    ;;> Rounds the flonum `x` down to a whole flonum.
    (define (flfloor x) (%flfloor x))
    ;;> (flceiling x)
    ;;> Rounds the flonum `x` up to a whole flonum.
    (define (flceiling x) (%flceiling x))
    ;;> (fltruncate x)
    ;;> Rounds the flonum `x` toward zero, to a whole flonum.
    (define (fltruncate x) (%fltruncate x))
    ;;> (flround x)
    ;;> Rounds the flonum `x` to the nearest whole flonum, the even one in a tie.
    (define (flround x) (%flround x))
    ;;> (flexp x)
    ;;> Returns e to the power of the flonum `x`.
    (define (flexp x) (%flexp x))

    ;;> (fllog x [base])
    ;;> Returns the logarithm of the flonum `x` in `base`, which is e unless given. A negative `x` gives a
    ;;> NaN.
    (define fllog
      (case-lambda
        ((x) (%fllog x))
        ((x base)
         (cond ((eqv? base 10.0) (%fllog10 x))
               ((eqv? base 2.0) (%fllog2 x))
               (else (divide (%fllog x) (%fllog base)))))))

    ;;> (flsin x)
    ;;> Returns the sine of the flonum `x`, an angle in radians.
    (define (flsin x) (%flsin x))
    ;;> (flcos x)
    ;;> Returns the cosine of the flonum `x`, an angle in radians.
    (define (flcos x) (%flcos x))
    ;;> (fltan x)
    ;;> Returns the tangent of the flonum `x`, an angle in radians.
    (define (fltan x) (%fltan x))
    ;;> (flasin x)
    ;;> Returns the angle in radians whose sine is the flonum `x`, or a NaN if there is none.
    (define (flasin x) (%flasin x))
    ;;> (flacos x)
    ;;> Returns the angle in radians whose cosine is the flonum `x`, or a NaN if there is none.
    (define (flacos x) (%flacos x))

    ;;> (flatan x)
    ;;> (flatan y x)
    ;;> Returns the angle in radians whose tangent is the flonum `x`, or with two flonums the direction of the
    ;;> point at `x` and `y`, from -π to π.
    (define flatan
      (case-lambda
        ((x) (%flatan x))
        ((y x) (%flatan2 y x))))

    ;;> (flsqrt x)
    ;;> Returns the square root of the flonum `x`, or a NaN if it is negative.
    (define (flsqrt x) (%flsqrt x))
    ;;> (flexpt x y)
    ;;> Returns the flonum `x` to the power of the flonum `y`, or a NaN where that would be complex.
    (define (flexpt x y) (%flexpt x y))))
