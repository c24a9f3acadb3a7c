(define-library (samples srfi 41)
  (export samples)
  (import (scheme base) (misuse) (srfi 41))
  (begin
    (define samples
      (makers stream-null (stream 1 2 3) (stream (stream 1) stream-null) (stream-cons 1 2)))))
