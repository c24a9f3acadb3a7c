;; The numeric procedures of (scheme base). Each settles its fixnum and flonum cases in a body small
;; enough to inline, so that types flow through it, and leaves the rest to a procedure of its own.
(define-library (schwa core numbers)
  (export + - * / = < > <= >= quotient remainder modulo
          (rename quotient truncate-quotient) (rename remainder truncate-remainder)
          (rename modulo floor-remainder)
          number? (rename number? complex?) real? rational? integer? exact-integer? exact? inexact?
          zero? positive? negative? odd? even? max min abs square
          exact inexact (rename exact inexact->exact) (rename inexact exact->inexact))
  (re-export (only (schwa core numbers rational)
                   floor ceiling truncate round numerator denominator rationalize
                   floor/ floor-quotient truncate/ gcd lcm)
             (only (schwa core numbers text) number->string string->number)
             (only (schwa core numbers powers) expt exact-integer-sqrt))
  (import (schwa keywords) (schwa primitives))
  (begin
    (define (fold-numbers combine total numbers)
      (if (pair? numbers) (fold-numbers combine (combine total (car numbers)) (cdr numbers)) total))

    ;;> (+ number ...)
    ;;> Returns the sum of the numbers, or 0 if there are none.
    (define +
      (case-lambda
        ((a b) (%+ a b))
        ((a) (if (number? a) a (%mismatch '+ "expected a number" a)))
        (() 0)
        ((a b . more) (fold-numbers (lambda (a b) (%+ a b)) (%+ a b) more))))

    ;;> (* number ...)
    ;;> Returns the product of the numbers, or 1 if there are none.
    (define *
      (case-lambda
        ((a b) (%* a b))
        ((a) (if (number? a) a (%mismatch '* "expected a number" a)))
        (() 1)
        ((a b . more) (fold-numbers (lambda (a b) (%* a b)) (%* a b) more))))

    ;;> (- number1 number2 ...)
    ;;> Subtracts the other numbers from `number1`, or negates it if it is alone.
    ;; Subtracting from zero would lose the sign of an inexact zero.
    (define -
      (case-lambda
        ((a b) (%- a b))
        ((a) (cond ((flonum? a) (%flnegate a))
                   ((%compnum? a) (%* -1 a))
                   (else (%- 0 a))))
        ((a b . more) (fold-numbers (lambda (a b) (%- a b)) (%- a b) more))))

    ;;> (/ number1 number2 ...)
    ;;> Divides `number1` by the other numbers, or gives its reciprocal if it is alone; exact numbers give an
    ;;> exact fraction, such as `1/3`.
    (define /
      (case-lambda
        ((a b) (%/ a b))
        ((a) (%/ 1 a))
        ((a b . more) (fold-numbers (lambda (a b) (%/ a b)) (%/ a b) more))))

    ;; Goes on after a false comparison, so that every argument is checked.
    (define (chain compare holds? previous numbers)
      (if (pair? numbers)
          (chain compare (and (compare previous (car numbers)) holds?) (car numbers) (cdr numbers))
          holds?))

    (define-syntax comparison
      (syntax-rules ()
        ((_ compare)
         (case-lambda
           ((a b) (compare a b))
           ((a) (compare a 0) #t)
           ((a b . more) (chain (lambda (a b) (compare a b)) (compare a b) b more))))))

    ;;> (= number1 number2 ...)
    ;;> Tests whether all the numbers have the same value, exact or not: `(= 1 1.0)` is true.
    (define = (comparison %=))
    ;;> (< x1 x2 ...)
    ;;> Tests whether each number is less than the next.
    (define < (comparison %<))
    ;;> (> x1 x2 ...)
    ;;> Tests whether each number is greater than the next.
    (define > (comparison %>))
    ;;> (<= x1 x2 ...)
    ;;> Tests whether each number is less than or equal to the next.
    (define <= (comparison %<=))
    ;;> (>= x1 x2 ...)
    ;;> Tests whether each number is greater than or equal to the next.
    (define >= (comparison %>=))

    ;;> (real? object)
    ;;> Tests whether `object` is a number with no imaginary part.
    (define (real? x) (and (number? x) (not (%compnum? x))))

    ;;> (rational? object)
    ;;> Tests whether `object` is a real number other than an infinity or a NaN.
    (define (rational? x)
      (if (flonum? x) (%fl< (%flabs x) +inf.0) (or (exact-integer? x) (%ratnum? x))))

    ;;> (integer? object)
    ;;> Tests whether `object` is a whole number, exact or not, as both `3` and `3.0` are.
    (define (integer? x)
      (if (flonum? x) (%fl= (fl- x (%flfloor x)) 0.0) (exact-integer? x)))

    ;;> (exact? number)
    ;;> Tests whether `number` is held without rounding, as integers and fractions such as `1/3` are.
    (define (exact? z)
      (cond ((%compnum? z) (not (flonum? (%car z))))
            ((number? z) (not (flonum? z)))
            (else (%mismatch 'exact? "expected a number" z))))

    ;;> (inexact? number)
    ;;> Tests whether `number` is held in floating point, as `0.5` is.
    (define (inexact? z)
      (cond ((%compnum? z) (flonum? (%car z)))
            ((number? z) (flonum? z))
            (else (%mismatch 'inexact? "expected a number" z))))

    ;;> (zero? number)
    ;;> Tests whether `number` equals zero, exact or not.
    (define (zero? z) (%= z 0))
    ;;> (positive? x)
    ;;> Tests whether `x` is greater than zero.
    (define (positive? x) (%> x 0))
    ;;> (negative? x)
    ;;> Tests whether `x` is less than zero.
    (define (negative? x) (%< x 0))

    ;;> (even? n)
    ;;> Tests whether the integer `n` is a multiple of two.
    (define (even? n) (if (fixnum? n) (%fx= (%fxand n 1) 0) (%= (remainder n 2) 0)))
    ;;> (odd? n)
    ;;> Tests whether the integer `n` leaves a remainder when it is halved.
    (define (odd? n) (if (fixnum? n) (%fx= (%fxand n 1) 1) (not (%= (remainder n 2) 0))))

    ;;> (abs x)
    ;;> Returns the real number `x` without its sign.
    (define (abs x)
      (cond ((flonum? x) (%flabs x))
            ((%< x 0) (%- 0 x))
            (else x)))

    ;;> (square number)
    ;;> Returns `number` times itself.
    (define (square z) (%* z z))

    ;; The chosen one of two reals: inexact if either is, and a NaN if either is.
    (define (settle-choice chosen other)
      (cond ((not (flonum? other)) chosen)
            ((%fl= other other) (%real->flonum chosen))
            (else other)))

    (define-syntax choose
      (syntax-rules ()
        ((_ second-wins? a b)
         (cond ((and (fixnum? a) (fixnum? b)) (if (second-wins? a b) b a))
               ((and (flonum? a) (flonum? b)) (if (or (second-wins? a b) (not (%fl= b b))) b a))
               ((second-wins? a b) (settle-choice b a))
               (else (settle-choice a b))))))

    (define (larger a b) (choose %< a b))

    ;;> (max x1 x2 ...)
    ;;> Returns the largest of the numbers, made inexact if any of them is.
    (define max
      (case-lambda
        ((a b) (larger a b))
        ((a b c) (larger (larger a b) c))
        ((a . more) (fold-numbers larger (larger a a) more))))

    (define (smaller a b) (choose %> a b))

    ;;> (min x1 x2 ...)
    ;;> Returns the smallest of the numbers, made inexact if any of them is.
    (define min
      (case-lambda
        ((a b) (smaller a b))
        ((a b c) (smaller (smaller a b) c))
        ((a . more) (fold-numbers smaller (smaller a a) more))))

    ;;> (inexact number)
    ;;> Returns the floating-point number nearest to `number`: `1/4` becomes `0.25`.
    (define (inexact z)
      (cond ((flonum? z) z)
            ((fixnum? z) (%fixnum->flonum z))
            ((%compnum? z) (make-rectangular (%real->flonum (%car z)) (%cdr z)))
            ((number? z) (%real->flonum z))
            (else (%mismatch 'inexact "expected a number" z))))

    ;;> (exact number)
    ;;> Returns the integer or fraction that has just the value of `number`: `0.25` becomes `1/4`.
    (define (exact z)
      (cond ((fixnum? z) z)
            ((not (flonum? z)) (other->exact z))
            ((and (%fl= z (%fltruncate z)) (%fl< (%flabs z) 140737488355328.0)) (%flonum->fixnum z))
            (else (%flonum->exact z))))

    (define (other->exact z)
      (cond ((not (number? z)) (%mismatch 'exact "expected a number" z))
            ((and (%compnum? z) (flonum? (%car z)))
             (make-rectangular (%flonum->exact (%car z)) (%flonum->exact (%cdr z))))
            (else z)))))
