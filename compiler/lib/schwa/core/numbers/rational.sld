;; Rounding, integer division, and the parts of rational numbers.
(define-library (schwa core numbers rational)
  (export floor ceiling truncate round numerator denominator rationalize
          floor/ floor-quotient truncate/ gcd lcm)
  (import (schwa keywords) (schwa primitives)
          (only (schwa core numbers) abs exact inexact integer? odd? rational? real?))
  (begin
    (define-syntax define-rounding
      (syntax-rules ()
        ((_ name round-flonum round-ratio)
         (define (name x)
           (cond ((flonum? x) (round-flonum x))
                 ((exact-integer? x) x)
                 ((%ratnum? x) (round-ratio (%car x) (%cdr x)))
                 (else (%mismatch 'name "expected a real number" x)))))))

    ;;> (floor x)
    ;;> Rounds `x` down to a whole number, which is inexact if `x` is.
    (define-rounding floor %flfloor floor-quotient)
    ;;> (ceiling x)
    ;;> Rounds `x` up to a whole number, which is inexact if `x` is.
    (define-rounding ceiling %flceiling ceiling-ratio)
    ;;> (truncate x)
    ;;> Rounds `x` toward zero to a whole number, which is inexact if `x` is.
    (define-rounding truncate %fltruncate quotient)
    ;;> (round x)
    ;;> Rounds `x` to the nearest whole number, and a half to the even one; the result is inexact if `x` is.
    (define-rounding round %flround round-ratio)

    (define (ceiling-ratio n d) (%+ (floor-quotient n d) 1))

    ;; In lowest terms, only a denominator of two can make a tie.
    (define (round-ratio n d)
      (let ((nearest (floor-quotient (%+ (%* 2 n) d) (%* 2 d))))
        (if (and (eq? d 2) (odd? nearest)) (%- nearest 1) nearest)))

    ;;> (floor-quotient n d)
    ;;> Divides the integer `n` by `d` and rounds down: `(floor-quotient -7 2)` is -4.
    (define (floor-quotient n d)
      (let ((q (quotient n d)))
        (if (or (eq? (%< n 0) (%< d 0)) (%= (remainder n d) 0)) q (%- q 1))))

    ;;> (floor/ n d)
    ;;> Returns two values: the integer `n` divided by `d` and rounded down, and the remainder, with the sign
    ;;> of `d`.
    (define (floor/ n d) (%values (floor-quotient n d) (modulo n d)))
    ;;> (truncate/ n d)
    ;;> Returns two values: the integer `n` divided by `d` and rounded toward zero, and the remainder, with
    ;;> the sign of `n`.
    (define (truncate/ n d) (%values (quotient n d) (remainder n d)))

    (define-syntax define-part
      (syntax-rules ()
        ((_ (name x) of-ratnum of-integer)
         (define (name x)
           (cond ((%ratnum? x) of-ratnum)
                 ((exact-integer? x) of-integer)
                 ((rational? x) (%real->flonum (name (%flonum->exact x))))
                 (else (%mismatch 'name "expected a rational number" x)))))))

    ;;> (numerator x)
    ;;> Returns the top of `x` as a fraction in lowest terms.
    (define-part (numerator q) (%car q) q)
    ;;> (denominator x)
    ;;> Returns the bottom of `x` as a fraction in lowest terms, which is always positive.
    (define-part (denominator q) (%cdr q) 1)

    (define-syntax define-on-integers
      (syntax-rules ()
        ((_ name combine identity)
         (define name
           (case-lambda
             ((a b)
              (cond ((and (exact-integer? a) (exact-integer? b)) (combine a b))
                    ((and (integer? a) (integer? b)) (%real->flonum (combine (exact a) (exact b))))
                    (else (%mismatch 'name "expected an integer" (if (integer? a) b a)))))
             (integers
              (do ((rest integers (cdr rest)) (total identity (name total (car rest))))
                  ((null? rest) total))))))))

    (define (integer-lcm a b)
      (if (eq? a 0) 0 (abs (%* (quotient a (%integer-gcd a b)) b))))

    ;;> (gcd n ...)
    ;;> Returns the largest integer that divides every `n`, or 0 if there are none.
    (define-on-integers gcd %integer-gcd 0)
    ;;> (lcm n ...)
    ;;> Returns the least common multiple of the integers, or 1 if there are none.
    (define-on-integers lcm integer-lcm 1)

    ;; For positive bounds: their continued fractions agree up to the term where an integer fits.
    (define (simplest-between low high)
      (let ((above (ceiling low)))
        (if (%<= above high)
            above
            (let ((whole (%- above 1)))
              (%+ whole (%/ 1 (simplest-between (%/ 1 (%- high whole)) (%/ 1 (%- low whole)))))))))

    ;;> (rationalize x tolerance)
    ;;> Returns the simplest fraction within `tolerance` of `x`, made inexact if either is.
    (define (rationalize x tolerance)
      (cond ((not (and (real? x) (real? tolerance)))
             (%mismatch 'rationalize "expected a real number" (if (real? x) tolerance x)))
            ((not (rational? tolerance)) (if (and (rational? x) (%= tolerance tolerance)) 0.0 +nan.0))
            ((not (rational? x)) x)
            ((or (flonum? x) (flonum? tolerance)) (inexact (rationalize (exact x) (exact tolerance))))
            ((%<= (abs x) (abs tolerance)) 0)
            ((%< x 0) (%- 0 (rationalize (%- 0 x) tolerance)))
            (else (simplest-between (%- x (abs tolerance)) (%+ x (abs tolerance))))))))
