;; Vectors, compatibly with R7RS, under R7RS-large's name for `(srfi 133)`.
(define-library (scheme vector)
  (re-export (srfi 133)))
