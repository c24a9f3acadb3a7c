(define-library (samples srfi 125)
  (export samples)
  (import (scheme base) (misuse) (srfi 125) (srfi 128))
  (begin
    (define default (make-default-comparator))
    (define samples
      (makers default (hash-table default 1 2 'a 3) (alist->hash-table '((1 . 2) ("abc" . 3)))
              (alist->hash-table '((1 . 2)) (make-comparator #t (tiring pair?) (tiring pair?) (tiring length)))))))
