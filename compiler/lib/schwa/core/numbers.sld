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

    (define +
      (case-lambda
        ((a b) (%+ a b))
        ((a) (if (number? a) a (%mismatch '+ "expected a number" a)))
        (() 0)
        ((a b . more) (fold-numbers (lambda (a b) (%+ a b)) (%+ a b) more))))

    (define *
      (case-lambda
        ((a b) (%* a b))
        ((a) (if (number? a) a (%mismatch '* "expected a number" a)))
        (() 1)
        ((a b . more) (fold-numbers (lambda (a b) (%* a b)) (%* a b) more))))

    ;; Subtracting from zero would lose the sign of an inexact zero.
    (define -
      (case-lambda
        ((a b) (%- a b))
        ((a) (cond ((flonum? a) (%flnegate a))
                   ((%compnum? a) (%* -1 a))
                   (else (%- 0 a))))
        ((a b . more) (fold-numbers (lambda (a b) (%- a b)) (%- a b) more))))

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

    (define = (comparison %=))
    (define < (comparison %<))
    (define > (comparison %>))
    (define <= (comparison %<=))
    (define >= (comparison %>=))

    (define (real? x) (and (number? x) (not (%compnum? x))))

    (define (rational? x)
      (if (flonum? x) (%fl< (%flabs x) +inf.0) (or (exact-integer? x) (%ratnum? x))))

    (define (integer? x)
      (if (flonum? x) (%fl= (fl- x (%flfloor x)) 0.0) (exact-integer? x)))

    (define (exact? z)
      (cond ((%compnum? z) (not (flonum? (%car z))))
            ((number? z) (not (flonum? z)))
            (else (%mismatch 'exact? "expected a number" z))))

    (define (inexact? z)
      (cond ((%compnum? z) (flonum? (%car z)))
            ((number? z) (flonum? z))
            (else (%mismatch 'inexact? "expected a number" z))))

    (define (zero? z) (%= z 0))
    (define (positive? x) (%> x 0))
    (define (negative? x) (%< x 0))

    (define (even? n) (if (fixnum? n) (%fx= (%fxand n 1) 0) (%= (remainder n 2) 0)))
    (define (odd? n) (if (fixnum? n) (%fx= (%fxand n 1) 1) (not (%= (remainder n 2) 0))))

    (define (abs x)
      (cond ((flonum? x) (%flabs x))
            ((%< x 0) (%- 0 x))
            (else x)))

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

    (define max
      (case-lambda
        ((a b) (larger a b))
        ((a b c) (larger (larger a b) c))
        ((a . more) (fold-numbers larger (larger a a) more))))

    (define (smaller a b) (choose %> a b))

    (define min
      (case-lambda
        ((a b) (smaller a b))
        ((a b c) (smaller (smaller a b) c))
        ((a . more) (fold-numbers smaller (smaller a a) more))))

    (define (inexact z)
      (cond ((flonum? z) z)
            ((fixnum? z) (%fixnum->flonum z))
            ((%compnum? z) (make-rectangular (%real->flonum (%car z)) (%cdr z)))
            ((number? z) (%real->flonum z))
            (else (%mismatch 'inexact "expected a number" z))))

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
