;; SRFI 160: vectors of unsigned 8-bit integers, under R7RS-large's name for `(srfi 160 u8)`.
(define-library (scheme vector u8)
  (re-export (srfi 160 u8)))
