;; Recursion over a list of a million elements.
;; Answer: 19999980000000
(import (scheme base) (scheme time) (scheme write))

(define (range from to) (if (= from to) '() (cons from (range (+ from 1) to))))
(define (total numbers) (if (null? numbers) 0 (+ (car numbers) (total (cdr numbers)))))

(define (run)
  (let ((numbers (range 0 1000000)))
    (do ((pass 0 (+ pass 1)) (sum 0 (+ sum (total numbers))))
        ((= pass 40) sum))))

(include "../measure.scm")
