;; SRFI 160: vectors of unsigned 64-bit integers, under R7RS-large's name for `(srfi 160 u64)`.
(define-library (scheme vector u64)
  (re-export (srfi 160 u64)))
