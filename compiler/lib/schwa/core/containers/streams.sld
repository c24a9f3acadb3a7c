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

    ;;> stream-null
    ;;> The stream with no elements.
    (define stream-null (make-empty))

    ;;> (stream? object)
    ;;> Tests whether `object` is a stream, without computing any of it.
    (define (stream? object) (or (lazy? object) (is-pair? object) (empty? object)))

    (define (expect-stream object) (expect (stream? object) "expected a stream" object))

    (define (promise-or-value stream)
      (cond ((lazy? stream) (lazy-promise stream))
            (else (expect-stream stream) stream)))

    ;; A stream that evaluates the expression for its contents when they are needed.
    (define-syntax lazily
      (syntax-rules ()
        ((_ expression) (make-lazy (delay-force (promise-or-value expression))))))

    ;;> (stream-cons first rest)
    ;;> Makes a stream of `first` and then the stream `rest`, and evaluates each only when it is needed.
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

    ;;> (stream-lambda (parameter ...) body ...)
    ;;> Makes a procedure that returns a stream at once, and runs `body` for its contents when they are
    ;;> needed.
    (define-syntax stream-lambda
      (syntax-rules ()
        ((_ formals body1 body2 ...) (lambda formals (lazily (let () body1 body2 ...))))))

    ;; The stream's first pair, or #f if it is empty.
    (define (forced-pair stream)
      (let ((contents (force (promise-or-value stream))))
        (and (is-pair? contents) contents)))

    (define (pair-head pair) (if (head-delayed? pair) (force (stored-head pair)) (stored-head pair)))

    ;;> (stream-null? object)
    ;;> Tests whether `object` is a stream that has no elements.
    (define (stream-null? object) (and (stream? object) (not (forced-pair object))))
    ;;> (stream-pair? object)
    ;;> Tests whether `object` is a stream that has a first element.
    (define (stream-pair? object) (and (stream? object) (forced-pair object) #t))

    (define (first-pair stream) (or (forced-pair stream) (refuse "the stream is empty")))

    ;;> (stream-car stream)
    ;;> Returns the first element of `stream`, computing it the first time.
    (define (stream-car stream) (pair-head (first-pair stream)))
    ;;> (stream-cdr stream)
    ;;> Returns `stream` without its first element, and computes none of that rest.
    (define (stream-cdr stream) (pair-tail (first-pair stream)))))
