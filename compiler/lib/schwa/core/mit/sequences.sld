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
    ;;> (sublist list start end)
    ;;> Returns a new list of the elements of `list` from `start` up to `end`.
    (define (sublist elements start end)
      (check-range 'sublist start end (check-list 'sublist elements))
      (take (drop elements start) (- end start)))

    ;;> (except-last-pair list)
    ;;> Returns a copy of `list` without its last element.
    (define (except-last-pair elements)
      (unless (pair? elements) (mismatch-as 'except-last-pair "expected a pair" elements))
      (drop-right elements 1))

    ;;> (reduce-left combine initial list)
    ;;> Combines the elements of `list` from the left with `(combine result element)`, or returns `initial` if
    ;;> there are none.
    (define (reduce-left combine initial elements)
      (check-procedure 'reduce-left combine)
      (if (null? elements)
          initial
          (fold (lambda (element result) (combine result element)) (car elements) (cdr elements))))

    ;;> (list-search-positive list test)
    ;;> Returns the first element of `list` that passes `test`, or `#f`.
    (define (list-search-positive elements test) (find test elements))
    ;;> (list-transform-positive list test)
    ;;> Returns a list of the elements of `list` that pass `test`.
    (define (list-transform-positive elements test) (filter test elements))
    ;;> (list-transform-negative list test)
    ;;> Returns a list of the elements of `list` that fail `test`.
    (define (list-transform-negative elements test) (remove test elements))

    ;;> (delq object list)
    ;;> Returns `list` without the elements that are `eq?` to `object`.
    (define (delq element elements) (delete element elements eq?))
    ;;> (delv object list)
    ;;> Returns `list` without the elements that are `eqv?` to `object`.
    (define (delv element elements) (delete element elements eqv?))

    ;;> (make-initialized-vector length procedure)
    ;;> Returns a new vector of `length` elements, each what `procedure` gives for its index.
    (define (make-initialized-vector count procedure)
      (check-procedure 'make-initialized-vector procedure)
      (let ((vector (make-vector count)))
        (do ((index 0 (+ index 1))) ((= index count) vector)
          (vector-set! vector index (procedure index)))))

    ;;> (subvector vector start end)
    ;;> Returns a new vector of the elements of `vector` from `start` up to `end`.
    (define (subvector vector start end) (vector-copy vector start end))
    ;;> (vector-head vector end)
    ;;> Returns a new vector of the elements of `vector` before the index `end`.
    (define (vector-head vector end) (vector-copy vector 0 end))
    ;;> (vector-tail vector start)
    ;;> Returns a new vector of the elements of `vector` from the index `start` on.
    (define (vector-tail vector start) (vector-copy vector start))
    ;;> (vector-first vector)
    ;;> Returns the element of `vector` at index 0.
    (define (vector-first vector) (vector-ref vector 0))
    ;;> (vector-last vector)
    ;;> Returns the element at the end of `vector`.
    (define (vector-last vector) (vector-ref vector (- (vector-length vector) 1)))

    ;;> (vector-grow vector length)
    ;;> Returns a new vector of `length` elements: those of `vector`, and then `#f`.
    (define (vector-grow vector count)
      (check-count 'vector-grow count)
      (when (< count (vector-length vector)) (fail-as 'vector-grow "the new length is too short" count))
      (let ((longer (make-vector count #f)))
        (vector-copy! longer 0 vector)
        longer))))
