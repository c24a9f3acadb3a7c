;; MIT Scheme's procedures for lists and vectors.
(define-library (schwa core mit sequences)
  (export (rename take list-head) sublist except-last-pair reduce-left
          (rename list-tabulate make-initialized-list) list-search-positive
          list-transform-positive list-transform-negative delq delv (rename sort merge-sort)
          make-initialized-vector subvector vector-head vector-tail vector-first vector-last vector-grow)
  (import (scheme base) (only (srfi 95) sort)
          (only (srfi 1) delete drop drop-right filter find fold list-tabulate remove take)
          (only (schwa core checks) check-count check-list check-procedure check-range fail-as mismatch-as))
  (begin
    ;; A list of the elements from `start` up to `end`.
    (define (sublist elements start end)
      (check-range 'sublist start end (check-list 'sublist elements))
      (take (drop elements start) (- end start)))

    ;; A list without its last element.
    (define (except-last-pair elements)
      (unless (pair? elements) (mismatch-as 'except-last-pair "expected a pair" elements))
      (drop-right elements 1))

    ;; Combines the elements from the left, or gives `initial` if there are none.
    (define (reduce-left combine initial elements)
      (check-procedure 'reduce-left combine)
      (if (null? elements)
          initial
          (fold (lambda (element result) (combine result element)) (car elements) (cdr elements))))

    ;; The first element that passes a test, or #f.
    (define (list-search-positive elements test) (find test elements))
    ;; The elements that pass a test.
    (define (list-transform-positive elements test) (filter test elements))
    ;; The elements that fail a test.
    (define (list-transform-negative elements test) (remove test elements))

    ;; A list without the elements that are `eq?` to this one.
    (define (delq element elements) (delete element elements eq?))
    ;; A list without the elements that are `eqv?` to this one.
    (define (delv element elements) (delete element elements eqv?))

    ;; A vector of a procedure's results for each index.
    (define (make-initialized-vector count procedure)
      (check-procedure 'make-initialized-vector procedure)
      (let ((vector (make-vector count)))
        (do ((index 0 (+ index 1))) ((= index count) vector)
          (vector-set! vector index (procedure index)))))

    ;; A vector of the elements from `start` up to `end`.
    (define (subvector vector start end) (vector-copy vector start end))
    ;; A vector of the elements before an index.
    (define (vector-head vector end) (vector-copy vector 0 end))
    ;; A vector of the elements from an index on.
    (define (vector-tail vector start) (vector-copy vector start))
    ;; The first element.
    (define (vector-first vector) (vector-ref vector 0))
    ;; The last element.
    (define (vector-last vector) (vector-ref vector (- (vector-length vector) 1)))

    ;; A longer vector that starts with the same elements.
    (define (vector-grow vector count)
      (check-count 'vector-grow count)
      (when (< count (vector-length vector)) (fail-as 'vector-grow "the new length is too short" count))
      (let ((longer (make-vector count #f)))
        (vector-copy! longer 0 vector)
        longer))))
