(define-library (samples schwa mit)
  (export samples)
  (import (scheme base) (misuse) (schwa mit))
  (begin
    (define samples (makers (stream 1 2) (make-equal-hash-table) condition-type:error))))
