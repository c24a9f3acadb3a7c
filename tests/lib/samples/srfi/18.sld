(define-library (samples srfi 18)
  (export samples)
  (import (scheme base) (misuse) (srfi 18))
  (begin
    (define samples (makers (make-mutex) (thread-start! (make-thread list)) (seconds->time 0)))))
