(define-library (samples srfi 146 hash)
  (export samples)
  (import (scheme base) (misuse) (srfi 128) (srfi 146 hash))
  (begin
    (define default (make-default-comparator))
    (define samples
      (makers default (hashmap default) (hashmap default 1 2 17 4 'a 5)
              (hashmap (make-comparator #t (tiring pair?) (tiring pair?) (tiring length)) 1 2)))))
