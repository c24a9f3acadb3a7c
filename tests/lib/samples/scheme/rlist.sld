(define-library (samples scheme rlist)
  (export samples)
  (import (scheme base) (misuse) (scheme rlist))
  (begin
    (define samples
      (makers (rlist 1 2 3 4) (rlist (rlist 1 2)) (rcons 1 2)))))
