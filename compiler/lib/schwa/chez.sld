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
    ;;> (printf template argument ...)
    ;;> Prints `template` to the current output port, with directives such as `~a` filled in from the
    ;;> arguments as `format` does.
    (define (printf template . arguments) (apply format #t template arguments))

    ;;> (fprintf port template argument ...)
    ;;> Prints `template` to `port`, with directives such as `~a` filled in from the arguments as `format`
    ;;> does.
    (define (fprintf port template . arguments)
      (unless (output-port? port) (mismatch-as 'fprintf "expected an output port" port))
      (apply format port template arguments))

    ;;> (errorf who template argument ...)
    ;;> Raises an error whose message `format` makes from `template` and the arguments, after the name `who`
    ;;> unless that is `#f`.
    (define (errorf who template . arguments)
      (let ((message (apply format #f template arguments)))
        (error (if who (format "~a: ~a" who message) message))))

    ;;> (enumerate list)
    ;;> Returns the indexes of `list`: a list of the same length that counts from 0.
    (define (enumerate elements) (iota (length elements)))

    (define properties (make-hash-table))

    ;;> (putprop symbol key value)
    ;;> Gives `symbol` the property `key` with `value`, for `getprop`.
    (define (putprop symbol key value) (hash-table-set! properties (cons symbol key) value))

    ;;> (getprop symbol key [default])
    ;;> Returns the value that `putprop` gave the property `key` of `symbol`, or else `default` or `#f`.
    (define getprop
      (case-lambda
        ((symbol key) (getprop symbol key #f))
        ((symbol key default) (hash-table-ref/default properties (cons symbol key) default))))

    ;;> (remprop symbol key)
    ;;> Takes the property `key` away from `symbol`.
    (define (remprop symbol key) (hash-table-delete! properties (cons symbol key)))

    ;;> (trace-lambda name (parameter ...) body ...)
    ;;> Makes a procedure that writes each of its calls, under `name`, and each result.
    (define-syntax trace-lambda
      (syntax-rules ()
        ((_ name formals body more ...) (traced 'name (lambda formals body more ...)))))

    ;;> (trace-define (name parameter ...) body ...)
    ;;> (trace-define name procedure)
    ;;> Defines `name` as a procedure that writes each of its calls and results.
    (define-syntax trace-define
      (syntax-rules ()
        ((_ (name . formals) body more ...) (define name (trace-lambda name formals body more ...)))
        ((_ name procedure) (define name (traced 'name procedure)))))

    ;;> (trace-let name ((variable value) ...) body ...)
    ;;> Loops as a named `let` does, and writes each call of `name` and its result.
    (define-syntax trace-let
      (syntax-rules ()
        ((_ name ((variable value) ...) body more ...)
         ((letrec ((name (trace-lambda name (variable ...) body more ...))) name) value ...))))))
