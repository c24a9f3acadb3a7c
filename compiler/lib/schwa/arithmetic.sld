;; Arithmetic on one kind of number: fixnums, flonums or inexact complex numbers.
(define-library (schwa arithmetic)
  (export fixnum? flonum? fixnum-width least-fixnum greatest-fixnum
          fx+ fx- fx* fl+ fl- fl* fl/ cx+ cx- cx* cx/)
  (import (schwa keywords) (schwa primitives))
  (begin
    (define (fixnum-width) 48)
    (define (least-fixnum) -140737488355328)
    (define (greatest-fixnum) 140737488355327)

    ;; Any other number is converted, since a literal such as 1+2i reads as exact.
    (define (inexact-complex z)
      (if (and (%compnum? z) (flonum? (%car z))) z (convert z)))

    (define (convert z)
      (cond ((%compnum? z) (make-rectangular (%real->flonum (%car z)) (%cdr z)))
            (else (make-rectangular (%+ z 0) 0.0))))

    ;; An operation on a + bi and c + di.
    (define-syntax define-on-parts
      (syntax-rules ()
        ((_ (name a b c d) real imaginary)
         (define (name x y)
           (let* ((x (inexact-complex x)) (y (inexact-complex y))
                  (a (%car x)) (b (%cdr x)) (c (%car y)) (d (%cdr y)))
             (make-rectangular real imaginary))))))

    (define-on-parts (cx+ a b c d) (fl+ a c) (fl+ b d))
    (define-on-parts (cx- a b c d) (fl- a c) (fl- b d))
    (define-on-parts (cx* a b c d) (fl- (fl* a c) (fl* b d)) (fl+ (fl* a d) (fl* b c)))

    (define (cx/ x y) (%/ (inexact-complex x) (inexact-complex y)))))
