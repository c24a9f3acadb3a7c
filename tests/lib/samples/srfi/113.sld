(define-library (samples srfi 113)
  (export samples)
  (import (scheme base) (misuse) (srfi 113) (srfi 128))
  (begin
    (define default (make-default-comparator))
    (define samples
      (makers default (set default 1 2 'a) (set default) (bag default 1 1 'a)
              (set (make-comparator #t (tiring pair?) (tiring pair?) (tiring length)) 1 2)))))
