(define-library (samples srfi 160 c64)
  (export samples)
  (import (scheme base) (misuse) (srfi 160 c64))
  (begin
    (define samples (makers (c64vector) (c64vector 1 2 3)))))
