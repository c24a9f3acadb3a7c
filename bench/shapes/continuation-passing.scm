;; Continuation-passing style: counting the ways to make change.
;; Answer: 207530
(import (scheme base) (scheme time) (scheme write))

(define (ways amount coins k)
  (cond ((= amount 0) (k 1))
        ((or (< amount 0) (null? coins)) (k 0))
        (else (ways amount (cdr coins)
                    (lambda (without)
                      (ways (- amount (car coins)) coins
                            (lambda (with) (k (+ without with)))))))))

(define (run) (ways 700 '(50 25 10 5 1) (lambda (count) count)))

(include "../measure.scm")
