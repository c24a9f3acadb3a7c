(define-library (samples srfi 134)
  (export samples)
  (import (scheme base) (misuse) (srfi 134))
  (begin
    (define samples
      (makers (ideque) (ideque 1) (ideque-add-back (ideque-add-back (ideque 1) 2) 3)))))
