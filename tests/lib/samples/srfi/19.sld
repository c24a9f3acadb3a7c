(define-library (samples srfi 19)
  (export samples)
  (import (scheme base) (misuse) (srfi 19))
  (begin
    (define samples
      (makers (make-time time-utc 1 2) (make-time time-tai 0 (expt 2 70)) (make-time time-monotonic 0 0)
              (make-time time-duration -1 0) (make-date 0 60 1 2 3 4 2005 3600) "~c ~V" "~1" time-tai))))
