;; Sorting, merging and selecting, with the comparison first. Every sort is stable.
(define-library (srfi 132)
  (export list-sorted? vector-sorted? list-sort list-stable-sort list-sort! list-stable-sort!
          vector-sort vector-stable-sort vector-sort! vector-stable-sort!
          list-merge list-merge! vector-merge vector-merge!
          list-delete-neighbor-dups list-delete-neighbor-dups!
          vector-delete-neighbor-dups vector-delete-neighbor-dups!
          vector-find-median vector-find-median! vector-select! vector-separate!)
  (import (scheme base) (scheme case-lambda)
          (only (schwa core checks) check-mutable-vector check-room)
          (schwa core containers checks)
          (schwa core srfi sorting))
  (begin
    ;;> (list-sorted? less? items)
    ;;> Tells whether no element of the list `items` is less than the one before, by `less?`.
    (define (list-sorted? less? items)
      (expect-procedure less?)
      (expect-list items)
      (or (null? items) (chain-holds? (lambda (a b) (not (less? b a))) (car items) (cdr items))))

    ;;> (vector-sorted? less? vector [start [end]])
    ;;> Tells whether no element of `vector` between `start` and `end` is less than the one before, by
    ;;> `less?`.
    (define-ranged (vector-sorted? less? vector) (start end (vector-length vector))
      (expect-procedure less?)
      (let loop ((index (+ start 1)))
        (or (>= index end)
            (and (not (less? (vector-ref vector index) (vector-ref vector (- index 1))))
                 (loop (+ index 1))))))

    (define (sorted less? fresh)
      (sort-fresh-vector! fresh less?)
      fresh)

    ;;> (list-sort less? items)
    ;;> Returns a new list of `items` in the order of `less?`. Equal elements keep their order.
    (define (list-sort less? items)
      (expect-procedure less?)
      (expect-list items)
      (vector->list (sorted less? (list->vector items))))

    ;;> (list-stable-sort less? items)
    ;;> Returns a new list of `items` in the order of `less?`, with equal elements in their old order, just as
    ;;> `list-sort` does.
    (define (list-stable-sort less? items) (list-sort less? items))
    ;;> (list-sort! less? items)
    ;;> Returns a list of `items` in the order of `less?`. Use the result: the argument is not sorted in
    ;;> place.
    (define (list-sort! less? items) (list-sort less? items))
    ;;> (list-stable-sort! less? items)
    ;;> Returns a list of `items` in the order of `less?`, with equal elements in their old order. Use the
    ;;> result: the argument is not sorted in place.
    (define (list-stable-sort! less? items) (list-sort less? items))

    ;;> (vector-sort less? vector [start [end]])
    ;;> Returns a new vector of the elements of `vector` from `start` up to `end`, in the order of `less?`.
    ;;> Equal elements keep their order.
    (define-ranged (vector-sort less? vector) (start end (vector-length vector))
      (expect-procedure less?)
      (sorted less? (vector-copy vector start end)))

    ;;> (vector-sort! less? vector [start [end]])
    ;;> Sorts `vector` in place from `start` up to `end`, by `less?`. Equal elements keep their order.
    (define-ranged (vector-sort! less? vector) (start end (vector-length vector))
      (check-mutable-vector #f vector)
      (vector-copy! vector start (vector-sort less? vector start end)))

    ;;> (vector-stable-sort less? vector [start [end]])
    ;;> Returns a new vector sorted by `less?`, with equal elements in their old order, just as `vector-sort`
    ;;> does.
    (define-ranged (vector-stable-sort less? vector) (start end (vector-length vector))
      (vector-sort less? vector start end))

    ;;> (vector-stable-sort! less? vector [start [end]])
    ;;> Sorts `vector` in place by `less?`, with equal elements in their old order, just as `vector-sort!`
    ;;> does.
    (define-ranged (vector-stable-sort! less? vector) (start end (vector-length vector))
      (vector-sort! less? vector start end))

    (define (itself object) object)

    ;;> (list-merge less? a b)
    ;;> Returns one new sorted list of the lists `a` and `b`, both already sorted by `less?`. In a tie `a`
    ;;> comes first.
    (define (list-merge less? a b) (merge-lists #f a b less? itself list-copy))
    ;;> (list-merge! less? a b)
    ;;> Relinks the pairs of `a` and `b`, both already sorted by `less?`, into one sorted list, and returns
    ;;> it.
    (define (list-merge! less? a b) (merge-lists #f a b less? itself itself))

    ;; Calls (receiver a-start a-end b-start b-end) with the optional ranges of two vectors.
    (define (with-ranges a b ranges receiver)
      (when (> (length ranges) 4) (refuse "there are too many arguments"))
      (let* ((defaults (list 0 (vector-length a) 0 (vector-length b)))
             (bounds (append ranges (list-tail defaults (length ranges)))))
        (expect-range (list-ref bounds 0) (list-ref bounds 1) (vector-length a))
        (expect-range (list-ref bounds 2) (list-ref bounds 3) (vector-length b))
        (apply receiver bounds)))

    (define (merge-ranges! less? to at a a-start a-end b b-start b-end)
      (expect-procedure less?)
      (let loop ((at at) (i a-start) (j b-start))
        (cond ((= i a-end) (vector-copy! to at b j b-end))
              ((= j b-end) (vector-copy! to at a i a-end))
              ((less? (vector-ref b j) (vector-ref a i))
               (vector-set! to at (vector-ref b j))
               (loop (+ at 1) i (+ j 1)))
              (else
               (vector-set! to at (vector-ref a i))
               (loop (+ at 1) (+ i 1) j)))))

    ;;> (vector-merge less? a b [a-start [a-end [b-start [b-end]]]])
    ;;> Returns one new sorted vector of the vectors `a` and `b`, both already sorted by `less?`. In a tie `a`
    ;;> comes first.
    (define (vector-merge less? a b . ranges)
      (with-ranges a b ranges
                   (lambda (a-start a-end b-start b-end)
                     (let ((merged (make-vector (+ (- a-end a-start) (- b-end b-start)) #f)))
                       (merge-ranges! less? merged 0 a a-start a-end b b-start b-end)
                       merged))))

    ;;> (vector-merge! less? to a b [at [a-start [a-end [b-start [b-end]]]]])
    ;;> Merges the vectors `a` and `b`, both already sorted by `less?`, into the vector `to` from index `at`.
    (define vector-merge!
      (case-lambda
        ((less? to a b) (vector-merge! less? to a b 0))
        ((less? to a b at . ranges)
         (check-mutable-vector #f to)
         (with-ranges a b ranges
                      (lambda (a-start a-end b-start b-end)
                        (check-room #f at (+ (- a-end a-start) (- b-end b-start)) (vector-length to))
                        (merge-ranges! less? to at a a-start a-end b b-start b-end))))))

    ;;> (list-delete-neighbor-dups same? items)
    ;;> Returns a new list of `items` with only the first of each run of elements that are equal by `same?`.
    (define (list-delete-neighbor-dups same? items)
      (expect-list items)
      (list-delete-neighbor-dups! same? (list-copy items)))

    ;;> (list-delete-neighbor-dups! same? items)
    ;;> Unlinks from the list `items` all but the first of each run of elements that are equal by `same?`, and
    ;;> returns it.
    (define (list-delete-neighbor-dups! same? items)
      (expect-procedure same?)
      (expect-list items)
      (let loop ((kept items))
        (cond ((or (null? kept) (null? (cdr kept))) items)
              ((same? (car kept) (cadr kept)) (set-cdr! kept (cddr kept)) (loop kept))
              (else (loop (cdr kept))))))

    ;;> (vector-delete-neighbor-dups same? vector [start [end]])
    ;;> Returns a new vector with only the first of each run of elements of `vector` that are equal by
    ;;> `same?`.
    (define-ranged (vector-delete-neighbor-dups same? vector) (start end (vector-length vector))
      (let ((copy (vector-copy vector start end)))
        (vector-copy copy 0 (vector-delete-neighbor-dups! same? copy))))

    ;;> (vector-delete-neighbor-dups! same? vector [start [end]])
    ;;> Packs the first of each run of elements that are equal by `same?` toward `start`, and returns the
    ;;> index after the last one kept.
    (define-ranged (vector-delete-neighbor-dups! same? vector) (start end (vector-length vector))
      (expect-procedure same?)
      (check-mutable-vector #f vector)
      (let loop ((from start) (to start))
        (cond ((= from end) to)
              ((and (> to start) (same? (vector-ref vector (- to 1)) (vector-ref vector from)))
               (loop (+ from 1) to))
              (else (vector-set! vector to (vector-ref vector from))
                    (loop (+ from 1) (+ to 1))))))

    (define (swap! vector i j)
      (let ((element (vector-ref vector i)))
        (vector-set! vector i (vector-ref vector j))
        (vector-set! vector j element)))

    ;; Gives the bounds of the elements that equal the one at `start`, with the lesser ones before them.
    (define (partition! less? vector start end)
      (let ((pivot (vector-ref vector start)))
        (let loop ((low start) (next (+ start 1)) (high end))
          (cond ((= next high) (values low high))
                ((less? (vector-ref vector next) pivot)
                 (swap! vector low next)
                 (loop (+ low 1) (+ next 1) high))
                ((less? pivot (vector-ref vector next))
                 (swap! vector next (- high 1))
                 (loop low next (- high 1)))
                (else (loop low (+ next 1) high))))))

    ;; Quickselect, which puts at `index` the element that sorting would. If the pivots keep turning out
    ;; badly it sorts what is left, so no input takes quadratic time.
    (define (select! less? vector index start end)
      (let loop ((start start) (end end) (seed 1) (budget (* 8 (- end start))))
        (cond ((< budget 0) (vector-sort! less? vector start end))
              (else
               (let ((seed (modulo (* seed 48271) 2147483647)) (size (- end start)))
                 (swap! vector start (+ start (modulo seed size)))
                 (let-values (((low high) (partition! less? vector start end)))
                   (cond ((< index low) (loop start low seed (- budget size)))
                         ((>= index high) (loop high end seed (- budget size))))))))))

    (define (expect-rank less? vector rank limit)
      (expect-procedure less?)
      (check-mutable-vector #f vector)
      (expect-count rank)
      (unless (< rank limit) (refuse "the range has too few elements for this rank" rank)))

    ;;> (vector-select! less? vector rank [start [end]])
    ;;> Returns the element that sorting by `less?` would put `rank` places after `start`, usually in linear
    ;;> time. It reorders that range of `vector`.
    (define-ranged (vector-select! less? vector rank) (start end (vector-length vector))
      (expect-rank less? vector rank (- end start))
      (select! less? vector (+ start rank) start end)
      (vector-ref vector (+ start rank)))

    ;;> (vector-separate! less? vector count [start [end]])
    ;;> Reorders `vector` so that its `count` least elements by `less?` come first, in no particular order.
    (define-ranged (vector-separate! less? vector count) (start end (vector-length vector))
      (expect-rank less? vector count (+ (- end start) 1))
      (when (< count (- end start))
        (select! less? vector (+ start count) start end)))

    (define (average a b) (/ (+ a b) 2))

    (define (median size ranked if-empty mean)
      (expect-procedure mean)
      (let ((half (quotient size 2)))
        (cond ((= size 0) if-empty)
              ((odd? size) (ranked half))
              (else (let ((lower (ranked (- half 1)))) (mean lower (ranked half)))))))

    ;;> (vector-find-median less? vector if-empty [mean])
    ;;> Returns the middle element of `vector` by `less?`, or `if-empty`. For an even length it calls `mean`
    ;;> on the middle two, by default to average them.
    (define vector-find-median
      (case-lambda
        ((less? vector if-empty) (vector-find-median less? vector if-empty average))
        ((less? vector if-empty mean)
         (let ((copy (vector-copy vector)))
           (median (vector-length copy) (lambda (rank) (vector-select! less? copy rank)) if-empty mean)))))

    ;;> (vector-find-median! less? vector if-empty [mean])
    ;;> Sorts `vector` in place by `less?`, and returns its middle element, or `if-empty`. For an even length
    ;;> it calls `mean` on the middle two, by default to average them.
    (define vector-find-median!
      (case-lambda
        ((less? vector if-empty) (vector-find-median! less? vector if-empty average))
        ((less? vector if-empty mean)
         (vector-sort! less? vector)
         (median (vector-length vector) (lambda (rank) (vector-ref vector rank)) if-empty mean))))))
