;; SRFI 160: vectors of 64-bit complex numbers, under R7RS-large's name for `(srfi 160 c64)`.
(define-library (scheme vector c64)
  (re-export (srfi 160 c64)))
