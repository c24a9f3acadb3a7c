;; SRFI 160: vectors of signed 64-bit integers, under R7RS-large's name for `(srfi 160 s64)`.
(define-library (scheme vector s64)
  (re-export (srfi 160 s64)))
