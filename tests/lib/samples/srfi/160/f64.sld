(define-library (samples srfi 160 f64)
  (export samples)
  (import (scheme base) (misuse) (srfi 160 f64))
  (begin
    (define samples (makers (f64vector) (f64vector 1 2 3)))))
