(define-library (samples srfi 160 u64)
  (export samples)
  (import (scheme base) (misuse) (srfi 160 u64))
  (begin
    (define samples (makers (u64vector) (u64vector 1 2 3)))))
