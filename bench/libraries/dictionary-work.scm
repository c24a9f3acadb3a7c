;; Included by each benchmark of an immutable dictionary, which defines `empty`, `put`, `get` and `total`.
(define (fold-keys combine result seed)
  (do ((count 0 (+ count 1))
       (seed seed (modulo (* seed 48271) 2147483647))
       (result result (combine (modulo seed 50000) result)))
      ((= count 500000) result)))

(define (run)
  (let ((counts (fold-keys (lambda (key map) (put map key (+ (get map key) 1))) empty 1)))
    (fold-keys (lambda (key sum) (+ sum (get counts key))) (total counts) 2)))
