;; The everyday names of Chez Scheme that are not R6RS's.
(define-library (schwa chez)
  (export printf fprintf errorf (rename pp pretty-print) (rename every andmap) (rename any ormap)
          (rename cons* list*) (rename call/cc call/1cc) (rename real-time-clock cpu-time)
          enumerate getprop putprop remprop trace-define trace-lambda trace-let)
  (import (scheme base) (scheme case-lambda) (srfi 48) (only (srfi 1) any cons* every iota)
          (only (schwa core debugging) traced)
          (only (schwa core mit system) real-time-clock) (only (schwa core mit text) pp)
          (only (schwa core checks) mismatch-as) (srfi 69))
  (begin
    ;; Formats to the current output port.
    (define (printf template . arguments) (apply format #t template arguments))

    ;; Formats to a port.
    (define (fprintf port template . arguments)
      (unless (output-port? port) (mismatch-as 'fprintf "expected an output port" port))
      (apply format port template arguments))

    ;; Raises an error whose message is formatted, after the name of who is at fault or #f.
    (define (errorf who template . arguments)
      (let ((message (apply format #f template arguments)))
        (error (if who (format "~a: ~a" who message) message))))

    ;; The list of a list's indexes.
    (define (enumerate elements) (iota (length elements)))

    (define properties (make-hash-table))

    ;; Gives a symbol a value under a key.
    (define (putprop symbol key value) (hash-table-set! properties (cons symbol key) value))

    ;; A symbol's value under a key, or else the default or #f.
    (define getprop
      (case-lambda
        ((symbol key) (getprop symbol key #f))
        ((symbol key default) (hash-table-ref/default properties (cons symbol key) default))))

    ;; Removes a symbol's value under a key.
    (define (remprop symbol key) (hash-table-delete! properties (cons symbol key)))

    ;; A procedure that writes each call and its result, as `trace` does.
    (define-syntax trace-lambda
      (syntax-rules ()
        ((_ name formals body more ...) (traced 'name (lambda formals body more ...)))))

    ;; Defines a procedure that is traced.
    (define-syntax trace-define
      (syntax-rules ()
        ((_ (name . formals) body more ...) (define name (trace-lambda name formals body more ...)))
        ((_ name procedure) (define name (traced 'name procedure)))))

    ;; A named `let` that is traced.
    (define-syntax trace-let
      (syntax-rules ()
        ((_ name ((variable value) ...) body more ...)
         ((letrec ((name (trace-lambda name (variable ...) body more ...))) name) value ...))))))
