;; What SICP takes for granted, and what `#lang sicp` imports.
(define-library (schwa sicp)
  (export inc dec runtime amb get put get-coercion put-coercion parallel-execute |#%require| |#%provide|)
  (re-export (only (schwa everyday) true false nil identity random)
             (only (schwa core mit streams) cons-stream the-empty-stream stream-null?))
  (import (scheme base) (scheme load) (scheme time) (srfi 69) (only (schwa keywords) define-mutable)
          (only (srfi 18) make-thread thread-join! thread-start!))
  (begin
    ;;> (inc number)
    ;;> Returns `number` plus one.
    (define (inc z) (+ z 1))
    ;;> (dec number)
    ;;> Returns `number` minus one.
    (define (dec z) (- z 1))

    ;;> (runtime)
    ;;> Returns the whole microseconds since the program first looked at a clock.
    (define (runtime) (current-jiffy))

    ;; Thunks that each go back to an `amb` for its next choice, the latest first.
    (define-mutable retries '())

    (define (choose choices)
      (cond ((pair? choices)
             ((call/cc (lambda (return)
                         (set! retries (cons (lambda () (return (lambda () (choose (cdr choices))))) retries))
                         (car choices)))))
            ((pair? retries)
             (let ((retry (car retries)))
               (set! retries (cdr retries))
               (retry)))
            (else (error "amb: there are no more choices"))))

    ;;> (amb choice ...)
    ;;> Gives the value of the first `choice`; a later `(amb)` comes back here to try the next, and is an
    ;;> error when none is left anywhere.
    (define-syntax amb
      (syntax-rules ()
        ((_ choice ...) (choose (list (lambda () choice) ...)))))

    (define operations (make-hash-table))
    (define coercions (make-hash-table))

    ;;> (put operation type item)
    ;;> Stores `item` under the keys `operation` and `type` in SICP's table of operations, for `get`.
    (define (put operation type item) (hash-table-set! operations (cons operation type) item))
    ;;> (get operation type)
    ;;> Returns the item that `put` stored under keys `equal?` to `operation` and `type`, or `#f`.
    (define (get operation type) (hash-table-ref/default operations (cons operation type) #f))

    ;;> (put-coercion from to procedure)
    ;;> Stores `procedure` as the way to turn the type `from` into the type `to`, for `get-coercion`.
    (define (put-coercion from to item) (hash-table-set! coercions (cons from to) item))
    ;;> (get-coercion from to)
    ;;> Returns what `put-coercion` stored for the types `from` and `to`, or `#f`.
    (define (get-coercion from to) (hash-table-ref/default coercions (cons from to) #f))

    ;;> (parallel-execute thunk ...)
    ;;> Calls each `thunk` in a thread of its own, and waits for them all.
    (define (parallel-execute . thunks)
      (for-each thread-join! (map thread-start! (map make-thread thunks))))

    ;;> (#%require module ...)
    ;;> Loads each `module` that names a file; Racket's own modules are passed over, so their names must be in
    ;;> the prelude.
    (define-syntax |#%require|
      (syntax-rules ()
        ((_ module ...) (begin (require-module module) ...))))

    (define-syntax require-module
      (syntax-rules (file only)
        ((_ (file path)) (load path))
        ((_ (only module name ...)) (require-module module))
        ((_ (other . operands)) (begin))
        ((_ module)
         (let-syntax ((if-name (syntax-rules ()
                                 ((_ module) (if #f #f))
                                 ((_ other) (load module)))))
           (if-name probe)))))

    ;;> (#%provide name ...)
    ;;> Does nothing, since a loaded file shares all its names.
    (define-syntax |#%provide|
      (syntax-rules ()
        ((_ name ...) (begin))))))
