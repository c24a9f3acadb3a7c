;; SRFI 160: vectors of signed 16-bit integers, under R7RS-large's name for `(srfi 160 s16)`.
(define-library (scheme vector s16)
  (re-export (srfi 160 s16)))
