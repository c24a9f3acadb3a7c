;; Complex numbers.
(define-library (scheme complex)
  (export make-rectangular make-polar real-part imag-part magnitude angle)
  (import (schwa keywords) (schwa primitives)
          (only (schwa core numbers) abs)
          (only (schwa core numbers powers) sqrt)
          (only (schwa core numbers transcendental) direction))
  (begin
    ;;> (real-part number)
    ;;> Returns the real part of `number`: 3 for `3+4i`.
    (define (real-part z)
      (cond ((%compnum? z) (%car z))
            ((number? z) z)
            (else (%mismatch 'real-part "expected a number" z))))

    ;;> (imag-part number)
    ;;> Returns the imaginary part of `number`: 4 for `3+4i`, and 0 for a real.
    (define (imag-part z)
      (cond ((%compnum? z) (%cdr z))
            ((number? z) 0)
            (else (%mismatch 'imag-part "expected a number" z))))

    ;;> (make-polar magnitude angle)
    ;;> Returns the complex number at the distance `magnitude` from zero, in the direction `angle`, in
    ;;> radians.
    (define (make-polar size turn)
      (let ((r (%real->flonum size)) (theta (%real->flonum turn)) (bits (if (flonum? size) 0 (%excess-exponent size))))
        (cond ((or (eq? size 0) (eq? turn 0)) size)
              ((eq? bits 0) (make-rectangular (fl* r (%flcos theta)) (fl* r (%flsin theta))))
              (else (let ((r (%scaled-flonum size (%fx- 0 bits))))
                      (make-rectangular (%scaled-flonum (fl* r (%flcos theta)) bits)
                                        (%scaled-flonum (fl* r (%flsin theta)) bits)))))))

    ;;> (magnitude number)
    ;;> Returns the distance of `number` from zero: 5 for `3+4i`.
    (define (magnitude z)
      (cond ((not (%compnum? z)) (abs z))
            ((flonum? (%car z)) (%flhypot (%car z) (%cdr z)))
            (else (exact-magnitude (%car z) (%cdr z)))))

    (define (exact-magnitude x y) (sqrt (%+ (%* x x) (%* y y))))

    ;;> (angle number)
    ;;> Returns the direction of `number` from zero in the complex plane, in radians from -π to π.
    (define (angle z)
      (cond ((%compnum? z) (direction (%cdr z) (%car z)))
            ((flonum? z) (%flatan2 0.0 z))
            ((%< z 0) 3.141592653589793)
            (else 0)))))
