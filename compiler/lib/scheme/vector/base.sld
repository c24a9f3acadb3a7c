;; SRFI 160's base library: SRFI 4, complex vectors, and tests for valid elements, under R7RS-large's name for
;; `(srfi 160 base)`.
(define-library (scheme vector base)
  (re-export (srfi 160 base)))
