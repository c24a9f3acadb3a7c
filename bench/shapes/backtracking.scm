;; Backtracking with call/cc: Pythagorean triples.
;; Answer: 294
(import (scheme base) (scheme time) (scheme write))

(define fail #f)

(define (between low high)
  (let ((earlier fail))
    (call/cc
     (lambda (chosen)
       (do ((n low (+ n 1))) ((> n high))
         (call/cc (lambda (next) (set! fail (lambda () (next #f))) (chosen n))))
       (set! fail earlier)
       (fail)))))

(define (run)
  (let ((count 0))
    (call/cc
     (lambda (done)
       (set! fail (lambda () (done count)))
       (let* ((a (between 1 400)) (b (between a 400)) (c (between b 400)))
         (when (= (* c c) (+ (* a a) (* b b))) (set! count (+ count 1)))
         (fail))))))

(include "../measure.scm")
