;; Guile has no generators. Its nearest pipeline is SRFI 171's transducers, here fed by a counting loop.
(import (scheme base) (scheme time) (scheme write) (srfi srfi-171))

(define (run)
  (let ((step ((compose (tfilter odd?) (tmap (lambda (n) (* n 3))) (tdrop 1)) +)))
    (do ((n 0 (+ n 1)) (sum 0 (step sum n)))
        ((= n 9999994) sum))))

(include "../../measure.scm")
