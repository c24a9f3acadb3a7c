;; Products with one factor over 32 bits: compound interest in fixed point, and timestamps.
;; Answer: ((61070021112 10000000) (91105721277 30000000) (202758786874 70000000) (8264923844 -90000000))
(import (scheme base) (scheme time) (scheme write))

(define (compound amount rate periods)
  (do ((i 0 (+ i 1)) (amount amount (+ amount (quotient (* amount rate) 1000000)))) ((= i periods) amount)))

(define (drift start scale count)
  (do ((i 0 (+ i 1)) (offset 0 (- (* (+ start i) scale) offset))) ((= i count) offset)))

(define (run)
  (map (lambda (rate) (list (compound 50000000000 rate 200000) (drift 1700000000000 rate 20000000)))
       '(1 3 7 -9)))

(include "../measure.scm")
