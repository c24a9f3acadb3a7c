(define-library (samples srfi 160 s32)
  (export samples)
  (import (scheme base) (misuse) (srfi 160 s32))
  (begin
    (define samples (makers (s32vector) (s32vector 1 2 3)))))
