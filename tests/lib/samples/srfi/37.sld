(define-library (samples srfi 37)
  (export samples)
  (import (scheme base) (misuse) (srfi 37))
  (begin
    (define samples
      (makers (list "-ab" "--c=d") (list (option '(#\a) #t #f values)) (option '("c") #f #t values)))))
