;; Early exits, raised conditions, parameters and dynamic-wind.
;; Answer: (6250000 2500000)
(import (scheme base) (scheme time) (scheme write))

(define limit (make-parameter 0))
(define cleanups 0)

(define (first-above items)
  (call/cc (lambda (return)
             (for-each (lambda (item) (when (> item (limit)) (return item))) items)
             (raise 'none))))

(define (attempt n)
  (guard (problem ((eq? problem 'none) -1))
    (dynamic-wind
        (lambda () #f)
        (lambda () (parameterize ((limit (modulo n 10))) (first-above '(1 2 3 4 5 6 7))))
        (lambda () (set! cleanups (+ cleanups 1))))))

(define (run)
  (do ((n 0 (+ n 1)) (total 0 (+ total (attempt n))))
      ((= n 2500000) (list total cleanups))))

(include "../measure.scm")
