(define-library (samples srfi 160 u16)
  (export samples)
  (import (scheme base) (misuse) (srfi 160 u16))
  (begin
    (define samples (makers (u16vector) (u16vector 1 2 3)))))
