;; Cooperative threads on call/cc.
;; Answer: 27500000
(import (scheme base) (scheme time) (scheme write))

(define front '())
(define back '())
(define (enqueue! thread) (set! back (cons thread back)))
(define (next-thread!)
  (when (null? front)
    (set! front (reverse back))
    (set! back '()))
  (let ((thread (car front)))
    (set! front (cdr front))
    thread))

(define (yield) (call/cc (lambda (k) (enqueue! k) ((next-thread!) #f))))
(define (spawn work) (enqueue! (lambda (ignored) (work) ((next-thread!) #f))))

(define total 0)
(define (worker step)
  (lambda ()
    (do ((i 0 (+ i 1))) ((= i 500000))
      (set! total (+ total step))
      (yield))))

(define (run)
  (do ((step 1 (+ step 1))) ((> step 10)) (spawn (worker step)))
  (let wait ()
    (yield)
    (if (and (null? front) (null? back)) total (wait))))

(include "../measure.scm")
