;; SRFI 160: vectors of signed 32-bit integers, under R7RS-large's name for `(srfi 160 s32)`.
(define-library (scheme vector s32)
  (re-export (srfi 160 s32)))
