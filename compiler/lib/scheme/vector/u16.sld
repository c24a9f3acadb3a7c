;; SRFI 160: vectors of unsigned 16-bit integers, under R7RS-large's name for `(srfi 160 u16)`.
(define-library (scheme vector u16)
  (re-export (srfi 160 u16)))
