(define-library (samples srfi 14)
  (export samples)
  (import (scheme base) (misuse) (srfi 14))
  (begin
    (define samples (makers (char-set) (char-set #\a #\b #\λ)))))
