;; R6RS's division of reals, whose remainder is never negative, or else is centred on zero.
(define-library (schwa core rnrs division)
  (export div mod div-and-mod div0 mod0 div0-and-mod0 integer-div integer-mod flonum-div flonum-mod)
  (import (scheme base) (only (schwa primitives) fixnum? flonum? %fl< %flabs %mismatch %fail))
  (begin
    (define (integer-div n d)
      (let ((q (quotient n d)))
        (cond ((>= (remainder n d) 0) q)
              ((> d 0) (- q 1))
              (else (+ q 1)))))

    (define (integer-mod n d)
      (let ((r (remainder n d)))
        (if (< r 0) (+ r (abs d)) r)))

    (define (rounded-quotient x y) (if (< y 0) (ceiling (/ x y)) (floor (/ x y))))

    ;; Rounding may leave the remainder just outside its range, and then the exact one is taken.
    (define (flonum-div x y)
      (let ((q (rounded-quotient x y)))
        (if (is-settled? x y q) q (inexact (rounded-quotient (exact x) (exact y))))))

    (define (flonum-mod x y)
      (let ((q (rounded-quotient x y)))
        (cond ((and (= q 0) (>= x 0)) x)
              ((is-settled? x y q) (- x (* y q)))
              (else (inexact (real-mod (exact x) (exact y)))))))

    (define (is-settled? x y q)
      (let ((r (- x (* y q))))
        (or (and (%fl< (%flabs q) 1e6) (%fl< (%flabs x) 1e15) (<= 0.0 r) (< r (abs y)))
            (not (and (rational? x) (rational? y)))
            (= y 0))))

    (define (check-operands x y)
      (cond ((not (rational? x)) (%mismatch 'div "expected a finite real number" x))
            ((not (real? y)) (%mismatch 'div "expected a real number" y))
            ((zero? y) (%fail 'div "division by zero"))))

    (define (real-div x y)
      (check-operands x y)
      (cond ((or (flonum? x) (flonum? y)) (flonum-div (inexact x) (inexact y)))
            ((and (integer? x) (integer? y)) (integer-div x y))
            (else (rounded-quotient x y))))

    (define (real-mod x y)
      (check-operands x y)
      (cond ((or (flonum? x) (flonum? y)) (flonum-mod (inexact x) (inexact y)))
            ((and (integer? x) (integer? y)) (integer-mod x y))
            (else (- x (* y (rounded-quotient x y))))))

    ;;> (div x y)
    ;;> Divides the real `x` by `y`, and returns the whole quotient whose remainder is not negative:
    ;;> `(div -7 2)` is -4.
    (define (div x y) (if (and (fixnum? x) (fixnum? y)) (integer-div x y) (real-div x y)))
    ;;> (mod x y)
    ;;> Returns the remainder of the real `x` over `y`, from zero up to the magnitude of `y`: `(mod -7 2)` is
    ;;> 1.
    (define (mod x y) (if (and (fixnum? x) (fixnum? y)) (integer-mod x y) (real-mod x y)))
    ;;> (div-and-mod x y)
    ;;> Divides the real `x` by `y`, and returns two values: a whole quotient and a remainder that is not
    ;;> negative.
    (define (div-and-mod x y) (values (div x y) (mod x y)))

    (define (in-lower-half? r y) (< (* 2 r) (abs y)))

    ;;> (div0 x y)
    ;;> Divides the real `x` by `y`, and returns the whole quotient whose remainder is nearest to zero:
    ;;> `(div0 8 3)` is 3.
    (define (div0 x y)
      (cond ((in-lower-half? (mod x y) y) (div x y))
            ((< y 0) (- (div x y) 1))
            (else (+ (div x y) 1))))

    ;;> (mod0 x y)
    ;;> Returns the remainder of the real `x` over `y` that is nearest to zero, the negative one in a tie:
    ;;> `(mod0 8 3)` is -1.
    (define (mod0 x y)
      (let ((r (mod x y)))
        (if (in-lower-half? r y) r (- r (abs y)))))

    ;;> (div0-and-mod0 x y)
    ;;> Divides the real `x` by `y`, and returns two values: a whole quotient and the remainder nearest to
    ;;> zero.
    (define (div0-and-mod0 x y) (values (div0 x y) (mod0 x y)))))
