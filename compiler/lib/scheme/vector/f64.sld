;; SRFI 160: vectors of 64-bit flonums, under R7RS-large's name for `(srfi 160 f64)`.
(define-library (scheme vector f64)
  (re-export (srfi 160 f64)))
