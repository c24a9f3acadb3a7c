;; Ten million numbers through a pipeline of SRFI 158 generators.
;; Answer: 74999910000024
(import (scheme base) (scheme time) (scheme write) (scheme generator))

(define (run)
  (generator-fold + 0 (gdrop (gmap (lambda (n) (* n 3)) (gfilter odd? (make-range-generator 0 9999994))) 1)))

(include "../measure.scm")
