;; Flonums, with the constants and the functions of C's `math.h`, under R7RS-large's name for `(srfi 144)`.
(define-library (scheme flonum) (re-export (srfi 144)))
