(define-library (samples srfi 160 s64)
  (export samples)
  (import (scheme base) (misuse) (srfi 160 s64))
  (begin
    (define samples (makers (s64vector) (s64vector 1 2 3)))))
