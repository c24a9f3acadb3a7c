;; The vector library whose procedures also get the index. Its `vector-map`, `vector-for-each` and
;; `vector-copy` therefore differ from those of (scheme base).
(define-library (srfi 43)
  (export make-vector vector vector-unfold vector-unfold-right vector-copy vector-reverse-copy
          vector-append vector-concatenate vector? vector-empty? vector= vector-ref vector-length
          vector-fold vector-fold-right vector-map vector-map! vector-for-each vector-count
          vector-index vector-index-right vector-skip vector-skip-right vector-binary-search
          vector-any vector-every vector-set! vector-swap! vector-fill! vector-reverse!
          vector-copy! vector-reverse-copy!
          vector->list reverse-vector->list list->vector reverse-list->vector)
  (import (rename (except (scheme base) vector-map vector-for-each) (vector-copy copy-range))
          (scheme case-lambda)
          (schwa core srfi checks)
          (schwa core srfi vectors))
  (begin
    ;;> (vector-copy vector [start [end [fill]]])
    ;;> Returns a new vector of the elements of `vector` from `start` up to `end`, with `fill` for those past
    ;;> its own end.
    ;; The end may lie past the vector's own; `fill` makes up the difference.
    (define vector-copy
      (case-lambda
        ((v) (copy-range v))
        ((v start) (copy-range v start))
        ((v start end) (vector-copy v start end (if #f #f)))
        ((v start end fill)
         (check-count 'vector-copy end)
         (let ((stop (min end (vector-length v))))
           (check-range 'vector-copy start stop stop)
           (let ((copy (make-vector (- end start) fill)))
             (vector-copy! copy 0 v start stop)
             copy)))))

    ;; In `body`, (call i extra ...) calls `procedure` with `i`, the extras and the elements at `i`.
    (define-syntax define-indexed
      (syntax-rules ()
        ((_ (name procedure argument ... v) (size (call i extra ...)) body)
         (define name
           (case-lambda
             ((procedure argument ... v)
              (let ((size (vector-length v))
                    (call (lambda (i extra ...) (procedure i extra ... (vector-ref v i)))))
                body))
             ((procedure argument ... v . more)
              (let* ((all (cons v more))
                     (size (shortest-length all))
                     (call (lambda (i extra ...) (apply procedure i extra ... (elements-at all i)))))
                body)))))))

    ;;> (vector-fold combine initial vector1 vector2 ...)
    ;;> Calls `(combine index result element ...)` for each index from 0 up, starting from `initial`, and
    ;;> returns the last result.
    (define-indexed (vector-fold combine seed v) (size (call i result)) (fold-up size seed call))
    ;;> (vector-fold-right combine initial vector1 vector2 ...)
    ;;> Calls `(combine index result element ...)` for each index from the last down, starting from `initial`,
    ;;> and returns the last result.
    (define-indexed (vector-fold-right combine seed v) (size (call i result)) (fold-down size seed call))

    ;;> (vector-map procedure vector1 vector2 ...)
    ;;> Returns a new vector of `(procedure index element ...)` for each index of the shortest vector.
    (define-indexed (vector-map procedure v) (size (call i))
      (reverse-list->vector (fold-up size '() (lambda (i results) (cons (call i) results)))))

    ;;> (vector-map! procedure vector1 vector2 ...)
    ;;> Replaces each element of `vector1` with `(procedure index element ...)`.
    (define-indexed (vector-map! procedure v) (size (call i))
      (do ((i 0 (+ i 1))) ((= i size)) (vector-set! v i (call i))))

    ;;> (vector-for-each procedure vector1 vector2 ...)
    ;;> Calls `(procedure index element ...)` for each index of the shortest vector, in order.
    (define-indexed (vector-for-each procedure v) (size (call i))
      (do ((i 0 (+ i 1))) ((= i size)) (call i)))

    ;;> (vector-count test vector1 vector2 ...)
    ;;> Returns at how many indexes `(test index element ...)` is true.
    (define-indexed (vector-count test v) (size (call i))
      (fold-up size 0 (lambda (i total) (if (call i) (+ total 1) total))))))
