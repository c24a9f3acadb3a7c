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
    ;; A stream of a value and, once it is asked for, another stream.
    (define-syntax cons-stream
      (syntax-rules ()
        ((_ first rest) (cons first (delay rest)))))

    ;; The stream with no elements.
    (define the-empty-stream '())
    ;; The stream with no elements.
    (define stream-nil '())

    ;; Whether the object is a stream with a first element.
    (define (stream-pair? object) (and (pair? object) (promise? (cdr object))))
    ;; Whether the object is the empty stream.
    (define (stream-null? object) (null? object))

    (define (checked who stream)
      (if (stream-pair? stream) stream (mismatch-as who "expected a stream with an element" stream)))

    (define (ended? who stream)
      (cond ((stream-pair? stream) #f)
            ((null? stream) #t)
            (else (mismatch-as who "expected a stream" stream))))

    (define (rest stream) (force (cdr stream)))

    ;; The first element.
    (define (stream-car stream) (car (checked 'stream-car stream)))
    ;; The stream after the first element.
    (define (stream-cdr stream) (rest (checked 'stream-cdr stream)))

    ;; A stream of the arguments.
    (define (stream . elements) (list->stream elements))

    ;; A stream of a list's elements.
    (define (list->stream elements)
      (check-list 'list->stream elements)
      (let next ((elements elements))
        (if (pair? elements) (cons-stream (car elements) (next (cdr elements))) '())))

    ;; A list of the elements, or of at most `limit` of them.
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

    ;; A stream of the first `count` elements, which are computed at once.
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

    ;; The stream after the first `count` elements.
    (define (stream-tail stream count) (skip 'stream-tail stream count))

    ;; The element at an index.
    (define (stream-ref stream index)
      (car (long-enough 'stream-ref (skip 'stream-ref stream index) index)))

    ;; The number of elements of a finite stream.
    (define (stream-length stream)
      (do ((stream stream (rest stream)) (count 0 (+ count 1))) ((ended? 'stream-length stream) count)))

    ;; The last pair of a finite stream.
    (define (stream-last-pair stream)
      (let ((next (rest (checked 'stream-last-pair stream))))
        (if (ended? 'stream-last-pair next) stream (stream-last-pair next))))

    (define (any-ended? who streams)
      (and (pair? streams) (or (ended? who (car streams)) (any-ended? who (cdr streams)))))

    ;; The stream of a procedure's results for the elements of the streams.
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

    ;; The stream of the elements that pass a test.
    (define (stream-filter keep? stream)
      (check-procedure 'stream-filter keep?)
      (let next ((stream stream))
        (cond ((ended? 'stream-filter stream) '())
              ((keep? (car stream)) (cons-stream (car stream) (next (rest stream))))
              (else (next (rest stream))))))

    ;; Calls a procedure on the elements of the streams, in order.
    (define (stream-for-each procedure stream . others)
      (check-procedure 'stream-for-each procedure)
      (do ((streams (cons stream others) (map rest streams)))
          ((any-ended? 'stream-for-each streams))
        (apply procedure (map car streams))))

    ;; The elements of each stream in turn.
    (define (stream-append . streams)
      (let next ((stream '()) (others streams))
        (cond ((not (ended? 'stream-append stream))
               (cons-stream (car stream) (next (rest stream) others)))
              ((pair? others) (next (car others) (cdr others)))
              (else '()))))))
