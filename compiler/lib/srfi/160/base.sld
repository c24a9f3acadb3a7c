;; SRFI 160's base library: SRFI 4, complex vectors, and tests for valid elements.
(define-library (srfi 160 base)
  (re-export (schwa core numeric-vectors)))
