;; Generators and accumulators, under R7RS-large's name for `(srfi 158)`.
(define-library (scheme generator)
  (re-export (srfi 158)))
