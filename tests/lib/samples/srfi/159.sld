(define-library (samples srfi 159)
  (export samples)
  (import (scheme base) (misuse) (srfi 159))
  (begin
    (define samples
      (makers nl displayed (fitted 3 (pretty '(a 1.5))) (tabular (justified "a b") "|" 'right nothing)))))
