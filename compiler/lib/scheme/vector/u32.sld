;; SRFI 160: vectors of unsigned 32-bit integers, under R7RS-large's name for `(srfi 160 u32)`.
(define-library (scheme vector u32)
  (re-export (srfi 160 u32)))
