;; A million leaves of a tree, yielded by a SRFI 158 coroutine.
;; Answer: 549756338176
(import (scheme base) (scheme time) (scheme write) (scheme generator))

(define (walk low high yield)
  (if (= low high)
      (yield low)
      (let ((middle (quotient (+ low high) 2)))
        (walk low middle yield)
        (walk (+ middle 1) high yield))))

(define (run) (generator-fold + 0 (make-coroutine-generator (lambda (yield) (walk 1 1048576 yield)))))

(include "../measure.scm")
