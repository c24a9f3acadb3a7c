(define-library (samples srfi 180)
  (export samples)
  (import (scheme base) (misuse) (srfi 180))
  (begin
    (define samples
      (makers (open-input-string "{\"a\": [1, \"\\n\"]} [") (list (cons 'a (vector 'null)))))))
