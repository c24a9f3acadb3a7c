(define-library (samples srfi 158)
  (export samples)
  (import (scheme base) (misuse) (srfi 158))
  (begin
    (define samples
      (makers (generator) (generator 0 1 2) (generator #\a '(1 2))))))
