(define-library (samples srfi 116)
  (export samples)
  (import (scheme base) (misuse) (srfi 116) (srfi 128))
  (begin
    (define samples
      (makers (ilist 1 2 3) (ilist (ilist 1 2) (ipair 3 4)) (make-default-comparator)))))
