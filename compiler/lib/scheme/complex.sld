(define-library (scheme complex)
  (export make-rectangular make-polar real-part imag-part magnitude angle)
  (import (schwa syntax) (schwa primitives)
          (only (schwa core numbers) abs)
          (only (schwa core numbers powers) sqrt))
  (begin
    (define (real-part z)
      (cond ((%compnum? z) (%car z))
            ((number? z) z)
            (else (%mismatch 'real-part "expected a number" z))))

    (define (imag-part z)
      (cond ((%compnum? z) (%cdr z))
            ((number? z) 0)
            (else (%mismatch 'imag-part "expected a number" z))))

    (define (make-polar size direction)
      (let ((r (%real->flonum size)) (theta (%real->flonum direction)))
        (if (or (eq? size 0) (eq? direction 0))
            size
            (make-rectangular (fl* r (%flcos theta)) (fl* r (%flsin theta))))))

    (define (magnitude z)
      (cond ((not (%compnum? z)) (abs z))
            ((flonum? (%car z)) (%flhypot (%car z) (%cdr z)))
            (else (exact-magnitude (%car z) (%cdr z)))))

    (define (exact-magnitude x y) (sqrt (%+ (%* x x) (%* y y))))

    (define (angle z)
      (cond ((%compnum? z) (%flatan2 (%real->flonum (%cdr z)) (%real->flonum (%car z))))
            ((flonum? z) (%flatan2 0.0 z))
            ((%< z 0) 3.141592653589793)
            (else 0)))))
