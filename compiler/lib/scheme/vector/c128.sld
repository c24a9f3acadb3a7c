;; SRFI 160: vectors of 128-bit complex numbers, under R7RS-large's name for `(srfi 160 c128)`.
(define-library (scheme vector c128)
  (re-export (srfi 160 c128)))
