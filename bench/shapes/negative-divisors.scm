;; Digits in negative bases, and the three divisions by divisors of either sign.
;; Answer: (-199596 -1709875 -13318190 -1798901000)
(import (scheme base) (scheme time) (scheme write))

(define (digit-sum n base)
  (let loop ((n n) (sum 0))
    (if (zero? n)
        sum
        (let ((digit (modulo n (- base))))
          (loop (quotient (- n digit) base) (+ sum digit))))))

(define (mixed-sum count divisor)
  (do ((i (- count) (+ i 1)) (sum 0 (+ sum (modulo i divisor) (remainder i divisor)))) ((= i count) sum)))

(define (run)
  (map (lambda (base)
         (do ((n -100000 (+ n 1)) (sum (mixed-sum 2000000 base) (+ sum (digit-sum n base)))) ((= n 100000) sum)))
       '(-2 -3 -10 -1000)))

(include "../measure.scm")
