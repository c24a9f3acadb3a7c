;; Procedures of variable arity.
(define-library (scheme case-lambda)
  (export case-lambda)
  (import (schwa keywords)))
