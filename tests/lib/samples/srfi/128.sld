(define-library (samples srfi 128)
  (export samples)
  (import (scheme base) (misuse) (srfi 128))
  (begin
    (define samples
      (makers (make-default-comparator) (make-equal-comparator) (make-comparator number? = #f #f)))))
