;; SRFI 132. The sort itself is tested in sorting.scm.
(import (scheme base) (scheme sort) (only (scheme list) iota every) (check))

(define (by-size a b) (< (abs a) (abs b)))
(define (after change! vector) (change! vector) vector)

(check (list-sort by-size '(3 -1 1 -3)) '(-1 1 3 -3))
(check (vector-sort < #(9 3 2 1) 1) #(1 2 3))
(check (after (lambda (v) (vector-sort! < v 1 3)) (vector 9 3 2 1)) #(9 2 3 1))
(check (list (list-sorted? < '(1 1 2)) (vector-sorted? < #(2 1 3)) (vector-sorted? < #(2 1 3) 1)) '(#t #f #t))
(check (list-merge by-size '(1 4) '(-1 2)) '(1 -1 2 4))
(check (vector-merge by-size #(0 1 4) #(-1 2 9) 1 3 0 2) #(1 -1 2 4))
(check (after (lambda (v) (vector-merge! < v #(1 3) #(2) 1)) (make-vector 5 0)) #(0 1 2 3 0))
(check (list-delete-neighbor-dups = '(1 1.0 2 1)) '(1 2 1))
(check (vector-delete-neighbor-dups = #(0 1 1 2 2) 1) #(1 2))
(check (map (lambda (v) (vector-find-median < v 'none)) '(#() #(3 1 2) #(4 1 2 3))) '(none 2 5/2))
(check (after (lambda (v) (vector-find-median! < v #f list)) (vector 2 1)) #(1 2))
(check-error (vector-sort! < #(2 1)))
(check-error (vector-select! < (vector 1) 1))
(check-error (vector-merge! < (vector 0) #(1) #(2)))

(define numbers (map (lambda (n) (modulo (* n n) 23)) (iota 40)))
(check (map (lambda (rank) (vector-select! < (list->vector numbers) rank)) (iota 40)) (list-sort < numbers))
(check (every (lambda (count)
                (let ((separated (after (lambda (v) (vector-separate! < v count)) (list->vector numbers))))
                  (equal? (vector-sort < separated 0 count) (vector-copy (vector-sort < separated) 0 count))))
              '(0 1 17 40))
       #t)

;; A comparison that makes every pivot the greatest element still ends after n log n steps.
(define steps 0)
(vector-select! (lambda (a b) (set! steps (+ steps 1)) #t) (make-vector 300 0) 0)
(check (< steps 8000) #t)

(check-report)
