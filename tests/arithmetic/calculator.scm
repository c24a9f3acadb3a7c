;; Reads lists of an operation's name and its operands, and writes each result on a line.
(import (scheme base) (scheme read) (scheme write) (srfi 151))

(define operations
  `((+ . ,+) (- . ,-) (* . ,*) (/ . ,/) (< . ,<) (= . ,=) (>= . ,>=) (eqv? . ,eqv?)
    (quotient . ,quotient) (remainder . ,remainder) (modulo . ,modulo) (floor-quotient . ,floor-quotient)
    (gcd . ,gcd) (floor . ,floor) (ceiling . ,ceiling) (truncate . ,truncate) (exact . ,exact) (expt . ,expt)
    (and . ,bitwise-and) (ior . ,bitwise-ior) (xor . ,bitwise-xor) (shift . ,arithmetic-shift)
    (root . ,(lambda (n) (call-with-values (lambda () (exact-integer-sqrt n)) list)))
    (nearest-flonum . ,(lambda (q) (exact (inexact q))))
    (rounded . ,(lambda (name a b)
                  (let ((x ((cdr (assq name operations)) a b)))
                    (cond ((exact? x) 'exact) ((rational? x) (exact x)) (else x)))))
    (rereads? . ,(lambda (z) (eqv? z (string->number (number->string z)))))
    (in-radix . ,(lambda (n radix) (number->string n radix)))))

(do ((question (read) (read))) ((eof-object? question))
  (let ((answer (apply (cdr (assq (car question) operations)) (cdr question))))
    ;; A bignum that should have been a fixnum would print the same.
    (when (and (number? answer) (not (eqv? answer (string->number (number->string answer)))))
      (display "not normalized: "))
    (display answer)
    (newline)))
