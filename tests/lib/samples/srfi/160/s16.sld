(define-library (samples srfi 160 s16)
  (export samples)
  (import (scheme base) (misuse) (srfi 160 s16))
  (begin
    (define samples (makers (s16vector) (s16vector 1 2 3)))))
