(define-library (samples srfi 135)
  (export samples)
  (import (scheme base) (misuse) (srfi 135))
  (begin
    (define samples
      (makers (text) (text #\a #\λ) (subtext (string->text "a b c") 1 4)))))
