(define-library (samples srfi 35)
  (export samples)
  (import (scheme base) (misuse) (srfi 35))
  (begin
    (define samples (makers &condition &message 'message (make-condition &message 'message 1)))))
