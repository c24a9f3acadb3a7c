;; Integer division, with six ways to round the quotient, under R7RS-large's name for `(srfi 141)`.
(define-library (scheme division)
  (re-export (srfi 141)))
