;; SRFI 160: vectors of 32-bit flonums, under R7RS-large's name for `(srfi 160 f32)`.
(define-library (scheme vector f32)
  (re-export (srfi 160 f32)))
