;; The core of `(srfi 159)`, under R7RS-large's name for `(srfi 159 base)`.
(define-library (scheme show base)
  (re-export (srfi 159 base)))
