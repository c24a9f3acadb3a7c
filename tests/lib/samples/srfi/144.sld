(define-library (samples srfi 144)
  (export samples)
  (import (scheme base) (misuse))
  (begin
    (define samples (makers 0.0 -2.5 1e300 5e-324 -inf.0))))
