;; The streams of SICP and MIT Scheme: a pair whose cdr is a promise, or the empty list.
(define-library (schwa core mit streams)
  (export cons-stream the-empty-stream stream-nil stream-pair? stream-null?
          (rename stream-null? empty-stream?) stream-car (rename stream-car stream-first)
          stream-cdr (rename stream-cdr stream-rest) stream list->stream stream->list
          stream-head stream-tail stream-ref stream-length stream-last-pair
          stream-map stream-filter stream-for-each stream-append)
  (import (scheme base) (scheme case-lambda) (scheme lazy)
          (only (schwa core checks) check-count check-list check-procedure fail-as mismatch-as))
  (begin
    ;;> (cons-stream first rest)
    ;;> Makes a stream that starts with `first`, and evaluates `rest` only when `stream-cdr` first asks for
    ;;> it.
    (define-syntax cons-stream
      (syntax-rules ()
        ((_ first rest) (cons first (delay rest)))))

    ;;> the-empty-stream
    ;;> The stream with no elements, which is the empty list.
    (define the-empty-stream '())
    ;;> stream-nil
    ;;> The stream with no elements, the same as `the-empty-stream`.
    (define stream-nil '())

    ;;> (stream-pair? object)
    ;;> Tests whether `object` is a stream with a first element: a pair whose cdr is a promise.
    (define (stream-pair? object) (and (pair? object) (promise? (cdr object))))
    ;;> (stream-null? object)
    ;;> Tests whether `object` is the empty stream.
    (define (stream-null? object) (null? object))

    (define (checked who stream)
      (if (stream-pair? stream) stream (mismatch-as who "expected a stream with an element" stream)))

    (define (ended? who stream)
      (cond ((stream-pair? stream) #f)
            ((null? stream) #t)
            (else (mismatch-as who "expected a stream" stream))))

    (define (rest stream) (force (cdr stream)))

    ;;> (stream-car stream)
    ;;> Returns the first element of `stream`.
    (define (stream-car stream) (car (checked 'stream-car stream)))
    ;;> (stream-cdr stream)
    ;;> Returns `stream` without its first element, computing that rest the first time.
    (define (stream-cdr stream) (rest (checked 'stream-cdr stream)))

    ;;> (stream object ...)
    ;;> Returns a stream of the arguments.
    (define (stream . elements) (list->stream elements))

    ;;> (list->stream list)
    ;;> Returns a stream of the elements of `list`.
    (define (list->stream elements)
      (check-list 'list->stream elements)
      (let next ((elements elements))
        (if (pair? elements) (cons-stream (car elements) (next (cdr elements))) '())))

    ;;> (stream->list stream [limit])
    ;;> Returns a list of the elements of `stream`, or of at most `limit` of them.
    (define stream->list
      (case-lambda
        ((stream)
         (if (ended? 'stream->list stream) '() (cons (car stream) (stream->list (rest stream)))))
        ((stream limit)
         (check-count 'stream->list limit)
         (if (or (= limit 0) (ended? 'stream->list stream))
             '()
             (cons (car stream) (stream->list (rest stream) (- limit 1)))))))

    (define (long-enough who stream count)
      (if (ended? who stream) (fail-as who "the stream is too short for this index" count) stream))

    ;;> (stream-head stream count)
    ;;> Returns a stream of the first `count` elements of `stream`, which it computes at once.
    (define (stream-head stream count)
      (check-count 'stream-head count)
      (let take ((stream stream) (left count))
        (if (= left 0)
            '()
            (let* ((first (car (long-enough 'stream-head stream count)))
                   (others (take (rest stream) (- left 1))))
              (cons-stream first others)))))

    (define (skip who stream count)
      (check-count who count)
      (do ((stream stream (rest (long-enough who stream count))) (left count (- left 1)))
          ((= left 0) stream)))

    ;;> (stream-tail stream count)
    ;;> Returns what remains of `stream` after its first `count` elements.
    (define (stream-tail stream count) (skip 'stream-tail stream count))

    ;;> (stream-ref stream index)
    ;;> Returns the element of `stream` at `index`, counting from 0.
    (define (stream-ref stream index)
      (car (long-enough 'stream-ref (skip 'stream-ref stream index) index)))

    ;;> (stream-length stream)
    ;;> Returns how many elements the finite `stream` has.
    (define (stream-length stream)
      (do ((stream stream (rest stream)) (count 0 (+ count 1))) ((ended? 'stream-length stream) count)))

    ;;> (stream-last-pair stream)
    ;;> Returns the part of the finite `stream` that holds only its last element.
    (define (stream-last-pair stream)
      (let ((next (rest (checked 'stream-last-pair stream))))
        (if (ended? 'stream-last-pair next) stream (stream-last-pair next))))

    (define (any-ended? who streams)
      (and (pair? streams) (or (ended? who (car streams)) (any-ended? who (cdr streams)))))

    ;;> (stream-map procedure stream1 stream2 ...)
    ;;> Returns the stream of the results of `procedure` on one element of each stream; all but the first are
    ;;> computed on demand.
    (define (stream-map procedure stream . others)
      (check-procedure 'stream-map procedure)
      (if (null? others)
          (let next ((stream stream))
            (if (ended? 'stream-map stream)
                '()
                (cons-stream (procedure (car stream)) (next (rest stream)))))
          (let next ((streams (cons stream others)))
            (if (any-ended? 'stream-map streams)
                '()
                (cons-stream (apply procedure (map car streams)) (next (map rest streams)))))))

    ;;> (stream-filter keep? stream)
    ;;> Returns the stream of the elements of `stream` that pass `keep?`.
    (define (stream-filter keep? stream)
      (check-procedure 'stream-filter keep?)
      (let next ((stream stream))
        (cond ((ended? 'stream-filter stream) '())
              ((keep? (car stream)) (cons-stream (car stream) (next (rest stream))))
              (else (next (rest stream))))))

    ;;> (stream-for-each procedure stream1 stream2 ...)
    ;;> Calls `procedure` on one element of each stream, in order, until a stream ends.
    (define (stream-for-each procedure stream . others)
      (check-procedure 'stream-for-each procedure)
      (do ((streams (cons stream others) (map rest streams)))
          ((any-ended? 'stream-for-each streams))
        (apply procedure (map car streams))))

    ;;> (stream-append stream ...)
    ;;> Returns a stream of the elements of each `stream` in turn.
    (define (stream-append . streams)
      (let next ((stream '()) (others streams))
        (cond ((not (ended? 'stream-append stream))
               (cons-stream (car stream) (next (rest stream) others)))
              ((pair? others) (next (car others) (cdr others)))
              (else '()))))))
