(define-library (samples srfi 117)
  (export samples)
  (import (scheme base) (misuse) (srfi 117))
  (begin
    (define samples
      (makers (list-queue) (list-queue 1) (list-queue 1 2 3)))))
