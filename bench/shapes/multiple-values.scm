;; Multiple values through recursions.
;; Answer: 1518000
(import (scheme base) (scheme time) (scheme write))

(define (split numbers pivot)
  (if (null? numbers)
      (values '() '())
      (let-values (((small large) (split (cdr numbers) pivot)))
        (if (< (car numbers) pivot)
            (values (cons (car numbers) small) large)
            (values small (cons (car numbers) large))))))

(define (sorted numbers tail)
  (if (null? numbers)
      tail
      (let-values (((small large) (split (cdr numbers) (car numbers))))
        (sorted small (cons (car numbers) (sorted large tail))))))

(define (run)
  (let ((numbers (do ((i 0 (+ i 1)) (all '() (cons (remainder (* i 7919) 1009) all))) ((= i 1000) all))))
    (do ((pass 0 (+ pass 1)) (sum 0 (+ sum (list-ref (sorted numbers '()) 500))))
        ((= pass 3000) sum))))

(include "../measure.scm")
