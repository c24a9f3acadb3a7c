(define-library (samples srfi 160 u8)
  (export samples)
  (import (scheme base) (misuse) (srfi 160 u8))
  (begin
    (define samples (makers (u8vector) (u8vector 1 2 3)))))
