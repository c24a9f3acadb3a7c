;; The vector library that is compatible with R7RS.
(define-library (srfi 133)
  (export make-vector vector vector-unfold vector-unfold-right vector-copy vector-reverse-copy
          vector-append vector-concatenate vector-append-subvectors
          vector? vector-empty? vector= vector-ref vector-length
          vector-fold vector-fold-right vector-map vector-map! vector-for-each vector-count
          vector-cumulate vector-index vector-index-right vector-skip vector-skip-right
          vector-binary-search vector-any vector-every vector-partition
          vector-set! vector-swap! vector-fill! vector-reverse! vector-copy! vector-reverse-copy!
          vector-unfold! vector-unfold-right!
          vector->list reverse-vector->list list->vector reverse-list->vector
          vector->string string->vector)
  (import (scheme base) (scheme case-lambda) (schwa core srfi checks) (schwa core srfi vectors))
  (begin
    (define-syntax define-fold
      (syntax-rules ()
        ((_ name walk)
         (define name
           (case-lambda
             ((combine seed v)
              (walk (vector-length v) seed (lambda (i result) (combine result (vector-ref v i)))))
             ((combine seed v . more)
              (let ((all (cons v more)))
                (walk (shortest-length all)
                      seed
                      (lambda (i result) (apply combine result (elements-at all i)))))))))))

    ;;> (vector-fold combine seed vector1 vector2 ...)
    ;;> Goes through the vectors from the left, calling `(combine seed element ...)` for each next seed, and
    ;;> returns the last.
    (define-fold vector-fold fold-up)
    ;;> (vector-fold-right combine seed vector1 vector2 ...)
    ;;> Goes through the vectors from the right, calling `(combine seed element ...)` for each next seed, and
    ;;> returns the last.
    (define-fold vector-fold-right fold-down)

    ;;> (vector-count test vector1 vector2 ...)
    ;;> Returns at how many indexes the elements of the vectors pass `test`.
    (define vector-count
      (case-lambda
        ((test v) (vector-fold (lambda (total element) (if (test element) (+ total 1) total)) 0 v))
        ((test v . more)
         (apply vector-fold (lambda (total . row) (if (apply test row) (+ total 1) total)) 0 v more))))

    ;;> (vector-map! procedure vector1 vector2 ...)
    ;;> Replaces each element of `vector1` by the result of `procedure` on the vectors' elements at that
    ;;> index.
    (define vector-map!
      (case-lambda
        ((procedure v)
         (do ((i 0 (+ i 1))) ((= i (vector-length v)))
           (vector-set! v i (procedure (vector-ref v i)))))
        ((procedure v . more)
         (let* ((all (cons v more)) (size (shortest-length all)))
           (do ((i 0 (+ i 1))) ((= i size))
             (vector-set! v i (apply procedure (elements-at all i))))))))

    ;;> (vector-cumulate combine seed vector)
    ;;> Returns a new vector of the running results of `(combine result element)` over `vector`, starting from
    ;;> `seed`.
    (define (vector-cumulate combine seed v)
      (let ((results (make-vector (vector-length v))))
        (fold-up (vector-length v)
                 seed
                 (lambda (i previous)
                   (let ((result (combine previous (vector-ref v i))))
                     (vector-set! results i result)
                     result)))
        results))

    ;;> (vector-partition wanted? vector)
    ;;> Returns two values: a new vector with the elements of `vector` that pass `wanted?` before the others,
    ;;> and how many passed.
    (define (vector-partition wanted? v)
      (let loop ((i 0) (in '()) (out '()))
        (if (= i (vector-length v))
            (values (reverse-list->vector (append out in)) (length in))
            (let ((element (vector-ref v i)))
              (if (wanted? element)
                  (loop (+ i 1) (cons element in) out)
                  (loop (+ i 1) in (cons element out)))))))

    ;;> (vector-append-subvectors [vector start end] ...)
    ;;> Returns a new vector of the elements of each `vector` from its `start` up to its `end`.
    (define (vector-append-subvectors . triples)
      (let loop ((rest triples) (pieces '()))
        (cond ((null? rest) (vector-concatenate (reverse pieces)))
              ((and (pair? (cdr rest)) (pair? (cddr rest)))
               (let ((v (car rest)) (start (cadr rest)) (end (car (cddr rest))))
                 (check-range 'vector-append-subvectors start end (vector-length v))
                 (loop (cdr (cddr rest)) (cons (vector-copy v start end) pieces))))
              (else (raise-mismatch 'vector-append-subvectors "expected a vector, a start and an end" rest)))))

    ;;> (vector-unfold! generate vector start end seed ...)
    ;;> Fills `vector` from `start` up to `end` by calling `(generate index seed ...)`, which returns the
    ;;> element and the next seeds.
    (define (vector-unfold! generate v start end . seeds)
      (check-range 'vector-unfold! start end (vector-length v))
      (unfold-into! generate v start end 1 seeds))

    ;;> (vector-unfold-right! generate vector start end seed ...)
    ;;> Fills `vector` from just before `end` down to `start` by calling `(generate index seed ...)`, which
    ;;> returns the element and the next seeds.
    (define (vector-unfold-right! generate v start end . seeds)
      (check-range 'vector-unfold-right! start end (vector-length v))
      (unfold-into! generate v (- end 1) (- start 1) -1 seeds))))
