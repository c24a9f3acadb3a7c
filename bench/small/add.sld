(define-library (add)
  (export add)
  (import (scheme base))
  (begin
    (define (add a b) (+ a b))))
