(define-library (samples srfi 127)
  (export samples)
  (import (scheme base) (misuse) (srfi 127) (srfi 158))
  (begin
    (define samples
      (makers (generator->lseq (generator 1 2 3))))))
