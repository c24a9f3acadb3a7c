(define-library (samples srfi 124)
  (export samples)
  (import (scheme base) (misuse) (srfi 124))
  (begin
    (define samples (makers (make-ephemeron (list 1) 2)))))
