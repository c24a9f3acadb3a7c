(define-library (samples srfi 160 s8)
  (export samples)
  (import (scheme base) (misuse) (srfi 160 s8))
  (begin
    (define samples (makers (s8vector) (s8vector 1 2 3)))))
