(define-library (samples srfi 160 u32)
  (export samples)
  (import (scheme base) (misuse) (srfi 160 u32))
  (begin
    (define samples (makers (u32vector) (u32vector 1 2 3)))))
