;; Bitwise operations, under R7RS-large's name for `(srfi 151)`.
(define-library (scheme bitwise)
  (re-export (srfi 151)))
