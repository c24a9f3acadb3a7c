(define-library (doubling)
  (export double)
  (import (scheme base))
  (begin
    (define (double n) (* n 2))))
