(define-library (samples srfi 160 c128)
  (export samples)
  (import (scheme base) (misuse) (srfi 160 c128))
  (begin
    (define samples (makers (c128vector) (c128vector 1 2 3)))))
