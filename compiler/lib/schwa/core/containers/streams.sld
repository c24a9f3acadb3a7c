;; The primitives of SRFI 41. A stream is the empty one, a pair, or a lazy stream whose promise gives one
;; of those. Lazy streams chain through `delay-force`, so a loop of them runs in bounded space.
(define-library (schwa core containers streams)
  (export stream-null stream-cons stream? stream-null? stream-pair? stream-car stream-cdr stream-lambda
          lazily delayed-pair ready-pair with-tail forced-pair pair-head pair-tail expect-stream)
  (import (scheme base) (scheme lazy) (schwa core containers checks))
  (begin
    (define-record-type empty-stream (make-empty) empty?)

    (define-record-type stream-pair
      (make-pair %head %delayed? %tail)
      is-pair?
      (%head stored-head)
      (%delayed? head-delayed?)
      (%tail pair-tail))

    (define-record-type stream
      (make-lazy %promise)
      lazy?
      (%promise lazy-promise))

    ;; The empty stream.
    (define stream-null (make-empty))

    ;; Whether the object is a stream.
    (define (stream? object) (or (lazy? object) (is-pair? object) (empty? object)))

    (define (expect-stream object) (expect (stream? object) "expected a stream" object))

    (define (promise-or-value stream)
      (cond ((lazy? stream) (lazy-promise stream))
            (else (expect-stream stream) stream)))

    ;; A stream that evaluates the expression for its contents when they are needed.
    (define-syntax lazily
      (syntax-rules ()
        ((_ expression) (make-lazy (delay-force (promise-or-value expression))))))

    ;; A stream of an element and a stream, each evaluated when it is first needed.
    (define-syntax stream-cons
      (syntax-rules ()
        ((_ head tail) (delayed-pair head (lazily tail)))))

    ;; The same, for a tail that is already a stream.
    (define-syntax delayed-pair
      (syntax-rules ()
        ((_ head tail) (make-pair (delay head) #t tail))))

    ;; The same, for an element and a stream that are already there.
    (define (ready-pair head tail) (make-pair head #f tail))

    ;; A pair with the same element, evaluated or not.
    (define (with-tail pair tail) (make-pair (stored-head pair) (head-delayed? pair) tail))

    ;; A procedure that gives a stream, and whose body runs when that stream is first needed.
    (define-syntax stream-lambda
      (syntax-rules ()
        ((_ formals body1 body2 ...) (lambda formals (lazily (let () body1 body2 ...))))))

    ;; The stream's first pair, or #f if it is empty.
    (define (forced-pair stream)
      (let ((contents (force (promise-or-value stream))))
        (and (is-pair? contents) contents)))

    (define (pair-head pair) (if (head-delayed? pair) (force (stored-head pair)) (stored-head pair)))

    ;; Whether the object is an empty stream.
    (define (stream-null? object) (and (stream? object) (not (forced-pair object))))
    ;; Whether the object is a stream with an element.
    (define (stream-pair? object) (and (stream? object) (forced-pair object) #t))

    (define (first-pair stream) (or (forced-pair stream) (refuse "the stream is empty")))

    ;; The stream's first element.
    (define (stream-car stream) (pair-head (first-pair stream)))
    ;; The stream after its first element.
    (define (stream-cdr stream) (pair-tail (first-pair stream)))))
