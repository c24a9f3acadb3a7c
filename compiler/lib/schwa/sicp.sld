;; What SICP takes for granted, and what `#lang sicp` imports.
(define-library (schwa sicp)
  (export inc dec runtime amb get put get-coercion put-coercion parallel-execute |#%require| |#%provide|)
  (re-export (only (schwa everyday) true false nil identity random)
             (only (schwa core mit streams) cons-stream the-empty-stream stream-null?))
  (import (scheme base) (scheme load) (scheme time) (srfi 69) (only (schwa keywords) define-mutable)
          (only (srfi 18) make-thread thread-join! thread-start!))
  (begin
    ;; One more.
    (define (inc z) (+ z 1))
    ;; One less.
    (define (dec z) (- z 1))

    ;; The whole microseconds since the program first looked at a clock.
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

    ;; The value of one of the expressions; `(amb)` goes back to try the next.
    (define-syntax amb
      (syntax-rules ()
        ((_ choice ...) (choose (list (lambda () choice) ...)))))

    (define operations (make-hash-table))
    (define coercions (make-hash-table))

    ;; Stores an item under two keys, which are compared with `equal?`.
    (define (put operation type item) (hash-table-set! operations (cons operation type) item))
    ;; The item under two keys, or #f.
    (define (get operation type) (hash-table-ref/default operations (cons operation type) #f))

    ;; Like `put`, in a table of its own.
    (define (put-coercion from to item) (hash-table-set! coercions (cons from to) item))
    ;; Like `get`, in the table of `put-coercion`.
    (define (get-coercion from to) (hash-table-ref/default coercions (cons from to) #f))

    ;; Calls each thunk in a thread of its own, and waits for them all.
    (define (parallel-execute . thunks)
      (for-each thread-join! (map thread-start! (map make-thread thunks))))

    ;; Loads each file that it names; names from Racket's own modules must be in the prelude.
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

    ;; Does nothing, since a loaded file shares all its names.
    (define-syntax |#%provide|
      (syntax-rules ()
        ((_ name ...) (begin))))))
