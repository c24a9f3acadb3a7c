(define-library (samples srfi 160 f32)
  (export samples)
  (import (scheme base) (misuse) (srfi 160 f32))
  (begin
    (define samples (makers (f32vector) (f32vector 1 2 3)))))
