;; SRFI 160: vectors of signed 8-bit integers, under R7RS-large's name for `(srfi 160 s8)`.
(define-library (scheme vector s8)
  (re-export (srfi 160 s8)))
