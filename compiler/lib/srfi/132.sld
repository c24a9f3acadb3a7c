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
    ;; Whether no element of the list is less than the one before.
    (define (list-sorted? less? items)
      (expect-procedure less?)
      (expect-list items)
      (or (null? items) (chain-holds? (lambda (a b) (not (less? b a))) (car items) (cdr items))))

    ;; Whether no element of the vector is less than the one before.
    (define-ranged (vector-sorted? less? vector) (start end (vector-length vector))
      (expect-procedure less?)
      (let loop ((index (+ start 1)))
        (or (>= index end)
            (and (not (less? (vector-ref vector index) (vector-ref vector (- index 1))))
                 (loop (+ index 1))))))

    (define (sorted less? fresh)
      (sort-fresh-vector! fresh less?)
      fresh)

    ;; A sorted list of the elements.
    (define (list-sort less? items)
      (expect-procedure less?)
      (expect-list items)
      (vector->list (sorted less? (list->vector items))))

    ;; The same as `list-sort`.
    (define (list-stable-sort less? items) (list-sort less? items))
    ;; The same as `list-sort`: use its result.
    (define (list-sort! less? items) (list-sort less? items))
    ;; The same as `list-sort`: use its result.
    (define (list-stable-sort! less? items) (list-sort less? items))

    ;; A sorted vector of the elements.
    (define-ranged (vector-sort less? vector) (start end (vector-length vector))
      (expect-procedure less?)
      (sorted less? (vector-copy vector start end)))

    ;; Sorts the vector.
    (define-ranged (vector-sort! less? vector) (start end (vector-length vector))
      (check-mutable-vector #f vector)
      (vector-copy! vector start (vector-sort less? vector start end)))

    ;; The same as `vector-sort`.
    (define-ranged (vector-stable-sort less? vector) (start end (vector-length vector))
      (vector-sort less? vector start end))

    ;; The same as `vector-sort!`.
    (define-ranged (vector-stable-sort! less? vector) (start end (vector-length vector))
      (vector-sort! less? vector start end))

    (define (itself object) object)

    ;; A sorted list of the elements of two sorted lists.
    (define (list-merge less? a b) (merge-lists #f a b less? itself list-copy))
    ;; Merges two sorted lists by relinking their pairs.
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

    ;; A sorted vector of the elements of two sorted vectors.
    (define (vector-merge less? a b . ranges)
      (with-ranges a b ranges
                   (lambda (a-start a-end b-start b-end)
                     (let ((merged (make-vector (+ (- a-end a-start) (- b-end b-start)) #f)))
                       (merge-ranges! less? merged 0 a a-start a-end b b-start b-end)
                       merged))))

    ;; Merges two sorted vectors into a third, from index `at`.
    (define vector-merge!
      (case-lambda
        ((less? to a b) (vector-merge! less? to a b 0))
        ((less? to a b at . ranges)
         (check-mutable-vector #f to)
         (with-ranges a b ranges
                      (lambda (a-start a-end b-start b-end)
                        (check-room #f at (+ (- a-end a-start) (- b-end b-start)) (vector-length to))
                        (merge-ranges! less? to at a a-start a-end b b-start b-end))))))

    ;; A list of the first element of each run of equal ones.
    (define (list-delete-neighbor-dups same? items)
      (expect-list items)
      (list-delete-neighbor-dups! same? (list-copy items)))

    ;; Unlinks all but the first element of each run of equal ones, and gives the list.
    (define (list-delete-neighbor-dups! same? items)
      (expect-procedure same?)
      (expect-list items)
      (let loop ((kept items))
        (cond ((or (null? kept) (null? (cdr kept))) items)
              ((same? (car kept) (cadr kept)) (set-cdr! kept (cddr kept)) (loop kept))
              (else (loop (cdr kept))))))

    ;; A vector of the first element of each run of equal ones.
    (define-ranged (vector-delete-neighbor-dups same? vector) (start end (vector-length vector))
      (let ((copy (vector-copy vector start end)))
        (vector-copy copy 0 (vector-delete-neighbor-dups! same? copy))))

    ;; Packs the first element of each run of equal ones at the range's start, and gives their end.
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

    ;; The element that has `rank` smaller ones; the range is reordered.
    (define-ranged (vector-select! less? vector rank) (start end (vector-length vector))
      (expect-rank less? vector rank (- end start))
      (select! less? vector (+ start rank) start end)
      (vector-ref vector (+ start rank)))

    ;; Moves the `count` smallest elements to the start of the range.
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

    ;; The middle element in sorted order, the mean of the middle two, or `if-empty`.
    (define vector-find-median
      (case-lambda
        ((less? vector if-empty) (vector-find-median less? vector if-empty average))
        ((less? vector if-empty mean)
         (let ((copy (vector-copy vector)))
           (median (vector-length copy) (lambda (rank) (vector-select! less? copy rank)) if-empty mean)))))

    ;; Like `vector-find-median`, but leaves the vector sorted.
    (define vector-find-median!
      (case-lambda
        ((less? vector if-empty) (vector-find-median! less? vector if-empty average))
        ((less? vector if-empty mean)
         (vector-sort! less? vector)
         (median (vector-length vector) (lambda (rank) (vector-ref vector rank)) if-empty mean))))))
