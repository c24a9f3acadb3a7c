;; Two million numbers through a pipeline of SRFI 41 streams.
;; Answer: 3000000000000
(import (scheme base) (scheme time) (scheme write) (srfi 41))

(define (run)
  (let ((odd-numbers (stream-filter odd? (stream-from 0))))
    (stream-fold + 0 (stream-take 1000000 (stream-map (lambda (n) (* n 3)) odd-numbers)))))

(include "../measure.scm")
