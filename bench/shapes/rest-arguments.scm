;; Wrappers that pass their rest arguments on through `apply`.
;; Answer: 518328350
(import (scheme base) (scheme time) (scheme write))

(define calls 0)
(define (counted f) (lambda arguments (set! calls (+ calls 1)) (apply f arguments)))
(define (partial f first) (lambda others (apply f first others)))
(define (clamp low high x) (min high (max low x)))
(define percentage (counted (partial (partial (counted clamp) 0) 100)))

(define (run)
  (do ((i 0 (+ i 1)) (sum 0 (+ sum (percentage (- (remainder i 300) 100)))))
      ((= i 10000000) (+ sum calls))))

(include "../measure.scm")
