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
    ;; The flonum that is nearest to a real number.
    (define (real->flonum x)
      (cond ((flonum? x) x)
            ((fixnum? x) (%fixnum->flonum x))
            (else (%real->flonum x))))

    ;; The flonum that is equal to a fixnum.
    (define-fixnum (fixnum->flonum n) (%fixnum->flonum n))

    ;; Whether the flonums are all equal.
    (define-chain (fl=? a b) %flonum (%fl= a b))
    ;; Whether the flonums increase.
    (define-chain (fl<? a b) %flonum (%fl< a b))
    ;; Whether the flonums never decrease.
    (define-chain (fl<=? a b) %flonum (%fl<= a b))
    ;; Whether the flonums decrease.
    (define-chain (fl>? a b) %flonum (%fl< b a))
    ;; Whether the flonums never increase.
    (define-chain (fl>=? a b) %flonum (%fl<= b a))

    ;; Whether the flonum is an integer.
    (define-flonum (flinteger? x) (integer? x))
    ;; Whether the flonum is a zero of either sign.
    (define-flonum (flzero? x) (%fl= x 0.0))
    ;; Whether the flonum is above zero.
    (define-flonum (flpositive? x) (%fl< 0.0 x))
    ;; Whether the flonum is below zero.
    (define-flonum (flnegative? x) (%fl< x 0.0))

    ;; Whether the flonum, which must be an integer, is even.
    (define-flonum (fleven? x)
      (unless (integer? x) (%mismatch 'fleven? "expected an integer" x))
      (integer? (multiply x 0.5)))

    ;; Whether the flonum, which must be an integer, is odd.
    (define (flodd? x) (not (fleven? x)))
    ;; Whether the flonum is neither an infinity nor a NaN.
    (define-flonum (flfinite? x) (%fl< (%flabs x) +inf.0))
    ;; Whether the flonum is an infinity.
    (define-flonum (flinfinite? x) (%fl= (%flabs x) +inf.0))
    ;; Whether the flonum is a NaN.
    (define-flonum (flnan? x) (not (%fl= x x)))

    ;; The largest of the flonums, or a NaN if there is one.
    (define-fold (flmax a b) (if (or (fl<? a b) (flnan? b)) b a) ((a) (%flonum a)))
    ;; The smallest of the flonums, or a NaN if there is one.
    (define-fold (flmin a b) (if (or (fl<? b a) (flnan? b)) b a) ((a) (%flonum a)))
    ;; The sum of the flonums.
    (define-fold (fl+ a b) (add a b) ((a) (%flonum a)) (() 0.0))
    ;; The product of the flonums.
    (define-fold (fl* a b) (multiply a b) ((a) (%flonum a)) (() 1.0))
    ;; The first flonum less the others, or the negation of one.
    (define-fold (fl- a b) (subtract a b) ((a) (%flnegate (%flonum a))))
    ;; The first flonum divided by the others, or the reciprocal of one.
    (define-fold (fl/ a b) (divide a b) ((a) (divide 1.0 a)))

    ;; The magnitude of the flonum.
    (define (flabs x) (%flabs x))
    ;; `div` on flonums.
    (define-flonum (fldiv x y) (flonum-div x y))
    ;; `mod` on flonums.
    (define-flonum (flmod x y) (flonum-mod x y))
    ;; `div-and-mod` on flonums.
    (define (fldiv-and-mod x y) (values (fldiv x y) (flmod x y)))

    ;; `div0-and-mod0` on flonums.
    (define (fldiv0-and-mod0 x y)
      (let ((q (fldiv x y)) (r (flmod x y)))
        (if (fl<? (fl* 2.0 r) (flabs y))
            (values q r)
            (values (fl+ q (if (fl<? y 0.0) -1.0 1.0)) (fl- r (flabs y))))))

    ;; `div0` on flonums.
    (define (fldiv0 x y) (let-values (((q r) (fldiv0-and-mod0 x y))) q))
    ;; `mod0` on flonums.
    (define (flmod0 x y) (let-values (((q r) (fldiv0-and-mod0 x y))) r))

    ;; The numerator of the flonum in lowest terms.
    (define (flnumerator x) (if (and (flfinite? x) (not (flzero? x))) (numerator x) x))

    ;; The denominator of the flonum in lowest terms, which for an infinity is one.
    (define (fldenominator x)
      (cond ((flfinite? x) (denominator x))
            ((flnan? x) x)
            (else 1.0)))

    ;; The largest integer that is not above the flonum.
    (define (flfloor x) (%flfloor x))
    ;; The smallest integer that is not below the flonum.
    (define (flceiling x) (%flceiling x))
    ;; The flonum without its fraction.
    (define (fltruncate x) (%fltruncate x))
    ;; The nearest integer, or in a tie the even one.
    (define (flround x) (%flround x))
    ;; The power of e.
    (define (flexp x) (%flexp x))

    ;; The natural logarithm, or that in a given base.
    (define fllog
      (case-lambda
        ((x) (%fllog x))
        ((x base)
         (cond ((eqv? base 10.0) (%fllog10 x))
               ((eqv? base 2.0) (%fllog2 x))
               (else (divide (%fllog x) (%fllog base)))))))

    ;; The sine of an angle in radians.
    (define (flsin x) (%flsin x))
    ;; The cosine of an angle in radians.
    (define (flcos x) (%flcos x))
    ;; The tangent of an angle in radians.
    (define (fltan x) (%fltan x))
    ;; The inverse sine.
    (define (flasin x) (%flasin x))
    ;; The inverse cosine.
    (define (flacos x) (%flacos x))

    ;; The inverse tangent, or the angle of the point with the given y and x.
    (define flatan
      (case-lambda
        ((x) (%flatan x))
        ((y x) (%flatan2 y x))))

    ;; The square root.
    (define (flsqrt x) (%flsqrt x))
    ;; The first flonum to the power of the second.
    (define (flexpt x y) (%flexpt x y))))
