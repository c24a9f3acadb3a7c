;; What SRFIs 43 and 133 have in common, and the loops that each builds its own variants on.
(define-library (schwa core srfi vectors)
  (export vector-unfold vector-unfold-right vector-reverse-copy vector-concatenate vector-empty? vector=
          vector-index vector-index-right vector-skip vector-skip-right vector-binary-search
          vector-any vector-every vector-swap! vector-reverse! vector-reverse-copy!
          reverse-vector->list reverse-list->vector
          unfold-into! shortest-length elements-at fold-up fold-down)
  (import (scheme base) (only (schwa keywords) case-lambda) (schwa core srfi checks))
  (begin
    (define (fold-up size seed step)
      (let loop ((i 0) (result seed))
        (if (< i size) (loop (+ i 1) (step i result)) result)))

    (define (fold-down size seed step)
      (let loop ((i (- size 1)) (result seed))
        (if (< i 0) result (loop (- i 1) (step i result)))))

    (define (shortest-length vectors)
      (if (null? (cdr vectors))
          (vector-length (car vectors))
          (min (vector-length (car vectors)) (shortest-length (cdr vectors)))))

    (define (common-length who vectors)
      (let ((size (shortest-length vectors)))
        (for-each (lambda (v)
                    (unless (= (vector-length v) size)
                      (raise-mismatch who "expected vectors of the same length" v)))
                  vectors)
        size))

    (define (elements-at vectors i) (map (lambda (v) (vector-ref v i)) vectors))

    ;; Fills `v` from index `from`, by `step`, stopping before `stop`.
    (define (unfold-into! generate v from stop step seeds)
      (if (null? seeds)
          (do ((i from (+ i step))) ((= i stop))
            (vector-set! v i (generate i)))
          (let loop ((i from) (seeds seeds))
            (unless (= i stop)
              (let-values (((element . seeds) (apply generate i seeds)))
                (vector-set! v i element)
                (loop (+ i step) seeds))))))

    ;;> (vector-unfold generate length seed ...)
    ;;> Returns a vector of `length` elements, from index 0 up, where `(generate index seed ...)` gives each
    ;;> element and the next seeds.
    (define (vector-unfold generate size . seeds)
      (check-count 'vector-unfold size)
      (let ((v (make-vector size)))
        (unfold-into! generate v 0 size 1 seeds)
        v))

    ;;> (vector-unfold-right generate length seed ...)
    ;;> Returns a vector of `length` elements, from the last index down, where `(generate index seed ...)`
    ;;> gives each element and the next seeds.
    (define (vector-unfold-right generate size . seeds)
      (check-count 'vector-unfold-right size)
      (let ((v (make-vector size)))
        (unfold-into! generate v (- size 1) -1 -1 seeds)
        v))

    ;;> (vector-concatenate vectors)
    ;;> Returns a new vector of the elements of each vector in the list `vectors` in turn.
    (define (vector-concatenate vectors)
      (check-list 'vector-concatenate vectors)
      (for-each (lambda (v) (check-vector 'vector-concatenate v)) vectors)
      (apply vector-append vectors))

    ;;> (vector-empty? vector)
    ;;> Tests whether `vector` has no elements.
    (define (vector-empty? v) (= (vector-length v) 0))

    ;;> (vector= same? vector ...)
    ;;> Tests whether the vectors are equally long and their elements are the same at each index, by `same?`.
    (define (vector= same? . vectors)
      (let loop ((rest vectors))
        (or (null? rest)
            (let ((size (vector-length (car rest))))
              (or (null? (cdr rest))
                  (and (= size (vector-length (cadr rest)))
                       (not (vector-skip same? (car rest) (cadr rest)))
                       (loop (cdr rest))))))))

    (define (first-index size found?)
      (let loop ((i 0))
        (and (< i size) (if (found? i) i (loop (+ i 1))))))

    (define (last-index size found?)
      (let loop ((i (- size 1)))
        (and (>= i 0) (if (found? i) i (loop (- i 1))))))

    (define (any-index size test)
      (let loop ((i 0))
        (cond ((>= i size) #f)
              ((= i (- size 1)) (test i))
              (else (or (test i) (loop (+ i 1)))))))

    (define (every-index size test)
      (let loop ((i 0))
        (cond ((>= i size) #t)
              ((= i (- size 1)) (test i))
              (else (and (test i) (loop (+ i 1)))))))

    ;; `scan` gets a length and a test of an index: the user's test there, wrapped in `outcome`.
    (define-syntax define-search
      (syntax-rules ()
        ((_ name scan (vectors) size outcome)
         (define name
           (case-lambda
             ((test v) (scan (vector-length v) (lambda (i) (outcome (test (vector-ref v i))))))
             ((test v . more)
              (let ((vectors (cons v more)))
                (scan size (lambda (i) (outcome (apply test (elements-at vectors i))))))))))))

    ;;> (vector-index test vector1 vector2 ...)
    ;;> Returns the first index at which the vectors' elements pass `test`, or `#f`.
    (define-search vector-index first-index (all) (shortest-length all) begin)
    ;;> (vector-skip test vector1 vector2 ...)
    ;;> Returns the first index at which the vectors' elements fail `test`, or `#f`.
    (define-search vector-skip first-index (all) (shortest-length all) not)
    ;;> (vector-index-right test vector1 vector2 ...)
    ;;> Returns the last index at which the elements of the equally long vectors pass `test`, or `#f`.
    (define-search vector-index-right last-index (all) (common-length 'vector-index-right all) begin)
    ;;> (vector-skip-right test vector1 vector2 ...)
    ;;> Returns the last index at which the elements of the equally long vectors fail `test`, or `#f`.
    (define-search vector-skip-right last-index (all) (common-length 'vector-skip-right all) not)
    ;;> (vector-any test vector1 vector2 ...)
    ;;> Returns the first true result of `test` on the vectors' elements at one index, or `#f`.
    (define-search vector-any any-index (all) (shortest-length all) begin)
    ;;> (vector-every test vector1 vector2 ...)
    ;;> Returns `#f` if the vectors' elements fail `test` at some index, and otherwise its last result, or
    ;;> `#t` for no elements.
    (define-search vector-every every-index (all) (shortest-length all) begin)

    ;;> (vector-binary-search vector value compare)
    ;;> Returns an index in the sorted `vector` at which `(compare element value)` is zero rather than
    ;;> negative or positive, or `#f`.
    (define (vector-binary-search v value compare)
      (let loop ((low 0) (high (vector-length v)))
        (and (< low high)
             (let* ((middle (quotient (+ low high) 2))
                    (order (compare (vector-ref v middle) value)))
               (cond ((< order 0) (loop (+ middle 1) high))
                     ((> order 0) (loop low middle))
                     (else middle))))))

    ;;> (vector-swap! vector i j)
    ;;> Exchanges the elements of `vector` at the indexes `i` and `j`.
    (define (vector-swap! v i j)
      (let ((a (vector-ref v i)) (b (vector-ref v j)))
        (vector-set! v i b)
        (vector-set! v j a)))

    ;;> (vector-reverse! vector [start [end]])
    ;;> Turns round the elements of `vector` from `start` up to `end`, in place.
    (define-ranged (vector-reverse! v) (start end (vector-length v))
      (do ((i start (+ i 1)) (j (- end 1) (- j 1))) ((>= i j))
        (vector-swap! v i j)))

    ;;> (vector-reverse-copy vector [start [end]])
    ;;> Returns a new vector of the elements of `vector` from `start` up to `end`, last first.
    (define-ranged (vector-reverse-copy v) (start end (vector-length v))
      (let ((copy (vector-copy v start end)))
        (vector-reverse! copy)
        copy))

    ;;> (vector-reverse-copy! target at source [start [end]])
    ;;> Copies the elements of `source` from `start` up to `end` into `target`, last first, beginning at the
    ;;> index `at`.
    (define-ranged (vector-reverse-copy! to at from) (start end (vector-length from))
      (check-room 'vector-reverse-copy! at (- end start) (vector-length to))
      (vector-copy! to at from start end)
      (vector-reverse! to at (+ at (- end start))))

    ;;> (reverse-vector->list vector [start [end]])
    ;;> Returns a list of the elements of `vector` from `start` up to `end`, last first.
    (define-ranged (reverse-vector->list v) (start end (vector-length v))
      (fold-up (- end start) '() (lambda (i result) (cons (vector-ref v (+ start i)) result))))

    ;;> (reverse-list->vector list)
    ;;> Returns a new vector of the elements of `list`, last first.
    (define (reverse-list->vector items)
      (check-list 'reverse-list->vector items)
      (let ((v (list->vector items)))
        (vector-reverse! v)
        v))))
