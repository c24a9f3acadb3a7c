;; Arithmetic on one kind of number: fixnums, flonums or inexact complex numbers.
(define-library (schwa arithmetic)
  (export fixnum? flonum? fixnum-width least-fixnum greatest-fixnum
          fx+ fx- fx* fl+ fl- fl* fl/ cx+ cx- cx* cx/)
  (import (schwa keywords) (schwa primitives))
  (begin
    ;;> (fixnum-width)
    ;;> Returns how many bits a fixnum has, sign included, which is 48.
    (define (fixnum-width) 48)
    ;;> (least-fixnum)
    ;;> Returns the most negative fixnum, -2^47.
    (define (least-fixnum) -140737488355328)
    ;;> (greatest-fixnum)
    ;;> Returns the largest fixnum, 2^47 - 1.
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

    ;;> (cx+ a b)
    ;;> Adds `a` and `b` as inexact complex numbers.
    (define-on-parts (cx+ a b c d) (fl+ a c) (fl+ b d))
    ;;> (cx- a b)
    ;;> Subtracts `b` from `a` as inexact complex numbers.
    (define-on-parts (cx- a b c d) (fl- a c) (fl- b d))
    ;;> (cx* a b)
    ;;> Multiplies `a` and `b` as inexact complex numbers.
    (define-on-parts (cx* a b c d) (fl- (fl* a c) (fl* b d)) (fl+ (fl* a d) (fl* b c)))

    ;;> (cx/ a b)
    ;;> Divides `a` by `b` as inexact complex numbers.
    (define (cx/ x y) (%/ (inexact-complex x) (inexact-complex y)))))
