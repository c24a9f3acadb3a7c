;; Guile's coroutines are made of prompts.
(import (scheme base) (scheme time) (scheme write))

(define (walk low high yield)
  (if (= low high)
      (yield low)
      (let ((middle (quotient (+ low high) 2)))
        (walk low middle yield)
        (walk (+ middle 1) high yield))))

(define (coroutine produce)
  (define tag (make-prompt-tag))
  (define (resume) (produce (lambda (item) (abort-to-prompt tag item))) (eof-object))
  (lambda () (call-with-prompt tag resume (lambda (rest item) (set! resume rest) item))))

(define (run)
  (let ((next (coroutine (lambda (yield) (walk 1 1048576 yield)))))
    (do ((item (next) (next)) (sum 0 (+ sum item)))
        ((eof-object? item) sum))))

(include "../../measure.scm")
