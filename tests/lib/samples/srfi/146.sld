(define-library (samples srfi 146)
  (export samples)
  (import (scheme base) (misuse) (srfi 128) (srfi 146))
  (begin
    (define default (make-default-comparator))
    (define samples
      (makers default (mapping default) (mapping default 1 2 3 4 'a 5)
              (mapping (make-comparator #t (tiring pair?) (tiring pair?) (tiring length)) 1 2 3 4)))))
